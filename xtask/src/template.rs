//! Expands the templates of the geometry that CGA and PGA share.
//!
//! A template is Rust with directives in `//%` comments. `crates/codegen/templates/README.md`
//! describes them.

use std::collections::BTreeMap;
use std::fs;

use anyhow::{Context, Result, bail, ensure};

use crate::workspace;

const FOLDER: &str = "crates/codegen/templates";
const ALGEBRAS: [&str; 2] = ["cga", "pga"];

/// A line of a template, with its number.
type Line = (usize, String);

/// The name and text of each file that the templates give for `algebra`.
pub fn rust_files(algebra: &str) -> Result<BTreeMap<String, String>> {
    let mut files = BTreeMap::new();
    for entry in
        fs::read_dir(workspace().join(FOLDER)).with_context(|| format!("cannot read {FOLDER}"))?
    {
        let name = entry?.file_name().to_string_lossy().into_owned();
        if name.ends_with(".rs") {
            let path = format!("{FOLDER}/{name}");
            let body = render_file(&path, algebra)?;
            let header = format!("// Generated from {path} by `cargo xtask codegen`. Do not edit.");
            if !body.is_empty() {
                files.insert(name, format!("{header}\n\n{body}"));
            }
        }
    }
    Ok(files)
}

fn render_file(path: &str, algebra: &str) -> Result<String> {
    let template = fs::read_to_string(workspace().join(path));
    render(path, &template.with_context(|| format!("cannot read {path}"))?, algebra)
}

fn render(path: &str, template: &str, algebra: &str) -> Result<String> {
    let lines = template.trim_start_matches('\u{feff}').lines();
    let lines: Vec<Line> =
        (1..).zip(lines.map(|line| substitute(line, &["ALGEBRA"], &[algebra]))).collect();
    let mut expansion = Expansion { path, algebra, text: String::new() };
    expansion.expand(&lines)?;
    Ok(expansion.text)
}

struct Expansion<'a> {
    path: &'a str,
    algebra: &'a str,
    text: String,
}

impl Expansion<'_> {
    fn expand(&mut self, mut lines: &[Line]) -> Result<()> {
        while let [(number, line), rest @ ..] = lines {
            lines = rest;
            let Some(header) = directive(line) else {
                self.text.extend([line, "\n"]);
                continue;
            };
            let place = format!("{}:{number}", self.path);
            if let Some(part) = header.strip_prefix("include ") {
                self.text +=
                    &render_file(&format!("{FOLDER}/{part}"), self.algebra).context(place)?;
                continue;
            }
            let Some((keyword @ ("if" | "for"), argument)) = header.split_once(' ') else {
                bail!("{place}: expected `if` or `for`, found `{header}`");
            };
            let end =
                block_end(rest).with_context(|| format!("{place}: `{keyword}` has no `end`"))?;
            if keyword == "for" {
                self.repeat(&place, argument, &rest[..end])?;
            } else if self.holds(&place, argument)? {
                self.expand(&rest[..end])?;
            }
            lines = &rest[end + 1..];
        }
        Ok(())
    }

    /// Expands the body of a `for` once for each row of its table.
    fn repeat(&mut self, place: &str, header: &str, block: &[Line]) -> Result<()> {
        let (names, first) =
            header.split_once(" in").with_context(|| format!("{place}: `for` has no `in`"))?;
        let more: Vec<_> = block.iter().map_while(|(_, line)| table_line(line)).collect();
        let (names, body) = (cells(names), &block[more.len()..]);
        for mut rows in [first.trim()].into_iter().chain(more) {
            if let Some((algebra, rest)) = rows.split_once(": ") {
                rows = if self.is_for(place, algebra)? { rest } else { "" };
            }
            for row in rows.split(';').filter(|row| !row.is_empty()) {
                let values = cells(row);
                ensure!(values.len() == names.len(), "{place}: `{row}` must fill {names:?}");
                let fill = |(number, line): &Line| (*number, substitute(line, &names, &values));
                self.expand(&body.iter().map(fill).collect::<Vec<_>>())?;
            }
        }
        Ok(())
    }

    fn holds(&self, place: &str, condition: &str) -> Result<bool> {
        match condition.split_once(" is ") {
            Some((left, right)) => Ok(left == right),
            None => self.is_for(place, condition),
        }
    }

    fn is_for(&self, place: &str, algebra: &str) -> Result<bool> {
        ensure!(ALGEBRAS.contains(&algebra), "{place}: `{algebra}` is not one of {ALGEBRAS:?}");
        Ok(algebra == self.algebra)
    }
}

fn directive(line: &str) -> Option<&str> {
    line.trim().strip_prefix("//%").map(str::trim)
}

/// An indented directive continues the table of a `for`.
fn table_line(line: &str) -> Option<&str> {
    line.trim().strip_prefix("//%  ").map(str::trim)
}

fn cells(row: &str) -> Vec<&str> {
    row.split('|').map(str::trim).collect()
}

/// The index of the `end` that closes the block which these lines are in.
fn block_end(lines: &[Line]) -> Option<usize> {
    let mut depth = 1;
    lines.iter().position(|(_, line)| {
        match directive(line).and_then(|text| text.split(' ').next()) {
            Some("if" | "for") => depth += 1,
            Some("end") => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

/// Replaces each whole word that is one of `names`.
fn substitute(line: &str, names: &[&str], values: &[&str]) -> String {
    let ends_word = |c: char| !c.is_alphanumeric() && c != '_';
    let pieces = line.split_inclusive(ends_word).flat_map(|piece| {
        let (word, gap) = piece.split_at(piece.trim_end_matches(ends_word).len());
        [names.iter().position(|name| *name == word).map_or(word, |k| values[k]), gap]
    });
    pieces.collect()
}

#[cfg(test)]
mod tests {
    use super::render;

    #[test]
    fn blocks_nest_and_only_whole_words_are_replaced() {
        let template = "//% for A | B in a | 1\r\n//%   cga: b | 2; c | 3\n  //% if pga\nALGEBRA\n  \
                        //% end\n//% for C in A; z\nC(B, A_B, AB)\n//% end\n//% end\nlast";
        let rows = |name, n| format!("{name}({n}, A_B, AB)\nz({n}, A_B, AB)\n");
        assert_eq!(render("t", template, "pga").unwrap(), format!("pga\n{}last\n", rows("a", 1)));
        assert_eq!(
            render("t", template, "cga").unwrap(),
            rows("a", 1) + &rows("b", 2) + &rows("c", 3) + "last\n"
        );
    }

    #[test]
    fn a_condition_can_single_out_a_row() {
        let template = "//% for A in a; b\nA\n//% if A is b\nonly A\n//% end\n//% end";
        assert_eq!(render("t", template, "pga").unwrap(), "a\nb\nonly b\n");
    }

    #[test]
    fn a_mistake_is_named_with_its_file_and_line() {
        for (template, message) in [
            ("\n//% if cga", "t:2: `if` has no `end`"),
            ("//% end", "t:1: expected `if` or `for`, found `end`"),
            ("//% if sta\n//% end", r#"t:1: `sta` is not one of ["cga", "pga"]"#),
            ("\n//% include parts/absent.rs", "t:2"),
            ("//% for A\n//% end", "t:1: `for` has no `in`"),
            ("//% for A | B in a\n//% end", r#"t:1: `a` must fill ["A", "B"]"#),
        ] {
            assert_eq!(render("t", template, "cga").unwrap_err().to_string(), message);
        }
    }
}
