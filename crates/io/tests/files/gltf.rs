use base64::prelude::{BASE64_STANDARD, Engine};
use bladesmith_io::Cause;
use rand::RngExt;
use serde_json::{Value, json};

use crate::saved::utf16;
use crate::*;

const SQUARE: [[f64; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 1.0, 0.0]];

/// The square's positions, each followed by a normal and a colour of four bytes; then six indices.
fn buffer() -> Vec<u8> {
    let mut bytes = Vec::new();
    for position in SQUARE {
        let numbers = [position, [0.6, 0.0, 0.8]].concat();
        bytes.extend(numbers.iter().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend([255, 55, 0, 255]);
    }
    bytes.extend([0_u16, 1, 2, 2, 1, 3].iter().flat_map(|index| index.to_le_bytes()));
    bytes
}

/// A document of the square, with the value at each JSON pointer replaced or added.
fn document(changes: &[(&str, Value)]) -> Value {
    let uri = format!("data:application/gltf-buffer;base64,{}", BASE64_STANDARD.encode(buffer()));
    let rows = |offset, kind| json!({"bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": 4, "type": kind});
    let indices = |offset, count| json!({"bufferView": 1, "byteOffset": offset, "componentType": 5123, "count": count, "type": "SCALAR"});
    let mut colors = rows(24, "VEC4");
    (colors["componentType"], colors["normalized"]) = (5121.into(), true.into());
    let mut document = json!({
        "asset": {"version": "2.0"}, "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "COLOR_0": 2}, "indices": 3}]}],
        "accessors": [rows(0, "VEC3"), rows(12, "VEC3"), colors, indices(0, 6), indices(6, 3)],
        "bufferViews": [
            {"buffer": 0, "byteLength": 112, "byteStride": 28},
            {"buffer": 0, "byteOffset": 112, "byteLength": 12},
        ],
        "buffers": [{"byteLength": 124, "uri": uri}],
    });
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        document.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    document
}

const PRIMITIVES: &str = "/meshes/0/primitives";

fn load(changes: &[(&str, Value)]) -> Result<(Mesh, String)> {
    try_read("a.gltf", document(changes).to_string())
}

#[track_caller]
fn assert_near<const N: usize>(found: &[[f64; N]], expected: &[[f64; N]], tolerance: f64) {
    let mut pairs = found.as_flattened().iter().zip(expected.as_flattened());
    let is_near = found.len() == expected.len() && pairs.all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_near, "found {found:?}, expected {expected:?}");
}

#[test]
fn interleaved_attributes_are_read_however_the_file_was_saved() {
    let text = format!("{:#}", document(&[]));
    let crlf = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    for bytes in [utf16(&text, u16::to_be_bytes), crlf.into(), text.into()] {
        for name in ["a.gltf", "a.glb", "a.json", "standard input"] {
            let (mesh, warnings) = try_read(name, &bytes).unwrap();
            assert_eq!((mesh.positions(), warnings.as_str()), (&SQUARE[..], ""));
            assert_eq!(faces(&mesh), [[0, 1, 2], [2, 1, 3]]);
            assert_near(&mesh.normals().unwrap(), &[[0.6, 0.0, 0.8]; 4], 1e-7);
            // As linear light, 55 of 255 is the middle grey of sRGB.
            assert_near(mesh.colors().unwrap(), &[[1.0, 128.0 / 255.0, 0.0]; 4], 1e-3);
        }
    }
}

#[test]
fn our_own_files_come_back_even_far_from_the_origin() {
    let near = pyramid();
    let shifted = near.positions().iter().map(|position| position.map(|x| x + 5e6)).collect();
    for mesh in [Mesh::new(shifted).unwrap(), near] {
        for name in ["a.glb", "a.gltf"] {
            let (bytes, lost) = try_write(&mesh, name, Encoding::Auto).unwrap();
            let (back, warnings) = try_read(name, bytes).unwrap();
            assert_eq!((back.triangles(), lost + &warnings), (mesh.triangles(), String::new()));
            assert_near(back.positions(), mesh.positions(), 1e-7);
            assert_near(
                &back.normals().unwrap_or_default(),
                &mesh.normals().unwrap_or_default(),
                1e-7,
            );
            assert_near(&back.uvs().unwrap_or_default(), &mesh.uvs().unwrap_or_default(), 1e-7);
            assert_near(back.colors().unwrap_or_default(), mesh.colors().unwrap_or_default(), 1e-7);
        }
    }
}

