//! Conversions to and from mint. One that can fail is `TryFrom`.
//!
//! Motions move a `Point3` as a position and a `Vector3` as a free vector, by `*` or `transform`.

use bladesmith_core::Error;
use bladesmith_core::ops::{Geometric, Transform};
use bladesmith_core::support::interop::mint::{
    ColumnMatrix3, ColumnMatrix4, Point3, Quaternion, RowMatrix3, RowMatrix4, Vector3,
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

impl From<Rotation<FLOAT>> for Quaternion<FLOAT> {
    #[inline]
    fn from(rotation: Rotation<FLOAT>) -> Self {
        rotation.to_quaternion().into()
    }
}

impl TryFrom<Quaternion<FLOAT>> for Rotation<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(quaternion: Quaternion<FLOAT>) -> Result<Self, Error> {
        Self::from_quaternion(quaternion.into())
    }
}

//% for MOTION | ROWS | COLUMNS in
//%   Rotation | RowMatrix3 | ColumnMatrix3
//%   Motor | RowMatrix4 | ColumnMatrix4
impl From<MOTION<FLOAT>> for ROWS<FLOAT> {
    #[inline]
    fn from(motion: MOTION<FLOAT>) -> Self {
        motion.to_matrix().into()
    }
}

impl TryFrom<ROWS<FLOAT>> for MOTION<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: ROWS<FLOAT>) -> Result<Self, Error> {
        Self::from_matrix(matrix.into())
    }
}

impl From<MOTION<FLOAT>> for COLUMNS<FLOAT> {
    #[inline]
    fn from(motion: MOTION<FLOAT>) -> Self {
        ROWS::from(motion).into()
    }
}

impl TryFrom<COLUMNS<FLOAT>> for MOTION<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: COLUMNS<FLOAT>) -> Result<Self, Error> {
        ROWS::from(matrix).try_into()
    }
}

//% end
//% end
//% include parts/points_and_vectors.rs
