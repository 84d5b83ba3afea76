//! Reads OBJ.

use super::{Statement, StatementKind, continued};
use crate::error::quoted;
use crate::mesh::Mesh;
use crate::mesh::attribute::{ABSENT, Attribute};
use crate::mesh::flaws::Flaws;
use crate::mesh::vertex_field::{Field, rescale_colors};
use crate::number::{self, Numbers};
use crate::{Input, Place, Result, Warnings, text};

/// The colour of a vertex that has none, in a file where others do.
const WHITE: [f64; 3] = [1.0; 3];

pub(in crate::mesh) fn read(input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
    let text = input.text()?;
    let mut reader = Reader::default();
    let mut lines = text.lines().peekable();
    while let Some((line, mut content)) = lines.next() {
        if content.starts_with('#') {
            continue;
        }
        let mut joined = String::new();
        while let Some(start) = continued(content) {
            // A folder's name may end in a backslash too, and must not swallow a statement.
            let Some((_, next)) = lines.next_if(|(_, next)| !starts_statement(next)) else {
                content = start.trim_end();
                break;
            };
            joined.extend([start, " "]);
            content = next;
        }
        if !joined.is_empty() {
            joined.push_str(content);
            content = joined.trim();
        }
        reader.line = line;
        let warning =
            reader.statement(content).map_err(|cause| input.error(Place::Line(line), cause))?;
        if let Some(message) = warning {
            warnings.push(input.name(), Place::Line(line), message);
        }
    }
    reader.mesh.extras.charset = text.charset;
    reader.numbers.check_commas(input, warnings);
    reader.finish(input, warnings)
}

fn starts_statement(line: &str) -> bool {
    const DATA: [&str; 6] = ["v", "vt", "vn", "vp", "f", "fo"];
    let mut keywords = DATA.into_iter().chain(StatementKind::ALL.map(StatementKind::keyword));
    let first = text::keyword(line).0;
    line.starts_with('#') || keywords.any(|keyword| keyword == first)
}

/// The references to one of the three numbered lists.
#[derive(Default)]
struct References {
    corners: Vec<u32>,
    /// The highest number and its line. It is checked last, as it may refer to a later line.
    highest: (usize, usize),
    /// The first reference that is no index, and its line.
    flaw: Option<(usize, String)>,
}

impl References {
    fn resolve(&mut self, word: &str, so_far: usize, line: usize) -> Result<u32, String> {
        let stated: i64 = word.parse().map_err(|_| format!("{} is not an index", quoted(word)))?;
        let number = if stated < 0 { so_far as i64 + 1 + stated } else { stated };
        if stated == 0 {
            return Err("index 0 is out of range: OBJ counts from 1".to_owned());
        } else if !(1..i64::from(ABSENT)).contains(&number) {
            return Err(format!("index {stated} is out of range: there are {so_far} so far"));
        }
        if number as usize > self.highest.0 {
            self.highest = (number as usize, line);
        }
        Ok(number as u32 - 1)
    }

    /// Adds a corner's reference to a normal or to texture coordinates.
    fn push(&mut self, word: Option<&str>, so_far: usize, line: usize) {
        let index = match word {
            // Some exporters write 0 for none.
            None | Some("" | "0") => ABSENT,
            Some(word) => self.resolve(word, so_far, line).unwrap_or_else(|cause| {
                self.flaw.get_or_insert((line, cause));
                ABSENT
            }),
        };
        self.corners.push(index);
    }

    /// The line and the cause, if some reference leads nowhere.
    fn flaw(&self, count: usize, what: &str) -> Option<(Place, String)> {
        let (number, line) = self.highest;
        let cause = || format!("index {number} is out of range: the file has {count} {what}");
        let flaw = self.flaw.clone().or_else(|| (number > count).then(|| (line, cause())));
        flaw.map(|(line, cause)| (Place::Line(line), cause))
    }

    fn into_attribute<const N: usize>(
        self,
        values: Vec<[f64; N]>,
        field: Field,
        mesh: &Mesh,
        flaws: &mut Flaws,
    ) -> Option<Attribute<N>> {
        if let Some((place, cause)) = self.flaw(values.len(), field.plural()) {
            flaws.spoil(field, place, cause);
            return None;
        }
        let is_unused = self.highest.0 == 0;
        if values.len() == mesh.positions.len() && (is_unused || self.corners == mesh.corners) {
            return Some(Attribute::per_vertex(values));
        }
        if is_unused && !values.is_empty() {
            flaws.spoil(field, Place::File, "no face uses them");
        }
        (!is_unused).then_some(Attribute { values, corners: Some(self.corners) })
    }
}

#[derive(Default)]
struct Reader {
    line: usize,
    mesh: Mesh,
    numbers: Numbers,
    flaws: Flaws,
    colors: Vec<(usize, [f64; 3])>,
    uvs: Vec<[f64; 2]>,
    normals: Vec<[f64; 3]>,
    vertex_references: References,
    uv_references: References,
    normal_references: References,
}

