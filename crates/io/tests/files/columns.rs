//! Columns that an extension fixes, or that the caller names.

use bladesmith_io::Columns;

use crate::*;

fn named(name: &str, text: &str, columns: &str) -> Result<(Mesh, String)> {
    let input = Input::from_bytes(name, text).with_columns(columns.parse()?);
    let mut warnings = Warnings::new();
    Ok((Mesh::read(&input, &mut warnings)?, joined(&warnings)))
}

#[test]
fn the_extension_says_what_the_columns_are() {
    let colored = "x,y,z,red,green,blue";
    for (name, row, headings) in [
        ("a.xyzrgb", "1.0 0.0 0.0", colored),
        ("a.XYZRGB", "0.2 0.4 0.6", colored),
        ("a.xyzrgb", "200 100 50 0.0 0.6 0.8", "x,y,z,nx,ny,nz,red,green,blue"),
        ("a.xyzn", "200.0 100.0 50.0", "x,y,z,nx,ny,nz"),
        ("a.pts", "-1200", "x,y,z,intensity"),
        ("a.pts", "200 100 50", colored),
        ("a.pts", "0.0 0.6 0.8", "x,y,z,nx,ny,nz"),
        ("a.pts", "0 0 1 0", "x,y,z,red,green,blue,intensity"),
        ("a.pts", "7 200 100 50 0.0 0.6 0.8", "x,y,z,nx,ny,nz,red,green,blue,intensity"),
    ] {
        let text = format!("{}1.0 2.0 3.0 {row}\n", if name == "a.pts" { "1\n" } else { "" });
        let (mesh, warnings) = try_read(name, &text).unwrap();
        assert_eq!((written(&mesh, name), warnings), (text, String::new()));
        // A plain table says nothing by its name, so it needs a header for all but normals.
        let plain = written(&mesh, "b.xyz");
        let header = plain.lines().next().unwrap().strip_prefix("# ").unwrap_or("x y z nx ny nz");
        assert_eq!(header.replace(' ', ","), headings);
    }
    assert_eq!(read("a.pts", "0 0 0 9 0 1 0").colors().unwrap(), [[0.0, 1.0 / 255.0, 0.0]]);
    assert_eq!(read("a.xyzrgb", "0 0 0 127.5 0 255").colors().unwrap(), [[0.5, 0.0, 1.0]]);
    assert!(read("a.xyzrgb", "x y z nx ny nz\n0 0 0 1 0 0").colors().is_none());
    let (mesh, warnings) = try_read("a.xyzrgb", "0 0 0 0 -1 0").unwrap();
    assert!(mesh.colors().is_none());
    assert_has(&warnings, "line 1: kept the colours only as columns: `-1` is not one");
}

#[test]
fn the_extension_fixes_the_columns_that_are_written() {
    let rich = read("a.csv", "id,r,g,b,x,y,z,Intensity,nx,ny,nz\n7,255,51,0,1,2,3,0.5,0,0,1");
    let (bare, colored) = (read("a.xyz", "1 2 3"), read("a.obj", "v 1 2 3 1 0.2 0"));
    for (mesh, name, expected, warning) in [
        (
            &rich,
            "b.xyzrgb",
            "1.0 2.0 3.0 1.0 0.2 0.0\n",
            "normals, column `id`, column `Intensity`",
        ),
        (&rich, "b.xyzn", "1.0 2.0 3.0 0.0 0.0 1.0\n", "colours, column `id`"),
        (&rich, "b.pts", "1\n1.0 2.0 3.0 0.5 255 51 0\n", "cannot hold: normals, column `id`"),
        (&colored, "b.pts", "1\n1.0 2.0 3.0 0 255 51 0\n", ""),
        (&bare, "b.pts", "1\n1.0 2.0 3.0\n", ""),
        (&bare, "b.xyzrgb", "1.0 2.0 3.0 1.0 1.0 1.0\n", "every point is written as white"),
        (&bare, "b.xyzn", "1.0 2.0 3.0 0.0 0.0 0.0\n", "zeros are written"),
    ] {
        let (bytes, warnings) = try_write(mesh, name, Encoding::Auto).unwrap();
        assert_eq!(String::from_utf8(bytes).unwrap(), expected);
        assert_eq!(warnings.is_empty(), warning.is_empty());
        assert_has(&warnings, warning);
    }
}

#[test]
fn given_names_take_the_place_of_a_header_or_an_extension() {
    for (name, text, columns, headings) in [
        ("a.txt", "7 3 2 1 1 0 0", "id z y x r g b", "id,z,y,x,r,g,b"),
        ("a.xyzn", "1 2 3 1 0 0 7", "x,y,z,red,green,blue", "x,y,z,red,green,blue,column_7"),
        ("a.csv", "no;x;y;z;a;b;c\n7;2;1;3;1;0;0", "_,y,x,z,r,g,b", "no,y,x,z,r,g,b"),
        ("a.csv", "x,y,z,a,b,c,d\n7,1,2,3,1,0,0", "_,x,y,z,r,g,b", "column_1,x,y,z,r,g,b"),
    ] {
        let (mesh, warnings) = named(name, text, columns).unwrap();
        assert_eq!((mesh.positions(), warnings.as_str()), (&[[1.0, 2.0, 3.0]][..], ""));
        assert_eq!((mesh.colors().unwrap(), mesh.normals()), (&[[1.0, 0.0, 0.0]][..], None));
        assert_eq!(written(&mesh, "b.csv").lines().next(), Some(headings));
    }
    let wordy = named("a.csv", "a,1,b,2,c,3\nd,4,e,5,f,6", "_,x,_,y,_,z").unwrap().0;
    assert_eq!(wordy.positions(), [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
    assert_has(&named("a.obj", "v 1 2 3", "x,y,z").unwrap().1, "this is not a table");
}

#[test]
fn names_that_cannot_be_right_are_refused() {
    for (columns, expected) in [
        ("x,y", "no column is named `z`"),
        ("", "no column is named `x`"),
        ("x,y,z,X", "two columns are named `x`"),
        ("x,y,z,r,g,blue", "no column is named `b`"),
        ("x,y,z,nx,nz", "no column is named `ny`"),
    ] {
        assert_eq!(columns.parse::<Columns>().unwrap_err().to_string(), expected);
    }
    let error = named("a.xyz", "1 2 3", "id,x,y,z").unwrap_err();
    assert_eq!(error.to_string(), "a.xyz, line 1: 4 columns are named, but this row has 3");
    assert_has(named("a.xyz", "1 2 oops\n1 2 3", "x,y,z").unwrap_err().message(), "`oops`");
}
