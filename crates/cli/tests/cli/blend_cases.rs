//! The recorded cases of interpolation, averaging and rotors, through the library and the binary.

use bladesmith_cga::Multivector;
use bladesmith_cga::plain::{AnyBlade, LocalFrame, Object};
use bladesmith_interp::{self as interp, Orientation, plain};
use bladesmith_io::{Input, ObjectsFile, Output, Warnings};
use serde_json::json;

use crate::*;

/// A case, with its file's tolerance unless it has its own.
struct Case {
    json: Value,
    tolerance: f64,
}

fn cases(text: &str, count: usize) -> Vec<Case> {
    let file: Value = serde_json::from_str(text).unwrap();
    let case = |json: &Value| {
        let tolerance = json.get("tolerance").unwrap_or(&file["tolerance"]).as_f64().unwrap();
        Case { json: json.clone(), tolerance }
    };
    let cases: Vec<_> = file["cases"].as_array().unwrap().iter().map(case).collect();
    assert_eq!(cases.len(), count);
    cases
}

fn parse(objects: &Value) -> Option<Vec<Object>> {
    let input = Input::from_bytes("case.json", json!({ "objects": objects }).to_string());
    ObjectsFile::read(&input, &mut Warnings::new()).ok().map(|file| file.objects().to_vec())
}

/// The worst difference, in the terms of the cases' tolerance.
pub fn difference(found: &Value, expected: &Value, scale: f64) -> f64 {
    let part = |(key, wanted): (&String, &Value)| match (key.as_str(), &found[key]) {
        (_, Value::Null) => f64::INFINITY,
        ("type", kind) => {
            if kind == wanted {
                0.0
            } else {
                f64::INFINITY
            }
        }
        ("normal" | "direction", heading) => distance(vector(heading), unit(vector(wanted))),
        ("point", point) => {
            let across = cross(minus(vector(point), vector(wanted)), vector(&found["direction"]));
            distance(across, [0.0; 3]) / scale
        }
        ("distance", value) => (value.as_f64().unwrap() - wanted.as_f64().unwrap()).abs() / scale,
        ("radius" | "radius_squared", value) => {
            (value.as_f64().unwrap() / wanted.as_f64().unwrap() - 1.0).abs()
        }
        (_, position) => distance(vector(position), vector(wanted)) / scale,
    };
    expected.as_object().unwrap().iter().map(part).fold(0.0, f64::max)
}

impl Case {
    #[track_caller]
    fn check(&self, route: &str, found: Option<Value>, expected: &Value) {
        let name = &self.json["name"];
        match found {
            None => assert_eq!(expected, "undefined", "{name}, {route}: no result"),
            Some(found) => {
                assert!(expected.is_object(), "{name}, {route}: expected an error, found {found}");
                let error = difference(&found, expected, self.json["scale"].as_f64().unwrap());
                assert!(
                    error <= self.tolerance,
                    "{name}, {route}: {found} is {error:e} from {expected}"
                );
            }
        }
    }

    /// Checks a weighted sum through the typed library, the plain one and `command`.
    fn check_sum(&self, objects: &Value, weights: Option<&[f64]>, command: &str, expected: &Value) {
        let folder = Folder::with("a.json", json!({ "objects": objects }).to_string());
        self.check("binary", first_object(&folder, command), expected);
        let objects = parse(objects).unwrap();
        let plain = plain::average(&objects, weights, Orientation::Oriented).ok();
        self.check("plain", plain.map(|object| to_json(&folder, object)), expected);
        self.check(
            "typed",
            typed_average(&objects, weights).map(|object| to_json(&folder, object)),
            expected,
        );
    }
}

fn to_json(folder: &Folder, object: Object) -> Value {
    ObjectsFile::new(vec![object]).write(&Output::file(folder.path("b.json"))).unwrap();
    serde_json::from_slice::<Value>(&std::fs::read(folder.path("b.json")).unwrap()).unwrap()["objects"][0].take()
}

/// The command's first object, or `None` if it says that there is no answer.
fn first_object(folder: &Folder, command: &str) -> Option<Value> {
    let run = folder.run(command);
    assert!(
        run.status == 0 || (run.status == 1 && run.stderr.starts_with("error: a.json")),
        "{}",
        run.stderr
    );
    (run.status == 0)
        .then(|| serde_json::from_str::<Value>(&run.stdout).unwrap()["objects"][0].take())
}

