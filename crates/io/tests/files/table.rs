use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::*;

#[test]
fn tables_read_the_same_however_they_are_laid_out() {
    for text in [
        "1.5 2 -3\n4 5 6.25",
        "  1.5\t\t2  -3 # first\n4\t5\t6.25",
        "1.5, 2, -3,\n4, 5, 6.25,",
        "1,5 2 -3\n4 5 6,25",
        "X;Y;Z\n1,5;2;\u{2212}3\n;;\n4;5;6,25",
        "sep=|\nx|y|z\n1.5|2|-3\n4|5|6.25",
        "\"x\",\"y\",\"z\"\n\"1,5\",\"2\",\"-3\"\n\"4\",\"5\",\"6,25\"",
        "Survey 3 of 12, taken in 2024\n\nz,id,y,x\n-3,7,2,1.5\n6.25,8,5,4",
        "Scan,,\nX (mm),Y [mm],z_mm\nmm,mm,mm\n1.5,2,-3\n4,5,6.25",
        "# the x y z of each point\n# z (m) y (m) x (m)\n-3 2 1.5\n6.25 5 4",
        "//X,Y,Z\n1.5,2,-3\n4,5,6.25",
        ",0,1,2\n0,1.5,2,-3\n1,4,5,6.25",
        "id,a,b,c\n0,1.5,2,-3\n1,4,5,6.25",
        "2\nwater\nO 1.5 2 -3\nH 4 5 6.25",
        "name\tx\ty\tz\n\"two\nlines\"\t1.5D0\t2\t-3\nleft post\t4\t5\t625e-2",
        "1.5 2 -3\t255\t0\t0\n4 5 6.25\t0\t255\t0",
        "1.5\t\t2\t\t-3\n4\t\t5\t\t6.25",
        ",1.5,,2,-3\n,4,,5,6.25",
        "post 1\t1.5\t2\t-3\npost 2\t4\t5\t6.25",
        "1.5\u{A0}2\u{A0}-3\n4\u{A0}5\u{A0}6.25",
        "Date;19;12;2024\nx;y;z;i\n1,5;2;-3;0\n4;5;6,25;0",
        "Scan of 19 12 2024\n1.5 2 -3\n4 5 6.25",
        "OBJECTID,POINT_X,POINT_Y,POINT_Z\n3,1.5,2,-3\n9,4,5,6.25",
        "Node Number\tX Location (m)\tY Location (m)\tZ Location (m)\n3\t1.5\t2\t-3\n9\t4\t5\t6.25",
        "Frame,Time,vx,vy,vz,Z1,Y1,X1\n1,0,0,0,0,-3,2,1.5\n1,0,0,0,0,6.25,5,4",
        "点号,X坐标,Y坐标,Z坐标\n3,1.5,2,-3\n9,4,5,6.25",
        "FID,POINT_X,POINT_Y,Elevation\n3,1.5,2,-3\n9,4,5,6.25",
        "a,b,altitude,pixel_x,pixel_y\n1.5,2,-3,0,0\n4,5,6.25,0,0",
        "Pt,Northing,Easting,Elev\n3,2,1.5,-3\n9,5,4,6.25",
        "Punkt;Rechtswert;Hochwert;Höhe\n11;1,5;2;-3\n12;4;5;6,25",
        "a,b,c,vx,vy,vz\n1.5,2,-3,0,0,0\n4,5,6.25,0,0,0",
        "//X,Y,Z\n2\n1.5,2,-3\n4,5,6.25",
        "1\n1.5 2 -3 -100 255 0 0\n1\n4 5 6.25 -200 0 255 0",
        "#####,,\n#NOTE! in metres\n#### 2 points\n#SIZE,640,480\n1.5,2,-3\n4,5,6.25",
        "sep=\t\n1.5\t2\t-3\n4\t5\t6.25",
        &format!("# {}\n1.5 2 -3\n4 5 6.25", "word ".repeat(20_000)),
        &format!("{}1.5 2 -3\n4 5 6.25", "title\n".repeat(200)),
        &format!("{}1.5 2 -3\n4 5 6.25", "# licence\n".repeat(500)),
    ] {
        for name in ["a.csv", "a.xyz"] {
            assert_eq!(
                read(name, text).positions(),
                [[1.5, 2.0, -3.0], [4.0, 5.0, 6.25]],
                "{text}"
            );
        }
    }
}

