//! The declaration as written. Nothing here knows what a name means.

mod block;
mod expression;
mod item;

use proc_macro2::{Ident, Span};

pub(crate) use block::{Import, KernelBlock};
pub(crate) use expression::{Block, Expr, ExprKind, Pattern};
pub(crate) use item::{parse_all, parse_one};

pub(crate) struct Declaration {
    pub docs: Vec<String>,
    pub visibility: syn::Visibility,
    pub name: Ident,
    /// The short form, which brings its own basis and types.
    pub short: Option<Signature>,
    pub items: Vec<Item>,
    /// All of it, as it was written.
    pub source: proc_macro2::TokenStream,
}

/// `Cl(positive, negative, null)`.
#[derive(Clone, Copy)]
pub(crate) struct Signature {
    pub span: Span,
    pub counts: [usize; 3],
}

#[derive(Clone, Copy)]
pub(crate) struct Number {
    pub span: Span,
    pub value: f64,
}

/// A blade's name, or `1`.
#[derive(Clone)]
pub(crate) struct BladeName {
    pub span: Span,
    pub text: String,
}

pub(crate) enum Item {
    Basis(Span, Vec<(Ident, Option<Number>)>),
    Signature(Signature),
    MetricEntries(Vec<(Ident, Ident, Number)>),
    MetricMatrix(Span, Vec<(Span, Vec<Number>)>),
    MetricLength(Ident, Option<Ident>),
    Pseudoscalar { is_negated: bool, blade: BladeName },
    Type(TypeItem),
    Group(Ident, Vec<Ident>),
    Rule(RuleItem),
    Generate { operators: Vec<Ident>, pairs: Option<[Vec<Ident>; 2]> },
    Formula(FormulaItem),
    Kernel(KernelItem),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Any coefficients are valid.
    General,
    /// Valid at any scale, but a sum of two need not be.
    Object,
    /// `V ~V = 1`.
    Versor,
}

pub(crate) struct TypeItem {
    pub docs: Vec<String>,
    pub kind: Kind,
    pub name: Ident,
    /// Objects or versors that every value of this type also is.
    pub is_also: Vec<Ident>,
    pub blades: Vec<BladeSet>,
    /// Expressions in `self` that are zero.
    pub facts: Vec<Expr>,
}

#[derive(Clone)]
pub(crate) enum BladeSet {
    List(Span, Vec<BladeName>),
    Grades(Vec<Number>),
    /// A type, or `even`, `odd` or `all`.
    Named(Ident),
}

pub(crate) struct RuleItem {
    pub tuned: Option<Ident>,
    pub operator: Ident,
    pub operands: Vec<Vec<Ident>>,
    pub result: Ident,
}

pub(crate) struct FormulaItem {
    pub operator: Ident,
    pub operands: [(Ident, Vec<Ident>); 2],
    pub body: Block,
}

pub(crate) struct KernelItem {
    pub docs: Vec<String>,
    pub tuned: Option<Ident>,
    /// Whether kernels of other blocks may call it.
    pub is_exported: bool,
    pub visibility: syn::Visibility,
    pub name: Ident,
    pub parameters: Vec<(Ident, BladeSet)>,
    /// One type, or those of a tuple.
    pub results: Option<Vec<BladeSet>>,
    pub facts: Vec<Expr>,
    pub body: Block,
}

impl BladeSet {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::List(span, _) => *span,
            Self::Grades(grades) => grades.first().map_or(Span::call_site(), |grade| grade.span),
            Self::Named(name) => name.span(),
        }
    }
}
