//! `delta` and `robot`, against values from mpmath and Pinocchio.

use std::path::Path;

use serde_json::json;

use crate::*;

const ARM: &str = include_str!("../fixtures/skewed.urdf");

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        Value::Object(entries) => entries.values().flat_map(numbers).collect(),
        _ => vec![value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))],
    }
}

fn list(value: &Value) -> String {
    numbers(value).iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}

fn items(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// `allowed` gives the error that an expected number may have.
#[track_caller]
fn assert_within(found: &Value, expected: &Value, allowed: impl Fn(f64) -> f64) {
    let (a, b) = (numbers(found), numbers(expected));
    let is_near = a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= allowed(b));
    assert!(is_near, "found {found},\nexpected {expected}");
}

#[test]
fn the_delta_cases_pass() {
    let file: Value = serde_json::from_str(include_str!("../fixtures/delta.json")).unwrap();
    let folder = Folder::new();
    let check = |found: &Value, case: &Value, key: &str, tolerance: &str| {
        let largest = numbers(&case[key]).iter().fold(0.0, |size, x| x.abs().max(size));
        let size = if key == "angles" { 1.0 } else { largest };
        assert_within(&found[key], &case[key], |_| file[tolerance].as_f64().unwrap() * size);
    };
    for robot in items(&file["robots"]) {
        let names = ["base_radius", "effector_radius", "upper_arm", "forearm"];
        let dimensions = names.map(|name| list(&robot["dimensions"][name])).join(",");
        let call = |case: &Value, key| {
            format!("delta --dimensions {dimensions} --{key} {}", list(&case[key]))
        };
        for (index, case) in items(&robot["cases"]).iter().enumerate() {
            let method = ["screws", "differentiation", "constraints"][index % 3];
            for given in ["angles", "position"] {
                let found = folder.json(&format!("{} --method {method}", call(case, given)));
                for key in ["angles", "position", "elbows", "jacobian", "inverse_jacobian"] {
                    check(&found, case, key, "tolerance");
                }
            }
        }
        for case in items(&robot["unreachable"]) {
            let given = if case["angles"].is_null() { "position" } else { "angles" };
            folder.fails(&call(case, given), 1, "unreachable");
        }
        for case in items(&robot["singular"]) {
            let [given, wanted, absent, present] = match case["kind"].as_str().unwrap() {
                "inverse" => ["position", "angles", "inverse_jacobian", "jacobian"],
                _ => ["angles", "position", "jacobian", "inverse_jacobian"],
            };
            for found in [given, wanted].map(|key| folder.json(&call(case, key))) {
                check(&found, case, wanted, "singular_tolerance");
                assert!(found[absent].is_null() && found[present].is_array(), "{found}");
            }
        }
    }
}

#[test]
fn delta_takes_either_branch_and_refuses_a_wrong_call() {
    let (folder, delta) = (Folder::new(), "delta --dimensions 0.2,0.05,0.3,0.8");
    let back = folder.json(&format!("{delta} --angles 0,0,0 --side back"));
    assert_near(vector(&back["position"]), [0.0, 0.0, -0.4375_f64.sqrt()], 1e-14);
    let inward =
        folder.json(&format!("{delta} --position {} --elbows in", list(&back["position"])));
    assert_near(vector(&inward["angles"]), [0.0; 3], 1e-14);
    folder.ok(&format!("{delta} --angles 0,0,0 -o map.svg"));
    let map = std::fs::read_to_string(folder.path("map.svg")).unwrap();
    assert!(map.matches("<rect").count() > 4 * 160 && map.matches("<circle").count() == 18);
    folder.fails(delta, 2, "required");
    folder.fails(&format!("{delta} --angles 0,0,0 --position 0,0,1"), 2, "cannot be used with");
    folder.fails(&format!("{delta} --angles 0,0,0 -o pose.stl"), 2, "should end in .json");
    folder.fails("delta --dimensions 1,1,-1,1 --angles 0,0,0", 2, "--dimensions: the arms must");
}

