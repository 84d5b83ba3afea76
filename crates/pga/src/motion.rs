use crate::generated::{EuclideanVector, Line, Motor, Rotation, Screw, Translator, move_point};

bladesmith_core::support::rigid_motions!();
