//! Basis blades: their names and their products, for any symmetric metric.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use crate::symbolic::add_exactly;

/// Bit `k` is set if basis vector `k` is a factor.
pub(crate) type Mask = u16;

pub(crate) const MOST_VECTORS: usize = 16;

/// A dense metric makes products of large blades exponentially long; stop well before that hurts.
const MOST_CACHED_TERMS: usize = 400_000;

pub(crate) fn grade(mask: Mask) -> usize {
    mask.count_ones() as usize
}

/// A stored blade: `sign` times the outer product of the factors in basis order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Blade {
    pub name: String,
    pub mask: Mask,
    pub sign: i8,
}

impl Blade {
    /// The name as an identifier.
    pub(crate) fn field(&self) -> &str {
        if self.mask == 0 { "scalar" } else { &self.name }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Debug)]
#[allow(clippy::enum_variant_names, reason = "these are the names of the traits")]
pub(crate) enum Product {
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

type Terms = Rc<[(Mask, f64)]>;

pub(crate) struct Basis {
    pub vectors: Vec<String>,
    metric: Vec<Vec<f64>>,
    /// The length of what all the vectors' names start with.
    prefix: usize,
    separator: &'static str,
    pub is_diagonal: bool,
    determinant: f64,
    pub pseudoscalar_sign: i8,
    /// The vectors that give a coefficient a length and an inverse length, or zeros.
    pub length: [Mask; 2],
    cache: RefCell<HashMap<(Mask, Mask), Terms>>,
    cached_terms: Cell<usize>,
}

/// The sign of sorting the factors of `a` followed by those of `b`.
fn swap_sign(a: Mask, b: Mask) -> f64 {
    let mut above = a >> 1;
    above ^= above >> 1;
    above ^= above >> 2;
    above ^= above >> 4;
    above ^= above >> 8;
    if (above & b).count_ones() & 1 == 0 { 1.0 } else { -1.0 }
}

pub(crate) fn reverse_sign(mask: Mask) -> f64 {
    if grade(mask) % 4 < 2 { 1.0 } else { -1.0 }
}

pub(crate) fn involute_sign(mask: Mask) -> f64 {
    if grade(mask) & 1 == 0 { 1.0 } else { -1.0 }
}

fn factors(mask: Mask) -> impl Iterator<Item = usize> {
    (0..MOST_VECTORS).filter(move |k| mask >> k & 1 == 1)
}

fn determinant(mut rows: Vec<Vec<f64>>) -> f64 {
    let mut product = 1.0;
    for k in 0..rows.len() {
        let best = (k..rows.len()).max_by(|&i, &j| rows[i][k].abs().total_cmp(&rows[j][k].abs()));
        let best = best.unwrap_or(k);
        rows.swap(k, best);
        let pivot = rows[k].clone();
        if pivot[k] == 0.0 {
            return 0.0;
        }
        product *= if best == k { pivot[k] } else { -pivot[k] };
        for row in &mut rows[k + 1..] {
            let factor = row[k] / pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(x, p)| *x = add_exactly(*x, -factor * p));
        }
    }
    product
}

impl Basis {
    pub(crate) fn new(vectors: Vec<String>, metric: Vec<Vec<f64>>) -> Self {
        let shares = |k: usize| {
            let first = vectors[0].as_bytes().get(k).filter(|byte| !byte.is_ascii_digit());
            vectors.iter().all(|name| name.len() > k + 1 && name.as_bytes().get(k) == first)
        };
        let prefix = (0..).take_while(|&k| shares(k)).count();
        let are_single = vectors.iter().all(|name| name.len() == prefix + 1);
        let is_off_diagonal = |i: usize| (0..i).any(|j| metric[i][j] != 0.0);
        Self {
            prefix,
            separator: if are_single { "" } else { "_" },
            is_diagonal: !(0..metric.len()).any(is_off_diagonal),
            determinant: determinant(metric.clone()),
            pseudoscalar_sign: 1,
            length: [0; 2],
            cache: RefCell::default(),
            cached_terms: Cell::new(0),
            vectors,
            metric,
        }
    }

