// Generated from crates/codegen/templates/mint.rs by `cargo xtask codegen`. Do not edit.

//! Conversions to and from mint. One that can fail is `TryFrom`.
//!
//! Motions move a `Point3` as a position and a `Vector3` as a free vector, by `*` or `transform`.

use bladesmith_core::Error;
use bladesmith_core::ops::{Geometric, Transform};
use bladesmith_core::support::interop::mint::{
    ColumnMatrix3, ColumnMatrix4, Point3, Quaternion, RowMatrix3, RowMatrix4, Vector3,
};

use super::slice::{Linear, Motion, Xyz, by_matrix, map_rows};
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

impl From<Rotation<f32>> for Quaternion<f32> {
    #[inline]
    fn from(rotation: Rotation<f32>) -> Self {
        rotation.to_quaternion().into()
    }
}

impl TryFrom<Quaternion<f32>> for Rotation<f32> {
    type Error = Error;

    #[inline]
    fn try_from(quaternion: Quaternion<f32>) -> Result<Self, Error> {
        Self::from_quaternion(quaternion.into())
    }
}

impl From<Rotation<f32>> for RowMatrix3<f32> {
    #[inline]
    fn from(motion: Rotation<f32>) -> Self {
        motion.to_matrix().into()
    }
}

impl TryFrom<RowMatrix3<f32>> for Rotation<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: RowMatrix3<f32>) -> Result<Self, Error> {
        Self::from_matrix(matrix.into())
    }
}

impl From<Rotation<f32>> for ColumnMatrix3<f32> {
    #[inline]
    fn from(motion: Rotation<f32>) -> Self {
        RowMatrix3::from(motion).into()
    }
}

impl TryFrom<ColumnMatrix3<f32>> for Rotation<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: ColumnMatrix3<f32>) -> Result<Self, Error> {
        RowMatrix3::from(matrix).try_into()
    }
}

impl From<Motor<f32>> for RowMatrix4<f32> {
    #[inline]
    fn from(motion: Motor<f32>) -> Self {
        motion.to_matrix().into()
    }
}

impl TryFrom<RowMatrix4<f32>> for Motor<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: RowMatrix4<f32>) -> Result<Self, Error> {
        Self::from_matrix(matrix.into())
    }
}

impl From<Motor<f32>> for ColumnMatrix4<f32> {
    #[inline]
    fn from(motion: Motor<f32>) -> Self {
        RowMatrix4::from(motion).into()
    }
}

impl TryFrom<ColumnMatrix4<f32>> for Motor<f32> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: ColumnMatrix4<f32>) -> Result<Self, Error> {
        RowMatrix4::from(matrix).try_into()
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

impl From<Rotation<f64>> for Quaternion<f64> {
    #[inline]
    fn from(rotation: Rotation<f64>) -> Self {
        rotation.to_quaternion().into()
    }
}

impl TryFrom<Quaternion<f64>> for Rotation<f64> {
    type Error = Error;

    #[inline]
    fn try_from(quaternion: Quaternion<f64>) -> Result<Self, Error> {
        Self::from_quaternion(quaternion.into())
    }
}

impl From<Rotation<f64>> for RowMatrix3<f64> {
    #[inline]
    fn from(motion: Rotation<f64>) -> Self {
        motion.to_matrix().into()
    }
}

impl TryFrom<RowMatrix3<f64>> for Rotation<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: RowMatrix3<f64>) -> Result<Self, Error> {
        Self::from_matrix(matrix.into())
    }
}

impl From<Rotation<f64>> for ColumnMatrix3<f64> {
    #[inline]
    fn from(motion: Rotation<f64>) -> Self {
        RowMatrix3::from(motion).into()
    }
}

impl TryFrom<ColumnMatrix3<f64>> for Rotation<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: ColumnMatrix3<f64>) -> Result<Self, Error> {
        RowMatrix3::from(matrix).try_into()
    }
}

impl From<Motor<f64>> for RowMatrix4<f64> {
    #[inline]
    fn from(motion: Motor<f64>) -> Self {
        motion.to_matrix().into()
    }
}

impl TryFrom<RowMatrix4<f64>> for Motor<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: RowMatrix4<f64>) -> Result<Self, Error> {
        Self::from_matrix(matrix.into())
    }
}

impl From<Motor<f64>> for ColumnMatrix4<f64> {
    #[inline]
    fn from(motion: Motor<f64>) -> Self {
        RowMatrix4::from(motion).into()
    }
}

impl TryFrom<ColumnMatrix4<f64>> for Motor<f64> {
    type Error = Error;

    #[inline]
    fn try_from(matrix: ColumnMatrix4<f64>) -> Result<Self, Error> {
        RowMatrix4::from(matrix).try_into()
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
