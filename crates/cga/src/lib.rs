//! Conformal geometric algebra of 3D space: points, rounds, flats, and the maps between them.
//!
//! Points are vectors, `^` joins and `&` meets. Coefficients are stored over the null basis `e1`,
//! `e2`, `e3`, `eo`, `ei`. `docs/conventions.md` has every sign and order.
//!
//! ```
//! use bladesmith::cga::{Point, Sphere};
//!
//! let [a, b, c] = [[3.0, 1.0, 0.0], [1.0, 3.0, 0.0], [-1.0, 1.0, 0.0]].map(Point::new);
//! let circle = a ^ b ^ c;
//! assert_eq!((circle.center()?, circle.radius()?), ([1.0, 1.0, 0.0], 2.0));
//!
//! let inverted = Sphere::new([1.0, 1.0, 0.0], 1.0)?.invert(circle);
//! assert_eq!(inverted.radius()?, 0.5);
//! # Ok::<(), bladesmith::cga::Error>(())
//! ```
#![no_std]

mod ball;
mod conformal;
mod dual;
#[allow(unsafe_code, reason = "`derive(Pod)` refuses generic structs")]
mod generated;
mod measure;
mod mirror;
pub mod plain;
mod point;
#[cfg(feature = "pga")]
mod projective;
mod round;
mod shared;
mod split;
mod through;

#[doc(hidden)]
pub use bladesmith_core as __runtime;
pub use bladesmith_core::Error;
pub use generated::*;
pub use mirror::Mirrored;
pub use shared::{EulerOrder, ScrewAxis, batch};
