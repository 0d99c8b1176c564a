//! What is read from files and written to them.

mod drawing;
mod snapshot;
mod table;
mod text;
mod whole_file;

pub use self::drawing::Drawing;
pub use self::snapshot::Snapshot;
pub use self::table::{read_table, read_table_columns};
pub use self::whole_file::{cannot_write, check_writable, write_whole};
