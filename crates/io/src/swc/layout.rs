//! Tells an SWC file from other tables, and finds its columns.

use crate::input::unpacked_name;
use crate::rows::{self, Grid, plain_name};
use crate::{Input, limits, number, text};

/// The column of the id, type, x, y, z, radius and parent. Only the type may have none.
pub(super) type Order = [Option<usize>; 7];

/// What a header may call each column, without its punctuation.
const HEADINGS: [&[&str]; 7] = [
    &["id", "n", "index", "sample", "sampleid", "samplenumber", "nodeid", "pointno", "rowid"],
    &["type", "t", "label", "structure", "structureid", "structureidentifier", "nodetype"],
    &["x"],
    &["y"],
    &["z"],
    &["radius", "r"],
    &["parent", "p", "pid", "parentid", "parentsample", "link"],
];

/// Whether this is a comment, a title or a header: a row with more words than numbers.
pub(super) fn is_above_nodes(row: &rows::Row) -> bool {
    let numbers = fields(row).iter().filter(|field| number::parse(field).is_some()).count();
    row.is_comment() || (numbers < 4 && row.word_count() >= numbers)
}

/// The values of a row, up to a comment.
pub(super) fn fields(row: &rows::Row) -> Vec<&str> {
    let mut fields: Vec<_> = row.cells().take(row.width()).collect();
    // A row that was typed by hand may have spaces where the others have tabs.
    if fields.len() < HEADINGS.len() {
        let words = fields.iter().flat_map(|field| field.split_whitespace());
        let words: Vec<_> = words.take(limits::COLUMNS).collect();
        fields = if words.len() >= HEADINGS.len() { words } else { fields };
    }
    // Before the last value, a `#` is more likely a spreadsheet's failed formula.
    let last = HEADINGS.len() - 1;
    if let Some(column) = (last..fields.len()).find(|&column| fields[column].contains('#')) {
        fields[column] = text::without_comment(fields[column]);
        fields.truncate(column + usize::from(!fields[column].is_empty()));
    }
    fields
}

/// Where each column is, if the row names them all.
pub(super) fn header(row: &rows::Row) -> Option<Order> {
    // A comment may be prose that mentions the columns, so it must start with them.
    let searched = if row.is_comment() { HEADINGS.len() } else { row.len() };
    let names: Vec<String> = row.cells().take(searched).map(plain_name).collect();
    named(&names)
}

pub(super) fn named(plain_names: &[String]) -> Option<Order> {
    let column =
        |headings: &[&str]| plain_names.iter().position(|name| headings.contains(&&**name));
    let mut order = HEADINGS.map(column);
    // The type has many names, but it keeps its place.
    if order[1].is_none() && !order.contains(&Some(1)) && plain_names.len() >= HEADINGS.len() {
        order[1] = Some(1);
    }
    (order[0].is_some() && order[2..].iter().all(Option::is_some)).then_some(order)
}

pub(crate) fn has_swc_name(input: &Input) -> bool {
    let name = unpacked_name(input.name()).to_string_lossy().to_ascii_lowercase();
    [".swc", ".eswc", ".swc.txt"].iter().any(|ending| name.ends_with(ending))
}

/// Whether the caller names SWC's columns; or the file's name says nothing, and a header names them
/// or the rows form a tree.
pub(crate) fn looks_like_swc(input: &Input) -> bool {
    if let Some(columns) = input.columns() {
        return named(&columns.plain_names()).is_some();
    }
    if !matches!(input.extension().as_str(), "" | "txt") {
        return false;
    }
    let parent = |row: &rows::Row| match fields(row)[..] {
        [id, kind, _, _, _, _, parent] => {
            id.parse::<u32>().and(kind.parse::<u32>()).and(parent.parse::<i64>()).ok()
        }
        _ => None,
    };
    let sample = Grid::new(&input.opening()).sample();
    let (above, nodes) =
        sample.split_at(sample.iter().take_while(|row| is_above_nodes(row)).count());
    // The last row may be cut where the opening ends.
    let nodes = nodes.iter().filter(|row| !row.is_comment());
    let parents: Vec<_> = nodes.map(parent).collect();
    let is_tree = parents.iter().rev().skip(1).all(Option::is_some) && parents.contains(&Some(-1));
    is_tree || above.iter().any(|row| header(row).is_some())
}
