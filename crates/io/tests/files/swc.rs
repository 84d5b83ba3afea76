use bladesmith_io::SwcFile;

use crate::*;

pub const CELL: &str = "# cell\n1 1 0.5 0 0 3.5 -1\n2 3 9.25 2 -4 1 1\n5 4 12 3 -4 0.5 2\n";

/// Each node's position, radius and parent.
type Nodes = Vec<([f64; 3], f64, Option<usize>)>;

fn load(text: &str) -> Result<(Nodes, String)> {
    let mut warnings = Warnings::new();
    let file = SwcFile::read(&Input::from_bytes("a.swc", text), &mut warnings)?;
    let nodes = file.neuron().nodes().iter().map(|node| (node.position, node.radius, node.parent));
    Ok((nodes.collect(), joined(&warnings)))
}

#[test]
fn a_neuron_reads_the_same_however_it_is_laid_out() {
    let plain = "1 1 0.5 0 0 3.5 -1\n2 3 9.25 2 -4 1 1";
    let expected = [([0.5, 0.0, 0.0], 3.5, None), ([9.25, 2.0, -4.0], 1.0, Some(0))];
    for text in [
        plain,
        &plain.replace('.', ","),
        &plain.replace(' ', "\t\t"),
        &plain.replace(' ', "|"),
        &plain.replacen(' ', "\t", 6),
        &format!("{}{plain}", "# licence\n".repeat(500)),
        &format!("# columns: id type radius x y z parent\n{plain}"),
        "1 1\t0.5\t0\t0\t3.5 -1\n2 3\t9.25\t2\t-4\t1 1",
        "1 1 0.5 0 0 3.5 -1#soma, first\n2 3 9.25 2 -4 1 1 #tip",
        "1\t1\t0.5\t0\t0\t3.5\t-1 # soma\n2\t3\t9.25\t2\t-4\t1\t1",
        "1,1,\"0,5\",0,0,\"3,5\",-1\n2,3,\"9,25\",2,-4,1,1",
        "sep=;\n1;1;0,5;0;0;3,5;-1\n;;\n2;3;9,25;2;-4;1;1",
        "# id type radius x y z parent\n1 1 3.5 0.5 0 0 -1\n2 3 1 9.25 2 -4 1",
        "Parent ID,ID,Type,Z (um),Y (um),X (um),radius_um\n-1,1,1,0,0,0.5,3.5\n1,2,3,-4,2,9.25,1",
    ] {
        assert_eq!(load(text).unwrap(), (expected.to_vec(), String::new()), "{text}");
    }
    let (nodes, warnings) = load(&format!("2024 tracing\n{plain}")).unwrap();
    assert_eq!((&nodes[..], &*warnings), (&expected[..], "a.swc, line 1: skipped `2024 tracing`"));
}

#[test]
fn a_missing_value_never_shifts_the_columns_in_silence() {
    for (text, expected) in [
        ("1\t1\t0\t0\t0\t3\t-1\t0\n2\t3\t\t0\t0\t1\t1\t1", "line 2: a number is missing"),
        ("1,1,#DIV/0!,0,0,3,-1\n2,3,9,0,0,1,1", "line 1: `#DIV/0!` is not a number"),
        ("1,1,\"1,020.5\",0,0,3,-1\n2,3,9,0,0,1,1", "without thousands separators"),
        ("1 1 0\n2 3 9 0 0 1 1", "line 1: expected id, type"),
        (&"1 ".repeat(20_000), "line 1: more columns than the limit"),
    ] {
        assert_has(&load(text).unwrap_err().to_string(), expected);
    }
    assert_has(&load("1 1 0 0 0 3 -1 0\n2 3 0 0 1 1 1").unwrap().1, "line 2: this row is shorter");
    assert_has(&load("1 1 1,250 0 0 3 -1").unwrap().1, "as decimal commas");
}

#[test]
fn a_neuron_is_never_taken_for_a_point_cloud_in_silence() {
    refuses("a.swc.txt", CELL, "this is an SWC neuron");
    let titled = format!("{}My cell\n{CELL}", "# a long licence\n".repeat(500));
    for text in [
        CELL,
        &titled,
        "2 3 9 0 0 1 1\n1 1 0 0 0 3 -1",
        "id,type,x,y,z,radius,parent\n2,3,9,0,0,1,1",
    ] {
        assert_has(&try_read("a.txt", text).unwrap().1, "looks like an SWC neuron");
    }
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let rows = (2..15_000).rev().map(|id| format!("{id} 3 {id} 0 0 1 {}\n", id - 1));
    let nodes = load(&(rows.collect::<String>() + "1 1 0 0 0 1 -1")).unwrap().0;
    assert_eq!((nodes.len(), nodes[0].2), (14_999, Some(1)));
}

