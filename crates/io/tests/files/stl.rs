use crate::*;

fn binary(header: &[u8], count: u32, triangles: &[[[f64; 3]; 3]]) -> Vec<u8> {
    let mut bytes = header.to_vec();
    bytes.resize(80, b' ');
    bytes.extend(count.to_le_bytes());
    for triangle in triangles {
        bytes.extend([f32::NAN; 3].iter().flat_map(|x| x.to_le_bytes()));
        bytes.extend(triangle.as_flattened().iter().flat_map(|&x| (x as f32).to_le_bytes()));
        bytes.extend([0x34, 0x12]);
    }
    bytes
}

const FACET: &str =
    "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 2 0\nendloop\nendfacet\n";

#[test]
fn a_binary_header_may_start_with_solid() {
    let mesh = read("a.stl", binary(b"solid part\nfacet", 1, &[TRIANGLE]));
    assert_eq!(mesh.positions(), TRIANGLE);
    let (bytes, warnings) = try_write(&mesh, "b.stl", Encoding::Auto).unwrap();
    assert!(!bytes.starts_with(b"solid"));
    assert_eq!((&bytes[132..], warnings.as_str()), (&[0x34, 0x12][..], ""));
}

#[test]
fn broken_binary_files_are_refused() {
    refuses("a.stl", binary(b"solid", u32::MAX, &[[[0.0; 3]; 3]]), "counts 4294967295 triangles");
    refuses("a.stl", &binary(b"solid", 2, &[TRIANGLE; 2])[..150], "byte 134: the header counts 2");
    refuses("a.stl", binary(b"", 1, &[TRIANGLE; 2]), "counts 1 triangles but the file holds 2");
    refuses("a.stl", binary(b"", 1, &[[[f64::NAN; 3]; 3]]), "byte 96: triangle 0 has a coordinate");
    refuses("a.stl", [0; 20], "byte 20: the file ends inside the 84-byte header");
    refuses("a.stl", binary(b"", 0, &[]), "no vertices");
    let padded = [binary(b"", 1, &[TRIANGLE]), b"\r\n".to_vec()].concat();
    assert_has(&try_read("a.stl", padded).unwrap().1, "byte 134: ignored the bytes after");
}

#[test]
fn broken_text_files_are_refused() {
    refuses("a.stl", format!("solid\n{FACET}"), "line 8: the file ends before `endsolid`");
    let solid = format!("solid\n{FACET}endsolid");
    refuses("a.stl", solid.replace("2 0 0", "2 nan 0"), "line 5: `nan` is not a finite number");
    refuses("a.stl", solid.replace("2 0 0", "2 0"), "line 5: expected 3 numbers, found 2");
    refuses("a.stl", solid.replace("vertex 2 0 0\n", ""), "line 7: a face needs 3");
    refuses("a.stl", "<html>", "line 1: expected `solid`");
}

#[test]
fn text_stays_text_and_keeps_its_solids() {
    let mesh =
        read("a.stl", format!("solid left arm\n{FACET}end solid\nsolid b\n{FACET}endsolid b"));
    let text = String::from_utf8(try_write(&mesh, "b.stl", Encoding::Auto).unwrap().0).unwrap();
    assert!(text.starts_with("solid left arm\n  facet normal 0.0 0.0 1.0\n"));
    assert_has(&text, "endfacet\nendsolid left arm\nsolid b\n");
    assert_has(&written(&mesh, "b.obj"), "o left arm\nf 1 2 3\no b\nf 1 2 3\n");
    assert_has(&try_write(&mesh, "b.stl", Encoding::Binary).unwrap().1, "division into solids");
}

#[test]
fn what_f32_cannot_hold_is_never_lost_in_silence() {
    let placed = |scale: f64, offset: f64| {
        let positions = TRIANGLE.map(|position| position.map(|x| scale * x + offset));
        Mesh::new(positions.to_vec()).unwrap().with_faces([[0, 1, 2]]).unwrap()
    };
    for mesh in [placed(1.0, 1e6 + 0.01), placed(1e200, 0.0), placed(1e-200, 0.0)] {
        let (bytes, warnings) = try_write(&mesh, "a.stl", Encoding::Auto).unwrap();
        assert_has(&warnings, "written as text, because");
        assert!(!String::from_utf8_lossy(&bytes).contains("NaN"));
        assert_eq!(read("a.stl", bytes).positions(), mesh.positions());
    }
    let forced = |mesh| try_write(&mesh, "a.stl", Encoding::Binary);
    assert_has(&forced(placed(1.0, 1e6 + 0.01)).unwrap().1, "move vertices by 1.0e-2");
    assert_has(forced(placed(1e200, 0.0)).unwrap_err().message(), "too large for the 32-bit");
    assert_has(forced(Mesh::new(TRIANGLE.to_vec()).unwrap()).unwrap_err().message(), "only faces");
}

#[test]
fn a_count_of_zero_and_a_long_trailer_cost_a_warning() {
    let triangles = [TRIANGLE, TRIANGLE.map(|corner| corner.map(|x| x + 1.0))];
    let counted = binary(b"part", 2, &triangles);
    let noise: Vec<u8> =
        (0..500_u32).map(|k| (k.wrapping_mul(2_654_435_761) >> 13) as u8).collect();
    let trailers = [noise, vec![0x41; 100], vec![0xFF; 64], b"Exported by a printer. ".repeat(50)];
    let with_trailer =
        |trailer| ([counted.clone(), trailer].concat(), "byte 184: ignored the bytes");
    let uncounted =
        (binary(b"", 0, &triangles), "byte 80: the header counts 0 triangles; read the 2");
    for (bytes, expected) in trailers.map(with_trailer).into_iter().chain([uncounted]) {
        for name in ["a.stl", "standard input"] {
            let (mesh, warnings) = try_read(name, &bytes).unwrap();
            assert_eq!(mesh.positions(), triangles.as_flattened());
            assert_has(&warnings, expected);
        }
        refuses("a.las", &bytes, "unknown format");
    }
    refuses("a.stl", &binary(b"", 0, &triangles)[..170], "it is cut short");
}

#[test]
fn a_facet_with_two_corners_is_left_out() {
    let short = FACET.replace("vertex 0 0 0\n", "").replace('2', "7");
    let (mesh, warnings) = try_read("a.stl", format!("solid\n{short}{FACET}endsolid")).unwrap();
    assert_eq!((mesh.positions().len(), faces(&mesh)), (3, vec![vec![0, 1, 2]]));
    assert_has(&warnings, "line 7: left out 1 of 2 faces");
}
