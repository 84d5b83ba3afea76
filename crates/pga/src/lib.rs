//! Projective geometric algebra of 3D space: planes, lines, points and rigid motions.
//!
//! Planes are vectors, `^` meets and `&` joins. `docs/conventions.md` has every sign and order.
//!
//! ```
//! use bladesmith::pga::{Motor, Plane, Point};
//!
//! let line = Point::new([0.0, 0.0, 0.0]) & Point::new([1.0, 1.0, 1.0]);
//! let floor = Plane::new([0.0, 0.0, 1.0], 0.0)?;
//! let shelf = Motor::from_translation([0.0, 0.0, 2.0]).transform(floor);
//! assert_eq!((line ^ shelf).position()?, [2.0, 2.0, 2.0]);
//! # Ok::<(), bladesmith::pga::Error>(())
//! ```
#![no_std]

#[allow(unsafe_code, reason = "`derive(Pod)` refuses generic structs")]
mod generated;
mod mirror;
mod point;
mod shared;

#[doc(hidden)]
pub use bladesmith_core as __runtime;
pub use bladesmith_core::Error;
pub use generated::*;
pub use mirror::Mirrored;
pub use shared::{EulerOrder, ScrewAxis, batch};
