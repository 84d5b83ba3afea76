//! Straight-line code, ready to print in any language.

use std::collections::{HashMap, HashSet};
use std::fmt;

use super::graph::{Node, NodeId, ONE, Term};
use super::{Function, Graph, Value};

#[derive(Clone)]
pub(crate) enum Expr {
    Input(usize),
    Temporary(usize),
    Constant(f64),
    Neg(Box<Expr>),
    Mul(Box<Expr>, Box<Expr>),
    /// The first, then each step added or (if flagged) subtracted. A product fuses with its step.
    Chain(Box<Expr>, Vec<(bool, Expr)>),
}

impl Expr {
    /// For an input or a temporary: whether it is the latter, and its number.
    pub(super) fn name(&self) -> Option<(bool, usize)> {
        match *self {
            Self::Input(index) => Some((false, index)),
            Self::Temporary(index) => Some((true, index)),
            _ => None,
        }
    }

    pub(super) fn named((is_temporary, index): (bool, usize)) -> Self {
        if is_temporary { Self::Temporary(index) } else { Self::Input(index) }
    }
}

pub(crate) enum Statement {
    Let(usize, Expr),
    /// One temporary for each result that is used.
    Call(Vec<Option<usize>>, Function, Vec<Expr>),
}

pub(crate) struct Program {
    pub statements: Vec<Statement>,
    pub results: Vec<Expr>,
    pub used_inputs: HashSet<usize>,
}

/// What a generated function costs. Doubling counts as an addition, and equal products count once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// Multiplications.
    pub multiplications: usize,
    /// Additions, subtractions and negations.
    pub additions: usize,
    /// Divisions.
    pub divisions: usize,
    /// Square roots.
    pub square_roots: usize,
    /// Calls of other scalar functions, comparisons and selections.
    pub other: usize,
    /// Instructions for the multiplications and additions, on a CPU that fuses them.
    pub fused: usize,
}

impl Cost {
    /// Lanes fuse and default scalar builds do not, so both count.
    pub(crate) fn rank(self) -> usize {
        let slow = 12 * (self.divisions + self.square_roots) + 3 * self.other;
        2 * self.fused + self.multiplications + self.additions + slow
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = [
            (self.multiplications, "multiplication"),
            (self.additions, "addition"),
            (self.divisions, "division"),
            (self.square_roots, "square root"),
            (self.other, "other operation"),
        ];
        let used = counts.iter().filter(|entry| entry.0 > 0);
        let parts: Vec<_> =
            used.map(|&(n, noun)| format!("{n} {noun}{}", if n == 1 { "" } else { "s" })).collect();
        f.write_str(&if parts.is_empty() { "no arithmetic".to_owned() } else { parts.join(", ") })
    }
}

struct Lowering<'a> {
    graph: &'a Graph,
    uses: Vec<usize>,
    /// Sums that are written into their only reader and need no name.
    is_merged: Vec<bool>,
    names: HashMap<NodeId, Expr>,
    /// Sums whose name stands for their negative, because that is what a result needs.
    negated: HashSet<NodeId>,
}

impl Program {
    pub(crate) fn new(graph: &Graph, roots: &[Value]) -> Self {
        let uses = graph.uses(roots);
        let is_merged = vec![false; uses.len()];
        let live: Vec<NodeId> =
            (1..uses.len() as NodeId).filter(|&id| uses[id as usize] > 0).collect();
        let is_negated =
            |root: &&Value| root.factor == -1.0 && matches!(graph.node(root.node), Node::Sum(_));
        let negated = roots.iter().filter(is_negated).map(|root| root.node).collect();
        let mut lowering = Lowering { graph, uses, is_merged, names: HashMap::new(), negated };
        roots.iter().for_each(|&root| lowering.merge(root));
        for &id in &live {
            match graph.node(id) {
                Node::Sum(terms) => {
                    let linear = terms.iter().filter(|term| term.a == ONE);
                    linear.for_each(|term| {
                        lowering.merge(Value { factor: term.factor, node: term.b })
                    });
                }
                Node::Call(_, arguments) => {
                    arguments.iter().for_each(|&value| lowering.merge(value))
                }
                _ => {}
            }
        }
        let mut program =
            Self { statements: Vec::new(), results: Vec::new(), used_inputs: HashSet::new() };
        let (mut temporaries, mut calls) = (0, HashMap::new());
        for id in
            live.into_iter().filter(|&id| !lowering.is_merged[id as usize]).collect::<Vec<_>>()
        {
            match graph.node(id) {
                Node::One => continue,
                Node::Input(index) => {
                    program.used_inputs.insert(*index);
                    lowering.names.insert(id, Expr::Input(*index));
                    continue;
                }
                Node::Sum(terms) => {
                    let signed =
                        |term: &Term| Term { factor: term.factor * lowering.sign(id), ..*term };
                    let terms: Vec<_> = terms.iter().map(signed).collect();
                    program.statements.push(Statement::Let(temporaries, lowering.sum(&terms)));
                }
                Node::Call(function, arguments) => {
                    let arguments =
                        arguments.iter().map(|value| lowering.sum(&[value.term()])).collect();
                    let mut results = vec![None; function.results()];
                    if let [only] = &mut results[..] {
                        *only = Some(temporaries);
                    }
                    calls.insert(id, program.statements.len());
                    program.statements.push(Statement::Call(results, *function, arguments));
                    if function.results() > 1 {
                        continue;
                    }
                }
                Node::Output(call, index) => {
                    if let Statement::Call(results, ..) = &mut program.statements[calls[call]] {
                        results[*index] = Some(temporaries);
                    }
                }
            }
            lowering.names.insert(id, Expr::Temporary(temporaries));
            temporaries += 1;
        }
        program.results = roots.iter().map(|root| lowering.sum(&[root.term()])).collect();
        program.hoist_constants(temporaries);
        program
    }

