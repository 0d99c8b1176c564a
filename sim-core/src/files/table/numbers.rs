//! Numbers with a decimal point or a decimal comma, and perhaps with their thousands marked.

use super::cells::Row;
use super::{Problem, quoted};
use crate::base::Each;

/// What marks thousands whichever the decimal mark is.
const GAPS: [char; 6] = [' ', '\u{A0}', '\u{2009}', '\u{202F}', '\'', '’'];

/// A file's decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mark {
    Point,
    Comma,
}

pub(super) fn is_number(cell: &str) -> bool {
    Mark::Point.read(cell).is_some() || Mark::Comma.read(cell).is_some()
}

impl Mark {
    /// The finite number that `cell` spells with this mark.
    pub fn read(self, cell: &str) -> Option<f64> {
        let (decimal, thousands) = match self {
            Self::Point => ('.', ','),
            Self::Comma => (',', '.'),
        };
        let text = cell.replace(['−', '–'], "-");
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(&text);
        let end = unsigned.find([decimal, 'e', 'E']).unwrap_or(unsigned.len());
        let (whole, rest) = unsigned.split_at(end);
        let groups: Vec<&str> = (whole.split(|c| c == thousands || GAPS.contains(&c))).collect();
        let is_grouped_well = groups.len() == 1
            || (1..=3).contains(&groups[0].len())
                && !groups[0].starts_with('0')
                && groups[1..].iter().all(|group| group.len() == 3)
                && !rest.starts_with(['e', 'E']);
        let digits = groups.concat();
        let is_sound = is_grouped_well && digits.bytes().all(|b| b.is_ascii_digit());
        if !is_sound || rest == "," || rest.contains(thousands) {
            return None;
        }
        let size: f64 = (digits + &rest.replace(decimal, ".")).parse().ok()?;
        let sign = if text.starts_with('-') { -1.0 } else { 1.0 };
        size.is_finite().then_some(sign * size)
    }

    /// The mark that the numbers in `columns` use. `1,234` can be read both ways, so it needs
    /// another number, or the separator, to settle it.
    pub fn used_in(rows: &[Row], columns: [usize; 2], separator: char) -> Result<Self, Problem> {
        let mut proven: Option<(Self, &Row)> = None;
        let mut doubtful = Vec::new();
        for (row, column) in rows.iter().flat_map(|row| columns.each(|c| (row, c))) {
            let cell = row.cell(column);
            let mark = match (Self::Point.read(cell), Self::Comma.read(cell)) {
                (Some(_), None) => Self::Point,
                (None, Some(_)) => Self::Comma,
                (one, other) => {
                    doubtful.extend((one != other).then_some((row, column)));
                    continue;
                }
            };
            let (first, proof) = *proven.get_or_insert((mark, row));
            if first != mark {
                let (cell, line) = (quoted(cell), proof.line);
                let (here, there) = (mark.name(), first.name());
                let text = format!("{cell} has a decimal {here}, but line {line} has a {there}");
                return Err(Problem::on(row, text + ": use one or the other"));
            }
        }
        if let Some((mark, _)) = proven {
            return Ok(mark);
        }
        let (usual, sign) = match separator {
            ';' => (Self::Comma, ','),
            _ => (Self::Point, '.'),
        };
        // Beside 950, 1.050 may well be a thousand and fifty.
        let has_hundreds = columns.each(|column| {
            let whole = |row: &Row| row.cell(column).parse::<i64>().ok();
            separator != ','
                && rows
                    .iter()
                    .filter_map(whole)
                    .any(|n| n.unsigned_abs() >= 100)
        });
        let unsettled = doubtful.into_iter().find(|&(row, column)| {
            !row.cell(column).contains(sign) || has_hundreds[usize::from(column == columns[1])]
        });
        unsettled.map_or(Ok(usual), |(row, column)| Err(ambiguous(row, column)))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

fn ambiguous(row: &Row, column: usize) -> Problem {
    let cell = row.cell(column);
    let (small, large) = (cell.replace(',', "."), cell.replace([',', '.'], ""));
    let text = format!(
        "{cell:?} is ambiguous, as it could mean {small} or {large}: save the numbers without \
         thousands separators, or with another count of decimals"
    );
    Problem::on(row, text)
}
