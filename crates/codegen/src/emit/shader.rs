//! Types, products and kernels in WGSL and GLSL.

mod runtime;

use super::{add_line, comment, join, promise_note, wrap};
use crate::error::{Error, list};
use crate::model::{Model, Operator, SCALAR, TypeId};
use crate::names::{Namer, camel_case, snake_case};
use crate::plan::{Kernel, MethodKind, Pair, Plan, Planner, Routine, Shape, TOTAL_METHODS};
use crate::symbolic::{Expr, Function, Statement};

/// Pairs of blades in one shader's products. All of CGA has fewer, and drivers take minutes for it.
const MOST_TERMS: usize = 1_000_000;

/// A shading language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// WebGPU's language.
    Wgsl,
    /// GLSL 3.30 or later, or ES 3.00 or later, without a `#version` line.
    Glsl,
}

/// What to put in a shader. By default that is every type and public kernel, and the operations that
/// the declaration lists. Choosing types brings every pair of them.
///
/// Each type is a struct of `f32` fields in storage order, so a slice of the Rust type is, byte for
/// byte, a storage buffer (`std430`) of the struct.
#[derive(Clone, Debug)]
pub struct Shader {
    target: Target,
    types: Option<Vec<String>>,
    operations: Option<Vec<String>>,
    kernels: Option<Vec<String>>,
}

fn owned(names: impl IntoIterator<Item = impl Into<String>>) -> Option<Vec<String>> {
    Some(names.into_iter().map(Into::into).collect())
}

/// A test for whether a name is chosen, once every choice is known to exist.
fn choice<'a>(
    chosen: Option<&'a Vec<String>>,
    what: &str,
    known: &[&str],
) -> Result<impl Fn(&str) -> bool + use<'a>, Error> {
    match chosen.into_iter().flatten().find(|name| !known.contains(&name.as_str())) {
        Some(name) => {
            Err(Error::new(format!("unknown {what} `{name}`; there are {}", list(known))))
        }
        None => {
            Ok(move |name: &str| chosen.is_none_or(|chosen| chosen.iter().any(|one| one == name)))
        }
    }
}

impl Shader {
    /// Everything, in this language.
    pub fn new(target: Target) -> Self {
        Self { target, types: None, operations: None, kernels: None }
    }

    /// Only operations whose operands are all among these types. Result types come along.
    #[must_use]
    pub fn types(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { types: owned(names), ..self }
    }

    /// Only these operations, such as `geometric`, `transform` or `reverse`.
    #[must_use]
    pub fn operations(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { operations: owned(names), ..self }
    }

    /// Only these kernels. The types they need come along.
    #[must_use]
    pub fn kernels(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { kernels: owned(names), ..self }
    }

    pub(crate) fn source(
        &self,
        model: &Model,
        plan: &Plan,
        extra: &[Kernel],
    ) -> Result<String, Error> {
        let kernels: Vec<_> = plan.kernels.iter().chain(extra).collect();
        let type_names: Vec<_> = model.declared().map(|id| &*model.types[id].name).collect();
        let has_type = choice(self.types.as_ref(), "type", &type_names)?;
        let has_operation = choice(
            self.operations.as_ref(),
            "operation",
            &Operator::names().chain(TOTAL_METHODS).collect::<Vec<_>>(),
        )?;
        let has_kernel = choice(
            self.kernels.as_ref(),
            "kernel",
            &kernels.iter().map(|k| &*k.name).collect::<Vec<_>>(),
        )?;
        let is_chosen = |id: TypeId| id == SCALAR || has_type(&model.types[id].name);

        let is_used = (0..model.types.len()).map(is_chosen).collect();
        let mut writer = Writer {
            model,
            target: self.target,
            is_used,
            namer: Namer::default(),
            text: String::new(),
        };
        let is_listed = |pair @ &(a, operator, b): &Pair| {
            let is_sum = matches!(operator, Operator::Add | Operator::Sub);
            model.requests.contains_key(pair) || is_sum && (b == SCALAR || a == b)
        };
        let operations = plan.operations.iter().filter(|(pair @ (a, op, b), _)| {
            (self.types.is_some() || is_listed(pair))
                && is_chosen(*a)
                && is_chosen(*b)
                && has_operation(op.name())
        });
        let size = |id: TypeId| model.types[id].blades.len();
        if operations.clone().map(|(key, _)| size(key.0) * size(key.2)).sum::<usize>() > MOST_TERMS
        {
            return Err(Error::new(format!(
                "this shader would have over {MOST_TERMS} terms: choose fewer types or operations"
            )));
        }
        let (planner, name) = (Planner::new(model), |id: TypeId| snake_case(&model.types[id].name));
        for (&key @ (a, operator, b), operation) in operations {
            let (routine, result) = planner.unrolled(key, operation).map_err(Error::located)?;
            let name = format!("{}_{}_{}", name(a), operator.name(), name(b));
            writer.function(
                &name,
                &routine,
                &[Shape::Type(a), Shape::Type(b)],
                &[Shape::Type(result)],
                &[],
            );
        }
        for id in model.declared().filter(|&id| is_chosen(id)) {
            for method in plan.methods[id].iter().filter(|method| {
                TOTAL_METHODS.contains(&&*method.name) && has_operation(&method.name)
            }) {
                if let MethodKind::Total(routine) = &method.kind {
                    let name = format!("{}_{}", name(id), method.name);
                    writer.function(&name, routine, &[Shape::Type(id)], &routine.results, &[]);
                }
            }
        }
        for kernel in kernels
            .iter()
            .filter(|k| has_kernel(&k.name) && (self.kernels.is_some() || k.visibility == "pub"))
        {
            let shapes: Vec<_> =
                kernel.routine.parameters.iter().map(|parameter| parameter.1.clone()).collect();
            let note = promise_note(model, kernel).map(|note| wrap(&note)).unwrap_or_default();
            writer.function(
                &kernel.name,
                &kernel.routine,
                &shapes,
                &kernel.routine.results,
                &[&kernel.docs[..], &note].concat(),
            );
        }
        Ok(writer.finish())
    }
}

