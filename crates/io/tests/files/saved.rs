//! Every text format, saved as editors and other systems save it.

use crate::*;

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn encodings_line_endings_and_capitals_change_nothing() {
    for (name, _) in EVERY_FORMAT.iter().filter(|format| format.1 == Encoding::Text) {
        let clean = written(&pyramid(), name);
        let marked = format!("\u{FEFF}{clean}");
        let variants: [Vec<u8>; 13] = [
            marked.clone().into(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&clean, u16::to_le_bytes),
            utf16(&clean, u16::to_be_bytes),
            marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
            clean.replace('\n', "\r\n").into(),
            clean.replace('\n', "\r").into(),
            format!("\n{}", clean.replace('\n', " \n\n \n  ")).into(),
            clean.replace(' ', " \t").into(),
            clean.to_uppercase().into(),
            clean.trim_end().into(),
            format!("{clean}\x1A").into(),
        ];
        let expected = written(&read(name, &clean), "m.json");
        for (index, variant) in variants.iter().enumerate() {
            let (mesh, warnings) = try_read(name, variant).unwrap();
            assert_eq!(written(&mesh, "m.json"), expected, "{name}, variant {index}");
            assert_eq!(warnings, "", "{name}, variant {index}");
        }
    }
}

#[test]
fn names_in_a_code_page_are_written_back_byte_for_byte() {
    // Cyrillic in Windows-1251: the name must still match the one in the material file.
    let obj =
        b"v 0.0 0.0 0.0\nv 1.0 0.0 0.0\nv 0.0 1.0 0.0\nusemtl \xF1\xF2\xE0\xEB\xFC\nf 1 2 3\n";
    assert_eq!(try_write(&read("a.obj", obj), "b.obj", Encoding::Auto).unwrap().0, obj);
    // In Shift JIS, the second byte of this name is a backslash, which must not continue the line.
    let obj = b"v 0.0 0.0 0.0\nv 1.0 0.0 0.0\nv 0.0 1.0 0.0\nusemtl \x95\x5C\nf 1 2 3\n";
    assert_eq!(try_write(&read("a.obj", obj), "b.obj", Encoding::Auto).unwrap().0, obj);
    let csv = b"x,y,z,H\xF6he\n1.0,2.0,3.0,gro\xDF\n";
    assert_eq!(try_write(&read("a.csv", csv), "b.csv", Encoding::Auto).unwrap().0, csv);
}

#[test]
fn damaged_text_is_refused_with_its_line() {
    refuses("a.obj", "v 1 2 3\rv 1 2\0 3", "a.obj, line 2: found a zero byte");
    let cut = utf16("\u{FEFF}v 1 2 3\r\nv 1 2 34", u16::to_le_bytes);
    refuses("a.obj", &cut[..cut.len() - 1], "a.obj, line 2: the UTF-16 or UTF-32 text is cut");
    refuses("a.obj", "v 1 2 \x1B[2J", "`\\u{1b}[2J` is not a number");
}

#[test]
fn a_comma_that_may_group_thousands_is_announced_in_every_format() {
    let mesh = Mesh::new(vec![[1.125, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 0.0]]).unwrap();
    let mesh = mesh.with_faces([[0, 1, 2]]).unwrap();
    for name in ["a.stl", "a.obj", "a.ply", "a.xyz", "a.tsv"] {
        let text = written(&mesh, name).replace(".0", "").replace('.', ",");
        let (back, warnings) = try_read(name, text).unwrap();
        assert_eq!(back.positions(), mesh.positions());
        assert_has(&warnings, "as decimal commas");
    }
}
