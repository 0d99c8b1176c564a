//! Finds where the numbers start, and which columns hold the time and the value.

use std::collections::BTreeSet;

use super::cells::{Content, Row};
use super::times::{is_among, names_time, words};
use super::{Problem, quoted};
use crate::base::{Each, inserted, sort_seldom};

/// How the headings start under which even a number is a note.
const NOTES: [&str; 5] = ["note", "comment", "remark", "label", "annotation"];
const TOTALS: &str =
    "total totals totale sum subtotal mean average avg summe gesamt mittelwert somme";
/// A header may have rows for names, for units, and for how the logger took its samples.
const HEADER_ROWS: usize = 3;

pub(super) struct Table<'r> {
    /// The lines above the numbers.
    preamble: &'r [Row],
    pub rows: &'r [Row],
    /// Of the time, and of the value.
    pub columns: [usize; 2],
}

impl<'r> Table<'r> {
    fn new(rows: &'r [Row], start: usize, columns: [usize; 2]) -> Self {
        let (preamble, rows) = rows.split_at(start);
        Self {
            preamble,
            rows,
            columns,
        }
    }

    /// The rows that have something above a column, the nearest first.
    pub fn headings(&self, column: usize) -> Vec<&'r Row> {
        // A rule or a remark may stand between the header and the numbers.
        let is_remark = |row: &&Row| row.cells.len() == 1;
        let rows = self.preamble.iter().rev().skip_while(is_remark);
        let is_time = |row: &Row| self.columns.iter().any(|&c| names_time(row.cell(c)));
        if self.preamble.last().as_ref().is_some_and(is_remark)
            && !rows.clone().take(HEADER_ROWS).any(is_time)
        {
            return Vec::new();
        }
        let nearest = rows.take(HEADER_ROWS).enumerate();
        // A title has one cell, but so may the row of units.
        let is_header = |&(above, row): &(usize, &Row)| {
            let is_filled = self.columns.iter().all(|&c| !row.cell(c).is_empty());
            (is_filled || row.cells.len() > 1 && above == 0)
                && (row.numbers().count() == 0 || is_time(row) && above == 0)
        };
        let headers = nearest.take_while(is_header).map(|(_, row)| row);
        headers.filter(|row| !row.cell(column).is_empty()).collect()
    }

    fn is_headed_time(&self, column: usize) -> bool {
        (self.headings(column).iter()).any(|row| names_time(row.cell(column)))
    }

    /// The first row with a further cell that could be the time or the value that was meant.
    fn first_in_doubt(&self) -> Option<&'r Row> {
        let others = |row: &'r Row| row.filled().filter(|c| !self.columns.contains(c));
        let wordy = |row: &'r Row| others(row).filter(|&c| row.content(c) == Content::Words);
        let wordy: BTreeSet<usize> = inserted(self.rows.iter().flat_map(wordy));
        let has_time = self.columns.iter().any(|&c| self.is_headed_time(c));
        let is_note = |row: &Row, column: usize| match row.content(column) {
            // A decimal comma would have made the row longer than the header.
            _ if notes_header(self.preamble, column)
                .is_some_and(|header| row.cells.len() <= header.cells.len()) =>
            {
                true
            }
            Content::Number => false,
            Content::Words => has_time || !self.is_headed_time(column),
            _ => wordy.contains(&column),
        };
        (self.rows.iter()).find(|row| !others(row).all(|column| is_note(row, column)))
    }
}

/// The row that heads a column as one of notes, if any does.
fn notes_header(preamble: &[Row], column: usize) -> Option<&Row> {
    preamble.iter().rev().take(HEADER_ROWS).find(|row| {
        matches!(&words(row.cell(column))[..], [word] if NOTES.iter().any(|n| word.starts_with(n)))
    })
}

