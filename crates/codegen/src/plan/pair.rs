//! Which pairs of types have which operators, what they give, and where their code comes from.

use std::collections::BTreeSet;
use std::rc::Rc;

use syn::Result;

use super::table::{Outline, Room};
use super::{Planner, Routine, budget};
use crate::model::{Mask, Operator, SCALAR, TypeId};
use crate::syntax::Kind;

/// The left type, the operator and the right type.
pub(crate) type Pair = (TypeId, Operator, TypeId);

/// Products of versors up to the size of two motors are printed, which is faster in a debug build.
const MOST_PRINTED_VERSOR_BLADES: usize = 8;

pub(crate) struct Operation {
    pub result: TypeId,
    pub code: Code,
}

pub(crate) enum Code {
    /// A routine, shared by all pairs with the same layouts.
    Printed(Rc<Routine>),
    /// Straight-line code that the runtime makes when a program uses the pair.
    Table(Room),
    /// The runtime's loop over all pairs of blades.
    Loop,
}

impl Planner<'_> {
    /// What was asked for, what every type has with itself and with scalars, and in a whole algebra
    /// everything else.
    pub(super) fn wanted(&self) -> BTreeSet<Pair> {
        let model = self.model;
        let mut wanted: BTreeSet<_> = model.requests.keys().copied().collect();
        for (a, operator) in model.declared().flat_map(|a| Operator::all().map(move |op| (a, op))) {
            let is_sum = matches!(operator, Operator::Add | Operator::Sub);
            wanted.extend((operator != Operator::Transform).then_some((a, operator, SCALAR)));
            let rights = model.declared().filter(|&b| model.is_whole || is_sum && a == b);
            wanted.extend(rights.map(|b| (a, operator, b)));
        }
        wanted
    }

    /// Whether a routine of its own can be better than the plain list of terms.
    fn deserves_routine(&self, pair @ (a, operator, b): Pair) -> bool {
        let model = self.model;
        let is_small_versor = |id: TypeId| {
            model.types[id].kind == Kind::Versor
                && model.types[id].blades.len() <= MOST_PRINTED_VERSOR_BLADES
        };
        let has_formula =
            || !self.form_key(operator, a, &model.types[b].blades, Some(b)).formulas.is_empty();
        operator == Operator::Transform && model.requests.contains_key(&pair)
            || operator == Operator::GEOMETRIC && is_small_versor(a) && is_small_versor(b)
            || b != SCALAR
                && model.formulas.iter().any(|one| one.operator == operator)
                && has_formula()
            || self.tuned(pair).is_some()
    }

    fn shared_outline(&self, (a, operator, b): Pair) -> Option<Rc<Outline>> {
        let key = (self.model.layout(a), operator, self.model.layout(b));
        self.outlines
            .borrow_mut()
            .entry(key)
            .or_insert_with(|| self.outline(key).map(Rc::new))
            .clone()
    }

    pub(super) fn has_outline(&self, pair: Pair) -> bool {
        self.shared_outline(pair).is_some()
    }

    /// `None` if the result is always zero, or no type holds it.
    pub(super) fn operation(
        &self,
        pair: Pair,
        limits: &budget::Limits,
    ) -> Result<Option<Operation>> {
        let is_loop = pair.2 != SCALAR && budget::is_loop(self.model, pair, limits.longest);
        let is_printed = !is_loop && self.deserves_routine(pair);
        let is_listed = self.model.requests.contains_key(&pair);
        let is_looping_sandwich = is_loop && is_listed && pair.1 == Operator::Transform;
        let outline = (!is_printed && !is_looping_sandwich).then(|| self.shared_outline(pair));
        if is_printed
            && pair.1 == Operator::Transform
            && let Some(plain) = self.plain_sandwich(pair)?
        {
            return Ok(Some(plain));
        }
        let (masks, code) = match outline.flatten() {
            Some(outline) => (outline.masks.clone(), Code::Table(outline.room)),
            None if is_loop => (self.loop_blades(pair), Code::Loop),
            None if is_listed || is_printed || limits.prints_unlisted => return self.printed(pair),
            None => return Ok(None),
        };
        Ok(self.result(pair, &masks)?.map(|result| Operation { result, code }))
    }

    /// A sandwich that the simplifier could not improve, with the result that it proved.
    fn plain_sandwich(&self, pair @ (a, operator, b): Pair) -> Result<Option<Operation>> {
        let Some(outline) = self.shared_outline(pair).filter(|_| self.tuned(pair).is_none()) else {
            return Ok(None);
        };
        let form = self.form(&self.form_key(operator, a, &self.model.types[b].blades, Some(b)))?;
        if form.is_improved {
            return Ok(None);
        }
        let result = self.result(pair, &form.result.masks())?;
        Ok(result.map(|result| Operation { result, code: Code::Table(outline.room) }))
    }

    /// The operation as a routine, whatever its size.
    pub(crate) fn printed(&self, pair @ (a, operator, b): Pair) -> Result<Option<Operation>> {
        let form = self.form(&self.form_key(operator, a, &self.model.types[b].blades, Some(b)))?;
        let Some(result) = self.result(pair, &form.result.masks())? else { return Ok(None) };
        Ok(Some(Operation { result, code: Code::Printed(self.routine(pair, result)?) }))
    }

    /// The routine that a shader holds for an operation, and its result.
    pub(crate) fn unrolled(
        &self,
        pair: Pair,
        operation: &Operation,
    ) -> Result<(Rc<Routine>, TypeId)> {
        match &operation.code {
            Code::Printed(routine) => Ok((Rc::clone(routine), operation.result)),
            Code::Loop if let Some(printed) = self.printed(pair)? => self.unrolled(pair, &printed),
            _ => Ok((self.routine(pair, operation.result)?, operation.result)),
        }
    }

    fn result(&self, pair: Pair, masks: &[Mask]) -> Result<Option<TypeId>> {
        match self.model.rules.get(&pair) {
            _ if masks.is_empty() => Ok(None),
            Some(rule) => self.check_rule(pair, masks, rule.result, rule.span).map(Some),
            None if self.is_scaling(pair, masks) => Ok(Some(pair.0)),
            None => Ok(self.natural_result(pair, masks)),
        }
    }

    /// Whether the pair only multiplies a type that is valid at any scale by a number.
    fn is_scaling(&self, (a, operator, b): Pair, masks: &[Mask]) -> bool {
        let left = &self.model.types[a];
        b == SCALAR
            && matches!(operator, Operator::Product(_))
            && left.kind != Kind::Versor
            && left.masks() == masks
    }
}