impl Reader {
    /// Reads one statement, and returns a warning if it has one.
    fn statement(&mut self, content: &str) -> Result<Option<String>, String> {
        let (keyword, rest) = text::keyword(content);
        // Names are taken whole, because `#` is common in them.
        let values = text::without_comment(rest);
        match &*keyword {
            "" => {}
            "v" => return self.vertex(values),
            "vn" => {
                let normal = self.numbers.exactly(values);
                self.normals.push(self.flaws.or_nan(Field::Normal, self.line, normal));
            }
            "vt" => {
                let read = self.numbers.up_to(values).and_then(|(uvw, count)| match count {
                    0 => Err("`vt` needs at least one number".to_owned()),
                    _ => Ok(uvw),
                });
                let [u, v, w] = self.flaws.or_nan(Field::Uv, self.line, read);
                self.uvs.push([u, v]);
                return Ok((w.abs() > 0.0).then(|| "ignored a third texture coordinate".to_owned()));
            }
            "f" | "fo" => return self.face(values),
            other => match StatementKind::ALL.into_iter().find(|kind| kind.keyword() == other) {
                Some(kind @ (StatementKind::Polyline | StatementKind::Points)) => {
                    self.vertex_list(kind, values)?;
                }
                Some(kind) => self.keep(kind, rest),
                // Skipping a damaged vertex would shift every index after it.
                None if is_damaged_data(other) => {
                    return Err(format!("{} is not an OBJ statement", quoted(content)));
                }
                None => return Ok(Some(format!("ignored the statement {}", quoted(other)))),
            },
        }
        Ok(None)
    }

    fn keep(&mut self, kind: StatementKind, arguments: &str) {
        let statement = Statement::new(&self.mesh, kind, arguments);
        self.mesh.extras.statements.push(statement);
    }

    fn vertex(&mut self, words: &str) -> Result<Option<String>, String> {
        let count = words.split_whitespace().count();
        if !matches!(count, 3 | 4 | 6 | 7) {
            return Err(format!("a vertex needs 3 numbers, or 6 with a colour; found {count}"));
        }
        let mut words = words.split_whitespace();
        let [x, y, z, red, green, blue, alpha] = [(); 7].map(|()| words.next().unwrap_or_default());
        let position = self.flaws.position([x, y, z], self.line, &mut self.numbers)?;
        if count >= 6 && position.iter().all(|x| x.is_finite()) {
            let color = self.numbers.take(&mut [red, green, blue].into_iter());
            let color = self.flaws.or_nan(Field::Color, self.line, color);
            self.colors.push((self.mesh.positions.len(), color));
        }
        self.mesh.positions.push(position);
        Ok(match count {
            4 if self.numbers.finite(red)? != 1.0 => Some("ignored a vertex's weight".to_owned()),
            7 if number::parse(alpha) != Some(1.0) => Some("ignored a vertex's opacity".to_owned()),
            _ => None,
        })
    }

    fn face(&mut self, words: &str) -> Result<Option<String>, String> {
        let (count, line) = (words.split_whitespace().count(), self.line);
        if !self.flaws.keeps_face(count, |cause| (Place::Line(line), cause))? {
            return Ok(None);
        }
        for word in words.split_whitespace() {
            let mut parts = word.splitn(3, '/');
            let (vertex, vertices) = (parts.next().unwrap_or_default(), self.mesh.positions.len());
            self.mesh.corners.push(self.vertex_references.resolve(vertex, vertices, line)?);
            self.uv_references.push(parts.next(), self.uvs.len(), line);
            self.normal_references.push(parts.next(), self.normals.len(), line);
        }
        self.mesh.push_face([]);
        let has_zero = words.contains("/0")
            && words.split(|c: char| c == '/' || c.is_whitespace()).any(|index| index == "0");
        let warning = "took index 0 for no texture coordinates or no normal: OBJ counts from 1";
        Ok(has_zero.then(|| warning.to_owned()))
    }

    /// Keeps an `l` or `p` statement, with its indices made absolute.
    fn vertex_list(&mut self, kind: StatementKind, words: &str) -> Result<(), String> {
        let mut numbers = Vec::new();
        for word in words.split_whitespace() {
            let vertex = word.split('/').next().unwrap_or_default();
            let index =
                self.vertex_references.resolve(vertex, self.mesh.positions.len(), self.line)?;
            numbers.push((index + 1).to_string());
        }
        self.keep(kind, &numbers.join(" "));
        Ok(())
    }

    fn finish(self, input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
        let Self { mut mesh, mut flaws, colors, uvs, normals, .. } = self;
        if let Some((place, cause)) = self.vertex_references.flaw(mesh.positions.len(), "vertices")
        {
            return Err(input.error(place, cause));
        }
        mesh.uvs = self.uv_references.into_attribute(uvs, Field::Uv, &mesh, &mut flaws);
        mesh.normals =
            self.normal_references.into_attribute(normals, Field::Normal, &mesh, &mut flaws);
        if !colors.is_empty() {
            let (vertices, mut colors): (Vec<_>, Vec<_>) = colors.into_iter().unzip();
            rescale_colors(&mut colors);
            let all = mesh.colors.insert(vec![WHITE; mesh.positions.len()]);
            vertices.into_iter().zip(colors).for_each(|(vertex, color)| all[vertex] = color);
        }
        flaws.settle(&mut mesh, input, warnings)?;
        Ok(mesh)
    }
}

/// Whether a first word is a number, or `v` or `f` run together with one.
fn is_damaged_data(word: &str) -> bool {
    let rest = word.trim_start_matches(['v', 'n', 't', 'f', ',', ';']);
    rest.split(['/', ',', ';']).next().and_then(number::parse).is_some()
}
