//! Runs the shader commands of the manual.

use std::fs;
use std::process::Command;

#[test]
fn the_shader_commands_in_the_manual_run() {
    let page = include_str!("../../docs/macro.md").replace('\r', "");
    let start = page.find("pub mod flatland").unwrap();
    let declaration = &page[start..][..page[start..].find("\n}\n").unwrap()];
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("flatland.ga"), declaration).unwrap();

    let mut printed = String::new();
    for arguments in page.lines().filter_map(|line| line.strip_prefix("cargo xtask ")) {
        let mut xtask = Command::new(env!("CARGO_BIN_EXE_xtask"));
        let run = xtask.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        assert!(run.status.success(), "{arguments}: {}", String::from_utf8_lossy(&run.stderr));
        printed += &String::from_utf8(run.stdout).unwrap();
    }
    assert!(printed.contains("fn pga_motor_transform_point("));
    assert!(
        fs::read_to_string(folder.path().join("flatland.glsl"))
            .unwrap()
            .contains("flatland_center(")
    );
}
