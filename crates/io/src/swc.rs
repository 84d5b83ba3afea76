//! Neurons in SWC files: a row of `id type x y z radius parent` for each node.

use std::collections::HashMap;

use bladesmith_raytrace::{Neuron, NeuronNode};

use crate::error::quoted;
use crate::number::{self, Numbers};
use crate::{Input, Place, Result, Warnings, text};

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
    let (mut rows, mut order) = (Vec::new(), [0, 1, 2, 3, 4, 5, 6]);
    for (line, content) in text.lines() {
        let fields = fields(text::without_comment(content));
        if fields.iter().all(|field| field.trim_matches([',', ';']).is_empty()) {
            continue;
        }
        let numeric = fields.iter().filter(|field| number::parse(field).is_some()).count();
        if rows.is_empty() && numeric < 4 && number::parse(fields[0]).is_none() {
            match header(&fields) {
                Some(named) => order = named,
                None => warnings.push(
                    input.name(),
                    Place::Line(line),
                    format!("skipped {}", quoted(content)),
                ),
            }
            continue;
        }
        let row = row(line, &fields, order, &mut numbers);
        rows.push(row.map_err(|cause| input.error(Place::Line(line), cause))?);
    }
    Ok(rows)
}

/// Spaces or tabs part the fields, unless a spreadsheet has put semicolons or commas there.
fn fields(line: &str) -> Vec<&str> {
    let words = line.split_whitespace();
    let separator = if line.contains(';') { ';' } else { ',' };
    if words.clone().count() >= 7 && !words.clone().any(|word| word.ends_with(separator)) {
        return words.map(|word| word.trim_matches('"')).collect();
    }
    match line.matches(separator).count() {
        0..6 => words.collect(),
        _ => line.split(separator).map(|field| field.trim().trim_matches('"')).collect(),
    }
}

/// Where each column is, if the fields name them all.
fn header(fields: &[&str]) -> Option<[usize; 7]> {
    let names =
        fields.iter().map(|field| field.to_lowercase().replace(|c: char| !c.is_alphabetic(), ""));
    let names: Vec<String> = names.collect();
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

/// Whether the name says SWC, or else says nothing and the first row looks like a root.
pub(crate) fn is_swc(input: &Input) -> bool {
    let name = input.name().to_string_lossy().to_ascii_lowercase();
    if [".swc", ".eswc", ".swc.txt"].iter().any(|ending| name.ends_with(ending)) {
        return true;
    }
    let is_root = |line: &str| {
        let fields = fields(line);
        fields.len() == 7
            && fields[6] == "-1"
            && fields[..2].iter().all(|f| f.parse::<u32>().is_ok())
    };
    let opening = input.opening();
    let mut lines =
        opening.lines().map(text::without_comment).filter(|line| !line.trim().is_empty());
    matches!(crate::input::extension(input.name()).as_str(), "" | "txt")
        && lines.next().is_some_and(is_root)
}
