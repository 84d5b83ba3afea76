//! Reads OBJ.

use super::{Statement, StatementKind, continued};
use crate::error::quoted;
use crate::mesh::attribute::{ABSENT, Attribute};
use crate::mesh::{Mesh, check_corner_count};
use crate::number::{self, Numbers};
use crate::{Input, Place, Result, Warnings, text};

/// The colour of a vertex that has none, in a file where others do.
const WHITE: [f64; 3] = [1.0; 3];

pub(in crate::mesh) fn read(input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
    let text = input.text()?;
    let mut reader = Reader::default();
    let mut lines = text.lines();
    while let Some((line, mut content)) = lines.next() {
        if content.starts_with('#') {
            continue;
        }
        let mut joined = String::new();
        while let Some(start) = continued(content) {
            joined.extend([start, " "]);
            content = lines.next().map_or("", |(_, next)| next);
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

/// The references to one of the three numbered lists.
#[derive(Default)]
struct References {
    corners: Vec<u32>,
    /// The highest number and its line. It is checked last, as it may refer to a later line.
    highest: (usize, usize),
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

    fn push(&mut self, word: Option<&str>, so_far: usize, line: usize) -> Result<(), String> {
        let index = match word {
            None | Some("") => ABSENT,
            Some(word) => self.resolve(word, so_far, line)?,
        };
        self.corners.push(index);
        Ok(())
    }

    fn check(&self, input: &Input, count: usize, what: &str) -> Result<()> {
        let (number, line) = self.highest;
        if number > count {
            let cause = format!("index {number} is out of range: the file has {count} {what}");
            return Err(input.error(Place::Line(line), cause));
        }
        Ok(())
    }

    fn into_attribute<const N: usize>(
        self,
        values: Vec<[f64; N]>,
        what: &str,
        mesh: &Mesh,
        input: &Input,
        warnings: &mut Warnings,
    ) -> Result<Option<Attribute<N>>> {
        self.check(input, values.len(), what)?;
        let is_unused = self.highest.0 == 0;
        if values.len() == mesh.positions.len() && (is_unused || self.corners == mesh.corners) {
            return Ok(Some(Attribute::per_vertex(values)));
        }
        if is_unused && !values.is_empty() {
            warnings.push(input.name(), Place::File, format!("ignored {what} that no face uses"));
        }
        Ok((!is_unused).then_some(Attribute { values, corners: Some(self.corners) }))
    }
}

#[derive(Default)]
struct Reader {
    line: usize,
    mesh: Mesh,
    numbers: Numbers,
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
                self.normals.push(normal.map_err(|cause| format!("in a normal: {cause}"))?);
            }
            "vt" => {
                let ([u, v, w], count) = self.numbers.up_to(values)?;
                if count == 0 {
                    return Err("`vt` needs at least one number".to_owned());
                }
                self.uvs.push([u, v]);
                return Ok((w != 0.0).then(|| "ignored a third texture coordinate".to_owned()));
            }
            "f" | "fo" => self.face(values)?,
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
        let ([x, y, z, red, green, blue, alpha], _) = self.numbers.up_to(words)?;
        if count >= 6 {
            self.colors.push((self.mesh.positions.len(), [red, green, blue]));
        }
        self.mesh.positions.push([x, y, z]);
        Ok(match count {
            4 if red != 1.0 => Some("ignored a vertex's weight".to_owned()),
            7 if alpha != 1.0 => Some("ignored a vertex's opacity".to_owned()),
            _ => None,
        })
    }

    fn face(&mut self, words: &str) -> Result<(), String> {
        check_corner_count(words.split_whitespace().count())?;
        for word in words.split_whitespace() {
            let mut parts = word.splitn(3, '/');
            let (vertex, vertices) = (parts.next().unwrap_or_default(), self.mesh.positions.len());
            self.mesh.corners.push(self.vertex_references.resolve(vertex, vertices, self.line)?);
            self.uv_references.push(parts.next(), self.uvs.len(), self.line)?;
            self.normal_references.push(parts.next(), self.normals.len(), self.line)?;
        }
        self.mesh.push_face([]);
        Ok(())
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
        let Self { mut mesh, colors, uvs, normals, uv_references, normal_references, .. } = self;
        self.vertex_references.check(input, mesh.positions.len(), "vertices")?;
        mesh.uvs =
            uv_references.into_attribute(uvs, "texture coordinates", &mesh, input, warnings)?;
        mesh.normals =
            normal_references.into_attribute(normals, "normals", &mesh, input, warnings)?;
        if !colors.is_empty() {
            // Scanners write colours from 0 to 255 as well as from 0 to 1.
            let are_bytes = colors.iter().flat_map(|(_, color)| color).any(|&x| x >= 2.0);
            let all = mesh.colors.insert(vec![WHITE; mesh.positions.len()]);
            for (vertex, color) in colors {
                all[vertex] = color.map(|x| if are_bytes { x / 255.0 } else { x });
            }
        }
        Ok(mesh)
    }
}

/// Whether a first word is a number, or `v` or `f` run together with one.
fn is_damaged_data(word: &str) -> bool {
    let rest = word.trim_start_matches(['v', 'n', 't', 'f', ',', ';']);
    rest.split(['/', ',', ';']).next().and_then(number::parse).is_some()
}
