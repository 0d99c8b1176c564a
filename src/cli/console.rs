//! The terminal: messages and the progress bar.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use sim_core::{Error, ErrorKind};

/// Writes to standard error. If that is closed, there is nobody to tell.
pub(super) fn say(heading: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{heading}: {message}");
}

/// Writes to standard output. A reader that has left, as `head` does, is no error.
pub(super) fn print(text: &str) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let problem = format!("cannot write to standard output: {error}");
            Err(Error::new(ErrorKind::Data, problem))
        }
        _ => Ok(()),
    }
}

/// A bar on standard error, if that is a terminal and the work takes long.
pub(super) struct Progress {
    bar: ProgressBar,
    next_draw: Instant,
}

impl Progress {
    const STEPS: u64 = 10_000;
    const PATIENCE: Duration = Duration::from_millis(500);
    const PAUSE: Duration = Duration::from_millis(100);

    pub fn new(is_wanted: bool) -> Self {
        let bar = match is_wanted {
            true => ProgressBar::new(Self::STEPS),
            false => ProgressBar::hidden(),
        };
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {percent}%  {msg}  {eta} left")
        {
            bar.set_style(style);
        }
        let next_draw = Instant::now() + Self::PATIENCE;
        Self { bar, next_draw }
    }

    /// For work whose end cannot be foreseen.
    pub fn open_ended() -> Self {
        let progress = Self::new(true);
        progress.bar.set_style(ProgressStyle::default_spinner());
        progress
    }

    pub fn show(&mut self, share: f64, message: impl FnOnce() -> String) {
        let now = Instant::now();
        if now >= self.next_draw {
            self.next_draw = now + Self::PAUSE;
            self.bar.set_position((share * Self::STEPS as f64) as u64);
            self.bar.set_message(message());
        }
    }

    pub fn say(&self, heading: &str, message: impl Display) {
        self.bar.suspend(|| say(heading, message));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
