//! Pins the compiler's message for each kind of mistake.

#[test]
fn each_mistake_is_underlined_with_its_choices() {
    let cases = trybuild::TestCases::new();
    for name in ["basis", "kernels", "types"] {
        cases.compile_fail(format!("tests/mistakes/{name}.rs"));
    }
}

#[test]
#[ignore = "most of this message is the compiler's, and changes with its version"]
fn a_missing_product_is_named() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/products.rs");
}

#[test]
#[ignore = "most of this message is the compiler's, and changes with its version"]
fn a_missing_conversion_is_named() {
    trybuild::TestCases::new().compile_fail("tests/mistakes/conversions.rs");
}
