//! Things worth knowing that did not stop the work.

use std::fmt;
use std::path::Path;

use crate::error::Remark;
use crate::{Place, limits};

/// Something that was skipped, guessed or dropped. It prints like an [`Error`](crate::Error).
#[derive(Clone, Debug)]
pub struct Warning {
    remark: Remark,
    repeats: usize,
}

impl Warning {
    /// The file, as the caller named it.
    pub fn file(&self) -> &Path {
        &self.remark.file
    }

    /// The first place that it applies to.
    pub fn place(&self) -> &Place {
        &self.remark.place
    }

    /// The warning in words, without the file and the place.
    pub fn message(&self) -> &str {
        &self.remark.text
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.repeats {
            0 => write!(f, "{}", self.remark),
            repeats => write!(f, "{} (and {repeats} more like it)", self.remark),
        }
    }
}

/// Collects warnings for the caller to show. One that repeats in a file is kept once.
#[derive(Clone, Debug, Default)]
pub struct Warnings {
    kept: Vec<Warning>,
    omitted: usize,
}

impl Warnings {
    /// An empty collection.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a warning about `place` in `file`.
    #[doc(hidden)]
    pub fn push(&mut self, file: &Path, place: Place, message: impl Into<String>) {
        self.push_with(file, || place, message.into());
    }

    /// Finds the place only for a warning that is kept, since that may take a search.
    pub(crate) fn push_with(&mut self, file: &Path, place: impl FnOnce() -> Place, text: String) {
        let same = |kept: &&mut Warning| kept.message() == text && kept.file() == file;
        if let Some(earlier) = self.kept.iter_mut().find(same) {
            earlier.repeats += 1;
        } else if self.kept.len() < limits::WARNINGS {
            let remark = Remark { file: file.to_owned(), place: place(), text };
            self.kept.push(Warning { remark, repeats: 0 });
        } else {
            self.omitted += 1;
        }
    }

    /// The warnings, oldest first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Warning> {
        self.kept.iter()
    }

    /// Whether there was nothing to warn of.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// How many more came after [`limits::WARNINGS`] was reached.
    pub fn omitted(&self) -> usize {
        self.omitted
    }
}
