//! Estimates the size of the generated code before any of it is made.

use std::collections::BTreeMap;

use syn::{Error, Result};

use crate::model::{Model, Operator, Product, TypeId};

/// Terms that rustc gets through in a few seconds.
const COMFORTABLE_TERMS: usize = 24_000;
const MOST_TERMS: usize = 120_000;
const MOST_OPERATIONS: usize = 12_000;
/// Pairs of blades to visit, also for the products that become loops.
const MOST_PAIRS: usize = 8_000_000;
/// A loop keeps one sum for each blade of the algebra on the stack.
const MOST_VECTORS_IN_LOOPS: usize = 10;

const ADVICE: &str = "Leave out the largest types, or name the products you need, as in \
                      `generate geometric, outer for [A, B] with [C];`";

fn pairs(model: &Model, (a, _, b): (TypeId, Operator, TypeId)) -> usize {
    model.types[a].blades.len() * model.types[b].blades.len()
}

pub(super) fn is_loop(model: &Model, key: (TypeId, Operator, TypeId), longest: usize) -> bool {
    pairs(model, key) > longest
        && !matches!(key.1, Operator::Add | Operator::Sub)
        && model.basis.dimension() <= MOST_VECTORS_IN_LOOPS
        && model.basis.signature().is_some()
        && !model.rules.contains_key(&key)
}

fn terms(model: &Model, key: (TypeId, Operator, TypeId)) -> usize {
    let (left, right) = (model.types[key.0].blades.len(), model.types[key.2].blades.len());
    match key.1 {
        Operator::Add | Operator::Sub => (left + right) / 4,
        Operator::Product(Product::ScalarProduct) => left.min(right),
        Operator::Product(Product::Geometric) => left * right,
        Operator::Product(_) => left * right * 2 / 5,
        // The first product of a sandwich can be much wider than its operand.
        Operator::Transform => {
            left * (right + (left * right).min(1 << (model.basis.dimension() - 1)))
        }
    }
}

/// The most pairs of blades that one product may have and still be unrolled.
pub(super) fn longest_unrolled(model: &Model) -> Result<usize> {
    let refuse = |what: String| {
        Err(Error::new(model.name.span(), format!("this algebra is too big: {what}. {ADVICE}")))
    };
    if model.requests.len() > MOST_OPERATIONS {
        let count = model.requests.len();
        return refuse(format!("it has {count} products, and the limit is {MOST_OPERATIONS}"));
    }
    let by_layout = |&key: &(TypeId, Operator, TypeId)| {
        ((model.layout(key.0), key.1, model.layout(key.2)), key)
    };
    let kernels: BTreeMap<_, _> = model.requests.keys().map(by_layout).collect();
    let total = |longest| {
        kernels
            .values()
            .filter(|&&key| !is_loop(model, key, longest))
            .map(|&key| terms(model, key))
            .sum()
    };
    let longest =
        [4096, 1024, 512, 256].into_iter().find(|&longest| COMFORTABLE_TERMS >= total(longest));
    let longest = longest.unwrap_or(128);
    let visited: usize = kernels.values().map(|&key| pairs(model, key)).sum();
    let unrolled: usize = total(longest);
    if unrolled <= MOST_TERMS && visited <= MOST_PAIRS {
        return Ok(longest);
    }
    let largest = kernels.values().max_by_key(|&&key| terms(model, key));
    let largest = largest.map_or(String::new(), |&(a, operator, b)| {
        format!(
            "; the largest is `{}({}, {})`",
            operator.name(),
            model.types[a].name,
            model.types[b].name
        )
    });
    let (size, limit) =
        if unrolled > MOST_TERMS { (unrolled, MOST_TERMS) } else { (visited, MOST_PAIRS) };
    refuse(format!("its products have about {size} terms, and the limit is {limit}{largest}"))
}

pub(super) fn check_basis(model: &Model) -> Result<()> {
    if model.basis.is_exhausted() {
        let message = format!(
            "this algebra is too big: its metric makes the products of blades very long. {ADVICE}"
        );
        return Err(Error::new(model.name.span(), message));
    }
    Ok(())
}
