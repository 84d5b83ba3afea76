//! The check of a type's promise.

use syn::Result;

use super::method::{Draft, Operations};
use super::{Method, MethodKind, Planner, Routine, Shape};
use crate::model::{SCALAR, TypeId};
use crate::symbolic::{Function, Value};
use crate::syntax::Kind;

/// Versors with more blades than this check `V ~V` with the product, not with code of their own.
const MOST_UNROLLED_BLADES: usize = 32;

impl Draft<'_> {
    /// The sizes of the facts, added up by their power of length. `None` unless the algebra has
    /// lengths, and each fact is quadratic and has one power.
    fn residuals(&mut self, facts: &[Value]) -> Option<Method> {
        let basis = &self.planner.model.basis;
        if basis.length == [0; 2] || facts.is_empty() {
            return None;
        }
        let inputs: Vec<_> = self.x.iter().map(|(mask, x)| (x, basis.power(mask))).collect();
        let mut sums: [Vec<_>; 5] = Default::default();
        for &fact in facts {
            let power = self.graph.power(fact, &inputs).filter(|_| self.graph.degree(fact) == 2)?;
            let size = self.graph.apply(Function::Abs, &[fact]);
            sums.get_mut(usize::try_from(power + 2).ok()?)?.push(size.term());
        }
        let roots = sums.map(|terms| self.graph.sum(terms));
        let (parameter, results) =
            (("a".to_owned(), Shape::Type(self.id)), vec![Shape::Type(SCALAR); roots.len()]);
        let routine = Routine::new(vec![parameter], results, &self.graph, &roots);
        Some(Method::new(("residuals", ""), SCALAR, MethodKind::Residuals(routine)))
    }
}

impl Planner<'_> {
    pub(super) fn defect(&self, id: TypeId, operations: &Operations) -> Result<Option<Method>> {
        let (declared, mut draft) = (&self.model.types[id], Draft::new(self, id));
        if declared.kind == Kind::Versor
            && declared.blades.len() > MOST_UNROLLED_BLADES
            && let Some(closed) = self.closed_type(&declared.masks(), operations)
        {
            let kind =
                MethodKind::Iterative { function: "series::unit_defect", closed, error: None };
            return Ok(Some(Method::new(("defect", ""), SCALAR, kind)));
        }
        let facts = self.promise(id, &draft.x, &mut draft.graph)?;
        if let Some(method) = draft.residuals(&facts) {
            return Ok(Some(method));
        }
        let mut defects = Vec::new();
        for fact in facts {
            let graph = &mut draft.graph;
            let (terms, inputs) = (graph.rounding_bound(fact), graph.inputs_of(fact));
            let largest = graph.largest(&inputs);
            let power = (0..graph.degree(fact).min(16))
                .fold(Value::ONE, |power, _| graph.mul(power, largest));
            defects.push(draft.runtime("defect", 1, &[fact, terms, power])[0].term());
        }
        let total = draft.graph.sum(defects);
        Ok((!total.is_zero()).then(|| draft.finish(("defect", ""), (&total.into(), SCALAR), None)))
    }
}
