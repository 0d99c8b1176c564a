//! What the compiler has to say about a formula, and the edits that would mend it.

mod excerpt;
pub mod fix;
pub mod render;
pub mod wording;

use super::levels::Lint;
use super::span::Span;
use fix::Edit;

/// More mistakes than this in one formula are noise, and finding them all could take long.
pub const MAX_MISTAKES: usize = 20;

/// The order in which mistakes are mended. Each turn relies on the tree that those before it leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Turn {
    Syntax,
    /// Valid text that is read otherwise than its author reads it.
    Grouping,
    /// Names and types.
    Meaning,
    /// What tells the other turns how to read the text, such as a spreadsheet's `=`.
    Last,
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub span: Span,
    pub message: String,
    pub notes: Vec<String>,
    pub help: Option<String>,
    /// Edits that, taken together, mend this one mistake. They keep what was meant: a guess is
    /// only asked, and has none.
    pub fix: Vec<Edit>,
    pub turn: Turn,
    /// `None` for a mistake that is always an error.
    pub lint: Option<Lint>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self {
            span,
            message: message.into(),
            notes: Vec::new(),
            help: None,
            fix: Vec::new(),
            turn: Turn::Meaning,
            lint: None,
        }
    }

    pub fn lint(lint: Lint, span: Span, message: impl Into<String>) -> Self {
        Self {
            lint: Some(lint),
            ..Self::new(span, message)
        }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Asks whether one of `readings` was meant, in place of any fix.
    pub fn ask(mut self, readings: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let readings = Vec::from_iter(
            readings
                .into_iter()
                .map(|text| wording::reading(text.as_ref())),
        );
        self.fix.clear();
        self.help = (!readings.is_empty())
            .then(|| format!("did you mean {}?", wording::list(readings, "or")));
        self
    }

    pub fn in_turn(self, turn: Turn) -> Self {
        Self { turn, ..self }
    }

    pub fn replace(mut self, span: Span, with: impl Into<String>) -> Self {
        self.fix.push(Edit::new(span, with));
        self
    }

    pub fn remove(self, span: Span) -> Self {
        self.replace(span, "")
    }

    pub fn insert(self, position: usize, text: impl Into<String>) -> Self {
        self.replace(Span::at(position), text)
    }

    pub fn wrap(self, span: Span, before: impl Into<String>, after: impl Into<String>) -> Self {
        self.insert(span.start, before).insert(span.end, after)
    }

    /// Replaces the brackets that are the first and last bytes of `span`.
    pub fn replace_ends(self, span: Span, opener: &str, closer: &str) -> Self {
        self.replace(Span::new(span.start, span.start + 1), opener)
            .replace(Span::new(span.end - 1, span.end), closer)
    }

    /// Says that the text under the carets is spelled `right`, and mends it so.
    pub fn respell(self, right: &str) -> Self {
        let span = self.span;
        self.help(format!("write `{right}`")).replace(span, right)
    }
}
