//! Screw dynamics against plain vector mechanics, finite differences and reference trajectories.

mod joints;
mod rigid;
mod support;
