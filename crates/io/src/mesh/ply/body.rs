//! Reads the values of a PLY file. Memory grows with what is read, never with what a count claims.

use std::str::SplitWhitespace;

use super::header::{Declaration, Property, Rule};
use super::{Element, type_name};
use crate::error::quoted;
use crate::mesh::check_corner_count;
use crate::mesh::column::{Column, Data, NumberType};
use crate::number::Numbers;
use crate::{Input, Place, Result};

const CUT_SHORT: &str = "the file ends here: it is cut short, or the header's count is too high";
const LEFT_OVER: &str = "there is more data than the header's counts account for";

/// The values after the header, in either encoding.
pub(super) trait Body {
    fn start_row(&mut self) -> Result<(), String>;
    fn next(&mut self, number_type: NumberType) -> Result<f64, String>;
    fn end_row(&mut self) -> Result<(), String>;
    fn is_finished(&mut self) -> bool;
    fn place(&self) -> Place;
}

pub(super) struct TextBody<'a, Lines> {
    lines: Lines,
    line: usize,
    words: SplitWhitespace<'a>,
    pub numbers: Numbers,
}

impl<Lines> TextBody<'_, Lines> {
    pub fn new(lines: Lines, line: usize) -> Self {
        Self { lines, line, words: "".split_whitespace(), numbers: Numbers::default() }
    }
}

impl<'a, Lines: Iterator<Item = (usize, &'a str)>> Body for TextBody<'a, Lines> {
    fn start_row(&mut self) -> Result<(), String> {
        let (line, content) = self.lines.next().ok_or(CUT_SHORT)?;
        (self.line, self.words) = (line, content.split_whitespace());
        Ok(())
    }

    fn next(&mut self, number_type: NumberType) -> Result<f64, String> {
        let word = self.words.next().ok_or("the line has fewer values than the header declares")?;
        let value = self.numbers.any(word)?;
        if !number_type.holds(value) {
            return Err(format!(
                "{} does not fit the type {}",
                quoted(word),
                type_name(number_type)
            ));
        }
        Ok(value)
    }

    fn end_row(&mut self) -> Result<(), String> {
        match self.words.next() {
            None => Ok(()),
            Some(_) => Err("the line has more values than the header declares".to_owned()),
        }
    }

    fn is_finished(&mut self) -> bool {
        self.start_row().is_err()
    }

    fn place(&self) -> Place {
        Place::Line(self.line)
    }
}

pub(super) struct BinaryBody<'a> {
    bytes: &'a [u8],
    offset: usize,
    row_start: usize,
    big_endian: bool,
}

impl<'a> BinaryBody<'a> {
    pub fn new(bytes: &'a [u8], offset: usize, big_endian: bool) -> Self {
        Self { bytes, offset, row_start: offset, big_endian }
    }

    /// The next `N` bytes, least significant first.
    fn take<const N: usize>(&mut self) -> Result<[u8; N], String> {
        let mut bytes = *self.bytes[self.offset..].first_chunk::<N>().ok_or(CUT_SHORT)?;
        self.offset += N;
        if self.big_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

impl Body for BinaryBody<'_> {
    fn start_row(&mut self) -> Result<(), String> {
        self.row_start = self.offset;
        Ok(())
    }

    fn next(&mut self, number_type: NumberType) -> Result<f64, String> {
        Ok(match number_type {
            NumberType::I8 => i8::from_le_bytes(self.take()?).into(),
            NumberType::U8 => u8::from_le_bytes(self.take()?).into(),
            NumberType::I16 => i16::from_le_bytes(self.take()?).into(),
            NumberType::U16 => u16::from_le_bytes(self.take()?).into(),
            NumberType::I32 => i32::from_le_bytes(self.take()?).into(),
            NumberType::U32 => u32::from_le_bytes(self.take()?).into(),
            NumberType::F32 => f32::from_le_bytes(self.take()?).into(),
            NumberType::F64 => f64::from_le_bytes(self.take()?),
        })
    }

    fn end_row(&mut self) -> Result<(), String> {
        Ok(())
    }

    fn is_finished(&mut self) -> bool {
        self.row_start = self.offset;
        self.bytes[self.offset..].trim_ascii().is_empty()
    }

    fn place(&self) -> Place {
        Place::Byte(self.row_start)
    }
}

pub(super) fn read_elements(
    input: &Input,
    declarations: &[Declaration],
    body: &mut impl Body,
) -> Result<Vec<Element>> {
    let mut elements = Vec::new();
    for Declaration { name, count, properties, .. } in declarations {
        let mut columns: Vec<Column> = properties.iter().map(empty_column).collect();
        // Rows with no properties take no bytes, so nothing else would bound their count.
        let count = if columns.is_empty() { 0 } else { *count };
        for row in 0..count {
            read_row(body, properties, &mut columns).map_err(|cause| {
                let cause = format!("{} {} of {count}: {cause}", name.escape_debug(), row + 1);
                input.error(body.place(), cause)
            })?;
        }
        elements.push(Element { name: name.clone(), count, columns });
    }
    if body.is_finished() { Ok(elements) } else { Err(input.error(body.place(), LEFT_OVER)) }
}

fn empty_column(property: &Property) -> Column {
    let item_type = property.item_type;
    let data = match property.length_type {
        None => Data::Numbers(item_type, Vec::new()),
        Some(_) => Data::Lists { item_type, items: Vec::new(), ends: Vec::new() },
    };
    Column { name: property.name.clone(), data }
}

fn read_row(
    body: &mut impl Body,
    properties: &[Property],
    columns: &mut [Column],
) -> Result<(), String> {
    body.start_row()?;
    for (property, column) in properties.iter().zip(columns) {
        match (&mut column.data, property.length_type) {
            (Data::Lists { items, ends, .. }, Some(length_type)) => {
                let length = body.next(length_type)?;
                if !NumberType::U32.holds(length) {
                    return Err(format!("{length} is not the length of a list"));
                } else if matches!(property.rule, Rule::Face { .. }) {
                    check_corner_count(length as usize)?;
                }
                for _ in 0..length as usize {
                    items.push(read_value(body, property)?);
                }
                ends.push(items.len());
            }
            (Data::Numbers(_, values), _) => values.push(read_value(body, property)?),
            _ => unreachable!("`empty_column` matches each column to its property"),
        }
    }
    body.end_row()
}

fn read_value(body: &mut impl Body, property: &Property) -> Result<f64, String> {
    let value = body.next(property.item_type)?;
    match property.rule {
        Rule::Finite if !value.is_finite() => {
            Err(format!("{} is {value}, not a finite number", quoted(&property.name)))
        }
        Rule::Strips { .. } if value == -1.0 => Ok(value),
        Rule::Face { vertices } | Rule::Strips { vertices }
            if !NumberType::U32.holds(value) || value as usize >= vertices =>
        {
            Err(format!("index {value} is out of range: the file has {vertices} vertices"))
        }
        _ => Ok(value),
    }
}
