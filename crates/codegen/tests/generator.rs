//! What the generator writes, what that costs, and what it refuses.

use std::fmt::Write;
use std::path::Path;

use bladesmith_codegen::{Algebra, CGA, PGA, Shader, Target, expand};
use proc_macro2::{TokenStream, TokenTree};

const SMALL: &str = "
    /// The plane.
    pub mod flat {
        basis e1 = 1, e2 = 1;
        /// An arrow.
        type Vector = [e1, e2];
        /// A turn.
        versor Rotor = [1, e12];
        generate inner for Vector;
        generate geometric for Rotor;
        generate transform for Rotor with Vector;
        /// `v` turned, then measured along `onto`.
        pub fn along(r: Rotor, v: Vector, onto: Vector) { r.transform(v) | onto / onto.norm() }
    }";

#[test]
fn a_small_algebra() {
    let algebra = Algebra::parse(SMALL).unwrap();
    let files = algebra.rust_files("bladesmith_core").into_iter();
    insta::assert_snapshot!(
        "rust",
        files.map(|(name, text)| format!("==> {name}\n{text}\n")).collect::<String>()
    );
    for (name, target) in [("wgsl", Target::Wgsl), ("glsl", Target::Glsl)] {
        insta::assert_snapshot!(
            name,
            algebra.shader(&Shader::new(target).operations(["transform"])).unwrap()
        );
    }
}

#[test]
fn hot_kernels_cost_no_more_than_by_hand() {
    let (cga, pga) = (&Algebra::parse(CGA).unwrap(), &Algebra::parse(PGA).unwrap());
    let mut table = String::new();
    for algebra in [cga, pga] {
        let mut row = |what: &str, cost: bladesmith_codegen::Cost| {
            writeln!(
                table,
                "{} {what}: {cost}; {} instructions with FMA",
                algebra.name(),
                cost.fused
            )
            .unwrap();
        };
        row("motor * motor", algebra.cost("Motor", "geometric", "Motor").unwrap());
        row("motor on xyz", algebra.kernel_cost("move_point").unwrap());
        for versor in ["Translator", "Rotation", "Motor"] {
            for object in ["Point", "Line", "Plane", "Circle", "Sphere"] {
                if let Some(cost) = algebra.cost(versor, "transform", object) {
                    row(&format!("{versor} on {object}"), cost);
                }
            }
        }
        assert_eq!(algebra.cost("Motor", "geometric", "Motor").unwrap().multiplications, 48);
        assert!(algebra.kernel_cost("move_point").unwrap().multiplications <= 21);
    }
    assert!(cga.cost("Motor", "transform", "Circle").unwrap().multiplications <= 79);
    insta::assert_snapshot!("costs", table);
}

#[test]
fn fusing_cancels_drops_and_never_loses() {
    let mut cga = Algebra::parse(CGA).unwrap();
    cga.add_kernels(
        "fn there_and_back(r: Rotation, v: EuclideanVector) { (~r).transform(r.transform(v)) }
         fn cancelling(a: Vector, b: Vector) { a * b + b * a - 2 * (a | b) + a }
         fn one_component(a: Circle, b: Circle) { (a * b).scalar() }
         fn shared(a: Screw, b: Screw) { (a.commutator(b), b.commutator(a) * -1) }
         fn weighted(a: Point, b: Point) { a | b }
         fn unweighted(a: Point, b: Point) where a.eo() == 1, b.eo() == 1 { a | b }
         fn perpendicular(a: EuclideanVector, b: EuclideanVector) { (a | a, (a ^ b).norm_squared(), (a | (a ^ b)).norm_squared()) }
         fn divided(u: EuclideanVector, v: EuclideanVector, a: Scalar, b: Scalar, d: Scalar) { (a * u + b * v) / d }
         fn plain(m: Motor, c: Circle) { m.transform(c) }
         fn chained(m: Motor, n: Motor, l: Line) { (m * n).transform(l) }",
    )
    .unwrap();
    let fused = |name| cga.kernel_cost(name).unwrap();
    let unfused = |left, operator, right| cga.cost(left, operator, right).unwrap();
    assert_eq!((fused("there_and_back").fused, fused("cancelling").fused), (0, 0));
    assert_eq!(fused("one_component").multiplications, 10);
    assert_eq!(fused("shared"), unfused("Screw", "commutator", "Screw"));
    assert_eq!((fused("weighted").multiplications, fused("unweighted").multiplications), (5, 3));
    assert_eq!(fused("perpendicular").multiplications, 3 + 6 + 3 + 1);
    assert_eq!(fused("divided").multiplications, 2 + 6);
    assert!(fused("plain").fused <= unfused("Motor", "transform", "Circle").fused);
    assert!(
        fused("chained").fused
            <= unfused("Motor", "geometric", "Motor").fused
                + unfused("Motor", "transform", "Line").fused
    );
}

