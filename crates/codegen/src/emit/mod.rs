//! Prints a plan as source text.

mod routine;
mod rust;
mod rust_method;
mod rust_pairs;
mod rust_type;
mod shader;

pub(crate) use rust::{Child, Module, kernels, module};
pub use shader::{Shader, Target};

use crate::model::Model;
use crate::plan::Kernel;

/// Adds one formatted line to a `String`.
macro_rules! add_line {
    ($text:expr) => {
        $text.push('\n')
    };
    ($text:expr, $($format:tt)*) => {{
        $text.push_str(&format!($($format)*));
        $text.push('\n');
    }};
}
use add_line;

/// Comment lines. Users' text stays inside them whatever it holds.
fn comment(text: &mut String, marker: &str, lines: &[impl AsRef<str>]) {
    // GLSL joins a line that ends in a backslash to the next, and WGSL has more line breaks.
    let is_break = |c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}' | '\u{2029}');
    for line in lines {
        let line = line.as_ref().replace(is_break, " ");
        let line = line.trim_end();
        let guard = if marker == "//" && line.ends_with('\\') { "." } else { "" };
        add_line!(text, "{marker}{}{line}{guard}", if line.is_empty() { "" } else { " " });
    }
}

/// What the generator adds to a kernel's documentation.
fn kernel_notes(model: &Model, kernel: &Kernel) -> Vec<String> {
    let cost = format!("Cost: {}.", kernel.routine.program.cost());
    let paragraphs = promise_note(model, kernel).into_iter().chain([cost]);
    paragraphs.map(|paragraph| wrap(&paragraph)).collect::<Vec<_>>().join(&String::new())
}

fn promise_note(model: &Model, kernel: &Kernel) -> Option<String> {
    let names = crate::error::list(kernel.unproved.iter().map(|&id| &model.types[id].name));
    (!kernel.unproved.is_empty()).then(|| {
        format!(
            "The result is not proved to keep the promise of {names}, and nothing checks it. Where it \
             may not, `narrow` checks it, and `normalize` repairs a versor."
        )
    })
}

/// Breaks text at spaces into lines that fit in a comment.
fn wrap(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < 92 => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

fn join<T: std::fmt::Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
