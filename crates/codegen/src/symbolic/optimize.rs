//! Finds cheaper forms of a graph: builds several, and counts their instructions.

use std::collections::HashMap;

use super::distribute::distribute_scales;
use super::graph::{Mapping, Node, NodeId, ONE};
use super::polynomial::{Monomial, Polynomial, multiply};
use super::{Graph, Program, Prover, Value};

/// When a rewrite replaces a node by its expansion.
#[derive(Clone, Copy)]
pub(crate) enum Expansion {
    /// Where the expansion has at most this many times the node's own terms.
    Within(usize),
    Everywhere,
}

/// Rewrites `roots`, dropping what is zero and sharing what is equal.
pub(crate) fn rewrite(
    graph: &mut Graph,
    roots: &[Value],
    prover: &mut Prover,
    expansion: Expansion,
) -> Vec<Value> {
    let mut new = Mapping::default();
    let mut known = HashMap::from([(Polynomial::single(Vec::new(), 1.0).shape().1, Value::ONE)]);
    known.insert(Vec::new(), Value::ZERO);
    for (id, node) in graph.live(roots) {
        let mut value = graph.rebuild(&node, &mut new, id);
        if value.node != ONE {
            let polynomial = prover.expand(graph, value.node);
            let (first, shape) = polynomial.shape();
            let is_expanded = match (&node, expansion) {
                (Node::Sum(terms), Expansion::Within(ratio)) => {
                    polynomial.naive_cost() <= ratio * terms.len()
                }
                (Node::Sum(_), Expansion::Everywhere) => polynomial.len() <= 200,
                _ => false,
            };
            let lookup = |part: &Polynomial| {
                let (first, shape) = part.shape();
                known.get(&shape).map(|value| value.scaled(first))
            };
            let unit = match known.get(&shape) {
                Some(equal) => equal.scaled(first),
                None if is_expanded => polynomial.to_value(graph, &lookup),
                None => Value::of(value.node),
            };
            known.entry(shape).or_insert(unit.scaled(first.recip()));
            value = unit.scaled(value.factor);
        }
        new.values.insert(id, value);
    }
    roots.iter().map(|&root| new.get(root)).collect()
}

/// Pulls common factors out of each sum, looking through operands that are plain products. A scalar
/// that multiplied a whole vector then waits until the vector has been used.
fn defer_factors(graph: &mut Graph, roots: &[Value]) -> Vec<Value> {
    fn collect(graph: &Graph, id: NodeId, monomial: &mut Monomial) -> f64 {
        match graph.node(id) {
            Node::One => 1.0,
            Node::Sum(terms)
                if terms.len() == 1 && monomial.len() < 6 && terms[0].a != terms[0].b =>
            {
                monomial.push(ONE);
                terms[0].factor
                    * collect(graph, terms[0].a, monomial)
                    * collect(graph, terms[0].b, monomial)
            }
            _ => {
                monomial.push(id);
                1.0
            }
        }
    }
    let mut new = Mapping::default();
    for (id, node) in graph.live(roots) {
        let mut value = graph.rebuild(&node, &mut new, id);
        if let (Node::Sum(_), Node::Sum(terms)) = (&node, graph.node(value.node))
            && (2..=32).contains(&terms.len())
        {
            let mut polynomial = Polynomial::default();
            for term in terms {
                // Each product looked through leaves a `ONE`, which bounds the depth.
                let mut monomial = Vec::new();
                let factor =
                    collect(graph, term.a, &mut monomial) * collect(graph, term.b, &mut monomial);
                monomial.retain(|&variable| variable != ONE);
                polynomial.add_term(multiply(&monomial, &[]), value.factor * term.factor * factor);
            }
            value = polynomial.to_value(graph, &|_| None);
        }
        new.values.insert(id, value);
    }
    roots.iter().map(|&root| new.get(root)).collect()
}

/// Replaces each sum that equals the product of two other nodes by that product, as in
/// `(n × w)² = n² w²` for perpendicular vectors.
fn find_products(graph: &mut Graph, roots: &[Value], prover: &mut Prover) -> Vec<Value> {
    let live = graph.live(roots);
    let expanded = live.iter().map(|&(id, _)| (id, prover.expand(graph, id)));
    let small = expanded.filter(|entry| entry.1.len() <= 1500 && entry.1.degree() > 0);
    let mut nodes: Vec<_> = small
        .map(|(id, polynomial)| (polynomial.fingerprint(), id, polynomial))
        .take(400)
        .collect();
    nodes.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut products = HashMap::new();
    for (print, id, whole) in nodes
        .iter()
        .filter(|node| matches!(graph.node(node.1), Node::Sum(terms) if terms.len() > 1))
    {
        let found = nodes.iter().find_map(|(a_print, a, left)| {
            let wanted = print - a_print;
            let (b_print, b, right) =
                nodes.get(nodes.partition_point(|node| node.0 < wanted - 1e-9))?;
            let mut product = Polynomial::default();
            if *b_print <= wanted + 1e-9 && left.degree() + right.degree() == whole.degree() {
                product.add_product(1.0, left, right);
            }
            let (found, expected) =
                ((product.len() == whole.len()).then(|| product.shape())?, whole.shape());
            (found.1 == expected.1)
                .then(|| [Value { factor: expected.0 / found.0, node: *a }, Value::of(*b)])
        });
        products.extend(found.map(|factors| (*id, factors)));
    }
    let mut new = Mapping::default();
    for (id, node) in live {
        // A factor that comes later is used in its old form; the next rewrite merges the two.
        let latest = |x: Value| if new.values.contains_key(&x.node) { new.get(x) } else { x };
        let value = match products.get(&id) {
            Some(&[a, b]) => graph.mul(latest(a), latest(b)),
            None => graph.rebuild(&node, &mut new, id),
        };
        new.values.insert(id, value);
    }
    roots.iter().map(|&root| new.get(root)).collect()
}

/// The cheapest form of `roots` that was found, which may be `roots` as they are.
pub(crate) fn optimize(graph: &mut Graph, roots: &[Value], prover: &mut Prover) -> Vec<Value> {
    use Expansion::{Everywhere, Within};
    let cheapest = |graph: &Graph, candidates: Vec<Vec<Value>>| {
        candidates
            .into_iter()
            .min_by_key(|roots| Program::new(graph, roots).cost().rank())
            .unwrap_or_default()
    };
    let mut candidates = vec![roots.to_vec()];
    for expansion in [Within(0), Within(1), Within(2), Within(4), Everywhere] {
        let rewritten = rewrite(graph, roots, prover, expansion);
        let deferred = defer_factors(graph, &rewritten);
        candidates.extend([rewritten, deferred]);
    }
    let mut best = cheapest(graph, candidates);
    let factored = find_products(graph, &best, prover);
    if factored != best {
        let merged = rewrite(graph, &factored, prover, Within(0));
        let deferred = defer_factors(graph, &merged);
        best = cheapest(graph, vec![best, factored, merged, deferred]);
    }
    match distribute_scales(graph, &best) {
        Some(distributed) => cheapest(graph, vec![best, distributed]),
        None => best,
    }
}
