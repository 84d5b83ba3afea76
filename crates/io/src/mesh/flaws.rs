//! Flaws that cost a part of a mesh and a warning, and not the whole file.

use super::column::retain;
use super::obj::StatementKind;
use super::vertex_field::Field;
use super::{Mesh, check_corner_count};
use crate::error::quoted;
use crate::number::{self, Numbers};
use crate::{Input, Place, Result, Warnings};

/// What a reader has passed over. It stores NaN for each value that it cannot use, and
/// [`settle`](Self::settle) takes those out.
#[derive(Default)]
pub(super) struct Flaws {
    /// The first flaw of each attribute.
    fields: Vec<(Field, Place, String)>,
    short_faces: Tally,
    /// Vertices with no position.
    gaps: Tally,
}

/// How often something happened, and the place and the cause of the first time.
#[derive(Default)]
struct Tally {
    count: usize,
    first: Option<(Place, String)>,
}

impl Tally {
    fn add(&mut self, describe: impl FnOnce() -> (Place, String)) {
        self.count += 1;
        self.first.get_or_insert_with(describe);
    }
}

impl Flaws {
    /// Notes why a normal, a colour or a texture coordinate cannot be used.
    pub fn spoil(&mut self, field: Field, place: Place, cause: impl Into<String>) {
        if !self.is_spoilt(field) {
            self.fields.push((field, place, cause.into()));
        }
    }

    pub fn is_spoilt(&self, field: Field) -> bool {
        self.fields.iter().any(|flaw| flaw.0 == field)
    }

    /// The value that was read for an attribute, or else NaN.
    pub fn or_nan<const N: usize>(
        &mut self,
        field: Field,
        line: usize,
        value: Result<[f64; N], String>,
    ) -> [f64; N] {
        value.unwrap_or_else(|cause| {
            self.spoil(field, Place::Line(line), cause);
            [f64::NAN; N]
        })
    }

    /// Whether a face has enough corners to be kept. Too many are an error. `locate` gives the
    /// place, and may add to the cause.
    pub fn keeps_face(
        &mut self,
        corners: usize,
        locate: impl FnOnce(String) -> (Place, String),
    ) -> Result<bool, String> {
        match check_corner_count(corners) {
            Err(cause) if corners < 3 => self.short_faces.add(|| locate(cause)),
            checked => checked?,
        }
        Ok(corners >= 3)
    }

    /// Notes a vertex whose position is not finite.
    pub fn add_gap(&mut self, describe: impl FnOnce() -> (Place, String)) {
        self.gaps.add(describe);
    }

    /// Reads the position on a line, which may be a gap.
    pub fn position(
        &mut self,
        words: [&str; 3],
        line: usize,
        numbers: &mut Numbers,
    ) -> Result<[f64; 3], String> {
        let [x, y, z] = words.map(|word| numbers.reading(word));
        let position = [x?, y?, z?];
        if let Some(axis) = position.iter().position(|x| !x.is_finite()) {
            self.add_gap(|| (Place::Line(line), number::not_finite(words[axis])));
        }
        Ok(position)
    }

    /// Takes out of `mesh` what was flawed, and warns of it.
    pub fn settle(self, mesh: &mut Mesh, input: &Input, warnings: &mut Warnings) -> Result<()> {
        let mut warn = |place, message| warnings.push(input.name(), place, message);
        if let Some((place, cause)) = self.short_faces.first {
            if mesh.face_ends.is_empty() {
                return Err(input.error(place, cause));
            }
            let count = self.short_faces.count;
            warn(place, short_faces(count, count + mesh.face_ends.len()));
        }
        if let Some((place, cause)) = self.gaps.first {
            if mesh.refers_to_vertices() {
                return Err(input.error(place, cause));
            }
            let stale = mesh.close_gaps();
            let (count, all) = (self.gaps.count, self.gaps.count + mesh.positions.len());
            if count == all {
                return Err(input.error(place, format!("{cause}, and no point has a position")));
            }
            warn(place, format!("left out {count} of {all} points, whose position is not finite"));
            for name in stale {
                let name = quoted(&name);
                warn(Place::File, format!("left out the element {name}, which numbers the points"));
            }
        }
        for field in [Field::Normal, Field::Uv, Field::Color] {
            let noted = self.fields.iter().find(|flaw| flaw.0 == field);
            if mesh.drop_unless_finite(field, noted.is_some()) {
                let unplaced = (Place::File, "a value is not finite");
                let (place, cause) = noted.map_or(unplaced, |flaw| (flaw.1.clone(), &flaw.2));
                warn(place, format!("left out the {}: {cause}", field.plural()));
            }
        }
        Ok(())
    }
}

pub(super) fn short_faces(count: usize, all: usize) -> String {
    format!("left out {count} of {all} faces, with fewer than 3 corners")
}

impl Mesh {
    fn refers_to_vertices(&self) -> bool {
        let lists = [StatementKind::Polyline, StatementKind::Points];
        !self.corners.is_empty() || self.extras.statements.iter().any(|s| lists.contains(&s.kind))
    }

    /// Takes the points with no position out of a cloud. Returns the names of the PLY elements that
    /// went too, because their indices would be wrong.
    fn close_gaps(&mut self) -> Vec<String> {
        let is_finite = |position: &[f64; 3]| position.iter().all(|x| x.is_finite());
        let kept: Vec<bool> = self.positions.iter().map(is_finite).collect();
        retain(&mut self.positions, &kept);
        self.normals.iter_mut().for_each(|normals| retain(&mut normals.values, &kept));
        self.uvs.iter_mut().for_each(|uvs| retain(&mut uvs.values, &kept));
        self.colors.iter_mut().for_each(|colors| retain(colors, &kept));
        self.extras.vertex_columns.iter_mut().for_each(|column| column.retain(&kept));
        let stale = self.extras.ply_elements.extract_if(.., |element| element.numbers_vertices());
        stale.map(|element| element.name).collect()
    }

    /// Whether the attribute is lost: here, or by a reader that `noted` a flaw and stored none.
    fn drop_unless_finite(&mut self, field: Field, noted: bool) -> bool {
        let values = match field {
            Field::Normal => self.normals.as_ref().map(|normals| normals.values.as_flattened()),
            Field::Uv => self.uvs.as_ref().map(|uvs| uvs.values.as_flattened()),
            _ => self.colors().map(<[_]>::as_flattened),
        };
        let is_lost = values.map_or(noted, |values| values.iter().any(|x| !x.is_finite()));
        match field {
            _ if !is_lost => {}
            Field::Normal => self.normals = None,
            Field::Uv => self.uvs = None,
            _ => (self.colors, self.extras.color_type) = (None, None),
        }
        is_lost
    }
}
