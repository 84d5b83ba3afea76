//! What a shader library says about its types.

use std::process::Command;

#[test]
fn a_type_keeps_its_description_and_loses_its_rust_example() {
    let arguments = ["codegen", "--target", "wgsl", "--algebra", "pga", "--types", "Motor"];
    let run = Command::new(env!("CARGO_BIN_EXE_xtask")).args(arguments).output().unwrap();
    let shader = String::from_utf8(run.stdout).unwrap();
    assert!(shader.contains("// A rigid motion. `a * b` applies `b` first.\nstruct PgaMotor"));
}
