//! Reads a table of points.

use super::heading::{self, Heading};
use super::{Layout, Role};
use crate::error::quoted;
use crate::mesh::Mesh;
use crate::mesh::column::{Cells, Column, Data, NumberType};
use crate::mesh::vertex_field::Field;
use crate::number::{self, Numbers};
use crate::rows::{Grid, Row, Rows, Separator, plain_name};
use crate::{Input, Place, Result, Warnings};

pub(in crate::mesh) fn read(input: &Input, warnings: &mut Warnings) -> Result<Mesh> {
    let text = input.text()?;
    let grid = Grid::new(text.as_str());
    let heading = heading::find(input, &grid, warnings)?;

    let mut fields = vec![(Field::Position, heading.position.clone())];
    let plain: Vec<String> = heading.names.iter().flatten().map(|name| plain_name(name)).collect();
    let is_free = |columns: &Vec<usize>| columns.iter().all(|c| !heading.position.contains(c));
    fields.extend(Field::Normal.find(&plain).filter(is_free).map(|c| (Field::Normal, c)));

    let mut table = Table::new(&heading, &fields);
    table.fill(input, grid.rows(), &heading, warnings)?;
    grid.check_marks(&table.numbers, input, warnings);
    if table.numbers.uses_comma() || grid.separator == Separator::Byte(b';') {
        table.use_decimal_points();
    }
    if heading.names.is_some() {
        table.adopt_named(&plain, &mut fields);
    } else {
        table.adopt_unnamed(&mut fields);
    }
    let mut mesh = table.into_mesh(&heading, &fields);
    mesh.extras.charset = text.charset;
    Ok(mesh)
}

struct Table {
    /// Numbers for the columns of known fields, and text for the others.
    columns: Vec<Data>,
    numbers: Numbers,
}

impl Table {
    fn new(heading: &Heading, fields: &[(Field, Vec<usize>)]) -> Self {
        let mut columns = vec![Data::Text(Cells::default()); heading.width];
        for &column in fields.iter().flat_map(|(_, columns)| columns) {
            columns[column] = Data::Numbers(NumberType::F64, Vec::new());
        }
        Self { columns, numbers: Numbers::default() }
    }

    fn fill(
        &mut self,
        input: &Input,
        mut rows: Rows<'_>,
        heading: &Heading,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let (mut row, mut count, mut stated) = (Row::default(), 0, heading.stated_count);
        let check_count = |stated, count| match stated {
            Some((stated, line)) if stated != count => {
                let cause = format!("this line counts {stated} points, but {count} follow");
                Err(input.error(Place::Line(line), cause))
            }
            _ => Ok(()),
        };
        while rows.read(&mut row).map_err(|fault| fault.in_file(input))? {
            // The mark may belong to a label, as in `#12`, or to a damaged first coordinate.
            let could_be_value = |&column: &usize| {
                (column == 0 && row.line > heading.first_line)
                    || number::parse(row.cell(column)).is_some()
            };
            if row.is_comment()
                && row.width() == heading.width
                && heading.position.iter().all(could_be_value)
            {
                warnings.push(input.name(), Place::Line(row.line), "skipped a point as a comment");
            }
            if row.line < heading.first_line || row.is_comment() {
                continue;
            }
            if count > 0 && row.is_total() && rows.is_finished() {
                warnings.push(input.name(), Place::Line(row.line), "skipped the row of totals");
                break;
            }
            // A PTS file has a count above each of its scans.
            if let Some(next) = stated.and_then(|_| row.count()) {
                check_count(stated, count)?;
                (stated, count) = (Some((next, row.line)), 0);
                continue;
            }
            self.push(&row, heading).map_err(|cause| input.error(Place::Line(row.line), cause))?;
            count += 1;
        }
        check_count(stated, count)
    }

    fn push(&mut self, row: &Row, heading: &Heading) -> Result<(), String> {
        if row.len() < heading.width || row.width() > heading.width {
            return Err(format!("expected {} columns, found {}", heading.width, row.width()));
        }
        for (index, (data, cell)) in self.columns.iter_mut().zip(row.cells()).enumerate() {
            match data {
                Data::Text(cells) => cells.push(cell),
                Data::Numbers(_, values) => {
                    values.push(self.numbers.finite(cell).map_err(
                        |cause| match &heading.names {
                            Some(names) => format!("column {}: {cause}", quoted(&names[index])),
                            None => format!("column {}: {cause}", index + 1),
                        },
                    )?);
                }
                Data::Lists { .. } => {}
            }
        }
        Ok(())
    }

    /// The coordinates will be written with points, so the other numbers must match.
    fn use_decimal_points(&mut self) {
        for data in &mut self.columns {
            if let Data::Text(cells) = data {
                let mut respelt = Cells::default();
                for cell in cells.iter() {
                    match cell.contains(',') && number::parse(cell).is_some() {
                        true => respelt.push(&cell.replace(',', ".")),
                        false => respelt.push(cell),
                    }
                }
                *cells = respelt;
            }
        }
    }

