//! The geometry that reads the same in CGA and PGA.

pub mod batch;
pub(crate) mod flat;
mod measure;
mod motor;
mod position;
pub(crate) mod rigid;
mod rotation;
mod screw;
mod vector;

// These features belong to the runtime crate, where a `cfg` here could not see them.
bladesmith_core::__with_glam! { mod glam; }
bladesmith_core::__with_mint! { mod mint; }
bladesmith_core::__with_nalgebra! { mod nalgebra; }

pub use screw::ScrewAxis;
