//! `simulate`, against reference trajectories from an independent solver and against closed forms.

use serde_json::{Value, json};

use crate::{Folder, assert_near, vector};

const CASES: &str = include_str!("dynamics.json");

fn cases() -> Vec<Value> {
    serde_json::from_value(serde_json::from_str::<Value>(CASES).unwrap()["cases"].take()).unwrap()
}

fn case(name: &str) -> Value {
    cases().into_iter().find(|case| case["name"] == name).unwrap()
}

fn folder(scenario: &Value) -> Folder {
    Folder::with("s.json", scenario.to_string())
}

fn matrices(frame: &Value) -> Vec<[[f64; 4]; 4]> {
    serde_json::from_value(frame["matrices"].clone()).unwrap()
}

fn frames(result: &Value) -> &[Value] {
    result["frames"].as_array().unwrap()
}

#[track_caller]
fn check_case(case: &Value, flags: &str) {
    let expected = case["expected"].as_array().unwrap();
    let run = folder(case).ok(&format!("simulate s.json --every {} {flags}", expected[0]["time"]));
    assert_eq!(run.stderr, "");
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(frames(&result).len(), expected.len() + 1);
    for (found, expected) in frames(&result)[1..].iter().zip(expected) {
        assert_eq!(found["time"], expected["time"]);
        let [ours, theirs] = [found, expected].map(|frame| matrices(frame).concat().concat());
        let error = ours.iter().zip(&theirs).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(ours.len() == theirs.len() && error < 1e-6, "{} {flags}: {error:e}", case["name"]);
        let drift =
            found["energy"].as_f64().unwrap() - result["frames"][0]["energy"].as_f64().unwrap();
        assert!(drift.abs() < 1e-6 && found["constraint_error"].as_f64().unwrap() < 1e-13);
    }
}

#[test]
fn every_case_is_met_by_default_and_through_each_chart() {
    for case in cases() {
        // The default chart is Cayley's.
        for flags in ["", "--chart exponential", "--chart outer-exponential"] {
            check_case(&case, flags);
        }
    }
    check_case(&case("four_bar"), "--step 0.002 --chart cayley");
}

#[test]
fn frames_run_from_zero_to_the_end() {
    let folder = Folder::with("all.json", CASES);
    let times = |flags: &str| -> Vec<f64> {
        let result = folder.json(&format!("simulate all.json --case direction_pin {flags}"));
        frames(&result).iter().map(|frame| frame["time"].as_f64().unwrap()).collect()
    };
    assert_eq!(times("--every 0.3 --duration 1"), [0.0, 0.3, 0.6, 0.9, 1.0]);
    assert_eq!(times("--every 50"), [0.0, 2.0]);
    assert_eq!((times("").len(), times("")[7]), (101, 0.14));
    folder.fails("simulate all.json", 1, "choose a case by name, from: `intermediate_axis_flip`");
}