    /// Turns text columns into a field if they hold finite numbers that `classify` gives a type.
    fn adopt(
        &mut self,
        columns: &[usize],
        classify: fn(&[Vec<f64>]) -> Option<NumberType>,
    ) -> Option<()> {
        let finite = |cell: &str| number::parse(cell).filter(|value| value.is_finite());
        let parse = |&column: &usize| match self.columns.get(column)? {
            Data::Text(cells) => cells.iter().map(finite).collect::<Option<Vec<f64>>>(),
            _ => None,
        };
        let parts = columns.iter().map(parse).collect::<Option<Vec<_>>>()?;
        let number_type = classify(&parts)?;
        for (&column, values) in columns.iter().zip(parts) {
            self.columns[column] = Data::Numbers(number_type, values);
        }
        Some(())
    }

    fn adopt_named(&mut self, names: &[String], fields: &mut Vec<(Field, Vec<usize>)>) {
        if let Some(columns) = Field::Color.find(names)
            && self.adopt(&columns, color_type).is_some()
        {
            fields.push((Field::Color, columns));
        }
        // With a `w` beside them, `u` and `v` are a velocity.
        if let Some(columns) =
            Field::Uv.find(names).filter(|_| !names.iter().any(|name| name == "w"))
            && self.adopt(&columns, |_| Some(NumberType::F64)).is_some()
        {
            fields.push((Field::Uv, columns));
        }
    }

    /// With no header, three columns of unit vectors are normals, and if just three more remain
    /// and hold bytes, they are colours.
    fn adopt_unnamed(&mut self, fields: &mut Vec<(Field, Vec<usize>)>) {
        let first = fields[0].1[2] + 1;
        let mut free: Vec<usize> = (first..self.columns.len()).collect();
        let normals = (first..self.columns.len())
            .map(|start| vec![start, start + 1, start + 2])
            .find(|columns| self.adopt(columns, normal_type).is_some());
        if let Some(columns) = normals {
            free.retain(|column| !columns.contains(column));
            fields.push((Field::Normal, columns));
        }
        let bytes = |parts: &[Vec<f64>]| color_type(parts).filter(|t| *t == NumberType::U8);
        if free.len() == 3 && self.adopt(&free, bytes).is_some() {
            fields.push((Field::Color, free));
        }
    }

    fn into_mesh(self, heading: &Heading, fields: &[(Field, Vec<usize>)]) -> Mesh {
        let mut mesh = Mesh::default();
        let mut data: Vec<Option<Data>> = self.columns.into_iter().map(Some).collect();
        let mut roles = vec![(Role::Extra(0), String::new()); data.len()];
        for (field, columns) in fields {
            let (mut stored_as, mut parts) = (NumberType::F64, Vec::new());
            for (part, &column) in columns.iter().enumerate() {
                roles[column] = (Role::Part(*field, part), field.names()[part].to_owned());
                if let Some(Data::Numbers(number_type, values)) = data[column].take() {
                    stored_as = number_type;
                    parts.push(values);
                }
            }
            mesh.set_field(*field, stored_as, &parts);
        }
        for (column, (data, (role, name))) in data.into_iter().zip(&mut roles).enumerate() {
            if let Some(names) = &heading.names {
                name.clone_from(&names[column]);
            } else if data.is_some() {
                *name = format!("column_{}", column + 1);
            }
            if let Some(data) = data {
                *role = Role::Extra(mesh.extras.vertex_columns.len());
                mesh.extras.vertex_columns.push(Column { name: name.clone(), data });
            }
        }
        let layout = Layout { columns: roles, has_header: heading.names.is_some() };
        mesh.extras.table_layout = Some(layout);
        mesh
    }
}

fn color_type(parts: &[Vec<f64>]) -> Option<NumberType> {
    let all = |test: &dyn Fn(f64) -> bool| parts.iter().flatten().all(|&channel| test(channel));
    if all(&|channel| (0.0..=1.0).contains(&channel)) {
        return Some(NumberType::F64);
    }
    [NumberType::U8, NumberType::U16].into_iter().find(|t| all(&|channel| t.holds(channel)))
}

/// Scanners round normals to a few digits, and write zero where they found none.
fn normal_type(parts: &[Vec<f64>]) -> Option<NumberType> {
    let squares = (0..parts[0].len()).map(|row| parts.iter().map(|p| p[row] * p[row]).sum::<f64>());
    let mut squares = squares.filter(|&square| square != 0.0).peekable();
    (squares.peek().is_some() && squares.all(|square| (square - 1.0).abs() < 0.03))
        .then_some(NumberType::F64)
}
