//! Writes the long lists that the tests include.

mod expressions;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// One check for each `product!` line of a crate's generated code, and one for each type.
fn checks(algebra: &str) -> String {
    let folder = Path::new("../../crates").join(algebra).join("src/generated");
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut files: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    let (mut text, mut count) = ("{\n".to_owned(), 0);
    for file in files {
        // One closure for each file keeps the stack frames of a debug build small.
        text += "(|checker: &mut Checker| {\nlet _ = &checker;\n";
        for line in fs::read_to_string(file).unwrap().lines() {
            let words: Vec<_> = line
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .filter(|word| !word.is_empty())
                .collect();
            let typed =
                |name: &str| if name == "T" { "f64".to_owned() } else { format!("{name}<f64>") };
            match words[..] {
                ["product", operator, method, left, right, ..] => {
                    let (left, right) = (typed(left), typed(right));
                    writeln!(
                        text,
                        "checker.operation({method:?}, <{left} as {operator}<{right}>>::{method});"
                    )
                    .unwrap();
                    count += 1;
                }
                ["element", name, _] => writeln!(text, "check_unary!(checker, {name});").unwrap(),
                _ => {}
            }
        }
        text += "})(&mut checker);\n";
    }
    text + &format!("{count}\n}}")
}

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap());
    for algebra in ["cga", "pga"] {
        fs::write(out.join(format!("{algebra}_checks.rs")), checks(algebra)).unwrap();
        fs::write(out.join(format!("{algebra}_expressions.rs")), expressions::source(algebra))
            .unwrap();
    }
}
