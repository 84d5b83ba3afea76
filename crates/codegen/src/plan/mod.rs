//! Decides what an algebra offers, and works out the code of each part. Knows no target language.

mod budget;
mod evaluate;
mod inverse;
mod kernel;
mod method;
mod operation;
mod versor;

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub(crate) use evaluate::TOTAL_METHODS;
pub(crate) use kernel::Kernel;
pub(crate) use method::{Method, MethodKind};
pub(crate) use operation::Operation;

use crate::error::Mistakes;
use crate::model::{Blade, Model, Operator, TypeId};
use crate::symbolic::{Graph, Program, Value};

/// The type of a parameter or result.
#[derive(Clone, PartialEq)]
pub(crate) enum Shape {
    /// A declared type, or the scalar.
    Type(TypeId),
    /// A plain array.
    Blades(Vec<Blade>),
    /// The result of a comparison.
    Mask,
}

impl Shape {
    /// A mask is laid out as a scalar.
    pub(crate) fn blades<'a>(&'a self, model: &'a Model) -> &'a [Blade] {
        match self {
            Self::Type(id) => &model.types[*id].blades,
            Self::Blades(blades) => blades,
            Self::Mask => &model.types[crate::model::SCALAR].blades,
        }
    }
}

/// A straight-line function. Its inputs are its parameters' coefficients in order, and its
/// program's results are its results' coefficients in order.
pub(crate) struct Routine {
    pub parameters: Vec<(String, Shape)>,
    pub results: Vec<Shape>,
    pub program: Program,
    /// The scalar trait's hook that may replace the program.
    pub tuned: Option<String>,
}

impl Routine {
    fn new(
        parameters: Vec<(String, Shape)>,
        results: Vec<Shape>,
        graph: &Graph,
        roots: &[Value],
    ) -> Self {
        Self { parameters, results, program: Program::new(graph, roots), tuned: None }
    }
}

/// Everything that an algebra generates.
pub(crate) struct Plan {
    pub operations: BTreeMap<(TypeId, Operator, TypeId), Operation>,
    /// By type.
    pub methods: Vec<Vec<Method>>,
    pub kernels: Vec<Kernel>,
}

pub(crate) struct Planner<'a> {
    pub model: &'a Model,
    forms: RefCell<HashMap<operation::FormKey, Rc<operation::Form>>>,
    routines: RefCell<HashMap<(operation::FormKey, TypeId), Rc<Routine>>>,
}

impl<'a> Planner<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        Self { model, forms: RefCell::default(), routines: RefCell::default() }
    }

    pub(crate) fn plan(&self) -> syn::Result<Plan> {
        let model = self.model;
        let longest = budget::longest_unrolled(model)?;
        self.check_promises()?;
        let (mut mistakes, mut operations) = (Mistakes::default(), BTreeMap::new());
        let mut failed_rules = Vec::new();
        for key in self.wanted() {
            let operation = self.operation(key, longest);
            budget::check_basis(model)?;
            match operation {
                Ok(operation) => operations.extend(operation.map(|operation| (key, operation))),
                // One rule or formula covers many pairs; its first failure says enough.
                Err((place, _)) if failed_rules.contains(&place) => {}
                Err((place, error)) => {
                    failed_rules.push(place);
                    mistakes.note::<()>(Err(error));
                }
            }
        }
        let all = 0..model.types.len();
        let methods = all
            .map(|id| mistakes.note(self.methods(id, &operations)).unwrap_or_default())
            .collect();
        let kernels = mistakes.note(self.kernels(&model.kernels)).unwrap_or_default();
        budget::check_basis(model)?;
        mistakes.finish(Plan { operations, methods, kernels })
    }

    /// What was asked for, and the sums that every type has.
    pub(crate) fn wanted(&self) -> std::collections::BTreeSet<(TypeId, Operator, TypeId)> {
        let sums = |id| {
            [Operator::Add, Operator::Sub].map(|op| [(id, op, id), (id, op, crate::model::SCALAR)])
        };
        self.model
            .declared()
            .flat_map(sums)
            .flatten()
            .chain(self.model.requests.keys().copied())
            .collect()
    }
}