#[test]
fn springs_forces_shapes_and_several_objects_are_read() {
    let slider = json!([
        {"type": "line", "point": [0, 0, 0], "direction": [1, 0, 0]},
        {"type": "direction", "direction": [0, 1, 0]},
    ]);
    let scenario = json!({
        "gravity": [0, 0, -10], "duration": 1,
        "bodies": [
            {"name": "cart", "mass": 2, "shape": {"type": "box", "size": [1, 1, 1]}},
            {"name": "rocket", "mass": 1, "inertia": [[2, 1, 0], [1, 2, 0], [0, 0, 3]],
             "position": [0, 5, 0], "angular_velocity": [0, 0, 2]},
            {"name": "wheel", "mass": 5, "shape": {"type": "sphere", "radius": 1}},
        ],
        "constraints": [
            {"type": "pin", "body": "cart", "other": "world", "objects": slider},
            {"type": "universal", "body": "wheel", "point": [0, 0, 0], "axes": [[1, 0, 0], [0, 1, 0]]},
        ],
        "springs": [
            {"body": "cart", "point": [0, 0, 0], "other_point": [-9, 0, 0], "stiffness": 8},
            {"type": "torsion", "body": "wheel", "damping": 2},
        ],
        "forces": [
            {"body": "cart", "force": [8, 0, 0], "point": [0, 0, 1]},
            {"body": "rocket", "force": [4, 0, 0], "turns_with_body": true},
            {"body": "wheel", "torque": [2, 0, 0]},
        ],
    });
    let result = folder(&scenario).json("simulate s.json --every 1");
    let (end, (sin, cos)) = (&result["frames"][1], 2.0_f64.sin_cos());
    let position = |body: usize| [0, 1, 2].map(|row| matrices(end)[body][row][3]);
    assert_near(position(0), [1.0 - cos, 0.0, 0.0], 1e-9);
    assert_near(vector(&end["velocities"][0]), [2.0 * sin, 0.0, 0.0], 1e-9);
    assert_near(position(1), [1.0 - cos, 5.0 + 2.0 - sin, -5.0], 1e-9);
    assert_near(vector(&end["angular_velocities"][2]), [1.0 - (-1.0_f64).exp(), 0.0, 0.0], 1e-9);
    assert_near(vector(&end["reactions"][0]["force"]), [0.0, 0.0, 20.0], 1e-9);
    assert_near(
        vector(&end["reactions"][0]["torque"]),
        [0.0, -8.0 - 20.0 * (1.0 - cos), 0.0],
        1e-8,
    );
}

#[test]
fn faults_are_named_and_nothing_is_written() {
    let plane = |height| {
        json!({"type": "on", "name": "floor", "body": "upper", "point": [0, 0, 0],
        "object": {"type": "plane", "normal": [0, 0, 1], "distance": height}})
    };
    let faults = [
        (
            "/bodies/1/mass",
            json!(0),
            "at bodies[1].mass: body `lower`: the mass must be above zero",
        ),
        (
            "/bodies/0/inertia/2",
            json!(-1),
            "body `upper`: every principal moment must be above zero",
        ),
        (
            "/bodies/0/inertia",
            json!([[1, 1, 0], [0, 1, 0], [0, 0, 1]]),
            "body `upper`: the tensor is not symmetric",
        ),
        ("/bodies/1/matrix/0/0", json!(2), "body `lower`: the matrix is not rigid"),
        ("/bodies/1/name", json!("upper"), "an earlier body is also named `upper`"),
        ("/bodies", json!([]), "there are no bodies"),
        ("/duration", json!(-1), "at duration: expected a number above zero"),
        ("/constraints/1/other", json!("uper"), "there is no body `uper`; did you mean `upper`?"),
        ("/constraints/1/other", json!("lower"), "\"constraints[1]\": it joins a body to itself"),
        ("/constraints/1/object/type", json!("directon"), "did you mean `direction`?"),
        ("/constraints/1", plane(0.001), "contradicts the others"),
        (
            "/constraints/1",
            plane(3.0),
            "constraint \"floor\": the bodies do not meet it at the start",
        ),
        ("/gravity/2", json!(-1e300), "diverges"),
    ];
    for (pointer, value, message) in faults {
        let mut scenario = case("double_pendulum");
        *scenario.pointer_mut(pointer).unwrap() = value;
        folder(&scenario).fails("simulate s.json -o out.csv", 1, message);
    }
    let top = folder(&case("spinning_top"));
    top.fails(
        "simulate s.json --step 0.5 --every 1",
        1,
        "the motion of body \"top\" diverges after t = 0",
    );
    top.fails("simulate s.json --every 1e-9", 1, "raise --every");
    top.fails("simulate s.json --every 0", 2, "above zero");
    top.fails("simulate s.json --tolerance 1", 2, "from 1e-15 to 1e-2");
    top.fails("simulate s.json -o top.png", 2, ".json, .csv, .svg or .glb");
}

#[test]
fn a_velocity_that_breaks_a_constraint_is_projected_with_a_warning() {
    let mut scenario = case("line_pendulum");
    scenario["bodies"][0]["velocity"] = json!([0.4, 0.4, -0.25]);
    scenario["bodies"][0]["angular_velocity"] = json!([0, 0, 0]);
    let run = folder(&scenario).ok("simulate s.json --duration 0.01 --every 1");
    assert!(
        run.stderr.contains(
            "warning: s.json: the initial velocities break constraint \"constraints[0]\""
        )
    );
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_near(vector(&result["frames"][0]["velocities"][0]), [0.4, 0.0, 0.0], 1e-14);
}

