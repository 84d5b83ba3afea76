//! A flaw in an optional part of a mesh costs that part and a warning.

use crate::*;

const OBJ: &str = "v 0.5 -1 2 1 0 0\nv 4 0.25 -3 0 1 0\nv -6 7 8.5 0 0 1\nvt 0.5 1\nvn 0 0.6 0.8\n\
    f 1/1/1 2/1/1 3/1/1\n";
const PLY: &str = "ply\nformat ascii 1.0\nelement vertex 3\n\
    property float x\nproperty float y\nproperty float z\n\
    property float nx\nproperty float ny\nproperty float nz\n\
    property uchar red\nproperty uchar green\nproperty uchar blue\n\
    element face 1\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\n\
    property int label\nend_header\n\
    0.5 -1 2 0 0 1 255 0 0\n4 0.25 -3 0 0.6 0.8 0 254 0\n-6 7 8.5 0 0 1 0 0 255\n\
    3 0 1 2 6 0 0 1 0 0 0.75 9\n";
const OFF: &str = "STCNOFF\n3 1 0\n0.5 -1 2 0 0 1 255 0 0 0 0\n4 0.25 -3 0 0.6 0.8 0 254 0 1 0\n\
    -6 7 8.5 0 0 1 0 0 255 0 0.75\n3 0 1 2\n";
const CSV: &str = "x,y,z,nx,ny,nz,r,g,b,u,v\n0.5,-1,2,0,0,1,255,0,0,0,0\n\
    4,0.25,-3,0,0.6,0.8,0,254,0,1,0\n-6,7,8.5,0,0,1,0,0,255,0,0.75\n";
const JSON: &str = r#"{"vertices": [[0.5, -1, 2], [4, 0.25, -3], [-6, 7, 8.5]], "faces": [[0, 1, 2]],
    "normals": [[0, 0, 1], [0, 0.6, 0.8], [0, 0, 1]], "uvs": [[0, 0], [1, 0], [0, 0.75]],
    "colors": [[255, 0, 0], [0, 254, 0], [0, 0, 255]]}"#;

#[test]
fn a_flawed_attribute_goes_and_the_others_stay() {
    for (name, clean, from, to, expected) in [
        ("a.obj", OBJ, "vn 0 ", "vn nan ", "line 5: left out the normals: `nan` is not a finite"),
        ("a.obj", OBJ, "vn 0 ", "vn -1.#IND00 ", "line 5: left out the normals"),
        ("a.obj", OBJ, "vn 0 0.6 0.8", "vn 0, 0, 1", "normals: `0, 0, 1` needs spaces"),
        ("a.obj", OBJ, "2/1/1", "2/1/2", "line 6: left out the normals: index 2 is out of range"),
        ("a.obj", OBJ, "2/1/1", "2/1/x", "line 6: left out the normals: `x` is not an index"),
        ("a.obj", OBJ, "vt 0.5 1\n", "", "line 5: left out the texture coordinates: index 1"),
        ("a.obj", OBJ, "2/1/1", "2/-4/1", "line 6: left out the texture coordinates: index -4"),
        (
            "a.obj",
            OBJ,
            "vt 0.5 1",
            "vt 1.#QNAN 1.#QNAN",
            "line 4: left out the texture coordinates",
        ),
        ("a.obj", OBJ, "vt 0.5 1", "vt", "line 4: left out the texture coordinates"),
        ("a.obj", OBJ, "/1/", "/0/", "line 6: took index 0 for no texture coordinates"),
        ("a.obj", OBJ, "-3 0 1", "-3 0 inf", "line 2: left out the colours"),
        ("a.ply", PLY, "0.6", "-nan(ind)", "line 19: left out the normals: vertex 2 of 3: `ny` is"),
        (
            "a.ply",
            PLY,
            "254",
            "256",
            "line 19: left out the colours: vertex 2 of 3: `256` does not",
        ),
        ("a.ply", PLY, "0.75", "nan", "line 21: left out the texture coordinates: face 1 of 1"),
        ("a.ply", PLY, "6 0 0 1 0", "4 0 0", "left out the texture coordinates: face 1 needs two"),
        ("a.off", OFF, "0.6", "nan", "line 4: left out the normals"),
        ("a.off", OFF, "254", "green", "line 4: left out the colours"),
        ("a.off", OFF, "0.75", "inf", "line 5: left out the texture coordinates"),
        ("a.csv", CSV, "0.6", "", "line 3: left out the normals: column `ny`: a number is missing"),
        (
            "a.csv",
            CSV,
            "254",
            "#N/A",
            "line 3: kept the colours only as columns: `#N/A` is not one",
        ),
        ("a.csv", CSV, "254", "17.5", "kept the colours only as columns: they are neither"),
        ("a.csv", CSV, "0.75", "nan", "line 4: kept the texture coordinates only as columns"),
        (
            "a.json",
            JSON,
            "0.6",
            "null",
            "at normals[1][1]: left out the normals: expected a number",
        ),
        ("a.json", JSON, "[0, 254, 0], ", "", "at colors: left out the colours: there are 2 for 3"),
        ("a.json", JSON, "0.75", "0, 0", "at uvs[2]: left out the texture coordinates"),
    ] {
        let (whole, warnings) = try_read(name, clean).unwrap();
        assert_eq!(warnings, "");
        let (mesh, warnings) = try_read(name, clean.replace(from, to)).unwrap();
        assert_has(&warnings, expected);
        assert_eq!((mesh.positions(), faces(&mesh)), (&TRIANGLE[..], faces(&whole)));
        let stays = |what| !expected.contains(what);
        assert_eq!(mesh.normals(), whole.normals().filter(|_| stays("normals")), "{expected}");
        assert_eq!(mesh.uvs(), whole.uvs().filter(|_| stays("texture")), "{expected}");
        assert_eq!(mesh.colors(), whole.colors().filter(|_| stays("colours")), "{expected}");
    }
}

