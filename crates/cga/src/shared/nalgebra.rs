// Generated from crates/codegen/templates/nalgebra.rs by `cargo xtask codegen`. Do not edit.

//! Conversions to and from nalgebra. One that can fail is `TryFrom`.
//!
//! Motions move a `Point3` as a position and a `Vector3` as a free vector, by `*` or `transform`.

use bladesmith_core::Error;
use bladesmith_core::ops::{Geometric, Transform};
use bladesmith_core::support::interop::nalgebra::{
    Isometry3, Matrix3, Matrix4, Point3, UnitQuaternion, Vector3,
};

use super::slice::{Linear, Motion, Xyz, by_matrix, map_rows};
use crate::{Dilator, Similarity};
use crate::{Direction, EuclideanVector, Motor, Point, Rotation, Translator};

impl From<Vector3<f32>> for EuclideanVector<f32> {
    #[inline]
    fn from(vector: Vector3<f32>) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<EuclideanVector<f32>> for Vector3<f32> {
    #[inline]
    fn from(vector: EuclideanVector<f32>) -> Self {
        vector.to_array().into()
    }
}

impl From<Vector3<f32>> for Direction<f32> {
    #[inline]
    fn from(vector: Vector3<f32>) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<Direction<f32>> for Vector3<f32> {
    #[inline]
    fn from(vector: Direction<f32>) -> Self {
        vector.to_array().into()
    }
}

impl From<Point3<f32>> for Point<f32> {
    #[inline]
    fn from(position: Point3<f32>) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<f32>> for Point3<f32> {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<f32>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

impl From<Rotation<f32>> for UnitQuaternion<f32> {
    #[inline]
    fn from(rotation: Rotation<f32>) -> Self {
        Self::new_unchecked(rotation.to_quaternion().into())
    }
}

impl From<UnitQuaternion<f32>> for Rotation<f32> {
    #[inline]
    fn from(q: UnitQuaternion<f32>) -> Self {
        Self::from_array_unchecked([q.w, -q.i, -q.j, -q.k])
    }
}

impl From<Motor<f32>> for Isometry3<f32> {
    #[inline]
    fn from(motor: Motor<f32>) -> Self {
        Self::from_parts(motor.translation().into(), motor.rotation().into())
    }
}

impl From<Isometry3<f32>> for Motor<f32> {
    #[inline]
    fn from(isometry: Isometry3<f32>) -> Self {
        Self::new(isometry.rotation.into(), isometry.translation.into())
    }
}

impl From<Rotation<f32>> for Matrix3<f32> {
    #[inline]
    fn from(motion: Rotation<f32>) -> Self {
        Self::from(motion.to_matrix()).transpose()
    }
}

impl TryFrom<Matrix3<f32>> for Rotation<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: Matrix3<f32>) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().into())
    }
}

impl From<Motor<f32>> for Matrix4<f32> {
    #[inline]
    fn from(motion: Motor<f32>) -> Self {
        Self::from(motion.to_matrix()).transpose()
    }
}

impl TryFrom<Matrix4<f32>> for Motor<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: Matrix4<f32>) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().into())
    }
}

impl From<Vector3<f64>> for EuclideanVector<f64> {
    #[inline]
    fn from(vector: Vector3<f64>) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<EuclideanVector<f64>> for Vector3<f64> {
    #[inline]
    fn from(vector: EuclideanVector<f64>) -> Self {
        vector.to_array().into()
    }
}

impl From<Vector3<f64>> for Direction<f64> {
    #[inline]
    fn from(vector: Vector3<f64>) -> Self {
        Self::from_array(vector.into())
    }
}

impl From<Direction<f64>> for Vector3<f64> {
    #[inline]
    fn from(vector: Direction<f64>) -> Self {
        vector.to_array().into()
    }
}

impl From<Point3<f64>> for Point<f64> {
    #[inline]
    fn from(position: Point3<f64>) -> Self {
        Self::new(position.into())
    }
}

impl TryFrom<Point<f64>> for Point3<f64> {
    type Error = Error;

    #[inline]
    fn try_from(point: Point<f64>) -> Result<Self, Error> {
        point.position().map(Self::from)
    }
}

impl From<Rotation<f64>> for UnitQuaternion<f64> {
    #[inline]
    fn from(rotation: Rotation<f64>) -> Self {
        Self::new_unchecked(rotation.to_quaternion().into())
    }
}

impl From<UnitQuaternion<f64>> for Rotation<f64> {
    #[inline]
    fn from(q: UnitQuaternion<f64>) -> Self {
        Self::from_array_unchecked([q.w, -q.i, -q.j, -q.k])
    }
}

impl From<Motor<f64>> for Isometry3<f64> {
    #[inline]
    fn from(motor: Motor<f64>) -> Self {
        Self::from_parts(motor.translation().into(), motor.rotation().into())
    }
}

impl From<Isometry3<f64>> for Motor<f64> {
    #[inline]
    fn from(isometry: Isometry3<f64>) -> Self {
        Self::new(isometry.rotation.into(), isometry.translation.into())
    }
}

impl From<Rotation<f64>> for Matrix3<f64> {
    #[inline]
    fn from(motion: Rotation<f64>) -> Self {
        Self::from(motion.to_matrix()).transpose()
    }
}

impl TryFrom<Matrix3<f64>> for Rotation<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: Matrix3<f64>) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().into())
    }
}

