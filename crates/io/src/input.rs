//! The one way in for every reader.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use crate::text::{self, Text};
use crate::{Cause, Columns, Error, Place, Result, Warnings, gzip, limits};

/// The content of a file, with the name that messages call it by.
///
/// Content that is compressed with gzip is unpacked, and `part.stl.gz` then counts as `part.stl`.
#[derive(Clone, Debug)]
pub struct Input {
    name: PathBuf,
    /// Content from memory that cannot be unpacked keeps its error for the reader.
    bytes: Result<Vec<u8>>,
    columns: Option<Columns>,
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

    /// The tighter of this limit and the one for the file's extension.
    fn for_file(self, file: &Path) -> Self {
        let own = match extension(unpacked_name(file)).as_str() {
            "json" | "gltf" => Self::JSON,
            "urdf" => Self::URDF,
            _ => Self::ANY,
        };
        if self.bytes < own.bytes { self } else { own }
    }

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
    /// It cannot be read or unpacked, or is over the [limit](limits) for its extension.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_within(path.as_ref(), SizeLimit::ANY)
    }

    /// Reads all of standard input, whose format is then found from its content.
    ///
    /// # Errors
    /// It cannot be read or unpacked, or is over [`limits::FILE_BYTES`].
    pub fn stdin() -> Result<Self> {
        let name = Path::new("standard input");
        let bytes = read_all(name, io::stdin().lock(), 0, SizeLimit::ANY)?;
        Self::unpacked(name.into(), bytes, SizeLimit::ANY).checked()
    }

    pub(crate) fn open_within(path: &Path, limit: SizeLimit) -> Result<Self> {
        let limit = limit.for_file(path);
        Self::unpacked(path.into(), read_file(path, limit)?, limit).checked()
    }

    /// Content that is already in memory. The extension of `name` picks the format.
    pub fn from_bytes(name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        let name = name.into();
        let limit = SizeLimit::ANY.for_file(&name);
        Self::unpacked(name, bytes.into(), limit)
    }

    fn unpacked(name: PathBuf, bytes: Vec<u8>, limit: SizeLimit) -> Self {
        // The header of a binary STL may hold any bytes, and so may look like gzip.
        let is_stl = || extension(&name) == "stl" && crate::mesh::has_binary_stl_length(&bytes);
        let is_packed = gzip::is_packed(&bytes) && !is_stl();
        let bytes = if is_packed { gzip::unpack(&name, &bytes, limit) } else { Ok(bytes) };
        Self { name, bytes, columns: None }
    }

    fn checked(self) -> Result<Self> {
        Ok(Self { bytes: Ok(self.bytes?), ..self })
    }

    /// Names the columns of a table of points or an SWC neuron, in place of its header or its
    /// extension. A file of another kind is read as usual, with a warning.
    #[must_use]
    pub fn with_columns(self, columns: Columns) -> Self {
        Self { columns: Some(columns), ..self }
    }

    /// The name that messages use.
    pub fn name(&self) -> &Path {
        &self.name
    }

    /// The extension that picks the format, in lower case.
    pub(crate) fn extension(&self) -> String {
        extension(unpacked_name(&self.name))
    }

    /// Where the paths that the file names start.
    pub(crate) fn folder(&self) -> &Path {
        self.name.parent().unwrap_or(Path::new(""))
    }

    pub(crate) fn columns(&self) -> Option<&Columns> {
        self.columns.as_ref()
    }

    /// For the readers of files that have no columns to name.
    pub(crate) fn ignore_columns(&self, warnings: &mut Warnings) {
        if self.columns.is_some() {
            let message = "this is not a table, so the names given for columns are not used";
            warnings.push(&self.name, Place::File, message);
        }
    }

    pub(crate) fn error(&self, place: Place, cause: impl Into<String>) -> Error {
        Error::new(Cause::Invalid, &self.name, place, cause)
    }

    pub(crate) fn too_large(&self, place: Place, what: &str, limit: usize) -> Error {
        let cause = format!("more {what} than the limit of {limit}");
        Error::new(Cause::TooLarge, &self.name, place, cause)
    }

    pub(crate) fn size(&self) -> u64 {
        self.bytes.as_ref().map_or(0, Vec::len) as u64
    }

    /// The raw content, which is never empty.
    pub(crate) fn bytes(&self) -> Result<&[u8]> {
        SizeLimit::ANY.check(&self.name, self.size())?;
        let bytes = self.bytes.as_ref().map_err(Error::clone)?;
        if bytes.is_empty() {
            return Err(self.error(Place::File, "the file is empty"));
        }
        Ok(bytes)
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
        let bytes = self.bytes.as_deref().unwrap_or_default();
        text::decode_lossy(&bytes[..bytes.len().min(1 << 16)]).trim_start().to_owned()
    }
}

/// The bytes of a file as they are stored.
pub(crate) fn read_file(path: &Path, limit: SizeLimit) -> Result<Vec<u8>> {
    let failed = |error: io::Error| Error::from_io(path, "read", &error);
    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    read_all(path, file, size, limit)
}

fn read_all(name: &Path, source: impl Read, size: u64, limit: SizeLimit) -> Result<Vec<u8>> {
    let failed = |error: io::Error| Error::from_io(name, "read", &error);
    limit.check(name, size)?;
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size as usize).map_err(|error| failed(error.into()))?;
    // A pipe states no size, so the limit also bounds the reading.
    source.take(limit.bytes + 1).read_to_end(&mut bytes).map_err(failed)?;
    limit.check(name, bytes.len() as u64)?;
    Ok(bytes)
}

/// A file's name without its `.gz`.
pub(crate) fn unpacked_name(path: &Path) -> &Path {
    path.file_stem().filter(|_| extension(path) == "gz").map_or(path, Path::new)
}

/// The extension in lower case, or an empty string.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}
