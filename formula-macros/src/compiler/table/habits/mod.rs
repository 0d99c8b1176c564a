//! What other languages and programs call things, and how this language says the same.
//!
//! A reading is a template. `$0` is the first argument, or a field's owner, and `#0` is the same
//! in parentheses if it needs them beside an operator. One that is no atom is in parentheses.

mod calls;
mod fields;
mod names;
mod units;

pub use calls::{calls, folded, takes_count};
pub use fields::field;
pub use names::{is_known_elsewhere, is_module, is_symbol, kind, name, names_motion};
pub use units::{Unit, unit};

/// Where a word comes from, as far as the way it is written shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Unknown,
    /// It follows a module, as in `np.log(t)`, or is a method, as in `t.log()`.
    Library,
    /// `Log[t]`
    Mathematica,
    /// The formula starts with `=`.
    Spreadsheet,
}

pub struct Habit {
    /// In lower case and without `_`, with a space between two.
    names: &'static str,
    /// A letter for each argument: `n`umber, `v`ector, `b`ody or its ID, `o`bject with a position.
    pub takes: &'static str,
    /// Empty if it means the same everywhere.
    origins: &'static [Origin],
    pub readings: &'static [&'static str],
    /// Whether there is one reading, and no doubt that it is meant.
    pub is_sure: bool,
    pub note: Option<&'static str>,
}

/// The words mean this.
const fn is(
    names: &'static str,
    takes: &'static str,
    reading: &'static [&'static str; 1],
) -> Habit {
    Habit {
        is_sure: true,
        ..perhaps(names, takes, reading)
    }
}

/// The words may mean one of these, or something that the language cannot say.
const fn perhaps(
    names: &'static str,
    takes: &'static str,
    readings: &'static [&'static str],
) -> Habit {
    Habit {
        names,
        takes,
        origins: &[],
        readings,
        is_sure: false,
        note: None,
    }
}

impl Habit {
    const fn from(self, origins: &'static [Origin]) -> Self {
        Self { origins, ..self }
    }

    const fn note(self, note: &'static str) -> Self {
        Self {
            note: Some(note),
            ..self
        }
    }

    fn is_called(&self, name: &str) -> bool {
        is_among(self.names, name)
    }

    fn holds_in(&self, origin: Origin) -> bool {
        self.origins.is_empty() || self.origins.contains(&origin)
    }
}

fn is_among(names: &str, name: &str) -> bool {
    let letters = || name.bytes().filter(|&letter| letter != b'_');
    names
        .split_ascii_whitespace()
        .any(|known| known.bytes().eq(letters()))
}
