//! Conversions to and from glam. One that can fail is `TryFrom`.
//!
//! Motions move its vectors as positions, by `*` or `transform`.

use bladesmith_core::{Error, Float, formula};
use bladesmith_core::lanes::Formula;
use bladesmith_core::ops::{Geometric, Transform};
use bladesmith_core::support::interop::glam::{
    Affine3A, DAffine3, DMat3, DMat4, DQuat, DVec3, EulerRot, Mat3, Mat4, Quat, Vec3, Vec3A,
};

use super::slice::{Motion, Xyz, by_matrix, map_rows, times};
//% if cga
use crate::{Dilator, Similarity};
//% end
use crate::{Direction, EuclideanVector, EulerOrder, Motor, Point, Rotation, Translator};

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
//% for FLOAT | VEC3 | BY_MATRIX in
//%   f32 | Vec3 | by_matrix; f32 | Vec3A | padded_by_matrix; f64 | DVec3 | by_matrix
//% for MOTION in Motor; Rotation; Translator
//%   cga: Similarity; Dilator
impl Transform<VEC3> for MOTION<FLOAT> {
    type Output = VEC3;

    #[inline]
    fn transform(self, item: VEC3) -> VEC3 {
        self.transform_point(item.into()).into()
    }
}

impl Geometric<VEC3> for MOTION<FLOAT> {
    type Output = VEC3;

    #[inline]
    fn geometric(self, item: VEC3) -> VEC3 {
        self.transform(item)
    }
}

//% end
impl Xyz<FLOAT> for VEC3 {
    #[inline]
    fn apply(motion: impl Motion<FLOAT>, items: Option<&[Self]>, out: &mut [Self]) -> Result<(), Error> {
        map_rows(BY_MATRIX(), motion, items, out)
    }
}

//% end
/// For `Vec3A`, whose spare fourth number glam fills with the third.
#[inline(always)]
fn padded_by_matrix<F: Float>() -> impl Formula<F, Input = ([[F; 4]; 4], [F; 4]), Output = [F; 4]> {
    formula!(for<T> |m: [[T; 4]; 4], p: [T; 4]| -> [T; 4] {
        let [x, y, z] = times(m, [p[0], p[1], p[2]]);
        [x, y, z, z]
    })
}

//% for FROM | TO in EulerRot | EulerOrder; EulerOrder | EulerRot
impl From<FROM> for TO {
    #[inline]
    fn from(order: FROM) -> Self {
        match order {
            //% for ORDER in XYZ; XZY; YXZ; YZX; ZXY; ZYX; XYX; XZX; YXY; YZY; ZXZ; ZYZ
            //%   XYZEx; XZYEx; YXZEx; YZXEx; ZXYEx; ZYXEx; XYXEx; XZXEx; YXYEx; YZYEx; ZXZEx; ZYZEx
            FROM::ORDER => Self::ORDER,
            //% end
        }
    }
}

//% end
