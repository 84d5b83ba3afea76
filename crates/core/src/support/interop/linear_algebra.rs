/// Conversions between the rigid-body types of CGA or PGA and those of mint, glam and nalgebra.
///
/// A direction that can fail, such as from a matrix that may not be rigid, is `TryFrom`.
#[doc(hidden)]
#[macro_export]
macro_rules! __linear_algebra_conversions {
    () => {
        #[allow(unused_imports, reason = "no conversion may be switched on")]
        use super::{Direction, EuclideanVector, Motor, Point, Rotation};

        $crate::__linear_algebra_conversions!(@mint f32);
        $crate::__linear_algebra_conversions!(@mint f64);
        $crate::__linear_algebra_conversions!(@nalgebra f32);
        $crate::__linear_algebra_conversions!(@nalgebra f64);
        $crate::__linear_algebra_conversions!(@glam f32: [Vec3 Vec3A] Quat Mat3 Mat4 Affine3A);
        $crate::__linear_algebra_conversions!(@glam f64: [DVec3] DQuat DMat3 DMat4 DAffine3);
    };
    (@mint $float:ident) => {$crate::__with_mint! { const _: () = {
        use $crate::support::interop::mint::*;

        $crate::__linear_algebra_conversions!(@vector $float Vector3<$float>);
        $crate::__linear_algebra_conversions!(@point $float Point3<$float>);
        $crate::__linear_algebra_conversions!(@checked Rotation<$float>:
            Quaternion<$float>, |r| r.to_quaternion().into(), |q| Self::from_quaternion(q.into());
            RowMatrix3<$float>, |r| r.to_matrix().into(), |m| Self::from_matrix(m.into());
            ColumnMatrix3<$float>, |r| RowMatrix3::from(r).into(), |m| RowMatrix3::from(m).try_into();
        );
        $crate::__linear_algebra_conversions!(@checked Motor<$float>:
            RowMatrix4<$float>, |m| m.to_matrix().into(), |m| Self::from_matrix(m.into());
            ColumnMatrix4<$float>, |m| RowMatrix4::from(m).into(), |m| RowMatrix4::from(m).try_into();
        );
    };}};
    (@glam $float:ident: [$($vector:ident)*] $quaternion:ident $matrix3:ident $matrix4:ident $affine:ident) => {$crate::__with_glam! { const _: () = {
        use $crate::support::interop::glam::*;

        $(
            $crate::__linear_algebra_conversions!(@vector $float $vector);
            $crate::__linear_algebra_conversions!(@point $float $vector);
        )*
        $crate::__linear_algebra_conversions!(@checked Rotation<$float>:
            $quaternion, |r| Self::from_array(r.to_quaternion()), |q| Self::from_quaternion(q.to_array());
            $matrix3, |r| Self::from_cols_array_2d(&r.to_matrix()).transpose(), |m| Self::from_matrix(m.transpose().to_cols_array_2d());
        );
        $crate::__linear_algebra_conversions!(@checked Motor<$float>:
            $matrix4, |m| Self::from_cols_array_2d(&m.to_matrix()).transpose(), |m| Self::from_matrix(m.transpose().to_cols_array_2d());
            $affine, |m| Self::from_mat4(m.into()), |m| $matrix4::from(m).try_into();
        );
    };}};
    (@nalgebra $float:ident) => {$crate::__with_nalgebra! { const _: () = {
        use $crate::support::interop::nalgebra::{Isometry3, Matrix3, Matrix4, Point3, UnitQuaternion, Vector3};

        $crate::__linear_algebra_conversions!(@vector $float Vector3<$float>);
        $crate::__linear_algebra_conversions!(@point $float Point3<$float>);
        $crate::__linear_algebra_conversions!(@from Rotation<$float> => UnitQuaternion<$float>, |r| Self::new_unchecked(r.to_quaternion().into()));
        $crate::__linear_algebra_conversions!(@from UnitQuaternion<$float> => Rotation<$float>, |q| Self::from_array_unchecked([q.w, -q.i, -q.j, -q.k]));
        $crate::__linear_algebra_conversions!(@from Motor<$float> => Isometry3<$float>, |m| Self::from_parts(m.translation().into(), m.rotation().into()));
        $crate::__linear_algebra_conversions!(@from Isometry3<$float> => Motor<$float>, |m| Self::new(m.rotation.into(), m.translation.into()));
        $crate::__linear_algebra_conversions!(@checked Rotation<$float>:
            Matrix3<$float>, |r| Self::from(r.to_matrix()).transpose(), |m| Self::from_matrix(m.transpose().into());
        );
        $crate::__linear_algebra_conversions!(@checked Motor<$float>:
            Matrix4<$float>, |m| Self::from(m.to_matrix()).transpose(), |m| Self::from_matrix(m.transpose().into());
        );
    };}};
    (@vector $float:ident $other:ty) => {
        $crate::__linear_algebra_conversions!(@from $other => EuclideanVector<$float>, |v| Self::from_array(v.into()));
        $crate::__linear_algebra_conversions!(@from $other => Direction<$float>, |v| Self::from_array(v.into()));
        $crate::__linear_algebra_conversions!(@from EuclideanVector<$float> => $other, |v| v.to_array().into());
        $crate::__linear_algebra_conversions!(@from Direction<$float> => $other, |v| v.to_array().into());
    };
    (@point $float:ident $other:ty) => {
        $crate::__linear_algebra_conversions!(@from $other => Point<$float>, |p| Self::new(p.into()));
        $crate::__linear_algebra_conversions!(@try Point<$float> => $other, |p| p.position().map(Self::from));
    };
    (@checked $ours:ty: $($other:ty, |$a:ident| $there:expr, |$b:ident| $back:expr;)*) => {$(
        $crate::__linear_algebra_conversions!(@from $ours => $other, |$a| $there);
        $crate::__linear_algebra_conversions!(@try $other => $ours, |$b| $back);
    )*};
    (@from $from:ty => $to:ty, |$value:ident| $body:expr) => {
        impl From<$from> for $to {
            #[inline]
            fn from($value: $from) -> Self {
                $body
            }
        }
    };
    (@try $from:ty => $to:ty, |$value:ident| $body:expr) => {
        impl TryFrom<$from> for $to {
            type Error = $crate::Error;

            #[inline]
            fn try_from($value: $from) -> Result<Self, $crate::Error> {
                $body
            }
        }
    };
}