    /// The power of length in the coefficient of a blade.
    pub(crate) fn power(&self, mask: Mask) -> i32 {
        i32::from(mask & self.length[0] != 0) - i32::from(mask & self.length[1] != 0)
    }

    pub(crate) fn dimension(&self) -> usize {
        self.vectors.len()
    }

    pub(crate) fn all(&self) -> Mask {
        Mask::MAX >> (MOST_VECTORS - self.dimension())
    }

    pub(crate) fn pseudoscalar_square(&self) -> f64 {
        reverse_sign(self.all()) * self.determinant
    }

    pub(crate) fn is_degenerate(&self) -> bool {
        self.determinant == 0.0
    }

    /// The square of each vector.
    pub(crate) fn squares(&self) -> Vec<f64> {
        (0..self.dimension()).map(|k| self.metric[k][k]).collect()
    }

    /// What the names of all blades start with, and what stands between their factors.
    pub(crate) fn spelling(&self) -> [&str; 2] {
        [&self.vectors[0][..self.prefix], self.separator]
    }

    /// The masks of the vectors that square to -1 and to 0, if the basis is orthonormal.
    pub(crate) fn signature(&self) -> Option<(Mask, Mask)> {
        let with_square = |square: f64| {
            let matching = (0..self.dimension()).filter(|&k| self.metric[k][k] == square);
            matching.fold(0, |mask: Mask, k| mask | 1 << k)
        };
        let (negative, null) = (with_square(-1.0), with_square(0.0));
        (self.is_diagonal && with_square(1.0) | negative | null == self.all())
            .then_some((negative, null))
    }

