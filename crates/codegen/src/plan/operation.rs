//! Operations on two types as symbols: their cheapest form, and what a rule may claim of it.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{Error, Result};

use super::evaluate::{Evaluator, Operand};
use super::{Pair, Planner, Routine, Shape};
use crate::model::{Basis, Blade, Mask, Operator, Product, SCALAR, TypeId, grade};
use crate::symbolic::{Expansion, Graph, Multivector, Program, Prover, optimize, rewrite};
use crate::syntax::Kind;

/// Sandwiches with more terms than this when expanded are not worth the search.
const MOST_OPTIMIZED: usize = 1_500;

/// What a form depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FormKey {
    operator: Operator,
    left: TypeId,
    right: Vec<Blade>,
    /// The right operand's type, if a formula may rely on its promise.
    promised: Option<TypeId>,
    pub formulas: Vec<usize>,
}

/// An operation whose inputs are the stored coefficients of both operands.
pub(super) struct Form {
    pub graph: Graph,
    pub result: Multivector,
    /// Whether it is other than the definition.
    pub is_improved: bool,
}

/// The operation by its definition.
pub(super) fn define(
    operator: Operator,
    a: &Multivector,
    b: &Multivector,
    graph: &mut Graph,
    basis: &Basis,
) -> Multivector {
    match operator {
        Operator::Product(product) => a.product(product, b, graph, basis),
        Operator::Add => a.plus(b, graph),
        Operator::Sub => a.plus(&b.scaled(-1.0), graph),
        Operator::Transform => a.transform(b, graph, basis),
    }
}

/// The sandwich by a unit `w + B`: `x + 2 (w c + B × c)` with `c = B × x`, where × is the commutator.
fn by_commutators(
    versor: &Multivector,
    x: &Multivector,
    graph: &mut Graph,
    basis: &Basis,
) -> Multivector {
    let plane = versor.grade(2);
    let once = plane.product(Product::Commutator, x, graph, basis);
    let twice = plane.product(Product::Commutator, &once, graph, basis);
    let half = once.times(versor.get(0), graph).plus(&twice, graph);
    x.plus(&half.scaled(2.0), graph)
}

