//! One type in Rust: its struct, its methods and its conversions.

use super::routine::{Passing, Printer};
use super::rust::blade_constant;
use super::rust_method::Methods;
use super::{add_line, comment, join, wrap};
use crate::model::{Blade, Model, Operator, Product, SCALAR, Type, TypeId, grade};
use crate::plan::Plan;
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
    rules(&mut text, model, id);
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
    let mut methods = Methods::default();
    for (k, blade) in declared.blades.iter().enumerate() {
        let what = if blade.mask == 0 {
            "The scalar part".to_owned()
        } else {
            format!("The coefficient of `{}`", blade.name)
        };
        add_line!(
            methods.generic,
            "\n/// {what}.\n#[inline(always)]\npub fn {}(self) -> T {{\nself.0[{k}]\n}}",
            blade.field()
        );
    }
    plan.methods[id].iter().for_each(|method| methods.add(&printer, id, method));
    let Methods { generic, single, mut defect, traits } = methods;
    // Only what is always null has no `normalize`.
    let has_norm = plan.methods[id].iter().any(|method| method.name == "normalize");
    if declared.kind == Kind::Object && has_norm && model.basis.length[1] != 0 {
        add_line!(
            defect,
            "\n#[inline]\nfn squared_size(self) -> Option<T> {{\nSome(self.norm_squared())\n}}"
        );
    }
    add_line!(text, "\nimpl<T: rt::Scalar> {name}<T> {{{generic}}}");
    if !single.is_empty() {
        add_line!(text, "\nimpl<T: rt::Real> {name}<T> {{{single}}}");
    }
    text += &traits;
    element_source(&mut text, declared, &defect);
    capabilities(&mut text, model, plan, id);
    operators(&mut text, model, plan, id);
    conversions(&mut text, model, id);
    text
}

fn element_source(text: &mut String, declared: &Type, defect: &str) {
    let Type { name, blades, .. } = declared;
    let sign = |blade: &Blade| if blade.sign < 0 { "-" } else { "" };
    let inline = if blades.len() <= 32 { "#[inline(always)]" } else { "#[inline]" };
    add_line!(
        text,
        "\nimpl<T: rt::Scalar> rt::Element<T> for {name}<T> {{\ntype Algebra = Basis;\n"
    );
    add_line!(text, "const NAME: &'static str = \"{name}\";");
    if declared.kind == Kind::Versor {
        add_line!(text, "const IS_VERSOR: bool = true;");
    }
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

/// Documents the products that give more than a general type, since no `impl` shows them.
fn rules(text: &mut String, model: &Model, id: TypeId) {
    let mut groups = std::collections::BTreeMap::<_, Vec<_>>::new();
    for (&(_, operator, b), rule) in model.rules.iter().filter(|rule| rule.0.0 == id) {
        let result = (rule.result != b).then_some(rule.result);
        groups.entry((operator, result)).or_default().push(format!("`{}`", model.types[b].name));
    }
    if !groups.is_empty() {
        add_line!(
            text,
            "///\n/// Operators give the narrowest general type that holds their result, except:\n///"
        );
    }
    for ((operator, result), rights) in groups {
        let result =
            result.map_or("that type".to_owned(), |id| format!("`{}`", model.types[id].name));
        let mut lines =
            wrap(&format!("- `{}` with {} gives {result}.", operator.name(), join(rights)));
        lines.iter_mut().skip(1).for_each(|line| line.insert_str(0, "  "));
        comment(text, "///", &lines);
    }
}

fn capabilities(text: &mut String, model: &Model, plan: &Plan, id: TypeId) {
    let declared = &model.types[id];
    let (name, count) = (&declared.name, declared.blades.len());
    let scalar = declared.blades.iter().position(|blade| blade.mask == 0);
    let (is_general, is_versor) = (declared.kind == Kind::General, declared.kind == Kind::Versor);
    let is_closed = plan
        .operations
        .get(&(id, Operator::GEOMETRIC, id))
        .is_some_and(|square| square.result == id);
    let transforms =
        model.declared().any(|b| plan.operations.contains_key(&(id, Operator::Transform, b)));
    let is_whole = is_general && count == 1 << model.basis.dimension();
    let all = [
        Some(format!("is {}, {count}", if is_general { "general" } else { "promise" })),
        is_versor.then(|| "is versor".to_owned()),
        scalar.filter(|_| is_versor).map(|slot| format!("has identity at {slot}")),
        (scalar.is_some() && is_closed).then(|| "has one".to_owned()),
        transforms.then(|| "transforms".to_owned()),
        // Both implement `From` for a type parameter, so a type can have only one.
        Some(
            if is_general && scalar.is_some() { "holds scalars" } else { "explains conversions" }
                .to_owned(),
        ),
        is_whole.then(|| format!("holds every blade, spelled {:?}", model.basis.spelling())),
    ];
    add_line!(text, "element!({name}, {count});");
    all.iter()
        .flatten()
        .for_each(|capability| add_line!(text, "capability!({name} {capability});"));
}

fn operators(text: &mut String, model: &Model, plan: &Plan, id: TypeId) {
    let (declared, layout) = (&model.types[id], &model.types[model.layout(id)]);
    let (name, count) = (&declared.name, declared.blades.len());
    add_line!(text, "operand!({name} is column With{name}, laid out as {}, {count});", layout.name);
    let is_any_value =
        declared.kind == Kind::Object && declared.facts.is_empty() && layout.kind == Kind::General;
    add_line!(
        text,
        "operand!({name} is assigned any {});",
        if is_any_value { &layout.name } else { name }
    );
    if is_any_value {
        add_line!(text, "operand!({name} sums as {});", layout.name);
    }
    let with_scalar = |id, operator| {
        plan.operations.get(&(id, operator, SCALAR)).map(|operation| operation.result)
    };
    let inverse =
        plan.methods[id].iter().find(|method| method.name == "inverse").map(|method| method.result);
    let floats = [
        ("scales", with_scalar(id, Operator::GEOMETRIC)),
        ("shifts", with_scalar(id, Operator::Add)),
        ("divides", inverse.and_then(|inverse| with_scalar(inverse, Operator::GEOMETRIC))),
        ("meets", with_scalar(id, Operator::Product(Product::Regressive))),
    ];
    for (how, result) in floats {
        if let Some(result) = result {
            add_line!(text, "operand!({name} {how} floats to {});", model.types[result].name);
        }
    }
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
    let (equal, wider): (Vec<_>, Vec<_>) = model
        .wider_types(id)
        .into_iter()
        .partition(|&other| model.wider_types(other).contains(&id));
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