#[test]
fn vertices_are_split_at_seams_and_creases() {
    let text = "v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 0 1\nv 1 1 0 1 1 1\nvt 0 0\nvt 0.5 0.25\n\
        vn 0 1 0\nf 1/1/1 2/1/1 3/1/1\nf 3/2/1 2/1/1 4/2/1\nf 2 1 4";
    let mesh = read("a.obj", text);
    let (bytes, warnings) = try_write(&mesh, "b.glb", Encoding::Auto).unwrap();
    let back = read("b.glb", bytes);
    assert_eq!((back.positions().len(), warnings.as_str()), (8, ""));
    for corner in 0..9 {
        let at = |mesh: &Mesh| {
            let vertex = mesh.corners()[corner] as usize;
            let normal = mesh.corner_normal(corner).unwrap_or([0.0, 0.0, -1.0]);
            let uv = mesh.corner_uv(corner).unwrap_or_default();
            (mesh.positions()[vertex], mesh.colors().unwrap()[vertex], normal, uv)
        };
        assert_eq!(at(&back), at(&mesh));
    }
}

#[test]
fn nodes_place_each_copy_and_a_mirror_keeps_the_front() {
    let half = 0.5_f64.sqrt();
    let nodes = json!([
        {"children": [2, 1], "translation": [10, 0, 0], "rotation": [0, 0, half, half], "scale": [2, 1, 1]},
        {"mesh": 0, "name": "left\nv 9 9 9", "matrix": [-1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 5, 1]},
        {"mesh": 0},
        {"mesh": 0, "name": "in no scene"},
    ]);
    let mesh = load(&[("/nodes", nodes.clone())]).unwrap().0;
    let copy = |side: f64, z| SQUARE.map(|[x, y, _]| [10.0 - y, 2.0 * side * x, z]);
    assert_near(mesh.positions(), &[copy(1.0, 0.0), copy(-1.0, 5.0)].concat(), 1e-14);
    assert_eq!(faces(&mesh), [[0, 1, 2], [2, 1, 3], [4, 6, 5], [6, 7, 5]]);
    // Stretching x by 2 halves that part of a normal.
    let normal = |side: f64| [[0.0, 0.3 * side, 0.8].map(|x| x / 0.73_f64.sqrt()); 4];
    assert_near(&mesh.normals().unwrap(), &[normal(1.0), normal(-1.0)].concat(), 1e-7);
    assert_has(&written(&mesh, "b.obj"), "\no left v 9 9 9\nf ");

    let count = |changes: &[(&str, Value)]| load(changes).unwrap().0.positions().len();
    assert_eq!(count(&[("/nodes", nodes), ("/scenes", Value::Null)]), 12);
    assert_eq!(count(&[("/nodes", Value::Null)]), 4);
    let mut chain: Vec<_> = (1..20_000).map(|next| json!({"children": [next]})).collect();
    chain.push(json!({"mesh": 0}));
    assert_eq!(count(&[("/nodes", chain.into())]), 4);
}

#[test]
fn every_mode_is_read() {
    for (mode, expected) in [
        (0, ""),
        (1, "l 1 2\nl 3 4\n"),
        (2, "l 1 2 3 4 1\n"),
        (3, "l 1 2 3 4\n"),
        (4, "f 1 2 3\n"),
        (5, "f 1 2 3\nf 2 4 3\n"),
        (6, "f 1 2 3\nf 1 3 4\n"),
    ] {
        let primitive = json!([{"attributes": {"POSITION": 0}, "mode": mode}]);
        let (mesh, warnings) = load(&[(PRIMITIVES, primitive)]).unwrap();
        assert!(written(&mesh, "b.obj").ends_with(&format!("v 1.0 1.0 0.0\n{expected}")), "{mode}");
        assert_eq!(warnings.contains("lacks a corner"), mode == 4);
    }
}

#[test]
fn primitives_take_their_own_vertices_and_the_colour_of_their_material() {
    let primitives = json!([
        {"attributes": {"POSITION": 0, "NORMAL": 1}, "indices": 3},
        {"attributes": {"POSITION": 0}, "indices": 4, "material": 0},
        {"attributes": {"POSITION": 0, "COLOR_0": 2}, "indices": 4, "material": 0},
    ]);
    let materials = json!([{"pbrMetallicRoughness": {"baseColorFactor": [0.2159, 0, 1, 1]}}]);
    let mesh = load(&[(PRIMITIVES, primitives), ("/materials", materials)]).unwrap().0;
    assert_eq!(mesh.positions(), [&SQUARE[..], &SQUARE[1..], &SQUARE[1..]].concat());
    assert_eq!(faces(&mesh)[2..], [[5, 4, 6], [8, 7, 9]]);
    let colors = [0, 4, 7].map(|vertex| mesh.colors().unwrap()[vertex]);
    assert_near(&colors, &[[1.0; 3], [0.502, 0.0, 1.0], [0.502, 0.0, 0.0]], 1e-3);
    assert!(mesh.corner_normal(5).is_some() && mesh.corner_normal(6).is_none());
}

