//! Finds a table's separator and splits it into rows of cells.

use csv::StringRecord;

use crate::number;

/// How many rows decide the separator. A title or header must end within them.
pub(super) const SAMPLE_ROWS: usize = 200;

pub(super) const COMMENT_MARKS: [char; 3] = ['#', '%', '/'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Byte(u8),
    Spaces,
}

/// A row that is not blank.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub line: usize,
    cells: StringRecord,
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
        is_comment(self.cell(0))
    }

    /// Splits a comment as if it were a header, which may use spaces whatever the data uses.
    fn set_comment(&mut self, line: &str, separator: Separator) {
        let text = line.trim_start().trim_start_matches(COMMENT_MARKS);
        let text = if text.starts_with(' ') { text.trim_start() } else { text };
        let mut cells: Vec<&str> = match separator {
            Separator::Byte(byte) if text.contains(char::from(byte)) => {
                text.split(char::from(byte)).collect()
            }
            _ => words(text).collect(),
        };
        let first = format!("#{}", cells.first().unwrap_or(&""));
        cells.splice(..cells.len().min(1), [first.as_str()]);
        self.cells.extend(cells);
    }

    /// Whether this is the header of a data frame whose columns have numbers for names.
    pub fn is_numbering(&self) -> bool {
        self.line == 1 && self.cells().take(4).eq(["", "0", "1", "2"])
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

    /// Whether the row could be a point: three numbers, and not mostly words like a title.
    pub fn looks_like_point(&self) -> bool {
        let numeric = self.numeric_columns();
        let side_by_side = numeric.windows(3).any(|run| run[2] == run[0] + 2);
        !self.is_comment()
            && !self.is_numbering()
            && (side_by_side || (numeric.len() >= 3 && 2 * numeric.len() > self.width()))
    }
}

fn is_comment(text: &str) -> bool {
    // A cell whose formula failed is a damaged value, and must not vanish as a comment.
    const FAILED: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    (text.starts_with(['#', '%']) || text.starts_with("//"))
        && !FAILED.iter().any(|cell| text.starts_with(cell))
}

pub(super) struct Rows<'a> {
    rest: &'a str,
    line: usize,
    separator: Separator,
    /// Takes the rows that have quotes, which may run over several lines.
    quoted: csv::Reader<std::io::Cursor<&'a [u8]>>,
    length: usize,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: Separator) -> Self {
        let delimiter = match separator {
            Separator::Byte(byte) => byte,
            Separator::Spaces => b' ',
        };
        let quoted = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .buffer_capacity(256)
            .from_reader(std::io::Cursor::new(text.as_bytes()));
        Self { rest: text, line: 1, separator, quoted, length: text.len() }
    }

    /// Fills `row` with the next row that is not blank. An error is the line of an open quote.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, usize> {
        while let Some(line) = self.rest.split_inclusive('\n').next() {
            row.line = self.line;
            row.cells.clear();
            let mut taken = line;
            match self.separator {
                _ if is_comment(line.trim_start()) => row.set_comment(line, self.separator),
                Separator::Spaces => row.cells.extend(words(line)),
                Separator::Byte(_) if line.contains('"') => {
                    taken = self.read_quoted(row).ok_or(row.line)?;
                }
                Separator::Byte(byte) => row.cells.extend(line.split(char::from(byte))),
            }
            self.line += taken.matches('\n').count();
            self.rest = &self.rest[taken.len()..];
            if row.width() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether only blank rows remain.
    pub fn is_finished(&self) -> bool {
        self.rest.chars().all(|c| c.is_whitespace() || ",;|".contains(c))
    }

    fn read_quoted(&mut self, row: &mut Row) -> Option<&'a str> {
        let start = (self.length - self.rest.len()) as u64;
        let mut position = csv::Position::new();
        position.set_byte(start);
        self.quoted.seek(position).ok()?;
        self.quoted.read_record(&mut row.cells).ok()?;
        let taken = self.rest.get(..(self.quoted.position().byte() - start) as usize)?;
        // The csv crate lets a quote that is never closed swallow the rest of the file.
        let is_open = taken.trim_end().contains('\n') && taken.matches('"').count() % 2 == 1;
        (!is_open && !taken.is_empty()).then_some(taken)
    }
}

/// The words of a line up to a trailing comment. A unit in brackets belongs to the heading before
/// it, so that `x (m)` is one cell.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let offset = |word: &str| word.as_ptr() as usize - line.as_ptr() as usize;
    let mut words = line.split_whitespace().peekable();
    std::iter::from_fn(move || {
        let word = words.next().filter(|word| *word != "#")?;
        let opens = |word: &str| word.starts_with(['(', '[']);
        let unit =
            words.next_if(|next| opens(next) && !opens(word) && number::parse(word).is_none());
        let last = unit.unwrap_or(word);
        Some(line[offset(word)..offset(last) + last.len()].trim_matches('"'))
    })
}

/// The first rows of the text.
pub(super) fn sample(text: &str, separator: Separator) -> Vec<Row> {
    let (mut rows, mut row) = (Rows::new(text, separator), Row::default());
    let mut comments = 0;
    let mut sample = Vec::new();
    while sample.len() < SAMPLE_ROWS && rows.read(&mut row) == Ok(true) {
        // Of a long run of comments, only the last could be the header.
        comments = if row.is_comment() { comments + 1 } else { 0 };
        if comments > SAMPLE_ROWS / 2 {
            sample.pop();
        }
        sample.push(row.clone());
    }
    sample
}

/// The separator that gives the most rows of points of one width, or failing that the most numbers.
pub(super) fn find_separator(text: &str) -> Separator {
    // Spreadsheets may state it on the first line.
    if let Some((key, [separator, b'\n', ..])) = text.as_bytes().split_at_checked(4)
        && key.eq_ignore_ascii_case(b"sep=")
        && separator.is_ascii_punctuation()
        && *separator != b'"'
    {
        return Separator::Byte(*separator);
    }
    let score = |separator: &Separator| {
        let rows = sample(text, *separator);
        let mut widths: Vec<usize> =
            rows.iter().filter(|r| r.looks_like_point()).map(Row::len).collect();
        widths.sort_unstable();
        match widths.chunk_by(usize::eq).map(<[usize]>::len).max() {
            Some(points) => (points, 0, 0),
            None => (
                0,
                rows.iter().map(|row| row.numeric_columns().len()).sum(),
                rows.iter().map(Row::len).sum(),
            ),
        }
    };
    // Of equals the last wins: a semicolon or a tab leaves the comma free to be a decimal mark.
    let [bar, comma, tab, semicolon] = b"|,\t;".map(Separator::Byte);
    [Separator::Spaces, bar, comma, tab, semicolon].into_iter().max_by_key(score).unwrap_or(comma)
}
