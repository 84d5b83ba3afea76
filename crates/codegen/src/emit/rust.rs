//! An algebra as a Rust module with one submodule for each type.

use std::collections::HashMap;
use std::rc::Rc;

use super::routine::{Passing, Printer, tuple};
use super::rust_pairs;
use super::rust_type::type_source;
use super::{add_line, comment, kernel_notes};
use crate::model::{Blade, Model, Operator, SCALAR, TypeId};
use crate::names::{Namer, camel_case, is_keyword, snake_case};
use crate::plan::{Code, Kernel, Operation, Plan, Routine, Shape};

/// The generated code. It expects `rt`, the runtime crate, to be in scope in `root`.
pub(crate) struct Module {
    pub root: String,
    pub children: Vec<Child>,
}

/// A submodule.
pub(crate) struct Child {
    /// Its declaration, up to the semicolon or brace.
    pub head: String,
    pub name: String,
    pub source: String,
}

impl Child {
    fn private(name: &str, source: String) -> Self {
        Self { head: format!("mod {name}"), name: name.to_owned(), source }
    }
}

pub(super) fn blade_constant(Blade { name, mask, sign }: &Blade) -> String {
    format!("rt::Blade::new(\"{name}\", {mask:#b}, {sign})")
}

pub(crate) fn module(model: &Model, plan: &Plan) -> Module {
    let mut namer = Namer::avoiding(
        ["rt", "kernels", "pairs", "basis32", "basis64", "core", "std", "mod"]
            .into_iter()
            .chain(model.types.iter().map(|t| &*t.name)),
    );
    let mut module_name = |name: &str| {
        let name = snake_case(name);
        namer.claim(if is_keyword(&name) { name + "_type" } else { name })
    };
    let mut writer = Writer {
        model,
        modules: model.types.iter().map(|declared| module_name(&declared.name)).collect(),
        routines: vec![String::new(); model.types.len()],
        paths: HashMap::new(),
        namer: Namer::default(),
    };
    let (pairs, mut products) = rust_pairs::rows(model, plan);
    for (&key, operation) in &plan.operations {
        products[key.0] += &writer.product_line(key, operation).unwrap_or_default();
    }
    let has_own_code =
        plan.operations.values().any(|operation| !matches!(operation.code, Code::Table(_)));
    let product = if has_own_code { ", product" } else { "" };
    let mut root =
        format!("use rt::support::{{capability, conversion, element, operand{product}}};\n\n");
    let mut children = vec![Child::private("pairs", pairs)];
    for bits in [32, 64] {
        let name = format!("basis{bits}");
        let head = format!(
            "/// Each basis blade, and the pseudoscalar `I`, as an `f{bits}` constant of the narrowest general type.\n\
             #[allow(non_upper_case_globals)]\npub mod {name}"
        );
        children.push(Child { head, name, source: rust_pairs::basis(model, &format!("f{bits}")) });
    }
    for id in model.declared() {
        add_line!(root, "pub use self::{}::{};", writer.modules[id], model.types[id].name);
        let source = format!(
            "use super::*;\n\n{}\n{}{}",
            type_source(model, plan, id),
            products[id],
            writer.routines[id]
        );
        children.push(Child::private(&writer.modules[id], source));
    }
    if !plan.kernels.is_empty() {
        let is_public = plan.kernels.iter().any(|kernel| kernel.visibility == "pub");
        add_line!(root, "{} use self::kernels::*;", if is_public { "pub" } else { "pub(crate)" });
        let printer = Printer { model, passing: Passing::Public(""), runtime: "rt" };
        let visibility =
            |kernel: &Kernel| if kernel.visibility == "pub" { "pub" } else { "pub(crate)" };
        let all = plan
            .kernels
            .iter()
            .map(|kernel| kernel_source(&printer, kernel, visibility(kernel), ""));
        children
            .push(Child::private("kernels", format!("use super::*;\n{}", all.collect::<String>())));
    }
    add_line!(
        root,
        "\n/// Marks the types of this algebra.\n#[derive(Clone, Copy, Debug)]\npub enum Basis {{}}\n"
    );
    add_line!(
        root,
        "impl rt::Algebra for Basis {{\nconst DIMENSION: usize = {};",
        model.basis.dimension()
    );
    let [length, inverse] = model.basis.length;
    if length != 0 {
        add_line!(root, "const LENGTH: [u16; 2] = [{length:#b}, {inverse:#b}];");
    }
    let mut pseudoscalar = model.basis.blade(model.basis.all());
    pseudoscalar.sign = model.basis.pseudoscalar_sign;
    if pseudoscalar.sign < 0 {
        pseudoscalar.name.insert(0, '-');
    }
    add_line!(root, "const PSEUDOSCALAR: rt::Blade = {};\n}}", blade_constant(&pseudoscalar));
    if let Some((negative, null)) = model
        .basis
        .signature()
        .filter(|_| plan.operations.values().any(|op| matches!(op.code, Code::Loop)))
    {
        let name = "rt::support::dense::Signature";
        add_line!(
            root,
            "\nimpl Basis {{\nconst SIGNATURE: {name} = {name} {{ negative: {negative:#b}, null: {null:#b} }};\n}}"
        );
    }
    Module { root, children }
}

