use bladesmith_io::json::{Document, Value};

use crate::*;

#[test]
fn faults_name_their_line_or_path() {
    let deep = "[".repeat(100_000);
    for (text, expected) in [
        ("{\n\"é\": [1,]}", "a.json, line 2, column 9: not valid JSON: trailing comma"),
        ("{\"vertices\": [[1, 2", "line 1, column 19: the JSON stops in the middle"),
        ("{\"vertices\": [[NaN]]}", "line 1, column 16: NaN and Infinity"),
        ("{\"vertices\": [[1e999]]}", "number out of range"),
        ("// note\n{}", "line 1, column 1: JSON does not allow comments"),
        ("{\"a\": 1, \"a\": 2}", "the key `a` appears twice"),
        (&deep, "nested deeper than the limit of 64"),
        ("[]", "a.json: expected an object, found an array of 0"),
        ("{\"version\": 2}", "at version: only version 1"),
        ("{\"name\": 2}", "at name: expected text in quotes, found 2"),
        ("{\"vertices\": []}", "a.json: the file has no vertices"),
        ("{\"vertexes\": []}", "`vertices` is missing; is `vertexes` meant to be it?"),
        ("{\"vertices\": [[1, 2]]}", "at vertices[0]: expected an array of 3 numbers"),
        ("{\"vertices\": [[1, 2, null]]}", "at vertices[0][2]: expected a number, found null"),
        ("{\"vertices\": [], \"faces\": [[0.5]]}", "at faces[0][0]: expected a whole number"),
        ("{\"vertices\": [], \"faces\": [[0, 1, 2]]}", "at faces: face 0 uses vertex 0"),
    ] {
        refuses("a.json", text, expected);
    }
}

#[test]
fn unknown_keys_get_a_suggestion_and_floods_are_cut_off() {
    let text = r#"{"version": 1.0, "name": "a", "vertices": [[1, 2, 3]], "colours": 1, "zz": 1}"#;
    let warnings = try_read("a.json", text).unwrap().1;
    assert_has(&warnings, "a.json: unknown key `colours` is ignored; did you mean `colors`?");
    assert_has(&warnings, "unknown key `zz` is ignored; the keys here are vertices, faces");

    let keys: String = (0..60).map(|index| format!("\"key{index}\": 0, ")).collect();
    let input = Input::from_bytes("a.json", format!("{{{keys}\"vertices\": [[1, 2, 3]]}}"));
    let mut warnings = Warnings::new();
    Mesh::read(&input, &mut warnings).unwrap();
    assert_eq!((warnings.iter().len(), warnings.omitted()), (50, 10));
    refuses("a.json", format!("{{{keys}\"key59\": 0}}"), "`key59` appears twice");
}

#[test]
fn nodes_read_typed_values() {
    let text = r#"{"kind": "Cubic", "on": true, "m": [[1, 2], [3, 4.5]], "r": -1, "none": null}"#;
    let document =
        Document::read(&Input::from_bytes("a.json", text), &mut Warnings::new()).unwrap();
    let field = |key| document.top().required(key).unwrap();
    assert_eq!(field("kind").choice(&[("linear", 1), ("cubic", 3)]).unwrap(), 3);
    assert_has(field("kind").choice(&[("cubics", ())]).unwrap_err().message(), "mean `cubics`?");
    assert!(field("on").boolean().unwrap());
    assert_eq!(field("m").matrix().unwrap(), [[1.0, 2.0], [3.0, 4.5]]);
    assert_eq!(
        field("r").positive().unwrap_err().message(),
        "expected a number above zero, found -1"
    );
    assert!(document.top().optional("none").is_none());
}

#[test]
fn values_are_written_a_record_to_a_line_and_never_as_nan() {
    let folder = tempfile::tempdir().unwrap();
    let output = Output::file(folder.path().join("a.json"));
    let hits = |distance: f64| {
        let hit = Value::object([("at", [distance, 1e-300].into()), ("name", "a\"b".into())]);
        Value::object([("hits", vec![Some(hit), None].into()), ("count", 2_usize.into())])
    };
    assert_has(hits(f64::NAN).write(&output).unwrap_err().message(), "at hits[0].at[0]");
    assert!(!output.name().exists());
    hits(0.1 + 0.2).write(&output).unwrap();
    let expected = r#"{
  "hits": [
    {"at": [0.30000000000000004, 1e-300], "name": "a\"b"},
    null
  ],
  "count": 2
}
"#;
    assert_eq!(std::fs::read_to_string(output.name()).unwrap(), expected);
}
