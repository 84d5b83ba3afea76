//! Scalar expressions as a graph in which equal subexpressions are one node.
//!
//! Invariant: a node refers only to nodes with smaller numbers.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use super::{add_exactly, is_power_of_two};

pub(crate) type NodeId = u32;

/// The node for the number 1.
pub(super) const ONE: NodeId = 0;

/// A constant times a node. Keeping the factor outside lets signs and doublings fold away.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct Value {
    pub(super) factor: f64,
    pub(super) node: NodeId,
}

/// `factor * a * b`, with `a <= b`. A linear term has `a == ONE`.
#[derive(Clone, Copy, PartialEq, Debug)]
pub(crate) struct Term {
    pub(super) factor: f64,
    pub(super) a: NodeId,
    pub(super) b: NodeId,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) enum Function {
    Sqrt,
    Recip,
    Abs,
    SinCos,
    Atan2,
    Exp,
    Ln,
    Min,
    Max,
    LessThan,
    AtMost,
    And,
    Or,
    Not,
    Select,
    /// A function of the runtime's `factors` module, and how many numbers it returns.
    Runtime(&'static str, usize),
}

#[derive(Clone, PartialEq, Debug)]
pub(super) enum Node {
    One,
    Input(usize),
    Sum(Vec<Term>),
    Call(Function, Vec<Value>),
    /// One result of a call that has several.
    Output(NodeId, usize),
}

// A NaN factor only stops a node from being shared.
impl Eq for Node {}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let mix = |hash: u64, next: u64| {
            (hash.rotate_left(13) ^ next).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        state.write_u64(match self {
            Self::One => 0,
            Self::Input(index) => *index as u64,
            Self::Sum(terms) => terms.iter().fold(1, |hash, term| {
                mix(hash, term.factor.to_bits() ^ u64::from(term.a) << 24 ^ u64::from(term.b))
            }),
            Self::Call(_, arguments) => {
                arguments.iter().fold(2, |hash, value| mix(hash, value.node.into()))
            }
            Self::Output(call, index) => mix(u64::from(*call), *index as u64),
        });
    }
}

impl Function {
    pub(crate) fn results(self) -> usize {
        match self {
            Self::SinCos => 2,
            Self::Runtime(_, count) => count,
            _ => 1,
        }
    }

    fn of_constants(self, x: &[f64]) -> Option<Vec<f64>> {
        let results = match self {
            Self::Sqrt => vec![x[0].sqrt()],
            Self::Recip => vec![x[0].recip()],
            Self::Abs => vec![x[0].abs()],
            Self::SinCos => vec![x[0].sin(), x[0].cos()],
            Self::Atan2 => vec![x[0].atan2(x[1])],
            Self::Exp => vec![x[0].exp()],
            Self::Ln => vec![x[0].ln()],
            Self::Min => vec![x[0].min(x[1])],
            Self::Max => vec![x[0].max(x[1])],
            _ => return None,
        };
        results.iter().all(|result| result.is_finite()).then_some(results)
    }
}

impl Value {
    pub(crate) const ZERO: Self = Self::constant(0.0);
    pub(crate) const ONE: Self = Self::constant(1.0);

    pub(crate) const fn constant(factor: f64) -> Self {
        Self { factor, node: ONE }
    }

    pub(super) fn of(node: NodeId) -> Self {
        Self { factor: 1.0, node }
    }

    pub(crate) fn as_constant(self) -> Option<f64> {
        (self.node == ONE).then_some(self.factor)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.factor == 0.0
    }

    pub(crate) fn scaled(self, by: f64) -> Self {
        if self.factor * by == 0.0 { Self::ZERO } else { Self { factor: self.factor * by, ..self } }
    }

    pub(crate) fn times(self, other: Self) -> Term {
        let (a, b) = (self.node.min(other.node), self.node.max(other.node));
        Term { factor: self.factor * other.factor, a, b }
    }

    pub(crate) fn term(self) -> Term {
        self.times(Self::ONE)
    }
}

pub(crate) struct Graph {
    pub(super) nodes: Vec<Node>,
    known: HashMap<Node, NodeId>,
    inputs: usize,
    /// Terms summed so far, for refusing formulas that explode.
    pub work: usize,
}

impl Graph {
    pub(crate) fn new() -> Self {
        Self { nodes: vec![Node::One], known: HashMap::new(), inputs: 0, work: 0 }
    }

