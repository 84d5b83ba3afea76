//! One type in Rust: its struct, its methods and its conversions.

use super::routine::{Passing, Printer};
use super::rust::blade_constant;
use super::{add_line, comment, join, wrap};
use crate::model::{Blade, Model, Operator, SCALAR, TypeId, grade};
use crate::plan::{Method, MethodKind, Plan, Shape};
use crate::syntax::Kind;

pub(super) fn type_source(model: &Model, plan: &Plan, id: TypeId) -> String {
    let (declared, mut text) = (&model.types[id], String::new());
    let (name, count) = (&declared.name, declared.blades.len());
    comment(&mut text, "///", &declared.docs);
    if !declared.docs.is_empty() {
        add_line!(text, "///");
    }
    let blades = join(declared.blades.iter().map(|blade| format!("`{}`", blade.name)));
    comment(&mut text, "///", &wrap(&format!("Blades, in storage order: {blades}.")));
    add_line!(
        text,
        "#[derive(Clone, Copy, PartialEq)]\n#[repr(C)]\npub struct {name}<T>(pub(super) [T; {count}]);\n"
    );
    for marker in ["Zeroable", "Pod"] {
        let path = format!("rt::support::bytemuck::{marker}");
        add_line!(text, "// SAFETY: a `repr(C)` struct of one array has the array's layout.");
        add_line!(text, "unsafe impl<T: {path}> {path} for {name}<T> {{}}");
    }

    let printer = Printer { model, passing: Passing::Method, runtime: "rt" };
    let (mut generic, mut single, mut defect) = (String::new(), String::new(), String::new());
    for (k, blade) in declared.blades.iter().enumerate() {
        let what = if blade.mask == 0 {
            "The scalar part".to_owned()
        } else {
            format!("The coefficient of `{}`", blade.name)
        };
        add_line!(
            generic,
            "\n/// {what}.\n#[inline(always)]\npub fn {}(self) -> T {{\nself.0[{k}]\n}}",
            blade.field()
        );
    }
    for method in &plan.methods[id] {
        let target = if method.name == "defect" { &mut defect } else { &mut generic };
        method_source(&printer, method, target, &mut single);
    }
    add_line!(text, "\nimpl<T: rt::Scalar> {name}<T> {{{generic}}}");
    if !single.is_empty() {
        add_line!(text, "\nimpl<T: rt::Real> {name}<T> {{{single}}}");
    }
    element_source(&mut text, name, &declared.blades, &defect);
    capabilities(&mut text, model, plan, id);
    conversions(&mut text, model, id);
    text
}

/// Adds a method to the block for any scalar, or to the one for single values, or to both.
fn method_source(printer: &Printer, method: &Method, generic: &mut String, single: &mut String) {
    let (name, result) = (method.name, printer.type_name(&Shape::Type(method.result)));
    let header = |text: &mut String, paragraphs: &[&str]| {
        add_line!(text);
        if !method.doc.is_empty() {
            let paragraphs: Vec<_> = paragraphs.iter().map(|paragraph| wrap(paragraph)).collect();
            comment(text, "///", &paragraphs.join(&String::new()));
        }
    };
    let visibility = if method.doc.is_empty() { "" } else { "pub " };
    let errors = |error: &str| {
        format!(
            "`{error}` if there is no such value, to within rounding. `NotFinite` for NaN or overflow."
        )
    };
    let checked = format!("pub fn {name}(self) -> ::core::result::Result<{result}, rt::Error>");
    match &method.kind {
        MethodKind::Total(routine) => {
            let cost = routine.program.cost();
            let paragraphs = [method.doc, &format!("Cost: {cost}.")];
            header(generic, &paragraphs[..if cost.multiplications > 0 { 2 } else { 1 }]);
            let (inline, body) = printer.body(routine, join);
            add_line!(generic, "{inline}\n{visibility}fn {name}(self) -> {result} {{\n{body}\n}}");
        }
        MethodKind::Partial(routine, error) => {
            let doc = format!(
                "[`Self::{name}`] for lanes: where the mask is clear there is no result, and the value is zero."
            );
            header(generic, &[&doc, &format!("Cost: {}.", routine.program.cost())]);
            let (inline, body) =
                printer.body(routine, |results| format!("rt::support::masked({})", join(results)));
            add_line!(
                generic,
                "{inline}\npub fn {name}_masked(self) -> ({result}, T::Mask) {{\n{body}\n}}"
            );
            header(single, &[method.doc, "# Errors", &errors(error)]);
            add_line!(
                single,
                "#[inline]\n{checked} {{\nrt::support::checked(self, self.{name}_masked(), rt::Error::{error})\n}}"
            );
        }
        MethodKind::Iterative { function, closed, error } => {
            let closed = &printer.model.types[*closed].name;
            let call = format!("rt::support::series::{function}(self.part::<{closed}<T>>())");
            if let Some(error) = error {
                header(single, &[method.doc, "# Errors", &errors(error)]);
                add_line!(single, "{checked} {{\n{call}.map(rt::support::part)\n}}");
            } else {
                header(generic, &[method.doc]);
                let value = if method.result == SCALAR {
                    call
                } else {
                    format!("rt::support::part({call})")
                };
                add_line!(generic, "{visibility}fn {name}(self) -> {result} {{\n{value}\n}}");
            }
        }
    }
}