/// Replaces row 3 by the bytes of the first normal.
fn sparse() -> Value {
    json!({
        "count": 1, "values": {"bufferView": 0, "byteOffset": 12},
        "indices": {"bufferView": 1, "byteOffset": 10, "componentType": 5123},
    })
}

#[test]
fn sparse_and_quantized_positions_are_read() {
    let last = [0.6, 0.0, 0.8];
    let mesh = load(&[("/accessors/0/sparse", sparse())]).unwrap().0;
    assert_near(mesh.positions(), &[SQUARE[0], SQUARE[1], SQUARE[2], last], 1e-7);
    let changes = [("/accessors/0/sparse", sparse()), ("/accessors/0/bufferView", Value::Null)];
    assert_near(load(&changes).unwrap().0.positions(), &[[0.0; 3], [0.0; 3], [0.0; 3], last], 1e-7);
    for (is_normalized, unit) in [(false, 1.0), (true, 127.0)] {
        let mesh = load(&[
            ("/extensionsRequired", json!(["KHR_mesh_quantization"])),
            ("/accessors/0/byteOffset", json!(24)),
            ("/accessors/0/componentType", json!(5120)),
            ("/accessors/0/normalized", json!(is_normalized)),
        ]);
        assert_eq!(mesh.unwrap().0.positions()[3], [-1.0 / unit, 55.0 / unit, 0.0]);
    }
}

#[test]
fn a_buffer_may_be_a_file_beside_the_document() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a b.bin"), buffer()).unwrap();
    std::fs::write(folder.path().join("short.bin"), &buffer()[..100]).unwrap();
    let name = folder.path().join("a.gltf");
    let with = |uri: &str| {
        try_read(name.to_str().unwrap(), document(&[("/buffers/0/uri", json!(uri))]).to_string())
    };
    for uri in ["a%20b.bin", ".\\a b.bin"] {
        assert_eq!(with(uri).unwrap().0.positions(), SQUARE);
    }
    for (uri, expected) in [
        ("none.bin", "at buffers[0].uri: `none.bin`: cannot read: no such file"),
        ("short.bin", "at buffers[0]: the buffer counts 124 bytes but has 100"),
        (".", "`.` is not a file"),
        ("/a.bin", "is not a relative path"),
        ("file:a.bin", "is not a relative path"),
        ("data:;base64,A!AA", "the base64 data is damaged"),
    ] {
        assert_has(&with(uri).unwrap_err().to_string(), expected);
    }
}

#[test]
fn what_is_left_out_is_named() {
    for (pointer, value, expected) in [
        (
            "/accessors/1/count",
            json!(3),
            "NORMAL: left out the normals: there are 3 for 4 vertices",
        ),
        ("/accessors/1/byteOffset", json!(16), "NORMAL: left out the normals: row 0 has a value"),
        ("/accessors/2/type", json!("VEC2"), "at accessors[2].type: left out the colours"),
        ("/meshes/0/primitives/0/material", json!(0), "left out the colours: index 0 is out"),
        ("/meshes/0/primitives/0/targets", json!([{}]), "cannot hold: morph targets"),
        ("/animations", json!([{}]), "cannot hold: animations"),
        ("/scenes", json!([{"nodes": [0]}, {}]), "at scenes[0]: of the 2 scenes, only this"),
    ] {
        // With these bytes for an opacity and a blue, a colour read as a number is NaN.
        let mut bytes = buffer();
        bytes[26] = 255;
        let uri = json!(format!("data:;base64,{}", BASE64_STANDARD.encode(bytes)));
        let (mesh, warnings) = load(&[(pointer, value), ("/buffers/0/uri", uri)]).unwrap();
        assert_has(&warnings, expected);
        assert_eq!(mesh.positions(), SQUARE);
        assert_eq!(mesh.normals().is_none(), expected.contains("normals"));
        assert_eq!(mesh.colors().is_none(), expected.contains("colours"));
    }
}

