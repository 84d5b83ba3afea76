//! Lists the non-zero terms of one operator on one pair of layouts, at compile time.
//!
//! The compiler interprets this code for each pair that a program uses, and a call costs it as much
//! as thirty statements. So the loop over pairs of blades calls nothing.

use crate::support::dense::{Product, regressive};
use crate::{Algebra, Blade};

/// How the basis blades of an algebra multiply.
pub trait Metric: Algebra {
    /// The geometric products.
    const PRODUCTS: BladeProducts;

    /// Whether the pseudoscalar squares to zero.
    const IS_DEGENERATE: bool;
}

/// The geometric product of any two basis blades.
#[derive(Clone, Copy)]
pub enum BladeProducts {
    /// The basis is orthogonal, with these squares. With no squares, it is a basis that has too many
    /// products to list, and only blades that share no factor and need no metric are multiplied.
    Orthogonal(&'static [f64]),
    /// The product of the masks `a` and `b` is the terms from `starts[a << DIMENSION | b]` up to the
    /// next start.
    #[allow(missing_docs)]
    Listed { starts: &'static [u16], masks: &'static [u8], factors: &'static [f64] },
}

/// What a list of steps computes.
#[derive(Clone, Copy)]
pub enum Operation {
    /// One of the nine products.
    Product(Product),
    /// The left operand plus the right one times this sign.
    Sum(f64),
}

/// The bits of one index in a step: a type has at most 256 blades.
pub(super) const SLOT_BITS: usize = 8;
const MOST_SLOTS: usize = 1 << SLOT_BITS;

/// Assignments to the coefficients of a result, padded with ones that do nothing.
pub(super) struct Steps<const N: usize> {
    /// From the lowest bits up: the indices into the left operand, the right one and the result,
    /// and then the action.
    pub codes: [u32; N],
    /// For [`action::ADD_MULTIPLE`].
    pub factors: [f64; N],
}

impl<const N: usize> Steps<N> {
    const EMPTY: Self = Self { codes: [0; N], factors: [0.0; N] };
}

macro_rules! code {
    ($left:expr, $right:expr, $result:expr, $action:expr) => {
        ($left | $right << SLOT_BITS | $result << (2 * SLOT_BITS)) as u32
            | $action << (3 * SLOT_BITS)
    };
}

/// Numbers and not an enum, because only a `match` on a constant number is resolved before code is
/// generated for its arms.
pub(super) mod action {
    pub const NOTHING: u32 = 0;
    pub const PRODUCT: u32 = 1;
    pub const MINUS_PRODUCT: u32 = 2;
    pub const ADD_PRODUCT: u32 = 3;
    pub const SUBTRACT_PRODUCT: u32 = 4;
    pub const ADD_MULTIPLE: u32 = 5;
    pub const LEFT: u32 = 6;
    pub const MINUS_LEFT: u32 = 7;
    pub const RIGHT: u32 = 8;
    pub const MINUS_RIGHT: u32 = 9;
    pub const ADD_RIGHT: u32 = 10;
    pub const SUBTRACT_RIGHT: u32 = 11;
}

/// The number of bits that are set in each byte.
const BITS: &[u32; 256] = &{
    let (mut bits, mut byte) = ([0; 256], 1);
    while byte < 256 {
        bits[byte] = bits[byte / 2] + byte as u32 % 2;
        byte += 1;
    }
    bits
};

/// A list of blades, and a hash table from each one's key to its place in the list.
#[derive(Clone, Copy)]
pub struct Slots {
    count: usize,
    /// The mask. Between the halves of a sandwich, the grade that it came from stands above that.
    keys: [usize; MOST_SLOTS],
    signs: [f64; MOST_SLOTS],
    /// Each key's place plus one.
    buckets: [u16; BUCKETS],
}

/// A prime, about twice the number of keys.
const BUCKETS: usize = 509;

/// Where a key is in the hash table, or would be.
macro_rules! bucket {
    ($slots:expr, $key:expr) => {{
        let mut bucket = $key % BUCKETS;
        while $slots.buckets[bucket] != 0
            && $slots.keys[$slots.buckets[bucket] as usize - 1] != $key
        {
            bucket = (bucket + 1) % BUCKETS;
        }
        bucket
    }};
}

impl Slots {
    const EMPTY: Self =
        Self { count: 0, keys: [0; MOST_SLOTS], signs: [0.0; MOST_SLOTS], buckets: [0; BUCKETS] };

    pub(super) const fn of(blades: &[Blade]) -> Self {
        let mut slots = Self::EMPTY;
        while slots.count < blades.len() {
            slots.add(blades[slots.count].mask() as usize, blades[slots.count].sign() as f64);
        }
        slots
    }

    const fn add(&mut self, key: usize, sign: f64) {
        (self.keys[self.count], self.signs[self.count]) = (key, sign);
        self.count += 1;
        let bucket = bucket!(self, key);
        self.buckets[bucket] = self.count as u16;
    }
}

/// Which terms of the geometric product to keep.
#[derive(Clone, Copy)]
enum Filter {
    Product(Product),
    /// All of `v x`, for the involute of `x` where `v` is odd. The result gains the slots it needs.
    FirstHalf,
    /// Those of that times `~v` that have the grade they came from.
    SecondHalf,
}

/// The terms of a product, chained by the coefficient of the result that they add up to.
struct Sums<const N: usize> {
    terms: Steps<N>,
    /// The first term of each sum, and the next after each term; all plus one.
    first: [u16; MOST_SLOTS],
    next: [u16; N],
}

/// Terms that the result lacks are left out: the generator has proved that they cancel.
const fn multiply<M: Metric, const N: usize>(
    filter: Filter,
    [left, right]: [&Slots; 2],
    result: &mut Slots,
) -> Steps<N> {
    let (bits, dimension, all) = (BITS, M::DIMENSION, M::PSEUDOSCALAR.mask() as usize);
    macro_rules! grade {
        ($mask:expr) => {
            bits[$mask & 255] + bits[$mask >> 8]
        };
    }
    let (is_listed, squares, starts, masks, factors): (_, &[f64], &[u16], &[u8], &[f64]) =
        match (M::PRODUCTS, filter) {
            (_, Filter::Product(Product::Outer | Product::Regressive)) => {
                (false, &[], &[], &[], &[])
            }
            (BladeProducts::Orthogonal(squares), _) => (false, squares, &[], &[], &[]),
            (BladeProducts::Listed { starts, masks, factors }, _) => {
                (true, &[], starts, masks, factors)
            }
        };
    let mut sums = Sums { terms: Steps::EMPTY, first: [0; MOST_SLOTS], next: [0; N] };
    let (mut last, mut count, mut i) = ([0_u16; MOST_SLOTS], 0, 0);
    while i < left.count {
        let a = left.keys[i] & all;
        // Bit k is the parity of a's factors above k, which a factor k of b must pass.
        let mut above = a >> 1;
        above ^= above >> 1;
        above ^= above >> 2;
        above ^= above >> 4;
        above ^= above >> 8;
        let (g, mut j) = (grade!(a), 0);
        while j < right.count {
            let b = right.keys[j];
            let (mut at, end) = match filter {
                Filter::Product(Product::Outer) => (0, (a & b == 0) as u16),
                Filter::Product(Product::Regressive) => (0, (a | b == all) as u16),
                _ if is_listed => (starts[a << dimension | b], starts[(a << dimension | b) + 1]),
                _ => (0, 1),
            };
            while at < end {
                let (mut key, mut factor) = (a ^ b, 1.0);
                if is_listed {
                    key = masks[at as usize] as usize;
                    factor = factors[at as usize];
                } else if let Filter::Product(Product::Regressive) = filter {
                    let meet = regressive(M::PSEUDOSCALAR, M::IS_DEGENERATE, a as u16, b as u16);
                    (key, factor) = (a & b, if let Some((_, true)) = meet { -1.0 } else { 1.0 });
                } else {
                    factor -= 2.0 * (grade!(above & b) % 2) as f64;
                    let mut shared = a & b;
                    while shared != 0 {
                        factor *= squares[grade!((shared - 1) & !shared) as usize];
                        shared &= shared - 1;
                    }
                }
                at += 1;
                let (h, k) = (grade!(b), grade!(key));
                let is_kept = match filter {
                    Filter::Product(Product::Inner) => g > 0 && h > 0 && (k + g == h || k + h == g),
                    Filter::Product(Product::LeftContraction) => k + g == h,
                    Filter::Product(Product::RightContraction) => k + h == g,
                    Filter::Product(Product::ScalarProduct) => k == 0,
                    // Reversing `a b` gives `b a`, and reversing negates the grades whose bit 1 is set.
                    Filter::Product(Product::Commutator) => (g ^ h ^ k) & 2 != 0,
                    Filter::Product(Product::Anticommutator) => (g ^ h ^ k) & 2 == 0,
                    Filter::Product(_) => true,
                    Filter::FirstHalf => {
                        key |= (h as usize) << u16::BITS;
                        factor *= if g & h & 1 == 0 { 1.0 } else { -1.0 };
                        true
                    }
                    Filter::SecondHalf => {
                        factor *= if h & 2 == 0 { 1.0 } else { -1.0 };
                        k as usize == left.keys[i] >> u16::BITS
                    }
                };
                if !is_kept || factor == 0.0 {
                    continue;
                }
                let bucket = bucket!(result, key);
                match (result.buckets[bucket], filter) {
                    (0, Filter::FirstHalf) => result.add(key, 1.0),
                    (0, _) => continue,
                    _ => {}
                }
                let slot = result.buckets[bucket] as usize - 1;
                sums.terms.codes[count] = code!(i, j, slot, action::NOTHING);
                sums.terms.factors[count] =
                    factor * left.signs[i] * right.signs[j] * result.signs[slot];
                count += 1;
                match last[slot] {
                    0 => sums.first[slot] = count as u16,
                    before => sums.next[before as usize - 1] = count as u16,
                }
                last[slot] = count as u16;
            }
            j += 1;
        }
        i += 1;
    }
    sums.steps(result.count)
}

impl<const N: usize> Sums<N> {
    /// One sum after another. Each starts with a positive term if it has one, which saves a negation.
    const fn steps(&self, results: usize) -> Steps<N> {
        let (Steps { codes, factors }, mut steps) = (&self.terms, Steps::EMPTY);
        let (mut count, mut result) = (0, 0);
        while result < results {
            let first = self.first[result] as usize;
            let mut start = first;
            while start != 0 && factors[start - 1] != 1.0 {
                start = self.next[start - 1] as usize;
            }
            let mut action = action::PRODUCT;
            if start == 0 && first != 0 && factors[first - 1] == -1.0 {
                (start, action) = (first, action::MINUS_PRODUCT);
            }
            if start != 0 {
                steps.codes[count] = codes[start - 1] | action << (3 * SLOT_BITS);
                count += 1;
            }
            let mut at = first;
            while at != 0 {
                if at != start {
                    steps.factors[count] = factors[at - 1];
                    let action = match steps.factors[count] {
                        1.0 => action::ADD_PRODUCT,
                        -1.0 => action::SUBTRACT_PRODUCT,
                        _ => action::ADD_MULTIPLE,
                    };
                    steps.codes[count] = codes[at - 1] | action << (3 * SLOT_BITS);
                    count += 1;
                }
                at = self.next[at - 1] as usize;
            }
            result += 1;
        }
        steps
    }
}

/// The steps for the layouts of the left operand, the right one and the result.
pub(super) const fn operation<M: Metric, const N: usize>(
    operation: Operation,
    [left, right, result]: [&Slots; 3],
) -> Steps<N> {
    let sign = match operation {
        Operation::Product(product) => {
            return multiply::<M, N>(Filter::Product(product), [left, right], &mut { *result });
        }
        Operation::Sum(sign) => sign,
    };
    let (mut steps, mut count, mut k) = (Steps::EMPTY, 0, 0);
    while k < result.count {
        let key = result.keys[k];
        let i = left.buckets[bucket!(left, key)] as usize;
        let j = right.buckets[bucket!(right, key)] as usize;
        if i > 0 {
            let action = if left.signs[i - 1] == result.signs[k] {
                action::LEFT
            } else {
                action::MINUS_LEFT
            };
            steps.codes[count] = code!(i - 1, 0, k, action);
            count += 1;
        }
        if j > 0 {
            let action = match (i > 0, right.signs[j - 1] * sign == result.signs[k]) {
                (false, true) => action::RIGHT,
                (false, false) => action::MINUS_RIGHT,
                (true, true) => action::ADD_RIGHT,
                (true, false) => action::SUBTRACT_RIGHT,
            };
            steps.codes[count] = code!(0, j - 1, k, action);
            count += 1;
        }
        k += 1;
    }
    steps
}

/// The steps of `v x`, and those of that times `~v`. Each grade of `x` has coefficients of its own
/// in between, so that only that grade of its image is kept.
pub(super) const fn sandwich<M: Metric, const N: usize>(
    [versor, operand, result]: [&Slots; 3],
) -> [Steps<N>; 2] {
    let mut half = Slots::EMPTY;
    let first = multiply::<M, N>(Filter::FirstHalf, [versor, operand], &mut half);
    [first, multiply::<M, N>(Filter::SecondHalf, [&half, versor], &mut { *result })]
}
