//! From text to rows of cells.

use std::borrow::Cow;

use super::numbers::is_number;
use super::times::{is_stopwatch, names_time};

/// A space stands for any run of blanks. Where two fit equally well, the earlier wins.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];
/// How many lines are tried with each separator.
const SAMPLE: usize = 200;
/// In lines.
const LONGEST_NOTE: usize = 20;

pub(super) struct Sheet {
    pub separator: char,
    /// Without the empty ones and the comments, unless a comment is the header.
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// From 1.
    pub line: usize,
    pub cells: Vec<String>,
}

/// What a cell holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Content {
    /// Or a stopwatch's reading.
    Number,
    /// It starts as a number does, like `1.5 N` or a date.
    Numeral,
    /// What programs write where they have no number.
    Gap,
    Words,
    Empty,
}

impl Content {
    fn of(cell: &str) -> Self {
        const GAPS: [&str; 8] = ["", "n/a", "na", "nan", "inf", "infinity", "null", "none"];
        let unsigned = cell.trim_start_matches(['-', '+', '−', '–', '—', '.', '#', '?']);
        let mut words = (cell.split(|c: char| !c.is_alphabetic())).filter(|word| word.len() > 1);
        let is_ordinal = |word| ["st", "nd", "rd", "th"].contains(&word);
        if cell.is_empty() {
            Self::Empty
        } else if is_number(cell) || is_stopwatch(cell) {
            Self::Number
        } else if GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(unsigned))
            && !cell.starts_with("---")
        {
            Self::Gap
        } else if !unsigned.starts_with(|c: char| c.is_ascii_digit())
            || cell.starts_with('#')
            || words.next().is_some_and(is_ordinal)
            || words.next().is_some()
        {
            Self::Words
        } else {
            Self::Numeral
        }
    }
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The columns in which it has something.
    pub fn filled(&self) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| !self.cells[column].is_empty())
    }

    pub fn content(&self, column: usize) -> Content {
        Content::of(self.cell(column))
    }

    /// The columns in which it has a number.
    pub fn numbers(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| self.content(column) == Content::Number)
    }
}

impl Sheet {
    pub fn split(text: &str) -> Self {
        // The last lines are the surest to be data, however long the preamble is.
        let fit = |&separator: &char| {
            let lines = text.lines().rev().filter(|line| !is_comment(line));
            let sample = lines.filter(|line| line.contains(|c: char| c.is_ascii_digit()));
            let is_data = |line: &&str| {
                let cells = cells_of(line, separator);
                let numbers = cells.iter().filter(|c| Content::of(c) == Content::Number);
                numbers.count() >= 2 && !cells.iter().any(|cell| holds_a_stronger(separator, cell))
            };
            let sample = sample.take(SAMPLE);
            // Where nothing is a number, the separator still decides what a message quotes.
            let is_used = sample.clone().any(|line| line.contains(separator));
            (sample.filter(is_data).count(), is_used)
        };
        let separator = SEPARATORS.into_iter().rev().max_by_key(fit).unwrap_or(',');
        let (mut rows, mut has_data) = (Vec::new(), false);
        for (text, line) in records(text, separator) {
            let text = &*text;
            let comment = is_comment(text).then(|| text.trim_start().trim_start_matches('#'));
            let cells = cells_of(comment.unwrap_or(text), separator);
            let row = Row { line, cells };
            // NumPy and gnuplot write the header as a comment.
            let is_header = || {
                let mut headings = row.cells.iter().take(2);
                !has_data && row.numbers().count() == 0 && headings.any(|it| names_time(it))
            };
            if row.filled().count() > usize::from(comment.is_some())
                && (comment.is_none() || is_header())
            {
                has_data = has_data || row.numbers().count() >= 2;
                rows.push(row);
            }
        }
        Self { separator, rows }
    }
}

/// The lines with their numbers, but as one where a quoted note goes on over several. A stray quote
/// cannot swallow a row of numbers.
fn records(text: &str, separator: char) -> Vec<(Cow<'_, str>, usize)> {
    let (lines, mut records, mut next) = (text.lines().collect::<Vec<_>>(), Vec::new(), 0);
    let is_unmatched = |line: &&str| line.matches('"').count() % 2 == 1;
    while let Some(&line) = lines.get(next) {
        let opens = is_unmatched(&line)
            && (line.starts_with('"') || line.contains(&format!("{separator}\"")));
        let rest = lines[next + 1..]
            .iter()
            .take(if opens { LONGEST_NOTE } else { 0 });
        let is_words = |line: &&&str| {
            let note = line.split('"').next().unwrap_or_default();
            cells_of(note, separator)
                .iter()
                .filter(|it| is_number(it))
                .count()
                < 2
        };
        let more = rest
            .take_while(is_words)
            .position(is_unmatched)
            .map_or(0, |it| it + 1);
        let joined = (more > 0).then(|| lines[next..=next + more].join(" ").into());
        records.push((joined.unwrap_or(Cow::Borrowed(line)), next + 1));
        next += 1 + more;
    }
    records
}

/// `0,5;1,5` splits at its commas into two numbers and `5;1`, which gives the mistake away.
fn holds_a_stronger(separator: char, cell: &str) -> bool {
    let stronger: &[char] = match separator {
        ',' => &[';', '\t', '|', ' '],
        ' ' => &[';', '|'],
        _ => &[],
    };
    let mut parts = cell.split(stronger).filter(|part| !part.is_empty());
    parts.clone().count() > 1 && parts.all(is_number)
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

fn cells_of(line: &str, separator: char) -> Vec<String> {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\u{FEFF}' | '\u{200B}');
    let tidy = |cell: &str| cell.trim_matches(is_padding).to_owned();
    if separator == ' ' {
        return between_blanks(line).iter().map(|cell| tidy(cell)).collect();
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

/// A heading keeps its unit, as in `time (ms)` or `t / ms`, and a note its words and digits.
fn between_blanks(line: &str) -> Vec<String> {
    let (mut cells, mut numbers, mut is_open) = (Vec::<String>::new(), 0, false);
    for word in line.split_ascii_whitespace() {
        let is_link = word == "/" || word == "in";
        let is_unit = is_open || is_link || word.starts_with(['(', '[']);
        let last = cells
            .last_mut()
            .filter(|last| !is_number(last) && !is_stopwatch(last));
        match last.filter(|_| is_unit || numbers >= 2) {
            Some(last) => *last += &format!(" {word}"),
            None => {
                numbers += usize::from(Content::of(word) == Content::Number);
                cells.push(word.to_owned());
            }
        }
        let last = cells.last().map_or("", String::as_str);
        is_open = is_link || last.rfind(['(', '[']) > last.rfind([')', ']']);
    }
    cells
}
