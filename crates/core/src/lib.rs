//! The scalar trait, SIMD lanes and product traits that every generated algebra builds on.
//!
//! Code written against [`Scalar`] runs on `f32`, `f64`, SIMD lanes and dual numbers.
//! [`lanes::map`] runs such code over slices with the best instructions the CPU has:
//!
//! ```
//! use bladesmith::{formula, lanes};
//!
//! let points = [[3.0_f32, 4.0, 0.0]; 11];
//! let mut lengths = [0.0_f32; 11];
//! let length = formula!(for<T> |p: [T; 3]| -> T { (p[0] * p[0] + p[1] * p[1] + p[2] * p[2]).sqrt() });
//! lanes::map(length, &points, &mut lengths)?;
//! assert_eq!(lengths, [5.0; 11]);
//! # Ok::<(), bladesmith::Error>(())
//! ```
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

mod components;
#[cfg(feature = "num-dual")]
mod dual;
mod element;
mod error;
pub mod frame;
pub mod lanes;
pub mod ops;
mod scalar;
mod single;
#[doc(hidden)]
pub mod support;

pub use components::{Coefficient, Components};
pub use element::{Algebra, Blade, Element, General, Versor};
pub use error::Error;
pub use scalar::{Float, Mask, Real, Scalar};
pub use support::parse::ParseElementError;
