//! The table of meters that a person reads.

use sim_core::Recording;

use crate::drawing::shortened;
use crate::drawing::ticks::significant;
use crate::findings::Findings;

/// Columns that would pass this many characters go on in another block.
const LINE: usize = 100;
const DIGITS: usize = 7;

pub(super) fn headings(recording: &Recording) -> impl Iterator<Item = String> {
    let meters = recording.series().iter();
    let meters = meters.map(|series| format!("{}.{}", series.meter(), series.label()));
    ["time".to_owned()].into_iter().chain(meters)
}

/// The first `keys` columns are repeated in each block. A row that is short has failed.
pub(super) fn format(headings: &[String], keys: usize, rows: &[&Vec<f64>]) -> String {
    let columns = headings.iter().enumerate().map(|(index, heading)| {
        let digits = if index < keys { 10 } else { DIGITS };
        let cell = |row: &&Vec<f64>| row.get(index).map(|&value| significant(value, digits));
        let cells = rows.iter().map(|row| cell(row).unwrap_or("failed".into()));
        column(shortened(heading, 60), &cells.collect::<Vec<_>>())
    });
    let columns: Vec<Vec<String>> = columns.collect();
    let (keys, mut rest) = columns.split_at(keys);
    let width = |column: &Vec<String>| column[0].chars().count();
    let mut blocks = Vec::new();
    while blocks.is_empty() || !rest.is_empty() {
        let mut used: usize = keys.iter().map(width).sum();
        let fitting = rest.iter().take_while(|column| {
            used += width(column);
            used <= LINE
        });
        let (shown, later) = rest.split_at(fitting.count().max(1).min(rest.len()));
        let line = |row: usize| {
            let cells: String = keys.iter().chain(shown).map(|c| &*c[row]).collect();
            cells.trim_end().to_owned() + "\n"
        };
        blocks.push((0..=rows.len()).map(line).collect::<String>());
        rest = later;
    }
    blocks.join("\n")
}

/// The summary, and the table with its names to the left.
pub(super) fn of_findings(findings: &Findings) -> String {
    let cell = |row: &Vec<String>, index: usize| shortened(&row[index], 60);
    let width = |index| {
        findings
            .rows
            .iter()
            .map(|row| cell(row, index).chars().count())
            .max()
    };
    let widths: Vec<usize> = (0..findings.rows[0].len()).filter_map(width).collect();
    let lines = findings.rows.iter().map(|row| {
        let cells = (0..)
            .zip(&widths)
            .map(|(index, width)| format!("  {:width$}", cell(row, index)));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    });
    shortened(&findings.summary, 400) + "\n" + &lines.collect::<String>()
}

/// The heading and the cells at one width, with their decimal points in line.
fn column(heading: String, cells: &[String]) -> Vec<String> {
    let point = |cell: &String| cell.find(['.', 'e']).unwrap_or(cell.len());
    let after = cells.iter().map(|cell| cell.len() - point(cell)).max();
    let after = after.unwrap_or(0);
    let padded = |cell: &String| format!("{cell}{}", " ".repeat(after + point(cell) - cell.len()));
    let lines: Vec<String> = [heading]
        .into_iter()
        .chain(cells.iter().map(padded))
        .collect();
    let width = lines.iter().map(|line| line.chars().count()).max();
    let width = width.unwrap_or(0) + 2;
    lines.iter().map(|line| format!("{line:>width$}")).collect()
}
