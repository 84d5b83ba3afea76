//! Splits a table into rows of cells, for point clouds and for neurons.

mod grid;

use std::io::Cursor;

use csv::StringRecord;
pub(crate) use grid::Grid;

use crate::{Error, Input, Place, limits, number};

pub(crate) const COMMENT_MARKS: [char; 3] = ['#', '%', '/'];

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Separator {
    Byte(u8),
    Spaces,
}

/// A row that is not blank.
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub line: usize,
    cells: StringRecord,
    starts_with_failed_cell: bool,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).unwrap_or_default().trim()
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(str::trim)
    }

    /// The number of cells, empty ones included.
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last that is filled.
    pub fn width(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn is_comment(&self) -> bool {
        has_comment_mark(self.cell(0)) && !self.starts_with_failed_cell
    }

    /// Splits a comment as if it were a header, which may use spaces whatever the data uses.
    fn set_comment(&mut self, line: &str, separator: Separator) {
        let text = line.trim_start().trim_start_matches(COMMENT_MARKS);
        let text = if text.starts_with(' ') { text.trim_start() } else { text };
        let mut cells: Vec<&str> = match separator {
            Separator::Byte(byte) if text.contains(char::from(byte)) => {
                text.split(char::from(byte)).take(limits::COLUMNS).collect()
            }
            _ => words(text).take(limits::COLUMNS).collect(),
        };
        let first = format!("#{}", cells.first().unwrap_or(&""));
        cells.splice(..cells.len().min(1), [first.as_str()]);
        self.cells.extend(cells);
    }

    /// Whether this is the header of a data frame whose columns have numbers for names.
    pub fn is_numbering(&self) -> bool {
        self.line == 1 && self.cells().take(4).eq(["", "0", "1", "2"])
    }

    /// Whether this row could name the columns of `point`.
    pub fn is_header_of(&self, point: &Self) -> bool {
        !self.is_comment()
            && (point.width()..=point.len()).contains(&self.width())
            && (self.numeric_columns().is_empty() || self.is_numbering())
    }

    /// The whole number that stands alone in this row.
    pub fn count(&self) -> Option<usize> {
        self.cell(0).parse().ok().filter(|_| self.width() == 1)
    }

    /// Whether a spreadsheet's sums stand here.
    pub fn is_total(&self) -> bool {
        let is_label =
            |cell: &str| ["total", "totals", "sum"].iter().any(|w| w.eq_ignore_ascii_case(cell));
        self.cells().any(|cell| is_label(cell.trim_end_matches(':')))
    }

    pub fn numeric_columns(&self) -> Vec<usize> {
        (0..self.len()).filter(|&column| number::parse(self.cell(column)).is_some()).collect()
    }

    /// The filled cells that are no number, even with separators of thousands.
    pub fn word_count(&self) -> usize {
        let is_word = |cell: &&str| {
            !cell.is_empty() && number::parse(cell).is_none() && !number::is_grouped(cell)
        };
        self.cells().filter(is_word).count()
    }

    /// The cells with spaces between them, for a message.
    pub fn joined(&self) -> String {
        self.cells().take(self.width()).collect::<Vec<_>>().join(" ")
    }

    /// Whether the row could be a point: three numbers, and not mostly words like a title.
    pub fn looks_like_point(&self) -> bool {
        let numeric = self.numeric_columns();
        let side_by_side = numeric.windows(3).any(|run| run[2] == run[0] + 2);
        !self.is_comment()
            && !self.is_numbering()
            && (side_by_side || (numeric.len() >= 3 && 2 * numeric.len() > self.width()))
    }
}

fn has_comment_mark(text: &str) -> bool {
    text.starts_with(['#', '%']) || text.starts_with("//")
}

/// Whether a line starts with what a spreadsheet shows for a failed formula, in any language, or
/// for a number too wide for its cell. That is a damaged value, and must not vanish as a comment.
fn starts_with_failed_cell(line: &str) -> bool {
    let ends_cell = |c: char| c.is_whitespace() || ",;|\"".contains(c);
    let Some(text) = line.trim_start_matches(ends_cell).strip_prefix('#') else { return false };
    let (name, rest) = text.split_at(text.find(ends_cell).unwrap_or(text.len()));
    let next = rest.split(ends_cell).find(|cell| !cell.is_empty());
    let is_among_values = next.map(|cell| cell.starts_with('#') || number::parse(cell).is_some());
    if name.len() >= 2 && name.bytes().all(|byte| byte == b'#') {
        return !rest.starts_with(' ') && is_among_values == Some(true);
    }
    // As in `#VALUE!` and `#NAME?`; `#N/A` and `#NV` have no mark at the end.
    let is_unavailable = name == "NV" || (name.contains('/') && name.chars().count() == 3);
    let is_error = name.contains(char::is_uppercase)
        && !name.contains(char::is_lowercase)
        && (name.ends_with(['!', '?']) || is_unavailable);
    is_error && (!rest.starts_with(' ') || is_among_values != Some(false))
}

