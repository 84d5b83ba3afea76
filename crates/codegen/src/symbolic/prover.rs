//! Knows the nodes of a graph as polynomials, modulo declared facts.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::graph::{Node, NodeId};
use super::polynomial::{Monomial, Polynomial, divide, multiply};
use super::{Function, Graph, Value};

/// A node that would expand past this is treated as an unknown of its own.
const MOST_TERMS: usize = 6_000;

/// Term products allowed for one graph, about a second in an unoptimised macro.
const MOST_WORK: usize = 250_000;

/// Facts that `complete` may bring the list up to.
const MOST_REWRITES: usize = 32;

/// A call that returns its second argument, which equals its first but for the drift of a versor.
pub(crate) const DRIFTED: Function = Function::Runtime("drifted", 1);

/// Knows each node as a polynomial, reduced by the facts. What it finds to be zero is zero; it
/// can miss a zero when the expansion is too large or the facts interact.
pub(crate) struct Prover {
    polynomials: HashMap<NodeId, Rc<Polynomial>>,
    /// Each monomial on the left equals the polynomial on the right, which comes earlier in the
    /// order of `rank`, so rewriting ends.
    rewrites: Vec<(Monomial, Polynomial)>,
    square_roots: HashSet<NodeId>,
    work: usize,
    keeps_drift: bool,
}

impl Prover {
    /// `facts` are values known to be zero.
    pub(crate) fn new(graph: &Graph, facts: &[Value]) -> Self {
        let mut prover = Self {
            polynomials: HashMap::new(),
            rewrites: Vec::new(),
            square_roots: HashSet::new(),
            work: 0,
            keeps_drift: false,
        };
        for &fact in facts {
            let zero = Polynomial::clone(&prover.expand(graph, fact.node));
            if !fact.is_zero() {
                prover.assume_zero(zero);
            }
        }
        prover.complete();
        prover.polynomials.clear();
        prover
    }

    /// For simplifying code, where a correction for drift must not be proved away.
    pub(crate) fn keeping_drift(self) -> Self {
        Self { keeps_drift: true, ..self }
    }

    /// The value that a node has if no versor has drifted, where that is all that counts.
    fn ideal(&self, graph: &Graph, id: NodeId) -> Option<Value> {
        match graph.node(id) {
            Node::Call(DRIFTED, arguments) if !self.keeps_drift => Some(arguments[0]),
            _ => None,
        }
    }

    /// Buchberger's algorithm, cut short: where two rewrites overlap, the difference of their
    /// outcomes is one more fact. Degree 4 is enough for the staged sandwiches.
    fn complete(&mut self) {
        let mut newest = 1;
        while newest < self.rewrites.len() && self.work < MOST_WORK / 10 {
            for older in 0..newest {
                let [(a, a_rest), (b, b_rest)] = [&self.rewrites[older], &self.rewrites[newest]];
                let to_a = a.iter().fold(b.clone(), |rest, &x| divide(&rest, &[x]).unwrap_or(rest));
                let common = multiply(a, &to_a);
                if common.len() > 4
                    || common.len() == a.len() + b.len()
                    || self.rewrites.len() >= MOST_REWRITES
                {
                    continue;
                }
                let mut zero = Polynomial::default();
                zero.add_product(1.0, &Polynomial::single(to_a, 1.0), a_rest);
                zero.add_product(
                    -1.0,
                    &Polynomial::single(divide(&common, b).unwrap_or_default(), 1.0),
                    b_rest,
                );
                self.assume_zero(zero);
            }
            newest += 1;
        }
    }

    pub(crate) fn is_zero(&mut self, graph: &Graph, value: Value) -> bool {
        value.is_zero() || self.expand(graph, value.node).len() == 0
    }

    /// Whether the facts contradict each other.
    pub(crate) fn is_absurd(&self) -> bool {
        self.rewrites.iter().any(|rewrite| rewrite.0.is_empty())
    }

    /// Square roots first, so that `r² = x` removes `r²`; then graded reverse lexicographic order.
    fn rank(&self, monomial: &Monomial) -> impl Ord + use<> {
        let descending: Vec<_> = monomial.iter().rev().copied().collect();
        let roots: Vec<_> =
            descending.iter().filter(|id| self.square_roots.contains(id)).copied().collect();
        (roots, monomial.len(), Reverse(descending))
    }

