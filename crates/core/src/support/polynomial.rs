//! Power series, cut off at the scalar's precision.

use crate::Scalar;

/// Coefficients from the constant term up.
pub(crate) struct Series<const N: usize>(pub(crate) [f64; N]);

impl<const N: usize> Series<N> {
    /// `1/first!, -1/(first + 2)!, 1/(first + 4)!, ..`
    const fn alternating_factorials(first: usize) -> Self {
        let mut coefficients = [1.0; N];
        let mut k = 1;
        while k < N {
            let top = (first + 2 * k) as f64;
            coefficients[k] = -coefficients[k - 1] / (top * (top - 1.0));
            k += 1;
        }
        Self(coefficients)
    }

    /// The sum of all the terms by Estrin's scheme, whose latency grows with their logarithm.
    #[inline(always)]
    pub(crate) fn whole<T: Scalar>(&self, x: T) -> T {
        const { assert!(N <= 16) };
        let mut sums = [T::zero(); N];
        for (sum, &coefficient) in sums.iter_mut().zip(&self.0) {
            *sum = T::from_f64(coefficient);
        }
        let square = x * x;
        let fourth = square * square;
        join_neighbours::<T, N, 1>(&mut sums, x);
        join_neighbours::<T, N, 2>(&mut sums, square);
        join_neighbours::<T, N, 4>(&mut sums, fourth);
        join_neighbours::<T, N, 8>(&mut sums, fourth * fourth);
        sums[0]
    }

    /// The sum of the first `single` terms for `f32`, and of `double` terms otherwise.
    #[inline(always)]
    pub(crate) fn at<T: Scalar>(&self, x: T, single: usize, double: usize) -> T {
        let terms = if is_single::<T>() { single } else { double };
        // Even and odd terms in two chains halve the latency.
        let square = x * x;
        let mut sums = [T::from_f64(self.0[terms - 1]), T::from_f64(self.0[terms - 2])];
        for k in (0..terms - 2).rev() {
            sums = [sums[1], T::from_f64(self.0[k]).add_mul(sums[0], square)];
        }
        sums[1].add_mul(sums[0], x)
    }
}

/// Joins the sums that are `GAP` terms apart. `power` is the variable to the power `GAP`.
#[inline(always)]
fn join_neighbours<T: Scalar, const N: usize, const GAP: usize>(sums: &mut [T; N], power: T) {
    for pair in 0..(N + GAP - 1) / (2 * GAP) {
        let low = 2 * GAP * pair;
        sums[low] = sums[low].add_mul(sums[low + GAP], power);
    }
}

/// `cos θ` in `θ²`.
pub(crate) const COS: Series<12> = Series::alternating_factorials(0);

/// `sin θ / θ` in `θ²`.
pub(crate) const SINC: Series<12> = Series::alternating_factorials(1);

#[inline(always)]
pub(crate) const fn is_single<T: Scalar>() -> bool {
    T::EPSILON > 1e-10
}
