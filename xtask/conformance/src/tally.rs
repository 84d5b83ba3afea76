//! A scalar that counts the arithmetic done on it.

use std::cell::Cell;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use bladesmith::Scalar;

/// How many operations some code did.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Counts {
    /// Multiplications and divisions.
    pub multiplications: usize,
    /// Additions, subtractions and negations.
    pub additions: usize,
}

thread_local!(static COUNTS: Cell<Counts> = Cell::default());

/// An `f64` that counts. It is so large that products call their code and do not inline it. Types with
/// the same blades then share that code, which halves the time to compile every pair.
#[derive(Clone, Copy, Debug)]
#[repr(align(128))]
pub struct Tally(pub f64);

impl Tally {
    /// What `work` does to values of this type.
    pub fn count<R>(work: impl FnOnce() -> R) -> Counts {
        COUNTS.take();
        work();
        COUNTS.take()
    }
}

fn counted(value: f64, multiplications: usize, additions: usize) -> Tally {
    let before = COUNTS.get();
    COUNTS.set(Counts {
        multiplications: before.multiplications + multiplications,
        additions: before.additions + additions,
    });
    Tally(value)
}

macro_rules! operators {
    ($($op:ident::$method:ident $assign:ident::$assign_method:ident $multiplications:literal $additions:literal;)*) => {$(
        impl $op for Tally {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                counted(self.0.$method(other.0), $multiplications, $additions)
            }
        }

        impl $assign for Tally {
            fn $assign_method(&mut self, other: Self) {
                *self = self.$method(other);
            }
        }
    )*};
}

operators! {
    Add::add AddAssign::add_assign 0 1;
    Sub::sub SubAssign::sub_assign 0 1;
    Mul::mul MulAssign::mul_assign 1 0;
    Div::div DivAssign::div_assign 1 0;
}

impl Neg for Tally {
    type Output = Self;

    fn neg(self) -> Self {
        counted(-self.0, 0, 1)
    }
}

impl Scalar for Tally {
    type Mask = bool;

    const EPSILON: f64 = f64::EPSILON;
    const MIN_POSITIVE: f64 = f64::MIN_POSITIVE;

    fn from_f64(value: f64) -> Self {
        Self(value)
    }

    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    fn sin_cos(self) -> (Self, Self) {
        (Self(self.0.sin()), Self(self.0.cos()))
    }

    fn atan2(self, x: Self) -> Self {
        Self(self.0.atan2(x.0))
    }

    fn exp(self) -> Self {
        Self(self.0.exp())
    }

    fn ln(self) -> Self {
        Self(self.0.ln())
    }

    fn less_than(self, other: Self) -> bool {
        self.0 < other.0
    }

    fn at_most(self, other: Self) -> bool {
        self.0 <= other.0
    }

    fn select(mask: bool, if_true: Self, if_false: Self) -> Self {
        if mask { if_true } else { if_false }
    }

    fn add_mul(self, a: Self, b: Self) -> Self {
        self + a * b
    }

    fn sub_mul(self, a: Self, b: Self) -> Self {
        self - a * b
    }

    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}
