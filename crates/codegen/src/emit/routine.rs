//! The body of a routine in Rust.

use super::{add_line, join};
use crate::model::{Model, SCALAR};
use crate::names::Namer;
use crate::plan::{Routine, Shape};
use crate::symbolic::{Expr, Function, Statement};

/// Routines with more instructions than this are left to the compiler to inline or not. They
/// switch the CPU features of lanes back on by themselves.
const MOST_INLINED: usize = 320;

/// How values of declared types come in and go out.
#[derive(Clone, Copy)]
pub(super) enum Passing<'a> {
    /// As bare arrays.
    Arrays,
    /// As `self`, inside the algebra's module.
    Method,
    /// As the types, through their public interface at this path.
    Public(&'a str),
}

pub(super) struct Printer<'a> {
    pub model: &'a Model,
    pub passing: Passing<'a>,
    /// The path of the runtime crate.
    pub runtime: &'a str,
}

struct Names {
    inputs: Vec<String>,
    temporary: String,
}

impl Printer<'_> {
    pub(super) fn type_name(&self, shape: &Shape) -> String {
        match (shape, self.passing) {
            (Shape::Type(SCALAR), _) => "T".to_owned(),
            (Shape::Mask, _) => format!("<T as {}::Scalar>::Mask", self.runtime),
            (Shape::Type(id), Passing::Method) => format!("{}<T>", self.model.types[*id].name),
            (Shape::Type(id), Passing::Public(path)) => {
                format!("{path}{}<T>", self.model.types[*id].name)
            }
            _ => format!("[T; {}]", shape.blades(self.model).len()),
        }
    }

    /// `(a: .., b: ..) -> ..`
    pub(super) fn signature(&self, routine: &Routine) -> String {
        let parameters = routine
            .parameters
            .iter()
            .map(|(name, shape)| format!("{name}: {}", self.type_name(shape)));
        format!(
            "({}) -> {}",
            join(parameters),
            tuple(routine.results.iter().map(|shape| self.type_name(shape)))
        )
    }

    /// The inlining attribute and the body. `finish` turns the results into the returned value.
    pub(super) fn body(
        &self,
        routine: &Routine,
        finish: impl Fn(Vec<String>) -> String,
    ) -> (&'static str, String) {
        let (mut text, program) = (String::new(), &routine.program);
        let names = self.unpack(routine, &mut text);
        for statement in &program.statements {
            let temporary = |k: &usize| format!("{}{k}", names.temporary);
            match statement {
                Statement::Let(k, value) => {
                    add_line!(text, "let {} = {};", temporary(k), names.print(value))
                }
                Statement::Call(results, function, arguments) => {
                    let results =
                        join(results.iter().map(|k| k.as_ref().map_or("_".to_owned(), temporary)));
                    let pattern = match function {
                        Function::SinCos => format!("({results})"),
                        Function::Runtime(_, 2..) => format!("[{results}]"),
                        _ => results,
                    };
                    add_line!(text, "let {pattern} = {};", self.call(*function, arguments, &names));
                }
            }
        }
        let mut values = program.results.iter().map(|result| names.print(result));
        let pack = |shape: &Shape| {
            self.pack(shape, &join(values.by_ref().take(shape.blades(self.model).len())))
        };
        let result = finish(routine.results.iter().map(pack).collect());
        match text.rfind(&format!("let {result} = ")) {
            // The last statement is the result, which then needs no name.
            Some(start) => {
                text.replace_range(start..start + "let  = ".len() + result.len(), "");
                text.truncate(text.len() - ";\n".len());
            }
            None => text += &result,
        }
        if program.cost().fused <= MOST_INLINED {
            return ("#[inline(always)]", text);
        }
        ("#[inline]", format!("T::enter(#[inline(always)] || {{\n{text}\n}})"))
    }

    fn pack(&self, shape: &Shape, values: &str) -> String {
        let name = |id: &usize| &self.model.types[*id].name;
        match (shape, self.passing) {
            (Shape::Type(SCALAR) | Shape::Mask, _) => values.to_owned(),
            (Shape::Type(id), Passing::Method) => format!("{}([{values}])", name(id)),
            (Shape::Type(id), Passing::Public(path)) => {
                let is_general = self.model.types[*id].kind == crate::syntax::Kind::General;
                format!(
                    "{path}{}::from_array{}([{values}])",
                    name(id),
                    if is_general { "" } else { "_unchecked" }
                )
            }
            _ => format!("[{values}]"),
        }
    }

    /// Names each coefficient of the parameters.
    fn unpack(&self, routine: &Routine, text: &mut String) -> Names {
        let mut namer = Namer::avoiding(routine.parameters.iter().map(|parameter| &*parameter.0));
        let array = |(name, shape): &(String, Shape)| match (shape, self.passing) {
            (Shape::Type(_), Passing::Method) => "self.0".to_owned(),
            (Shape::Type(_), Passing::Public(_)) => format!("{name}.to_array()"),
            _ => name.clone(),
        };
        if let Some(hook) = &routine.tuned {
            let arguments = join(routine.parameters.iter().map(array));
            // A constant condition keeps the general code out of the tuned type's copy, where it would
            // split the arguments into scalars before the compiler saw that it was dead.
            let flag = hook.to_uppercase();
            add_line!(
                text,
                "if const {{ T::TUNED_{flag} }} {{\nreturn T::tuned_{hook}({arguments});\n}}"
            );
        }
        let mut inputs = Vec::new();
        for parameter @ (name, shape) in &routine.parameters {
            let first = inputs.len();
            let is_used = |k: usize| routine.program.used_inputs.contains(&k);
            if *shape == Shape::Type(SCALAR) {
                inputs.push(name.clone());
                if !is_used(first) {
                    add_line!(text, "let _ = {name};");
                }
                continue;
            }
            let name = name.trim_end_matches('_');
            // `a12` for `e12` of `a`, but `axis_e12` for `e12` of `axis`.
            let variable = |field: &str| match field.strip_prefix('e') {
                Some(indices)
                    if name.len() == 1 && indices.starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    format!("{name}{indices}")
                }
                _ => format!("{name}_{field}"),
            };
            inputs.extend(
                shape.blades(self.model).iter().map(|blade| namer.claim(variable(blade.field()))),
            );
            let pattern =
                join((first..inputs.len()).map(|k| if is_used(k) { &inputs[k] } else { "_" }));
            add_line!(text, "let [{pattern}] = {};", array(parameter));
        }
        let mut temporary = "t".to_owned();
        let taken = || inputs.iter().chain(routine.parameters.iter().map(|parameter| &parameter.0));
        while taken().any(|name| {
            name.strip_prefix(&temporary).is_some_and(|rest| rest.parse::<usize>().is_ok())
        }) {
            temporary.push('t');
        }
        Names { inputs, temporary }
    }

    fn call(&self, function: Function, arguments: &[Expr], names: &Names) -> String {
        let all = || join(arguments.iter().map(|argument| names.print(argument)));
        let operand = |k: usize| names.operand(&arguments[k]);
        let method = match function {
            Function::Recip => return format!("T::one() / {}", operand(0)),
            Function::And => return format!("{} & {}", operand(0), operand(1)),
            Function::Or => return format!("{} | {}", operand(0), operand(1)),
            Function::Not => return format!("!{}", operand(0)),
            Function::Select => return format!("T::select({})", all()),
            Function::Runtime(name, _) => {
                return format!("{}::support::factors::{name}({})", self.runtime, all());
            }
            Function::Sqrt => "sqrt",
            Function::Abs => "abs",
            Function::SinCos => "sin_cos",
            Function::Atan2 => "atan2",
            Function::Exp => "exp",
            Function::Ln => "ln",
            Function::Min => "min",
            Function::Max => "max",
            Function::LessThan => "less_than",
            Function::AtMost => "at_most",
        };
        format!(
            "{}.{method}({})",
            operand(0),
            join(arguments[1..].iter().map(|argument| names.print(argument)))
        )
    }
}

