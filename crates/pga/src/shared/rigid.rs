// Generated from crates/codegen/templates/rigid.rs by `cargo xtask codegen`. Do not edit.

//! Between unit quaternions `[x, y, z, w]` and rotation matrices, and other plain vector chores.

use bladesmith_core::support::{finite, largest, rounding};
use bladesmith_core::{Error, Real, Scalar};

/// How far an entry may be from a rotation's: enough for a matrix printed with four decimals.
const MATRIX_TOLERANCE: f64 = 1e-4;

/// `v` at unit length and its old length, whatever its size.
#[inline]
pub fn unit<T: Real, const N: usize>(v: [T; N]) -> Result<([T; N], T), Error> {
    let scale = largest(&finite(v)?);
    if scale <= T::zero() {
        return Err(Error::ZeroDirection);
    }
    let v = v.map(|x| x / scale);
    let length = v.iter().fold(T::zero(), |sum, &x| sum.add_mul(x, x)).sqrt();
    Ok((v.map(|x| x / length), length * scale))
}

/// As [`unit`], and for a `v` that is zero but has derivatives, the direction in which it leaves
/// zero. The length is then zero, with the slope that it has on that side.
pub fn leaving<T: Real, const N: usize>(v: [T; N]) -> Result<([T; N], T), Error> {
    if largest(&finite(v)?) > T::zero() {
        return unit(v);
    }
    let onset = v.map(T::onset);
    let (direction, _) = unit(onset).or_else(|_| unit(onset.map(T::onset)))?;
    Ok((direction, (0..N).fold(T::zero(), |sum, k| sum.add_mul(direction[k], v[k]))))
}

/// The length of `v`, whatever its size.
#[inline]
pub fn length<T: Real, const N: usize>(v: [T; N]) -> Result<T, Error> {
    match leaving(v) {
        Err(Error::ZeroDirection) => Ok(T::zero()),
        other => finite(other?.1),
    }
}

/// `v / weight`, or `AtInfinity` if that is not finite.
#[inline]
pub fn unweighted<T: Real>((v, weight): ([T; 3], T)) -> Result<[T; 3], Error> {
    finite((v, weight))?;
    let position = finite(v.map(|x| x / weight)).map_err(|_| Error::AtInfinity)?;
    if rounding::is_resolved(weight.abs()) { Ok(position) } else { Err(Error::Underflow) }
}

/// The unit quaternion of a row-major rotation matrix.
pub fn quaternion_of<T: Real>(m: [[T; 3]; 3]) -> Result<[T; 4], Error> {
    let [[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]] = finite(m)?;
    let one = T::one();
    // This is 4 q qᵀ. Its row with the largest diagonal entry is safe at half turns.
    let rows = [
        [one + xx - yy - zz, xy + yx, xz + zx, zy - yz],
        [xy + yx, one - xx + yy - zz, yz + zy, xz - zx],
        [xz + zx, yz + zy, one - xx - yy + zz, yx - xy],
        [zy - yz, xz - zx, yx - xy, one + xx + yy + zz],
    ];
    let best = (0..3).fold(3, |best, k| if rows[k][k] > rows[best][best] { k } else { best });
    let (guess, _) = unit(rows[best]).map_err(|_| Error::NotRigid)?;
    // One row magnifies the errors of a few entries. All rows together give the nearest rotation.
    let refined = rows.map(|row| (0..4).fold(T::zero(), |sum, k| sum.add_mul(row[k], guess[k])));
    let (quaternion, _) = unit(refined).map_err(|_| Error::NotRigid)?;
    let rebuilt = matrix_of(quaternion);
    let gaps: [T; 9] = core::array::from_fn(|k| (m[k / 3][k % 3] - rebuilt[k / 3][k % 3]).abs());
    let [sum, squares] = gaps.iter().fold([T::zero(); 2], |[a, b], &gap| [a + gap, b + gap * gap]);
    // Another rotation may have a smaller worst gap, but never below half of this one's, nor below
    // the mean of the gaps weighted by themselves.
    let limit = T::from_f64(MATRIX_TOLERANCE);
    if largest(&gaps) <= limit + limit && squares <= limit * sum {
        Ok(quaternion)
    } else {
        Err(Error::NotRigid)
    }
}

/// The row-major matrix of a unit quaternion.
#[inline(always)]
pub fn matrix_of<T: Scalar>([x, y, z, w]: [T; 4]) -> [[T; 3]; 3] {
    let (one, [x2, y2, z2]) = (T::one(), [x + x, y + y, z + z]);
    [
        [one.sub_mul(y, y2).sub_mul(z, z2), (x * y2).sub_mul(w, z2), (x * z2).add_mul(w, y2)],
        [(x * y2).add_mul(w, z2), one.sub_mul(x, x2).sub_mul(z, z2), (y * z2).sub_mul(w, x2)],
        [(x * z2).sub_mul(w, y2), (y * z2).add_mul(w, x2), one.sub_mul(x, x2).sub_mul(y, y2)],
    ]
}

/// The row-major 4 by 4 matrix of a linear map followed by a translation.
#[inline(always)]
pub fn homogeneous<T: Scalar>([a, b, c]: [[T; 3]; 3], t: [T; 3]) -> [[T; 4]; 4] {
    let last = [T::zero(), T::zero(), T::zero(), T::one()];
    [[a[0], a[1], a[2], t[0]], [b[0], b[1], b[2], t[1]], [c[0], c[1], c[2], t[2]], last]
}

/// The inverse of [`homogeneous`].
pub fn affine_parts<T: Real>(matrix: [[T; 4]; 4]) -> Result<([[T; 3]; 3], [T; 3]), Error> {
    let [a, b, c, [x, y, z, w]] = finite(matrix)?;
    if largest(&[x, y, z, w - T::one()]) > T::from_f64(MATRIX_TOLERANCE) {
        return Err(Error::NotRigid);
    }
    Ok(([a, b, c].map(|[x, y, z, _]| [x, y, z]), [a[3], b[3], c[3]]))
}
