//! Operations that need no code of their own: the runtime lists their terms when a program uses them.

use std::collections::BTreeSet;

use super::Planner;
use crate::model::{Basis, Mask, Operator, Product, SCALAR, TypeId, grade};

/// The longest list of terms that the runtime unrolls.
const MOST_TERMS: usize = 2048;

/// Pairs of blades that one product may visit. The compiler takes about 50 µs for each.
const MOST_PAIRS: usize = 1024;

/// Numbers between the two products of a sandwich: the runtime's indices have eight bits.
const MOST_HALF: usize = 256;

/// Without an orthogonal basis, the product of every two blades is printed, up to these sizes.
const MOST_LISTED_VECTORS: usize = 6;
const MOST_LISTED_TERMS: usize = 16_000;

/// What the runtime must make room for, rounded up to a size that it has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Room {
    /// The terms of a product or sum, or of the longer half of a sandwich.
    pub terms: usize,
    /// The numbers between the halves of a sandwich.
    pub half: Option<usize>,
}

/// An operation, from the blades of its operands alone.
pub(super) struct Outline {
    pub masks: Vec<Mask>,
    pub room: Room,
}

/// The geometric product of any two basis blades, as the runtime reads it.
pub(crate) enum BladeProducts {
    Orthogonal(Vec<f64>),
    /// Where the terms of each pair start, and all the terms.
    Listed(Vec<usize>, Vec<(Mask, f64)>),
    Unlisted,
}

impl BladeProducts {
    pub(super) fn new(basis: &Basis) -> Self {
        if basis.is_diagonal {
            return Self::Orthogonal(basis.squares());
        } else if basis.dimension() > MOST_LISTED_VECTORS {
            return Self::Unlisted;
        }
        let (mut starts, mut terms) = (vec![0], Vec::new());
        for a in 0..=basis.all() {
            for b in 0..=basis.all() {
                basis.multiply(Product::Geometric, a, b, |mask, factor| terms.push((mask, factor)));
                if terms.len() > MOST_LISTED_TERMS {
                    return Self::Unlisted;
                }
                starts.push(terms.len());
            }
        }
        Self::Listed(starts, terms)
    }
}

/// The runtime unrolls 4, 8, 12, 16, 24, 32, 48 and so on.
fn rounded_up(terms: usize) -> usize {
    let power = terms.next_power_of_two().max(4);
    if power > 8 && terms <= power / 4 * 3 { power / 4 * 3 } else { power }
}

impl Planner<'_> {
    /// `None` if the runtime cannot list this operation's terms.
    pub(super) fn outline(&self, (a, operator, b): (TypeId, Operator, TypeId)) -> Option<Outline> {
        let (basis, [left, right]) =
            (&self.model.basis, [a, b].map(|id| self.model.types[id].masks()));
        let needs_metric = b != SCALAR
            && !matches!(
                operator,
                Operator::Add
                    | Operator::Sub
                    | Operator::Product(Product::Outer | Product::Regressive)
            );
        if needs_metric && matches!(**self.blade_products(), BladeProducts::Unlisted) {
            return None;
        }
        let (mut masks, mut terms, mut half) = (BTreeSet::new(), 0, None);
        let mut add = |mask| {
            masks.insert(mask);
            terms += 1;
        };
        let pairs = || left.iter().flat_map(|&a| right.iter().map(move |&b| (a, b)));
        let mut first_terms = 0;
        match operator {
            Operator::Add | Operator::Sub => left.iter().chain(&right).copied().for_each(add),
            _ if left.len() * right.len() > MOST_PAIRS => return None,
            Operator::Product(product) => {
                pairs().for_each(|(a, b)| basis.multiply(product, a, b, |mask, _| add(mask)));
            }
            Operator::Transform => {
                let mut between = BTreeSet::new();
                for (v, x) in pairs() {
                    basis.multiply(Product::Geometric, v, x, |mask, _| {
                        between.insert((grade(x), mask));
                        first_terms += 1;
                    });
                }
                if between.len() > MOST_HALF || between.len() * left.len() > 8 * MOST_PAIRS {
                    return None;
                }
                for (&(wanted, h), &v) in
                    between.iter().flat_map(|h| left.iter().map(move |v| (h, v)))
                {
                    basis.multiply(Product::Geometric, h, v, |mask, _| {
                        if grade(mask) == wanted {
                            add(mask);
                        }
                    });
                }
                half = Some(between.len().next_power_of_two());
            }
        }
        let room = Room { terms: rounded_up(terms.max(first_terms)), half };
        (room.terms <= MOST_TERMS).then(|| Outline { masks: masks.into_iter().collect(), room })
    }
}
