//! Neurons in SWC files: a row of `id type x y z radius parent` for each node.

use std::collections::HashMap;

use bladesmith_raytrace::{Neuron, NeuronNode};

use crate::error::quoted;
use crate::number::{self, Numbers};
use crate::rows::{self, Grid, plain_name};
use crate::{Input, Place, Result, Warnings, limits, text};

const COLUMNS: &str = "id, type, x, y, z, radius and parent";

/// What a header may call each column, without its punctuation.
const HEADINGS: [&[&str]; 7] = [
    &["id", "n", "index", "sample", "sampleid", "samplenumber", "nodeid", "pointno"],
    &["type", "t", "label", "structure", "structureid", "structureidentifier"],
    &["x"],
    &["y"],
    &["z"],
    &["radius", "r"],
    &["parent", "p", "pid", "parentid", "parentsample"],
];

struct Row {
    line: usize,
    id: i64,
    parent: i64,
    node: NeuronNode,
}

/// A neuron as an SWC file describes it.
///
/// ```
/// use bladesmith::io::{Input, SwcFile, Warnings};
///
/// let input = Input::from_bytes("cell.swc", "# tip first\n7 3 9 0 0 .5 1\n1 1 0 0 0 4 -1");
/// let file = SwcFile::read(&input, &mut Warnings::new())?;
/// assert_eq!(file.neuron().nodes()[0].parent, Some(1));
/// # Ok::<(), bladesmith::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SwcFile {
    neuron: Neuron,
}

impl SwcFile {
    /// Reads rows that may come in any order, with gaps in their ids and several roots.
    ///
    /// # Errors
    /// A row is broken, an id repeats, a parent is missing, or the parents form a cycle.
    pub fn read(input: &Input, warnings: &mut Warnings) -> Result<Self> {
        neuron(input, warnings).map(|neuron| Self { neuron })
    }

    /// The neuron, with its nodes in the file's order.
    pub fn neuron(&self) -> &Neuron {
        &self.neuron
    }

    /// The neuron, to keep.
    pub fn into_neuron(self) -> Neuron {
        self.neuron
    }
}

fn neuron(input: &Input, warnings: &mut Warnings) -> Result<Neuron> {
    let mut rows = rows(input, warnings)?;
    let at = |row: &Row, cause: String| input.error(Place::Line(row.line), cause);
    let mut places = HashMap::with_capacity(rows.len());
    for (index, row) in rows.iter().enumerate() {
        if let Some(earlier) = places.insert(row.id, index) {
            return Err(at(
                row,
                format!("the id {} is also on line {}", row.id, rows[earlier].line),
            ));
        }
    }
    for row in &mut rows {
        row.node.parent = places.get(&row.parent).copied().filter(|_| row.parent >= 0);
        // Some programs mark a root with 0.
        if row.node.parent.is_none() && row.parent > 0 {
            return Err(at(
                row,
                format!("the parent {} of node {} does not exist", row.parent, row.id),
            ));
        }
    }
    let mut unmeasured = rows.iter().filter(|row| row.node.radius == 0.0);
    if let Some(first) = unmeasured.next() {
        let count = 1 + unmeasured.count();
        let message =
            format!("{count} of {} radii are zero, and were given a thickness", rows.len());
        warnings.push(input.name(), Place::Line(first.line), message);
    }
    Neuron::new(rows.iter().map(|row| row.node).collect()).map_err(|error| match error {
        bladesmith_raytrace::Error::InvalidItem { index, cause, .. } => {
            let cycle = if cause.contains("ancestor") { ": the parents form a cycle" } else { "" };
            at(&rows[index], format!("node {} {cause}{cycle}", rows[index].id))
        }
        _ => input.error(Place::File, format!("there is no row of {COLUMNS}")),
    })
}

fn rows(input: &Input, warnings: &mut Warnings) -> Result<Vec<Row>> {
    let (text, mut numbers) = (input.text()?, Numbers::default());
    let grid = Grid::new(text.as_str());
    let (mut source, mut cells) = (grid.rows(), rows::Row::default());
    let (mut rows, mut order, mut first_count) = (Vec::new(), [0, 1, 2, 3, 4, 5, 6], None);
    while source.read(&mut cells).map_err(|fault| fault.in_file(input))? {
        let (place, fields) = (Place::Line(cells.line), fields(&cells));
        if rows.is_empty() && is_above_nodes(&cells) {
            match header(&cells) {
                Some(named) => order = named,
                None if cells.is_comment() => {}
                None => warnings.push(
                    input.name(),
                    place,
                    format!("skipped {}", quoted(&cells.joined())),
                ),
            }
        } else if !cells.is_comment() {
            let row = row(cells.line, &fields, order, &mut numbers);
            rows.push(row.map_err(|cause| input.error(place.clone(), cause))?);
            if fields.len() < *first_count.get_or_insert(fields.len()) {
                let message = "this row is shorter than the first; is one of its values missing?";
                warnings.push(input.name(), place, message);
            }
        }
    }
    grid.check_marks(&numbers, input, warnings);
    Ok(rows)
}

/// Whether this is a comment, a title or a header: a row with more words than numbers.
fn is_above_nodes(row: &rows::Row) -> bool {
    let numbers = fields(row).iter().filter(|field| number::parse(field).is_some()).count();
    row.is_comment() || (numbers < 4 && row.word_count() >= numbers)
}

/// The values of a row, up to a comment.
fn fields(row: &rows::Row) -> Vec<&str> {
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
fn header(row: &rows::Row) -> Option<[usize; 7]> {
    // A comment may be prose that mentions the columns, so it must start with them.
    let searched = if row.is_comment() { HEADINGS.len() } else { row.len() };
    let names: Vec<String> = row.cells().take(searched).map(plain_name).collect();
    let mut order = [0; 7];
    for (column, headings) in order.iter_mut().zip(HEADINGS) {
        *column = names.iter().position(|name| headings.contains(&name.as_str()))?;
    }
    Some(order)
}

fn row(
    line: usize,
    fields: &[&str],
    order: [usize; 7],
    numbers: &mut Numbers,
) -> Result<Row, String> {
    let mut values = [0.0; 7];
    for (value, column) in values.iter_mut().zip(order) {
        let short = || format!("expected {COLUMNS}, but found only {} values", fields.len());
        *value = numbers.finite(fields.get(column).ok_or_else(short)?)?;
    }
    let whole = |column: usize, name: &str, most: f64| match values[column] {
        value if value.fract() == 0.0 && value.abs() <= most => Ok(value as i64),
        _ => Err(format!(
            "the {name} {} is not a whole number in range",
            quoted(fields[order[column]])
        )),
    };
    let [_, _, x, y, z, radius, _] = values;
    let kind = whole(1, "type", i32::MAX.into())? as i32;
    let node = NeuronNode::new(kind, [x, y, z], radius, None);
    Ok(Row { line, id: whole(0, "id", 9e15)?, parent: whole(6, "parent", 9e15)?, node })
}

pub(crate) fn has_swc_name(input: &Input) -> bool {
    let name = input.name().to_string_lossy().to_ascii_lowercase();
    [".swc", ".eswc", ".swc.txt"].iter().any(|ending| name.ends_with(ending))
}

/// Whether the name says nothing, and a header names SWC's columns or the rows form a tree.
pub(crate) fn looks_like_swc(input: &Input) -> bool {
    if !matches!(crate::input::extension(input.name()).as_str(), "" | "txt") {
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
