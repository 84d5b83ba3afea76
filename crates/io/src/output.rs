//! The one way out for every writer.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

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

    /// Finds out before any long work whether the file could be written. Nothing is changed.
    ///
    /// # Errors
    /// Its folder does not exist, it is a folder itself, or it is protected.
    pub fn check(&self) -> Result<()> {
        let checked = self.path.as_deref().map(Draft::beside).transpose();
        checked.map(drop).map_err(|error| Error::from_io(self.name(), "write", &error))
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
    let Some((draft, file)) = Draft::beside(path)? else {
        return buffered(File::options().append(true).open(path)?, content);
    };
    buffered(&file, content)?;
    file.sync_all()?;
    drop(file);
    fs::rename(&draft.path, &draft.target)
}

/// A file beside its target, which is removed unless it has been renamed.
struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// An empty draft, or `None` for a pipe or a device, which a rename would destroy.
    fn beside(path: &Path) -> io::Result<Option<(Self, File)>> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        let existing = fs::metadata(path).ok();
        let is_stream =
            ["/dev/stdout", "/dev/stderr", "/dev/fd"].iter().any(|s| path.starts_with(s));
        match &existing {
            None if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            Some(metadata) if metadata.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
            Some(metadata) if is_stream || !metadata.is_file() => return Ok(None),
            // A rename would get past the file's own protection.
            Some(metadata) if metadata.permissions().readonly() => {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            _ => {}
        }
        // Follow a symbolic link, so that the file behind it changes and the link stays.
        let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let (draft, file) = loop {
            let count = COUNT.fetch_add(1, Ordering::Relaxed);
            let path = target.with_file_name(format!(".bladesmith-{}-{count}", std::process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                file => break file.map(|file| (Self { path, target }, file))?,
            }
        };
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        Ok(Some((draft, file)))
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // After the rename there is nothing to remove.
        let _ = fs::remove_file(&self.path);
    }
}