    /// Whether products were cut short, which makes everything derived from them void.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.cached_terms.get() > MOST_CACHED_TERMS
    }

    /// The blade with these factors in basis order.
    pub(crate) fn blade(&self, mask: Mask) -> Blade {
        let endings: Vec<_> = factors(mask).map(|k| &self.vectors[k][self.prefix..]).collect();
        let name = match mask {
            0 => "1".to_owned(),
            _ => format!("{}{}", &self.vectors[0][..self.prefix], endings.join(self.separator)),
        };
        Blade { name, mask, sign: 1 }
    }

    /// The masks of one grade, in lexicographic order.
    pub(crate) fn masks_of_grade(&self, wanted: usize) -> Vec<Mask> {
        let mut masks: Vec<_> = (0..=self.all()).filter(|&mask| grade(mask) == wanted).collect();
        masks.sort_by_key(|mask| std::cmp::Reverse(mask.reverse_bits()));
        masks
    }

    /// Reads a name whose factors may come in any order, such as `e31`.
    pub(crate) fn parse_blade(&self, name: &str) -> Option<Blade> {
        if name == "1" {
            return Some(self.blade(0));
        }
        let mut rest = name.strip_prefix(&self.vectors[0][..self.prefix])?;
        let (mut mask, mut sign) = (0, 1.0);
        loop {
            let after = |k: usize| {
                let after = rest.strip_prefix(&self.vectors[k][self.prefix..])?;
                let next = after.strip_prefix(self.separator).filter(|next| !next.is_empty());
                Some((k, if after.is_empty() { after } else { next? }))
            };
            let (k, after) =
                (0..self.dimension()).filter_map(after).min_by_key(|found| found.1.len())?;
            if mask >> k & 1 == 1 {
                return None;
            }
            sign *= swap_sign(mask, 1 << k);
            mask |= 1 << k;
            if after.is_empty() {
                return Some(Blade { name: name.to_owned(), mask, sign: sign as i8 });
            }
            rest = after;
        }
    }

    /// The sign in `J(blade) = ± the other factors`, where `blade ^ J(blade) = I`.
    pub(crate) fn complement_sign(&self, mask: Mask) -> f64 {
        swap_sign(mask, self.all() ^ mask) * f64::from(self.pseudoscalar_sign)
    }

    /// Calls `term` with each blade of a product and its coefficient.
    pub(crate) fn multiply(
        &self,
        product: Product,
        a: Mask,
        b: Mask,
        mut term: impl FnMut(Mask, f64),
    ) {
        let (g, h) = (a.count_ones() as i32, b.count_ones() as i32);
        let wanted = match product {
            Product::Outer if a & b == 0 => return term(a | b, swap_sign(a, b)),
            Product::Regressive if a | b == self.all() => {
                return term(a & b, self.regressive_sign(a, b));
            }
            Product::Outer | Product::Regressive => return,
            Product::Inner if a == 0 || b == 0 => return,
            Product::Inner => Some((g - h).abs()),
            Product::LeftContraction => Some(h - g),
            Product::RightContraction => Some(g - h),
            Product::ScalarProduct => Some(0),
            Product::Geometric | Product::Commutator | Product::Anticommutator => None,
        };
        self.geometric(a, b, &mut |mask, coefficient| {
            // Reversing `a b` gives `b a`, so each grade either commutes or anticommutes.
            let commutes = || reverse_sign(a) * reverse_sign(b) == reverse_sign(mask);
            let is_kept = match product {
                Product::Commutator => !commutes(),
                Product::Anticommutator => commutes(),
                _ => wanted.is_none() || wanted == Some(mask.count_ones() as i32),
            };
            if is_kept {
                term(mask, coefficient);
            }
        });
    }

    /// `(a I ^ b I) I`, scaled to make `I` the identity, does not depend on the metric. Without an
    /// invertible `I` the product is `J⁻¹(J a ^ J b)`.
    fn regressive_sign(&self, a: Mask, b: Mask) -> f64 {
        let (all, meet) = (self.all(), a & b);
        let duals = if self.is_degenerate() {
            swap_sign(a, all ^ a) * swap_sign(b, all ^ b) * swap_sign(meet, all ^ meet)
        } else {
            swap_sign(a, all) * swap_sign(b, all) * swap_sign(all ^ meet, all)
        };
        duals * swap_sign(all ^ a, all ^ b) * f64::from(self.pseudoscalar_sign)
    }

    fn geometric(&self, a: Mask, b: Mask, term: &mut dyn FnMut(Mask, f64)) {
        if !self.is_diagonal {
            return self
                .expand(a, b)
                .iter()
                .for_each(|&(mask, coefficient)| term(mask, coefficient));
        }
        let (mut coefficient, mut shared) = (swap_sign(a, b), a & b);
        while shared != 0 {
            let k = shared.trailing_zeros() as usize;
            coefficient *= self.metric[k][k];
            shared &= shared - 1;
        }
        if coefficient != 0.0 {
            term(a ^ b, coefficient);
        }
    }

    /// The vector `k` contracted onto a blade.
    fn contract(&self, k: usize, blade: Mask) -> impl Iterator<Item = (Mask, f64)> {
        let terms = factors(blade).filter(move |&j| self.metric[k][j] != 0.0);
        terms.map(move |j| (blade ^ 1 << j, swap_sign(1 << j, blade) * self.metric[k][j]))
    }

    /// Peels off the first factor: `(v ^ R) B = v (R B) - (v . R) B`.
    fn expand(&self, a: Mask, b: Mask) -> Terms {
        if a == 0 || self.is_exhausted() {
            return Rc::from(&[(b, 1.0)][..usize::from(a == 0)]);
        }
        if let Some(terms) = self.cache.borrow().get(&(a, b)) {
            return Rc::clone(terms);
        }
        let (k, rest) = (a.trailing_zeros() as usize, a & (a - 1));
        let mut sums = BTreeMap::new();
        let mut work = 1;
        let mut add = |mask: Mask, value: f64| {
            let sum = sums.entry(mask).or_insert(0.0);
            *sum = add_exactly(*sum, value);
            work += 1;
        };
        for &(blade, coefficient) in self.expand(rest, b).iter() {
            if blade >> k & 1 == 0 {
                add(blade | 1 << k, coefficient * swap_sign(1 << k, blade));
            }
            self.contract(k, blade).for_each(|(mask, value)| add(mask, coefficient * value));
        }
        for (blade, coefficient) in self.contract(k, rest) {
            self.expand(blade, b).iter().for_each(|&(mask, value)| add(mask, -coefficient * value));
        }
        let terms: Terms = sums.into_iter().filter(|term| term.1 != 0.0).collect();
        self.cached_terms.set(self.cached_terms.get() + work);
        self.cache.borrow_mut().insert((a, b), Rc::clone(&terms));
        terms
    }
}
