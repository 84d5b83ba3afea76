use crate::*;

pub const RICH: &str = "ply\nformat ascii 1.0\ncomment TextureFile skin.png\nelement vertex 3\n\
    property double x\nproperty double y\nproperty double z\n\
    property ushort red\nproperty ushort green\nproperty ushort blue\n\
    property float quality\nproperty list uchar short seen_by\n\
    element face 1\nproperty list uchar int vertex_indices\nproperty char label\n\
    element edge 1\nproperty int vertex1\nproperty int vertex2\nend_header\n\
    0.5 -1.0 2.0 65535 0 1 0.25 2 -7 300\n4.0 0.25 -3.0 1 2 3 NaN 0\n-6.0 7.0 8.5 4 5 6 0.1 1 9\n\
    3 0 1 2 -5\n0 2\n";

#[test]
fn extra_properties_and_elements_survive_every_encoding() {
    let mesh = read("a.ply", RICH);
    assert_eq!(mesh.positions(), TRIANGLE);
    assert_eq!(mesh.colors().unwrap()[0], [1.0, 0.0, 1.0 / 65535.0]);
    for encoding in [Encoding::Text, Encoding::Binary, Encoding::BinaryBigEndian] {
        let (bytes, warnings) = try_write(&mesh, "b.ply", encoding).unwrap();
        let back = read("b.ply", &bytes);
        assert_eq!((written(&back, "c.ply").as_str(), warnings.as_str()), (RICH, ""));
        assert_eq!(try_write(&back, "c.ply", Encoding::Auto).unwrap().0, bytes);
    }
    let (csv, warnings) = try_write(&mesh, "b.csv", Encoding::Auto).unwrap();
    assert!(csv.starts_with(b"x,y,z,red,green,blue,quality\n0.5,-1.0,2.0,65535,0,1,0.25\n"));
    assert_has(&warnings, "faces, face property `label`, element `edge`, column `seen_by`");
}

fn big_endian(line_end: &str, count: &str) -> Vec<u8> {
    let header = format!(
        "ply\nformat binary_big_endian 1.0\nelement vertex {count}\nproperty uint8 z\n\
         property int16 y\nproperty float32 x\nend_header\n"
    );
    // The first value is the byte of a line feed.
    [header.replace('\n', line_end).as_bytes(), &[10, 0xFF, 0xFE, 0x3F, 0xC0, 0, 0]].concat()
}

#[test]
fn binary_data_starts_after_any_line_ending() {
    for line_end in ["\n", "\r\n", "\r"] {
        assert_eq!(read("a.ply", big_endian(line_end, "1")).positions(), [[1.5, -2.0, 10.0]]);
    }
}

#[test]
fn triangle_strips_become_faces() {
    let text = "ply\nformat ascii 1.0\nelement vertex 4\nproperty int x\nproperty int y\n\
        property int z\nelement tristrips 1\nproperty list int int vertex_indices\nend_header\n\
        0 0 0\n1 0 0\n0 1 0\n1 1 0\n9 0 1 2 3 3 -1 3 2 0\n";
    assert_eq!(faces(&read("a.ply", text)), [[0, 1, 2], [2, 1, 3], [3, 2, 0]]);
}

#[test]
fn counts_that_lie_are_refused() {
    let most = usize::MAX.to_string();
    refuses("a.ply", big_endian("\n", &most), "line 3: the header counts");
    refuses("a.ply", big_endian("\n", "0"), "more data than the header's counts");
    refuses("a.ply", RICH.replace("edge 1", &format!("edge {most}")), "the file ends here");
    refuses("a.ply", RICH.replace("edge 1", "edge 0"), "line 24: there is more data");
    refuses("a.ply", RICH.replace("vertex 3", "vertex 4"), "line 23: vertex 4 of 4: ");
    let endless = RICH.replace("end_header", &format!("element nothing {most}\nend_header"));
    assert_eq!(read("a.ply", endless).positions(), TRIANGLE);
    let binary = try_write(&pyramid(), "a.ply", Encoding::Binary).unwrap().0;
    refuses("a.ply", &binary[..binary.len() - 1], "face 5 of 5: the file ends here");
}

#[test]
fn faults_name_their_line() {
    for (from, to, expected) in [
        ("3 0 1 2", "3 0 1 3", "line 23: face 1 of 1: index 3 is out of range"),
        ("3 0 1 2", "3 0 -1 2", "line 23: face 1 of 1: index -1 is out of range"),
        ("3 0 1 2", "2 0 1", "line 23: face 1 of 1: a face needs 3"),
        ("4.0 0.25", "4.0 inf", "line 21: vertex 2 of 3: `y` is inf"),
        ("double z", "double w", "line 4: the vertices need x, y and z"),
        ("double z", "real z", "line 7: the type `real` is not one of"),
        ("ascii", "binary", "line 2: the format `binary` is not one of"),
        ("end_header\n", "", "line 19: the data starts before `end_header`"),
        ("ply", "off", "line 1: not a PLY file"),
    ] {
        refuses("a.ply", RICH.replace(from, to), expected);
    }
}

#[test]
fn padding_and_rows_over_several_lines_change_nothing() {
    let binary = try_write(&read("a.ply", RICH), "a.ply", Encoding::Binary).unwrap().0;
    let (padded, warnings) = try_read("a.ply", [binary, vec![0; 100]].concat()).unwrap();
    assert_eq!(written(&padded, "b.ply"), RICH);
    assert_has(&warnings, "ignored the zeros after the last element");
    let spread = RICH.replace("3 0 1 2 -5", "3\n0 1\n2 -5").replace("2.0 65535", "2.0\n65535");
    assert_eq!(written(&read("a.ply", spread), "b.ply"), RICH);
    refuses(
        "a.ply",
        RICH.replace("3 0 1 2 -5", "3 0 1 2"),
        "line 23: face 1 of 1: the line has fewer",
    );
}

#[test]
fn sixty_four_bit_integers_keep_every_digit() {
    let values = "-9223372036854775807 18446744073709551615";
    let text = format!(
        "ply\nformat ascii 1.0\nelement vertex 1\nproperty double x\nproperty double y\n\
         property double z\nproperty int64 label\nproperty uint64 time\nelement face 1\n\
         property list uchar int vertex_indices\nproperty list uchar int64 near\nend_header\n\
         1.0 2.0 3.0 {values}\n3 0 0 0 1 -5\n"
    );
    let mesh = read("a.ply", text.replace("uchar int ", "int64 uint64 "));
    for encoding in [Encoding::Text, Encoding::Binary, Encoding::BinaryBigEndian] {
        let bytes = try_write(&mesh, "b.ply", encoding).unwrap().0;
        assert_eq!(written(&read("b.ply", bytes), "c.ply"), text);
    }
    assert_has(&written(&mesh, "b.xyz"), values);
    refuses("a.ply", text.replace("-5", "9007199254740993"), "does not fit the type int64");
    refuses("a.ply", text.replace(" 1844", " -1844"), "does not fit the type uint64");
}
