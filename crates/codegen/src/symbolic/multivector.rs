use std::collections::{BTreeMap, BTreeSet};

use super::graph::Term;
use super::{Graph, Value};
use crate::model::{Basis, Blade, Mask, Product, grade, involute_sign, reverse_sign};

/// Symbolic coefficients by blade, for factors in basis order. Zeros are left out.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Multivector(BTreeMap<Mask, Value>);

impl FromIterator<(Mask, Value)> for Multivector {
    fn from_iter<I: IntoIterator<Item = (Mask, Value)>>(terms: I) -> Self {
        Self(terms.into_iter().filter(|term| !term.1.is_zero()).collect())
    }
}

impl From<Value> for Multivector {
    fn from(scalar: Value) -> Self {
        [(0, scalar)].into_iter().collect()
    }
}

impl Multivector {
    /// One new input for each blade, in storage order.
    pub(crate) fn input(graph: &mut Graph, blades: &[Blade]) -> Self {
        blades.iter().map(|blade| (blade.mask, graph.input().scaled(blade.sign.into()))).collect()
    }

    pub(crate) fn blade(mask: Mask, sign: i8) -> Self {
        [(mask, Value::constant(sign.into()))].into_iter().collect()
    }

    /// The coefficients as they are stored for `blades`.
    pub(crate) fn stored(&self, blades: &[Blade]) -> Vec<Value> {
        blades.iter().map(|blade| self.get(blade.mask).scaled(blade.sign.into())).collect()
    }

    pub(crate) fn get(&self, mask: Mask) -> Value {
        self.0.get(&mask).copied().unwrap_or(Value::ZERO)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Mask, Value)> + '_ {
        self.0.iter().map(|(&mask, &value)| (mask, value))
    }

    pub(crate) fn masks(&self) -> Vec<Mask> {
        self.0.keys().copied().collect()
    }

    pub(crate) fn values(&self) -> Vec<Value> {
        self.0.values().copied().collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn grades(&self) -> BTreeSet<usize> {
        self.0.keys().map(|&mask| grade(mask)).collect()
    }

    pub(crate) fn is_scalar(&self) -> bool {
        self.0.keys().all(|&mask| mask == 0)
    }

    /// Each blade times a constant; zero drops it.
    pub(crate) fn weighted(&self, weight: impl Fn(Mask) -> f64) -> Self {
        self.iter().map(|(mask, value)| (mask, value.scaled(weight(mask)))).collect()
    }

    pub(crate) fn keep(&self, is_kept: impl Fn(Mask) -> bool) -> Self {
        self.iter().filter(|term| is_kept(term.0)).collect()
    }

    pub(crate) fn grade(&self, wanted: usize) -> Self {
        self.keep(|mask| grade(mask) == wanted)
    }

    pub(crate) fn scaled(&self, by: f64) -> Self {
        self.weighted(|_| by)
    }

    pub(crate) fn reverse(&self) -> Self {
        self.weighted(reverse_sign)
    }

    pub(crate) fn conjugate(&self) -> Self {
        self.weighted(|mask| reverse_sign(mask) * involute_sign(mask))
    }

    pub(crate) fn complement(&self, basis: &Basis) -> Self {
        let image = |(mask, value): (Mask, Value)| {
            (basis.all() ^ mask, value.scaled(basis.complement_sign(mask)))
        };
        self.iter().map(image).collect()
    }

    /// One of the linear maps that every type has as a method.
    pub(crate) fn unary(&self, name: &str, graph: &mut Graph, basis: &Basis) -> Option<Self> {
        let all = basis.all();
        let pseudoscalar = Self::blade(all, basis.pseudoscalar_sign);
        Some(match (name, basis.is_degenerate()) {
            ("reverse", _) => self.reverse(),
            ("involute", _) => self.weighted(involute_sign),
            ("conjugate", _) => self.conjugate(),
            ("complement", _) | ("dual", true) => self.complement(basis),
            ("uncomplement", _) | ("undual", true) => {
                let sign = |mask| basis.complement_sign(all ^ mask);
                self.iter().map(|(mask, value)| (all ^ mask, value.scaled(sign(mask)))).collect()
            }
            ("dual", false) => self.geometric(&pseudoscalar, graph, basis),
            ("undual", false) => self.geometric(
                &pseudoscalar.scaled(basis.pseudoscalar_square().recip()),
                graph,
                basis,
            ),
            _ => return None,
        })
    }

    pub(crate) fn times(&self, by: Value, graph: &mut Graph) -> Self {
        self.iter().map(|(mask, value)| (mask, graph.mul(value, by))).collect()
    }

    pub(crate) fn plus(&self, other: &Self, graph: &mut Graph) -> Self {
        let masks: BTreeSet<_> = self.0.keys().chain(other.0.keys()).copied().collect();
        masks.into_iter().map(|mask| (mask, graph.add(self.get(mask), other.get(mask)))).collect()
    }

    pub(crate) fn geometric(&self, other: &Self, graph: &mut Graph, basis: &Basis) -> Self {
        self.product(Product::Geometric, other, graph, basis)
    }

    pub(crate) fn product(
        &self,
        product: Product,
        other: &Self,
        graph: &mut Graph,
        basis: &Basis,
    ) -> Self {
        self.product_part(product, other, graph, basis, |_| true)
    }

    fn product_part(
        &self,
        product: Product,
        other: &Self,
        graph: &mut Graph,
        basis: &Basis,
        is_kept: impl Fn(Mask) -> bool,
    ) -> Self {
        let mut sums: BTreeMap<Mask, Vec<Term>> = BTreeMap::new();
        let right: Vec<_> = other.iter().collect();
        graph.work += self.len() * right.len() / 4;
        for (a, x) in self.iter() {
            for &(b, y) in &right {
                basis.multiply(product, a, b, |mask, coefficient| {
                    if is_kept(mask) {
                        sums.entry(mask).or_default().push(x.scaled(coefficient).times(y));
                    }
                });
            }
        }
        sums.into_iter().map(|(mask, terms)| (mask, graph.sum(terms))).collect()
    }

    /// The scalar part of `self ~self`.
    pub(crate) fn norm_squared(&self, graph: &mut Graph, basis: &Basis) -> Value {
        self.product(Product::ScalarProduct, &self.reverse(), graph, basis).get(0)
    }

    /// `self x ~self`, keeping each grade of `x`. The odd part of `self` acts on the involute of `x`.
    pub(crate) fn transform(&self, x: &Self, graph: &mut Graph, basis: &Basis) -> Self {
        let mut result = Self::default();
        // The even part times the odd one changes the parity of `x`, so it keeps no grade.
        for (parity, x) in [(0, x.clone()), (1, x.weighted(involute_sign))] {
            let versor = self.keep(|mask| grade(mask) % 2 == parity);
            let (mut image, reversed) = (Self::default(), versor.reverse());
            for k in x.grades() {
                let half = versor.geometric(&x.grade(k), graph, basis);
                let is_kept = |mask| grade(mask) == k;
                image.0.extend(
                    half.product_part(Product::Geometric, &reversed, graph, basis, is_kept).0,
                );
            }
            result = result.plus(&image, graph);
        }
        result
    }
}
