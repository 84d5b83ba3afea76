// Generated from crates/codegen/templates/glam.rs by `cargo xtask codegen`. Do not edit.

//! Conversions to and from glam. One that can fail is `TryFrom`.

use bladesmith_core::Error;
use bladesmith_core::support::interop::glam::{
    Affine3A, DAffine3, DMat3, DMat4, DQuat, DVec3, Mat3, Mat4, Quat, Vec3, Vec3A,
};

use crate::{Direction, EuclideanVector, Motor, Point, Rotation};

impl From<Vec3> for EuclideanVector<f32> {
    #[inline]
    fn from(vector: Vec3) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<EuclideanVector<f32>> for Vec3 {
    #[inline]
    fn from(vector: EuclideanVector<f32>) -> Self {
        vector.to_array().into()
    }
}

impl From<Vec3> for Direction<f32> {
    #[inline]
    fn from(vector: Vec3) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<Direction<f32>> for Vec3 {
    #[inline]
    fn from(vector: Direction<f32>) -> Self {
        vector.to_array().into()
    }
}

impl From<Vec3> for Point<f32> {
    #[inline]
    fn from(position: Vec3) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<f32>> for Vec3 {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<f32>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

impl From<Vec3A> for EuclideanVector<f32> {
    #[inline]
    fn from(vector: Vec3A) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<EuclideanVector<f32>> for Vec3A {
    #[inline]
    fn from(vector: EuclideanVector<f32>) -> Self {
        vector.to_array().into()
    }
}

impl From<Vec3A> for Direction<f32> {
    #[inline]
    fn from(vector: Vec3A) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<Direction<f32>> for Vec3A {
    #[inline]
    fn from(vector: Direction<f32>) -> Self {
        vector.to_array().into()
    }
}

impl From<Vec3A> for Point<f32> {
    #[inline]
    fn from(position: Vec3A) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<f32>> for Vec3A {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<f32>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

impl From<DVec3> for EuclideanVector<f64> {
    #[inline]
    fn from(vector: DVec3) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<EuclideanVector<f64>> for DVec3 {
    #[inline]
    fn from(vector: EuclideanVector<f64>) -> Self {
        vector.to_array().into()
    }
}

impl From<DVec3> for Direction<f64> {
    #[inline]
    fn from(vector: DVec3) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<Direction<f64>> for DVec3 {
    #[inline]
    fn from(vector: Direction<f64>) -> Self {
        vector.to_array().into()
    }
}

impl From<DVec3> for Point<f64> {
    #[inline]
    fn from(position: DVec3) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<f64>> for DVec3 {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<f64>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

impl From<Rotation<f32>> for Quat {
    #[inline]
    fn from(rotation: Rotation<f32>) -> Self {
        Self::from_array(rotation.to_quaternion())
    }
}

impl TryFrom<Quat> for Rotation<f32> {
    type Error = Error;

    #[inline]
    fn try_from(quaternion: Quat) -> Result<Self, Error> {
        Self::from_quaternion(quaternion.to_array())
    }
}

impl From<Rotation<f32>> for Mat3 {
    #[inline]
    fn from(rotation: Rotation<f32>) -> Self {
        Self::from_cols_array_2d(&rotation.to_matrix()).transpose()
    }
}

impl TryFrom<Mat3> for Rotation<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: Mat3) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().to_cols_array_2d())
    }
}

impl From<Motor<f32>> for Mat4 {
    #[inline]
    fn from(motor: Motor<f32>) -> Self {
        Self::from_cols_array_2d(&motor.to_matrix()).transpose()
    }
}

impl TryFrom<Mat4> for Motor<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: Mat4) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().to_cols_array_2d())
    }
}

impl From<Motor<f32>> for Affine3A {
    #[inline]
    fn from(motor: Motor<f32>) -> Self {
        Self::from_mat4(motor.into())
    }
}

impl TryFrom<Affine3A> for Motor<f32> {
    type Error = Error;

    #[inline]
    fn try_from(affine: Affine3A) -> Result<Self, Error> {
        Mat4::from(affine).try_into()
    }
}

impl From<Rotation<f64>> for DQuat {
    #[inline]
    fn from(rotation: Rotation<f64>) -> Self {
        Self::from_array(rotation.to_quaternion())
    }
}

impl TryFrom<DQuat> for Rotation<f64> {
    type Error = Error;

    #[inline]
    fn try_from(quaternion: DQuat) -> Result<Self, Error> {
        Self::from_quaternion(quaternion.to_array())
    }
}

impl From<Rotation<f64>> for DMat3 {
    #[inline]
    fn from(rotation: Rotation<f64>) -> Self {
        Self::from_cols_array_2d(&rotation.to_matrix()).transpose()
    }
}

impl TryFrom<DMat3> for Rotation<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: DMat3) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().to_cols_array_2d())
    }
}

impl From<Motor<f64>> for DMat4 {
    #[inline]
    fn from(motor: Motor<f64>) -> Self {
        Self::from_cols_array_2d(&motor.to_matrix()).transpose()
    }
}

impl TryFrom<DMat4> for Motor<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: DMat4) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().to_cols_array_2d())
    }
}

impl From<Motor<f64>> for DAffine3 {
    #[inline]
    fn from(motor: Motor<f64>) -> Self {
        Self::from_mat4(motor.into())
    }
}

impl TryFrom<DAffine3> for Motor<f64> {
    type Error = Error;

    #[inline]
    fn try_from(affine: DAffine3) -> Result<Self, Error> {
        DMat4::from(affine).try_into()
    }
}
