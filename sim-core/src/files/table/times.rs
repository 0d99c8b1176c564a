//! The column of times: its unit, and a stopwatch's readings.

use super::cells::Row;
use super::numbers::Mark;
use super::{Problem, quoted};

const TIME_WORDS: &str = "time times timestamp elapsed zeit temps tiempo tempo tijd";
/// A length of time, in seconds, as a fraction.
type Length = [f64; 2];
const SECOND: Length = [1.0, 1.0];
const MINUTE: Length = [60.0, 1.0];
const HOUR: Length = [3600.0, 1.0];
/// Each unit's spellings. A word of three letters or more may also end in `s`.
const UNITS: [(&str, Length); 9] = [
    ("ps picosecond", [1.0, 1e12]),
    ("ns nsec nanosecond", [1.0, 1e9]),
    ("us µs μs usec µsec μsec micros microsecond", [1.0, 1e6]),
    (
        "ms msec millis millisec millisecond millisekunden",
        [1.0, 1e3],
    ),
    (
        "s sec second sek sekunden seconde seg segundo secondi",
        SECOND,
    ),
    ("min minute minuten minuto", MINUTE),
    ("h hr hrs hour std stunden heure hora", HOUR),
    ("d day", [86_400.0, 1.0]),
    ("week", [604_800.0, 1.0]),
];
/// A table may be of something against a length, an angle or a speed.
const OTHER_UNITS: &str =
    "m mm cm km in ft rad deg rev rpm hz khz n kn nm g kg v mv ma pa kpa mpa bar psi k w kw";

