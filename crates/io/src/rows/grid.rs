//! Finds out how a table is laid out, from its first rows.

use super::{Fault, Row, Rows, Separator};
use crate::number::{self, Numbers};
use crate::{Input, Warnings, limits};

/// The text of a table, and how it is split.
pub(crate) struct Grid<'a> {
    pub(super) text: &'a str,
    pub(super) first_line: usize,
    pub separator: Separator,
    /// Whether each column is left blank, as between double tabs. Empty if none is.
    spacers: Vec<bool>,
}

impl<'a> Grid<'a> {
    pub fn new(text: &'a str) -> Self {
        let with =
            |text, first_line, separator| Self { text, first_line, separator, spacers: vec![] };
        let mut grid = match stated_separator(text) {
            Some((byte, rest)) => with(rest, 2, Separator::Byte(byte)),
            None => {
                // Of equals the last wins: a semicolon or a tab leaves the comma free to be a
                // decimal mark.
                let marks = b"|,\t;".map(|byte| with(text, 1, Separator::Byte(byte)));
                let spaces = || with(text, 1, Separator::Spaces);
                [spaces()].into_iter().chain(marks).max_by_key(Self::score).unwrap_or_else(spaces)
            }
        };
        grid.spacers = spacers(&grid.sample());
        grid
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows::new(self)
    }

    /// The first rows, as far as they can be split.
    pub fn sample(&self) -> Vec<Row> {
        let (mut rows, mut row) = (self.rows(), Row::default());
        let (mut sample, mut comments) = (Vec::new(), 0);
        while sample.len() <= limits::TITLE_ROWS {
            match rows.read(&mut row) {
                Ok(true) => {}
                Ok(false) | Err(Fault::OpenQuote(_)) => break,
                // Its start still shows the separator, so that the limit is named as the cause.
                Err(Fault::TooWide(_)) => {
                    sample.push(row);
                    break;
                }
            }
            // Of a long run of comments, only the last could be the header.
            comments = if row.is_comment() { comments + 1 } else { 0 };
            if comments > limits::TITLE_ROWS / 2 {
                sample.pop();
            }
            sample.push(row.clone());
        }
        sample
    }

    /// The best separator gives the most rows of points of one width, and leaves no list of numbers
    /// in one cell. Without points, it fits a header to the rows, or else gives the most numbers.
    fn score(&self) -> (usize, usize, usize) {
        let rows = self.sample();
        // Numbers with spaces for thousands must be refused, not taken apart.
        let is_point = |row: &&Row| {
            let is_all_numbers = row.word_count() == 0 && row.cells().any(number::is_grouped);
            row.looks_like_point() || (is_all_numbers && row.width() >= 3)
        };
        let points: Vec<&Row> = rows.iter().filter(is_point).collect();
        let mut widths: Vec<usize> = points.iter().map(|row| row.len()).collect();
        widths.sort_unstable();
        let has_list = |row: &&Row| row.cells().any(is_list);
        match widths.chunk_by(usize::eq).map(<[usize]>::len).max() {
            Some(count) => (count, usize::from(!points.iter().any(has_list)), 0),
            None if has_fitting_header(&rows) => (0, usize::MAX, 0),
            None => (
                0,
                rows.iter().map(|row| row.numeric_columns().len()).sum(),
                rows.iter().map(Row::len).sum(),
            ),
        }
    }

    /// Warns if the decimal mark is in doubt. Semicolons come from where it is the comma.
    pub fn check_marks(&self, numbers: &Numbers, input: &Input, warnings: &mut Warnings) {
        match self.separator {
            Separator::Byte(b';') => numbers.check_points(input, warnings),
            _ => numbers.check_commas(input, warnings),
        }
    }

    pub(super) fn drop_spacers(&self, row: &mut Row) {
        if self.spacers.is_empty() || row.is_comment() {
            return;
        }
        let is_spacer = |column| self.spacers.get(column) == Some(&true);
        let cells = row.cells().enumerate();
        let kept = cells.filter(|&(column, cell)| !(cell.is_empty() && is_spacer(column)));
        row.cells = kept.map(|(_, cell)| cell).collect();
    }
}

/// The separator that a spreadsheet states on the first line, and the text after that line.
fn stated_separator(text: &str) -> Option<(u8, &str)> {
    let (key, [byte, b'\n', ..]) = text.as_bytes().split_at_checked(4)? else { return None };
    let is_mark = (byte.is_ascii_punctuation() && *byte != b'"') || *byte == b'\t';
    (key.eq_ignore_ascii_case(b"sep=") && is_mark).then(|| (*byte, &text[6..]))
}

fn has_fitting_header(rows: &[Row]) -> bool {
    let [header, first, ..] = rows else { return false };
    header.word_count() >= 3 && header.word_count() == first.width()
}

/// Whether a cell is several numbers with spaces between them.
fn is_list(cell: &str) -> bool {
    cell.contains(char::is_whitespace)
        && !number::is_grouped(cell)
        && cell.split_whitespace().all(|word| number::parse(word).is_some())
}

/// The columns that no row fills, though a later one is. In a lone row that would be a missing value.
fn spacers(sample: &[Row]) -> Vec<bool> {
    let rows = || sample.iter().filter(|row| !row.is_comment());
    let mut is_blank = vec![true; rows().map(Row::width).max().unwrap_or(0)];
    for row in rows() {
        is_blank.iter_mut().zip(row.cells()).for_each(|(blank, cell)| *blank &= cell.is_empty());
    }
    let is_sure = rows().filter(|row| row.width() >= 3).count() >= 2;
    if is_sure && is_blank.contains(&true) { is_blank } else { Vec::new() }
}