    pub(crate) fn cost(&self) -> Cost {
        let mut counter = Counter::default();
        for statement in &self.statements {
            match statement {
                Statement::Let(_, value) => counter.count(value, false),
                Statement::Call(_, function, arguments) => {
                    arguments.iter().for_each(|argument| counter.count(argument, false));
                    match function {
                        Function::Recip => counter.cost.divisions += 1,
                        Function::Sqrt => counter.cost.square_roots += 1,
                        _ => counter.cost.other += 1,
                    }
                }
            }
        }
        self.results.iter().for_each(|result| counter.count(result, false));
        counter.cost
    }
}

impl Lowering<'_> {
    fn sign(&self, id: NodeId) -> f64 {
        if self.negated.contains(&id) { -1.0 } else { 1.0 }
    }

    fn merge(&mut self, Value { factor, node }: Value) {
        if let Node::Sum(terms) = self.graph.node(node) {
            // Scaling terms of several sizes would cost more than scaling their sum.
            let scales_freely =
                factor.abs() == 1.0 || terms.iter().all(|term| term.factor.abs() == 1.0);
            self.is_merged[node as usize] = self.uses[node as usize] == 1 && scales_freely;
        }
    }

    /// One chain for the terms of size 1, then one multiplication for each other size.
    fn sum(&self, terms: &[Term]) -> Expr {
        let mut groups: Vec<(f64, Vec<(bool, Expr)>)> = vec![(1.0, Vec::new())];
        let mut pending: Vec<_> = terms.iter().rev().copied().collect();
        let mut constant = 0.0;
        while let Some(Term { factor, a, b }) = pending.pop() {
            let operand = match self.graph.node(b) {
                Node::One => {
                    constant += factor;
                    continue;
                }
                Node::Sum(inner) if self.is_merged[b as usize] => {
                    pending.extend(
                        inner
                            .iter()
                            .rev()
                            .map(|term| Term { factor: term.factor * factor, ..*term }),
                    );
                    continue;
                }
                _ if a == ONE => self.names[&b].clone(),
                _ => Expr::Mul(Box::new(self.names[&a].clone()), Box::new(self.names[&b].clone())),
            };
            let factor = factor * self.sign(a) * self.sign(b);
            match groups.iter_mut().find(|group| group.0 == factor.abs()) {
                Some(group) => group.1.push((factor < 0.0, operand)),
                None => groups.push((factor.abs(), vec![(factor < 0.0, operand)])),
            }
        }
        let mut steps = groups.remove(0).1;
        if constant != 0.0 || (steps.is_empty() && groups.is_empty()) {
            steps.insert(0, (false, Expr::Constant(constant)));
        }
        for (mut size, mut group) in groups {
            if group.iter().all(|step| step.0) {
                group.iter_mut().for_each(|step| step.0 = false);
                size = -size;
            }
            steps.push((false, Expr::Mul(Box::new(chain(group)), Box::new(Expr::Constant(size)))));
        }
        chain(steps)
    }
}

/// Starts with a positive step, and with one that is not a product if it can, so all products fuse.
fn chain(mut steps: Vec<(bool, Expr)>) -> Expr {
    let order = |step: &(bool, Expr)| (step.0, matches!(step.1, Expr::Mul(..)));
    let first = (0..steps.len()).min_by_key(|&k| order(&steps[k])).unwrap_or(0);
    let first = match steps.remove(first) {
        (false, first) => first,
        (true, first) => Expr::Neg(Box::new(first)),
    };
    if steps.is_empty() { first } else { Expr::Chain(Box::new(first), steps) }
}

#[derive(Default)]
struct Counter {
    cost: Cost,
    products: HashSet<[(bool, usize); 2]>,
}

impl Counter {
    fn count(&mut self, expr: &Expr, is_fused: bool) {
        match expr {
            Expr::Input(_) | Expr::Temporary(_) | Expr::Constant(_) => {}
            Expr::Neg(inner) => {
                self.cost.additions += 1;
                self.cost.fused += 1;
                self.count(inner, false);
            }
            Expr::Mul(a, b) => {
                match (a.name().zip(b.name()), &**b) {
                    (_, Expr::Constant(size)) if size.abs() == 2.0 => self.cost.additions += 1,
                    (Some((a, b)), _) if !self.products.insert([a, b]) => {}
                    _ => self.cost.multiplications += 1,
                }
                self.cost.fused += usize::from(!is_fused);
                self.count(a, false);
            }
            Expr::Chain(first, steps) => {
                self.cost.additions += steps.len();
                self.cost.fused += steps.len();
                self.count(first, false);
                steps.iter().for_each(|step| self.count(&step.1, true));
            }
        }
    }
}
