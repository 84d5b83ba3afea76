//! What holds for every reader of something other than a mesh.

use std::fmt::Debug;

use bladesmith_io::{
    GoalsFile, ObjectsFile, RaysFile, RotorFile, ScenarioFile, SceneFile, StateFile, SwcFile,
    UrdfFile,
};
use bladesmith_kinematics::Robot;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::mutation::mutate;
use crate::saved::utf16;
use crate::*;

const SCENE: &str = r##"{"surfaces": [{"kind": "bezier", "weights": [1, 2], "material": "é", "controls": [
  {"type": "circle", "center": [0, 0, 0], "normal": [0, 0, 1], "radius": 1},
  {"type": "circle", "center": [0, 0, 2], "normal": [0, 0, 1], "radius": 0.5}]}],
 "tubes": [{"points": [[2, 0, 0], [3, 1, 1]], "radii": [0.4, 0.3], "color": "#4da3ff"}],
 "objects": [{"type": "plane", "normal": [0, 0, 1], "distance": 0, "filled": true}], "labels": [3],
 "meshes": [{"vertices": [[0, 0, 0], [1, 0, 0], [0, 1, 0]], "faces": [[0, 1, 2]]}],
 "materials": {"é": {"opacity": 0.5, "checker": {"color": [1, 0, 0], "size": 2}}},
 "lights": [{"position": [1, 2, 3], "range": 4}], "ambient": 0.1,
 "camera": {"position": [0, -9, 2], "fov_degrees": 30}}"##;

const RAYS: &str = r#"{"rays": [{"origin": [0, 0.5, 5], "direction": [0, 0, -1], "near": 1, "far": 9},
 {"origin": [1, 2, 3], "direction": [3, 0, 4]}]}"#;

const ROTOR: &str = r#"{"rotor": {"1": 0.6, "e12": -0.8},
 "origin": [1, 1.5, 0]}"#;

const POSE: &str = r#"{"status": "ok",
 "matrix": [[0, -1, 0, 2.5], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]}"#;

const STATE: &str = r#"{"q": {"pivot": 0.5},
 "v": [2], "torques": [3]}"#;

const GOALS: &str = r#"{"goals": [{"matrix": [[1, 0, 0, 2], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]},
 {"point": [0, 0, 1], "on": {"type": "sphere", "center": [0, 0, 1], "radius": 0.5}},
 {"axis": {"direction": [0, 0, 1]}, "on": {"type": "line", "point": [1, 0, 0], "direction": [0, 1, 0]}},
 {"link": "stand", "direction": [1, 0, 0], "along": [0, 1, 0]}]}"#;

const SAMPLES: [(&str, &str); 10] = [
    ("objects.json", objects::EVERY_SHAPE),
    ("scene.json", SCENE),
    ("rays.json", RAYS),
    ("rotor.json", ROTOR),
    ("pose.json", POSE),
    ("state.json", STATE),
    ("goals.json", GOALS),
    ("scenario.json", scenario::CLEAN),
    ("cell.swc", swc::CELL),
    ("robot.urdf", robot::PENDULUM),
];

fn pendulum() -> Robot {
    let input = Input::from_bytes("r.urdf", robot::PENDULUM);
    UrdfFile::read(&input, &mut Warnings::new()).unwrap().into_robot()
}

/// All that the reader for this name made of the content, as text.
fn contents(name: &str, content: &[u8], robot: &Robot) -> Result<String> {
    fn shown(file: impl Debug) -> String {
        format!("{file:?}")
    }
    let (input, warnings) = (&Input::from_bytes(name, content), &mut Warnings::new());
    match name {
        "objects.json" => ObjectsFile::read(input, warnings).map(shown),
        "scene.json" => SceneFile::read(input, warnings).map(shown),
        "rays.json" => RaysFile::read(input, warnings).map(shown),
        "rotor.json" | "pose.json" => RotorFile::read(input, warnings).map(shown),
        "state.json" => StateFile::read(input, robot, warnings).map(shown),
        "goals.json" => GoalsFile::read(input, robot, Some(1), warnings).map(shown),
        "scenario.json" => ScenarioFile::read(input, None, warnings).map(shown),
        "cell.swc" => SwcFile::read(input, warnings).map(shown),
        _ => UrdfFile::read(input, warnings).map(|file| shown(file.robot().joints())),
    }
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let robot = pendulum();
    for (name, clean) in SAMPLES {
        let marked = format!("\u{FEFF}{clean}");
        let variants: [Vec<u8>; 8] = [
            marked.clone().into(),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            clean.chars().map(|letter| letter as u8).collect(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            format!("\n{}", clean.replace('\n', " \n\n")).into(),
            clean.replace(' ', "\t").into(),
        ];
        let expected = contents(name, clean.as_bytes(), &robot).unwrap();
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                contents(name, variant, &robot).unwrap(),
                expected,
                "{name}, variant {index}"
            );
        }
    }
}

