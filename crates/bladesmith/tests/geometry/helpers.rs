//! `#[in_lanes]` keeps the meaning of what it rewrites, and enters where it cannot inline.

use std::cell::Cell;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use bladesmith::{Error, Scalar, formula, in_lanes, lanes};

#[in_lanes]
mod shapes {
    use bladesmith::Scalar;
    use bladesmith::cga::EuclideanVector;

    pub const DOUBLE: fn(f64) -> f64 = |x| x + x;

    pub struct Ball<T>(pub [T; 3]);

    pub trait Size<T: Scalar> {
        fn squares(&self) -> [T; 3];

        fn size(&self) -> T {
            self.squares().into_iter().fold(T::zero(), |sum, x| sum + x).sqrt()
        }
    }

    impl<T> Size<T> for Ball<T>
    where
        T: Copy + bladesmith::Scalar,
    {
        #[inline]
        fn squares(&self) -> [T; 3] {
            fn each<U: Copy>(values: [U; 3], of: impl Fn(U) -> U) -> [U; 3] {
                std::array::from_fn(|k| of(values[k]))
            }
            each(self.0, |x| -> T { x * x })
        }
    }

    pub(crate) fn power<T: Scalar>(x: T, exponent: u32) -> T {
        match exponent {
            0 | 1 => [T::one(), x][exponent as usize],
            _ => x * power(x, exponent - 1),
        }
    }

    /// Stays a function.
    #[inline(never)]
    pub fn cube<T: Scalar>(x: T) -> T {
        x * x * x
    }

    /// `7 |p|²`, by way of syntax that could be mistaken for the start or the end of a closure.
    pub fn awkward<T: Scalar>(p: [T; 3]) -> T {
        const ONE: fn() -> f64 = || 1.0;
        fn first<A, B>(a: A, _: B) -> A {
            a
        }
        let vector = EuclideanVector::from_array(p);
        let inner = |a: EuclideanVector<T>, b| a | first::<EuclideanVector<T>, u8>(b, 0);
        let curried = |a: T| move |b: T, c: T| a + b + c;
        let mut total = inner(vector, vector);
        let mut add = |x| total += x;
        add(vector | EuclideanVector::from_array(p));
        let is_known = matches!(p.len(), 2 | 3) || p.is_empty();
        let early = Some(total).map_or_else(T::zero, |x| {
            if !(is_known) {
                return T::zero();
            }
            x
        });
        let last = first(|| <T as Scalar>::from_f64(ONE()), 0)();
        curried(total)(early, total) + last * (vector | EuclideanVector::from_array(p))
    }
}

#[in_lanes]
fn everything<T: Scalar>(p: [T; 3]) -> [T; 4] {
    use shapes::Size;
    [shapes::Ball(p).size(), shapes::power(p[0], 4), shapes::cube(p[1]), shapes::awkward(p)]
}

#[test]
fn marked_code_means_what_it_did() -> Result<(), Error> {
    let mut results = [[0.0_f32; 4]; 11];
    lanes::map(formula!(everything(p)), &[[2.0, 3.0, 6.0]; 11], &mut results)?;
    assert_eq!(results, [[7.0, 16.0, 27.0, 343.0]; 11]);
    assert_eq!(shapes::DOUBLE(2.0), 4.0);
    Ok(())
}

thread_local!(static ENTRIES: Cell<usize> = const { Cell::new(0) });

/// A scalar with no value, which counts the calls of `enter`.
#[derive(Clone, Copy, Debug)]
struct Spy;

macro_rules! spy {
    ($($op:ident::$method:ident, $assign:ident::$assign_method:ident;)*) => {
        $(impl $op for Spy {
            type Output = Self;
            fn $method(self, _: Self) -> Self { Self }
        }
        impl $assign for Spy {
            fn $assign_method(&mut self, _: Self) {}
        })*
    };
}

spy! {
    Add::add, AddAssign::add_assign;
    Sub::sub, SubAssign::sub_assign;
    Mul::mul, MulAssign::mul_assign;
    Div::div, DivAssign::div_assign;
}

impl Neg for Spy {
    type Output = Self;

    fn neg(self) -> Self {
        Self
    }
}

#[rustfmt::skip]
impl Scalar for Spy {
    type Mask = bool;

    const EPSILON: f64 = 0.0;
    const MIN_POSITIVE: f64 = 0.0;

    fn from_f64(_: f64) -> Self { Self }
    fn sqrt(self) -> Self { Self }
    fn sin_cos(self) -> (Self, Self) { (Self, Self) }
    fn atan2(self, _: Self) -> Self { Self }
    fn exp(self) -> Self { Self }
    fn ln(self) -> Self { Self }
    fn less_than(self, _: Self) -> bool { false }
    fn at_most(self, _: Self) -> bool { true }
    fn select(_: bool, _: Self, _: Self) -> Self { Self }

    fn enter<R>(work: impl FnOnce() -> R) -> R {
        ENTRIES.set(ENTRIES.get() + 1);
        work()
    }
}

#[test]
fn what_cannot_be_inlined_enters_the_instruction_set() {
    let entries = |work: fn() -> Spy| {
        work();
        ENTRIES.take()
    };
    assert_eq!(entries(|| shapes::cube(Spy)), 1);
    assert_eq!(entries(|| shapes::power(Spy, 4)), 4);
    // Two closures, each called for three coordinates.
    assert_eq!(entries(|| shapes::Size::size(&shapes::Ball([Spy; 3]))), 6);
    // `inner`, `add`, `early`, `last` and both halves of `curried`.
    assert_eq!(entries(|| shapes::awkward([Spy; 3])), 6);
}