#[test]
fn a_broken_row_is_never_skipped_or_misread() {
    for (text, expected) in [
        ("1 2 3\n4 5\n", "line 2: expected 3 columns, found 2"),
        ("1 2\n4 5 6\n", "line 1: expected three numbers"),
        ("1 2\n4 5\n", "line 1: expected three numbers"),
        ("1,2,oops\n4,5,6\n", "line 1: expected three numbers"),
        ("oops 2 3 4\n4 5 6 7\n", "line 1: expected three numbers"),
        ("1,2,NaN\n4,5,6\n", "line 1: column 3: `NaN` is not a finite number"),
        ("x,y,z\n1,,3\n4,5,6", "line 2: column `y`: a number is missing"),
        ("x,y,z\n1,2,3\n#N/A,2,3", "line 3: column `x`: `#N/A` is not a number"),
        ("x;y;z\n1;2;3\n#WERT!;2;3", "line 3: column `x`: `#WERT!` is not a number"),
        ("x;y;z\n#NV;#NV;#NV\n#NV;2;3\n1;2;3", "line 2: column `x`: `#NV` is not a number"),
        ("1;2;3\n#¡VALOR!;2;3", "line 2: column 1: `#¡VALOR!` is not a number"),
        (",x,y,z\n,#N/A,2,3\n,4,5,6", "line 2: column `x`: `#N/A` is not a number"),
        ("1 2 3\n#Н/Д 2 3", "line 2: column 1: `#Н/Д` is not a number"),
        ("1,2,3\n\"######\",2,3", "line 2: column 1: `######` is not a number"),
        ("x,y,z\n1 mm,2 mm,3 mm", "line 2: column `x`: `1 mm` is not a number"),
        ("ID,POINT_X,POINT_Y,POINT_Z\n1,n/a,2,3\n2,4,5,6", "line 2: column `POINT_X`: `n/a`"),
        ("a,b,c,d\n1.5,(2),3,4\n5,6,7,8", "line 2: column `b`: `(2)` is not a number"),
        ("ID,POINT_X,POINT_Y\n1,2,3", "line 1: `POINT_X` and `POINT_Y` have no column for z"),
        ("ID,X1,Y1,Z1\n1,2,3,\n2,4,5,", "line 2: column `Z1`: a number is missing"),
        ("id,a,b\n1,2,3,\n4,5,6,7", "line 3: expected 3 columns, found 4"),
        ("x y z\n3\n1 2 3", "line 2: this line counts 3 points, but 1 follow"),
        ("2\n1 2 3\n1\n4 5 6", "line 1: this line counts 2 points, but 1 follow"),
        ("1\n1 2 3\n4", "line 3: this line counts 4 points, but 0 follow"),
        ("x,y,z\n1,5,2,5,3,5\n", "line 2: expected 3 columns, found 6"),
        ("x;y;z\n1,5;2;3\n1.250;2;3", "line 3: column `x`: `1.250` is ambiguous"),
        ("x;y;z\n1.250,5;2;3\n1;2;3", "without thousands separators"),
        ("x,y,w\n1,2,3", "line 1: no column is named `z`"),
        ("x,y,z\n", "line 1: no points follow the header"),
        ("3\n1 2 3\n4 5 6", "line 1: this line counts 3 points, but 2 follow"),
        ("x,y,z,n\n1,2,3,a\n1,2,3,\"a\n4,5,6,b\n", "line 3: a quote is never closed"),
        ("1 234,5\t2 345,5\t3,5\n1 334,5\t2 445,5\t3,5", "without thousands separators"),
        ("1 234,5\t2 345,5\t3,5\n4\t5\t6", "line 1: expected three numbers"),
        ("1\u{A0}234,5 2 3\n1\u{A0}334,5 5 6", "without thousands separators"),
        ("about 1.5 2 3\n4 5 6", "line 1: expected three numbers"),
        ("1\t\t3\t4\n5\t6\t7\t8", "a number is missing"),
        ("1,,3,4", "a number is missing"),
        (&format!("{}1 2 3", "title\n".repeat(201)), "more rows above the first point than"),
        (&format!("1 2 3\n{}", "1 ".repeat(20_000)), "line 2: more columns than the limit"),
        ("hello", "found no row with three numbers"),
    ] {
        refuses("a.csv", text, expected);
    }
    refuses("a.csv", "1,".repeat(20_000), "more columns than the limit");
}

