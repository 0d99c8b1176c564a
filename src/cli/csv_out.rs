//! CSV that is written as it is computed.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use sim_core::plumbing::cannot_write;
use sim_core::{Error, Recording};

use super::args::{is_standard_output, takes_standard_output};

/// How long a row may wait in the buffer while more are coming.
const LONGEST_WAIT: Duration = Duration::from_millis(200);

pub(super) struct CsvOut {
    out: BufWriter<Box<dyn Write>>,
    path: PathBuf,
    flushed: Instant,
    /// The first failure, after which nothing more is written.
    failure: Option<io::Error>,
}

impl CsvOut {
    /// Writes the header: the `leading` columns, the time, and the meters.
    pub fn create(path: &Path, leading: &[&str], meters: &Recording) -> Result<Self, Error> {
        let out: Box<dyn Write> = match is_standard_output(path) {
            true => Box::new(io::stdout()),
            false => Box::new(File::create(path).map_err(|error| cannot_write(path, &error))?),
        };
        let mut csv = Self {
            out: BufWriter::new(out),
            path: path.to_owned(),
            flushed: Instant::now(),
            failure: None,
        };
        csv.attempt(|out| {
            (leading.iter()).try_for_each(|name| write!(out, "{},", text_cell(name)))?;
            meters.write_csv_header(&mut *out)?;
            out.flush()
        });
        Ok(csv)
    }

    /// Writes a row, with every digit of its numbers and then some empty cells.
    pub fn row(&mut self, numbers: &[f64], blanks: usize) {
        self.attempt(|out| {
            for (index, number) in numbers.iter().enumerate() {
                let comma = if index == 0 { "" } else { "," };
                write!(out, "{comma}{:?}", number + 0.0)?;
            }
            writeln!(out, "{:,<blanks$}", "")
        });
        if self.flushed.elapsed() >= LONGEST_WAIT {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        self.attempt(Write::flush);
        self.flushed = Instant::now();
    }

    fn attempt(&mut self, write: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = write(&mut self.out).err();
        }
    }

    /// Whether rows still reach their reader.
    pub fn is_open(&self) -> bool {
        self.failure.is_none()
    }

    /// Whether a write has failed, other than because the reader has left.
    pub fn has_failed(&self) -> bool {
        (self.failure.as_ref()).is_some_and(|error| error.kind() != io::ErrorKind::BrokenPipe)
    }

    pub fn takes_standard_output(&self) -> bool {
        takes_standard_output(&self.path)
    }

    pub fn takes_the_terminal(&self) -> bool {
        self.takes_standard_output() && io::stdout().is_terminal()
    }

    pub fn finish(mut self) -> Result<(), Error> {
        self.flush();
        match &self.failure {
            Some(error) if self.has_failed() => Err(cannot_write(&self.path, error)),
            _ => Ok(()),
        }
    }
}

/// A cell that a spreadsheet shows as this text, and never runs as a formula.
fn text_cell(text: &str) -> String {
    let is_risky =
        (text.trim_start_matches(' ')).starts_with(['=', '+', '-', '@', '\t', '\r', '\n']);
    let text = format!("{}{text}", if is_risky { "'" } else { "" });
    match text.contains([',', ';', '"', '\t', '\r', '\n']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}
