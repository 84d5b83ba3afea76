//! Errors that name the file, the place and the cause.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// The result of reading or writing a file.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Where in a file something was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The file as a whole.
    File,
    /// A line, counted from 1.
    Line(usize),
    /// A line and a column, both counted from 1.
    LineColumn(usize, usize),
    /// An offset into a binary file, counted from 0.
    Byte(usize),
    /// A path into a JSON document, such as `objects[2].radius`.
    Path(String),
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The operating system refused to read or write.
    Io(io::ErrorKind),
    /// The content is broken, or the output format cannot hold it.
    Invalid,
    /// The content passes one of the [`limits`](crate::limits).
    TooLarge,
    /// The format is not one that is read or written.
    UnknownFormat,
    /// The values given to a [`Mesh`](crate::Mesh) do not come one for each vertex.
    LengthMismatch {
        /// What was miscounted.
        what: &'static str,
        /// The number of vertices.
        expected: usize,
        /// The number given.
        found: usize,
    },
}

/// Why a file could not be read or written, or a [`Mesh`](crate::Mesh) built. It prints as
/// `part.obj, line 7: message`.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{remark}")]
pub struct Error {
    cause: Cause,
    remark: Box<Remark>,
}

impl Error {
    pub(crate) fn new(cause: Cause, file: &Path, place: Place, message: impl Into<String>) -> Self {
        let remark = Box::new(Remark { file: file.to_owned(), place, text: message.into() });
        Self { cause, remark }
    }

    /// An error in values that came from the caller.
    pub(crate) fn without_file(cause: Cause, message: String) -> Self {
        Self::new(cause, Path::new(""), Place::File, message)
    }

    pub(crate) fn with_cause(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    pub(crate) fn from_io(file: &Path, action: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound if action == "read" => "no such file".to_owned(),
            io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
            io::ErrorKind::PermissionDenied => "permission denied".to_owned(),
            _ => error.to_string(),
        };
        Self::new(Cause::Io(error.kind()), file, Place::File, format!("cannot {action}: {cause}"))
    }

    /// The broad cause.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// The file, as the caller named it, unless the fault is in values that came from no file.
    pub fn file(&self) -> Option<&Path> {
        Some(self.remark.file.as_path()).filter(|file| !file.as_os_str().is_empty())
    }

    /// The place in the file.
    pub fn place(&self) -> &Place {
        &self.remark.place
    }

    /// The cause in words, without the file and the place.
    pub fn message(&self) -> &str {
        &self.remark.text
    }
}

/// What errors and warnings share.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub file: PathBuf,
    pub place: Place,
    pub text: String,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.file.as_os_str().is_empty() && self.place == Place::File {
            return f.write_str(&self.text);
        }
        write!(f, "{}", self.file.display())?;
        match &self.place {
            Place::File => {}
            Place::Line(line) => write!(f, ", line {line}")?,
            Place::LineColumn(line, column) => write!(f, ", line {line}, column {column}")?,
            Place::Byte(offset) => write!(f, ", byte {offset}")?,
            Place::Path(path) => write!(f, ", at {}", path.escape_debug())?,
        }
        write!(f, ": {}", self.text)
    }
}

/// Quotes a piece of a file for a message: short, and with no control codes for the terminal.
pub(crate) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let mut shown = String::from("`");
    for (index, character) in text.chars().enumerate() {
        if index == SHOWN {
            shown.push_str("...");
            break;
        } else if character.is_control() {
            shown.extend(character.escape_debug());
        } else {
            shown.push(character);
        }
    }
    shown + "`"
}

/// The entry of `known` that `word` is most likely a misspelling of.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    // The comparison is quadratic in the lengths, and no keyword is this long.
    const LONGEST: usize = 64;
    let word = Some(word).filter(|word| word.len() <= LONGEST)?.to_lowercase();
    known
        .into_iter()
        .filter(|candidate| candidate.len() <= LONGEST)
        .map(|candidate| (strsim::jaro_winkler(&word, &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}
