//! Generated code against independent references.

mod cases;
mod custom;
mod shipped;
