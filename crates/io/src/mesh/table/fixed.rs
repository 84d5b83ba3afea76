//! Extensions that say what a table's columns are.

use std::borrow::Cow;

use crate::error::quoted;
use crate::mesh::Mesh;
use crate::mesh::column::{Column, Data, NumberType};
use crate::mesh::vertex_field::Field;
use crate::number;
use crate::rows::plain_name;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fixed {
    /// `x y z nx ny nz`.
    Xyzn,
    /// `x y z r g b`.
    Xyzrgb,
    /// A count, and then `x y z`, `x y z intensity` or `x y z intensity r g b`.
    Pts,
}

pub(super) const INTENSITY: &str = "intensity";

impl Fixed {
    pub fn of(extension: &str) -> Option<Self> {
        match extension {
            "xyzn" => Some(Self::Xyzn),
            "xyzrgb" => Some(Self::Xyzrgb),
            "pts" => Some(Self::Pts),
            _ => None,
        }
    }

    /// Whether the fourth of so many columns is an intensity. Without one, three or six follow z.
    pub fn has_intensity(self, width: usize) -> bool {
        self == Self::Pts && !matches!(width, 3 | 6 | 9)
    }

    /// The field that follows the position in a table this wide, and its columns.
    pub fn field(self, width: usize) -> Option<(Field, Vec<usize>)> {
        let (field, first) = match self {
            Self::Xyzn => (Field::Normal, 3),
            Self::Xyzrgb => (Field::Color, 3),
            Self::Pts => (Field::Color, self.has_intensity(width).then_some(4)?),
        };
        (first + 3 <= width).then(|| (field, vec![first, first + 1, first + 2]))
    }

    /// The columns to write, and a warning if some had to be made up.
    pub fn columns<'a>(
        self,
        mesh: &'a Mesh,
        dropped: &mut Vec<String>,
    ) -> (Vec<Cow<'a, Column>>, Option<&'static str>) {
        let filled = |number_type, value| {
            Cow::Owned(Column::numbers("", number_type, vec![value; mesh.positions.len()]))
        };
        let owned = |columns: Vec<Column>| columns.into_iter().map(Cow::Owned);
        let field = if self == Self::Xyzn { Field::Normal } else { Field::Color };
        let values = match self {
            Self::Xyzn => mesh.field_columns(field),
            Self::Xyzrgb => mesh.color_columns(NumberType::F64),
            Self::Pts => mesh.color_columns(NumberType::U8),
        };
        let extras = &mesh.extras.vertex_columns;
        let intensity = extras.iter().position(is_intensity).filter(|_| self == Self::Pts);

        let mut columns: Vec<_> = owned(mesh.field_columns(Field::Position)).collect();
        match intensity {
            Some(index) => columns.push(Cow::Borrowed(&extras[index])),
            // Readers find the colours by their place, and Open3D too writes 0 here.
            None if self == Self::Pts && !values.is_empty() => {
                columns.push(filled(NumberType::U8, 0.0));
            }
            None => {}
        }
        let filling = match self {
            Self::Xyzn => Some((0.0, "there is no normal for each point, so zeros are written")),
            Self::Xyzrgb => Some((1.0, "there are no colours, so every point is written as white")),
            Self::Pts => None,
        };
        let filling = filling.filter(|_| values.is_empty());
        columns.extend(owned(values));
        columns.extend(filling.iter().flat_map(|&(x, _)| vec![filled(NumberType::F64, x); 3]));

        let others = [Field::Normal, Field::Uv, Field::Color].into_iter();
        let others =
            others.filter(|&other| other != field && !mesh.field_columns(other).is_empty());
        dropped.extend(others.map(|other| other.plural().to_owned()));
        let unused = extras.iter().enumerate().filter(|(index, _)| Some(*index) != intensity);
        dropped.extend(unused.map(|(_, column)| format!("column {}", quoted(&column.name))));
        (columns, filling.map(|(_, warning)| warning))
    }
}

fn is_intensity(column: &Column) -> bool {
    matches!(&*plain_name(&column.name), INTENSITY | "i" | "scalarintensity")
        && match &column.data {
            Data::Numbers(..) | Data::WideIntegers(..) => true,
            Data::Text(cells) => cells.iter().all(|cell| number::parse(cell).is_some()),
            Data::Lists { .. } => false,
        }
}
