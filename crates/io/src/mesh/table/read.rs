//! Reads a table of points.

use super::classify::{Classify, any_color_type, color_type, normal_type, scanned_color_type};
use super::fixed::{Fixed, INTENSITY};
use super::heading::{self, Heading};
use super::{Layout, Role};
use crate::error::quoted;
use crate::mesh::Mesh;
use crate::mesh::column::{Cells, Column, Data, NumberType};
use crate::mesh::flaws::Flaws;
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
    let is_bare = heading.names.is_none() && heading.position == [0, 1, 2];
    let mut fixed = Fixed::of(&input.extension()).filter(|_| is_bare);
    let promised = fixed.and_then(|fixed| fixed.field(heading.width));
    fields.extend(promised.clone().filter(|(field, _)| *field == Field::Normal));

    let mut table = Table::new(input, &heading, &fields);
    table.fill(input, grid.rows(), &heading, warnings)?;
    grid.check_marks(&table.numbers, input, warnings);
    if table.numbers.uses_comma() || grid.separator == Separator::Byte(b';') {
        table.use_decimal_points();
    }
    let is_declared = heading.names.is_none() || input.columns().is_some();
    let colors: Classify = match fixed {
        Some(Fixed::Pts) => scanned_color_type,
        _ if is_declared => any_color_type,
        _ => color_type,
    };
    // With a `w` beside them, `u` and `v` are a velocity.
    let uvs = Field::Uv.find(&plain).filter(|_| !plain.iter().any(|name| name == "w"));
    let promised_colors = promised.filter(|(field, _)| *field == Field::Color).map(|(_, c)| c);
    let candidates: [(_, _, Classify); 2] = [
        (Field::Color, Field::Color.find(&plain).or(promised_colors), colors),
        (Field::Uv, uvs, |_| Some(NumberType::F64)),
    ];
    for (field, columns, classify) in candidates {
        let Some(columns) = columns else { continue };
        if table.adopt(&columns, classify).is_some() {
            fields.push((field, columns));
        } else {
            let (place, cause) = table.flaw(field, &columns);
            let message = format!("kept the {} only as columns: {cause}", field.plural());
            warnings.push(input.name(), place, message);
            fixed = None;
        }
    }
    let has_intensity = fixed.is_some_and(|fixed| fixed.has_intensity(heading.width));
    if heading.names.is_none() {
        let first = heading.position[2] + 1 + usize::from(has_intensity);
        table.adopt_unnamed(first, fixed, &mut fields);
    }

    let flaws = std::mem::take(&mut table.flaws);
    let is_obeyed = |fixed: &Fixed| *fixed == Fixed::Pts || heading.width >= 6;
    let mut mesh = table.into_mesh(&heading, &fields, fixed.filter(is_obeyed));
    flaws.settle(&mut mesh, input, warnings)?;
    mesh.extras.charset = text.charset;
    Ok(mesh)
}

struct Table {
    /// Numbers for the columns of the position and the normal, and text for the others.
    columns: Vec<Data>,
    /// The line of each row.
    lines: Vec<usize>,
    numbers: Numbers,
    flaws: Flaws,
    /// In a spreadsheet's file, one NaN among numbers is a failed formula and no missing return.
    is_spreadsheet: bool,
}

