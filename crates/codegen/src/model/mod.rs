//! The checked declaration: every name resolved, every blade known.

mod basis;
mod metric;
mod operations;
mod types;

use std::collections::BTreeMap;

use proc_macro2::{Ident, Span};

pub(crate) use basis::{Basis, Blade, Mask, Product, grade, involute_sign, reverse_sign};
pub(crate) use operations::{Formula, Operator, Rule};
pub(crate) use types::{Type, TypeId};

use crate::error::Mistakes;
use crate::syntax::{Declaration, Item, KernelItem, Kind};

pub(crate) struct Model {
    pub docs: Vec<String>,
    pub name: Ident,
    pub basis: Basis,
    /// The first is the scalar.
    pub types: Vec<Type>,
    groups: Vec<(Ident, Vec<TypeId>)>,
    /// Whether every pair of types has every operator, listed or not.
    pub is_whole: bool,
    /// The operations that are listed, with where. These are the ones that the simplifier works on
    /// and that a shader holds by default.
    pub requests: BTreeMap<(TypeId, Operator, TypeId), Span>,
    pub rules: BTreeMap<(TypeId, Operator, TypeId), Rule>,
    /// The hooks of the scalar trait that may replace an operation.
    pub hooks: BTreeMap<(TypeId, Operator, TypeId), String>,
    /// The declared type of a type's dual.
    pub duals: BTreeMap<TypeId, (TypeId, Span)>,
    pub formulas: Vec<Formula>,
    pub kernels: Vec<KernelItem>,
}

pub(crate) const SCALAR: TypeId = 0;

impl Model {
    /// Checks a declaration, and reports all of its mistakes together.
    pub(crate) fn new(declaration: Declaration) -> syn::Result<Self> {
        let Declaration { docs, name, short, items, .. } = declaration;
        let basis = metric::basis(&name, short, &items)?;
        let mut model = Self {
            docs,
            name,
            types: vec![Type::scalar(&basis)],
            basis,
            groups: Vec::new(),
            is_whole: false,
            requests: BTreeMap::new(),
            rules: BTreeMap::new(),
            hooks: BTreeMap::new(),
            duals: BTreeMap::new(),
            formulas: Vec::new(),
            kernels: Vec::new(),
        };
        let mut mistakes = Mistakes::default();
        if let Some(signature) = short {
            model.add_standard_types(signature.span)?;
        } else if !items.iter().any(|item| matches!(item, Item::Type(_)))
            && model.suits_standard_types()
        {
            model.add_standard_types(model.name.span())?;
        }
        model.add_types(&items, &mut mistakes);
        let mut has_choice = false;
        for item in items {
            let checked = match item {
                Item::Rule(rule) => model.add_rule(&rule),
                Item::Generate { operators, pairs: None } if operators == ["all"] => {
                    (has_choice, model.is_whole) = (true, true);
                    Ok(())
                }
                Item::Generate { operators, pairs } => {
                    has_choice = true;
                    model.add_requests(&operators, pairs.as_ref())
                }
                Item::Formula(formula) => model.add_formula(formula),
                Item::Kernel(kernel) => {
                    model.kernels.push(kernel);
                    Ok(())
                }
                _ => Ok(()),
            };
            mistakes.note(checked);
        }
        if !has_choice {
            model.is_whole = true;
            model.request_everything();
        }
        mistakes.finish(model)
    }

    /// Every type but the scalar.
    pub(crate) fn declared(&self) -> std::ops::Range<TypeId> {
        1..self.types.len()
    }

    /// The types of one kind that have all of `masks`, smallest first.
    pub(crate) fn holders(&self, kind: Kind, masks: &[Mask]) -> Vec<TypeId> {
        let holds = |id: &TypeId| self.types[*id].kind == kind && self.types[*id].holds(masks);
        let mut holders: Vec<_> = (0..self.types.len()).filter(holds).collect();
        holders.sort_by_key(|&id| self.types[id].blades.len());
        holders
    }

    /// The smallest general type that has all of `masks`.
    pub(crate) fn narrowest(&self, masks: &[Mask]) -> Option<TypeId> {
        self.holders(Kind::General, masks).first().copied()
    }

    /// The types that every value of this one also is.
    pub(crate) fn wider_types(&self, id: TypeId) -> Vec<TypeId> {
        let mut wider = vec![id];
        for k in 0.. {
            let Some(&next) = wider.get(k) else { break };
            let new: Vec<_> = self.types[next]
                .is_also
                .iter()
                .copied()
                .filter(|other| !wider.contains(other))
                .collect();
            wider.extend(new);
        }
        wider.extend(self.holders(Kind::General, &self.types[id].masks()));
        wider.retain(|&other| other != id);
        wider.sort_unstable();
        wider.dedup();
        wider
    }

    /// The type that names a blade layout and owns its kernels: a general one if there is one.
    pub(crate) fn layout(&self, id: TypeId) -> TypeId {
        self.types[id].layout
    }

    /// `e1, e2 and e12`, cut short if long.
    pub(crate) fn list_blades(&self, masks: &[Mask]) -> String {
        crate::error::list(masks.iter().map(|&mask| self.basis.blade(mask).name))
    }
}
