// Generated from crates/codegen/templates/glam.rs by `cargo xtask codegen`. Do not edit.

//! Conversions to and from glam. One that can fail is `TryFrom`.
//!
//! Motions move its vectors as positions, by `*` or `transform`.

use bladesmith_core::lanes::Formula;
use bladesmith_core::ops::{Geometric, Transform};
use bladesmith_core::support::interop::glam::{
    Affine3A, DAffine3, DMat3, DMat4, DQuat, DVec3, EulerRot, Mat3, Mat4, Quat, Vec3, Vec3A,
};
use bladesmith_core::{Error, Float, formula};

use super::slice::{Motion, Xyz, by_matrix, map_rows, times};
use crate::{Direction, EuclideanVector, EulerOrder, Motor, Point, Rotation, Translator};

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

impl Transform<Vec3> for Motor<f32> {
    type Output = Vec3;

    #[inline]
    fn transform(self, item: Vec3) -> Vec3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Vec3> for Motor<f32> {
    type Output = Vec3;

    #[inline]
    fn geometric(self, item: Vec3) -> Vec3 {
        self.transform(item)
    }
}

impl Transform<Vec3> for Rotation<f32> {
    type Output = Vec3;

    #[inline]
    fn transform(self, item: Vec3) -> Vec3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Vec3> for Rotation<f32> {
    type Output = Vec3;

    #[inline]
    fn geometric(self, item: Vec3) -> Vec3 {
        self.transform(item)
    }
}

impl Transform<Vec3> for Translator<f32> {
    type Output = Vec3;

    #[inline]
    fn transform(self, item: Vec3) -> Vec3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Vec3> for Translator<f32> {
    type Output = Vec3;

    #[inline]
    fn geometric(self, item: Vec3) -> Vec3 {
        self.transform(item)
    }
}

impl Xyz<f32> for Vec3 {
    #[inline]
    fn apply(
        motion: impl Motion<f32>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), motion, items, out)
    }
}

impl Transform<Vec3A> for Motor<f32> {
    type Output = Vec3A;