/// A short run of a pendulum whose name would break careless output, and its last frame.
fn awkward() -> (Folder, Value) {
    let text = case("double_pendulum").to_string().replace("lower", r#"=<b>,\"&\u0007"#);
    let folder = Folder::with("s.json", text);
    let end = folder.json("simulate s.json --duration 1 --every 0.25")["frames"][4].take();
    (folder, end)
}

fn written(folder: &Folder, name: &str) -> Vec<u8> {
    folder.ok(&format!("simulate s.json --duration 1 --every 0.25 -o {name}"));
    std::fs::read(folder.path(name)).unwrap()
}

#[test]
fn the_table_and_the_plot_keep_names_as_text() {
    let (folder, end) = awkward();
    let table = String::from_utf8(written(&folder, "out.CSV")).unwrap();
    assert!(table.starts_with("time,energy,kinetic_energy,constraint_error,x (upper),"));
    assert!(table.contains(",\"x (=<b>,\"\"&\u{7})\","));
    let row: Vec<f64> =
        table.lines().nth(5).unwrap().split(',').map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(
        (row.len(), row[0], Some(row[1])),
        (4 + 2 * 13 + 2 * 6, 1.0, end["energy"].as_f64())
    );
    assert_eq!(row[17..20], [0, 1, 2].map(|k| matrices(&end)[1][k][3]));
    assert_eq!(row[36..39], vector(&end["reactions"][1]["force"]));

    let plot = String::from_utf8(written(&folder, "out.svg")).unwrap();
    assert!(
        plot.starts_with("<svg width=\"1200\" height=\"700\"")
            && plot.contains("=&lt;b&gt;,&quot;&amp;")
    );
    assert!(!plot.contains(['\u{7}']) && plot.contains("Constraint error"));
}

#[test]
fn the_animation_ends_where_the_simulation_does() {
    let (folder, end) = awkward();
    let bytes = written(&folder, "out.glb");
    let word = |at: usize| <[u8; 4]>::try_from(&bytes[at..at + 4]).unwrap();
    let [total, length] = [8, 12].map(|at| u32::from_le_bytes(word(at)) as usize);
    assert_eq!((&word(0), total, length % 4), (b"glTF", bytes.len(), 0));
    let document: Value = serde_json::from_slice(&bytes[20..20 + length]).unwrap();
    let index = |value: &Value| value.as_u64().unwrap() as usize;
    let last_key = |path: &str, width: usize| -> Vec<f64> {
        let animation = &document["animations"][0];
        let mut channels = animation["channels"].as_array().unwrap().iter();
        let channel = channels.find(|c| c["target"] == json!({"node": 1, "path": path})).unwrap();
        let accessor = &document["accessors"]
            [index(&animation["samplers"][index(&channel["sampler"])]["output"])];
        let view = &document["bufferViews"][index(&accessor["bufferView"])];
        let start =
            28 + length + index(&view["byteOffset"]) + 4 * width * (index(&accessor["count"]) - 1);
        (0..width).map(|k| f32::from_le_bytes(word(start + 4 * k)).into()).collect()
    };
    // The root turns z up into y up.
    let ([x, y, z], root) =
        (<[f64; 3]>::try_from(last_key("translation", 3)).unwrap(), &document["nodes"][2]);
    let ([a, b, c], matrix) = (vector(&root["translation"]), matrices(&end)[1]);
    assert_near([x + a, y - c, z + b], [0, 1, 2].map(|k| matrix[k][3]), 1e-6);
    let [x, y, z, w] = <[f64; 4]>::try_from(last_key("rotation", 4)).unwrap();
    let first_axis = [1.0 - 2.0 * (y * y + z * z), 2.0 * (x * y + w * z), 2.0 * (x * z - w * y)];
    assert_near(first_axis, [0, 1, 2].map(|k| matrix[k][0]), 1e-6);
}
