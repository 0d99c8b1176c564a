//! Writes a file so that a crash or a full disk leaves the old one as it was.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use crate::base::{Error, ErrorKind};

/// Replaces the file at `path` with `contents`, in one move.
///
/// # Errors
/// If it cannot be written. If only the move fails, the message says where the contents are.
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
    is_finished: bool,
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
        Ok(Some(Self {
            file,
            path,
            target,
            is_finished: false,
        }))
    }

    fn commit(mut self, contents: &[u8]) -> io::Result<()> {
        self.file.write_all(contents)?;
        self.file.sync_all()?;
        self.is_finished = true;
        // Windows refuses this while another program has the target open.
        fs::rename(&self.path, &self.target).map_err(|error| {
            io::Error::other(format!(
                "{error}. The finished file is kept as {:?}",
                self.path
            ))
        })
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_finished {
            let _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_finished_file_that_cannot_be_moved_is_kept_and_named() {
        let folder = std::env::temp_dir().join(format!("whole-file-{}", std::process::id()));
        fs::create_dir_all(&folder).unwrap();
        let draft = Draft::for_file(&folder.join("run.json")).unwrap().unwrap();
        let kept = draft.path.clone();
        fs::create_dir(&draft.target).unwrap();
        let message = draft.commit(b"a week's work").unwrap_err().to_string();
        assert!(message.contains(&format!("kept as {kept:?}")), "{message}");
        assert_eq!(fs::read(&kept).unwrap(), b"a week's work");
        fs::remove_dir_all(folder).unwrap();
    }
}
