//! Division, exp, log, sqrt, powf and normalize in kernels.

use proc_macro2::{Ident, Span};
use syn::{Error, Result};

use super::{Evaluator, Operand};
use crate::model::{Operator, TypeId};
use crate::plan::calculus::is_small;
use crate::plan::inverse;
use crate::plan::method::Draft;
use crate::symbolic::{DRIFTED, Function, Graph, Multivector, Prover, Value};
use crate::syntax::Kind;

impl Evaluator<'_> {
    /// `x` without the coefficients that are provably zero.
    pub(super) fn pruned(&mut self, x: &Multivector) -> Multivector {
        x.iter().filter(|term| !self.prover.is_zero(self.graph, term.1)).collect()
    }

    fn versor(&self, id: Option<TypeId>) -> Option<TypeId> {
        id.filter(|&id| self.planner.model.types[id].kind == Kind::Versor)
    }

    /// Works `function` out for any element with the blades of `x`, and puts `x` in.
    fn closed_form(
        &mut self,
        x: &Multivector,
        function: impl FnOnce(&mut Draft) -> Option<Multivector>,
    ) -> Option<Multivector> {
        let mut draft = Draft::of_masks(self.planner, &x.masks());
        let value = function(&mut draft)?;
        let values = self.graph.import(&draft.graph, &value.values(), &x.values());
        Some(value.masks().into_iter().zip(values).collect())
    }

    pub(super) fn norm(&mut self, x: &Multivector) -> Value {
        let mut square = x.norm_squared(self.graph, &self.planner.model.basis);
        if !self.graph.is_never_positive(square.scaled(-1.0)) {
            square = self.graph.apply(Function::Abs, &[square]);
        }
        self.graph.apply(Function::Sqrt, &[square])
    }

    fn over(&mut self, x: &Multivector, divisor: Value, span: Span) -> Result<Multivector> {
        if self.prover.is_zero(self.graph, divisor) {
            return Err(Error::new(span, "this divides by something that is always zero"));
        }
        let inverse = self.graph.apply(Function::Recip, &[divisor]);
        Ok(x.times(inverse, self.graph))
    }

    pub(super) fn divide(
        &mut self,
        [a, (b, b_span)]: [(Operand, Span); 2],
        span: Span,
    ) -> Result<Operand> {
        let (b, id) = b.typed(b_span)?;
        if self.pruned(&b.keep(|mask| mask != 0)).len() == 0 {
            return Ok(Operand::Element(self.over(&a.0.element(a.1)?, b.get(0), span)?, None));
        }
        let inverse = self.inverse(&b, id, span)?;
        self.binary(Operator::GEOMETRIC, [a, (inverse, b_span)])
    }

    pub(super) fn inverse(
        &mut self,
        x: &Multivector,
        id: Option<TypeId>,
        span: Span,
    ) -> Result<Operand> {
        let basis = &self.planner.model.basis;
        if self.versor(id).is_some() {
            // The facts say that there is no drift, so the simplifier must not see what these are.
            let drifted = |ideal: &Multivector, actual: &Multivector, graph: &mut Graph| {
                let each = |(mask, value)| (mask, graph.apply(DRIFTED, &[value, actual.get(mask)]));
                ideal.iter().map(each).collect::<Multivector>()
            };
            let inverse = inverse::of_versor(&drifted(x, x, self.graph), self.graph, basis);
            return Ok(Operand::Element(drifted(&x.reverse(), &inverse, self.graph), id));
        }
        match inverse::closed_form(x, self.graph, basis, &mut self.prover) {
            Some(form) if !self.prover.is_zero(self.graph, form.denominator) => {
                Ok(Operand::Element(form.quotient(Value::ONE, self.graph, basis), None))
            }
            Some(_) => Err(Error::new(span, "this never has an inverse")),
            None => Err(Error::new(span, "there is no closed form for this inverse")),
        }
    }

    pub(super) fn normalize(&mut self, x: &Multivector, span: Span) -> Result<Operand> {
        let (model, norm) = (self.planner.model, self.norm(x));
        let mut unit = self.over(x, norm, span)?;
        if !is_small(&x.masks()) {
            return Ok(Operand::Element(unit, None));
        }
        let square = x.geometric(&x.reverse(), self.graph, &model.basis);
        let rest = self.pruned(&square.keep(|mask| mask != 0));
        let mut is_unit = rest.len() == 0;
        if rest.grade(4).len() > 0 {
            let holder = model.narrowest(&x.masks()).map(|id| &model.types[id]);
            let fits =
                |whole: &Multivector| holder.is_none_or(|holder| holder.holds(&whole.masks()));
            if let Some(whole) = self.closed_form(x, |draft| Some(draft.unit().0).filter(fits)) {
                (unit, is_unit) = (whole, rest.grades() == [4].into());
            }
        }
        if is_unit && self.graph.is_never_positive(square.get(0).scaled(-1.0)) {
            self.units.push(unit.clone());
        }
        Ok(Operand::Element(unit, None))
    }

    /// `exp`, `log` or `sqrt` of an element that is not a scalar.
    pub(super) fn function(
        &mut self,
        name: &str,
        x: &Multivector,
        id: Option<TypeId>,
        span: Span,
    ) -> Result<Operand> {
        let (model, x, versor) = (self.planner.model, self.pruned(x), self.versor(id));
        let is_even = is_small(&x.masks()) && x.grades().is_subset(&[0, 2, 4].into());
        let is_unit = versor.is_some() && !x.get(0).is_zero();
        let value = self.closed_form(&x, |draft| match name {
            "exp" => draft.exp(&mut Prover::new(&draft.graph, &[])),
            _ if !is_even => None,
            "sqrt" if is_unit => Some(draft.halfway().0),
            "sqrt" if !x.grades().contains(&2) => Some(draft.root("sqrt", &draft.x.clone()).0),
            "sqrt" => Some(draft.general_sqrt().0),
            _ if is_unit => {
                let root = draft.halfway().0;
                Some(draft.versor_log(&root))
            }
            _ => Some(draft.general_log().0),
        });
        let value = match value {
            None if name == "exp" => self.exp_of_blade(&x),
            other => other,
        };
        let Some(value) = value else {
            let operands = match name {
                "exp" => "a bivector, or something whose square is a scalar",
                _ => "a scalar, or an even element such as a versor",
            };
            let blades = model.list_blades(&x.masks());
            let message = format!(
                "in a kernel, `{name}` takes {operands}, over at most five vectors; this has {blades}"
            );
            return Err(Error::new(span, message));
        };
        let is_versor = name == "exp" && x.grades() == [2].into() || name == "sqrt" && is_unit;
        let holder = model.holders(Kind::Versor, &value.masks()).first().copied();
        Ok(Operand::Element(value, holder.filter(|_| is_versor)))
    }

    /// For a square that only the kernel's own facts show to be a scalar.
    fn exp_of_blade(&mut self, x: &Multivector) -> Option<Multivector> {
        let square = x.geometric(x, self.graph, &self.planner.model.basis);
        self.pruned(&square).is_scalar().then(|| {
            let factors =
                self.graph.call(Function::Runtime("rotor_exp", 4), &[square.get(0), Value::ZERO]);
            x.times(factors[2], self.graph).plus(&factors[0].into(), self.graph)
        })
    }

    /// `exp(exponent log x)`.
    pub(super) fn power(
        &mut self,
        name: &Ident,
        [x, exponent]: [(Operand, Span); 2],
    ) -> Result<Operand> {
        let (exponent, span) = (self.scalar(exponent)?, x.1);
        let log = self.transcendental("log", x)?.element(span)?.times(exponent, self.graph);
        self.transcendental("exp", (Operand::Element(log, None), name.span()))
    }

    /// `exp`, `log` or `sqrt` of anything.
    pub(super) fn transcendental(
        &mut self,
        name: &str,
        (x, span): (Operand, Span),
    ) -> Result<Operand> {
        let (x, id) = x.typed(span)?;
        if self.pruned(&x.keep(|mask| mask != 0)).len() > 0 {
            return self.function(name, &x, id, span);
        }
        let function = match name {
            "exp" => Function::Exp,
            "log" => Function::Ln,
            _ => Function::Sqrt,
        };
        Ok(Operand::of_scalar(self.graph.apply(function, &[x.get(0)])))
    }
}
