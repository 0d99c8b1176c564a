//! Reads a table of times and values, as spreadsheets and loggers save them.

mod cells;
mod headings;
mod numbers;
mod times;

use std::path::Path;

use self::cells::{Row, Sheet};
use self::numbers::Mark;
use super::text::{quoted, text_of};
use crate::base::{Error, ErrorKind};
use crate::elements::Input;

impl Input {
    /// A [`table`](Self::table) from a text file with two columns: time, and value.
    ///
    /// The file may be UTF-8, UTF-16 or Windows-1252. Commas, semicolons, tabs or spaces may part
    /// its cells, and numbers may have decimal commas. A title, a header, notes, empty rows and
    /// lines that start with `#` are passed over. Times are in seconds, unless their heading gives
    /// another unit, as `time (ms)` does, or they are a stopwatch's.
    ///
    /// # Errors
    /// If the file cannot be read, or anything in it is ambiguous, out of order or not a number.
    /// The message gives the line.
    pub fn table_file(name: impl Into<String>, path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self::table(name, read_table(path)?))
    }

    /// Like [`table_file`](Self::table_file), for a file with more columns. It takes the two with
    /// these headings.
    ///
    /// # Errors
    /// As for [`table_file`](Self::table_file), and if no line holds each heading exactly once.
    pub fn table_file_columns(
        name: impl Into<String>,
        path: impl AsRef<Path>,
        time_heading: &str,
        value_heading: &str,
    ) -> Result<Self, Error> {
        let rows = read_table_columns(path, time_heading, value_heading)?;
        Ok(Self::table(name, rows))
    }
}

/// The `(time, value)` rows of a file that [`Input::table_file`] could read.
///
/// # Errors
/// As for [`Input::table_file`].
pub fn read_table(path: impl AsRef<Path>) -> Result<Vec<(f64, f64)>, Error> {
    read(path.as_ref(), None)
}

/// The `(time, value)` rows of a file that [`Input::table_file_columns`] could read.
///
/// # Errors
/// As for [`Input::table_file_columns`].
pub fn read_table_columns(
    path: impl AsRef<Path>,
    time_heading: &str,
    value_heading: &str,
) -> Result<Vec<(f64, f64)>, Error> {
    read(path.as_ref(), Some([time_heading, value_heading]))
}

/// Why a file is unusable.
struct Problem {
    line: Option<usize>,
    text: String,
}

impl Problem {
    fn in_file(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { line: None, text }
    }

    fn on(row: &Row, text: String) -> Self {
        let line = Some(row.line);
        Self { line, text }
    }
}

fn read(path: &Path, headings: Option<[&str; 2]>) -> Result<Vec<(f64, f64)>, Error> {
    let bytes = std::fs::read(path).map_err(|e| Problem::in_file(format!("cannot read it: {e}")));
    let refusal = |what| Problem::in_file(format!("it is {what}: save it as CSV, in UTF-8"));
    let rows = bytes.and_then(|bytes| parse(&text_of(&bytes).map_err(refusal)?, headings));
    rows.map_err(|Problem { line, text }| {
        let line = line.map_or(String::new(), |line| format!(", line {line}"));
        Error::new(ErrorKind::Data, format!("{}{line}: {text}", path.display()))
    })
}

fn parse(text: &str, headings: Option<[&str; 2]>) -> Result<Vec<(f64, f64)>, Problem> {
    let sheet = Sheet::split(text);
    let table = match headings {
        Some(headings) => headings::find_named(&sheet.rows, headings)?,
        None => headings::find_pair(&sheet.rows)?,
    };
    let mark = Mark::used_in(table.rows, table.columns, sheet.separator)?;
    let [time_column, value_column] = table.columns;
    let clock = times::Clock::of(&table.headings(time_column), table.rows, time_column)?;
    // Video trackers have no velocity for the first and last frames.
    let has_value = |row: &Row| !row.cell(value_column).is_empty();
    let first = table.rows.iter().position(has_value).unwrap_or(0);
    let last = table.rows.iter().rposition(has_value).unwrap_or(0);
    let mut pairs = Vec::with_capacity(table.rows.len());
    let mut previous: Option<(f64, &Row)> = None;
    for (index, row) in table.rows.iter().enumerate() {
        let unreadable = |what: &str, column: usize| match row.cell(column) {
            "" => Problem::on(row, format!("the {what} is missing")),
            cell => Problem::on(row, format!("the {what} {} is not a number", quoted(cell))),
        };
        let time = clock.seconds(row.cell(time_column), mark);
        let time = time.ok_or_else(|| unreadable("time", time_column))?;
        if (first..=last).contains(&index) {
            let value = mark.read(row.cell(value_column));
            pairs.push((
                time,
                value.ok_or_else(|| unreadable("value", value_column))?,
            ));
        }
        if let Some((_, before)) = previous.filter(|&(earlier, _)| time <= earlier) {
            let (now, then) = (row.cell(time_column), before.cell(time_column));
            let line = before.line;
            let text = format!("the time {now} is not later than the {then} on line {line}");
            return Err(Problem::on(row, text + ": times must rise"));
        }
        previous = Some((time, row));
    }
    Ok(pairs)
}
