//! Which types have exp, log, sqrt, powf and normalize, and by which method.
//!
//! A closed form is used where there is one. Other types iterate, or hand over to a wider type.

use syn::Result;

use super::calculus::is_small;
use super::method::{Draft, Operations};
use super::{Method, MethodKind, Planner};
use crate::model::{TypeId, grade};
use crate::names::snake_case;
use crate::symbolic::{Function, Multivector};
use crate::syntax::Kind;

const VERSOR_EXP: (&str, &str) = ("exp", "The exponential, a unit versor.");
const VERSOR_LOG: (&str, &str) =
    ("log", "The bivector whose `exp` is this versor or its negative, whichever is nearer to 1.");
const VERSOR_SQRT: (&str, &str) =
    ("sqrt", "The versor half way from 1 to this one or its negative, whichever is nearer to 1.");
const VERSOR_NORMALIZE: (&str, &str) =
    ("normalize", "The unit versor `(V ~V)^(-1/2) V`, which repairs rounding drift.");
const VERSOR_POWER: (&str, &str) = ("powf", "The same motion, `exponent` times as far.");
const EXP: (&str, &str) = ("exp", "The exponential: the sum of the series `1 + X + X X / 2 + ..`.");
const LOG: (&str, &str) =
    ("log", "The principal logarithm, whose `exp` is this element, sign and size included.");
const SQRT: (&str, &str) =
    ("sqrt", "The principal square root, whose square is this element, sign and size included.");
const POWER: (&str, &str) = (
    "powf",
    "The principal power `exp(exponent log X)`. A whole exponent works without a logarithm.",
);
const BY_NORM: (&str, &str) =
    ("normalize", "This divided by its `norm`, which keeps its orientation.");
const UNIT: (&str, &str) = (
    "normalize",
    "The unit element `(±X ~X)^(-1/2) X`. Its `X ~X` is 1, or -1 if `norm_squared` is negative. A \
     multiple of a blade or versor is only divided by its `norm`, and so is an element whose `X ~X` \
     is more than a scalar plus a 4-vector.",
);
const NO_ROOT: &str = "NoPrincipalRoot";

/// The method of this name, if there is one.
fn find<'a>(methods: &'a [Method], name: &str) -> Option<&'a Method> {
    methods.iter().find(|method| method.name == name)
}

