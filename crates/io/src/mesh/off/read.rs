//! Reads OFF. Memory grows with what is read, never with what a count claims.

use super::PREFIXES;
use crate::error::quoted;
use crate::mesh::Mesh;
use crate::mesh::attribute::Attribute;
use crate::mesh::column::{Column, NumberType};
use crate::mesh::flaws::Flaws;
use crate::mesh::vertex_field::{Field, rescale_colors};
use crate::number::Numbers;
use crate::{Input, Place, Result, Warnings, text};

const CUT_SHORT: &str = "the file ends here: it is cut short, or the header's count is too high";

/// The letters before `OFF`, in upper case, and the rest of the line, if it starts with the keyword.
fn keyword(line: &str) -> Option<(String, &str)> {
    let start = line.find(|letter| !"STCN4stcn".contains(letter))?;
    let (word, rest) = line[start..].split_at_checked(3)?;
    // Some files have the first count right behind it.
    let is_whole = !rest.starts_with(char::is_alphabetic) && word.eq_ignore_ascii_case("off");
    is_whole.then(|| (line[..start].to_ascii_uppercase(), rest.trim_start()))
}

/// Whether a file starts with the keyword, followed on its line by counts at most.
pub(in crate::mesh) fn is_off(opening: &str) -> bool {
    let mut lines = opening.lines().map(|line| text::without_comment(line.trim()));
    let is_counts = |rest: &str| rest.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    lines.find(|line| !line.is_empty()).and_then(keyword).is_some_and(|(_, rest)| is_counts(rest))
}

pub(in crate::mesh) fn read(input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
    let opening = input.opening();
    let first = opening.lines().next().and_then(keyword);
    if first.is_some_and(|(_, rest)| text::keyword(rest).0 == "binary") {
        return Err(input.error(Place::Line(1), "binary OFF is not read; save the mesh as text"));
    }
    let text = input.text()?;
    let lines = text.lines().map(|(line, content)| (line, text::without_comment(content)));
    let mut reader = Reader::new(lines.filter(|(_, content)| !content.is_empty()), input, warnings);
    reader.read().map_err(|cause| input.error(Place::Line(reader.line), cause))?;
    reader.finish()
}

struct Reader<'a, Lines> {
    input: &'a Input,
    warnings: &'a mut Warnings,
    lines: Lines,
    line: usize,
    numbers: Numbers,
    flaws: Flaws,
    mesh: Mesh,
    /// Whether the opacities show that the colours are bytes, however dark they are.
    has_byte_colors: bool,
    /// The faces that have a colour, and those colours.
    face_colors: (Vec<usize>, Vec<[f64; 3]>),
}

