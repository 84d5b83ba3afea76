//! Conversions for whichever of mint, glam and nalgebra the runtime crate has switched on.

bladesmith_core::__linear_algebra_conversions!();
