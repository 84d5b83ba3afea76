//! Wavefront OBJ. The `tobj` crate is not used: its errors give no line, it renumbers the
//! vertices of each group, and it does not write.

mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

use super::Mesh;

/// A line that is passed on in its place among the faces.
#[derive(Clone, Debug)]
pub(super) struct Statement {
    /// The face that it stands before.
    pub next_face: usize,
    pub kind: StatementKind,
    pub arguments: String,
}

impl Statement {
    /// A statement after the faces that `mesh` has so far.
    pub fn new(mesh: &Mesh, kind: StatementKind, arguments: &str) -> Self {
        Self { next_face: mesh.face_ends.len(), kind, arguments: arguments.to_owned() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StatementKind {
    Object,
    Group,
    Smoothing,
    Material,
    MaterialFile,
    Polyline,
    Points,
}

impl StatementKind {
    const ALL: [Self; 7] = [
        Self::Object,
        Self::Group,
        Self::Smoothing,
        Self::Material,
        Self::MaterialFile,
        Self::Polyline,
        Self::Points,
    ];

    fn keyword(self) -> &'static str {
        match self {
            Self::Object => "o",
            Self::Group => "g",
            Self::Smoothing => "s",
            Self::Material => "usemtl",
            Self::MaterialFile => "mtllib",
            Self::Polyline => "l",
            Self::Points => "p",
        }
    }
}

/// The line without the backslash that continues it. After a letter beyond ASCII, that byte is
/// the second half of a character in an East Asian code page.
fn continued(line: &str) -> Option<&str> {
    line.strip_suffix('\\').filter(|start| start.chars().next_back().is_none_or(|c| c.is_ascii()))
}

/// Names what is lost with these statements. A lone name for the whole mesh is not worth a warning.
pub(super) fn describe(statements: &[Statement], keeps_objects: bool) -> Vec<String> {
    let count = |kind| statements.iter().filter(|statement| statement.kind == kind).count();
    let parts = [
        ("object names", !keeps_objects && count(StatementKind::Object) > 1),
        ("groups", count(StatementKind::Group) > 1),
        ("materials", count(StatementKind::Material) > 0),
        ("polylines", count(StatementKind::Polyline) > 0),
    ];
    parts.iter().filter(|part| part.1).map(|part| part.0.to_owned()).collect()
}
