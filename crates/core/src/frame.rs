//! Reciprocal frames, and the matrices of linear maps.
//!
//! A frame is an array of elements of one type. Its reciprocal reads off coordinates:
//! `x = Σ <x X^k>₀ X_k` for any `x` in the frame's span.

use crate::ops::{Outer, ScalarProduct};
use crate::{Algebra, Element, Error, General, Real, Scalar};

/// The frame `X^k` in the span of `frame` with `<X_j X^k>₀ = δ_jk`.
///
/// # Errors
/// [`Error::NotInvertible`] if the frame is dependent, or the metric is degenerate on its span.
/// Use [`pseudo_reciprocal`] for the latter.
pub fn reciprocal<T, X, const N: usize>(frame: &[X; N]) -> Result<[X; N], Error>
where
    T: Real,
    X: Element<T> + General + ScalarProduct<X, Output = T>,
{
    solve(frame, frame, X::scalar_product)
}

/// The frame `P^k` with `X_j ^ P^k = δ_jk I`, which needs no metric.
///
/// `P` is the type that holds the complements of the frame's blades. If the frame does not span
/// its type, the answer is the one in the span of those complements.
///
/// # Errors
/// [`Error::NotInvertible`] if the frame is dependent.
pub fn pseudo_reciprocal<T, X, P, const N: usize>(frame: &[X; N]) -> Result<[P; N], Error>
where
    T: Real,
    X: Element<T> + Outer<P, Output: Element<T>>,
    P: Element<T, Algebra = X::Algebra> + General,
{
    let all = <X::Algebra as Algebra>::PSEUDOSCALAR.mask();
    let complements = frame.map(|x| {
        P::from_coefficients(|mask| {
            let blade = P::from_coefficients(|m| if m == mask { T::one() } else { T::zero() });
            volume(x, blade)
        })
    });
    let lost = |x: &X| {
        let held = |mask| P::BLADES.iter().any(|blade| blade.mask() == all ^ mask);
        let mut blades = X::BLADES.iter();
        blades.any(|blade| !held(blade.mask()) && x.coefficient(blade.mask()) != T::zero())
    };
    if frame.iter().any(lost) {
        return Err(Error::NotOfType { expected: P::NAME });
    }
    solve(frame, &complements, volume)
}

/// The matrix of a linear map in a frame: `M[k][j] = <F(X_j) X^k>₀`.
///
/// It acts on columns of coordinates. `reciprocal` comes from [`reciprocal`].
pub fn matrix<T, X, Y, R, const N: usize, const M: usize>(
    frame: &[X; N],
    reciprocal: &[R; M],
    map: impl FnMut(X) -> Y,
) -> [[T; N]; M]
where
    X: Copy,
    Y: Copy + ScalarProduct<R, Output = T>,
    R: Copy,
{
    let images = frame.map(map);
    reciprocal.map(|row| images.map(|image| image.scalar_product(row)))
}

/// Like [`matrix`] for a degenerate metric: `M[k][j]` is the `I` coefficient of `F(X_j) ^ P^k`.
///
/// `reciprocal` comes from [`pseudo_reciprocal`].
pub fn pseudo_matrix<T, X, Y, P, const N: usize, const M: usize>(
    frame: &[X; N],
    reciprocal: &[P; M],
    map: impl FnMut(X) -> Y,
) -> [[T; N]; M]
where
    T: Scalar,
    X: Copy,
    Y: Element<T> + Outer<P, Output: Element<T>>,
    P: Copy,
{
    let images = frame.map(map);
    reciprocal.map(|row| images.map(|image| volume(image, row)))
}

/// The coefficient of the pseudoscalar in `a ^ b`.
fn volume<T: Scalar, A: Element<T> + Outer<B, Output: Element<T>>, B>(a: A, b: B) -> T {
    let pseudoscalar = <A::Algebra as Algebra>::PSEUDOSCALAR;
    pseudoscalar.signed(a.outer(b).coefficient(pseudoscalar.mask()))
}

/// Combines `span` into the frame that `pair` makes dual to `frame`.
fn solve<T: Real, X: Element<T>, P: Element<T>, const N: usize>(
    frame: &[X; N],
    span: &[P; N],
    pair: impl Fn(X, P) -> T,
) -> Result<[P; N], Error> {
    // A Gram matrix squares the condition number. A second pass wins those digits back.
    eliminate(frame, &eliminate(frame, span, &pair)?, &pair)
}

/// Gauss-Jordan elimination, with the row operations applied to `span`.
fn eliminate<T: Real, X: Element<T>, P: Element<T>, const N: usize>(
    frame: &[X; N],
    span: &[P; N],
    pair: impl Fn(X, P) -> T,
) -> Result<[P; N], Error> {
    if !frame.iter().all(crate::support::all_finite) {
        return Err(Error::NotFinite);
    }
    let mut result = *span;
    // Rounding in a pairing grows with the operands as given, however much elimination cancels.
    let mut sizes = span.map(|p| crate::support::largest(&p));
    for (j, &x) in frame.iter().enumerate() {
        let quality = |k: usize| (pair(x, result[k]).abs() / sizes[k]).to_f64();
        let best = (j..N).fold(j, |best, k| if quality(k) > quality(best) { k } else { best });
        let noise = 16.0 * N as f64 * T::EPSILON * crate::support::largest(&x).to_f64();
        if !quality(best).is_finite() || quality(best) <= noise {
            return Err(Error::NotInvertible);
        }
        result.swap(j, best);
        sizes.swap(j, best);
        let (pivot, scale) = (result[j], pair(x, result[j]));
        result[j] = P::from_coefficients(|mask| pivot.coefficient(mask) / scale);
        sizes[j] /= scale.abs();
        for k in (0..N).filter(|&k| k != j) {
            let (old, unit, amount) = (result[k], result[j], pair(x, result[k]));
            result[k] = P::from_coefficients(|m| old.coefficient(m) - amount * unit.coefficient(m));
            sizes[k] = sizes[k].max(amount.abs() * sizes[j]);
        }
    }
    Ok(result)
}