/// The tokens, less the commas and braces that rustfmt adds and removes.
fn flatten(tokens: TokenStream, into: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => flatten(group.stream(), into),
            TokenTree::Punct(punct) if punct.as_char() == ',' => {}
            other => into.push(other.to_string()),
        }
    }
}

#[test]
fn the_macro_gives_the_committed_code() {
    for (name, source) in [("cga", CGA), ("pga", PGA)] {
        let expanded = expand::algebra(format!("[bladesmith_core] {source}").parse().unwrap());
        let Some(TokenTree::Group(body)) = expanded.into_iter().last() else { panic!("no module") };
        let items: Vec<_> = body.stream().into_iter().collect();
        let folder =
            Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name).join("src/generated");
        let mut modules = 0;
        for window in items.windows(3) {
            let [TokenTree::Ident(keyword), module, TokenTree::Group(body)] = window else {
                continue;
            };
            if keyword == "mod" {
                let text = std::fs::read_to_string(folder.join(format!("{module}.rs")))
                    .unwrap()
                    .replace('\r', "");
                let (mut from_macro, mut committed) = (Vec::new(), Vec::new());
                flatten(body.stream(), &mut from_macro);
                flatten(text.parse().unwrap(), &mut committed);
                assert!(
                    from_macro == committed,
                    "{name}/src/generated/{module}.rs differs; run `cargo xtask codegen`"
                );
                modules += 1;
            }
        }
        assert_eq!(modules + 1, std::fs::read_dir(folder).unwrap().count());
    }
}

#[test]
fn errors_have_a_line_and_a_column() {
    let error = Algebra::parse(
        "\u{feff}mod a {\r\n  basis e1 = 1;\r\n  type V = [e2];\r\n  type W = grade(3);\r\n}",
    )
    .unwrap_err();
    let lines: Vec<_> = error.to_string().lines().map(|line| line[..20].to_owned()).collect();
    assert_eq!(lines, ["3:13: unknown blade ", "4:18: the grades are"]);
    let error = Algebra::parse(SMALL)
        .unwrap()
        .shader(&Shader::new(Target::Wgsl).types(["Moter"]))
        .unwrap_err();
    assert!(error.to_string().starts_with("unknown type `Moter`; there are"));
}

#[test]
fn a_length_is_a_null_vector() {
    let parse = |items| {
        let text =
            format!("mod a {{ basis e1 = 1, o = 0, length = 0; metric length.o = -1; {items} }}");
        Algebra::parse(&text).map(drop).map_err(|error| error.to_string())
    };
    assert_eq!(parse("metric length length / o;"), Ok(()));
    for (items, message) in [
        ("metric length e1;", "`e1` must square to 0"),
        ("metric length o;", "`o` must square to 0, and be orthogonal"),
        ("metric length e2;", "unknown basis vector `e2`"),
        ("metric length length / o; metric length o / length;", "already has a length"),
    ] {
        assert!(parse(items).unwrap_err().contains(message), "{items}");
    }
}

#[test]
fn what_is_too_big_is_refused() {
    let vectors: Vec<_> = (1..=16).map(|k| format!("e{k} = 2")).collect();
    let pairs = (1..=16).flat_map(|i| (1..i).map(move |j| format!("e{i}.e{j} = 1")));
    let dense =
        format!("basis {}; metric {};", vectors.join(", "), pairs.collect::<Vec<_>>().join(", "));
    let kernel = |body: String| {
        format!(
            "mod a = Cl(3, 0, 0) {{ generate inner for Vector; fn f(x: Multivector) {{ {body} }} }}"
        )
    };
    for (source, expected) in [
        ("mod a = Cl(9, 6, 0);".to_owned(), "use the long form"),
        ("mod a { basis Cl(16, 0, 0); type A = grade(8); }".to_owned(), "at most 256 blades"),
        (
            "mod a { basis Cl(16, 0, 0); type A = grade(2); type B = grade(1, 2); }".to_owned(),
            "the largest is",
        ),
        (format!("mod a {{ {dense} type A = grade(15); }}"), "its metric makes"),
        (kernel("(".repeat(100) + "x" + &")".repeat(100)), "nest more than"),
        (kernel("-".repeat(5000) + "x"), "too long"),
        (kernel("x + ".repeat(5000) + "x"), "too long"),
        (kernel("let x = x * x + 1;".repeat(5000) + "x"), "split it"),
    ] {
        let error = Algebra::parse(&source).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}
