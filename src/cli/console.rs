//! The terminal: messages, the progress bar and Ctrl-C.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use sim_core::{Error, ErrorKind};

/// The exit code that shells give a program stopped by Ctrl-C.
pub(super) const INTERRUPTED: u8 = 130;

static STOP_IS_ASKED: AtomicBool = AtomicBool::new(false);
static IS_WATCHING: AtomicBool = AtomicBool::new(false);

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

/// While it lives, Ctrl-C or a termination signal asks the run to stop, and a second one ends the
/// program at once.
pub(super) struct Interrupts(());

impl Interrupts {
    pub fn watch() -> Self {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(|| {
            // If the program has a handler of its own, that one stays.
            let _ = ctrlc::try_set_handler(|| {
                let is_repeated = STOP_IS_ASKED.swap(true, Ordering::Relaxed);
                if is_repeated || !IS_WATCHING.load(Ordering::Relaxed) {
                    std::process::exit(INTERRUPTED.into());
                }
            });
        });
        STOP_IS_ASKED.store(false, Ordering::Relaxed);
        IS_WATCHING.store(true, Ordering::Relaxed);
        Self(())
    }

    pub fn stop_is_asked(&self) -> bool {
        STOP_IS_ASKED.load(Ordering::Relaxed)
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        IS_WATCHING.store(false, Ordering::Relaxed);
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
