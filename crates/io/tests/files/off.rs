use crate::saved::utf16;
use crate::*;

const PLAIN: &str = "OFF\n3 1 0\n0.5 -1.0 2.0\n4.0 0.25 -3.0\n-6.0 7.0 8.5\n3 0 1 2\n";

#[test]
fn a_mesh_comes_back_exactly() {
    let (mesh, text) = (pyramid(), written(&pyramid(), "a.off"));
    assert!(text.starts_with("STCNOFF\n5 5 0\n0.1 0.2 1e-17 1.0 0.0 0.0 0 255 0 255 0.0 1.0\n"));
    let back = read("a.off", text);
    assert_eq!(written(&back, "b.json"), written(&mesh, "b.json"));
    let dark = "COFF\n1 0 0\n0.0 0.0 0.0 1 0 1 255\n";
    assert_eq!(written(&read("a.off", dark), "b.off"), dark);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    let texts = [
        PLAIN.replace("OFF\n", "OFF"),
        PLAIN.replace("OFF\n3 1 0", "# made by hand\n\noff 3 1 # no edges"),
        PLAIN.replace('\n', " # note\r\n\r\n").replace(' ', "\t"),
        PLAIN.replace('.', ","),
        PLAIN.replace("3 0 1 2", "3 0\n1 2"),
        format!("\u{FEFF}{}", PLAIN.replace('\n', "\r")),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([utf16(PLAIN, u16::to_le_bytes)]) {
        for name in ["a.OFF", "a.txt", "standard input"] {
            let (mesh, warnings) = try_read(name, &bytes).unwrap();
            assert_eq!((written(&mesh, "b.off").as_str(), warnings.as_str()), (PLAIN, ""));
        }
    }
    assert_eq!(read("a.off", &PLAIN[4..]).positions(), TRIANGLE);
    assert_has(&try_read("a.off", format!("{PLAIN}0 1\n")).unwrap().1, "line 7: ignored an edge");
}

#[test]
fn the_colours_of_faces_go_on_into_off_and_ply() {
    for color in ["255 51 0", "1.0 0.2 0.0 0.5"] {
        let mesh = read("a.off", PLAIN.replace("0 1 2\n", &format!("0 1 2 {color}")));
        for name in ["b.off", "b.ply"] {
            let (bytes, warnings) = try_write(&mesh, name, Encoding::Text).unwrap();
            assert!(bytes.ends_with(b"\n3 0 1 2 255 51 0\n") && warnings.is_empty());
        }
    }
    let indexed = try_read("a.off", PLAIN.replace("0 1 2\n", "0 1 2 7")).unwrap().1;
    assert_has(&indexed, "line 6: ignored a face's colour");
}

#[test]
fn faults_name_their_line() {
    for (from, to, expected) in [
        ("3 1 0", "4294967295 0 0", "line 6: vertex 4 of 4294967295: expected 3 values, found 4"),
        ("3 1 0", "3 4294967295 0", "line 6: face 2 of 4294967295: the file ends here"),
        ("3 1 0", "3 0 0", "line 6: there is more data"),
        ("3 1 0", "3 -1 0", "line 2: expected `OFF` and the counts"),
        ("OFF", "4OFF", "line 1: only OFF in three dimensions"),
        ("OFF", "OFF BINARY", "line 1: binary OFF is not read"),
        ("0.25 ", "", "line 4: vertex 2 of 3: expected 3 values, found 2"),
        ("0.25", "nan", "line 4: `nan` is not a finite number"),
        ("0 1 2", "0 1 3", "line 6: face 1 of 1: index 3 is out of range"),
        ("0 1 2", "0 1 x", "line 6: face 1 of 1: `x` is not an index"),
        ("0 1 2", "0 1\n2 0 1", "line 6: face 1 of 1: the line has fewer than the 3 indices"),
        ("3 0 1", "65536 0 1", "line 6: face 1 of 1: a face needs 3 to 65535 corners"),
    ] {
        refuses("a.off", PLAIN.replace(from, to), &format!("a.off, {expected}"));
    }
}
