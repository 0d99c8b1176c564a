//! The meters' values on every frame, and their CSV form.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::base::OutputId;
use crate::model::Column;

/// The meters' values on every frame of a run, from frame 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Recording {
    times: Vec<f64>,
    series: Vec<Series>,
}

/// One column of one meter, through time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Series {
    output: OutputId,
    column: usize,
    meter: String,
    label: String,
    #[serde(with = "any_floats")]
    values: Vec<f64>,
}

impl Series {
    /// The meter's handle.
    pub fn output(&self) -> OutputId {
        self.output
    }

    /// 0 for the meter's `x`, and 1 to 4 for `y1` to `y4`.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The meter's name.
    pub fn meter(&self) -> &str {
        &self.meter
    }

    /// The column's label.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The value on each frame.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// `meter.label`, led by an apostrophe if a spreadsheet would take it for a formula.
    fn heading(&self) -> String {
        let name = self.meter.trim_start_matches(' ');
        let is_risky = name.starts_with(['=', '+', '-', '@', '\t', '\r', '\n']);
        let guard = if is_risky { "'" } else { "" };
        format!("{guard}{}.{}", self.meter, self.label)
    }
}

impl Recording {
    pub(crate) fn new(columns: &[Column]) -> Self {
        let series = |column: &Column| Series {
            output: OutputId(column.id),
            column: column.index,
            meter: column.meter.clone(),
            label: column.label.clone(),
            values: Vec::new(),
        };
        Self {
            times: Vec::new(),
            series: columns.iter().map(series).collect(),
        }
    }

    pub(crate) fn push(&mut self, time: f64, values: impl Iterator<Item = f64>) {
        self.times.push(time);
        for (series, value) in self.series.iter_mut().zip(values) {
            series.values.push(value);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.times.clear();
        for series in &mut self.series {
            series.values.clear();
        }
    }

    /// The number of frames.
    pub fn len(&self) -> usize {
        self.times.len()
    }

    /// Whether it holds no frame.
    pub fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    /// The time of each frame.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// Every column, in the order added. A meter's `x` is here only if it was given one.
    pub fn series(&self) -> &[Series] {
        &self.series
    }

    /// The values of the column with this label, in the meter with this name.
    pub fn column(&self, meter: &str, label: &str) -> Option<&[f64]> {
        let is_wanted = |series: &&Series| series.meter == meter && series.label == label;
        self.series.iter().find(is_wanted).map(Series::values)
    }

    /// Writes a header and a row for each frame. The first column is the time, and each other is
    /// headed `meter.label`. Numbers keep every digit.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, mut out: impl Write) -> io::Result<()> {
        self.write_csv_header(&mut out)?;
        self.write_csv_rows(out)
    }

    /// Writes only the header of [`write_csv`](Self::write_csv).
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv_header(&self, mut out: impl Write) -> io::Result<()> {
        // Quoting all text keeps it in one cell also where `;` or a tab is the separator.
        let mut header = csv::WriterBuilder::new();
        let headings: Vec<String> = self.series.iter().map(Series::heading).collect();
        if headings.iter().any(|heading| heading.contains([';', '\t'])) {
            header.quote_style(csv::QuoteStyle::Always);
        }
        let mut header = header.from_writer(Vec::new());
        header.write_record(["time".to_owned()].iter().chain(&headings))?;
        let bytes = header.into_inner();
        out.write_all(&bytes.map_err(csv::IntoInnerError::into_error)?)
    }

    /// Writes only the rows of [`write_csv`](Self::write_csv), for output in instalments.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv_rows(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        for (frame, time) in self.times.iter().enumerate() {
            // `Debug` gives the shortest exact digits, with an exponent where that is shorter.
            write!(out, "{time:?}")?;
            for series in &self.series {
                match series.values.get(frame) {
                    Some(value) => write!(out, ",{:?}", value + 0.0)?,
                    None => write!(out, ",")?,
                }
            }
            writeln!(out)?;
        }
        out.flush()
    }

    /// The text that [`write_csv`](Self::write_csv) writes.
    pub fn to_csv(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        let _ = self.write_csv(&mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// JSON has no NaN or infinity, so formats for people to read get those as text.
mod any_floats {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    #[derive(Serialize, Deserialize)]
    #[serde(untagged)]
    enum Written {
        Finite(f64),
        Other(String),
    }

    pub fn serialize<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
        if !serializer.is_human_readable() {
            return values.serialize(serializer);
        }
        serializer.collect_seq(values.iter().map(|&value| match value.is_finite() {
            true => Written::Finite(value),
            false => Written::Other(value.to_string()),
        }))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
        if !deserializer.is_human_readable() {
            return Vec::deserialize(deserializer);
        }
        let read = |written| match written {
            Written::Finite(value) => Ok(value),
            Written::Other(text) => text.parse().map_err(D::Error::custom),
        };
        let written = Vec::deserialize(deserializer)?;
        written.into_iter().map(read).collect()
    }
}