impl Planner<'_> {
    /// The functions that a type computes itself.
    pub(super) fn functions(&self, id: TypeId, operations: &Operations) -> Result<Vec<Method>> {
        let masks = self.model.types[id].masks();
        Ok(match self.model.types[id].kind {
            Kind::Versor if is_small(&masks) || self.squares_to_scalar(id) => {
                self.closed_versor(id)
            }
            Kind::Versor => self.iterative_versor(id, operations),
            _ => {
                let first = [self.normalize(id, operations)?, self.exp(id, operations)?];
                first.into_iter().flatten().chain(self.sqrt_and_log(id, operations)).collect()
            }
        })
    }

    /// The functions that follow from others, of the same type or of a wider one.
    pub(super) fn derived_functions(
        &self,
        id: TypeId,
        all: &[Vec<Method>],
        operations: &Operations,
    ) -> Vec<Method> {
        let (declared, own) = (&self.model.types[id], &all[id]);
        if declared.kind == Kind::Versor {
            let log = find(own, "log").filter(|log| find(&all[log.result], "exp").is_some());
            let power = |log: &Method| MethodKind::VersorPower { can_fail: log.kind.can_fail() };
            return log.map(|log| Method::new(VERSOR_POWER, id, power(log))).into_iter().collect();
        }
        let closed = self.closed_type(&declared.masks(), operations);
        let mut methods = Vec::new();
        let wider = [Some(self.model.layout(id)), closed];
        // What is never invertible has no logarithm, and no root but that of zero.
        let names =
            if find(own, "inverse").is_some() { &["exp", "sqrt", "log"][..] } else { &["exp"] };
        for &name in names.iter().filter(|name| find(own, name).is_none()) {
            let mut offers =
                wider.iter().flatten().filter_map(|&wide| Some((wide, find(&all[wide], name)?)));
            methods.extend(offers.next().map(|(wide, method)| {
                let kind = MethodKind::Widened { wide, can_fail: method.kind.can_fail() };
                Method::new((name, &method.doc), method.result, kind)
            }));
        }
        let has_log =
            |wide: &TypeId| ["log", "exp"].iter().all(|name| find(&all[*wide], name).is_some());
        if let Some(closed) = closed.filter(|closed| has_log(closed) && names.len() > 1) {
            methods.push(Method::new(POWER, closed, MethodKind::Power { closed }));
        }
        methods.extend(self.to_versor(id, own));
        methods
    }

    /// For a type of sums of versors, the way back to one.
    fn to_versor(&self, id: TypeId, own: &[Method]) -> Option<Method> {
        let (declared, masks) = (&self.model.types[id], self.model.types[id].masks());
        let versor = *self.model.holders(Kind::Versor, &masks).first()?;
        let is_unit = find(own, "normalize")?.doc == UNIT.1 || self.squares_to_scalar(id);
        let (name, grades) = (&self.model.types[versor].name, declared.grades());
        let doc = format!(
            "The `{name}` that this stands for: `normalize`, checked to have `X ~X = 1`. It makes a \
             sum, a blend or an Euler step a true versor again."
        );
        let method =
            Method::new((&format!("to_{}", snake_case(name)), &doc), versor, MethodKind::ToVersor);
        (is_unit && grades.is_superset(&[0, 2].into())).then_some(method)
    }

    /// Whether `V ~V` is a scalar whatever the coefficients, as for translators and vectors.
    fn squares_to_scalar(&self, id: TypeId) -> bool {
        let mut draft = Draft::new(self, id);
        let x = draft.x.clone();
        x.len() <= 17
            && x.grades().iter().all(|&k| k < 4)
            && draft.product(&x, &x.reverse()).is_scalar()
    }

    fn normalize(&self, id: TypeId, operations: &Operations) -> Result<Option<Method>> {
        let (declared, mut draft) = (&self.model.types[id], Draft::new(self, id));
        let (x, mut prover) = (draft.x.clone(), draft.prover()?);
        let square = x.norm_squared(&mut draft.graph, &self.model.basis);
        if prover.is_zero(&draft.graph, square) {
            return Ok(None);
        }
        if is_small(&x.masks()) {
            let q = draft.product(&x, &x.reverse()).grade(4);
            if !q.values().into_iter().all(|value| prover.is_zero(&draft.graph, value)) {
                let (unit, margin) = draft.unit();
                if declared.holds(&unit.masks()) {
                    return Ok(Some(draft.finish(UNIT, (&unit, id), Some((margin, "ZeroNorm")))));
                }
            }
        } else if let Some(closed) =
            self.closed_type(&x.masks(), operations).filter(|&closed| self.fills(id, closed))
        {
            return Ok(Some(Method::new(UNIT, id, MethodKind::IterativeUnit { closed })));
        }
        let size = draft.graph.apply(Function::Abs, &[square]);
        let norm = draft.graph.apply(Function::Sqrt, &[size]);
        let (inverse, margin) =
            (draft.graph.apply(Function::Recip, &[norm]), draft.significance(square));
        let unit = x.times(inverse, &mut draft.graph);
        Ok(Some(draft.finish(BY_NORM, (&unit, id), Some((margin, "ZeroNorm")))))
    }

    /// Whether a type has every blade of a closed type that has its own parity.
    fn fills(&self, id: TypeId, closed: TypeId) -> bool {
        let (parity, mut masks) = (self.model.types[id].parity(), self.model.types[closed].masks());
        masks.retain(|&mask| parity.is_none_or(|parity| grade(mask) % 2 == parity));
        self.model.types[id].holds(&masks)
    }

    /// `None` also where a wider type has the same method.
    fn exp(&self, id: TypeId, operations: &Operations) -> Result<Option<Method>> {
        let (model, declared, mut draft) =
            (self.model, &self.model.types[id], Draft::new(self, id));
        let is_bivector = declared.grades() == [2].into();
        if model.layout(id) != id && (is_bivector || declared.facts.is_empty()) {
            return Ok(None);
        }
        let versor = |masks: &[_]| {
            model.holders(Kind::Versor, masks).first().copied().filter(|_| is_bivector)
        };
        let mut prover = draft.prover()?;
        if let Some(value) = draft.exp(&mut prover) {
            let result = versor(&value.masks()).map(|result| (VERSOR_EXP, result));
            let result = result.or_else(|| Some((EXP, model.narrowest(&value.masks())?)));
            return Ok(result.map(|(name, result)| draft.finish(name, (&value, result), None)));
        }
        let Some(closed) = self.closed_type(&declared.masks(), operations) else { return Ok(None) };
        let mut even = model.types[closed].masks();
        even.retain(|&mask| grade(mask).is_multiple_of(2));
        let kind = MethodKind::Iterative { function: "series::exp", closed, error: None };
        Ok(match versor(&even) {
            Some(result) => Some(Method::new(VERSOR_EXP, result, kind)),
            None => (closed == id).then(|| Method::new(EXP, id, kind)),
        })
    }

    /// The square root and logarithm of a type that is not a versor.
    fn sqrt_and_log(&self, id: TypeId, operations: &Operations) -> Vec<Method> {
        let (declared, mut methods) = (&self.model.types[id], Vec::new());
        let closed_form = |name, function: &dyn Fn(&mut Draft) -> (Multivector, _)| {
            let mut draft = Draft::new(self, id);
            let (value, margin) = function(&mut draft);
            draft.finish(name, (&value, id), Some((margin, NO_ROOT)))
        };
        if declared.kind == Kind::General
            && declared.grades() == [0, 4].into()
            && is_small(&declared.masks())
        {
            for name in [SQRT, ("inverse_sqrt", "The inverse of the principal square root.")] {
                methods.push(closed_form(name, &|draft| draft.root(name.0, &draft.x.clone())));
            }
        }
        if self.closed_type(&declared.masks(), operations) != Some(id) {
            return methods;
        }
        let is_rigid = Draft::new(self, id).is_rigid();
        let iterative = |name, function| {
            Method::new(
                name,
                id,
                MethodKind::Iterative { function, closed: id, error: Some(NO_ROOT) },
            )
        };
        if methods.is_empty() {
            methods.push(match is_rigid {
                true => closed_form(SQRT, &|draft| draft.general_sqrt()),
                false => iterative(SQRT, "roots::sqrt"),
            });
        }
        methods.push(match is_rigid {
            true => closed_form(LOG, &|draft| draft.general_log()),
            false => iterative(LOG, "roots::log"),
        });
        methods
    }

    fn closed_versor(&self, id: TypeId) -> Vec<Method> {
        let (model, mut draft) = (self.model, Draft::new(self, id));
        let (x, holds) =
            (draft.x.clone(), |value: &Multivector| model.types[id].holds(&value.masks()));
        let mut methods = Vec::new();
        let (unit, margin) = draft.normalized(&x);
        if holds(&unit) {
            methods.push(draft.finish(VERSOR_NORMALIZE, (&unit, id), Some((margin, "ZeroNorm"))));
        }
        if x.get(0).is_zero() {
            return methods;
        }
        let n = draft.square(&x.grade(4));
        let (root, margin) = draft.halfway();
        // With a null 4-vector part, `2 + R + ~R` is at least 2 and the root always exists.
        let check = (!n.is_zero()).then_some((margin, NO_ROOT));
        let log = draft.versor_log(&root);
        if holds(&root) {
            methods.push(draft.finish(VERSOR_SQRT, (&root, id), check));
        }
        let result = model.narrowest(&log.masks()).filter(|_| log.len() > 0);
        methods.extend(result.map(|result| draft.finish(VERSOR_LOG, (&log, result), check)));
        methods
    }

    fn iterative_versor(&self, id: TypeId, operations: &Operations) -> Vec<Method> {
        let (model, masks) = (self.model, self.model.types[id].masks());
        let closed = self.closed_type(&masks, operations).filter(|&closed| self.fills(id, closed));
        let Some(closed) = closed else { return Vec::new() };
        let method = |name, function, result, error| {
            Method::new(
                name,
                result,
                MethodKind::Iterative { function, closed, error: Some(error) },
            )
        };
        let mut methods = vec![method(VERSOR_NORMALIZE, "series::normalize", id, "ZeroNorm")];
        if model.types[id].parity() == Some(0) {
            let planes: Vec<_> = masks.into_iter().filter(|&mask| grade(mask) == 2).collect();
            methods.push(method(VERSOR_SQRT, "series::sqrt", id, NO_ROOT));
            let log = |result| method(VERSOR_LOG, "series::log", result, NO_ROOT);
            methods.extend(model.narrowest(&planes).map(log));
        }
        methods
    }
}
