//! What kernels document, what they may call, and what they are told when they cannot.

use bladesmith_codegen::{Algebra, Shader, Target};

const SPACE: &str = "
    mod space {
        basis e0 = 0, e1 = 1, e2 = 1, e3 = 1;
        type Vector = grade(1);
        type Screw = grade(2);
        type Even = even;
        object Line = Screw where self ^ self == 0;
        versor Motor = even;
        generate geometric for Motor;

        fn hidden(a: Vector) -> Vector { 2 * a }
        #[export]
        fn shared(a: Vector) -> Vector { hidden(a) }
    }";

fn shader(kernel: &str) -> Result<String, String> {
    let mut algebra = Algebra::parse(SPACE).unwrap();
    algebra.add_kernels(kernel).map_err(|error| error.to_string())?;
    Ok(algebra.shader(&Shader::new(Target::Wgsl).operations([""; 0])).unwrap())
}

#[test]
fn a_promise_that_is_not_proved_is_documented() {
    for (kernel, is_proved) in [
        ("(a: Motor, b: Motor) -> Motor { a * b }", true),
        ("(a: Vector, b: Vector) -> Line { a ^ b }", true),
        ("(a: Screw) -> Motor { a.exp() }", true),
        ("(a: Line, b: Line) -> Motor { (1 + b * ~a).normalize() }", true),
        ("(a: Line, b: Line) -> Motor { 1 + b * ~a }", false),
        ("(a: Even) -> Motor { a / a.norm() }", false),
        ("(a: Line, b: Line) -> Line { a + b }", false),
    ] {
        let text = shader(&format!("pub fn f{kernel}")).unwrap();
        assert_eq!(!text.contains("not proved to keep the promise"), is_proved, "{kernel}");
    }
}

#[test]
fn only_exported_kernels_of_a_declaration_can_be_called() {
    assert!(shader("pub fn f(a: Vector) { shared(a) }").unwrap().contains("in_a.e1 * 2.0"));
    assert!(
        shader("pub fn f(a: Vector) { hidden(a) }")
            .unwrap_err()
            .contains("unknown function `hidden`")
    );
}

#[test]
fn a_shader_holds_only_the_runtime_functions_that_it_calls() {
    let text = shader("pub fn f(a: Screw) { a.exp() }").unwrap();
    assert!(text.contains("fn space_rt_screw_exp(") && text.contains("fn space_rt_times("));
    assert!(!text.contains("space_rt_rotor_log"));
}

#[test]
fn no_message_advises_throwing_the_operand_away() {
    for (body, expected) in [
        ("a.abs()", "has only `e0`, `e1`, `e2` and `e3`; `.norm()` gives its size"),
        ("(a * b).abs()", "`.scalar()` drops the rest"),
        ("a.sqrt()", "`sqrt` takes a scalar, or an even element such as a versor"),
        ("(a + a * b).exp()", "`exp` takes a bivector, or something whose square is a scalar"),
        ("a / e0", "this never has an inverse"),
    ] {
        let error = shader(&format!("fn f(a: Vector, b: Vector) {{ {body} }}")).unwrap_err();
        assert!(error.contains(expected), "{body}: {error}");
    }
}
