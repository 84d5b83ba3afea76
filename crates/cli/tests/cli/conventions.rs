//! Exit status, streams and the demo.

use crate::*;

#[test]
fn a_wrong_call_exits_with_2() {
    let folder = Folder::with("a.xyz", "1 2 3");
    for (flags, message) in [
        ("--scale 0", "--scale: the factor must not be zero"),
        ("--scale nan", "`nan` is not a finite number"),
        ("--invert 0,0,0,-1", "--invert: the radius must be above zero"),
        ("--rotate 0,0,0,90", "--rotate: the axis must not be zero"),
        ("--translate 1,2", "expected 3 numbers with commas between them, found 2"),
        ("--translate 1,,2", "a number is missing"),
        ("--scale 2 --scale 3", "cannot be used multiple times"),
        ("-o b.step", "b.step: unknown format"),
        ("-o b.obj --encoding binary", "only STL and PLY"),
        ("-o --quiet", "a value is required"),
    ] {
        folder.fails(&format!("transform a.xyz {flags}"), 2, message);
    }
    folder.fails("", 2, "Usage: bladesmith");
    folder.fails("demo nothing", 2, "possible values");
}

#[test]
fn bad_input_exits_with_1_and_writes_nothing() {
    let folder = Folder::with("a.obj", "v 0 0 0\nv 1 0 0\nv 0 0.1 1e300\nf 1 2 3\n");
    std::fs::write(folder.path("cut.obj"), "v 0 0 0\nf 1 2 3").unwrap();
    folder.fails("transform none.stl -o b.stl", 1, "error: none.stl: cannot read: no such file");
    folder.fails(
        "transform cut.obj -o b.stl",
        1,
        "error: cut.obj, line 2: index 3 is out of range",
    );
    folder.fails("transform a.obj -o no/b.obj", 1, "its folder does not exist");
    let pole = "a.obj: the point (1.0, 0.0, 0.0), at index 1, is sent to infinity";
    folder.fails("transform a.obj --invert 1,0,0,2 -o b.stl", 1, pole);
    folder.fails("transform a.obj --scale 1e10 -o b.stl", 1, "at index 2, ends up too large");
}

#[test]
fn warnings_go_to_standard_error_and_the_input_may_be_the_output() {
    let folder = Folder::with("a.csv", "Survey\nx,y,z\n1,2,3");
    let run = folder.ok("transform a.csv --translate -1,-2e0,-.5 -o a.csv --quiet");
    assert_eq!(run.stdout, "");
    assert!(run.stderr.starts_with("warning: a.csv, line 1: skipped `Survey`"));
    assert_eq!(std::fs::read_to_string(folder.path("a.csv")).unwrap(), "x,y,z\n0.0,0.0,2.5\n");
}

#[test]
fn the_demo_runs_in_an_empty_folder() {
    let folder = Folder::new();
    let run = folder.ok("demo transform");
    assert!(run.stderr.contains("torus-inverted.ply") && !run.stderr.contains("warning"));
    let torus = 2.0 * std::f64::consts::PI.powi(2) * 2.0 * 0.7 * 0.7;
    assert!((volume(&folder.json("transform out/torus-moved.ply")) / torus - 1.0).abs() < 0.01);
    let objects = folder.json("transform out/objects-inverted.json");
    let kinds: Vec<_> = objects["objects"].as_array().unwrap().iter().map(|o| &o["type"]).collect();
    assert_eq!(kinds, ["point", "point_pair", "circle", "circle", "sphere", "plane"]);
}

#[test]
fn a_dash_is_standard_input() {
    let folder = Folder::with("a.csv", "x;y;z\n1,5;2;3");
    let file = std::fs::File::open(folder.path("a.csv")).unwrap();
    let output = folder.command("transform - --scale 2").stdin(file).output().unwrap();
    let mesh: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(vectors(&mesh["vertices"]), [[3.0, 4.0, 6.0]]);
    folder.fails("transform -", 1, "standard input: the file is empty");
}

#[cfg(unix)]
#[test]
fn standard_output_is_never_replaced_through_its_name() {
    let folder = Folder::with("a.xyz", "1 2 3");
    std::fs::write(folder.path("log"), "earlier\n").unwrap();
    let log = std::fs::File::options().append(true).open(folder.path("log")).unwrap();
    assert!(
        folder.command("transform a.xyz -o /dev/stdout").stdout(log).status().unwrap().success()
    );
    assert!(std::fs::read_to_string(folder.path("log")).unwrap().starts_with("earlier\n{"));
}
