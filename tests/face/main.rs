//! What a user sees of a run: the command line, the report, snapshots, table files and the gallery.

mod command_line;
mod gallery;
mod guest;
mod outputs;
mod program;
mod reports;
mod scenes;
mod snapshots;
mod studies;
mod sweeps;
mod table_files;
