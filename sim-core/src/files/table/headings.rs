//! Finds where the numbers start, and which columns hold the time and the value.

use super::cells::Row;
use super::numbers::is_number;
use super::{Problem, quoted};

const TIME_WORDS: [&str; 7] = ["t", "time", "zeit", "temps", "tiempo", "tempo", "tijd"];
/// The spellings of a unit of time, and its length in seconds as a fraction.
const UNITS: [(&[&str], [f64; 2]); 5] = [
    (&["ns", "nanoseconds"], [1.0, 1e9]),
    (&["us", "µs", "μs", "micros", "microseconds"], [1.0, 1e6]),
    (&["ms", "msec", "millis", "milliseconds"], [1.0, 1e3]),
    (&["min", "minutes"], [60.0, 1.0]),
    (&["h", "hr", "hours"], [3600.0, 1.0]),
];

pub(super) struct Table<'r> {
    /// The lines above the numbers.
    preamble: &'r [Row],
    pub rows: &'r [Row],
    /// Of the time, and of the value.
    pub columns: [usize; 2],
    unit: [f64; 2],
}

impl<'r> Table<'r> {
    fn new(rows: &'r [Row], start: usize, columns: [usize; 2]) -> Self {
        let (preamble, rows) = rows.split_at(start);
        let mut table = Self {
            preamble,
            rows,
            columns,
            unit: [1.0; 2],
        };
        let is_unit = |word: String| UNITS.iter().find(|(names, _)| names.contains(&&*word));
        let last_words = table.headings(columns[0]).filter_map(|h| words(h).pop());
        let unit = last_words.filter_map(is_unit).next();
        table.unit = unit.map_or(table.unit, |(_, fraction)| *fraction);
        table
    }

    /// What stands above a column: its heading, and perhaps its unit in a row of its own.
    fn headings(&self, column: usize) -> impl Iterator<Item = &'r str> + use<'r> {
        let columns = self.columns;
        let is_header = move |row: &&Row| columns.iter().all(|&c| !row.cell(c).is_empty());
        let headers = self.preamble.iter().rev().take(2).take_while(is_header);
        let headers = headers.filter(|row| row.count_numbers() == 0);
        headers.map(move |row| row.cell(column))
    }

    fn is_headed_time(&self, column: usize) -> bool {
        self.headings(column).any(|heading| {
            let (name, unit) = heading.split_once(['(', '[', '/']).unwrap_or((heading, ""));
            // A capital T is as often a temperature or a torque.
            let is_time = |word: &String| TIME_WORDS.contains(&&**word) && name.trim() != "T";
            matches!(&words(name)[..], [word] if is_time(word)) && !unit.contains('°')
        })
    }

    pub fn seconds(&self, time: f64) -> f64 {
        time * self.unit[0] / self.unit[1]
    }
}

fn words(heading: &str) -> Vec<String> {
    let words = heading.split(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

/// The table of a file that has two columns.
pub(super) fn find_pair(rows: &[Row]) -> Result<Table<'_>, Problem> {
    let Some(first) = rows.iter().position(|row| row.count_numbers() >= 2) else {
        return Err(without_numbers(rows));
    };
    // A faulty first row must be reported, not taken for a header.
    let faulty = rows[..first].iter().rev().take_while(|r| is_like_data(r));
    let start = first - faulty.count();
    let mut filled = rows[first].filled();
    let columns = [(); 2].map(|()| filled.next().unwrap_or_default());
    // Words after the two columns are notes. Anything else could be the value that was meant.
    let has_more = |row: &&Row| {
        let mut others = row.filled().filter(|column| !columns.contains(column));
        let is_note =
            |column| column > columns[1] && row.cell(column).starts_with(char::is_alphabetic);
        row.filled().count() > 2 && !others.all(is_note)
    };
    if let Some(row) = rows[start..].iter().find(has_more) {
        let count = row.filled().count();
        let text = format!(
            "there are {count} columns, so it is unclear which are the time and the value: keep \
             two, or name them with `Input::table_file_columns`. If the commas are decimal \
             commas, part the cells with semicolons"
        );
        return Err(Problem::on(row, text));
    }
    let table = Table::new(rows, start, columns);
    Ok(match columns.map(|column| table.is_headed_time(column)) {
        [false, true] => Table::new(rows, start, [columns[1], columns[0]]),
        _ => table,
    })
}

fn is_like_data(row: &Row) -> bool {
    let first = row.filled().next().map_or("", |column| row.cell(column));
    let digits = first.trim_start_matches(['-', '+', '.']);
    let is_wordy_title = row.filled().count() == 1 && first.contains(char::is_alphabetic);
    let is_not_finite = first.parse().is_ok_and(|number: f64| !number.is_finite());
    is_not_finite
        || row.count_numbers() > 0 && row.filled().count() <= 2
        || digits.starts_with(|c: char| c.is_ascii_digit()) && !is_wordy_title
}

fn without_numbers(rows: &[Row]) -> Problem {
    let Some(row) = rows.iter().find(|row| is_like_data(row)) else {
        return Problem::in_file("it has no rows of numbers");
    };
    let mut cells = row.filled().map(|column| row.cell(column));
    let text = match cells.find(|cell| !is_number(cell)) {
        Some(cell) => format!("{} is not a number", quoted(cell)),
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
        let [time, value] = names.map(quoted);
        let text = format!("no line has both the headings {time} and {value}");
        return Err(Problem::in_file(text));
    };
    let header = &rows[index];
    let [time, value] = names.map(|name| match columns_headed(header, name)[..] {
        [column] => Ok(column),
        _ => Err(format!("several columns are headed {}", quoted(name))),
    });
    let on_header = |text| Problem::on(header, text);
    let columns = [time.map_err(on_header)?, value.map_err(on_header)?];
    let is_units = |row: &Row| row.count_numbers() == 0 && !is_like_data(row);
    let start = index + 1 + usize::from(rows.get(index + 1).is_some_and(is_units));
    if start == rows.len() {
        return Err(on_header("no rows of numbers follow the header".into()));
    }
    let is_wider = |row: &&Row| row.filled().next_back() > header.filled().next_back();
    match rows[start..].iter().find(is_wider) {
        Some(row) => Err(Problem::on(row, "it has more cells than the header".into())),
        None => Ok(Table::new(rows, start, columns)),
    }
}
