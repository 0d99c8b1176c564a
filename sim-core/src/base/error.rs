//! What stops a scene from starting or a run from going on.

use std::fmt;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The scene cannot start. [`Error::problems`] lists every reason.
    Scene,
    /// A formula or force became infinite, NaN or out of range during the run.
    Value,
    /// The constraints cannot all hold.
    Mechanism,
    /// No step is small enough to follow the motion.
    Accuracy,
    /// A method was given something that it cannot use.
    Argument,
    /// A file could not be read or written, or its contents are unusable.
    Data,
    /// Events fire without end at one instant, or pile up in a finite time.
    Event,
}

/// A failure, in words that name the object and the cause.
///
/// `Debug` prints the same text as `Display`, so the error reads well when `main` returns it.
#[derive(Clone, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    time: Option<f64>,
    problems: Vec<String>,
}

impl Error {
    #[doc(hidden)]
    pub fn new(kind: ErrorKind, problem: impl Into<String>) -> Self {
        Self {
            kind,
            time: None,
            problems: vec![problem.into()],
        }
    }

    pub(crate) fn in_scene(problems: Vec<String>) -> Self {
        Self {
            kind: ErrorKind::Scene,
            time: None,
            problems,
        }
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The simulated time at which a run failed.
    pub fn time(&self) -> Option<f64> {
        self.time
    }

    /// Each thing that is wrong, as a sentence.
    pub fn problems(&self) -> &[String] {
        &self.problems
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(time) = self.time {
            write!(f, "at t = {} s, ", Rounded(time))?;
        }
        match (self.kind, self.problems.as_slice()) {
            (ErrorKind::Scene, [problem]) => write!(f, "the scene cannot start: {problem}"),
            (_, [problem]) => f.write_str(problem),
            (_, problems) => {
                let count = problems.len();
                write!(f, "the scene cannot start, for {count} reasons:")?;
                problems.iter().try_for_each(|p| write!(f, "\n  - {p}"))
            }
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Data, error.to_string())
    }
}

/// A failure inside a step. It may yet be cured by a smaller step, and is boxed so that the
/// results of the inner loops stay small.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<Error>);

impl Fault {
    #[cold]
    pub fn new(kind: ErrorKind, problem: String) -> Self {
        Self(Box::new(Error::new(kind, problem)))
    }

    pub fn at(mut self, time: f64) -> Error {
        self.0.time = Some(time);
        *self.0
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn into_problem(self) -> String {
        self.0.problems.concat()
    }
}

/// Prints a computed number to seven significant digits.
pub(crate) struct Rounded(pub f64);

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_infinite() {
            let sign = if self.0 < 0.0 { "minus " } else { "" };
            return write!(f, "{sign}infinity");
        }
        let value = format!("{:.6e}", self.0).parse().unwrap_or(self.0);
        if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
            write!(f, "{value}")
        } else {
            write!(f, "{value:e}")
        }
    }
}

/// Joins names as in a sentence, and counts those past the first few.
pub(crate) fn listed(names: &[String]) -> String {
    const SHOWN: usize = 12;
    match names {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] if names.len() <= SHOWN => format!("{} and {last}", most.join(", ")),
        _ => {
            let more = names.len() - SHOWN;
            format!("{} and {more} more", names[..SHOWN].join(", "))
        }
    }
}