/// Kernels that stand outside their algebra, whose module is at `path`.
pub(crate) fn kernels(model: &Model, kernels: &[Kernel], path: &str) -> String {
    let (prefix, runtime) = (format!("{path}::"), format!("{path}::__runtime"));
    let printer = Printer { model, passing: Passing::Public(&prefix), runtime: &runtime };
    let lints = "#[allow(clippy::all, clippy::pedantic, clippy::nursery)]\n";
    kernels
        .iter()
        .map(|kernel| kernel_source(&printer, kernel, &kernel.visibility, lints))
        .collect()
}

fn kernel_source(printer: &Printer, kernel: &Kernel, visibility: &str, attributes: &str) -> String {
    let (mut text, routine) = ("\n".to_owned(), &kernel.routine);
    comment(&mut text, "///", &kernel.docs);
    if !kernel.docs.is_empty() {
        add_line!(text, "///");
    }
    comment(&mut text, "///", &kernel_notes(printer.model, kernel));
    if kernel.is_exported {
        add_line!(text, "#[allow(dead_code)]");
    }
    let (inline, body) = printer.body(routine, tuple);
    let (name, runtime, signature) = (&kernel.name, printer.runtime, printer.signature(routine));
    add_line!(
        text,
        "{attributes}{inline}\n{visibility} fn {name}<T: {runtime}::Scalar>{signature} {{\n{body}\n}}"
    );
    text
}

struct Writer<'a> {
    model: &'a Model,
    modules: Vec<String>,
    /// The source of the routines that each type's module holds.
    routines: Vec<String>,
    paths: HashMap<*const Routine, String>,
    namer: Namer,
}

impl Writer<'_> {
    fn name(&self, id: TypeId) -> &str {
        if id == SCALAR { "T" } else { &self.model.types[id].name }
    }

    /// `None` for a pair that is in its row.
    fn product_line(
        &mut self,
        (a, operator, b): (TypeId, Operator, TypeId),
        operation: &Operation,
    ) -> Option<String> {
        if let Code::Table(_) = operation.code {
            return None;
        }
        let name = camel_case(operator.name());
        let implemented = match operator {
            Operator::Add => "Addition::plus".to_owned(),
            Operator::Sub => "Subtraction::minus".to_owned(),
            _ => format!("{name}::{}", operator.name()),
        };
        let head = format!(
            "{implemented}({}, {}) -> {}",
            self.name(a),
            self.name(b),
            self.name(operation.result)
        );
        if let Code::Printed(routine) = &operation.code {
            return Some(format!("product!({head} = {});\n", self.routine_path(operator, routine)));
        }
        let (dense, size) = ("rt::support::dense", 1_usize << self.model.basis.dimension());
        let sums = match operator {
            Operator::Transform => format!(
                "{dense}::transform::<T, _, _, {size}>(Basis::SIGNATURE, a, a.reverse(), b)"
            ),
            _ => format!(
                "{dense}::product::<T, _, _, {size}>(Basis::SIGNATURE, {dense}::Product::{name}, a, b)"
            ),
        };
        let value = if operation.result == SCALAR {
            format!("{sums}[0]")
        } else {
            format!("{dense}::gather(&{sums})")
        };
        Some(format!("product!({head}, |a, b| {value});\n"))
    }

    /// Writes the routine into the module of its left operand the first time it is needed.
    fn routine_path(&mut self, operator: Operator, routine: &Rc<Routine>) -> String {
        if let Some(path) = self.paths.get(&Rc::as_ptr(routine)) {
            return path.clone();
        }
        let [a, b] =
            [0, 1].map(|k| if let Shape::Type(id) = routine.parameters[k].1 { id } else { SCALAR });
        let module = &self.modules[a];
        let path = self.namer.claim(format!("{module}::{}_{}", operator.name(), self.modules[b]));
        let printer = Printer { model: self.model, passing: Passing::Arrays, runtime: "rt" };
        let ((inline, body), name) = (printer.body(routine, tuple), &path[module.len() + 2..]);
        let (cost, signature) = (routine.program.cost(), printer.signature(routine));
        add_line!(
            self.routines[a],
            "\n/// Cost: {cost}.\n{inline}\npub(super) fn {name}<T: rt::Scalar>{signature} {{\n{body}\n}}"
        );
        self.paths.insert(Rc::as_ptr(routine), path.clone());
        path
    }
}
