//! Checks the `rule`, `generate` and `formula` items.

use proc_macro2::{Ident, Span};
use syn::{Error, Result};

use super::{Model, Product, TypeId};
use crate::error::{Mistakes, list};
use crate::syntax::{Block, FormulaItem, Kind, RuleItem};

/// Anything with two operands.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Operator {
    Product(Product),
    Add,
    Sub,
    Transform,
}

const OPERATORS: [(&str, Operator); 12] = [
    ("geometric", Operator::GEOMETRIC),
    ("outer", Operator::Product(Product::Outer)),
    ("inner", Operator::Product(Product::Inner)),
    ("regressive", Operator::Product(Product::Regressive)),
    ("left_contraction", Operator::Product(Product::LeftContraction)),
    ("right_contraction", Operator::Product(Product::RightContraction)),
    ("scalar_product", Operator::Product(Product::ScalarProduct)),
    ("commutator", Operator::Product(Product::Commutator)),
    ("anticommutator", Operator::Product(Product::Anticommutator)),
    ("add", Operator::Add),
    ("sub", Operator::Sub),
    ("transform", Operator::Transform),
];

impl Operator {
    pub(crate) const GEOMETRIC: Self = Self::Product(Product::Geometric);

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        OPERATORS.iter().map(|known| known.1)
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        OPERATORS.iter().map(|known| known.0)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        OPERATORS.iter().find(|known| known.0 == name).map(|known| known.1)
    }

    /// The name of the method.
    pub(crate) fn name(self) -> &'static str {
        OPERATORS.iter().find(|known| known.1 == self).map_or("", |known| known.0)
    }

    fn find(name: &Ident) -> Result<Self> {
        Self::named(&name.to_string()).ok_or_else(|| {
            let known = list(Self::names());
            Error::new(name.span(), format!("unknown operator `{name}`; the operators are {known}"))
        })
    }
}

#[derive(Clone)]
pub(crate) struct Rule {
    pub result: TypeId,
    pub span: Span,
    /// Whether it stands before `generate all`, and so lists its pairs.
    pub is_listed: bool,
}

/// Another way to compute an operation, used where it is proved equal and is cheaper.
pub(crate) struct Formula {
    pub operator: Operator,
    pub span: Span,
    pub operands: [(Ident, Vec<TypeId>); 2],
    pub body: Block,
}

impl Model {
    pub(super) fn add_rule(&mut self, rule: &RuleItem) -> Result<()> {
        let span = rule.result.span();
        let (left, right) = match &rule.operands[..] {
            [operand] if rule.operator == "dual" => return self.add_dual(operand, &rule.result),
            [left, right] if rule.operator != "dual" => (left, right),
            _ => {
                let message =
                    "expected `dual(A)`, `A * B` or a named operator such as `transform(A, B)`";
                return Err(Error::new(rule.operator.span(), message));
            }
        };
        let operator = Operator::find(&rule.operator)?;
        let result = (rule.result != "same").then(|| self.find_type(&rule.result)).transpose()?;
        for (a, b) in self.pairs(left, right)? {
            let (pair, is_listed) = ((a, operator, b), !self.is_whole);
            if let Some(hook) = rule.tuned.as_ref().filter(|_| !self.rules.contains_key(&pair)) {
                self.hooks.insert(pair, hook.to_string());
            }
            self.rules.entry(pair).or_insert(Rule { result: result.unwrap_or(b), span, is_listed });
            if is_listed {
                self.requests.insert(pair, span);
            }
        }
        Ok(())
    }

    fn add_dual(&mut self, operand: &[Ident], result: &Ident) -> Result<()> {
        let dual = self.find_type(result)?;
        for id in self.select(operand)? {
            self.duals.entry(id).or_insert((dual, result.span()));
            if self.types[id].blades.len() == self.types[dual].blades.len()
                && self.types[dual].kind != Kind::General
            {
                self.duals.entry(dual).or_insert((id, result.span()));
            }
        }
        Ok(())
    }

    fn pairs(&self, left: &[Ident], right: &[Ident]) -> Result<Vec<(TypeId, TypeId)>> {
        let mut mistakes = Mistakes::default();
        let [lefts, rights] =
            [left, right].map(|names| mistakes.note(self.select(names)).unwrap_or_default());
        mistakes.finish(lefts.iter().flat_map(|&a| rights.iter().map(move |&b| (a, b))).collect())
    }

    pub(super) fn add_requests(
        &mut self,
        operators: &[Ident],
        pairs: Option<&[Vec<Ident>; 2]>,
    ) -> Result<()> {
        let mut mistakes = Mistakes::default();
        for name in operators {
            let Some(operator) = mistakes.note(Operator::find(name)) else { continue };
            let Some([left, right]) = pairs else {
                self.request_all_pairs(operator, name.span());
                continue;
            };
            let Some(pairs) = mistakes.note(self.pairs(left, right)) else { break };
            for (a, b) in pairs {
                self.requests.entry((a, operator, b)).or_insert(name.span());
                if operator != Operator::Transform {
                    self.requests.entry((b, operator, a)).or_insert(name.span());
                }
            }
        }
        mistakes.finish(())
    }

    pub(super) fn request_everything(&mut self) {
        for operator in Operator::all() {
            self.request_all_pairs(operator, self.name.span());
        }
    }

    fn request_all_pairs(&mut self, operator: Operator, span: Span) {
        for a in self.declared() {
            let left = &self.types[a];
            if operator != Operator::Transform
                || left.kind == Kind::Versor
                || left.grades() == [1].into()
            {
                for b in self.declared() {
                    self.requests.entry((a, operator, b)).or_insert(span);
                }
            }
        }
    }

    pub(super) fn add_formula(&mut self, item: FormulaItem) -> Result<()> {
        let operator = Operator::find(&item.operator)?;
        let [(left, lefts), (right, rights)] = item.operands;
        self.pairs(&lefts, &rights)?;
        let operands = [(left, self.select(&lefts)?), (right, self.select(&rights)?)];
        self.formulas.push(Formula {
            operator,
            span: item.operator.span(),
            operands,
            body: item.body,
        });
        Ok(())
    }
}
