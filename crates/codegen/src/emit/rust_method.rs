//! The methods of one type in Rust.

use super::routine::Printer;
use super::{add_line, comment, join, wrap};
use crate::model::{SCALAR, TypeId};
use crate::plan::{Method, MethodKind, Routine, Shape};

/// The methods of a type, by the block that they go in.
#[derive(Default)]
pub(super) struct Methods {
    /// For any scalar.
    pub generic: String,
    /// For scalars that hold one value.
    pub single: String,
    /// For the `Element` trait.
    pub defect: String,
    /// Whole `impl` blocks.
    pub traits: String,
}

fn header(text: &mut String, paragraphs: &[&str]) {
    add_line!(text);
    if !paragraphs[0].is_empty() {
        let paragraphs: Vec<_> = paragraphs.iter().map(|paragraph| wrap(paragraph)).collect();
        comment(text, "///", &paragraphs.join(&String::new()));
    }
}

fn errors(error: &str) -> String {
    format!(
        "`{error}` if there is no such value, to within rounding. `NotFinite` for NaN or overflow."
    )
}

/// One method on its way into [`Methods`].
struct Writer<'a> {
    methods: &'a mut Methods,
    method: &'a Method,
    result: String,
    /// Those after `self`.
    parameters: &'a str,
}

impl Writer<'_> {
    fn total(&mut self, inline: &str, cost: Option<String>, body: &str) {
        let Method { name, doc, .. } = self.method;
        let (text, visibility) = match name.as_str() {
            "defect" => (&mut self.methods.defect, ""),
            _ => (&mut self.methods.generic, "pub "),
        };
        header(text, &[doc.as_str()].into_iter().chain(cost.as_deref()).collect::<Vec<_>>());
        add_line!(
            text,
            "{inline}\n{visibility}fn {name}(self{}) -> {} {{\n{body}\n}}",
            self.parameters,
            self.result
        );
    }

    fn masked(&mut self, inline: &str, cost: Option<String>, body: &str) {
        let (name, text) = (&self.method.name, &mut self.methods.generic);
        let doc = format!(
            "[`Self::{name}`] for lanes: where the mask is clear there is no result, and the value is zero."
        );
        header(text, &[doc.as_str()].into_iter().chain(cost.as_deref()).collect::<Vec<_>>());
        add_line!(
            text,
            "{inline}\npub fn {name}_masked(self) -> ({}, T::Mask) {{\n{body}\n}}",
            self.result
        );
    }

    fn checked(&mut self, errors: &str, body: &str) {
        let (Method { name, doc, .. }, text) = (self.method, &mut self.methods.single);
        header(text, &[doc, "# Errors", errors]);
        let result = format!("::core::result::Result<{}, rt::Error>", self.result);
        add_line!(
            text,
            "#[inline]\npub fn {name}(self{}) -> {result} {{\n{body}\n}}",
            self.parameters
        );
    }

    fn by_mask(&mut self, error: &str) {
        let name = &self.method.name;
        self.checked(
            &errors(error),
            &format!("rt::support::checked(self, self.{name}_masked(), rt::Error::{error})"),
        );
    }

    /// The inverse without its check, which `/` uses.
    fn invert(&mut self, (bound, name): (&str, &str), inline: &str, body: &str) {
        let result = &self.result;
        add_line!(
            self.methods.traits,
            "\nimpl<T: rt::{bound}> rt::support::pairs::Invert<T> for {name}<T> {{\ntype Inverse = {result};\n\n\
             {inline}\nfn with_margin(self) -> ({result}, T) {{\n{body}\n}}\n}}"
        );
    }
}

