//! Snapshot files that earlier releases saved. If a test here fails, so do users' files.

mod changes;
mod files;
mod reading;
mod resuming;
mod scenes;
