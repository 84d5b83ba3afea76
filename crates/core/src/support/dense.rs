//! Products as loops, for types too large to unroll. The metric must be diagonal: 1, -1 or 0.

use crate::{Algebra, Blade, Element, Scalar};

/// Which basis vectors square to -1 and to 0, as blade masks.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Signature {
    pub negative: u16,
    pub null: u16,
}

/// The products of [`crate::ops`], by the names of their traits.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub enum Product {
    Geometric,
    Outer,
    Inner,
    Regressive,
    LeftContraction,
    RightContraction,
    ScalarProduct,
    Commutator,
    Anticommutator,
}

/// Whether sorting the factors of `a b` takes an odd number of swaps.
#[inline(always)]
pub(super) const fn swaps_are_odd(a: u16, b: u16) -> bool {
    // Bit k becomes the parity of a's factors above k.
    let mut above = a >> 1;
    above ^= above >> 1;
    above ^= above >> 2;
    above ^= above >> 4;
    above ^= above >> 8;
    (above & b).count_ones() % 2 == 1
}

impl Signature {
    #[inline(always)]
    fn is_negative(self, a: u16, b: u16) -> bool {
        swaps_are_odd(a, b) ^ ((a & b & self.negative).count_ones() % 2 == 1)
    }

    /// The blade that `a` and `b` give, and whether it is negated.
    #[inline(always)]
    fn term<A: Algebra>(self, product: Product, a: u16, b: u16) -> Option<(u16, bool)> {
        let shared = a & b;
        let is_kept = match product {
            Product::Regressive => return regressive(A::PSEUDOSCALAR, self.null != 0, a, b),
            Product::Geometric => true,
            Product::Outer => shared == 0,
            Product::Inner => a != 0 && b != 0 && (shared == a || shared == b),
            Product::LeftContraction => shared == a,
            Product::RightContraction => shared == b,
            Product::ScalarProduct => a == b,
            Product::Commutator => swaps_are_odd(a, b) != swaps_are_odd(b, a),
            Product::Anticommutator => swaps_are_odd(a, b) == swaps_are_odd(b, a),
        };
        (is_kept && shared & self.null == 0).then(|| (a ^ b, self.is_negative(a, b)))
    }
}

/// The blade that `a & b` gives, and whether it is negated.
#[inline(always)]
pub(super) const fn regressive(
    pseudoscalar: Blade,
    is_degenerate: bool,
    a: u16,
    b: u16,
) -> Option<(u16, bool)> {
    let (all, meet) = (pseudoscalar.mask(), a & b);
    if a | b != all {
        return None;
    }
    let duals = if is_degenerate {
        swaps_are_odd(a, all ^ a) ^ swaps_are_odd(b, all ^ b) ^ swaps_are_odd(meet, all ^ meet)
    } else {
        swaps_are_odd(a, all) ^ swaps_are_odd(b, all) ^ swaps_are_odd(all ^ meet, all)
    };
    Some((meet, duals ^ swaps_are_odd(all ^ a, all ^ b) ^ (pseudoscalar.sign() < 0)))
}

/// Each blade of `x` with its coefficient, for factors in basis order.
#[inline(always)]
fn terms<T: Scalar, X: Element<T>>(x: &X) -> impl Iterator<Item = (u16, T)> + Clone {
    let blades = X::BLADES.iter().enumerate();
    blades.map(|(index, blade)| (blade.mask(), blade.signed(x.component(index))))
}

/// Adds the product of two lists of terms to `sums`, which is indexed by blade.
#[inline(always)]
fn accumulate<T: Scalar, A: Algebra>(
    (signature, product): (Signature, Product),
    left: impl Iterator<Item = (u16, T)>,
    right: impl Iterator<Item = (u16, T)> + Clone,
    sums: &mut [T],
) {
    for (a, x) in left {
        let signed = [x, -x];
        for (b, y) in right.clone() {
            if let Some((blade, is_negative)) = signature.term::<A>(product, a, b) {
                let sum = &mut sums[usize::from(blade)];
                *sum = sum.add_mul(signed[usize::from(is_negative)], y);
            }
        }
    }
}

/// The product of `a` and `b`, indexed by blade. `SIZE` is the number of blades in the algebra.
#[inline(always)]
pub fn product<T: Scalar, A: Element<T>, B: Element<T>, const SIZE: usize>(
    signature: Signature,
    product: Product,
    a: A,
    b: B,
) -> [T; SIZE] {
    let mut sums = [T::zero(); SIZE];
    T::enter(
        #[inline(always)]
        || accumulate::<T, A::Algebra>((signature, product), terms(&a), terms(&b), &mut sums),
    );
    sums
}

/// The sandwich of [`crate::ops::Transform`], indexed by blade.
#[inline]
pub fn transform<T: Scalar, V: Element<T>, X: Element<T>, const SIZE: usize>(
    signature: Signature,
    versor: V,
    reversed: V,
    x: X,
) -> [T; SIZE] {
    let how = (signature, Product::Geometric);
    let mut result = [T::zero(); SIZE];
    T::enter(
        #[inline(always)]
        || {
            for grade in 0..=<V::Algebra as Algebra>::DIMENSION as u32 {
                let part = terms(&x).filter(|term| term.0.count_ones() == grade);
                for parity in [0, 1] {
                    let has_parity = |term: &(u16, T)| term.0.count_ones() % 2 == parity;
                    let acting = terms(&versor).filter(has_parity);
                    if part.clone().next().is_none() || acting.clone().next().is_none() {
                        continue;
                    }
                    let (mut half, mut whole) = ([T::zero(); SIZE], [T::zero(); SIZE]);
                    accumulate::<T, V::Algebra>(how, acting, part.clone(), &mut half);
                    let half = (0_u16..).zip(half);
                    let half = half.filter(|term| (term.0.count_ones() + grade) % 2 == parity);
                    let back = terms(&reversed).filter(has_parity);
                    accumulate::<T, V::Algebra>(how, half, back, &mut whole);
                    for blade in (0..SIZE).filter(|blade| blade.count_ones() == grade) {
                        result[blade] +=
                            if parity * grade % 2 == 1 { -whole[blade] } else { whole[blade] };
                    }
                }
            }
        },
    );
    result
}

/// Picks a type's blades out of a list indexed by blade.
#[inline]
pub fn gather<T: Scalar, X: Element<T>>(sums: &[T]) -> X {
    let mut x = X::filled(T::zero());
    for (index, blade) in X::BLADES.iter().enumerate() {
        *x.component_mut(index) = blade.signed(sums[usize::from(blade.mask())]);
    }
    x
}