struct Writer<'a> {
    model: &'a Model,
    target: Target,
    is_used: Vec<bool>,
    namer: Namer,
    text: String,
}

impl Writer<'_> {
    /// The first for WGSL, the second for GLSL.
    fn either<T>(&self, wgsl: T, glsl: T) -> T {
        if self.target == Target::Wgsl { wgsl } else { glsl }
    }

    fn type_name(&self, shape: &Shape) -> String {
        match (shape, shape.blades(self.model).len()) {
            (Shape::Mask, _) => "bool".to_owned(),
            (Shape::Type(SCALAR), _) | (Shape::Blades(_), 1) => {
                self.either("f32", "float").to_owned()
            }
            (Shape::Type(id), _) => format!(
                "{}{}",
                camel_case(&self.model.name.to_string()),
                self.model.types[*id].name
            ),
            (_, n @ 2..=4) => self.either(format!("vec{n}<f32>"), format!("vec{n}")),
            (_, n) => self.either(format!("array<f32, {n}>"), format!("float[{n}]")),
        }
    }

    fn declare(&self, name: &str, type_name: &str) -> String {
        self.either(format!("{name}: {type_name}"), format!("{type_name} {name}"))
    }

    fn structure(&self, name: &str, fields: impl Iterator<Item = (String, String)>) -> String {
        let end = self.either(",", ";");
        let fields: String = fields
            .map(|(field, kind)| format!("    {}{end}\n", self.declare(&field, &kind)))
            .collect();
        format!("struct {name} {{\n{fields}}}{}\n", self.either("", ";"))
    }

    fn finish(self) -> String {
        let mut text = format!(
            "// The algebra `{}`, generated by bladesmith. Do not edit.\n",
            self.model.name
        );
        for id in self.model.declared().filter(|&id| self.is_used[id]) {
            let (declared, number) = (&self.model.types[id], self.type_name(&Shape::Type(SCALAR)));
            add_line!(text);
            // An example in Rust is of no use in a shader.
            let example = declared.docs.windows(2).position(|pair| pair == ["", "```"]);
            comment(&mut text, "//", &declared.docs[..example.unwrap_or(declared.docs.len())]);
            let fields =
                declared.blades.iter().map(|blade| (blade.field().to_owned(), number.clone()));
            text += &self.structure(&self.type_name(&Shape::Type(id)), fields);
        }
        text + &runtime::definitions(self.target, &self.model.name.to_string(), &self.text)
            + &self.text
    }

    fn function(
        &mut self,
        name: &str,
        routine: &Routine,
        parameters: &[Shape],
        results: &[Shape],
        docs: &[String],
    ) {
        for shape in parameters.iter().chain(results) {
            if let Shape::Type(id) = shape {
                self.is_used[*id] = true;
            }
        }
        // The algebra's name and the suffix keep users' names clear of both languages' keywords.
        let name = self.namer.claim(format!("{}_{name}", self.model.name));
        let names: Vec<_> =
            routine.parameters.iter().map(|parameter| format!("in_{}", parameter.0)).collect();
        let mut inputs = Vec::new();
        for (name, shape) in names.iter().zip(parameters) {
            let blades = shape.blades(self.model);
            inputs.extend(blades.iter().enumerate().map(|(k, blade)| match shape {
                Shape::Type(1..) => format!("{name}.{}", blade.field()),
                _ if blades.len() == 1 => name.clone(),
                _ => format!("{name}[{k}]"),
            }));
        }
        let values = routine.program.results.iter().map(|result| print(result, &inputs));
        let mut text = "\n".to_owned();
        let (result, ending) = match results {
            [only] => {
                (self.type_name(only), format!("    return {};", self.pack(only, values.collect())))
            }
            _ => {
                let result = format!("{}Result", camel_case(&name));
                let items = results.iter().enumerate();
                text += &self.structure(
                    &result,
                    items.map(|(k, shape)| (format!("item{k}"), self.type_name(shape))),
                );
                let ending = self.return_tuple(&result, results, values);
                (result, ending)
            }
        };
        comment(&mut text, "//", docs);
        add_line!(text, "// Cost: {}.", routine.program.cost());
        let declared = join(
            names
                .iter()
                .zip(parameters)
                .map(|(name, shape)| self.declare(name, &self.type_name(shape))),
        );
        add_line!(
            text,
            "{} {{",
            self.either(
                format!("fn {name}({declared}) -> {result}"),
                format!("{result} {name}({declared})")
            )
        );
        routine
            .program
            .statements
            .iter()
            .for_each(|statement| self.statement(&mut text, statement, &inputs));
        add_line!(text, "{ending}\n}}");
        self.text += &text;
    }

    fn pack(&self, shape: &Shape, values: Vec<String>) -> String {
        match shape {
            Shape::Type(SCALAR) | Shape::Mask | Shape::Blades(_) if values.len() == 1 => {
                join(values)
            }
            _ => {
                format!("{}(\n        {}\n    )", self.type_name(shape), values.join(",\n        "))
            }
        }
    }

    fn return_tuple(
        &self,
        name: &str,
        results: &[Shape],
        mut values: impl Iterator<Item = String>,
    ) -> String {
        let mut text =
            format!("    {}{};\n", self.either("var ", ""), self.declare("result", name));
        for (k, shape) in results.iter().enumerate() {
            let values: Vec<_> = values.by_ref().take(shape.blades(self.model).len()).collect();
            if matches!(shape, Shape::Blades(_)) && values.len() > 4 {
                // naga gives a GLSL array inside a struct another type than a loose one.
                for (index, value) in values.iter().enumerate() {
                    add_line!(text, "    result.item{k}[{index}] = {value};");
                }
            } else {
                add_line!(text, "    result.item{k} = {};", self.pack(shape, values));
            }
        }
        text + "    return result;"
    }

    fn statement(&self, text: &mut String, statement: &Statement, inputs: &[String]) {
        use Function::{
            Abs, And, AtMost, Atan2, Exp, LessThan, Ln, Max, Min, Not, Or, Recip, Runtime, Select,
            SinCos, Sqrt,
        };
        let (results, function, arguments) = match statement {
            Statement::Let(k, value) => {
                return add_line!(
                    text,
                    "    {} t{k} = {};",
                    self.either("let", "float"),
                    print(value, inputs)
                );
            }
            Statement::Call(results, function, arguments) => (results, *function, arguments),
        };
        let x: Vec<_> = arguments.iter().map(|argument| print(argument, inputs)).collect();
        let algebra = self.model.name.to_string();
        if let (Runtime(name, count @ 2..), Some(first)) =
            (function, results.iter().flatten().next())
        {
            let kind = self.either("let".to_owned(), format!("vec{count}"));
            add_line!(
                text,
                "    {kind} r{first} = {}({});",
                runtime::name(&algebra, name),
                join(&x)
            );
        }
        for (index, k) in results.iter().enumerate().filter_map(|(index, k)| Some((index, (*k)?))) {
            let call = |name: &str| format!("{name}({})", join(&x));
            let value = match function {
                Sqrt => call("sqrt"),
                Abs => call("abs"),
                SinCos => call(["sin", "cos"][index]),
                Atan2 => call(self.either("atan2", "atan")),
                Exp => call("exp"),
                Ln => call("log"),
                Min => call("min"),
                Max => call("max"),
                Runtime(name, 1) => call(&runtime::name(&algebra, name)),
                Runtime(..) => {
                    format!("r{}[{index}]", results.iter().flatten().next().unwrap_or(&k))
                }
                Recip => format!("1.0 / ({})", x[0]),
                LessThan => format!("({}) < ({})", x[0], x[1]),
                AtMost => format!("({}) <= ({})", x[0], x[1]),
                And => format!("{} && {}", x[0], x[1]),
                Or => format!("{} || {}", x[0], x[1]),
                Not => format!("!{}", x[0]),
                Select => self.either(
                    format!("select({}, {}, {})", x[2], x[1], x[0]),
                    format!("{} ? {} : {}", x[0], x[1], x[2]),
                ),
            };
            let kind = if matches!(function, LessThan | AtMost | And | Or | Not) {
                "bool"
            } else {
                "float"
            };
            add_line!(text, "    {} t{k} = {value};", self.either("let", kind));
        }
    }
}

fn print(expr: &Expr, inputs: &[String]) -> String {
    let factor = |expr: &Expr| match expr {
        Expr::Chain(..) | Expr::Neg(_) => format!("({})", print(expr, inputs)),
        _ => print(expr, inputs),
    };
    match expr {
        Expr::Input(k) => inputs[*k].clone(),
        Expr::Temporary(k) => format!("t{k}"),
        Expr::Constant(value) => format!("{value:?}"),
        Expr::Neg(inner) => format!("-{}", factor(inner)),
        Expr::Mul(a, b) => format!("{} * {}", factor(a), factor(b)),
        Expr::Chain(first, steps) => {
            steps.iter().fold(print(first, inputs), |text, (is_negative, step)| {
                text + if *is_negative { " - " } else { " + " } + &factor(step)
            })
        }
    }
}
