//! Fused kernels: a whole function simplified as one expression.

use proc_macro2::Span;
use syn::{Error, Result};

use super::evaluate::{Evaluator, Operand, is_built_in};
use super::{Planner, Routine, Shape};
use crate::error::Mistakes;
use crate::model::TypeId;
use crate::symbolic::{Graph, Multivector, Program, Prover, Value, optimize};
use crate::syntax::{BladeSet, KernelItem, Kind};

pub(crate) struct Kernel {
    pub docs: Vec<String>,
    pub name: String,
    /// As written: empty, `pub`, `pub(crate)` and so on.
    pub visibility: String,
    pub is_exported: bool,
    /// The types among its results whose promise could not be proved.
    pub unproved: Vec<TypeId>,
    pub routine: Routine,
    /// The simplified body, for later kernels to call.
    pub(super) graph: Graph,
    pub(super) roots: Vec<Value>,
}

impl Planner<'_> {
    /// Each kernel may call those before it, and those `outside`.
    pub(super) fn kernels(
        &self,
        items: &[&KernelItem],
        outside: &[&Kernel],
    ) -> Result<Vec<Kernel>> {
        let (mut kernels, mut mistakes) = (Vec::new(), Mistakes::default());
        for (k, item) in items.iter().enumerate() {
            let (name, text) = (&item.name, item.name.to_string());
            if items[..k].iter().any(|earlier| earlier.name == *name) {
                mistakes.add(name.span(), format!("there is already a kernel `{name}`"));
            } else if is_built_in(&text)
                || self.model.find_type(name).is_ok()
                || self.model.basis.parse_blade(&text).is_some()
            {
                mistakes.add(
                    name.span(),
                    format!("`{name}` is the name of a type, a blade or a built-in function"),
                );
            } else {
                let callable: Vec<_> = outside.iter().copied().chain(&kernels).collect();
                match self.kernel(item, &callable) {
                    // Calling a kernel that has its own mistake is not another one.
                    Err(error)
                        if items[..k].iter().any(|earlier| {
                            error
                                .to_string()
                                .starts_with(&format!("unknown function `{}`", earlier.name))
                        }) => {}
                    outcome => kernels.extend(mistakes.note(outcome)),
                }
            }
        }
        mistakes.finish(kernels)
    }

    fn shape(&self, set: &BladeSet) -> Result<Shape> {
        match set {
            BladeSet::Named(name) if name == "Mask" => Ok(Shape::Mask),
            BladeSet::Named(name) => self.model.find_type(name).map(Shape::Type),
            BladeSet::List(span, names) if names.is_empty() => {
                Err(Error::new(*span, "list at least one blade"))
            }
            _ => self.model.blades(set).map(Shape::Blades),
        }
    }

    fn parameters(&self, item: &KernelItem) -> Result<Vec<(String, Shape)>> {
        let (mut parameters, mut mistakes) = (Vec::new(), Mistakes::default());
        for (k, (name, set)) in item.parameters.iter().enumerate() {
            if item.parameters[..k].iter().any(|earlier| earlier.0 == *name)
                || self.model.find_type(name).is_ok()
            {
                mistakes.add(name.span(), format!("the name `{name}` is already taken"));
            }
            match mistakes.note(self.shape(set)) {
                Some(Shape::Mask) => mistakes.add(set.span(), "only a result can be a `Mask`"),
                shape => parameters.extend(shape.map(|shape| (name.to_string(), shape))),
            }
        }
        mistakes.finish(parameters)
    }

    fn kernel(&self, item: &KernelItem, earlier: &[&Kernel]) -> Result<Kernel> {
        let (model, mut graph) = (self.model, Graph::new());
        let parameters = self.parameters(item)?;
        let inputs: Vec<_> =
            parameters.iter().map(|p| Multivector::input(&mut graph, p.1.blades(model))).collect();
        let (mut facts, mut operands) = (Vec::new(), Vec::new());
        for ((_, shape), input) in parameters.iter().zip(inputs) {
            let id = if let Shape::Type(id) = shape { Some(*id) } else { None };
            facts.extend(
                id.map(|id| self.promise(id, &input, &mut graph)).transpose()?.unwrap_or_default(),
            );
            operands.push(Operand::Element(input, id));
        }
        let mut evaluator = Evaluator::new(self, &mut graph);
        evaluator.kernels = earlier;
        item.parameters
            .iter()
            .zip(operands)
            .for_each(|(parameter, operand)| evaluator.bind(&parameter.0, operand));
        // Stated facts go first: a weight of 1 simplifies the types' own.
        let facts = [evaluator.facts(&item.facts)?, facts].concat();
        evaluator.prover = Prover::new(evaluator.graph, &facts);
        if let Some(fact) = item.facts.first().filter(|_| evaluator.prover.is_absurd()) {
            return Err(Error::new(
                fact.span,
                "these facts contradict each other, or the parameters' types",
            ));
        }

        // With each operation in its cheapest form, the body is no worse than the unfused code.
        // With plain definitions, more may cancel between operations.
        evaluator.uses_forms = true;
        let staged = parts(evaluator.block(&item.body)?);
        evaluator.uses_forms = false;
        let defined = evaluator.block(&item.body).map(parts);
        let results = self.results(item, &staged, &mut evaluator)?;
        let units = std::mem::take(&mut evaluator.units);
        let unproved = self.unproved((&staged, &results), &units, (&mut graph, &facts))?;
        let mut candidates = vec![self.roots(&staged, &results, item.body.result.span)?];
        candidates.extend(
            defined.and_then(|defined| self.roots(&defined, &results, item.body.result.span)),
        );
        candidates.dedup();
        let optimized = candidates.iter().map(|roots| {
            let mut prover = Prover::new(&graph, &facts).keeping_drift();
            let roots = optimize(&mut graph, roots, &mut prover);
            (Program::new(&graph, &roots).cost().rank(), roots)
        });
        let roots =
            optimized.min_by_key(|candidate| candidate.0).map(|best| best.1).unwrap_or_default();

        let mut routine = Routine::new(parameters, results, &graph, &roots);
        routine.tuned = item.tuned.as_ref().map(ToString::to_string);
        let visibility = quote::ToTokens::to_token_stream(&item.visibility).to_string();
        Ok(Kernel {
            docs: item.docs.clone(),
            name: item.name.to_string(),
            visibility,
            is_exported: item.is_exported,
            unproved,
            routine,
            graph,
            roots,
        })
    }

    /// The result types whose promise follows neither from rules, nor from `normalize`, nor from the facts.
    fn unproved(
        &self,
        (parts, results): (&[Operand], &[Shape]),
        units: &[Multivector],
        (graph, facts): (&mut Graph, &[Value]),
    ) -> Result<Vec<TypeId>> {
        let mut unproved = Vec::new();
        for (part, shape) in parts.iter().zip(results) {
            let (Operand::Element(x, known), &Shape::Type(id)) = (part, shape) else { continue };
            let declared = &self.model.types[id];
            if known.is_some_and(|known| known == id || self.model.wider_types(known).contains(&id))
                || declared.kind == Kind::Versor && units.contains(x)
            {
                continue;
            }
            let promise = self.promise(id, &x.keep(|mask| declared.holds(&[mask])), graph)?;
            let mut prover = Prover::new(graph, if promise.is_empty() { &[] } else { facts });
            if !promise.into_iter().all(|fact| prover.is_zero(graph, fact))
                && !unproved.contains(&id)
            {
                unproved.push(id);
            }
        }
        Ok(unproved)
    }

    /// The declared result types once they are checked, or else the narrowest ones.
    fn results(
        &self,
        item: &KernelItem,
        parts: &[Operand],
        evaluator: &mut Evaluator,
    ) -> Result<Vec<Shape>> {
        let span = item.body.result.span;
        let Some(declared) = item.results.as_ref().filter(|_| !parts.is_empty()) else {
            return match parts {
                [] => Err(Error::new(span, "a kernel must return something")),
                _ => parts.iter().map(|part| self.narrowest_shape(part, evaluator, span)).collect(),
            };
        };
        if declared.len() != parts.len() {
            return Err(Error::new(
                span,
                format!("expected {} result(s), found {}", declared.len(), parts.len()),
            ));
        }
        let checked = declared.iter().zip(parts).map(|(set, part)| {
            let shape = self.shape(set)?;
            if shape != Shape::Mask {
                let known = (&*evaluator.graph, &mut evaluator.prover);
                self.check_fit(
                    &part.clone().element(span)?,
                    &shape,
                    known,
                    (set.span(), "the result"),
                )?;
            }
            Ok(shape)
        });
        checked.collect()
    }

    fn narrowest_shape(
        &self,
        part: &Operand,
        evaluator: &mut Evaluator,
        span: Span,
    ) -> Result<Shape> {
        let Operand::Element(element, id) = part else { return Ok(Shape::Mask) };
        let nonzero =
            element.iter().filter(|term| !evaluator.prover.is_zero(evaluator.graph, term.1));
        let masks: Vec<_> = nonzero.map(|term| term.0).collect();
        // A type that rules have given says more than a general one of the same size.
        let candidates = id.iter().copied().chain(self.model.narrowest(&masks));
        candidates.min_by_key(|&id| self.model.types[id].blades.len()).map(Shape::Type).ok_or_else(|| {
            let blades = self.model.list_blades(&masks);
            Error::new(span, format!("no general type holds the result, which has {blades}: declare one, or return a list of blades"))
        })
    }

    fn roots(&self, parts: &[Operand], results: &[Shape], span: Span) -> Result<Vec<Value>> {
        let mut roots = Vec::new();
        for (part, shape) in parts.iter().cloned().zip(results) {
            match shape {
                Shape::Mask => roots.push(part.mask(span)?),
                _ => roots.extend(part.element(span)?.stored(shape.blades(self.model))),
            }
        }
        Ok(roots)
    }
}

fn parts(result: Operand) -> Vec<Operand> {
    match result {
        Operand::Tuple(parts) => parts,
        single => vec![single],
    }
}
