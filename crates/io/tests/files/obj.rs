use crate::*;

const SQUARE: &str = "v 0.0 0.0 0.0\nv 1.0 0.0 0.0\nv 1.0 1.0 0.0\nv 0.0 1.0 0.0\n";
const SEAMS: &str = "vt 0.0 0.0\nvt 0.5 1.0\nvn 0.0 0.0 1.0\nvn 0.0 0.6 0.8\n\
    o part #1\ng top lid\nusemtl Material #25\ns 1\nf 1/1/1 2/2/1 3/1/1\n\
    g side\nusemtl red\nf 1/2/2 3/1/2 4/2/2\nf 1 2 3 4\nl 1 2 3\n";

#[test]
fn groups_materials_polygons_and_seams_survive() {
    let text = format!("mtllib missing file.mtl\n{SQUARE}{SEAMS}");
    let (mesh, warnings) = try_read("a.obj", &text).unwrap();
    assert_eq!((written(&mesh, "b.obj"), warnings), (text, String::new()));
    assert_eq!(mesh.corner_normal(3), Some([0.0, 0.6, 0.8]));
    assert_eq!((mesh.corner_uv(1), mesh.corner_uv(6)), (Some([0.5, 1.0]), None));
}

#[test]
fn ply_keeps_the_seams_of_a_texture_and_names_the_rest() {
    let mesh = read("a.obj", format!("{SQUARE}{SEAMS}"));
    let (bytes, warnings) = try_write(&mesh, "b.ply", Encoding::Auto).unwrap();
    assert_has(
        &warnings,
        "normals that differ between the faces at a vertex, groups, materials, polylines",
    );
    let back = read("b.ply", bytes);
    assert_eq!(faces(&back), faces(&mesh));
    (0..10).for_each(|corner| assert_eq!(back.corner_uv(corner), mesh.corner_uv(corner)));
}

#[test]
fn indices_may_be_negative_or_refer_ahead_and_lines_may_continue() {
    let text = format!(
        "f 1 2 5\n{SQUARE}f -4 -3 \\\n -1 # C:\nv 2,5 2 2 1\nvn 0 0 1\nf -1//-1 -2//1 1//1\n"
    );
    let mesh = read("a.obj", text.replace(".0", ""));
    assert_eq!(faces(&mesh), [[0, 1, 4], [0, 1, 3], [4, 3, 0]]);
    assert_eq!(mesh.positions()[4], [2.5, 2.0, 2.0]);
}

#[test]
fn colours_may_be_bytes_or_missing() {
    let mesh = read("a.obj", "v 0 0 0\nv 1 0 0 255 51 0\nv 2 0 0");
    assert_eq!(mesh.colors().unwrap(), [[1.0; 3], [1.0, 0.2, 0.0], [1.0; 3]]);
}

#[test]
fn faults_name_their_line() {
    for (line, expected) in [
        ("f 1 2 5", "index 5 is out of range: the file has 4 vertices"),
        ("f 1 2 -5", "index -5 is out of range"),
        ("f 0 1 2", "index 0 is out of range: OBJ counts from 1"),
        ("f 1 2", "a face needs 3"),
        ("f 1 2 x", "`x` is not an index"),
        ("v 1 2", "a vertex needs 3 numbers"),
        ("v 1 2 1e999", "`1e999` is not a finite number"),
        ("v 1,000 2 3", "`1,000` is ambiguous"),
        ("v1 2 3", "`v1 2 3` is not an OBJ statement"),
    ] {
        refuses("a.obj", format!("{SQUARE}{line}\n"), &format!("a.obj, line 5: {expected}"));
    }
    let warnings = try_read("a.obj", format!("{SQUARE}curv 0 1\ncurv 1 2")).unwrap().1;
    assert_eq!(warnings, "a.obj, line 5: ignored the statement `curv` (and 1 more like it)");
}

#[test]
fn a_material_file_left_behind_is_pointed_out() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.mtl"), "newmtl red").unwrap();
    let mesh =
        read(folder.path().join("a.obj").to_str().unwrap(), format!("mtllib a.mtl\n{SQUARE}"));
    assert_has(&try_write(&mesh, "b.obj", Encoding::Auto).unwrap().1, "copy `a.mtl`");
}

#[test]
fn a_last_backslash_never_swallows_a_statement() {
    for start in ["mtllib C:\\models\\", "usemtl a\\\n", "g a \\", "vn 0 0 1 # from D:\\"] {
        let mesh = read("a.obj", format!("{start}\n{SQUARE}f 1 2 3 \\\nf 1 3\\\n4 \\"));
        assert_eq!((mesh.positions().len(), faces(&mesh)), (4, vec![vec![0, 1, 2], vec![0, 2, 3]]));
    }
    assert_has(&written(&read("a.obj", format!("{SQUARE}g a\\\nb")), "b.obj"), "g a b\n");
}