    fn assume_zero(&mut self, zero: Polynomial) {
        let mut rest = self.reduce(zero);
        let Some(leading) = rest.0.keys().max_by_key(|monomial| self.rank(monomial)).cloned()
        else {
            return;
        };
        let factor = rest.0.remove(&leading).unwrap_or(1.0);
        rest.0.values_mut().for_each(|x| *x /= -factor);
        self.rewrites.push((leading, rest));
    }

    fn reduce(&mut self, mut pending: Polynomial) -> Polynomial {
        if self.rewrites.is_empty() {
            return pending;
        }
        let mut reduced = Polynomial::default();
        while let Some((monomial, factor)) = pending.0.pop_first() {
            let mut usable =
                self.rewrites.iter().take(if self.work < MOST_WORK { usize::MAX } else { 0 });
            match usable.find_map(|(leading, rest)| Some((divide(&monomial, leading)?, rest))) {
                Some((quotient, rest)) => {
                    self.work += rest.len();
                    rest.0
                        .iter()
                        .for_each(|(m, x)| pending.add_term(multiply(m, &quotient), factor * x));
                }
                None => reduced.add_term(monomial, factor),
            }
        }
        reduced
    }

    pub(super) fn expand(&mut self, graph: &Graph, id: NodeId) -> Rc<Polynomial> {
        // A stack of our own: a long chain of `let`s makes the graph deep.
        let mut stack = vec![id];
        while let Some(&top) = stack.last() {
            let before = stack.len();
            if !self.polynomials.contains_key(&top) {
                let mut visit = |operand| {
                    stack.extend((!self.polynomials.contains_key(&operand)).then_some(operand))
                };
                match self.ideal(graph, top) {
                    Some(ideal) => visit(ideal.node),
                    None => graph.for_operands(top, visit),
                }
                if stack.len() > before {
                    continue;
                }
                let polynomial = self.expand_from_operands(graph, top);
                self.polynomials.insert(top, Rc::new(polynomial));
            }
            stack.pop();
        }
        Rc::clone(&self.polynomials[&id])
    }

    fn expand_from_operands(&mut self, graph: &Graph, id: NodeId) -> Polynomial {
        if let Some(Value { factor, node }) = self.ideal(graph, id) {
            let mut scaled = Polynomial::default();
            self.polynomials[&node]
                .0
                .iter()
                .for_each(|(m, x)| scaled.add_term(m.clone(), factor * x));
            return scaled;
        }
        let unknown = Polynomial::single(vec![id], 1.0);
        match graph.node(id) {
            Node::One => Polynomial::single(Vec::new(), 1.0),
            Node::Sum(terms) => {
                let size = |x: NodeId| self.polynomials[&x].len();
                let work: usize = terms.iter().map(|term| size(term.a) * size(term.b)).sum();
                if work > MOST_TERMS || self.work + work > MOST_WORK {
                    return unknown;
                }
                self.work += work;
                let mut sum = Polynomial::default();
                for term in terms {
                    sum.add_product(
                        term.factor,
                        &self.polynomials[&term.a],
                        &self.polynomials[&term.b],
                    );
                }
                let is_tame =
                    sum.0.iter().all(|(monomial, x)| monomial.len() <= 16 && x.is_normal());
                if is_tame { self.reduce(sum) } else { unknown }
            }
            Node::Call(function @ (Function::Sqrt | Function::Recip), arguments) => {
                let (factor, argument) =
                    (arguments[0].factor, Rc::clone(&self.polynomials[&arguments[0].node]));
                let is_constant = argument.0.keys().all(Vec::is_empty);
                if argument.len() <= 32 && !is_constant {
                    // `r r - x` or `1 - r x` is zero.
                    let (mut zero, multiplier) = if *function == Function::Sqrt {
                        self.square_roots.insert(id);
                        (Polynomial::single(vec![id, id], 1.0), Polynomial::single(Vec::new(), 1.0))
                    } else {
                        (Polynomial::single(Vec::new(), 1.0), unknown.clone())
                    };
                    zero.add_product(-factor, &argument, &multiplier);
                    self.assume_zero(zero);
                }
                unknown
            }
            _ => self.reduce(unknown),
        }
    }
}