/// Calls `$work` with the blades as a `Vec` of the narrowest type that holds them all.
macro_rules! with_blades {
    ($objects:expr, $frame:expr, |$blades:ident| $work:expr) => {{
        let all: Vec<_> = $objects.iter().map(|object| object.to_blade($frame).unwrap()).collect();
        with_blades!(@try all, $blades, $work, Point: Point; PointPair: PointPair; Line: Line;
            Circle: Line Circle; Plane: Plane; Sphere: Plane Sphere;)
    }};
    (@try $all:ident, $blades:ident, $work:expr, $($wide:ident: $($kind:ident)*;)*) => {
        $(if let Some($blades) = $all.iter().map(|blade| match *blade {
            $(AnyBlade::$kind(blade) => Some(blade.into()),)*
            _ => None,
        }).collect::<Option<Vec<bladesmith_cga::$wide<f64>>>>() { $work } else)* { unreachable!() }
    };
}

#[allow(clippy::useless_conversion, reason = "only flats are widened")]
fn typed_average(objects: &[Object], weights: Option<&[f64]>) -> Option<Object> {
    let frame = LocalFrame::around(objects);
    with_blades!(objects, frame, |blades| {
        let blade = match (&blades[..], weights) {
            (&[a, b], Some(&[rest, t])) if rest == 1.0 - t => interp::interpolate(a, b, t),
            _ => interp::average(&blades, weights, Orientation::Oriented),
        };
        Some(Object::from_blade(blade.ok()?, frame).unwrap())
    })
}

#[allow(clippy::useless_conversion, reason = "only flats are widened")]
fn typed_image(objects: &[Object]) -> Option<Object> {
    let frame = LocalFrame::around(objects);
    with_blades!(objects, frame, |blades| {
        let rotor = interp::rotor_between(blades[0], blades[1]).ok()?;
        assert_unit(rotor.into());
        Some(Object::from_blade(rotor.transform(blades[0]), frame).unwrap())
    })
}

fn assert_unit(rotor: Multivector<f64>) {
    let size = rotor.to_array().iter().fold(1.0_f64, |size, x| size.max(x.abs()));
    assert!((rotor * rotor.reverse() - 1.0).to_array().iter().all(|x| x.abs() <= 1e-11 * size));
}

#[test]
fn interpolation() {
    for case in cases(include_str!("../fixtures/interpolate.json"), 161) {
        let (pair, t) = (json!([case.json["a"], case.json["b"]]), case.json["t"].as_f64().unwrap());
        case.check_sum(
            &pair,
            Some(&[1.0 - t, t]),
            &format!("interpolate a.json --at {t}"),
            &case.json["expected"],
        );
    }
}

#[test]
fn averages() {
    for case in cases(include_str!("../fixtures/average.json"), 72) {
        let weights: Option<Vec<f64>> =
            serde_json::from_value(case.json["weights"].clone()).unwrap();
        let listed = weights.iter().flatten().map(f64::to_string).collect::<Vec<_>>().join(",");
        let command =
            format!("average a.json {} {listed}", if weights.is_some() { "--weights" } else { "" });
        case.check_sum(&case.json["objects"], weights.as_deref(), &command, &case.json["expected"]);
    }
}

#[test]
fn rotors_and_midpoints_of_special_pairs() {
    for case in cases(include_str!("../fixtures/degenerate_pairs.json"), 146) {
        let (pair, kind) = (json!([case.json["a"], case.json["b"]]), &case.json["rotor"]);
        if let Some(midpoint) = case.json.get("midpoint") {
            case.check_sum(&pair, Some(&[0.5; 2]), "interpolate a.json --at 0.5", midpoint);
        }
        let folder = Folder::with("a.json", json!({ "objects": pair }).to_string());
        if kind == "none" {
            folder.fails("rotor a.json", 1, "objects[");
            if let Some(objects) = parse(&pair) {
                assert!(
                    plain::rotor_between(&objects[0], &objects[1]).is_err()
                        && typed_image(&objects).is_none()
                );
            }
            continue;
        }
        let (objects, target) = (parse(&pair).unwrap(), &case.json["b"]);
        let rotor = plain::rotor_between(&objects[0], &objects[1]).unwrap();
        assert_unit(rotor.rotor().into());
        assert!(kind != "motor" || rotor.motor().is_some());
        let image = rotor.to_map().unwrap().transform_object(&objects[0]).unwrap();
        case.check("plain", Some(to_json(&folder, image)), target);
        case.check("typed", typed_image(&objects).map(|image| to_json(&folder, image)), target);

        folder.ok("rotor a.json -o rotor.json");
        std::fs::write(folder.path("a.json"), json!({"objects": [pair[0]]}).to_string()).unwrap();
        case.check("binary", first_object(&folder, "transform a.json --rotor rotor.json"), target);
    }
}
