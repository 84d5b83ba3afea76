//! Conversions to and from nalgebra. One that can fail is `TryFrom`.
//!
//! Motions move a `Point3` as a position and a `Vector3` as a free vector, by `*` or `transform`.

use bladesmith_core::Error;
use bladesmith_core::ops::{Geometric, Transform};
use bladesmith_core::support::interop::nalgebra::{
    Isometry3, Matrix3, Matrix4, Point3, UnitQuaternion, Vector3,
};

use super::slice::{Linear, Motion, Xyz, by_matrix, map_rows};
//% if cga
use crate::{Dilator, Similarity};
//% end
use crate::{Direction, EuclideanVector, Motor, Point, Rotation, Translator};

//% for FLOAT in f32; f64
//% for OURS in EuclideanVector; Direction
impl From<Vector3<FLOAT>> for OURS<FLOAT> {
    #[inline]
    fn from(vector: Vector3<FLOAT>) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<OURS<FLOAT>> for Vector3<FLOAT> {
    #[inline]
    fn from(vector: OURS<FLOAT>) -> Self {
        vector.to_array().into()
    }
}

//% end
impl From<Point3<FLOAT>> for Point<FLOAT> {
    #[inline]
    fn from(position: Point3<FLOAT>) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<FLOAT>> for Point3<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<FLOAT>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

impl From<Rotation<FLOAT>> for UnitQuaternion<FLOAT> {
    #[inline]
    fn from(rotation: Rotation<FLOAT>) -> Self {
        Self::new_unchecked(rotation.to_quaternion().into())
    }
}

impl From<UnitQuaternion<FLOAT>> for Rotation<FLOAT> {
    #[inline]
    fn from(q: UnitQuaternion<FLOAT>) -> Self {
        Self::from_array_unchecked([q.w, -q.i, -q.j, -q.k])
    }
}

impl From<Motor<FLOAT>> for Isometry3<FLOAT> {
    #[inline]
    fn from(motor: Motor<FLOAT>) -> Self {
        Self::from_parts(motor.translation().into(), motor.rotation().into())
    }
}

impl From<Isometry3<FLOAT>> for Motor<FLOAT> {
    #[inline]
    fn from(isometry: Isometry3<FLOAT>) -> Self {
        Self::new(isometry.rotation.into(), isometry.translation.into())
    }
}

//% for MOTION | MATRIX in Rotation | Matrix3; Motor | Matrix4
impl From<MOTION<FLOAT>> for MATRIX<FLOAT> {
    #[inline]
    fn from(motion: MOTION<FLOAT>) -> Self {
        Self::from(motion.to_matrix()).transpose()
    }
}

impl TryFrom<MATRIX<FLOAT>> for MOTION<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: MATRIX<FLOAT>) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().into())
    }
}

//% end
//% end
//% include parts/points_and_vectors.rs
