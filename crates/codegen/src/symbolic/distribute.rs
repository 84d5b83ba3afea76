//! Moves a division from a vector's components onto its coefficients: with `k = 1 / d`, each
//! component of `(a u + b v) k` becomes `(a k) u + (b k) v`, which takes fewer products.

use std::collections::{BTreeSet, HashMap};

use super::graph::{Mapping, Node, NodeId, ONE, Term};
use super::{Function, Graph, Value};

/// `None` if no scale is worth moving.
pub(super) fn distribute_scales(graph: &mut Graph, roots: &[Value]) -> Option<Vec<Value>> {
    let (uses, live) = (graph.uses(roots), graph.live(roots));
    let terms_of = |id: NodeId| match graph.node(id) {
        Node::Sum(terms) => &terms[..],
        _ => &[],
    };
    // For each scale, the sums that are read only to be multiplied by it.
    let mut scaled: HashMap<NodeId, Vec<NodeId>> = HashMap::new();
    for term in live.iter().flat_map(|entry| terms_of(entry.0)) {
        for (scale, sum) in [(term.a, term.b), (term.b, term.a)] {
            let is_divisor = matches!(graph.node(scale), Node::Call(Function::Recip, _));
            if is_divisor && uses[sum as usize] == 1 && terms_of(sum).len() > 1 {
                scaled.entry(scale).or_default().push(sum);
            }
        }
    }
    // A sum of scaled vectors holds each product as a node of its own.
    let products_of = |sum: NodeId| {
        terms_of(sum).iter().map(move |&term| match *terms_of(term.b) {
            [inner] if term.a == ONE => Term { factor: term.factor * inner.factor, ..inner },
            _ => term,
        })
    };
    // The terms of each sum that is opened, with the coefficient as `a`.
    let mut opened: HashMap<NodeId, Vec<Term>> = HashMap::new();
    for sums in scaled.values() {
        let mut counts: HashMap<NodeId, usize> = HashMap::new();
        for term in sums.iter().flat_map(|&sum| products_of(sum)) {
            [term.a, term.b].into_iter().for_each(|id| *counts.entry(id).or_default() += 1);
        }
        let coefficient_first = |term: Term| match term {
            Term { a, b, .. } if a != ONE && counts[&b] > counts[&a] => Term { a: b, b: a, ..term },
            _ => term,
        };
        let ordered = |&sum: &NodeId| (sum, products_of(sum).map(coefficient_first).collect());
        let sums: Vec<(NodeId, Vec<Term>)> = sums.iter().map(ordered).collect();
        let coefficients: BTreeSet<_> = sums.iter().flat_map(|sum| &sum.1).map(|t| t.a).collect();
        if coefficients.len() < sums.len() {
            opened.extend(sums);
        }
    }
    if opened.is_empty() {
        return None;
    }
    let mut new = Mapping::default();
    for (id, node) in live {
        let value = match &node {
            Node::Sum(terms) => {
                let terms =
                    terms.iter().flat_map(|&term| multiplied_out(graph, term, &opened, &new));
                let terms = terms.collect();
                graph.sum(terms)
            }
            _ => graph.rebuild(&node, &mut new, id),
        };
        new.values.insert(id, value);
    }
    Some(roots.iter().map(|&root| new.get(root)).collect())
}

fn multiplied_out(
    graph: &mut Graph,
    Term { factor, a, b }: Term,
    opened: &HashMap<NodeId, Vec<Term>>,
    new: &Mapping,
) -> Vec<Term> {
    let latest = |node, factor| new.get(Value { factor, node });
    let (scale, terms) = match (opened.get(&a), opened.get(&b)) {
        (Some(terms), _) => (b, terms),
        (_, Some(terms)) => (a, terms),
        _ => return vec![latest(a, factor).times(latest(b, 1.0))],
    };
    let each = |term: &Term| {
        graph.mul(latest(term.a, term.factor), latest(scale, factor)).times(latest(term.b, 1.0))
    };
    terms.iter().map(each).collect()
}