/// The table of a file that has two columns of numbers, and perhaps others of notes.
pub(super) fn find_pair(rows: &[Row]) -> Result<Table<'_>, Problem> {
    let Some(first) = rows.iter().position(|row| row.numbers().count() >= 2) else {
        return Err(without_numbers(rows));
    };
    let mut numbers: Vec<usize> = rows[first].numbers().collect();
    let has_notes = |column| notes_header(&rows[..first], column).is_some();
    sort_seldom(&mut numbers, |&a, &b| has_notes(a).cmp(&has_notes(b)));
    let columns = [numbers[0].min(numbers[1]), numbers[0].max(numbers[1])];
    // A faulty first row must be reported, not taken for a header.
    let above = rows[..first].iter().rev();
    let start = first - above.take_while(|row| is_like_data(row, columns)).count();
    let mut table = Table::new(rows, start, columns);
    if let Some(row) = table.first_in_doubt() {
        let count = row.filled().count().max(3);
        let text = format!(
            "there are {count} columns, so it is unclear which are the time and the value: keep \
             two, or name them with `Input::table_file_columns` or `--columns`. If the commas are \
             decimal commas, part the cells with semicolons"
        );
        return Err(Problem::on(row, text));
    }
    refuse_totals(&table)?;
    if columns.each(|column| table.is_headed_time(column)) == [false, true] {
        table.columns.reverse();
    }
    Ok(table)
}

/// Under a column of labels, a spreadsheet's last row may pass for one more reading.
fn refuse_totals(table: &Table<'_>) -> Result<(), Problem> {
    let is_total = |cell: &&String| words(cell).last().is_some_and(|it| is_among(TOTALS, it));
    let labels = |row: &'_ Row| {
        row.cells
            .iter()
            .take(table.columns[0].min(table.columns[1]))
            .find(is_total)
            .cloned()
    };
    match table.rows.last().and_then(|row| Some((row, labels(row)?))) {
        Some((row, label)) => Err(Problem::on(
            row,
            format!(
                "{} heads a summary, not a reading: remove the row",
                quoted(&label)
            ),
        )),
        None => Ok(()),
    }
}

fn is_like_data(row: &Row, columns: [usize; 2]) -> bool {
    use Content::{Empty, Gap, Number, Numeral, Words};
    let first = row.cell(columns[0]);
    match columns.each(|column| row.content(column)) {
        _ if names_time(first) => false,
        // A title, such as `2024 trial`.
        [Numeral, Empty] => !first.contains(char::is_alphabetic),
        [Number | Numeral, _] | [_, Number] => true,
        // A dash stands for no unit, too.
        [Gap, other] => other != Words && first.chars().count() > 1,
        [Words, Gap] => row.cell(columns[1]).len() > 1,
        _ => false,
    }
}

fn without_numbers(rows: &[Row]) -> Problem {
    let is_data = |row: &&Row| {
        let first = row.filled().next().unwrap_or_default();
        is_like_data(row, [first, first + 1])
    };
    let Some(row) = rows.iter().find(is_data) else {
        return Problem::in_file("it has no rows of numbers");
    };
    let text = match row.filled().find(|&c| row.content(c) != Content::Number) {
        Some(column) => format!("{} is not a number", quoted(row.cell(column))),
        None => "there is one column".to_owned(),
    };
    Problem::on(row, text + ": a row needs a time in seconds, and a value")
}

/// The table under two given headings.
pub(super) fn find_named<'r>(rows: &'r [Row], names: [&str; 2]) -> Result<Table<'r>, Problem> {
    let columns_headed = |row: &Row, name: &str| -> Vec<usize> {
        // Our own CSV guards a heading that looks like a formula with an apostrophe.
        let is_it = |cell: &str| cell == name.trim() || cell.strip_prefix('\'') == Some(name);
        row.filled().filter(|&c| is_it(row.cell(c))).collect()
    };
    let has_both = |row: &Row| names.iter().all(|n| !columns_headed(row, n).is_empty());
    let Some(index) = rows.iter().position(has_both) else {
        let [time, value] = names.each(quoted);
        let text = format!("no line has both the headings {time} and {value}");
        return Err(Problem::in_file(text));
    };
    let header = &rows[index];
    let [time, value] = names.each(|name| match columns_headed(header, name)[..] {
        [column] => Ok(column),
        _ => Err(format!("several columns are headed {}", quoted(name))),
    });
    let on_header = |text| Problem::on(header, text);
    let columns = [time.map_err(on_header)?, value.map_err(on_header)?];
    let is_units = |row: &Row| !is_like_data(row, columns);
    let start = index + 1 + usize::from(rows.get(index + 1).is_some_and(is_units));
    if start == rows.len() {
        return Err(on_header("no rows of numbers follow the header".into()));
    }
    let is_wider = |row: &&Row| row.filled().next_back() > header.filled().next_back();
    match rows[start..].iter().find(is_wider) {
        Some(row) => Err(Problem::on(row, "it has more cells than the header".into())),
        None => {
            let table = Table::new(rows, start, columns);
            refuse_totals(&table).map(|()| table)
        }
    }
}
