//! Sums whose rounding does not grow with the number of terms.

use std::ops::{Add, Sub};

/// A running sum by Kahan's method: what each addition rounds away goes into the next.
#[derive(Clone, Copy)]
pub(crate) struct Compensated<X> {
    sum: X,
    excess: X,
}

impl<X: Copy + Add<Output = X> + Sub<Output = X>> Compensated<X> {
    #[inline(always)]
    pub fn new(zero: X) -> Self {
        Self { sum: zero, excess: zero }
    }

    #[inline(always)]
    pub fn add(&mut self, term: X) {
        let term = term - self.excess;
        let sum = self.sum + term;
        (self.sum, self.excess) = (sum, (sum - self.sum) - term);
    }

    #[inline(always)]
    pub fn value(&self) -> X {
        self.sum
    }
}
