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

/// The most bytes that are read of one kind of file.
#[derive(Clone, Copy)]
pub(crate) struct SizeLimit {
    pub bytes: u64,
    pub message: &'static str,
}

impl SizeLimit {
    const ANY: Self =
        Self { bytes: limits::FILE_BYTES, message: "the file is larger than the limit of 4 GiB" };
    pub const JSON: Self = Self {
        bytes: limits::JSON_BYTES,
        message: "the file is larger than the limit of 1 GiB for JSON",
    };
    pub const URDF: Self = Self {
        bytes: limits::URDF_BYTES,
        message: "the file is larger than the limit of 64 MiB for URDF",
    };

    fn check(self, file: &Path, size: u64) -> Result<()> {
        if size > self.bytes {
            return Err(Error::new(Cause::TooLarge, file, Place::File, self.message));
        }
        Ok(())
    }
}

impl Input {
    /// Reads a whole file or pipe.
    ///
    /// # Errors
    /// It cannot be read, or is over the [limit](limits) for its extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_within(path.as_ref(), SizeLimit::ANY)
    }

    /// Reads all of standard input, whose format is then found from its content.
    ///
    /// # Errors
    /// It cannot be read, or is over [`limits::FILE_BYTES`].
    pub fn stdin() -> Result<Self> {
        Self::from_reader(Path::new("standard input"), io::stdin().lock(), 0, SizeLimit::ANY)
    }

    pub(crate) fn open_within(path: &Path, limit: SizeLimit) -> Result<Self> {
        let own = match extension(path).as_str() {
            "json" => SizeLimit::JSON,
            "urdf" => SizeLimit::URDF,
            _ => SizeLimit::ANY,
        };
        let failed = |error: io::Error| Error::from_io(path, "read", &error);
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        Self::from_reader(path, file, size, if limit.bytes < own.bytes { limit } else { own })
    }

    fn from_reader(name: &Path, source: impl Read, size: u64, limit: SizeLimit) -> Result<Self> {
        let failed = |error: io::Error| Error::from_io(name, "read", &error);
        limit.check(name, size)?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize).map_err(|error| failed(error.into()))?;
        // A pipe states no size, so the limit also bounds the reading.
        source.take(limit.bytes + 1).read_to_end(&mut bytes).map_err(failed)?;
        limit.check(name, bytes.len() as u64)?;
        Ok(Self::from_bytes(name, bytes))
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

    pub(crate) fn size(&self) -> u64 {
        self.bytes.len() as u64
    }

    /// The raw content, which is never empty.
    pub(crate) fn bytes(&self) -> Result<&[u8]> {
        SizeLimit::ANY.check(&self.name, self.size())?;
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

    /// The same, for a format with a limit of its own, whatever the file is called.
    pub(crate) fn text_within(&self, limit: SizeLimit) -> Result<Text<'_>> {
        limit.check(&self.name, self.size())?;
        self.text()
    }

    /// The first lines without leading space, decoded leniently, for telling formats apart.
    pub(crate) fn opening(&self) -> String {
        text::decode_lossy(&self.bytes[..self.bytes.len().min(1 << 16)]).trim_start().to_owned()
    }
}

/// The extension in lower case, or an empty string.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