#[test]
fn an_offset_moves_every_node() {
    let rows = "1 1 0 0 0 1 -1\n2 3 10 0 0 1 1";
    let first = |comment: &str| load(&format!("{comment}\n{rows}")).map(|(nodes, _)| nodes[1].0);
    for comment in [
        "# OFFSET 70000.5 -15000 3e4",
        "# Janelia\n#offset:\t70000,5\t-15000\t30000\n# COLOR 1,0,0",
        "# OFFSET 70000.5,-15000,30000",
        "# OFFSET 70000.5, -15000, 30000 um",
    ] {
        assert_eq!(first(comment).unwrap(), [70010.5, -15000.0, 30000.0], "{comment}");
    }
    for prose in ["# OFFSET of the soma: 1 2 3", "# offset 2 slices", "# OFFSETS 1 2 3"] {
        assert_eq!(first(prose).unwrap(), [10.0, 0.0, 0.0], "{prose}");
    }
    for (comment, expected) in [
        ("# OFFSET 1 2", "line 1: in the offset: a number is missing"),
        ("# OFFSET 1 2 3 4", "line 1: in the offset: expected 3 numbers"),
        ("# OFFSET 1 nan 3", "line 1: in the offset: `nan` is not a finite number"),
        ("# OFFSET 1 2 3\n# OFFSET 1 2 4", "line 2: in the offset: an earlier line gives another"),
    ] {
        assert_has(&first(comment).unwrap_err().to_string(), expected);
    }
}

#[test]
fn the_habits_of_other_tools_are_read() {
    let expected = vec![([5.0, 6.0, 7.0], 2.0, None), ([8.0, 9.0, 4.0], 1.0, Some(0))];
    for (text, warning) in [
        ("1 1 5 6 7 2 1\n2 3 8 9 4 1 1", ""),
        ("0 1 5 6 7 2 0\n1 3 8 9 4 1 0", ""),
        ("rowId,x,y,z,radius,link\n1,5,6,7,2,-1\n2,8,9,4,1,1", ""),
        (",rowId,x,y,z,radius,link\n0,1,5,6,7,2,-1\n1,2,8,9,4,1,1", ""),
        ("# rowId x y z radius link\n1 5 6 7 2 -1\n2 8 9 4 1 1", ""),
        ("# id x y z radius parent\n1 1 5 6 7 2 -1\n2 3 8 9 4 1 1", ""),
        ("1 5 6 7 2 -1\n2 8 9 4 1 1", "line 1: there are six columns"),
    ] {
        let (nodes, warnings) = load(text).unwrap();
        assert_eq!((&nodes, warnings.is_empty()), (&expected, warning.is_empty()), "{text}");
        assert_has(&warnings, warning);
    }
    let short = load("1 1 5 6 2 -1\n2 3 8 9 4 1 1").unwrap_err();
    assert_has(&short.to_string(), "line 1: expected id, type, x, y, z, radius and parent");
    assert_has(
        &load("1 1 5 6 7 2 -1\n2 3 8 9 4 1 2").unwrap().1,
        "line 2: this node is its own parent",
    );
    for mark in ["-1", "-0.008", "NA", "nan"] {
        let (nodes, warnings) = load(&format!("1 1 5 6 7 2 -1\n2 3 8 9 4 {mark} 1")).unwrap();
        assert_eq!(nodes[1].1, 0.0);
        assert_has(&warnings, "line 2: 1 of 2 radii are zero or unmeasured");
    }
}

#[test]
fn the_caller_may_name_the_columns() {
    let named = |names: &str| {
        let input = Input::from_bytes("a.swc", "2 5 6 7 1 -1").with_columns(names.parse()?);
        SwcFile::read(&input, &mut Warnings::new()).map(|file| file.neuron().nodes()[0])
    };
    let node = named("radius,z,y,x,id,parent").unwrap();
    assert_eq!((node.position, node.radius), ([7.0, 6.0, 5.0], 2.0));
    assert_has(
        named("x,y,z").unwrap_err().message(),
        "must include id, x, y, z, radius and parent",
    );
}
