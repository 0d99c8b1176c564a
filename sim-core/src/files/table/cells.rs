//! From text to rows of cells.

use super::numbers::is_number;

/// A space stands for any run of blanks. Where two fit equally well, the earlier wins.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// How many lines are tried with each separator.
const SAMPLE: usize = 200;

pub(super) struct Sheet {
    pub separator: char,
    /// Without the empty ones and the comments.
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// From 1.
    pub line: usize,
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The columns in which it has something.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty())
    }

    pub fn count_numbers(&self) -> usize {
        self.cells.iter().filter(|cell| is_number(cell)).count()
    }
}

impl Sheet {
    pub fn split(text: &str) -> Self {
        let lines = || text.lines().zip(1..).filter(|(text, _)| !is_comment(text));
        let rows_with = |separator| {
            let row = move |(text, line)| Row {
                line,
                cells: cells_of(text, separator),
            };
            lines().map(row).filter(|row| row.filled().next().is_some())
        };
        // The last lines are the surest to be data, however long the preamble is.
        let fit = |&separator: &char| {
            let lines = text.lines().rev().filter(|line| !is_comment(line));
            let sample = lines.filter(|line| line.contains(|c: char| c.is_ascii_digit()));
            let is_data = |line: &&str| {
                let cells = cells_of(line, separator);
                cells.iter().filter(|cell| is_number(cell)).count() >= 2
                    && !cells.iter().any(|cell| holds_a_stronger(separator, cell))
            };
            let sample = sample.take(SAMPLE);
            // Where nothing is a number, the separator still decides what a message quotes.
            let is_used = sample.clone().any(|line| line.contains(separator));
            (sample.filter(is_data).count(), is_used)
        };
        let separator = SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(',');
        let rows = rows_with(separator).collect();
        Self { separator, rows }
    }
}

/// `0,5;1,5` splits at its commas into two numbers and `5;1`, which gives the mistake away.
fn holds_a_stronger(separator: char, cell: &str) -> bool {
    matches!(separator, ',' | ' ') && cell.contains([';', '\t', '|'])
        || separator == ',' && cell.split(' ').filter(|part| is_number(part)).count() > 1
}

/// A spreadsheet's `#N/A` or `#DIV/0!` is a bad cell, not a comment.
fn is_comment(line: &str) -> bool {
    const BAD_CELLS: [&str; 8] = [
        "N/A", "NV", "DIV/", "VALUE!", "REF!", "NAME?", "NUM!", "###",
    ];
    line.trim_start().strip_prefix('#').is_some_and(|rest| {
        let has_digit = rest.contains(|c: char| c.is_ascii_digit());
        !(has_digit && BAD_CELLS.iter().any(|bad| rest.starts_with(bad)))
    })
}

/// Each line is split alone, so that a stray quote in a title cannot swallow the rows below it.
fn cells_of(line: &str, separator: char) -> Vec<String> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{FEFF}' | '\u{200B}');
    let tidy = |cell: &str| cell.trim_matches(is_padding).to_owned();
    if separator == ' ' {
        return line.split_ascii_whitespace().map(tidy).collect();
    }
    if !line.contains('"') {
        return line.split(separator).map(tidy).collect();
    }
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).delimiter(separator as u8);
    let record = reader.from_reader(line.as_bytes()).into_records().next();
    let record = record.and_then(Result::ok).unwrap_or_default();
    record.iter().map(tidy).collect()
}
