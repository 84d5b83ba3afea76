//! Runs the notation of kernels on symbols.

mod functions;

use proc_macro2::{Ident, Span};
use syn::{Error, Result};

use super::operation::define;
use super::{Kernel, Planner, Shape};
use crate::error::list;
use crate::model::{Operator, Product, TypeId, grade};
use crate::symbolic::{Function, Graph, Multivector, Prover, Value};
use crate::syntax::{BladeName, BladeSet, Block, Expr, ExprKind, Kind, Pattern};

/// Terms that one function may sum.
const MOST_WORK: usize = 150_000;

/// Functions of scalars: the name, the number of arguments, the function and which of its results.
const SCALAR_FUNCTIONS: [(&str, usize, Function, usize); 10] = [
    ("sqrt", 1, Function::Sqrt, 0),
    ("recip", 1, Function::Recip, 0),
    ("abs", 1, Function::Abs, 0),
    ("sin", 1, Function::SinCos, 0),
    ("cos", 1, Function::SinCos, 1),
    ("exp", 1, Function::Exp, 0),
    ("ln", 1, Function::Ln, 0),
    ("atan2", 2, Function::Atan2, 0),
    ("min", 2, Function::Min, 0),
    ("max", 2, Function::Max, 0),
];

/// The methods of one operand that always have a result, and so exist in shaders too.
pub(crate) const TOTAL_METHODS: [&str; 9] = [
    "reverse",
    "involute",
    "conjugate",
    "dual",
    "undual",
    "complement",
    "uncomplement",
    "norm_squared",
    "norm",
];

/// Functions of the notation whose names a kernel may also have, and then hides.
const HIDEABLE: [&str; 3] = ["log", "powf", "ideal_norm"];

fn unary_names() -> impl Iterator<Item = &'static str> {
    TOTAL_METHODS.into_iter().chain(["scalar", "normalize", "inverse"])
}

#[derive(Clone)]
pub(super) enum Operand {
    /// With its type, where parameters and rules give one.
    Element(Multivector, Option<TypeId>),
    Mask(Value),
    Tuple(Vec<Operand>),
}

impl Operand {
    fn of_scalar(value: Value) -> Self {
        Self::Element(value.into(), None)
    }

    pub(super) fn element(self, span: Span) -> Result<Multivector> {
        self.typed(span).map(|typed| typed.0)
    }

    fn typed(self, span: Span) -> Result<(Multivector, Option<TypeId>)> {
        match self {
            Self::Element(element, id) => Ok((element, id)),
            Self::Mask(_) => {
                Err(Error::new(span, "expected an element of the algebra, found a comparison"))
            }
            Self::Tuple(_) => {
                Err(Error::new(span, "expected an element of the algebra, found a tuple"))
            }
        }
    }

    pub(super) fn mask(self, span: Span) -> Result<Value> {
        match self {
            Self::Mask(mask) => Ok(mask),
            _ => Err(Error::new(span, "expected a comparison, such as `a < b`")),
        }
    }
}