/// Why a row cannot be split, and its line.
pub(crate) enum Fault {
    OpenQuote(usize),
    TooWide(usize),
}

impl Fault {
    pub fn in_file(self, input: &Input) -> Error {
        match self {
            Self::OpenQuote(line) => input.error(Place::Line(line), "a quote is never closed"),
            Self::TooWide(line) => input.too_large(Place::Line(line), "columns", limits::COLUMNS),
        }
    }
}

pub(crate) struct Rows<'a> {
    grid: &'a Grid<'a>,
    rest: &'a str,
    line: usize,
    /// Takes the rows that have quotes, which may run over several lines. It is built for the first.
    quoted: Option<csv::Reader<Cursor<&'a [u8]>>>,
}

impl<'a> Rows<'a> {
    fn new(grid: &'a Grid<'a>) -> Self {
        Self { grid, rest: grid.text, line: grid.first_line, quoted: None }
    }

    /// Fills `row` with the next row that is not blank, if there is one.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, Fault> {
        const ONE_TOO_MANY: usize = limits::COLUMNS + 1;
        while let Some(line) = self.rest.split_inclusive('\n').next() {
            row.line = self.line;
            row.cells.clear();
            row.starts_with_failed_cell = starts_with_failed_cell(line);
            let is_comment = has_comment_mark(line.trim_start()) && !row.starts_with_failed_cell;
            let mut taken = line;
            match self.grid.separator {
                separator if is_comment => row.set_comment(line, separator),
                Separator::Spaces => row.cells.extend(words(line).take(ONE_TOO_MANY)),
                Separator::Byte(byte) if line.contains('"') => {
                    taken = self.read_quoted(byte, row).ok_or(Fault::OpenQuote(row.line))?;
                }
                Separator::Byte(byte) => {
                    row.cells.extend(line.split(char::from(byte)).take(ONE_TOO_MANY));
                }
            }
            if row.len() >= ONE_TOO_MANY {
                return Err(Fault::TooWide(row.line));
            }
            self.line += taken.matches('\n').count();
            self.rest = &self.rest[taken.len()..];
            if row.width() > 0 {
                self.grid.drop_spacers(row);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether only blank rows remain.
    pub fn is_finished(&self) -> bool {
        self.rest.chars().all(|c| c.is_whitespace() || ",;|".contains(c))
    }

    fn read_quoted(&mut self, delimiter: u8, row: &mut Row) -> Option<&'a str> {
        let quoted = self.quoted.get_or_insert_with(|| {
            csv::ReaderBuilder::new()
                .delimiter(delimiter)
                .has_headers(false)
                .flexible(true)
                .buffer_capacity(256)
                .from_reader(Cursor::new(self.grid.text.as_bytes()))
        });
        let start = (self.grid.text.len() - self.rest.len()) as u64;
        let mut position = csv::Position::new();
        position.set_byte(start);
        quoted.seek(position).ok()?;
        quoted.read_record(&mut row.cells).ok()?;
        let taken = self.rest.get(..(quoted.position().byte() - start) as usize)?;
        // The csv crate lets a quote that is never closed swallow the rest of the file.
        let is_open = taken.trim_end().contains('\n') && taken.matches('"').count() % 2 == 1;
        (!is_open && !taken.is_empty()).then_some(taken)
    }
}

/// The words of a line up to a trailing comment. A unit in brackets belongs to the heading before
/// it, so that `x (m)` is one cell.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let offset = |word: &str| word.as_ptr() as usize - line.as_ptr() as usize;
    // A no-break space parts words like any other, unless it groups the thousands of a number.
    let parts = |word| {
        let is_whole = str::is_ascii(word) || number::is_grouped(word);
        str::splitn(word, if is_whole { 1 } else { usize::MAX }, char::is_whitespace)
    };
    let words = line.split_ascii_whitespace().flat_map(parts);
    let mut words = words.filter(|word| !word.is_empty()).peekable();
    std::iter::from_fn(move || {
        let word = words.next().filter(|word| *word != "#")?;
        let opens = |word: &str| word.starts_with(['(', '[']);
        let unit =
            words.next_if(|next| opens(next) && !opens(word) && number::parse(word).is_none());
        let last = unit.unwrap_or(word);
        Some(line[offset(word)..offset(last) + last.len()].trim_matches('"'))
    })
}

/// A heading without its case, punctuation or unit: `X (mm)`, `//X` and `x_mm` are all `x`.
pub(crate) fn plain_name(heading: &str) -> String {
    const UNITS: [&str; 8] = ["m", "mm", "cm", "km", "um", "nm", "in", "ft"];
    let name = heading.split(['(', '[']).next().unwrap_or_default().to_lowercase();
    let mut words: Vec<&str> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    while words.len() > 1
        && words.last().is_some_and(|word| UNITS.contains(word) || word.starts_with("coord"))
    {
        words.pop();
    }
    words.concat()
}