#[test]
fn guesses_are_announced() {
    for (text, expected) in [
        ("1,250\t2\t3", "as decimal commas"),
        ("a,b,c\n1,2,3", "line 1: no columns are named x, y and z; using `a`, `b`, `c`"),
        ("n,x,y,z\na,1,2,3\nTotal,1,2,3\n", "line 3: skipped the row of totals"),
        ("x;y;z\n1.250;2;3", "as decimal points"),
        ("1,10.5,20.5,30.5\n2,11.5,21.5,31.5", "line 1: the first column counts the rows"),
        ("x,y,z\n1,2,3\n#YOK,2,3", "line 3: skipped a point as a comment"),
        ("My scan\n1,2,3", "line 1: skipped `My scan`"),
        ("id,x,y,z\n#1,1,2,3\n2,1,2,3", "line 2: skipped a point as a comment"),
    ] {
        assert_has(&try_read("a.csv", text).unwrap().1, expected);
    }
}

#[test]
fn columns_keep_their_order_headings_and_text() {
    let text = "id,Z (m),X (m),Y (m),note,weight\n007,3.0,1.0,2.0,\"a, \"\"b\"\"\",-1.50\n";
    let mesh = read("a.csv", text);
    assert_eq!(written(&mesh, "b.csv"), text);
    assert_eq!(written(&mesh, "b.xyz"), "# x y z id weight\n1.0 2.0 3.0 007 -1.50\n");
    let (ply, warnings) = try_write(&mesh, "b.ply", Encoding::Text).unwrap();
    assert!(ply.ends_with(b"uchar id\nproperty double weight\nend_header\n1.0 2.0 3.0 7 -1.5\n"));
    assert_has(&warnings, "the text in column `note`");
    let german = read("a.csv", "x;y;z;w\n1;2;3;0,5");
    assert_eq!(written(&german, "b.csv"), "x,y,z,w\n1.0,2.0,3.0,0.5\n");
}

#[test]
fn text_cannot_become_a_formula() {
    let mesh = read("a.csv", "x,y,z,@name\n1,2,3,=1+1");
    assert_eq!(written(&mesh, "b.csv"), "x,y,z,'@name\n1.0,2.0,3.0,'=1+1\n");
}

#[test]
fn unnamed_columns_are_normals_or_colours_by_their_values() {
    let text = "1.0 2.0 3.0 255 0 51 0.0 0.6 0.8\n";
    let mesh = read("a.xyz", text);
    assert_eq!(mesh.normals().unwrap()[0], [0.0, 0.6, 0.8]);
    assert_eq!(mesh.colors().unwrap()[0], [1.0, 0.0, 0.2]);
    assert_eq!(written(&mesh, "b.xyz"), text);
    let other = read("a.xyz", "1 2 3 0.5 7.5 -2");
    assert!(other.normals().is_none() && other.colors().is_none());
}

#[test]
fn ragged_tables_of_odd_cells_never_panic() {
    const HEADINGS: [&str; 12] =
        ["", "id", "a", "x", "y", "z", "X1", "Y1", "Z1", "height", "nx", "#x"];
    const CELLS: [&str; 16] =
        ["1", "2", "3", "1", "2", "4.5", "-6", "7", "0", "8", "", "", "n/a", "#NV", "###", "Total"];
    let (mut random, mut accepted) = (ChaCha8Rng::seed_from_u64(5), 0);
    for _ in 0..5_000 {
        let separator = [",", ";", "\t", " "][random.random_range(0..4)];
        let (width, mut text) = (random.random_range(1..6), String::new());
        for line in 0..random.random_range(1..5) {
            let words = if line == 0 && random.random() { &HEADINGS[..] } else { &CELLS[..] };
            let count = width + usize::from(random.random_ratio(1, 4));
            let row: Vec<_> =
                (0..count).map(|_| words[random.random_range(0..words.len())]).collect();
            text += &(row.join(separator) + "\n");
        }
        match try_read("a.csv", &text) {
            Ok((mesh, _)) => accepted += usize::from(!mesh.positions().is_empty()),
            Err(error) => assert_has(&error.to_string(), "a.csv"),
        }
    }
    assert!(accepted > 100, "{accepted}");
}