impl Methods {
    pub(super) fn add(&mut self, printer: &Printer, id: TypeId, method: &Method) {
        const ALWAYS: &str = "#[inline(always)]";
        let type_name = |id: TypeId| &*printer.model.types[id].name;
        let (name, result) = (&method.name, printer.type_name(&Shape::Type(method.result)));
        let parameters = if name == "powf" { ", exponent: T" } else { "" };
        let mut writer = Writer { methods: self, method, result, parameters };
        let cost = |routine: &Routine| Some(format!("Cost: {}.", routine.program.cost()));
        match &method.kind {
            MethodKind::Total(routine) => {
                let (inline, body) = printer.body(routine, join);
                writer.total(
                    inline,
                    cost(routine).filter(|_| routine.program.cost().multiplications > 0),
                    &body,
                );
            }
            MethodKind::Residuals(routine) => {
                let (_, body) = printer.body(routine, |results| format!("[{}]", join(results)));
                add_line!(
                    writer.methods.defect,
                    "\n#[inline]\nfn residuals(self) -> [T; 5] {{\n{body}\n}}"
                );
            }
            MethodKind::Partial(routine, error) if name == "inverse" => {
                let (inline, body) =
                    printer.body(routine, |results| format!("({})", join(results)));
                writer.invert(("Scalar", type_name(id)), inline, &body);
                let body = "let (inverse, margin) = rt::support::pairs::Invert::with_margin(self);\n\
                            rt::support::masked(inverse, margin)";
                writer.masked(ALWAYS, cost(routine), body);
                writer.by_mask(error);
            }
            MethodKind::Partial(routine, error) => {
                let (inline, body) = printer
                    .body(routine, |results| format!("rt::support::masked({})", join(results)));
                writer.masked(inline, cost(routine), &body);
                writer.by_mask(error);
            }
            MethodKind::Iterative { function, closed, error } => {
                let call =
                    format!("rt::support::{function}(self.part::<{}<T>>())", type_name(*closed));
                match error {
                    Some(error) => {
                        writer.checked(&errors(error), &format!("{call}.map(rt::support::part)"))
                    }
                    None if method.result == SCALAR => writer.total("#[inline]", None, &call),
                    None => writer.total("#[inline]", None, &format!("rt::support::part({call})")),
                }
                if name == "inverse" && error.is_some() {
                    writer.invert(
                        ("Real", type_name(id)),
                        "#[inline]",
                        "rt::support::or_nan(self.inverse())",
                    );
                }
            }
            MethodKind::IterativeUnit { closed } => {
                let call = format!(
                    "rt::support::series::unit_masked(self.part::<{}<T>>())",
                    type_name(*closed)
                );
                writer.masked(
                    "#[inline]",
                    None,
                    &format!("let (unit, exists) = {call};\n(rt::support::part(unit), exists)"),
                );
                writer.by_mask("ZeroNorm");
            }
            MethodKind::Widened { wide, can_fail } => {
                let body =
                    format!("rt::support::part::<T, Self, {}<T>>(self).{name}()", type_name(*wide));
                match can_fail {
                    true => writer.checked(&errors("NoPrincipalRoot"), &body),
                    false => writer.total(ALWAYS, None, &body),
                }
            }
            MethodKind::VersorPower { can_fail: false } => {
                writer.total(ALWAYS, None, "rt::support::part((self.log() * exponent).exp())");
            }
            MethodKind::VersorPower { can_fail: true } => {
                let body = "rt::support::finite(rt::support::part((self.log()? * exponent).exp()))";
                writer.checked(&errors("NoPrincipalRoot"), body);
            }
            MethodKind::Power { closed } => {
                let closed = type_name(*closed);
                let body = format!(
                    "let x = self.part::<{closed}<T>>();\nrt::support::roots::power(x, exponent, x.log(), {closed}::exp)"
                );
                let negative = "`NotInvertible` for a negative whole power of what has no inverse.";
                writer.checked(&format!("{} {negative}", errors("NoPrincipalRoot")), &body);
            }
            MethodKind::ToVersor => {
                let body = "let (unit, exists) = self.normalize_masked();\n\
                            rt::support::masked(rt::support::part(unit), T::select(exists, self.norm_squared(), T::zero()))";
                writer.masked(ALWAYS, None, body);
                let errors = "As for `normalize`, and `NotOfType` if `norm_squared` is negative.";
                writer
                    .checked(errors, "rt::support::versor(self.normalize()?, self.norm_squared())");
            }
        }
    }
}