pub(super) fn words(heading: &str) -> Vec<String> {
    let words = heading.split(|c: char| !c.is_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    words.map(str::to_lowercase).collect()
}

pub(super) fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

fn length_of(word: &str) -> Option<Length> {
    let singular = word.strip_suffix('s').filter(|stem| stem.len() > 2);
    let spells = |list| is_among(list, word) || singular.is_some_and(|it| is_among(list, it));
    UNITS.iter().find(|unit| spells(unit.0)).map(|unit| unit.1)
}

/// A heading's name, and what it marks as its unit: `t (ms)`, `t / ms`, `t, ms` or `t in ms`.
fn name_and_unit(heading: &str) -> (&str, Option<&str>) {
    if let Some((name, rest)) = heading.split_once(['(', '[', '{']) {
        return (name, rest.split([')', ']', '}']).next().map(str::trim));
    }
    let parts = (heading.split_once(['/', ','])).or_else(|| heading.split_once(" in "));
    parts.map_or((heading, None), |(name, unit)| (name, Some(unit.trim())))
}

pub(super) fn names_time(heading: &str) -> bool {
    let (name, unit) = name_and_unit(heading);
    // A capital T is as often a temperature or a torque.
    let is_t = name.trim() == "t" || name.starts_with("t_");
    let is_time = |word: &String| is_among(TIME_WORDS, word);
    let words = words(name);
    (is_t || words.first().is_some_and(is_time) || words.last().is_some_and(is_time))
        && unit.is_none_or(|unit| !unit.contains('°'))
}

/// Whether it is like `1:02` or `0:01:02.5`.
pub(super) fn is_stopwatch(cell: &str) -> bool {
    let whole = cell.split_once(['.', ',']).unwrap_or((cell, "0"));
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    let parts = whole.0.split(':');
    (2..=3).contains(&parts.clone().count()) && parts.chain([whole.1]).all(is_digits)
}

/// How a column's cells become seconds.
pub(super) struct Clock {
    /// Of a plain number, or of the first part of `1:02`, if the heading gives it.
    unit: Option<Length>,
    is_stopwatch: bool,
}

impl Clock {
    /// `headings` are the rows above the column, the nearest first.
    pub fn of(headings: &[&Row], rows: &[Row], column: usize) -> Result<Self, Problem> {
        let unit = unit_among(headings, column)?;
        let readings = || rows.iter().filter(|row| is_stopwatch(row.cell(column)));
        let Some(first) = readings().next() else {
            let is_stopwatch = false;
            return Ok(Self { unit, is_stopwatch });
        };
        let (cell, is_stopwatch) = (first.cell(column), true);
        let has_hours = cell.matches(':').count() == 2;
        let has_fraction = readings().any(|row| row.cell(column).contains(['.', ',']));
        let problem = if has_hours && !cell.trim_start_matches('0').starts_with(':') {
            "is not a number, and may be a time of day: give the time since the start"
        } else if has_hours && unit == Some(MINUTE) {
            "has three parts, but its heading starts with minutes: write it like 01:02.50"
        } else if !has_hours && !has_fraction && unit.is_none() {
            "is ambiguous: head the column `time (mm:ss)` or `time (hh:mm)`"
        } else {
            return Ok(Self { unit, is_stopwatch });
        };
        Err(Problem::on(first, format!("{} {problem}", quoted(cell))))
    }

    pub fn seconds(&self, cell: &str, mark: Mark) -> Option<f64> {
        if !self.is_stopwatch {
            let [times, over] = self.unit.unwrap_or(SECOND);
            return Some(mark.read(cell)? * times / over).filter(|time| time.is_finite());
        }
        let parts = cell.split(':').map(|it| it.replace(',', ".").parse().ok());
        let parts: Vec<f64> = parts.collect::<Option<_>>()?;
        let is_sound = is_stopwatch(cell) && parts[1..].iter().all(|&part| part < 60.0);
        let total = parts.iter().fold(0.0, |sum, part| 60.0 * sum + part);
        let ends_in_minutes = parts.len() == 2 && self.unit == Some(HOUR);
        // A plain number has no unit here, unless it is 0.
        (is_sound || cell == "0").then_some(if ends_in_minutes { 60.0 * total } else { total })
    }
}

/// The unit in a column's name, or in a row under that. What stands above the name is a title.
fn unit_among(headings: &[&Row], column: usize) -> Result<Option<Length>, Problem> {
    let named = headings.iter().position(|row| names_time(row.cell(column)));
    let header = &headings[..named.map_or(headings.len(), |above| above + 1)];
    let mut unknown = None;
    for (above, row) in header.iter().enumerate() {
        let (name, marked) = name_and_unit(row.cell(column));
        let mut bare = words(name);
        let last = bare.pop().unwrap_or_default();
        // Alone, `d` and `h` are as often a distance and a height.
        let is_symbol = bare.is_empty() && header.len() == 1 && last.len() == 1;
        let is_plural = last.ends_with('s') && !is_among(TIME_WORDS, &last);
        let unit = match marked {
            Some(unit) => unit,
            None if named.is_some_and(|named| above < named) => name.trim(),
            None if length_of(&last).is_some() && !is_symbol => &last,
            None if named.is_some() && is_plural && !is_among("values stamps", &last) => &last,
            None => continue,
        };
        if let Some(length) = length_in(unit).or(length_of(&last).filter(|_| !bare.is_empty())) {
            return Ok(Some(length));
        }
        let is_other = unit.contains(['/', '°', '%'])
            || words(unit).iter().all(|word| is_among(OTHER_UNITS, word));
        if !words(unit).is_empty() && (named.is_some() || above == 0 && !is_other) {
            let text = format!(
                "{} is not a known unit of time: convert the times, and head them `time (s)`. If \
                 a sign is garbled, save the file as UTF-8",
                quoted(unit)
            );
            unknown = Some(Problem::on(row, text));
        }
    }
    unknown.map_or(Ok(None), Err)
}

/// The length of `ms` or `s since start`, or of the first part of `mm:ss`.
fn length_in(unit: &str) -> Option<Length> {
    let unit = unit.to_lowercase();
    if let Some((first, _)) = unit.split_once(':') {
        return match first {
            "hh" => Some(HOUR),
            "m" | "mm" => Some(MINUTE),
            first => length_of(first),
        };
    }
    let (first, rest) = unit.split_once([' ', ',']).unwrap_or((&unit, ""));
    let has_factor = rest.contains(|c: char| c.is_ascii_digit() || c == '/');
    length_of(first.trim_end_matches('.')).filter(|_| !has_factor)
}
