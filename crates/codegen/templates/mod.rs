//! The geometry that reads the same in CGA and PGA.

//% if cga
mod ball;
//% end
pub mod batch;
mod camera;
mod constant;
mod euler;
pub(crate) mod flat;
mod hint;
mod lerp;
mod measure;
mod motor;
mod position;
mod reader;
pub(crate) mod rigid;
mod rotation;
mod sclerp;
mod screw;
mod slice;
pub(crate) mod triangle;
mod vector;

// These features belong to the runtime crate, where a `cfg` here could not see them.
bladesmith_core::__with_alloc! { mod skin; }
bladesmith_core::__with_glam! { mod glam; }
bladesmith_core::__with_mint! { mod mint; }
bladesmith_core::__with_nalgebra! { mod nalgebra; }

pub use euler::EulerOrder;
pub use screw::ScrewAxis;
