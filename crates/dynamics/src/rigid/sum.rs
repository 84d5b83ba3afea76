//! Sums whose rounding does not grow with the number of terms.

use bladesmith_core::{Components, Scalar};

/// Kahan's sum of each component: what one addition rounds away goes into the next.
#[inline(always)]
pub(super) fn compensated<T: Scalar, X: Components<Coefficient = T>>(
    terms: impl Iterator<Item = X>,
) -> X {
    let (mut total, mut excess) = (X::filled(T::zero()), X::filled(T::zero()));
    for term in terms {
        for index in 0..X::COUNT {
            let (before, step) =
                (total.component(index), term.component(index) - excess.component(index));
            let after = before + step;
            *total.component_mut(index) = after;
            *excess.component_mut(index) =
                T::select(after.is_finite(), (after - before) - step, T::zero());
        }
    }
    total
}
