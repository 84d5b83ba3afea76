use crate::{Components, Scalar};

/// Marks the types that belong to one algebra, so that they cannot be mixed with another's.
pub trait Algebra {
    /// The number of basis vectors.
    const DIMENSION: usize;

    /// The pseudoscalar `I`, with its declared orientation.
    const PSEUDOSCALAR: Blade;

    /// The masks of the vectors that give a coefficient a length and an inverse length, or zeros.
    #[doc(hidden)]
    const LENGTH: [u16; 2] = [0; 2];
}

/// A basis blade: an outer product of basis vectors, in the order its name gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Blade {
    name: &'static str,
    mask: u16,
    sign: i8,
}

impl Blade {
    #[doc(hidden)]
    pub const fn new(name: &'static str, mask: u16, sign: i8) -> Self {
        Self { name, mask, sign }
    }

    /// The name, such as `e31`. The scalar is `1`.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Bit `k` is set if basis vector `k` is a factor.
    pub const fn mask(self) -> u16 {
        self.mask
    }

    /// 1 or -1: this blade over the one with the same factors in basis order. `e31` gives -1.
    pub const fn sign(self) -> i8 {
        self.sign
    }

    /// The number of factors.
    pub const fn grade(self) -> usize {
        self.mask.count_ones() as usize
    }

    #[inline(always)]
    pub(crate) fn signed<T: Scalar>(self, value: T) -> T {
        if self.sign < 0 { -value } else { value }
    }
}

/// A generated type: one coefficient for each of a fixed list of blades.
pub trait Element<T: Scalar>: Components<Coefficient = T> {
    /// The algebra it belongs to.
    type Algebra: Algebra;

    /// The name of the type.
    const NAME: &'static str;

    /// The blades, in storage order.
    const BLADES: &'static [Blade];

    /// Whether it promises `V ~V = 1`.
    #[doc(hidden)]
    const IS_VERSOR: bool = false;

    /// The coefficient of the blade with these factors in basis order, if this type stores it.
    fn stored(&self, mask: u16) -> Option<T>;

    /// Like [`Element::stored`], with zero for a blade that is not.
    #[inline(always)]
    fn coefficient(&self, mask: u16) -> T {
        self.stored(mask).unwrap_or(T::zero())
    }

    /// The inverse of [`Element::coefficient`]. It does not check the type's promise.
    #[doc(hidden)]
    fn from_coefficients(coefficient: impl FnMut(u16) -> T) -> Self;

    /// The worst violation of the type's promise, relative to the terms it is computed from.
    #[doc(hidden)]
    #[inline(always)]
    fn defect(self) -> T {
        T::zero()
    }

    /// In an algebra with lengths this stands in for `defect`: how far the facts are from holding,
    /// for each power of length from -2 to 2.
    #[doc(hidden)]
    #[inline(always)]
    fn residuals(self) -> [T; 5] {
        [T::zero(); 5]
    }

    /// In an algebra with inverse lengths, the squared norm of an object that is not always null.
    #[doc(hidden)]
    #[inline(always)]
    fn squared_size(self) -> Option<T> {
        None
    }
}

/// A type that makes no promise: any coefficients form a valid value.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a general type: not every set of coefficients is a valid one",
    note = "use `narrow` to check the value, or `new_unchecked` if you know that it is valid"
)]
pub trait General {}

/// A unit versor: `V ~V = 1`, so its reverse is its inverse, to within its drift.
pub trait Versor {}