impl From<Motor<f64>> for Matrix4<f64> {
    #[inline]
    fn from(motion: Motor<f64>) -> Self {
        Self::from(motion.to_matrix()).transpose()
    }
}

impl TryFrom<Matrix4<f64>> for Motor<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: Matrix4<f64>) -> Result<Self, Error> {
        Self::from_matrix(matrix.transpose().into())
    }
}

impl Transform<Point3<f32>> for Motor<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn transform(self, item: Point3<f32>) -> Point3<f32> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f32>> for Motor<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn geometric(self, item: Point3<f32>) -> Point3<f32> {
        self.transform(item)
    }
}

impl Transform<Point3<f32>> for Rotation<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn transform(self, item: Point3<f32>) -> Point3<f32> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f32>> for Rotation<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn geometric(self, item: Point3<f32>) -> Point3<f32> {
        self.transform(item)
    }
}

impl Transform<Point3<f32>> for Translator<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn transform(self, item: Point3<f32>) -> Point3<f32> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f32>> for Translator<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn geometric(self, item: Point3<f32>) -> Point3<f32> {
        self.transform(item)
    }
}

impl Transform<Point3<f32>> for Similarity<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn transform(self, item: Point3<f32>) -> Point3<f32> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f32>> for Similarity<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn geometric(self, item: Point3<f32>) -> Point3<f32> {
        self.transform(item)
    }
}

impl Transform<Point3<f32>> for Dilator<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn transform(self, item: Point3<f32>) -> Point3<f32> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f32>> for Dilator<f32> {
    type Output = Point3<f32>;

    #[inline]
    fn geometric(self, item: Point3<f32>) -> Point3<f32> {
        self.transform(item)
    }
}

impl Transform<Vector3<f32>> for Motor<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn transform(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f32>> for Motor<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn geometric(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform(item)
    }
}

impl Transform<Vector3<f32>> for Rotation<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn transform(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f32>> for Rotation<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn geometric(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform(item)
    }
}

impl Transform<Vector3<f32>> for Translator<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn transform(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f32>> for Translator<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn geometric(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform(item)
    }
}

impl Transform<Vector3<f32>> for Similarity<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn transform(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f32>> for Similarity<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn geometric(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform(item)
    }
}

impl Transform<Vector3<f32>> for Dilator<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn transform(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f32>> for Dilator<f32> {
    type Output = Vector3<f32>;

    #[inline]
    fn geometric(self, item: Vector3<f32>) -> Vector3<f32> {
        self.transform(item)
    }
}

impl Xyz<f32> for Point3<f32> {
    #[inline]
    fn apply(
        motion: impl Motion<f32>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), motion, items, out)
    }
}

impl Xyz<f32> for Vector3<f32> {
    #[inline]
    fn apply(
        motion: impl Motion<f32>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), Linear(motion), items, out)
    }
}

impl Transform<Point3<f64>> for Motor<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn transform(self, item: Point3<f64>) -> Point3<f64> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f64>> for Motor<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn geometric(self, item: Point3<f64>) -> Point3<f64> {
        self.transform(item)
    }
}

impl Transform<Point3<f64>> for Rotation<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn transform(self, item: Point3<f64>) -> Point3<f64> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f64>> for Rotation<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn geometric(self, item: Point3<f64>) -> Point3<f64> {
        self.transform(item)
    }
}

impl Transform<Point3<f64>> for Translator<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn transform(self, item: Point3<f64>) -> Point3<f64> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f64>> for Translator<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn geometric(self, item: Point3<f64>) -> Point3<f64> {
        self.transform(item)
    }
}

impl Transform<Point3<f64>> for Similarity<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn transform(self, item: Point3<f64>) -> Point3<f64> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f64>> for Similarity<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn geometric(self, item: Point3<f64>) -> Point3<f64> {
        self.transform(item)
    }
}

impl Transform<Point3<f64>> for Dilator<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn transform(self, item: Point3<f64>) -> Point3<f64> {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<Point3<f64>> for Dilator<f64> {
    type Output = Point3<f64>;

    #[inline]
    fn geometric(self, item: Point3<f64>) -> Point3<f64> {
        self.transform(item)
    }
}

impl Transform<Vector3<f64>> for Motor<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn transform(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f64>> for Motor<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn geometric(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform(item)
    }
}

impl Transform<Vector3<f64>> for Rotation<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn transform(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f64>> for Rotation<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn geometric(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform(item)
    }
}

impl Transform<Vector3<f64>> for Translator<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn transform(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f64>> for Translator<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn geometric(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform(item)
    }
}

impl Transform<Vector3<f64>> for Similarity<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn transform(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f64>> for Similarity<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn geometric(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform(item)
    }
}

impl Transform<Vector3<f64>> for Dilator<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn transform(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform_vector(item.into()).into()
    }
}

impl Geometric<Vector3<f64>> for Dilator<f64> {
    type Output = Vector3<f64>;

    #[inline]
    fn geometric(self, item: Vector3<f64>) -> Vector3<f64> {
        self.transform(item)
    }
}

impl Xyz<f64> for Point3<f64> {
    #[inline]
    fn apply(
        motion: impl Motion<f64>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), motion, items, out)
    }
}

impl Xyz<f64> for Vector3<f64> {
    #[inline]
    fn apply(
        motion: impl Motion<f64>,
        items: Option<&[Self]>,
        out: &mut [Self],
    ) -> Result<(), Error> {
        map_rows(by_matrix(), Linear(motion), items, out)
    }
}