#[test]
fn a_file_that_is_cut_short_is_refused_with_its_line() {
    let robot = pendulum();
    for (name, clean) in SAMPLES {
        let error = contents(name, &clean.as_bytes()[..clean.len() - 5], &robot).unwrap_err();
        assert_has(
            &error.to_string(),
            &format!("{name}, line {}", clean[..clean.len() - 5].lines().count()),
        );
    }
}

/// Damage to the bytes rarely gets past the syntax, so this changes one number instead.
fn with_extreme_number(clean: &str, random: &mut ChaCha8Rng) -> Vec<u8> {
    const EXTREMES: [&str; 10] =
        ["0", "-1", "1e-320", "1e-160", "1e160", "1e308", "4294967296", "null", "[]", "{}"];
    let places: Vec<_> = clean.match_indices(|c: char| c.is_ascii_digit()).collect();
    let place = places[random.random_range(0..places.len())].0;
    let extreme = EXTREMES[random.random_range(0..EXTREMES.len())];
    format!("{}{extreme}{}", &clean[..place], &clean[place + 1..]).into()
}

#[test]
fn no_damage_causes_a_panic_or_a_nan() {
    let (robot, mut random) = (pendulum(), ChaCha8Rng::seed_from_u64(5));
    for (name, clean) in SAMPLES {
        let mut accepted = 0;
        for round in 0..300 {
            let bytes = match round % 2 {
                0 => mutate(clean.as_bytes(), &mut random),
                _ => with_extreme_number(clean, &mut random),
            };
            match contents(name, &bytes, &robot) {
                Ok(shown) => {
                    accepted += 1;
                    assert!(!shown.contains("NaN"), "{}", String::from_utf8_lossy(&bytes));
                }
                Err(error) => assert!(error.to_string().starts_with(name), "{error}"),
            }
        }
        assert!((5..295).contains(&accepted), "{name}: {accepted} accepted");
    }
}

#[test]
fn keys_and_keywords_match_in_either_case() {
    let robot = pendulum();
    let read = |name, text: &str| contents(name, text.as_bytes(), &robot);
    for (name, clean) in [("rays.json", RAYS), ("rotor.json", ROTOR), ("pose.json", POSE)] {
        assert_eq!(read(name, &clean.to_uppercase()).unwrap(), read(name, clean).unwrap());
    }
    let failed = read("pose.json", &POSE.replace("ok", "NO_MATCH"));
    assert_has(failed.unwrap_err().message(), "found no match");
    let twice = read("rotor.json", &ROTOR.replace("-0.8", "-0.8, \"E12\": 0.8"));
    assert_has(twice.unwrap_err().message(), "given already");
}

#[test]
fn a_key_that_is_unknown_in_every_item_of_a_scene_gives_one_warning() {
    let item = r#"{"type": "point", "position": [0, 0, 0], "id": 1, "material": "m"}"#;
    let text = format!(
        r#"{{"objects": [{}], "materials": {{"m": {{"shine": 1}}}}}}"#,
        [item; 3].join(",")
    );
    let mut warnings = Warnings::new();
    SceneFile::read(&Input::from_bytes("s.json", text), &mut warnings).unwrap();
    assert_eq!(warnings.iter().len(), 2);
    assert_has(&joined(&warnings), "at materials.m: unknown key `shine`");
    assert_has(&joined(&warnings), "(and 2 more like it)");
}
