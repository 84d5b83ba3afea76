//! Writes the long lists that the tests include.

mod expressions;

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

/// One check for each pair whose result type is promised, and one for each type.
fn checks(algebra: &str) -> String {
    let path = format!("fixtures/{algebra}_results.txt");
    println!("cargo::rerun-if-changed={path}");
    let typed =
        |name: &str| if name == "Scalar" { "f64".to_owned() } else { format!("{name}<f64>") };
    let (mut text, mut count, mut types) = ("{\n".to_owned(), 0, BTreeSet::new());
    let results = fs::read_to_string(path).unwrap();
    for line in results.lines().filter(|line| !line.starts_with('#')) {
        let words: Vec<_> = line.split(' ').collect();
        let (left, (operator, method)) = (typed(words[0]), words[1].split_once("::").unwrap());
        // One closure for each line keeps the stack frames of a debug build small.
        text += "(|checker: &mut Checker| {\n";
        if types.insert(words[0]) {
            writeln!(text, "check_unary!(checker, {});", words[0]).unwrap();
        }
        for (right, result) in words[2..].iter().map(|word| word.split_once('=').unwrap()) {
            let (right, result) = (typed(right), typed(result));
            let function = format!("<{left} as {operator}<{right}>>::{method}");
            writeln!(text, "checker.operation::<_, _, {result}, _, _, _>({method:?}, {function});")
                .unwrap();
            count += 1;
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
