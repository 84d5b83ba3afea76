//! Damaged and extreme scenarios: each is refused, or is simulated and written in every format.

use bladesmith_dynamics::{Settings, Trajectory};
use bladesmith_io::{ScenarioFile, TrajectoryFile};
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;

use crate::*;

pub const CLEAN: &str = r#"{"gravity": [0, 0, -9], "duration": 1, "bodies": [
  {"name": "a", "mass": 1, "inertia": [1, 2, 2], "position": [1, 0, 0], "angular_velocity": [0, 0, 0]},
  {"name": "b", "mass": 2, "shape": {"type": "sphere", "radius": 1}, "velocity": [0, 0, 0]}],
 "constraints": [
  {"type": "pin", "body": "a", "other": "b", "object": {"type": "line", "point": [0, 0, 1], "direction": [1, 0, 0]}},
  {"type": "on", "body": "b", "point": [0, 0, 1], "object": {"type": "sphere", "center": [0, 0, 3], "radius": 2}}],
 "springs": [{"body": "a", "point": [1, 0, 0], "other_point": [2, 0, 0], "damping": 1}],
 "forces": [{"body": "b", "force": [0, 1, 0]}]}"#;

/// Whether a short run was written in this format. No step of it may panic.
fn survives(text: &[u8], extension: &str) -> bool {
    let (input, mut warnings) = (Input::from_bytes("s.json", text), Warnings::new());
    let Ok(scenario) = ScenarioFile::read(&input, None, &mut warnings) else { return false };
    let run = Trajectory::record(scenario.model(), &[0.0, 0.02], &Settings::fixed_step(0.01));
    let Ok(trajectory) = run else { return false };
    let folder = tempfile::tempdir().unwrap();
    let output = Output::file(folder.path().join(format!("out.{extension}")));
    let is_written = TrajectoryFile::new(&trajectory).write(&output, &mut warnings).is_ok();
    assert_eq!(output.name().exists(), is_written);
    let content = std::fs::read(output.name()).unwrap_or_default();
    assert!(
        !["NaN", "inf", "null"].iter().any(|word| String::from_utf8_lossy(&content).contains(word))
    );
    is_written
}

const FORMATS: [&str; 4] = ["json", "csv", "svg", "glb"];

#[test]
fn no_damage_causes_a_panic() {
    assert!(FORMATS.iter().all(|format| survives(CLEAN.as_bytes(), format)));
    let mut random = ChaCha8Rng::seed_from_u64(2);
    let damaged = (0..1000).map(|_| mutation::mutate(CLEAN.as_bytes(), &mut random));
    assert!((1..1000).contains(&damaged.filter(|bytes| survives(bytes, "csv")).count()));
}

#[test]
fn no_extreme_number_causes_a_panic_or_a_nan() {
    let mut formats = FORMATS.iter().cycle();
    let mut written = 0;
    for (place, _) in CLEAN.match_indices(|c: char| c.is_ascii_digit()) {
        for extreme in ["0", "1e-300", "1e40", "1e150", "1e308"] {
            let text = format!("{}{extreme}{}", &CLEAN[..place], &CLEAN[place + 1..]);
            written += usize::from(survives(text.as_bytes(), formats.next().unwrap()));
        }
    }
    assert!(written > 50, "{written}");
}