impl Table {
    fn new(input: &Input, heading: &Heading, fields: &[(Field, Vec<usize>)]) -> Self {
        let mut columns = vec![Data::Text(Cells::default()); heading.width];
        for &column in fields.iter().flat_map(|(_, columns)| columns) {
            columns[column] = Data::Numbers(NumberType::F64, Vec::new());
        }
        Self {
            columns,
            lines: Vec::new(),
            numbers: Numbers::default(),
            flaws: Flaws::default(),
            is_spreadsheet: matches!(input.extension().as_str(), "csv" | "tsv"),
        }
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
        let in_column = |index: usize, cause: String| match &heading.names {
            Some(names) => format!("column {}: {cause}", quoted(&names[index])),
            None => format!("column {}: {cause}", index + 1),
        };
        let mut position = [0.0; 3];
        for (value, &column) in position.iter_mut().zip(&heading.position) {
            *value = self.numbers.reading(row.cell(column)).map_err(|c| in_column(column, c))?;
        }
        if let Some(axis) = position.iter().position(|x| !x.is_finite()) {
            let column = heading.position[axis];
            let cause = || in_column(column, number::not_finite(row.cell(column)));
            if self.is_spreadsheet && position.iter().any(|x| x.is_finite()) {
                return Err(cause());
            }
            self.flaws.add_gap(|| (Place::Line(row.line), cause()));
            return Ok(());
        }
        self.lines.push(row.line);
        for (index, (data, cell)) in self.columns.iter_mut().zip(row.cells()).enumerate() {
            match (data, heading.position.iter().position(|&column| column == index)) {
                (Data::Text(cells), _) => cells.push(cell),
                (Data::Numbers(_, values), Some(axis)) => values.push(position[axis]),
                (Data::Numbers(_, values), None) => {
                    let read = self.numbers.finite(cell).map_err(|cause| in_column(index, cause));
                    values.extend(self.flaws.or_nan(Field::Normal, row.line, read.map(|x| [x])));
                }
                _ => {}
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
    fn adopt(&mut self, columns: &[usize], classify: Classify) -> Option<()> {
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

    /// Why these text columns do not make a field.
    fn flaw(&self, field: Field, columns: &[usize]) -> (Place, String) {
        let range = if field == Field::Color { 0.0..=65535.0 } else { f64::MIN..=f64::MAX };
        let is_flawed = |cell: &str| !number::parse(cell).is_some_and(|x| range.contains(&x));
        let first = |&column: &usize| match &self.columns[column] {
            Data::Text(cells) => cells.iter().enumerate().find(|(_, cell)| is_flawed(cell)),
            _ => None,
        };
        match columns.iter().filter_map(first).min() {
            Some((row, cell)) => {
                (Place::Line(self.lines[row]), format!("{} is not one", quoted(cell)))
            }
            None => (Place::File, "they are neither from 0 to 1 nor whole numbers".to_owned()),
        }
    }

    /// With no header, three columns of unit vectors from the `first` on are normals, and if just
    /// three more remain and hold bytes, they are colours.
    fn adopt_unnamed(
        &mut self,
        first: usize,
        fixed: Option<Fixed>,
        fields: &mut Vec<(Field, Vec<usize>)>,
    ) {
        let width = self.columns.len();
        let lacks = |fields: &[(Field, _)], wanted| fields.iter().all(|(f, _)| *f != wanted);
        if lacks(fields, Field::Normal) {
            let mut triples = (first..width).map(|start| vec![start, start + 1, start + 2]);
            let normals = triples.find(|columns| self.adopt(columns, normal_type).is_some());
            fields.extend(normals.map(|columns| (Field::Normal, columns)));
        }
        let is_text = |column: &usize| matches!(self.columns[*column], Data::Text(_));
        let free: Vec<usize> = (first..width).filter(is_text).collect();
        let colors: Classify = match fixed {
            Some(Fixed::Pts) => scanned_color_type,
            _ => |parts| color_type(parts).filter(|stored_as| *stored_as == NumberType::U8),
        };
        if lacks(fields, Field::Color) && free.len() == 3 && self.adopt(&free, colors).is_some() {
            fields.push((Field::Color, free));
        }
    }

    fn into_mesh(
        self,
        heading: &Heading,
        fields: &[(Field, Vec<usize>)],
        fixed: Option<Fixed>,
    ) -> Mesh {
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
            } else if column == 3 && fixed.is_some_and(|fixed| fixed.has_intensity(heading.width)) {
                INTENSITY.clone_into(name);
            } else if data.is_some() {
                *name = heading::numbered(column);
            }
            if let Some(data) = data {
                *role = Role::Extra(mesh.extras.vertex_columns.len());
                mesh.extras.vertex_columns.push(Column { name: name.clone(), data });
            }
        }
        let layout = Layout { columns: roles, has_header: heading.names.is_some(), fixed };
        mesh.extras.table_layout = Some(layout);
        mesh
    }
}