impl Planner<'_> {
    pub(super) fn form_key(
        &self,
        operator: Operator,
        left: TypeId,
        right: &[Blade],
        right_type: Option<TypeId>,
    ) -> FormKey {
        let model = self.model;
        let masks: Vec<_> = right.iter().map(|blade| blade.mask).collect();
        let is_sandwich = operator == Operator::Transform;
        // A sandwich is linear in its operand, so its formula serves any part of that operand.
        let covers = |&id: &TypeId| {
            if is_sandwich { model.types[id].holds(&masks) } else { Some(id) == right_type }
        };
        let applies = |&k: &usize| {
            let formula = &model.formulas[k];
            formula.operator == operator
                && formula.operands[0].1.contains(&left)
                && formula.operands[1].1.iter().any(covers)
        };
        let formulas: Vec<_> = (0..model.formulas.len()).filter(applies).collect();
        let uses_promise =
            !formulas.is_empty() || is_sandwich && model.types[left].kind == Kind::Versor;
        FormKey {
            operator,
            left: if uses_promise { left } else { model.layout(left) },
            right: right.to_vec(),
            promised: right_type.filter(|_| uses_promise && !is_sandwich),
            formulas,
        }
    }

    /// Whether a form can be cheaper than the definition.
    pub(super) fn has_choices(&self, key: &FormKey) -> bool {
        let size = self.model.types[key.left].blades.len().pow(2) * key.right.len();
        !key.formulas.is_empty() || key.operator == Operator::Transform && size <= MOST_OPTIMIZED
    }

    pub(super) fn form(&self, key: &FormKey) -> Result<Rc<Form>> {
        if let Some(form) = self.forms.borrow().get(key) {
            return Ok(Rc::clone(form));
        }
        let (model, mut graph) = (self.model, Graph::new());
        let a = Multivector::input(&mut graph, &model.types[key.left].blades);
        let b = Multivector::input(&mut graph, &key.right);
        let defined = define(key.operator, &a, &b, &mut graph, &model.basis);
        let result = match self.has_choices(key) {
            true => self.cheapest(key, [&a, &b], defined.clone(), &mut graph)?,
            false => defined.clone(),
        };
        let form = Rc::new(Form { is_improved: result != defined, graph, result });
        self.forms.borrow_mut().insert(key.clone(), Rc::clone(&form));
        Ok(form)
    }

    fn cheapest(
        &self,
        key: &FormKey,
        [a, b]: [&Multivector; 2],
        defined: Multivector,
        graph: &mut Graph,
    ) -> Result<Multivector> {
        let (model, left) = (self.model, &self.model.types[key.left]);
        let mut facts = Vec::new();
        if left.kind == Kind::Versor || !key.formulas.is_empty() {
            facts = self.promise(key.left, a, graph)?;
        }
        if let Some(right) = key.promised {
            facts.extend(self.promise(right, b, graph)?);
        }
        let mut prover = Prover::new(graph, &facts);
        let mut candidates = Vec::new();
        for formula in key.formulas.iter().map(|&k| &model.formulas[k]) {
            let mut evaluator = Evaluator::new(self, graph);
            evaluator.bind(&formula.operands[0].0, Operand::Element(a.clone(), Some(key.left)));
            evaluator.bind(&formula.operands[1].0, Operand::Element(b.clone(), key.promised));
            let value = evaluator.block(&formula.body)?.element(formula.body.result.span)?;
            let difference = value.plus(&defined.scaled(-1.0), graph);
            if let Some((mask, _)) = difference.iter().find(|term| !prover.is_zero(graph, term.1)) {
                let (name, blade) = (key.operator.name(), model.basis.blade(mask).name);
                let operand = crate::error::list(key.right.iter().map(|blade| &blade.name));
                let message = format!(
                    "this formula cannot be shown to equal `{name}` of `{}` and the blades {operand}: they differ in `{blade}`",
                    left.name
                );
                return Err(Error::new(formula.span, message));
            }
            candidates.push(value);
        }
        // In a boost or dilation `cosh² - sinh² = 1`, so trading on that fact would cancel badly.
        let norm = a.norm_squared(graph, &model.basis);
        let is_bounded = graph.is_never_positive(norm.scaled(-1.0));
        let is_unit_sandwich = key.operator == Operator::Transform && left.kind == Kind::Versor;
        if is_bounded && is_unit_sandwich && left.grades().is_subset(&[0, 2].into()) {
            candidates.push(by_commutators(a, b, graph, &model.basis));
        }
        let nonzero = defined.iter().filter(|term| !prover.is_zero(graph, term.1));
        let masks: Vec<_> = nonzero.map(|term| term.0).collect();
        candidates.push(defined);
        let optimized = candidates.iter().map(|candidate| {
            let roots: Vec<_> = masks.iter().map(|&mask| candidate.get(mask)).collect();
            let roots = if is_bounded {
                optimize(graph, &roots, &mut prover)
            } else if left.grades() == [1].into() && !model.basis.is_diagonal {
                // Only the expanded form of an inversion keeps the weight of a point near its centre.
                rewrite(graph, &roots, &mut prover, Expansion::Everywhere)
            } else {
                rewrite(graph, &roots, &mut prover, Expansion::Within(0))
            };
            (Program::new(graph, &roots).cost().rank(), roots)
        });
        let best = optimized.min_by_key(|candidate| candidate.0).map(|candidate| candidate.1);
        Ok(masks.iter().copied().zip(best.unwrap_or_default()).collect())
    }

    /// The type that a result with these blades has when no rule says otherwise.
    pub(super) fn natural_result(&self, (a, operator, b): Pair, masks: &[Mask]) -> Option<TypeId> {
        let is_versor = |id: TypeId| self.model.types[id].kind == Kind::Versor;
        if operator == Operator::GEOMETRIC
            && is_versor(a)
            && is_versor(b)
            && let Some(&versor) = self.model.holders(Kind::Versor, masks).first()
        {
            return Some(versor);
        }
        self.model.narrowest(masks)
    }

    /// The straight-line code of a pair whose result is known.
    pub(super) fn routine(
        &self,
        pair @ (a, operator, b): Pair,
        result: TypeId,
    ) -> Result<Rc<Routine>> {
        let model = self.model;
        let form_key = self.form_key(operator, a, &model.types[b].blades, Some(b));
        let (form, shape) = (self.form(&form_key)?, |id| Shape::Type(model.layout(id)));
        let mut routines = self.routines.borrow_mut();
        let routine =
            routines.entry((form_key.clone(), model.layout(result))).or_insert_with(|| {
                let parameters =
                    vec![("a".to_owned(), Shape::Type(form_key.left)), ("b".to_owned(), shape(b))];
                let roots = form.result.stored(&model.types[result].blades);
                let mut routine =
                    Routine::new(parameters, vec![shape(result)], &form.graph, &roots);
                routine.tuned = self.tuned(pair);
                Rc::new(routine)
            });
        Ok(Rc::clone(routine))
    }

    /// The hook of any rule for the same layouts, since they share one routine. A sandwich's hook
    /// counts on its versor being unit, so it serves that type alone.
    pub(super) fn tuned(&self, (a, operator, b): Pair) -> Option<String> {
        let left = |a| if operator == Operator::Transform { a } else { self.model.layout(a) };
        let layouts = |a, b| [left(a), self.model.layout(b)];
        let mut hooks = self.model.hooks.iter();
        let hook =
            hooks.find(|(key, _)| key.1 == operator && layouts(key.0, key.2) == layouts(a, b));
        hook.map(|hook| hook.1.clone())
    }

    /// Checks that the blades a rule's result lacks are zero, given what the operands promise.
    pub(super) fn check_rule(
        &self,
        (a, operator, b): Pair,
        masks: &[Mask],
        result: TypeId,
        span: Span,
    ) -> Result<TypeId> {
        let model = self.model;
        if model.types[result].holds(masks) {
            return Ok(result);
        }
        let mut graph = Graph::new();
        let [left, right] =
            [a, b].map(|id| Multivector::input(&mut graph, &model.types[id].blades));
        let facts =
            [self.promise(a, &left, &mut graph)?, self.promise(b, &right, &mut graph)?].concat();
        let value = define(operator, &left, &right, &mut graph, &model.basis);
        let what =
            format!("`{}({}, {})`", operator.name(), model.types[a].name, model.types[b].name);
        let mut prover = Prover::new(&graph, &facts);
        self.check_fit(&value, &Shape::Type(result), (&graph, &mut prover), (span, &what))
            .map(|()| result)
    }

    /// Checks that `shape` has every blade of `value` that is not provably zero.
    pub(super) fn check_fit(
        &self,
        value: &Multivector,
        shape: &Shape,
        (graph, prover): (&Graph, &mut Prover),
        (span, what): (Span, &str),
    ) -> Result<()> {
        let (model, blades) = (self.model, shape.blades(self.model));
        let is_held = |mask: Mask| blades.iter().any(|blade| blade.mask == mask);
        let needed =
            value.iter().filter(|&(mask, value)| is_held(mask) || !prover.is_zero(graph, value));
        let needed: Vec<_> = needed.map(|term| term.0).collect();
        let missing: Vec<_> = needed.iter().copied().filter(|&mask| !is_held(mask)).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let holders = model.types.iter().filter(|holder| holder.holds(&needed));
        let holders: Vec<_> = holders.map(|holder| &holder.name).collect();
        let choices = match holders[..] {
            [] => "no declared type holds it".to_owned(),
            _ => format!("the types that hold it are {}", crate::error::list(holders)),
        };
        let name = match shape {
            Shape::Type(id) => format!("`{}`", model.types[*id].name),
            _ => "this list".to_owned(),
        };
        Err(Error::new(
            span,
            format!(
                "{name} cannot hold {what}: it lacks {}; {choices}",
                model.list_blades(&missing)
            ),
        ))
    }

    pub(super) fn loop_blades(&self, (a, operator, b): Pair) -> Vec<Mask> {
        let (basis, right) = (&self.model.basis, &self.model.types[b]);
        let Operator::Product(product) = operator else {
            let grades = right.grades();
            return (0..=basis.all()).filter(|&mask| grades.contains(&grade(mask))).collect();
        };
        let (mut occurs, right) = (vec![false; usize::from(basis.all()) + 1], right.masks());
        for left in self.model.types[a].masks() {
            for &right in &right {
                basis.multiply(product, left, right, |mask, _| occurs[usize::from(mask)] = true);
            }
        }
        (0..=basis.all()).filter(|&mask| occurs[usize::from(mask)]).collect()
    }

    /// Values that are zero because `x` is of type `id`.
    pub(super) fn promise(
        &self,
        id: TypeId,
        x: &Multivector,
        graph: &mut Graph,
    ) -> Result<Vec<crate::symbolic::Value>> {
        let declared = &self.model.types[id];
        if declared.kind == Kind::Versor {
            let square = x.geometric(&x.reverse(), graph, &self.model.basis);
            return Ok(square.plus(&Multivector::blade(0, -1), graph).values());
        }
        let mut evaluator = Evaluator::new(self, graph);
        evaluator.bind_self(Operand::Element(x.clone(), (id != SCALAR).then_some(id)));
        evaluator.facts(&declared.facts)
    }

    /// Objects can be scaled and negated, so their facts must survive that.
    pub(super) fn check_promises(&self) -> Result<()> {
        let mut mistakes = crate::error::Mistakes::default();
        for (id, declared) in self.model.types.iter().enumerate() {
            let Some(first) = declared.facts.first() else { continue };
            let mut graph = Graph::new();
            let x = Multivector::input(&mut graph, &declared.blades);
            let Some(facts) = mistakes.note(self.promise(id, &x, &mut graph)) else { continue };
            let (scaled, mut prover) =
                (self.promise(id, &x.scaled(-2.0), &mut graph)?, Prover::new(&graph, &facts));
            if declared.kind == Kind::Versor {
                mistakes.add(first.span, "a versor promises `V ~V == 1` and nothing else");
            } else if prover.is_absurd() || !scaled.iter().all(|&fact| prover.is_zero(&graph, fact))
            {
                let message = "an object's facts must hold at any scale; state this one in a kernel's `where`";
                mistakes.add(first.span, message);
            }
        }
        mistakes.finish(())
    }
}
