//! The methods of one operand: involutions, duals, norms and inverses.

use std::collections::BTreeMap;

use syn::Result;

use super::{Operation, Pair, Planner, Routine, Shape, inverse};
use crate::model::{Mask, Operator, SCALAR, TypeId};
use crate::symbolic::{Function, Graph, Multivector, Prover, Value};
use crate::syntax::Kind;

pub(super) type Operations = BTreeMap<Pair, Operation>;

pub(crate) struct Method {
    pub name: String,
    pub doc: String,
    pub result: TypeId,
    pub kind: MethodKind,
}

impl Method {
    pub(super) fn new((name, doc): (&str, &str), result: TypeId, kind: MethodKind) -> Self {
        Self { name: name.to_owned(), doc: doc.to_owned(), result, kind }
    }
}

pub(crate) enum MethodKind {
    Total(Routine),
    /// How far the facts of a promise are from holding, for each power of length.
    Residuals(Routine),
    /// The routine also returns a margin, which is positive where the result exists. Otherwise
    /// the error has this name.
    Partial(Routine, &'static str),
    /// A function of the runtime, working in a closed type. It may fail with the named error.
    Iterative {
        function: &'static str,
        closed: TypeId,
        error: Option<&'static str>,
    },
    /// Normalisation by iteration in a closed type, which also runs in lanes.
    IterativeUnit {
        closed: TypeId,
    },
    /// The method of the same name of a type that holds this one.
    Widened {
        wide: TypeId,
        can_fail: bool,
    },
    /// The exponential of a multiple of a versor's logarithm.
    VersorPower {
        can_fail: bool,
    },
    /// The same for any element, in a closed type.
    Power {
        closed: TypeId,
    },
    /// `normalize`, then a check of the sign.
    ToVersor,
}

impl MethodKind {
    pub(super) fn can_fail(&self) -> bool {
        match self {
            Self::Total(_) | Self::Residuals(_) => false,
            Self::Iterative { error, .. } => error.is_some(),
            Self::Widened { can_fail, .. } | Self::VersorPower { can_fail } => *can_fail,
            _ => true,
        }
    }
}

/// A method under construction, with its operand as symbols.
pub(super) struct Draft<'a> {
    pub planner: &'a Planner<'a>,
    pub id: TypeId,
    pub graph: Graph,
    pub x: Multivector,
}

impl<'a> Draft<'a> {
    pub(super) fn new(planner: &'a Planner<'a>, id: TypeId) -> Self {
        let mut graph = Graph::new();
        let x = Multivector::input(&mut graph, &planner.model.types[id].blades);
        Self { planner, id, graph, x }
    }

    /// For a part of a kernel, which has no type and is never finished as a method.
    pub(super) fn of_masks(planner: &'a Planner<'a>, masks: &[Mask]) -> Self {
        let mut graph = Graph::new();
        let x = masks.iter().map(|&mask| (mask, graph.input())).collect();
        Self { planner, id: SCALAR, graph, x }
    }

    /// `check` is the margin and the error of a method that can fail.
    pub(super) fn finish(
        &self,
        name: (&str, &str),
        (value, result): (&Multivector, TypeId),
        check: Option<(Value, &'static str)>,
    ) -> Method {
        let mut roots = value.stored(&self.planner.model.types[result].blades);
        let mut results = vec![Shape::Type(result)];
        if let Some((margin, _)) = check {
            roots.push(margin);
            results.push(Shape::Type(SCALAR));
        }
        let routine = Routine::new(
            vec![("a".to_owned(), Shape::Type(self.id))],
            results,
            &self.graph,
            &roots,
        );
        let kind = match check {
            Some((_, error)) => MethodKind::Partial(routine, error),
            None => MethodKind::Total(routine),
        };
        Method::new(name, result, kind)
    }

    pub(super) fn runtime(
        &mut self,
        name: &'static str,
        results: usize,
        arguments: &[Value],
    ) -> Vec<Value> {
        self.graph.call(Function::Runtime(name, results), arguments)
    }

    /// Positive where `value` is more than its own rounding error.
    pub(super) fn significance(&mut self, value: Value) -> Value {
        let bound = self.graph.rounding_bound(value);
        self.runtime("significance", 1, &[value, bound])[0]
    }

    pub(super) fn prover(&mut self) -> Result<Prover> {
        let facts = self.planner.promise(self.id, &self.x, &mut self.graph)?;
        Ok(Prover::new(&self.graph, &facts))
    }
}

impl Planner<'_> {
    pub(super) fn methods(&self, id: TypeId, operations: &Operations) -> Result<Vec<Method>> {
        if id == SCALAR {
            return Ok(Vec::new());
        }
        let mut methods = self.linear_methods(id)?;
        methods.extend(self.norms(id));
        methods.extend(match self.model.types[id].kind {
            Kind::Versor => Some(self.versor_inverse(id, operations)),
            _ => self.inverse(id, operations)?,
        });
        methods.extend(self.functions(id, operations)?);
        methods.extend(self.defect(id, operations)?);
        Ok(methods)
    }