fn element_source(text: &mut String, name: &str, blades: &[Blade], defect: &str) {
    let sign = |blade: &Blade| if blade.sign < 0 { "-" } else { "" };
    let inline = if blades.len() <= 32 { "#[inline(always)]" } else { "#[inline]" };
    add_line!(
        text,
        "\nimpl<T: rt::Scalar> rt::Element<T> for {name}<T> {{\ntype Algebra = Basis;\n"
    );
    add_line!(text, "const NAME: &'static str = \"{name}\";");
    add_line!(
        text,
        "const BLADES: &'static [rt::Blade] = &[{}];\n",
        join(blades.iter().map(blade_constant))
    );
    add_line!(text, "{inline}\nfn stored(&self, mask: u16) -> Option<T> {{\nSome(match mask {{");
    for (k, blade) in blades.iter().enumerate() {
        add_line!(text, "{:#b} => {}self.0[{k}],", blade.mask, sign(blade));
    }
    add_line!(text, "_ => return None,\n}})\n}}\n");
    add_line!(text, "{inline}\nfn from_coefficients(mut of: impl FnMut(u16) -> T) -> Self {{");
    let values = join(blades.iter().map(|blade| format!("{}of({:#b})", sign(blade), blade.mask)));
    add_line!(text, "Self([{values}])\n}}\n{defect}}}\n");
}

fn capabilities(text: &mut String, model: &Model, plan: &Plan, id: TypeId) {
    let declared = &model.types[id];
    let (name, count, has_scalar) = (&declared.name, declared.blades.len(), declared.holds(&[0]));
    let result = |operator, right| {
        plan.operations.get(&(id, operator, right)).map(|operation| operation.result)
    };
    let is_versor = declared.kind == Kind::Versor;
    let scaled = if is_versor { model.narrowest(&declared.masks()) } else { Some(id) };
    let transforms = plan.operations.keys().any(|key| key.0 == id && key.1 == Operator::Transform);
    let all = [
        Some(format!(
            "is {}, {count}",
            if declared.kind == Kind::General { "general" } else { "promise" }
        )),
        is_versor.then(|| "is versor".to_owned()),
        (is_versor && has_scalar).then(|| "has identity".to_owned()),
        (has_scalar && result(Operator::GEOMETRIC, id) == Some(id)).then(|| "has one".to_owned()),
        transforms.then(|| "transforms".to_owned()),
        scaled.map(|out| format!("scales to {}", model.types[out].name)),
        result(Operator::Add, SCALAR).map(|out| format!("shifts to {}", model.types[out].name)),
    ];
    add_line!(text, "element!({name}, {count});");
    all.iter()
        .flatten()
        .for_each(|capability| add_line!(text, "capability!({name} {capability});"));
}

/// The types that every value of this one also is.
fn wider_types(model: &Model, id: TypeId) -> Vec<TypeId> {
    let mut wider = vec![id];
    for k in 0.. {
        let Some(&next) = wider.get(k) else { break };
        let new: Vec<_> = model.types[next]
            .is_also
            .iter()
            .copied()
            .filter(|other| !wider.contains(other))
            .collect();
        wider.extend(new);
    }
    wider.extend(model.holders(Kind::General, &model.types[id].masks()));
    wider.retain(|&other| other != id);
    wider.sort_unstable();
    wider.dedup();
    wider
}

fn conversions(text: &mut String, model: &Model, id: TypeId) {
    let (declared, name) = (&model.types[id], &model.types[id].name);
    for k in declared.grades() {
        let masks: Vec<_> = declared.masks().into_iter().filter(|&mask| grade(mask) == k).collect();
        let part = if declared.grades().len() == 1 { Some(id) } else { model.narrowest(&masks) };
        if let Some(part) = part {
            let part = if part == SCALAR { "T" } else { &model.types[part].name };
            add_line!(text, "conversion!(grade {k} of {name} is {part});");
        }
    }
    // Where both directions are lossless, the standard library supplies `TryFrom`.
    let (equal, wider): (Vec<_>, Vec<_>) = wider_types(model, id)
        .into_iter()
        .partition(|&other| wider_types(model, other).contains(&id));
    equal.iter().for_each(|&other| {
        add_line!(text, "conversion!({name} converts to {});", model.types[other].name)
    });
    if !wider.is_empty() {
        add_line!(
            text,
            "conversion!({name} widens to {});",
            join(wider.iter().map(|&other| &model.types[other].name))
        );
    }
}
