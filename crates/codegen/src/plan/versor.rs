//! exp, log, square roots and normalisation.
//!
//! With at most five basis vectors in play, `B B` and `R + ~R` are a scalar plus a 4-vector whose
//! square is a scalar, and everything has a closed form. Larger types fall back on iteration.

use super::method::{Draft, Operations};
use super::{Method, MethodKind, Planner};
use crate::model::{Mask, TypeId, grade};
use crate::symbolic::{Function, Multivector, Value};
use crate::syntax::Kind;

const EXP: (&str, &str) = ("exp", "The exponential, a unit versor.");
const LOG: (&str, &str) =
    ("log", "The bivector whose `exp` is this versor or its negative, whichever is nearer to 1.");
const SQRT: (&str, &str) =
    ("sqrt", "The versor half way from 1 to this one or its negative, whichever is nearer to 1.");
const NORMALIZE: (&str, &str) =
    ("normalize", "The unit versor `(V ~V)^(-1/2) V`, which repairs rounding drift.");
const NO_ROOT: &str = "NoPrincipalRoot";

/// Whether the blades involve at most five basis vectors.
fn is_small(masks: &[Mask]) -> bool {
    grade(masks.iter().fold(0, |all, mask| all | mask)) <= 5
}

impl Draft<'_> {
    fn product(&mut self, a: &Multivector, b: &Multivector) -> Multivector {
        a.geometric(b, &mut self.graph, &self.planner.model.basis)
    }

    /// The scalar part of `x x`.
    fn square(&mut self, x: &Multivector) -> Value {
        self.product(x, x).get(0)
    }

    /// `a + b q`.
    fn pair(&mut self, a: Value, b: Value, q: &Multivector) -> Multivector {
        q.times(b, &mut self.graph).plus(&a.into(), &mut self.graph)
    }

    /// The grade 2 part of `(a + b q) x`.
    fn scale_bivector(
        &mut self,
        [a, b]: [Value; 2],
        q: &Multivector,
        x: &Multivector,
    ) -> Multivector {
        let factor = self.pair(a, b, q);
        self.product(&factor, x).grade(2)
    }

    fn exp(&mut self) -> Option<Multivector> {
        let x = self.x.clone();
        if x.len() > 16 {
            return None;
        }
        let square = self.product(&x, &x);
        let (s, q) = (square.get(0), square.grade(4));
        if q.len() > 0 && !is_small(&x.masks()) {
            return None;
        }
        let n = self.square(&q);
        let [c0, c1, s0, s1] = if n.is_zero() && self.graph.is_never_positive(s) {
            let factors = self.runtime("screw_exp", 3, &[s.scaled(-1.0)]);
            [factors[0], factors[1].scaled(0.5), factors[1], factors[2].scaled(0.5)]
        } else {
            self.runtime("rotor_exp", 4, &[s, n]).try_into().ok()?
        };
        let (even, odd) = (self.pair(c0, c1, &q), self.scale_bivector([s0, s1], &q, &x));
        Some(even.plus(&odd, &mut self.graph))
    }

    /// `k^(-1/2)` or `k^(1/2)` for a scalar plus 4-vector, and its margin.
    fn root(&mut self, function: &'static str, k: &Multivector) -> (Multivector, Value) {
        let (s, q) = (k.get(0), k.grade(4));
        let n = self.square(&q);
        if n.is_zero() && function == "inverse_sqrt" {
            let root = self.graph.apply(Function::Sqrt, &[s]);
            let inverse = self.graph.apply(Function::Recip, &[root]);
            let squared = self.graph.mul(inverse, inverse);
            let cubed = self.graph.mul(squared, inverse);
            return (self.pair(inverse, cubed.scaled(-0.5), &q), s);
        }
        let factors = self.runtime(function, 3, &[s, n]);
        (self.pair(factors[0], factors[1], &q), factors[2])
    }

    fn normalized(&mut self, x: &Multivector) -> (Multivector, Value) {
        let square = self.product(x, &x.reverse());
        let (factor, margin) = self.root("inverse_sqrt", &square);
        let n = self.square(&square.grade(4));
        let size = match n.is_zero() {
            true => square.get(0),
            false => {
                self.graph.sum(vec![square.get(0).times(square.get(0)), n.scaled(-1.0).term()])
            }
        };
        let significance = self.significance(size);
        (self.product(&factor, x), self.graph.apply(Function::Min, &[margin, significance]))
    }

    /// `1 + R` normalised, for the sign of `R` whose scalar part is not negative.
    fn halfway(&mut self) -> (Multivector, Value) {
        let x = self.x.clone();
        let sign = self.runtime("sign", 1, &[x.get(0)])[0];
        let sum = x.times(sign, &mut self.graph).plus(&Value::ONE.into(), &mut self.graph);
        let (factor, margin) =
            self.root("inverse_sqrt", &sum.keep(|mask| grade(mask) != 2).scaled(2.0));
        let root = self.product(&factor, &sum);
        if self.square(&x.grade(4)).is_zero() {
            return (root, margin);
        }
        // Near the singularity the root's direction is better known than its size. Elsewhere
        // normalising would only cost a large dilation its digits.
        let is_near = self.graph.apply(Function::LessThan, &[Value::constant(2.0), factor.get(0)]);
        let unit = self.normalized(&root).0;
        let choose = |(mask, value)| {
            (mask, self.graph.apply(Function::Select, &[is_near, value, root.get(mask)]))
        };
        (unit.iter().map(choose).collect(), margin)
    }
}

