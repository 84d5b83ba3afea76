use bladesmith_io::{GeometryFile, ObjectsFile};
use rand::SeedableRng;

use crate::*;

pub const EVERY_SHAPE: &str = r#"{
  "name": "all",
  "objects": [
    {"type": "point", "position": [1.0, 2.0, 0.30000000000000004], "name": "probe"},
    {"type": "point_pair", "a": [1.0, 2.0, 3.0], "b": [4.0, 5.0, 6.0]},
    {"type": "line", "point": [1.0, 2.0, 3.0], "direction": [0.0, 0.6, -0.8]},
    {"type": "circle", "center": [1.0, 2.0, 3.0], "normal": [0.0, 0.0, 1.0], "radius": 1e-9},
    {"type": "plane", "normal": [0.8, 0.0, 0.6], "distance": -2.5},
    {"type": "sphere", "center": [1.0, 2.0, 3.0], "radius": 0.1},
    {"type": "point_pair", "center": [1.0, 2.0, 3.0], "direction": [1.0, 0.0, 0.0], "radius_squared": -2.0},
    {"type": "circle", "center": [1.0, 2.0, 3.0], "normal": [0.0, 1.0, 0.0], "radius_squared": -3.0},
    {"type": "sphere", "center": [1.0, 2.0, 3.0], "radius_squared": -0.7}
  ],
  "labels": [0, 2, 1]
}
"#;

fn read_objects(text: impl AsRef<[u8]>) -> Result<(ObjectsFile, String)> {
    let mut warnings = Warnings::new();
    let file = ObjectsFile::read(&Input::from_bytes("a.json", text.as_ref()), &mut warnings)?;
    Ok((file, joined(&warnings)))
}

fn one(object: &str) -> Result<(ObjectsFile, String)> {
    read_objects(format!(r#"{{"objects": [{{{}}}]}}"#, object.replace('\'', "\"")))
}

#[test]
fn every_shape_is_written_back_digit_for_digit() {
    let (file, warnings) = read_objects(EVERY_SHAPE).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let output = Output::file(folder.path().join("b.json"));
    file.write(&output).unwrap();
    assert_eq!(std::fs::read_to_string(output.name()).unwrap(), EVERY_SHAPE);
    assert_eq!(warnings, "");
}

#[test]
fn faults_name_the_object() {
    for (object, expected) in [
        ("'type': 'cirlce'", "at objects[0].type: `cirlce` is not one of point, point_pair"),
        ("'type': 'sphere', 'centre': [0,0,0]", "is `centre` meant to be it?"),
        (
            "'type': 'sphere', 'center': [0,0,0], 'radius': 0",
            "objects[0].radius: expected a number above",
        ),
        ("'type': 'sphere', 'center': [0,0,0], 'radius_squared': 0", "the radius is zero"),
        ("'type': 'sphere', 'center': [0,0,0], 'radius': 1, 'radius_squared': -1", "not both"),
        (
            "'type': 'line', 'point': [0,0,0], 'direction': [0,0,0]",
            "objects[0]: not a line: a direction",
        ),
        ("'type': 'point_pair', 'a': [1,0,0], 'b': [1,0,0]", "are the same point"),
        (
            "'type': 'point_pair', 'center': [0,0,0], 'direction': [1,0,0], 'radius': 1",
            "by its ends",
        ),
    ] {
        assert_has(&one(object).unwrap_err().to_string(), expected);
    }
}

#[test]
fn doubtful_objects_are_read_with_a_warning() {
    let (file, warnings) =
        one("'type': 'Plane', 'normal': [0,0,2], 'distance': 3, 'nme': 1").unwrap();
    assert_eq!(file, one("'type': 'plane', 'normal': [0,0,1], 'distance': 3").unwrap().0);
    assert_has(&warnings, "at objects[0]: unknown key `nme` is ignored; did you mean `name`?");
    assert_has(&warnings, "at objects[0]: `normal` is not a unit vector");
}

#[test]
fn only_points_go_into_a_mesh_format() {
    let folder = tempfile::tempdir().unwrap();
    let output = Output::file(folder.path().join("b.xyz"));
    let write =
        |file| GeometryFile::Objects(file).write(&output, Encoding::Auto, &mut Warnings::new());
    let all = read_objects(EVERY_SHAPE).unwrap().0;
    assert_has(all.write(&output).unwrap_err().message(), "should end in .json");
    assert_has(write(all).unwrap_err().message(), "objects[1] is a point pair");
    write(one("'type': 'point', 'position': [1,2,3]").unwrap().0).unwrap();
    assert_eq!(std::fs::read_to_string(output.name()).unwrap(), "1.0 2.0 3.0\n");
}

#[test]
fn no_damage_causes_a_panic_or_an_unsound_object() {
    let mut random = rand::rngs::ChaCha8Rng::seed_from_u64(2);
    let mut accepted = 0;
    for _ in 0..1500 {
        if let Ok((file, _)) = read_objects(mutation::mutate(EVERY_SHAPE.as_bytes(), &mut random)) {
            accepted += 1;
            for direction in file.objects().iter().filter_map(|object| object.direction()) {
                assert!((direction.iter().map(|x| x * x).sum::<f64>() - 1.0).abs() < 1e-14);
            }
        }
    }
    assert!(accepted > 20, "{accepted}");
}

#[test]
fn names_and_labels_of_points_become_columns() {
    let folder = tempfile::tempdir().unwrap();
    let write = |labels: &str, name: &str| {
        let text = format!(
            r#"{{"labels": {labels}, "objects": [{{"type": "point", "position": [4, 5, 6]}},
            {{"type": "point", "position": [1, 2, 3], "name": "=gate, north"}}]}}"#
        );
        let (output, mut warnings) = (Output::file(folder.path().join(name)), Warnings::new());
        let file = GeometryFile::Objects(read_objects(text).unwrap().0);
        file.write(&output, Encoding::Text, &mut warnings).unwrap();
        (std::fs::read_to_string(output.name()).unwrap(), joined(&warnings))
    };
    let expected = "x,y,z,name,label\n4.0,5.0,6.0,,7\n1.0,2.0,3.0,\"'=gate, north\",8\n";
    assert_eq!(write("[7, 8]", "a.csv"), (expected.to_owned(), String::new()));
    assert_has(&write("[7, 8]", "a.obj").1, "column `name`, column `label`");
    assert_has(&write("[7]", "a.csv").1, "left out the labels");
}