/// Each state gives its values, and its torques give its accelerations back.
fn check_states(urdf: &Path, robot: &Value, flags: &str) {
    let folder = Folder::with("r.urdf", std::fs::read(urdf).unwrap());
    let run = |state: Value| {
        std::fs::write(folder.path("s.json"), state.to_string()).unwrap();
        let tip = robot["tip"].as_str().unwrap();
        folder.json(&format!("robot r.urdf --tip {tip} --state s.json {flags}"))
    };
    for state in items(&robot["states"]) {
        let found = run(state.clone());
        assert_eq!(found["joints"], robot["joints"]);
        for key in ["tip_pose", "jacobian", "torques", "mass_matrix"] {
            assert_within(&found[key], &state[key], |x| 1e-10 * x.abs().max(1.0));
        }
        let found = run(json!({"q": state["q"], "v": state["v"], "torques": found["torques"]}));
        assert_within(&found["a"], &state["a"], |_| 1e-9);
    }
}

#[test]
fn oblique_axes_and_rotated_inertial_frames_match_pinocchio() {
    let urdf = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/skewed.urdf");
    let robot = serde_json::from_str(include_str!("../fixtures/skewed.json")).unwrap();
    check_states(&urdf, &robot, "--no-mimic");
}

#[test]
#[ignore = "needs the robots in BLADESMITH_SHARED"]
fn five_real_robots_match_pinocchio() {
    let shared = PathBuf::from(std::env::var_os("BLADESMITH_SHARED").unwrap());
    let file: Value =
        serde_json::from_slice(&std::fs::read(shared.join("cases/robots.json")).unwrap()).unwrap();
    assert_eq!(items(&file["robots"]).len(), 5);
    for robot in items(&file["robots"]) {
        check_states(&shared.join(robot["urdf"].as_str().unwrap()), robot, "--no-mimic");
    }
}

#[test]
fn robot_lists_its_parts_and_suggests_names() {
    let folder = Folder::with("r.urdf", ARM);
    let listing = folder.json("robot r.urdf");
    let kinds: Vec<_> = items(&listing["joints"]).iter().map(|joint| &joint["type"]).collect();
    assert_eq!(kinds, ["revolute", "fixed", "continuous", "prismatic", "revolute", "revolute"]);
    assert_eq!((&listing["root"], items(&listing["links"]).len()), (&json!("base"), 7));
    std::fs::write(folder.path("s.json"), r#"{"q": {}}"#).unwrap();
    assert_eq!(
        folder.json("robot r.urdf --tip tool"),
        folder.json("robot r.urdf --tip tool --state s.json")
    );
    folder.fails("robot r.urdf --tip tol", 1, "there is no link `tol`; did you mean `tool`?");
    std::fs::write(folder.path("s.json"), r#"{"q": {"wirst": 1}}"#).unwrap();
    folder.fails(
        "robot r.urdf --state s.json",
        1,
        "at q.wirst: there is no joint `wirst`; did you mean `wrist`?",
    );
}

#[test]
fn a_result_is_a_target_and_a_solution_is_a_state() {
    let folder = Folder::with("r.urdf", ARM);
    std::fs::write(folder.path("s.json"), r#"{"q": [0.7, -2.0, 0.15, 1.1]}"#).unwrap();
    folder.ok("robot r.urdf --tip tool --state s.json -o pose.json");
    assert_eq!(folder.ok("robot r.urdf --tip tool --reach pose.json -o q.json").stderr, "");
    let [wanted, reached] =
        ["s", "q"].map(|name| folder.ok(&format!("robot r.urdf --tip tool --state {name}.json")));
    assert_eq!(reached.stderr, "");
    let [wanted, reached] =
        [wanted, reached].map(|run| serde_json::from_str::<Value>(&run.stdout).unwrap());
    assert_within(&reached["tip_pose"], &wanted["tip_pose"], |_| 1e-12);

    let far = r#"{"on": {"type": "plane", "normal": [0, 0, 1], "distance": 50}}"#;
    std::fs::write(folder.path("far.json"), far).unwrap();
    let run = folder.run("robot r.urdf --tip tool --reach far.json --max-restarts 3");
    assert!(run.status == 1 && run.stderr.contains("the target is unreachable"), "{}", run.stderr);
    let nearest: Value = serde_json::from_str(&run.stdout).unwrap();
    let height = nearest["tip_pose"]["matrix"][2][3].as_f64().unwrap();
    assert_eq!(nearest["status"], "unreachable");
    assert_within(&nearest["position_error"], &json!(50.0 - height), |_| 1e-12);
}