impl Planner<'_> {
    pub(super) fn versor_methods(&self, id: TypeId, operations: &Operations) -> Vec<Method> {
        let declared = &self.model.types[id];
        let (masks, grades) = (declared.masks(), declared.grades());
        match declared.kind {
            Kind::General if grades == [2].into() => self.exp(id, operations).into_iter().collect(),
            Kind::General if grades == [0, 4].into() && is_small(&masks) => {
                self.roots_of_scalar_plus_4(id)
            }
            Kind::Versor if is_small(&masks) || self.squares_to_scalar(id) => {
                self.closed_versor(id)
            }
            Kind::Versor => self.iterative_versor(id, operations),
            _ => Vec::new(),
        }
    }

    /// Whether `V ~V` is a scalar whatever the coefficients, as for translators and vectors.
    fn squares_to_scalar(&self, id: TypeId) -> bool {
        let mut draft = Draft::new(self, id);
        let x = draft.x.clone();
        x.len() <= 17
            && x.grades().iter().all(|&k| k < 4)
            && draft.product(&x, &x.reverse()).is_scalar()
    }

    fn exp(&self, id: TypeId, operations: &Operations) -> Option<Method> {
        let mut draft = Draft::new(self, id);
        if let Some(value) = draft.exp() {
            let result = *self.model.holders(Kind::Versor, &value.masks()).first()?;
            return Some(draft.finish(EXP, (&value, result), None));
        }
        let closed = self.closed_type(&self.model.types[id].masks(), operations)?;
        let even: Vec<_> = self.model.types[closed]
            .masks()
            .into_iter()
            .filter(|&mask| grade(mask).is_multiple_of(2))
            .collect();
        let result = *self.model.holders(Kind::Versor, &even).first()?;
        let kind = MethodKind::Iterative { function: "exp", closed, error: None };
        Some(Method { name: EXP.0, doc: EXP.1, result, kind })
    }

    fn roots_of_scalar_plus_4(&self, id: TypeId) -> Vec<Method> {
        let roots = [
            ("sqrt", "The principal square root."),
            ("inverse_sqrt", "The inverse of the principal square root."),
        ];
        let method = |(name, doc)| {
            let mut draft = Draft::new(self, id);
            let (root, margin) = draft.root(name, &draft.x.clone());
            draft.finish((name, doc), (&root, id), Some((margin, NO_ROOT)))
        };
        roots.map(method).into()
    }

    fn closed_versor(&self, id: TypeId) -> Vec<Method> {
        let (model, mut draft) = (self.model, Draft::new(self, id));
        let (x, holds) =
            (draft.x.clone(), |value: &Multivector| model.types[id].holds(&value.masks()));
        let mut methods = Vec::new();
        let (unit, margin) = draft.normalized(&x);
        if holds(&unit) {
            methods.push(draft.finish(NORMALIZE, (&unit, id), Some((margin, "ZeroNorm"))));
        }
        if x.get(0).is_zero() {
            return methods;
        }
        let (plane, q) = (x.grade(2), x.grade(4));
        let (plane_square, n) = (draft.square(&plane), draft.square(&q));
        let (root, margin) = draft.halfway();
        // With a null 4-vector part, `2 + R + ~R` is at least 2 and the root always exists.
        let check = (!n.is_zero()).then_some((margin, NO_ROOT));

        let log = if n.is_zero() && draft.graph.is_never_positive(plane_square) {
            let factors = draft.runtime("screw_log", 2, &[x.get(0), plane_square.scaled(-1.0)]);
            draft.scale_bivector([factors[0], factors[1]], &q, &plane)
        } else {
            let n = draft.square(&root.grade(4));
            let factors = draft.runtime("rotor_log", 2, &[root.get(0), n]);
            draft
                .scale_bivector([factors[0], factors[1]], &root.grade(4), &root.grade(2))
                .scaled(2.0)
        };
        if holds(&root) {
            methods.push(draft.finish(SQRT, (&root, id), check));
        }
        let result = model.narrowest(&log.masks()).filter(|_| log.len() > 0);
        methods.extend(result.map(|result| draft.finish(LOG, (&log, result), check)));
        methods
    }

    fn iterative_versor(&self, id: TypeId, operations: &Operations) -> Vec<Method> {
        let (model, masks) = (self.model, self.model.types[id].masks());
        let Some(closed) = self.closed_type(&masks, operations) else { return Vec::new() };
        let reachable = |parity| {
            model.types[closed].masks().into_iter().filter(move |&mask| grade(mask) % 2 == parity)
        };
        let parity = model.types[id].parity().unwrap_or(0);
        if !model.types[id].holds(&reachable(parity).collect::<Vec<_>>()) {
            return Vec::new();
        }
        let method = |(name, doc), result, error| Method {
            name,
            doc,
            result,
            kind: MethodKind::Iterative { function: name, closed, error: Some(error) },
        };
        let mut methods = vec![method(NORMALIZE, id, "ZeroNorm")];
        if parity == 0 {
            let planes: Vec<_> = masks.into_iter().filter(|&mask| grade(mask) == 2).collect();
            methods.push(method(SQRT, id, NO_ROOT));
            methods.extend(model.narrowest(&planes).map(|result| method(LOG, result, NO_ROOT)));
        }
        methods
    }
}