#[test]
fn a_face_with_too_few_corners_goes_with_its_values() {
    let ply =
        PLY.replace("face 1", "face 3").replace("3 0 1 2 6", "2 0 1 4 1 1 1 1 7\n0 0 8\n3 0 1 2 6");
    for (name, clean, flawed, expected) in [
        ("a.obj", OBJ, OBJ.replace("f 1", "f 2/1 3/1\nf\nf 1"), "line 6: "),
        ("a.ply", PLY, ply, "line 21: "),
        ("a.off", OFF, OFF.replace("3 1 0", "3 3 0") + "2 0 1\n1 2 255 0 0", "line 7: "),
        ("a.json", JSON, JSON.replace("[[0, 1, 2]]", "[[0, 1, 2], [1, 2], []]"), "at faces[1]: "),
    ] {
        let (mesh, warnings) = try_read(name, flawed).unwrap();
        assert_eq!(written(&mesh, name), written(&read(name, clean), name));
        assert_has(&warnings, &format!("{expected}left out 2 of 3 faces"));
    }
}

#[test]
fn a_cloud_leaves_out_the_pixels_with_no_return() {
    let rows = |gap: &str| format!("1 2 3 0 0 1 7\n{gap} nan nan nan 8\n4 5 6 1 0 0 9\n");
    let properties = "x y z nx ny nz id".split(' ').map(|name| format!("property float {name}\n"));
    let header =
        format!("ply\nformat ascii 1.0\nelement vertex 3\n{}", String::from_iter(properties));
    for gap in ["nan nan nan", "0 0 NaN", "inf -inf inf", "1.#QNAN 1.#QNAN 1.#QNAN"] {
        for (name, text) in [
            ("a.ply", format!("{header}end_header\n{}", rows(gap))),
            ("a.xyz", rows(gap)),
            ("a.xyzn", format!("3\n{}", rows(gap))),
            ("a.off", format!("NOFF 3 0 0\n{}", rows(gap))),
            ("a.obj", format!("v 1 2 3\nvn 0 0 1\nv {gap}\nvn nan nan nan\nv 4 5 6\nvn 1 0 0")),
        ] {
            let (cloud, warnings) = try_read(name, text).unwrap();
            assert_eq!(cloud.positions(), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]], "{name}");
            assert_eq!(*cloud.normals().unwrap(), [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0]], "{name}");
            assert_has(&warnings, "left out 1 of 3 points");
            if !matches!(name, "a.off" | "a.obj") {
                assert_has(&written(&cloud, "b.csv"), "4.0,5.0,6.0,1.0,0.0,0.0,9");
            }
        }
    }
    assert_has(&try_read("a.csv", "nan,nan,nan\n1,2,3").unwrap().1, "line 1: left out 1 of 2");
    refuses("a.xyz", "nan nan nan", "no point has a position");
    refuses("a.obj", "v nan 0 0\nv 1 0 0\nv 2 0 0\nl 2 3", "line 1: `nan` is not a finite number");

    let edges = "element edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n";
    let (cloud, warnings) =
        try_read("a.ply", format!("{header}{edges}{}0 2", rows("nan 0 0"))).unwrap();
    assert_has(&warnings, "left out the element `edge`, which numbers the points");
    assert!(!written(&cloud, "b.ply").contains("edge"));
}

#[test]
fn colours_are_fractions_bytes_or_words_whatever_their_type() {
    let floats = |color: &str| {
        let properties = "x y z red green blue".split(' ').map(|n| format!("property float {n}\n"));
        let properties = String::from_iter(properties);
        format!("ply\nformat ascii 1.0\nelement vertex 1\n{properties}end_header\n0 0 0 {color}")
    };
    for color in ["1 0.2 0", "255 51 0", "65535 13107 0"] {
        let json =
            format!(r#"{{"vertices": [[0, 0, 0]], "colors": [[{}]]}}"#, color.replace(' ', ","));
        for (name, text) in [
            ("a.ply", floats(color)),
            ("a.obj", format!("v 0 0 0 {color}")),
            ("a.off", format!("COFF 1 0\n0 0 0 {color}")),
            ("a.xyzrgb", format!("0 0 0 {color}")),
            ("a.json", json),
        ] {
            assert_eq!(read(name, text).colors().unwrap(), [[1.0, 0.2, 0.0]], "{name}: {color}");
        }
    }
}
