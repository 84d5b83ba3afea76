//! The crate against plain geometry, dense products, finite differences and recorded cases.

mod blending;
mod clustering;
mod derivatives;
mod long_lists;
mod plain;
mod rotors;
mod splines;
mod support;
mod theorems;