#[test]
fn faults_name_their_path_or_byte() {
    let mut falling = sparse();
    (falling["count"], falling["indices"]["byteOffset"]) = (2.into(), 6.into());
    for (pointer, value, expected) in [
        ("/asset/version", json!("1.0"), "asset.version: this is glTF `1.0`"),
        ("/extensionsRequired", json!(["KHR_draco_mesh_compression"]), "without compression"),
        ("/nodes/0/children", json!([0]), "nodes[0]: this node has two parents, or is its own"),
        ("/nodes/0/mesh", json!(1), "nodes[0].mesh: index 1 is out of range: `meshes` has 1"),
        ("/nodes/0/rotation", json!([0, 0, 0, 0]), "nodes[0].rotation: the quaternion is zero"),
        ("/nodes/0/matrix", json!(vec![1; 16]), "nodes[0].matrix: the last row must be"),
        ("/meshes/0/primitives/0/attributes/POSITION", json!(9), "POSITION: index 9 is out"),
        ("/meshes/0/primitives/0/mode", json!(7), "primitives[0]: the mode 7"),
        ("/accessors/0/count", json!(3), "indices: index 3, in row 5, is out of range"),
        (
            "/accessors/0/count",
            json!(5),
            "accessors[0]: it counts 5 rows but its view has room for 4",
        ),
        ("/accessors/0/count", json!(u32::MAX), "accessors[0].count: 4294967295 rows are more"),
        ("/accessors/0/type", json!("VEC2"), "accessors[0].type: expected VEC3"),
        ("/accessors/0/sparse", falling, "sparse.indices: the indices must rise"),
        ("/accessors/3/componentType", json!(5126), "5126 is not a component type for indices"),
        ("/bufferViews/0/byteStride", json!(4), "rows of 12 bytes overlap"),
        ("/bufferViews/1/byteLength", json!(13), "bufferViews[1]: the view runs past the end"),
        ("/buffers/0/uri", Value::Null, "buffers[0]: the buffer has no `uri`"),
    ] {
        refuses("a.gltf", document(&[(pointer, value)]).to_string(), expected);
    }
    let far = json!([{"mesh": 0, "scale": [1e308, 1, 1], "translation": [1e308, 0, 0]}]);
    assert_has(load(&[("/nodes", far)]).unwrap_err().message(), "beyond the range");

    let binary = try_write(&pyramid(), "a.glb", Encoding::Auto).unwrap().0;
    let with = |at: usize, byte| [&binary[..at], &[byte], &binary[at + 1..]].concat();
    refuses("a.glb", &binary[..9], "byte 9: the file ends inside its header");
    refuses("a.glb", &binary[..99], "byte 99: the file ends inside the");
    refuses("a.glb", with(0, b'x'), "byte 0: not binary glTF");
    refuses("a.glb", with(4, 1), "byte 4: this is glTF 1");
    refuses("a.glb", with(15, 9), "byte 12: this chunk counts");
    refuses("a.glb", with(16, b'x'), "byte 12: the file has no JSON chunk");
}

#[test]
fn a_short_file_cannot_ask_for_endless_work() {
    let copies = 1500;
    let primitive = &document(&[])["meshes"][0]["primitives"][0];
    let many = load(&[
        (PRIMITIVES, vec![primitive.clone(); copies].into()),
        ("/nodes", vec![json!({"mesh": 0}); copies].into()),
        ("/scenes", Value::Null),
    ]);
    let keys = Value::from_iter((0..65).map(|key| (key.to_string(), 0)));
    for error in [many.unwrap_err(), load(&[("/nodes", json!([keys]))]).unwrap_err()] {
        assert_eq!(error.cause(), Cause::TooLarge, "{error}");
    }
}

#[test]
fn no_number_in_the_document_causes_a_panic_or_an_unsound_mesh() {
    const NUMBERS: [&str; 12] =
        ["0", "1", "2", "3", "5", "-1", "0.5", "1e308", "4294967295", "null", "[]", "{}"];
    let node =
        json!([{"mesh": 0, "rotation": [0, 1, 0, 1], "scale": [1, 2, 3], "children": [1]}, {}]);
    let changes = [
        ("/accessors/0/sparse", sparse()),
        ("/nodes", node),
        ("/meshes/0/primitives/0/mode", json!(5)),
    ];
    let clean = document(&changes).to_string();
    let starts: Vec<_> = (1..clean.len())
        .filter(|&at| ":[,".contains(&clean[at - 1..at]) && clean.as_bytes()[at].is_ascii_digit())
        .collect();
    mutation::check_damage("a.gltf", |random| {
        let start = starts[random.random_range(0..starts.len())];
        let rest = clean[start..].trim_start_matches(|c: char| c.is_ascii_digit());
        [&clean[..start], NUMBERS[random.random_range(0..NUMBERS.len())], rest].concat().into()
    });
}
