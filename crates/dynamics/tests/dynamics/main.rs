//! Screw dynamics against plain vector mechanics, finite differences and reference trajectories.

mod allocation;
mod constraints;
mod failures;
mod forces;
mod invariants;
mod joints;
mod mechanisms;
mod rigid;
mod singular;
mod support;