    pub(super) fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }

    fn intern(&mut self, node: Node) -> NodeId {
        let next = self.nodes.len() as NodeId;
        *self.known.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            next
        })
    }

    /// A new unknown. Inputs are numbered in the order they are made.
    pub(crate) fn input(&mut self) -> Value {
        self.inputs += 1;
        self.nodes.push(Node::Input(self.inputs - 1));
        Value::of(self.nodes.len() as NodeId - 1)
    }

    pub(crate) fn sum(&mut self, mut terms: Vec<Term>) -> Value {
        self.work += terms.len();
        terms.sort_by_key(|term| (term.a, term.b));
        terms.dedup_by(|next, kept| {
            let is_like = (next.a, next.b) == (kept.a, kept.b);
            if is_like {
                kept.factor = add_exactly(kept.factor, next.factor);
            }
            is_like
        });
        terms.retain(|term| term.factor != 0.0);
        match terms[..] {
            [] => Value::ZERO,
            [Term { factor, a: ONE, b }] => Value { factor, node: b },
            _ => {
                let factor = common_factor(&terms);
                terms.iter_mut().for_each(|term| term.factor /= factor);
                Value { factor, node: self.intern(Node::Sum(terms)) }
            }
        }
    }

    pub(crate) fn add(&mut self, a: Value, b: Value) -> Value {
        self.sum(vec![a.term(), b.term()])
    }

    pub(crate) fn mul(&mut self, a: Value, b: Value) -> Value {
        self.sum(vec![a.times(b)])
    }

    /// The first result of a function.
    pub(crate) fn apply(&mut self, function: Function, arguments: &[Value]) -> Value {
        self.call(function, arguments)[0]
    }

    pub(crate) fn call(&mut self, function: Function, arguments: &[Value]) -> Vec<Value> {
        let constants: Option<Vec<_>> = arguments.iter().map(|value| value.as_constant()).collect();
        if let Some(results) = constants.and_then(|x| function.of_constants(&x)) {
            return results.into_iter().map(Value::constant).collect();
        }
        let Value { factor, node } = arguments[0];
        let outside = match function {
            Function::Select if arguments[1] == arguments[2] => return vec![arguments[1]],
            Function::Abs => factor.abs(),
            Function::Recip if is_power_of_two(factor) => factor.recip(),
            _ => {
                let call = self.intern(Node::Call(function, arguments.to_vec()));
                return match function.results() {
                    1 => vec![Value::of(call)],
                    count => {
                        (0..count).map(|k| Value::of(self.intern(Node::Output(call, k)))).collect()
                    }
                };
            }
        };
        vec![Value {
            factor: outside,
            node: self.intern(Node::Call(function, vec![Value::of(node)])),
        }]
    }

    /// Calls `visit` for each node that `id` reads, once for each reading.
    pub(super) fn for_operands(&self, id: NodeId, mut visit: impl FnMut(NodeId)) {
        match self.node(id) {
            Node::One | Node::Input(_) => {}
            Node::Sum(terms) => terms.iter().for_each(|term| {
                visit(term.a);
                visit(term.b);
            }),
            Node::Call(_, arguments) => arguments.iter().for_each(|value| visit(value.node)),
            Node::Output(call, _) => visit(*call),
        }
    }

    /// How often each node is read on the way to `roots`; zero for dead ones.
    pub(super) fn uses(&self, roots: &[Value]) -> Vec<usize> {
        let mut uses = vec![0; self.nodes.len()];
        roots.iter().for_each(|root| uses[root.node as usize] += 1);
        for id in (0..self.nodes.len()).rev() {
            if uses[id] > 0 {
                self.for_operands(id as NodeId, |operand| uses[operand as usize] += 1);
            }
        }
        uses
    }

    /// The nodes that `roots` need, operands first, each with a copy of its definition.
    pub(super) fn live(&self, roots: &[Value]) -> Vec<(NodeId, Node)> {
        let numbered = (0..).zip(self.uses(roots)).skip(1).filter(|entry| entry.1 > 0);
        numbered.map(|(id, _)| (id, self.node(id).clone())).collect()
    }

    /// Builds `node` anew from the values that its operands have become. Not for inputs.
    pub(super) fn rebuild(&mut self, node: &Node, new: &mut Mapping, id: NodeId) -> Value {
        match node {
            Node::One | Node::Input(_) => Value::of(id),
            Node::Sum(terms) => {
                let term = |t: &Term| {
                    new.get(Value { factor: t.factor, node: t.a }).times(new.get(Value::of(t.b)))
                };
                self.sum(terms.iter().map(term).collect())
            }
            Node::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(|&value| new.get(value)).collect();
                let results = self.call(*function, &arguments);
                let first = results[0];
                new.results.insert(id, results);
                first
            }
            Node::Output(call, index) => new.results[call][*index],
        }
    }

    /// Copies `roots` from another graph, with `inputs` in place of its inputs.
    pub(crate) fn import(&mut self, other: &Self, roots: &[Value], inputs: &[Value]) -> Vec<Value> {
        let mut new = Mapping::default();
        for (id, node) in other.live(roots) {
            let value = match node {
                Node::Input(index) => inputs[index],
                _ => self.rebuild(&node, &mut new, id),
            };
            new.values.insert(id, value);
        }
        roots.iter().map(|&root| new.get(root)).collect()
    }

    /// A first-order bound on the rounding error of `value`, in units of the machine epsilon.
    pub(crate) fn rounding_bound(&mut self, value: Value) -> Value {
        let mut bounds: HashMap<NodeId, Value> = HashMap::new();
        for (id, node) in self.live(&[value]) {
            let Node::Sum(terms) = node else { continue };
            let mut sum = Vec::new();
            for Term { factor, a, b } in terms {
                let [size_a, size_b] = [a, b].map(|x| self.apply(Function::Abs, &[Value::of(x)]));
                let inherited = [(bounds.get(&a), size_b), (bounds.get(&b), size_a)];
                let before = sum.len();
                sum.extend(
                    inherited.iter().filter_map(|(bound, size)| {
                        Some(size.scaled(factor.abs()).times(*(*bound)?))
                    }),
                );
                if sum.len() == before {
                    let size = if a == b {
                        Value::of(a).times(Value::of(a))
                    } else {
                        size_a.times(size_b)
                    };
                    sum.push(Term { factor: factor.abs(), ..size });
                }
            }
            bounds.insert(id, self.sum(sum));
        }
        let bound = bounds.get(&value.node).map(|bound| bound.scaled(value.factor.abs()));
        bound.unwrap_or_else(|| self.apply(Function::Abs, &[value]))
    }

    /// Whether `value` is zero or minus a sum of squares.
    pub(crate) fn is_never_positive(&self, value: Value) -> bool {
        let is_negative_square = |term: &Term| term.a == term.b && term.factor * value.factor < 0.0;
        value.is_zero()
            || matches!(self.node(value.node), Node::Sum(terms) if terms.iter().all(is_negative_square))
    }

    /// The degree of `value` as a polynomial, with each call as an unknown.
    pub(crate) fn degree(&self, value: Value) -> usize {
        let mut degrees = HashMap::from([(ONE, 0_usize)]);
        for (id, node) in self.live(&[value]) {
            let degree = match node {
                Node::Sum(terms) => {
                    terms.iter().map(|term| degrees[&term.a].saturating_add(degrees[&term.b])).max()
                }
                _ => None,
            };
            degrees.insert(id, degree.unwrap_or(1));
        }
        degrees[&value.node]
    }

    /// The power of length in `value`, given that of each input. `None` if its terms differ.
    pub(crate) fn power(&self, value: Value, inputs: &[(Value, i32)]) -> Option<i32> {
        let mut powers: HashMap<_, _> = inputs.iter().map(|(x, power)| (x.node, *power)).collect();
        powers.insert(ONE, 0);
        for (id, node) in self.live(&[value]) {
            let Node::Sum(terms) = node else { continue };
            let mut all =
                terms.iter().map(|term| powers.get(&term.a)?.checked_add(*powers.get(&term.b)?));
            let first = all.next()??;
            if !all.all(|power| power == Some(first)) {
                return None;
            }
            powers.insert(id, first);
        }
        powers.get(&value.node).copied()
    }

    /// The largest absolute value.
    pub(crate) fn largest(&mut self, values: &[Value]) -> Value {
        let sizes: Vec<_> =
            values.iter().map(|&value| self.apply(Function::Abs, &[value])).collect();
        sizes.into_iter().reduce(|a, b| self.apply(Function::Max, &[a, b])).unwrap_or(Value::ZERO)
    }

    /// The inputs that `value` depends on.
    pub(crate) fn inputs_of(&self, value: Value) -> Vec<Value> {
        let live = self.live(&[value]).into_iter();
        live.filter(|entry| matches!(entry.1, Node::Input(_)))
            .map(|entry| Value::of(entry.0))
            .collect()
    }
}

/// What the nodes of a graph have become during a rewrite.
#[derive(Default)]
pub(super) struct Mapping {
    pub values: HashMap<NodeId, Value>,
    results: HashMap<NodeId, Vec<Value>>,
}

impl Mapping {
    pub(super) fn get(&self, value: Value) -> Value {
        if value.node == ONE { value } else { self.values[&value.node].scaled(value.factor) }
    }
}

/// The factor to pull out of a sum: the most common size if dividing by it is exact, signed so
/// that the first term is positive.
fn common_factor(terms: &[Term]) -> f64 {
    let first = terms[0].factor;
    if terms.iter().all(|term| term.factor.abs() == first.abs()) {
        return first;
    }
    let mut counts: Vec<(f64, usize)> = Vec::new();
    for size in terms.iter().map(|term| term.factor.abs()).filter(|&size| is_power_of_two(size)) {
        match counts.iter_mut().find(|entry| entry.0 == size) {
            Some(entry) => entry.1 += 1,
            None => counts.push((size, 1)),
        }
    }
    counts.iter().rev().max_by_key(|entry| entry.1).map_or(1.0, |entry| entry.0).copysign(first)
}
