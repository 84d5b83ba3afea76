//! Conversions to and from glam. One that can fail is `TryFrom`.

use bladesmith_core::Error;
use bladesmith_core::support::interop::glam::{
    Affine3A, DAffine3, DMat3, DMat4, DQuat, DVec3, Mat3, Mat4, Quat, Vec3, Vec3A,
};

use crate::{Direction, EuclideanVector, Motor, Point, Rotation};

//% for FLOAT | VEC3 in f32 | Vec3; f32 | Vec3A; f64 | DVec3
//% for OURS in EuclideanVector; Direction
impl From<VEC3> for OURS<FLOAT> {
    #[inline]
    fn from(vector: VEC3) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<OURS<FLOAT>> for VEC3 {
    #[inline]
    fn from(vector: OURS<FLOAT>) -> Self {
        vector.to_array().into()
    }
}

//% end
impl From<VEC3> for Point<FLOAT> {
    #[inline]
    fn from(position: VEC3) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<FLOAT>> for VEC3 {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<FLOAT>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

//% end
//% for FLOAT | QUAT | MAT3 | MAT4 | AFFINE in
//%   f32 | Quat | Mat3 | Mat4 | Affine3A
//%   f64 | DQuat | DMat3 | DMat4 | DAffine3
impl From<Rotation<FLOAT>> for QUAT {
    #[inline]
    fn from(rotation: Rotation<FLOAT>) -> Self {
        Self::from_array(rotation.to_quaternion())
    }
}

impl TryFrom<QUAT> for Rotation<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(quaternion: QUAT) -> Result<Self, Error> {
        Self::from_quaternion(quaternion.to_array())
    }
}

impl From<Rotation<FLOAT>> for MAT3 {
    #[inline]
    fn from(rotation: Rotation<FLOAT>) -> Self {
        Self::from_cols_array_2d(&rotation.to_matrix()).transpose()
    }
}

impl TryFrom<MAT3> for Rotation<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: MAT3) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().to_cols_array_2d())
    }
}

impl From<Motor<FLOAT>> for MAT4 {
    #[inline]
    fn from(motor: Motor<FLOAT>) -> Self {
        Self::from_cols_array_2d(&motor.to_matrix()).transpose()
    }
}

impl TryFrom<MAT4> for Motor<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: MAT4) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().to_cols_array_2d())
    }
}

impl From<Motor<FLOAT>> for AFFINE {
    #[inline]
    fn from(motor: Motor<FLOAT>) -> Self {
        Self::from_mat4(motor.into())
    }
}

impl TryFrom<AFFINE> for Motor<FLOAT> {
    type Error = Error;

    #[inline]
    fn try_from(affine: AFFINE) -> Result<Self, Error> {
        MAT4::from(affine).try_into()
    }
}

//% end
