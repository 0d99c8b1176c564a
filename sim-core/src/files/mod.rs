//! What is read from files and written to them.

mod snapshot;
mod table;
mod whole_file;

pub use self::snapshot::Snapshot;
pub use self::table::{read_table, read_table_columns};
pub use self::whole_file::{cannot_write, check_writable, write_whole};
