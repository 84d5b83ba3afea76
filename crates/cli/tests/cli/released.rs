//! Files that release 0.1 wrote, kept as it wrote them. Each must open whole, with no warning.

use crate::*;

fn stored() -> Folder {
    let folder = Folder::new();
    let fixtures = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/release-0.1");
    for entry in std::fs::read_dir(fixtures).unwrap().map(Result::unwrap) {
        std::fs::copy(entry.path(), folder.0.path().join(entry.file_name())).unwrap();
    }
    folder
}

fn content(folder: &Folder, name: &str) -> Value {
    serde_json::from_slice(&std::fs::read(folder.path(name)).unwrap()).unwrap()
}

#[track_caller]
fn result(folder: &Folder, arguments: &str) -> Value {
    let run = folder.ok(&format!("{arguments} --quiet"));
    assert_eq!(run.stderr, "", "{arguments}");
    serde_json::from_str(&run.stdout).unwrap()
}

/// Whether `found` has all that `stored` has, with each number within the `tolerance`.
fn holds(found: &Value, stored: &Value, tolerance: f64) -> bool {
    match (found, stored) {
        (Value::Number(a), Value::Number(b)) => {
            (a.as_f64().unwrap() - b.as_f64().unwrap()).abs() <= tolerance
        }
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| holds(a, b, tolerance))
        }
        (_, Value::Object(b)) => b.iter().all(|(key, value)| holds(&found[key], value, tolerance)),
        _ => found == stored,
    }
}

#[track_caller]
fn assert_holds(found: &Value, stored: &Value, tolerance: f64) {
    assert!(holds(found, stored, tolerance), "found {found}, stored {stored}");
}

#[test]
fn objects_clusters_and_meshes_come_back() {
    let folder = stored();
    for name in ["objects.json", "clusters.json", "mesh.json"] {
        assert_holds(
            &result(&folder, &format!("transform {name}")),
            &content(&folder, name),
            1e-12,
        );
    }
    let mut mesh = content(&folder, "mesh.json");
    mesh["faces"] =
        serde_json::json!([[0, 3, 2], [0, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]]);
    assert_holds(&result(&folder, "transform mesh.glb"), &mesh, 1e-6);
}

#[test]
fn rotors_and_registrations_move_as_they_did() {
    let folder = stored();
    let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let cloud = serde_json::json!({ "vertices": corners });
    std::fs::write(folder.path("corners.json"), cloud.to_string()).unwrap();
    for name in ["motor.json", "similarity.json", "registration.json"] {
        let rows: [[f64; 4]; 4] =
            serde_json::from_value(content(&folder, name)["matrix"].take()).unwrap();
        let image =
            |p| [0, 1, 2].map(|k| dot([rows[k][0], rows[k][1], rows[k][2]], p) + rows[k][3]);
        let moved = result(&folder, &format!("transform corners.json --rotor {name}"));
        assert_holds(&moved["vertices"], &serde_json::json!(corners.map(image)), 1e-10);
    }
    // The rotor that bends space was made from these two circles.
    let circle = |center: Vector, normal: Vector, radius: f64| serde_json::json!({"objects": [{"type": "circle", "center": center, "normal": normal, "radius": radius}]});
    let first = circle([1.0, 0.0, 0.0], [0.0, 0.0, 1.0], 1.0);
    std::fs::write(folder.path("circle.json"), first.to_string()).unwrap();
    let moved = result(&folder, "transform circle.json --rotor conformal.json");
    assert_holds(&moved, &circle([3.0, 1.0, 2.0], unit([1.0, 2.0, 2.0]), 2.0), 1e-12);
}

#[test]
fn the_results_of_a_robot_are_states_and_targets() {
    let folder = stored();
    let robot = |flag, name| result(&folder, &format!("robot arm.urdf --tip tool {flag} {name}"));
    assert_holds(&robot("--state", "state.json"), &content(&folder, "state.json"), 1e-12);
    let (solution, state) = (content(&folder, "solution.json"), robot("--state", "solution.json"));
    for key in ["q", "tip_pose"] {
        assert_holds(&state[key], &solution[key], 1e-12);
    }
    for name in ["state.json", "solution.json"] {
        assert_holds(
            &robot("--reach", name)["tip_pose"],
            &content(&folder, name)["tip_pose"],
            1e-6,
        );
    }
}
