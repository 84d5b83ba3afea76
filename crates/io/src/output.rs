//! The one way out for every writer.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::{Cause, Error, Place, Result};

/// Where a result goes: a file, which is written whole or not at all, or standard output.
#[derive(Clone, Debug)]
pub struct Output {
    path: Option<PathBuf>,
}

impl Output {
    /// The file at `path`. Nothing is touched until [`write`](Self::write).
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self { path: Some(path.into()) }
    }

    /// Standard output.
    pub fn stdout() -> Self {
        Self { path: None }
    }

    /// Whether this is standard output.
    pub fn is_stdout(&self) -> bool {
        self.path.is_none()
    }

    /// The name that messages use.
    pub fn name(&self) -> &Path {
        self.path.as_deref().unwrap_or(Path::new("standard output"))
    }

    /// The extension that picks the format, in lower case. Standard output takes `json`.
    #[doc(hidden)]
    pub fn extension(&self) -> String {
        self.path.as_deref().map_or_else(|| "json".to_owned(), crate::input::extension)
    }

    /// Runs `content` on a buffered writer. A file is built beside its destination and renamed
    /// into place, so after a failure the destination is as it was.
    ///
    /// # Errors
    /// The destination cannot be written, or `content` fails.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        match &self.path {
            Some(path) => replace(path, content),
            None => buffered(io::stdout().lock(), content),
        }
        .map_err(|error| Error::from_io(self.name(), "write", &error))
    }

    /// Refuses a name that promises another format. One with no extension promises none.
    #[doc(hidden)]
    pub fn expect_format(&self, extension: &str) -> Result<()> {
        if self.is_stdout() || ["", extension].contains(&self.extension().as_str()) {
            return Ok(());
        }
        let format = extension.to_uppercase();
        let message = format!("the result is {format}; the name should end in .{extension}");
        Err(Error::new(Cause::UnknownFormat, self.name(), Place::File, message))
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> Error {
        Error::new(Cause::Invalid, self.name(), Place::File, cause)
    }
}

fn buffered(
    sink: impl Write,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(1 << 16, sink);
    content(&mut writer)?;
    writer.flush()
}

fn replace(path: &Path, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // Renaming over a pipe or a device would destroy it.
        Some(metadata) if !metadata.is_file() => return buffered(File::create(path)?, content),
        // A rename would get past the file's own protection.
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        _ => {}
    }
    // Follow a symbolic link, so that the file behind it changes and the link stays.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().ok_or(io::ErrorKind::IsADirectory)?;
    // `create_new` gives the usual permissions, where a temporary file would be private.
    let draft = tempfile::Builder::new()
        .prefix(".bladesmith-")
        .make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    buffered(draft.as_file(), content)?;
    draft.as_file().sync_all()?;
    draft.persist(&target).map(drop).map_err(|failure| failure.error)
}