    fn linear_methods(&self, id: TypeId) -> Result<Vec<Method>> {
        let (model, declared) = (self.model, &self.model.types[id]);
        let duals = if model.basis.is_degenerate() {
            [
                "The dual, which for this degenerate metric is the complement `J(X)`.",
                "The inverse of `dual`: `J⁻¹(X)`.",
            ]
        } else {
            ["The dual `X I`.", "The inverse of `dual`: `X I⁻¹`."]
        };
        let maps = [
            ("reverse", "The reverse `~X`: the factors of each blade in the opposite order."),
            ("involute", "The grade involution: odd grades negated."),
            ("conjugate", "The Clifford conjugate: the reverse of the involute."),
            ("dual", duals[0]),
            ("undual", duals[1]),
            (
                "complement",
                "The map `J`, with `B ^ J(B) = I` for each basis blade. It ignores the metric.",
            ),
            ("uncomplement", "The inverse of `complement`."),
        ];
        let (mut methods, mut draft) = (Vec::new(), Draft::new(self, id));
        for (k, (name, doc)) in maps.into_iter().enumerate() {
            let Some(image) = draft.x.unary(name, &mut draft.graph, &model.basis) else { continue };
            let result = match model.duals.get(&id) {
                // Flipping the signs of some grades could break a fact about several.
                _ if k < 3 && (declared.facts.is_empty() || declared.grades().len() == 1) => {
                    Some(id)
                }
                Some(&(dual, span)) if name.ends_with("dual") => {
                    let (mut prover, what) = (
                        Prover::new(&draft.graph, &[]),
                        format!("the dual of `{}`", declared.name),
                    );
                    self.check_fit(
                        &image,
                        &Shape::Type(dual),
                        (&draft.graph, &mut prover),
                        (span, &what),
                    )?;
                    Some(dual)
                }
                _ => model.narrowest(&image.masks()),
            };
            methods.extend(result.map(|result| draft.finish((name, doc), (&image, result), None)));
        }
        Ok(methods)
    }

    fn norms(&self, id: TypeId) -> Vec<Method> {
        let (basis, mut draft) = (&self.model.basis, Draft::new(self, id));
        let x = draft.x.clone();
        let mut norm = |x: &Multivector| {
            let square = x.norm_squared(&mut draft.graph, basis);
            let size = draft.graph.apply(Function::Abs, &[square]);
            [square, draft.graph.apply(Function::Sqrt, &[size])]
        };
        let [square, size] = norm(&x);
        let mut norms = vec![
            (("norm_squared", "The scalar part of `X ~X`, which may be negative."), square),
            (("norm", "The square root of the absolute value of `norm_squared`."), size),
        ];
        if basis.is_degenerate() {
            let doc = "The `norm` of the `dual`: the size of what `norm` leaves out, such as the length of a direction.";
            norms.push((("ideal_norm", doc), norm(&x.complement(basis))[1]));
        }
        norms
            .into_iter()
            .map(|(name, value)| draft.finish(name, (&value.into(), SCALAR), None))
            .collect()
    }

    /// The smallest general type that holds `masks` and 1, and whose own product stays in it.
    pub(super) fn closed_type(&self, masks: &[Mask], operations: &Operations) -> Option<TypeId> {
        let is_closed = |&id: &TypeId| {
            let square = operations.get(&(id, Operator::GEOMETRIC, id));
            self.model.types[id].holds(&[0]) && square.is_some_and(|square| square.result == id)
        };
        self.model.holders(Kind::General, masks).into_iter().find(is_closed)
    }

    fn inverse(&self, id: TypeId, operations: &Operations) -> Result<Option<Method>> {
        const DOC: (&str, &str) = ("inverse", "The inverse under the geometric product.");
        let (model, declared, mut draft) =
            (self.model, &self.model.types[id], Draft::new(self, id));
        let mut prover = draft.prover()?;
        let Some(mut form) =
            inverse::closed_form(&draft.x, &mut draft.graph, &model.basis, &mut prover)
        else {
            let doc = "The inverse under the geometric product, by Shirokov's method.";
            return Ok(self.closed_type(&declared.masks(), operations).map(|closed| {
                let (function, error) = ("series::inverse", Some("NotInvertible"));
                Method::new((DOC.0, doc), closed, MethodKind::Iterative { function, closed, error })
            }));
        };
        if form.denominator.is_zero() {
            return Ok(None);
        }
        let mut quotient = form.quotient(Value::ONE, &mut draft.graph, &model.basis);
        let is_needed = |&(mask, value): &(Mask, Value)| {
            declared.holds(&[mask]) || !prover.is_zero(&draft.graph, value)
        };
        let masks: Vec<_> = quotient.iter().filter(is_needed).map(|term| term.0).collect();
        let is_alike = form.factors.len() == 1 && declared.grades().len() == 1;
        let Some(result) = is_alike.then_some(id).or_else(|| model.narrowest(&masks)) else {
            return Ok(None);
        };
        if form.factors.len() > 1 {
            // The denominator is a fourth or eighth power, which would soon leave the range of f32.
            let largest = draft.graph.largest(&draft.x.values());
            let scale = draft.runtime("inverse_scale", 1, &[largest])[0];
            let scaled = draft.x.times(scale, &mut draft.graph);
            if let Some(scaled) =
                inverse::closed_form(&scaled, &mut draft.graph, &model.basis, &mut prover)
            {
                quotient = scaled.quotient(scale, &mut draft.graph, &model.basis);
                form = scaled;
            }
        }
        let margin = draft.significance(form.denominator);
        Ok(Some(draft.finish(DOC, (&quotient, result), Some((margin, "NotInvertible")))))
    }

    fn versor_inverse(&self, id: TypeId, operations: &Operations) -> Method {
        const DOC: (&str, &str) = (
            "inverse",
            "The inverse. It is the `reverse`, which costs nothing, corrected for any drift from \
             `V ~V = 1`, so that feeding results back does not make the drift grow.",
        );
        let (masks, mut draft) = (self.model.types[id].masks(), Draft::new(self, id));
        if masks.len() > inverse::MOST_EXACT_BLADES
            && let Some(closed) = self.closed_type(&masks, operations)
        {
            let function = "series::versor_inverse";
            return Method::new(DOC, id, MethodKind::Iterative { function, closed, error: None });
        }
        let inverse = inverse::of_versor(&draft.x, &mut draft.graph, &self.model.basis);
        draft.finish(DOC, (&inverse, id), None)
    }
}
