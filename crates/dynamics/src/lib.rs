//! Screw dynamics: free and constrained rigid bodies, joined by the geometry they share.

mod cga;
mod joint;
pub mod pga;

pub use cga::{Chart, FreeBody, Inertia, InverseInertia, Momentum, ScrewAxis, Twist, Wrench};
pub use joint::{Joint, JointKind, Pinnable};
