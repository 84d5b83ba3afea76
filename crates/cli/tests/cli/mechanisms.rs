//! `simulate` and `cluster` on inputs as people type them.

use serde_json::{Value, json};

use crate::{Folder, assert_near, vector};

fn hinge(body: &str, other: &str, center: [f64; 3], normal: [f64; 3]) -> Value {
    let circle = json!({"type": "circle", "center": center, "normal": normal, "radius": 0.01});
    json!({"type": "pin", "body": body, "other": other, "object": circle})
}

fn folder(scenario: &Value) -> Folder {
    Folder::with("s.json", scenario.to_string())
}

/// A body on a hinge along y through the origin.
fn hinged(body: Value, gravity: f64) -> Value {
    json!({
        "gravity": [0, 0, -gravity], "duration": 2, "bodies": [body],
        "constraints": [hinge("a", "world", [0.0; 3], [0.0, 1.0, 0.0])],
    })
}

/// A four-bar whose third hinge is at this angle to the z axis.
fn four_bar(angle: f64) -> Value {
    let bar = |name, x, z| {
        let shape = json!({"type": "box", "size": [0.2, 0.03, 0.03]});
        json!({"name": name, "mass": 1, "shape": shape, "position": [x, 0, z]})
    };
    let y = [0.0, 1.0, 0.0];
    json!({
        "gravity": [0, 0, -9.81], "duration": 1,
        "bodies": [bar("a", 0.03, 0.04), bar("b", 0.205, 0.165), bar("c", 0.375, 0.125)],
        "constraints": [
            hinge("a", "world", [0.0; 3], y),
            hinge("b", "a", [0.06, 0.0, 0.08], y),
            hinge("c", "b", [0.35, 0.0, 0.25], [0.0, angle.sin(), angle.cos()]),
            hinge("c", "world", [0.4, 0.0, 0.0], y),
        ],
    })
}

/// The first body's last angular velocity, and the warnings.
fn last_spin(scenario: &Value, flags: &str) -> ([f64; 3], String) {
    let run = folder(scenario).ok(&format!("simulate s.json --every 9 {flags}"));
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    (vector(&result["frames"][1]["angular_velocities"][0]), run.stderr)
}

#[test]
fn a_torsion_spring_winds_past_a_half_turn() {
    let wheel =
        json!({"name": "a", "mass": 1, "inertia": [1, 1, 1], "angular_velocity": [0, 5, 0]});
    let mut scenario = hinged(wheel, 0.0);
    scenario["springs"] = json!([{"type": "torsion", "body": "a", "stiffness": 1}]);
    assert_near(last_spin(&scenario, "").0, [0.0, 5.0 * 2.0_f64.cos(), 0.0], 1e-9);
}

#[test]
#[expect(clippy::approx_constant, reason = "these are right angles as people type them")]
fn a_right_angle_typed_short_is_named_and_can_be_set_right() {
    let (exact, warnings) = last_spin(&four_bar(std::f64::consts::FRAC_PI_2), "");
    assert!(warnings.is_empty() && exact[1].abs() > 1.0);
    for (angle, tilt, motion) in [(1.57, "8.0e-4", [0.0; 3]), (1.5708, "3.7e-6", exact)] {
        let mut scenario = four_bar(angle);
        let (spin, warnings) = last_spin(&scenario, "");
        let cause =
            format!("\"constraints[2]\" is nearly locked: its axis is {tilt} rad from parallel");
        assert!(warnings.contains(&cause) && warnings.contains("--parallel-angle"), "{warnings}");
        assert_near(spin, motion, 1e-6);

        let by_flag = last_spin(&scenario, "--parallel-angle 1e-3");
        scenario["parallel_angle"] = json!(1e-3);
        for (spin, warnings) in [by_flag, last_spin(&scenario, "")] {
            assert_near(spin, exact, 1e-6);
            assert_eq!(warnings, "");
        }
        assert!(last_spin(&scenario, "--parallel-angle 0").1.contains(&cause));
        folder(&scenario).fails("simulate s.json --parallel-angle 1", 2, "from 0 to 0.1 rad");
        scenario["parallel_angle"] = json!(-1);
        folder(&scenario).fails("simulate s.json", 1, "at parallel_angle: the parallel angle must");
    }
}

#[test]
fn thin_rods_and_particles_swing_on_a_hinge_and_are_refused_without_one() {
    let rod = json!({"type": "box", "size": [1.2, 0, 0]});
    let cases = [
        ("inertia", json!([0, 0.08, 0.08]), 0.33),
        ("shape", rod, 0.37),
        ("inertia", json!([0, 0, 0]), 0.25),
    ];
    for (key, value, moment) in cases {
        let mut scenario =
            hinged(json!({"name": "a", "mass": 1, key: value, "position": [0.5, 0, 0]}), 9.81);
        let result = folder(&scenario).json("simulate s.json --every 0.3");
        for frame in result["frames"].as_array().unwrap() {
            let (spin, height) =
                (vector(&frame["angular_velocities"][0])[1], &frame["matrices"][0][2][3]);
            assert!((moment * spin * spin / 2.0 + 9.81 * height.as_f64().unwrap()).abs() < 1e-9);
        }
        assert!(result["frames"][1]["kinetic_energy"].as_f64().unwrap() > 1.0);
        for picture in ["o.svg", "o.glb"] {
            folder(&scenario).ok(&format!("simulate s.json --every 0.1 -o {picture}"));
        }
        scenario["constraints"] = json!([]);
        folder(&scenario).fails(
            "simulate s.json",
            1,
            "about every axis that it is free to turn about",
        );
    }
}

#[test]
fn more_clusters_than_distinct_objects_give_a_warning() {
    let points = [0, 0, 1, 1, 1].map(|x| json!({"type": "point", "position": [x, 0, 0]}));
    let folder = folder(&json!({"objects": points}));
    let warning = "-k 3 asks for more clusters than there are distinct objects (2)";
    assert!(folder.ok("cluster s.json -k 3").stderr.contains(warning));
    assert!(!folder.ok("cluster s.json -k 2").stderr.contains("distinct"));
}
