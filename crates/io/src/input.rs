//! The one way in for every reader.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::text::{self, Text};
use crate::{Cause, Error, Place, Result, limits};

/// The content of a file, with the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Input {
    name: PathBuf,
    bytes: Vec<u8>,
}

impl Input {
    /// Reads a whole file or pipe of at most [`limits::FILE_BYTES`].
    ///
    /// # Errors
    /// The file cannot be read, or is too large.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let failed = |error: io::Error| Error::from_io(path, "read", &error);
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        check_size(path, size)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize).map_err(|error| failed(error.into()))?;
        // A pipe states no size, so the limit also bounds the reading.
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
        Ok(Self::from_bytes(path, bytes))
    }

    /// Content that is already in memory. The extension of `name` picks the format.
    pub fn from_bytes(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into() }
    }

    /// The name that messages use.
    pub fn name(&self) -> &Path {
        &self.name
    }

    pub(crate) fn error(&self, place: Place, cause: impl Into<String>) -> Error {
        Error::new(Cause::Invalid, &self.name, place, cause)
    }

    pub(crate) fn too_large(&self, place: Place, what: &str, limit: usize) -> Error {
        let cause = format!("more {what} than the limit of {limit}");
        Error::new(Cause::TooLarge, &self.name, place, cause)
    }

    /// The raw content, which is never empty.
    pub(crate) fn bytes(&self) -> Result<&[u8]> {
        check_size(&self.name, self.bytes.len() as u64)?;
        if self.bytes.is_empty() {
            return Err(self.error(Place::File, "the file is empty"));
        }
        Ok(&self.bytes)
    }

    /// The content as text that is not blank, whatever its encoding and line endings.
    pub(crate) fn text(&self) -> Result<Text<'_>> {
        let text =
            text::decode(self.bytes()?).map_err(|(place, cause)| self.error(place, cause))?;
        if text.as_str().trim().is_empty() {
            return Err(self.error(Place::File, "the file is empty"));
        }
        Ok(text)
    }

    /// The first few lines without leading space, decoded leniently, for telling formats apart.
    pub(crate) fn opening(&self) -> String {
        text::decode_lossy(&self.bytes[..self.bytes.len().min(4096)]).trim_start().to_owned()
    }
}

fn check_size(path: &Path, size: u64) -> Result<()> {
    if size > limits::FILE_BYTES {
        let cause = "the file is larger than the limit of 4 GiB";
        return Err(Error::new(Cause::TooLarge, path, Place::File, cause));
    }
    Ok(())
}

/// The extension in lower case, or an empty string.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
