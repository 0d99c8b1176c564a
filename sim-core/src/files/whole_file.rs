//! Writes a file so that a crash or a full disk leaves the old one as it was.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::base::{Error, ErrorKind};

/// Replaces the file at `path` with `contents`, in one move.
///
/// # Errors
/// If it cannot be written.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), Error> {
    let write = || match Draft::for_file(path)? {
        Some(draft) => draft.commit(contents),
        None => fs::write(path, contents),
    };
    write().map_err(|error| cannot_write(path, &error))
}

/// Finds out whether [`write_whole`] can write to `path`, and changes nothing.
///
/// # Errors
/// If it cannot.
pub fn check_writable(path: &Path) -> Result<(), Error> {
    (Draft::for_file(path).map(drop)).map_err(|error| cannot_write(path, &error))
}

/// The error for a file that cannot be written.
pub fn cannot_write(path: &Path, error: &io::Error) -> Error {
    Error::new(ErrorKind::Data, format!("cannot write {path:?}: {error}"))
}

/// A temporary file beside the one that it will replace.
struct Draft {
    file: File,
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// `None` for a device or a pipe, which must be written in place.
    fn for_file(path: &Path) -> io::Result<Option<Self>> {
        static DRAFTS: AtomicU64 = AtomicU64::new(0);
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        let names_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        if names_a_folder || path.file_name().is_none() || path.is_dir() {
            return Err(io::Error::other("it names a folder, not a file"));
        }
        let target = match &existing {
            Some(metadata) if !metadata.is_file() => return Ok(None),
            Some(_) => {
                // A rename would replace a read-only file, and a link instead of its target.
                OpenOptions::new().append(true).open(path)?;
                fs::canonicalize(path)?
            }
            None => path.to_owned(),
        };
        let (process, number) = (std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
        // Processes on different nodes of a cluster can share a folder and a process ID.
        let clock = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
        let name = format!(".draft-{process}-{number}-{}", clock.subsec_nanos());
        let path = target.with_file_name(name);
        let file = File::create_new(&path)?;
        if let Some(metadata) = existing {
            // Some file systems have no permissions to keep.
            let _ = file.set_permissions(metadata.permissions());
        }
        Ok(Some(Self { file, path, target }))
    }

    fn commit(mut self, contents: &[u8]) -> io::Result<()> {
        self.file.write_all(contents)?;
        self.file.sync_all()?;
        fs::rename(&self.path, &self.target)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // After a commit there is nothing left to remove.
        let _ = fs::remove_file(&self.path);
    }
}