/// One item as it is, several in brackets.
pub(super) fn tuple(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    if items.len() == 1 { join(items) } else { format!("({})", join(items)) }
}

impl Names {
    fn print(&self, expr: &Expr) -> String {
        self.print_binding(expr).0
    }

    /// The expression, bracketed unless a method could follow it.
    fn operand(&self, expr: &Expr) -> String {
        let (text, is_tight) = self.print_binding(expr);
        if is_tight { text } else { format!("({text})") }
    }

    fn print_binding(&self, expr: &Expr) -> (String, bool) {
        match expr {
            Expr::Input(k) => (self.inputs[*k].clone(), true),
            Expr::Temporary(k) => (format!("{}{k}", self.temporary), true),
            Expr::Constant(value) => (constant(*value), true),
            Expr::Neg(inner) => (format!("-{}", self.operand(inner)), false),
            Expr::Mul(a, b) => (format!("{} * {}", self.operand(a), self.operand(b)), false),
            Expr::Chain(first, steps) => {
                let (mut text, mut is_tight) = self.print_binding(first);
                for (is_negative, step) in steps {
                    if let Expr::Mul(a, b) = step {
                        if !is_tight {
                            text = format!("({text})");
                        }
                        text += if *is_negative { ".sub_mul(" } else { ".add_mul(" };
                        text += &format!("{}, {})", self.print(a), self.print(b));
                    } else {
                        text += if *is_negative { " - " } else { " + " };
                        text += &self.operand(step);
                    }
                    is_tight = matches!(step, Expr::Mul(..));
                }
                (text, is_tight)
            }
        }
    }
}

fn constant(value: f64) -> String {
    match value {
        0.0 => "T::zero()".to_owned(),
        1.0 => "T::one()".to_owned(),
        _ => format!("T::from_f64({value:?})"),
    }
}