    #[inline]
    fn transform(self, item: Vec3A) -> Vec3A {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Vec3A> for Motor<f32> {
    type Output = Vec3A;

    #[inline]
    fn geometric(self, item: Vec3A) -> Vec3A {
        self.transform(item)
    }
}

impl Transform<Vec3A> for Rotation<f32> {
    type Output = Vec3A;

    #[inline]
    fn transform(self, item: Vec3A) -> Vec3A {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Vec3A> for Rotation<f32> {
    type Output = Vec3A;

    #[inline]
    fn geometric(self, item: Vec3A) -> Vec3A {
        self.transform(item)
    }
}

impl Transform<Vec3A> for Translator<f32> {
    type Output = Vec3A;

    #[inline]
    fn transform(self, item: Vec3A) -> Vec3A {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Vec3A> for Translator<f32> {
    type Output = Vec3A;

    #[inline]
    fn geometric(self, item: Vec3A) -> Vec3A {
        self.transform(item)
    }
}

impl Xyz<f32> for Vec3A {
    #[inline]
    fn apply(
        motion: impl Motion<f32>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(padded_by_matrix(), motion, items, out)
    }
}

impl Transform<DVec3> for Motor<f64> {
    type Output = DVec3;

    #[inline]
    fn transform(self, item: DVec3) -> DVec3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<DVec3> for Motor<f64> {
    type Output = DVec3;

    #[inline]
    fn geometric(self, item: DVec3) -> DVec3 {
        self.transform(item)
    }
}

impl Transform<DVec3> for Rotation<f64> {
    type Output = DVec3;

    #[inline]
    fn transform(self, item: DVec3) -> DVec3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<DVec3> for Rotation<f64> {
    type Output = DVec3;

    #[inline]
    fn geometric(self, item: DVec3) -> DVec3 {
        self.transform(item)
    }
}

impl Transform<DVec3> for Translator<f64> {
    type Output = DVec3;

    #[inline]
    fn transform(self, item: DVec3) -> DVec3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<DVec3> for Translator<f64> {
    type Output = DVec3;

    #[inline]
    fn geometric(self, item: DVec3) -> DVec3 {
        self.transform(item)
    }
}

impl Xyz<f64> for DVec3 {
    #[inline]
    fn apply(
        motion: impl Motion<f64>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), motion, items, out)
    }
}

/// For `Vec3A`, whose spare fourth number glam fills with the third.
#[inline(always)]
fn padded_by_matrix<F: Float>() -> impl Formula<F, Input = ([[F; 4]; 4], [F; 4]), Output = [F; 4]> {
    formula!(for<T> |m: [[T; 4]; 4], p: [T; 4]| -> [T; 4] {
        let [x, y, z] = times(m, [p[0], p[1], p[2]]);
        [x, y, z, z]
    })
}

impl From<EulerRot> for EulerOrder {
    #[inline]
    fn from(order: EulerRot) -> Self {
        match order {
            EulerRot::XYZ => Self::XYZ,
            EulerRot::XZY => Self::XZY,
            EulerRot::YXZ => Self::YXZ,
            EulerRot::YZX => Self::YZX,
            EulerRot::ZXY => Self::ZXY,
            EulerRot::ZYX => Self::ZYX,
            EulerRot::XYX => Self::XYX,
            EulerRot::XZX => Self::XZX,
            EulerRot::YXY => Self::YXY,
            EulerRot::YZY => Self::YZY,
            EulerRot::ZXZ => Self::ZXZ,
            EulerRot::ZYZ => Self::ZYZ,
            EulerRot::XYZEx => Self::XYZEx,
            EulerRot::XZYEx => Self::XZYEx,
            EulerRot::YXZEx => Self::YXZEx,
            EulerRot::YZXEx => Self::YZXEx,
            EulerRot::ZXYEx => Self::ZXYEx,
            EulerRot::ZYXEx => Self::ZYXEx,
            EulerRot::XYXEx => Self::XYXEx,
            EulerRot::XZXEx => Self::XZXEx,
            EulerRot::YXYEx => Self::YXYEx,
            EulerRot::YZYEx => Self::YZYEx,
            EulerRot::ZXZEx => Self::ZXZEx,
            EulerRot::ZYZEx => Self::ZYZEx,
        }
    }
}

impl From<EulerOrder> for EulerRot {
    #[inline]
    fn from(order: EulerOrder) -> Self {
        match order {
            EulerOrder::XYZ => Self::XYZ,
            EulerOrder::XZY => Self::XZY,
            EulerOrder::YXZ => Self::YXZ,
            EulerOrder::YZX => Self::YZX,
            EulerOrder::ZXY => Self::ZXY,
            EulerOrder::ZYX => Self::ZYX,
            EulerOrder::XYX => Self::XYX,
            EulerOrder::XZX => Self::XZX,
            EulerOrder::YXY => Self::YXY,
            EulerOrder::YZY => Self::YZY,
            EulerOrder::ZXZ => Self::ZXZ,
            EulerOrder::ZYZ => Self::ZYZ,
            EulerOrder::XYZEx => Self::XYZEx,
            EulerOrder::XZYEx => Self::XZYEx,
            EulerOrder::YXZEx => Self::YXZEx,
            EulerOrder::YZXEx => Self::YZXEx,
            EulerOrder::ZXYEx => Self::ZXYEx,
            EulerOrder::ZYXEx => Self::ZYXEx,
            EulerOrder::XYXEx => Self::XYXEx,
            EulerOrder::XZXEx => Self::XZXEx,
            EulerOrder::YXYEx => Self::YXYEx,
            EulerOrder::YZYEx => Self::YZYEx,
            EulerOrder::ZXZEx => Self::ZXZEx,
            EulerOrder::ZYZEx => Self::ZYZEx,
        }
    }
}
