//! Seeded random formulas, each as a fused kernel and as unfused code.

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

const FORMULAS: usize = 40;

struct Generator {
    random: ChaCha8Rng,
    variables: Vec<&'static str>,
}

impl Generator {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.random_range(0..choices.len())]
    }

    /// The formula for the kernel, and the same on operands widened to `Multivector`.
    fn expression(&mut self, depth: usize) -> [String; 2] {
        if depth == 0 {
            let name = self.pick(&self.variables.clone());
            return [name.to_owned(), format!("wide_{name}")];
        }
        let [a, wide_a] = self.expression(depth - 1);
        let other_depth = self.random.random_range(0..depth);
        let [b, wide_b] = self.expression(other_depth);
        let both = |form: &dyn Fn(&str, &str) -> String| [form(&a, &b), form(&wide_a, &wide_b)];
        match self.random.random_range(0..12) {
            0..=4 => {
                let symbol = self.pick(&["*", "*", "^", "|", "&", "+", "-"]);
                both(&|a, b| format!("({a} {symbol} {b})"))
            }
            5 => {
                let method = self.pick(&["commutator", "anticommutator", "left_contraction", "right_contraction"]);
                both(&|a, b| format!("{a}.{method}({b})"))
            }
            6 => {
                let method = self.pick(&["reverse", "involute", "conjugate", "dual", "undual", "complement"]);
                both(&|a, b| format!("({a}.{method}() - {b} * 0.3)"))
            }
            7 => both(&|a, _| format!("m.transform({a})")),
            8 => both(&|a, b| format!("{{ let shared = {a}; (shared + {b}) * shared.reverse() - shared * shared.reverse() }}")).map(|text| format!("({text})")),
            9 => both(&|a, b| format!("({a} / ({b}.norm_squared().abs() + 1.5).sqrt())")),
            10 => both(&|a, b| format!("({a} * {b}.scalar_product({b}).sin() + 2.0)")),
            _ => {
                let grade = self.random.random_range(1..4);
                [format!("({a} * {b}).grade::<{grade}>()"), format!("Multivector::from(({wide_a} * {wide_b}).grade::<{grade}>())")]
            }
        }
    }
}

pub fn source(algebra: &str) -> String {
    let types: &[&str] = match algebra {
        "cga" => &[
            "Point",
            "Line",
            "Circle",
            "DualSphere",
            "DualPlane",
            "Screw",
            "Translator",
            "Direction",
            "Rotation",
        ],
        _ => &["Point", "Line", "Plane", "Screw", "Translator", "Direction", "Rotation", "Motor"],
    };
    let mut generator =
        Generator { random: ChaCha8Rng::seed_from_u64(7), variables: vec!["a", "b", "c", "m"] };
    let (mut kernels, mut checks) = (String::new(), String::new());
    for k in 0..FORMULAS {
        let [a, b, c] = [(); 3].map(|()| generator.pick(types));
        let [fused, unfused] = generator.expression(1 + k % 3);
        kernels += &format!("fn formula{k}(a: {a}, b: {b}, c: {c}, m: Motor) {{ {fused} }}\n");
        checks += &format!(
            "(|checker: &mut Checker| for _ in 0..4 {{
                let (a, b, c, m): ({a}<f64>, {b}<f64>, {c}<f64>, Motor<f64>) =
                    (checker.draw(), checker.draw(), checker.draw(), checker.draw());
                let [wide_a, wide_b, wide_c, wide_m]: [Multivector<f64>; 4] = [a.into(), b.into(), c.into(), m.into()];
                let expected = checker.dense({unfused});
                checker.assert_close(formula{k}(a, b, c, m), &expected, 1e-12, {fused:?});
            }})(&mut checker);\n"
        );
    }
    format!("{{\nbladesmith::kernels! {{ {algebra};\n{kernels}}}\n{checks}}}")
}