impl<'a, Lines: Iterator<Item = (usize, &'a str)>> Reader<'a, Lines> {
    fn new(lines: Lines, input: &'a Input, warnings: &'a mut Warnings) -> Self {
        let (numbers, flaws, mesh, face_colors) = Default::default();
        Self {
            input,
            warnings,
            lines,
            line: 1,
            numbers,
            flaws,
            mesh,
            has_byte_colors: true,
            face_colors,
        }
    }

    fn warn(&mut self, message: &str) {
        self.warnings.push(self.input.name(), Place::Line(self.line), message);
    }

    fn next_line(&mut self) -> Result<&'a str, String> {
        let content;
        (self.line, content) = self.lines.next().ok_or(CUT_SHORT)?;
        Ok(content)
    }

    fn read(&mut self) -> Result<(), String> {
        let [vertices, faces] = self.header()?;
        let mut width = None;
        for index in 0..vertices {
            let label = |cause| format!("vertex {} of {vertices}: {cause}", index + 1);
            self.vertex(&mut width).map_err(label)?;
        }
        for index in 0..faces {
            self.face().map_err(|cause| format!("face {} of {faces}: {cause}", index + 1))?;
        }
        while let Ok(content) = self.next_line() {
            if content.split_whitespace().count() != 2 {
                return Err("there is more data than the header's counts account for".to_owned());
            }
            self.warn("ignored an edge after the faces");
        }
        Ok(())
    }

    /// The counts of vertices and faces. The keyword may be left out, as may the count of edges.
    fn header(&mut self) -> Result<[usize; 2], String> {
        let mut counts = self.next_line()?;
        if let Some((letters, rest)) = keyword(counts) {
            // An `n` last, in lower case, asks for a count of dimensions.
            let has_dimensions = counts.contains("nOFF") || letters.contains('4');
            if has_dimensions {
                return Err("only OFF in three dimensions is read, not `4OFF` or `nOFF`".to_owned());
            }
            for (_, field) in PREFIXES.iter().filter(|(prefix, _)| letters.contains(prefix)) {
                match field {
                    Field::Normal => self.mesh.normals = Some(Attribute::per_vertex(Vec::new())),
                    Field::Uv => self.mesh.uvs = Some(Attribute::per_vertex(Vec::new())),
                    _ => self.mesh.colors = Some(Vec::new()),
                }
            }
            counts = if rest.is_empty() { self.next_line()? } else { rest };
        }
        let parsed: Result<Vec<u32>, _> =
            counts.split_whitespace().take(4).map(str::parse).collect();
        match parsed.as_deref() {
            Ok(&[vertices, faces] | &[vertices, faces, _]) => {
                Ok([vertices as usize, faces as usize])
            }
            _ => Err(format!(
                "expected `OFF` and the counts of vertices, faces and edges, found {}",
                quoted(counts)
            )),
        }
    }

    /// Every vertex must have the `width` of the first, or a missing value would shift the others.
    fn vertex(&mut self, width: &mut Option<usize>) -> Result<(), String> {
        let content = self.next_line()?;
        let found = content.split_whitespace().count();
        let expected = *width.get_or_insert(found.max(3));
        if found != expected {
            return Err(format!("expected {expected} values, found {found}"));
        }
        let Self { mesh, flaws, numbers, line, .. } = self;
        let mut words = content.split_whitespace();
        let position = [(); 3].map(|()| words.next().unwrap_or_default());
        mesh.positions.push(flaws.position(position, *line, numbers)?);
        if let Some(normals) = &mut mesh.normals {
            normals.values.push(flaws.or_nan(Field::Normal, *line, numbers.take(&mut words)));
        }
        if let Some(colors) = &mut mesh.colors {
            let is_whole = !words.clone().take(3).any(|word| word.contains(['.', ',']));
            colors.push(flaws.or_nan(Field::Color, *line, numbers.take(&mut words)));
            let has_opacity = words.clone().count() > if mesh.uvs.is_some() { 2 } else { 0 };
            let opacity = if has_opacity { words.next() } else { None };
            self.has_byte_colors &= is_whole && opacity == Some("255");
        }
        if let Some(uvs) = &mut mesh.uvs {
            uvs.values.push(flaws.or_nan(Field::Uv, *line, numbers.take(&mut words)));
        }
        if words.next().is_some() {
            self.warn("ignored values of a vertex that the keyword does not announce");
        }
        Ok(())
    }

    fn face(&mut self) -> Result<(), String> {
        let index = |word: &str, what| {
            word.parse::<u32>().map_err(|_| format!("{} is not {what}", quoted(word)))
        };
        let mut words = self.next_line()?.split_whitespace();
        let corners = index(words.next().unwrap_or_default(), "a count of corners")? as usize;
        let (line, vertices) = (self.line, self.mesh.positions.len());
        let is_kept = self.flaws.keeps_face(corners, |cause| (Place::Line(line), cause))?;
        let (mut read, mut has_run_on) = (0, false);
        while read < corners {
            let Some(word) = words.next() else {
                (words, has_run_on) = (self.next_line()?.split_whitespace(), true);
                continue;
            };
            let vertex = index(word, "an index")?;
            if vertex as usize >= vertices {
                return Err(format!(
                    "index {vertex} is out of range: the file has {vertices} vertices"
                ));
            }
            self.mesh.corners.extend(is_kept.then_some(vertex));
            read += 1;
        }
        match words.clone().count() {
            // The next line was a face of its own.
            1.. if has_run_on => {
                self.line = line;
                return Err(format!(
                    "the line has fewer than the {corners} indices that it counts"
                ));
            }
            _ if !is_kept => return Ok(()),
            0 => {}
            count => match self.numbers.take(&mut words).ok().filter(|_| count <= 4) {
                Some(color) => {
                    self.face_colors.0.push(self.mesh.face_ends.len());
                    self.face_colors.1.push(color);
                }
                None => self.warn("ignored a face's colour that is not red, green and blue"),
            },
        }
        self.mesh.push_face([]);
        Ok(())
    }

    fn finish(self) -> Result<Mesh> {
        let Self { input, warnings, mut mesh, face_colors: (faces, mut colors), .. } = self;
        self.numbers.check_commas(input, warnings);
        match mesh.colors.as_deref_mut().unwrap_or_default() {
            bytes if self.has_byte_colors => bytes.iter_mut().flatten().for_each(|x| *x /= 255.0),
            colors => rescale_colors(colors),
        }
        rescale_colors(&mut colors);
        for (channel, name) in Field::Color.names().iter().enumerate().filter(|_| !faces.is_empty())
        {
            let mut bytes = vec![255.0; mesh.face_ends.len()];
            for (&face, color) in faces.iter().zip(&colors) {
                bytes[face] = (255.0 * color[channel].clamp(0.0, 1.0)).round().abs();
            }
            mesh.extras.face_columns.push(Column::numbers(name, NumberType::U8, bytes));
        }
        self.flaws.settle(&mut mesh, input, warnings)?;
        Ok(mesh)
    }
}
