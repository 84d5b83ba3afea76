//! Reads the nodes of an SWC file.

use std::collections::HashMap;

use bladesmith_raytrace::{Neuron, NeuronNode};

use super::layout::{Order, fields, header, is_above_nodes, named};
use crate::error::quoted;
use crate::number::{self, Numbers};
use crate::rows::{self, Grid};
use crate::text::Text;
use crate::{Input, Place, Result, Warnings};

const COLUMNS: &str = "id, type, x, y, z, radius and parent";
const UNTYPED_COLUMNS: &str = "id, x, y, z, radius and parent";

const USUAL: Order = [Some(0), Some(1), Some(2), Some(3), Some(4), Some(5), Some(6)];
/// As neuPrint gives a skeleton.
const UNTYPED: Order = [Some(0), None, Some(1), Some(2), Some(3), Some(4), Some(5)];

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
        // Some programs mark a root with 0, and some make it its own parent.
        let has_parent = row.parent >= 0 && row.parent != row.id;
        row.node.parent = places.get(&row.parent).copied().filter(|_| has_parent);
        if row.node.parent.is_none() && has_parent && row.parent != 0 {
            return Err(at(
                row,
                format!("the parent {} of node {} does not exist", row.parent, row.id),
            ));
        }
    }
    // Beside a root of the usual kind, that may as well be a slip of the hand.
    if rows.iter().any(|row| row.parent < 0) {
        for row in rows.iter().filter(|row| row.parent == row.id && row.id >= 0) {
            let message = "this node is its own parent, and is taken for a root";
            warnings.push(input.name(), Place::Line(row.line), message);
        }
    }
    let mut unmeasured = rows.iter().filter(|row| row.node.radius == 0.0);
    if let Some(first) = unmeasured.next() {
        let count = 1 + unmeasured.count();
        let message = format!(
            "{count} of {} radii are zero or unmeasured, and were given a thickness",
            rows.len()
        );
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
    let (mut rows, mut stated, mut first) = (Vec::new(), None, None);
    while source.read(&mut cells).map_err(|fault| fault.in_file(input))? {
        let (place, fields) = (Place::Line(cells.line), fields(&cells));
        if rows.is_empty() && is_above_nodes(&cells) {
            match header(&cells) {
                Some(order) => stated = Some((order, cells.is_comment())),
                None if cells.is_comment() => {}
                None => warnings.push(
                    input.name(),
                    place,
                    format!("skipped {}", quoted(&cells.joined())),
                ),
            }
        } else if !cells.is_comment() {
            let (order, first_count) = match first {
                Some(first) => first,
                None => {
                    let order = order(input, stated, fields.len(), &place, warnings)?;
                    *first.insert((order, fields.len()))
                }
            };
            // Then it is the first row that lacks a value, not the file that lacks a column.
            if order == UNTYPED && first_count == 6 && fields.len() > first_count {
                let line = rows.first().map_or(cells.line, |first: &Row| first.line);
                return Err(input.error(Place::Line(line), too_few(COLUMNS, first_count)));
            }
            let row = row(cells.line, &fields, order, &mut numbers);
            rows.push(row.map_err(|cause| input.error(place.clone(), cause))?);
            if fields.len() < first_count {
                let message = "this row is shorter than the first; is one of its values missing?";
                warnings.push(input.name(), place, message);
            }
        }
    }
    if let Some(offset) = offset(input, &text)? {
        for NeuronNode { position, .. } in rows.iter_mut().map(|row| &mut row.node) {
            *position = [0, 1, 2].map(|axis| position[axis] + offset[axis]);
        }
    }
    grid.check_marks(&numbers, input, warnings);
    Ok(rows)
}

/// The columns, given a header and whether it is a comment, and the width of the first row.
fn order(
    input: &Input,
    stated: Option<(Order, bool)>,
    width: usize,
    place: &Place,
    warnings: &mut Warnings,
) -> Result<Order> {
    if let Some(columns) = input.columns() {
        let cause = format!("the names for a neuron's columns must include {UNTYPED_COLUMNS}");
        return named(&columns.plain_names()).ok_or_else(|| input.error(Place::File, cause));
    }
    Ok(match stated {
        // A comment that skips the type may be loose prose about the usual columns.
        Some((order, is_comment)) if !is_comment || order[1].is_some() || width == 6 => order,
        _ if width == 6 => {
            let message = format!("there are six columns, which are taken for {UNTYPED_COLUMNS}");
            warnings.push(input.name(), place.clone(), message);
            UNTYPED
        }
        _ => USUAL,
    })
}

/// The comment `# OFFSET x y z`, which Janelia's tools add to every position.
fn offset(input: &Input, text: &Text<'_>) -> Result<Option<[f64; 3]>> {
    let mut found = None;
    for (line, content) in text.lines() {
        let fail = |cause: &str| input.error(Place::Line(line), format!("in the offset: {cause}"));
        let Some(comment) = content.trim_start_matches('"').strip_prefix('#') else { continue };
        let Some((word, rest)) = comment.trim_start().split_at_checked(6) else { continue };
        let is_mark = |c: char| c.is_whitespace() || ":=;|\"".contains(c);
        // Commas part the numbers if nothing else does, and else are decimal.
        let has_spaces =
            rest.split(is_mark).filter(|word| number::parse(word).is_some()).count() >= 3;
        let words = rest.split(|c| is_mark(c) || (c == ',' && !has_spaces));
        let mut words = words.map(|word| word.trim_matches(',')).filter(|word| !word.is_empty());
        // Other comments may start with the word too.
        let numbers = words.clone().take_while(|word| number::parse(word).is_some()).count();
        let is_meant = numbers >= 3 || (numbers > 0 && word == "OFFSET");
        if !word.eq_ignore_ascii_case("offset") || !is_meant {
            continue;
        }
        let offset = Numbers::default().take(&mut words).map_err(|cause| fail(&cause))?;
        if numbers > 3 {
            return Err(fail(&format!("expected 3 numbers, found {numbers}")));
        } else if *found.get_or_insert(offset) != offset {
            return Err(fail("an earlier line gives another"));
        }
    }
    Ok(found)
}

fn too_few(columns: &str, found: usize) -> String {
    format!("expected {columns}, but found only {found} values")
}

fn row(line: usize, fields: &[&str], order: Order, numbers: &mut Numbers) -> Result<Row, String> {
    let mut values = [0.0; 7];
    const RADIUS: usize = 5;
    const UNMEASURED: [&str; 2] = ["NA", "nan"];
    for (index, column) in order.into_iter().enumerate() {
        let Some(column) = column else { continue };
        let names = if order[1].is_some() { COLUMNS } else { UNTYPED_COLUMNS };
        let word = fields.get(column).ok_or_else(|| too_few(names, fields.len()))?;
        if index != RADIUS || !UNMEASURED.iter().any(|mark| mark.eq_ignore_ascii_case(word)) {
            values[index] = numbers.finite(word)?;
        }
    }
    let whole = |column: usize, name: &str, most: f64| match values[column] {
        value if value.fract() == 0.0 && value.abs() <= most => Ok(value as i64),
        _ => Err(format!(
            "the {name} {} is not a whole number in range",
            quoted(order[column].map_or("", |column| fields[column]))
        )),
    };
    let [_, _, x, y, z, radius, _] = values;
    let kind = whole(1, "type", i32::MAX.into())? as i32;
    // navis writes -1 for a radius that was not measured, and a change of units scales that.
    let node = NeuronNode::new(kind, [x, y, z], radius.max(0.0), None);
    Ok(Row { line, id: whole(0, "id", 9e15)?, parent: whole(6, "parent", 9e15)?, node })
}