pub(super) struct Evaluator<'a> {
    planner: &'a Planner<'a>,
    pub graph: &'a mut Graph,
    pub prover: Prover,
    scope: Vec<(String, Operand)>,
    /// The kernels that may be called. A later one hides an earlier one of its name.
    pub kernels: &'a [&'a Kernel],
    /// What `normalize` has given with `x ~x = 1`.
    pub units: Vec<Multivector>,
    /// Whether operations take their cheapest form, or their definition.
    pub uses_forms: bool,
    work_before: usize,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(planner: &'a Planner<'a>, graph: &'a mut Graph) -> Self {
        let (prover, work_before) = (Prover::new(graph, &[]), graph.work);
        Self {
            planner,
            graph,
            prover,
            scope: Vec::new(),
            kernels: &[],
            units: Vec::new(),
            uses_forms: false,
            work_before,
        }
    }

    pub(super) fn bind(&mut self, name: &Ident, operand: Operand) {
        self.scope.push((name.to_string(), operand));
    }

    pub(super) fn bind_self(&mut self, operand: Operand) {
        self.scope.push(("self".to_owned(), operand));
    }

    /// Every coefficient of each fact.
    pub(super) fn facts(&mut self, facts: &[Expr]) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        for fact in facts {
            values.extend(self.evaluate(fact)?.element(fact.span)?.values());
        }
        Ok(values)
    }

    pub(super) fn block(&mut self, block: &Block) -> Result<Operand> {
        let outside = self.scope.len();
        for (pattern, expr) in &block.bindings {
            match (pattern, self.evaluate(expr)?) {
                (Pattern::Name(name), value) => self.bind(name, value),
                (Pattern::Tuple(_, names), Operand::Tuple(parts)) if names.len() == parts.len() => {
                    names.iter().zip(parts).for_each(|(name, part)| self.bind(name, part));
                }
                (Pattern::Tuple(span, names), _) => {
                    return Err(Error::new(
                        *span,
                        format!("the value is not a tuple of {}", names.len()),
                    ));
                }
            }
        }
        let result = self.evaluate(&block.result);
        self.scope.truncate(outside);
        result
    }

    fn evaluate(&mut self, expr: &Expr) -> Result<Operand> {
        let value = match &expr.kind {
            ExprKind::Number(number) => Operand::of_scalar(Value::constant(*number)),
            ExprKind::Name(name) => self.lookup(name)?,
            ExprKind::Block(block) => self.block(block)?,
            ExprKind::Part(whole, set) => {
                let whole = self.evaluate(whole)?.element(whole.span)?;
                Operand::Element(self.part(&whole, set)?, None)
            }
            ExprKind::Tuple(parts) => {
                let flat = |part: &Expr| match self.evaluate(part)? {
                    Operand::Tuple(_) => Err(Error::new(part.span, "tuples do not nest")),
                    value => Ok(value),
                };
                Operand::Tuple(parts.iter().map(flat).collect::<Result<_>>()?)
            }
            ExprKind::Call(name, arguments) => {
                let mut values = Vec::new();
                for argument in arguments {
                    values.push((self.evaluate(argument)?, argument.span));
                }
                self.call(name, values)?
            }
        };
        if self.graph.work - self.work_before > MOST_WORK {
            let message = format!(
                "this function has over {MOST_WORK} terms by here: split it, or use narrower types"
            );
            return Err(Error::new(expr.span, message));
        }
        Ok(value)
    }

    fn part(&self, whole: &Multivector, set: &BladeSet) -> Result<Multivector> {
        let model = self.planner.model;
        if let BladeSet::Grades(grades) = set {
            let grades: Vec<_> =
                grades.iter().map(|k| model.grade_number(k)).collect::<Result<_>>()?;
            return Ok(whole.keep(|mask| grades.contains(&grade(mask))));
        }
        let blades = model.blades(set)?;
        Ok(whole.keep(|mask| blades.iter().any(|blade| blade.mask == mask)))
    }

    fn lookup(&self, name: &Ident) -> Result<Operand> {
        let (model, text) = (self.planner.model, name.to_string());
        if let Some((_, value)) = self.scope.iter().rfind(|entry| entry.0 == text) {
            return Ok(value.clone());
        }
        if text == "I" {
            return Ok(Operand::Element(
                Multivector::blade(model.basis.all(), model.basis.pseudoscalar_sign),
                None,
            ));
        }
        let blade = model.find_blade(&BladeName { span: name.span(), text }).map_err(|error| {
            let (names, blades) =
                (list(self.scope.iter().map(|entry| &entry.0)), error.to_string());
            let blades = blades.split_once("; ").map_or("", |halves| halves.1);
            Error::new(
                name.span(),
                format!("unknown name `{name}`; the variables are {names}; {blades}"),
            )
        })?;
        Ok(Operand::Element(Multivector::blade(blade.mask, blade.sign), None))
    }

    fn scalar(&mut self, (operand, span): (Operand, Span)) -> Result<Value> {
        let element = operand.element(span)?;
        let others = element
            .iter()
            .filter(|&(mask, value)| mask != 0 && !self.prover.is_zero(self.graph, value));
        let others: Vec<_> = others.map(|term| term.0).collect();
        if others.is_empty() {
            return Ok(element.get(0));
        }
        let blades = self.planner.model.list_blades(&others);
        let message = match self.prover.is_zero(self.graph, element.get(0)) {
            true => {
                format!("expected a scalar, but this has only {blades}; `.norm()` gives its size")
            }
            false => {
                format!("expected a scalar, but this also has {blades}; `.scalar()` drops the rest")
            }
        };
        Err(Error::new(span, message))
    }

    fn call(&mut self, name: &Ident, arguments: Vec<(Operand, Span)>) -> Result<Operand> {
        let text = name.to_string();
        if let Some(kernel) = self.kernels.iter().rfind(|kernel| kernel.name == text) {
            return self.inline(kernel, name, arguments);
        }
        if matches!(text.as_str(), "exp" | "log" | "sqrt") {
            let [x] = exactly(name, arguments)?;
            return self.transcendental(&text, x);
        }
        if let Some(&(_, count, function, result)) =
            SCALAR_FUNCTIONS.iter().find(|known| known.0 == text)
        {
            check_count(name, &arguments, count)?;
            let values: Vec<_> = arguments
                .into_iter()
                .map(|argument| self.scalar(argument))
                .collect::<Result<_>>()?;
            return Ok(Operand::of_scalar(self.graph.call(function, &values)[result]));
        }
        if let Some(operator) = Operator::named(&text) {
            return self.binary(operator, exactly(name, arguments)?);
        }
        match text.as_str() {
            "less_than" | "at_most" => {
                let [a, b] = exactly(name, arguments)?;
                let values = [self.scalar(a)?, self.scalar(b)?];
                let function =
                    if text == "less_than" { Function::LessThan } else { Function::AtMost };
                Ok(Operand::Mask(self.graph.apply(function, &values)))
            }
            "not" => {
                let [(mask, span)] = exactly(name, arguments)?;
                Ok(Operand::Mask(self.graph.apply(Function::Not, &[mask.mask(span)?])))
            }
            "select" => self.select(exactly(name, arguments)?),
            "div" => self.divide(exactly(name, arguments)?, name.span()),
            "powf" => self.power(name, exactly(name, arguments)?),
            _ => self.unary(name, arguments),
        }
    }

    fn select(&mut self, [condition, then, otherwise]: [(Operand, Span); 3]) -> Result<Operand> {
        let condition = condition.0.mask(condition.1)?;
        let ((a, a_type), (b, b_type)) = (then.0.typed(then.1)?, otherwise.0.typed(otherwise.1)?);
        let masks = [a.masks(), b.masks()].concat().into_iter();
        let chosen = masks.map(|mask| {
            (mask, self.graph.apply(Function::Select, &[condition, a.get(mask), b.get(mask)]))
        });
        Ok(Operand::Element(chosen.collect(), a_type.filter(|_| a_type == b_type)))
    }

    fn unary(&mut self, name: &Ident, arguments: Vec<(Operand, Span)>) -> Result<Operand> {
        let (model, text) = (self.planner.model, name.to_string());
        let accessor = model.basis.parse_blade(&text);
        if accessor.is_none()
            && unary_names().chain(["neg", "ideal_norm"]).all(|known| known != text)
        {
            let known =
                Operator::names().chain(unary_names()).chain(SCALAR_FUNCTIONS.map(|known| known.0));
            let known =
                known.chain(HIDEABLE).chain(["grade::<K>", "part::<Type>"]).map(str::to_owned);
            let known = list(known.chain(self.kernels.iter().map(|kernel| kernel.name.clone())));
            return Err(Error::new(
                name.span(),
                format!("unknown function `{name}`; there are the blades' names and {known}"),
            ));
        }
        let [(x, span)] = exactly(name, arguments)?;
        let (x, id) = x.typed(span)?;
        let is_versor = id.is_some_and(|id| model.types[id].kind == Kind::Versor);
        Ok(match text.as_str() {
            "neg" => Operand::Element(x.scaled(-1.0), id),
            "scalar" => Operand::of_scalar(x.get(0)),
            "norm_squared" => Operand::of_scalar(x.norm_squared(self.graph, &model.basis)),
            "norm" => Operand::of_scalar(self.norm(&x)),
            "ideal_norm" if model.basis.is_degenerate() => {
                Operand::of_scalar(self.norm(&x.complement(&model.basis)))
            }
            "ideal_norm" => {
                return Err(Error::new(name.span(), "only a degenerate metric has an ideal norm"));
            }
            "normalize" => self.normalize(&x, name.span())?,
            "reverse" if is_versor => Operand::Element(x.reverse(), id),
            "inverse" => self.inverse(&x, id, name.span())?,
            _ => match (x.unary(&text, self.graph, &model.basis), accessor) {
                (Some(image), _) => Operand::Element(image, None),
                (_, blade) => Operand::of_scalar(
                    x.stored(blade.as_slice()).first().copied().unwrap_or(Value::ZERO),
                ),
            },
        })
    }

    fn binary(
        &mut self,
        operator: Operator,
        [(a, a_span), (b, b_span)]: [(Operand, Span); 2],
    ) -> Result<Operand> {
        let (planner, model) = (self.planner, self.planner.model);
        if let (
            Operand::Mask(a),
            Operator::Product(product @ (Product::Regressive | Product::Inner)),
        ) = (&a, operator)
        {
            let function = if product == Product::Inner { Function::Or } else { Function::And };
            return Ok(Operand::Mask(self.graph.apply(function, &[*a, b.mask(b_span)?])));
        }
        let ((a, a_type), (b, b_type)) = (a.typed(a_span)?, b.typed(b_span)?);
        if a.len() * b.len() * if operator == Operator::Transform { a.len() / 8 + 1 } else { 1 }
            > MOST_WORK
        {
            return Err(Error::new(
                a_span,
                format!("this product has over {MOST_WORK} terms: use narrower types"),
            ));
        }
        let blades: Vec<_> = b.masks().into_iter().map(|mask| model.basis.blade(mask)).collect();
        let key = a_type
            .filter(|_| self.uses_forms)
            .map(|id| (id, planner.form_key(operator, id, &blades, b_type)));
        let result = match key.filter(|key| planner.has_choices(&key.1)) {
            Some((id, key)) => {
                let form = planner.form(&key)?;
                let inputs = [a.stored(&model.types[id].blades), b.stored(&blades)].concat();
                let values = self.graph.import(&form.graph, &form.result.values(), &inputs);
                form.result.masks().into_iter().zip(values).collect()
            }
            None => define(operator, &a, &b, self.graph, &model.basis),
        };
        let id = a_type.zip(b_type).and_then(|(a, b)| match model.rules.get(&(a, operator, b)) {
            Some(rule) if rule.is_listed => Some(rule.result),
            _ => planner.natural_result((a, operator, b), &result.masks()),
        });
        let result =
            id.map_or(result.clone(), |id| result.keep(|mask| model.types[id].holds(&[mask])));
        Ok(Operand::Element(result, id))
    }

    fn inline(
        &mut self,
        kernel: &Kernel,
        name: &Ident,
        arguments: Vec<(Operand, Span)>,
    ) -> Result<Operand> {
        let (model, routine) = (self.planner.model, &kernel.routine);
        check_count(name, &arguments, routine.parameters.len())?;
        let mut inputs = Vec::new();
        for ((argument, span), (_, shape)) in arguments.into_iter().zip(&routine.parameters) {
            let argument = argument.element(span)?;
            self.planner.check_fit(
                &argument,
                shape,
                (self.graph, &mut self.prover),
                (span, "this argument"),
            )?;
            inputs.extend(argument.stored(shape.blades(model)));
        }
        let mut values = self.graph.import(&kernel.graph, &kernel.roots, &inputs).into_iter();
        let mut results = Vec::new();
        for shape in &routine.results {
            let stored = shape.blades(model).iter().zip(values.by_ref());
            let element: Multivector = stored
                .map(|(blade, value)| (blade.mask, value.scaled(blade.sign.into())))
                .collect();
            results.push(match shape {
                Shape::Type(id) => Operand::Element(element, Some(*id)),
                Shape::Blades(_) => Operand::Element(element, None),
                Shape::Mask => Operand::Mask(element.get(0)),
            });
        }
        Ok(if results.len() == 1 { results.remove(0) } else { Operand::Tuple(results) })
    }
}

/// Whether a kernel of this name would hide a function of the notation.
pub(super) fn is_built_in(name: &str) -> bool {
    let others = ["less_than", "at_most", "not", "select", "div", "neg"];
    Operator::names()
        .chain(unary_names())
        .chain(others)
        .chain(SCALAR_FUNCTIONS.map(|known| known.0))
        .any(|known| known == name)
}

fn wrong_count(name: &Ident, expected: usize, found: usize) -> Error {
    let message = format!(
        "`{name}` takes {expected} operand(s), counting a method's receiver, but has {found}"
    );
    Error::new(name.span(), message)
}

fn check_count<T>(name: &Ident, arguments: &[T], count: usize) -> Result<()> {
    if arguments.len() == count { Ok(()) } else { Err(wrong_count(name, count, arguments.len())) }
}

fn exactly<T, const N: usize>(name: &Ident, arguments: Vec<T>) -> Result<[T; N]> {
    arguments.try_into().map_err(|arguments: Vec<T>| wrong_count(name, N, arguments.len()))
}
