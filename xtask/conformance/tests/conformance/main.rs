//! Generated code against independent references.

mod cases;
mod custom;
mod derivatives;
mod interop;
mod kernels;
mod shipped;
