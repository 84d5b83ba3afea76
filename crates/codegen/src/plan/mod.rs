//! Decides what an algebra offers, and works out the code of each part. Knows no target language.

mod budget;
mod calculus;
mod evaluate;
mod function;
mod inverse;
mod kernel;
mod library;
mod method;
mod operation;
mod pair;
mod promise;
mod table;

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub(crate) use evaluate::TOTAL_METHODS;
pub(crate) use kernel::Kernel;
pub(crate) use method::{Method, MethodKind};
pub(crate) use pair::{Code, Operation, Pair};
pub(crate) use table::{BladeProducts, Room};

use crate::error::Mistakes;
use crate::model::{Blade, Model, TypeId};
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
    pub operations: BTreeMap<Pair, Operation>,
    pub blade_products: Rc<BladeProducts>,
    /// By type.
    pub methods: Vec<Vec<Method>>,
    pub kernels: Vec<Kernel>,
}

pub(crate) struct Planner<'a> {
    pub model: &'a Model,
    forms: RefCell<HashMap<operation::FormKey, Rc<operation::Form>>>,
    routines: RefCell<HashMap<(operation::FormKey, TypeId), Rc<Routine>>>,
    outlines: RefCell<HashMap<Pair, Option<Rc<table::Outline>>>>,
    blade_products: OnceCell<Rc<BladeProducts>>,
}

impl<'a> Planner<'a> {
    pub(crate) fn new(model: &'a Model) -> Self {
        Self {
            model,
            forms: RefCell::default(),
            routines: RefCell::default(),
            outlines: RefCell::default(),
            blade_products: OnceCell::new(),
        }
    }

    fn blade_products(&self) -> &Rc<BladeProducts> {
        self.blade_products.get_or_init(|| Rc::new(BladeProducts::new(&self.model.basis)))
    }

    pub(crate) fn plan(&self) -> syn::Result<Plan> {
        let model = self.model;
        let limits = self.limits()?;
        self.check_promises()?;
        let (mut mistakes, mut operations) = (Mistakes::default(), BTreeMap::new());
        let mut failed_places = Vec::new();
        for pair in self.wanted() {
            let operation = self.operation(pair, &limits);
            budget::check_basis(model)?;
            match operation.map_err(|error| (format!("{:?}", error.span()), error)) {
                Ok(operation) => operations.extend(operation.map(|operation| (pair, operation))),
                // One rule or formula covers many pairs; its first failure says enough.
                Err((place, _)) if failed_places.contains(&place) => {}
                Err((place, error)) => {
                    failed_places.push(place);
                    mistakes.note::<()>(Err(error));
                }
            }
        }
        let own = |id| mistakes.note(self.methods(id, &operations)).unwrap_or_default();
        let mut methods: Vec<_> = (0..model.types.len()).map(own).collect();
        let derived = model.declared().map(|id| self.derived_functions(id, &methods, &operations));
        for (id, derived) in model.declared().zip(derived.collect::<Vec<_>>()) {
            methods[id].extend(derived);
        }
        let items: Vec<_> = model.kernels.iter().collect();
        let kernels = mistakes.note(self.kernels(&items, &[])).unwrap_or_default();
        budget::check_basis(model)?;
        let blade_products = Rc::clone(self.blade_products());
        mistakes.finish(Plan { operations, blade_products, methods, kernels })
    }
}
