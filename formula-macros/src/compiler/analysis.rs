//! Every stage before code generation, run in order.

use super::check::{Typed, check};
use super::diagnostic::{Diagnostic, MAX_MISTAKES, Turn};
use super::levels::{Level, Levels, Lint};
use super::request::Request;
use super::span::Span;
use super::syntax::{Imbalance, Stop, Tree, latex, parse, tokenize, wrapping_quotes};
use super::{balance, generate, lint};

/// Past this, no attribute helps: the limit keeps every build short.
const MAX_BYTES: usize = 64 * 1024;

#[derive(Default)]
pub struct Analysis {
    /// Empty if the parser stopped.
    pub tree: Tree,
    /// The whole formula, if no diagnostic is a mistake.
    pub typed: Typed,
    /// The mistakes and the findings of all lints, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    pub fn of(request: Request<'_>) -> Self {
        let text = request.text;
        let unreadable = (text.len() > MAX_BYTES)
            .then(|| too_large(text))
            .or_else(|| latex(text))
            .or_else(|| wrapping_quotes(text));
        if let Some(mistake) = unreadable {
            return Self {
                diagnostics: vec![mistake.in_turn(Turn::Syntax)],
                ..Self::default()
            };
        }
        let (mut analysis, imbalance) = Self::if_balanced(request);
        if let Some(imbalance) = imbalance {
            let judge = |text: &str| {
                let (mut trial, imbalance) = Self::if_balanced(Request { text, ..request });
                trial.diagnostics.retain(|found| found.lint.is_none());
                imbalance
                    .is_none()
                    .then_some((trial.tree, trial.diagnostics))
            };
            analysis.diagnostics = balance::explain(text, &imbalance, analysis.diagnostics, judge);
        }
        if analysis
            .diagnostics
            .iter()
            .all(|diagnostic| diagnostic.lint.is_some())
        {
            analysis
                .diagnostics
                .extend(generate::too_complex(&analysis.typed));
        }
        analysis.diagnostics.extend(lint::too_long(request.text));
        analysis
            .diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.start);
        analysis
    }

    /// Stops at the first bracket or bar that has no partner.
    fn if_balanced(Request { text, named, .. }: Request<'_>) -> (Self, Option<Imbalance>) {
        let mut diagnostics = Vec::new();
        let tokens = tokenize(text, &mut diagnostics);
        let parsed = match diagnostics.len() > MAX_MISTAKES {
            true => Err(Stop::Reported),
            false => parse(text, &tokens, &mut diagnostics),
        };
        for mistake in diagnostics
            .iter_mut()
            .filter(|mistake| mistake.turn != Turn::Last)
        {
            mistake.turn = Turn::Syntax;
        }
        match parsed {
            Ok(tree) => {
                let typed = check(text, &tree, named, &mut diagnostics);
                diagnostics.extend(lint::findings(text, &tree, &typed));
                (
                    Self {
                        tree,
                        typed,
                        diagnostics,
                    },
                    None,
                )
            }
            Err(Stop::Reported) => (
                Self {
                    diagnostics,
                    ..Self::default()
                },
                None,
            ),
            Err(Stop::Unbalanced(imbalance)) => (
                Self {
                    diagnostics,
                    ..Self::default()
                },
                Some(imbalance),
            ),
        }
    }

    /// What to report at `level`. Around a mistake the tree is a guess, and so is what a lint
    /// finds there.
    pub fn reported(&self, levels: Levels, level: Level) -> impl Iterator<Item = &Diagnostic> {
        let is_guess = |finding: &Diagnostic| {
            let mut mistakes = self.diagnostics.iter().filter(|other| other.lint.is_none());
            finding.lint.is_some_and(|lint| lint != Lint::TooLong)
                && mistakes.any(|mistake| mistake.span.touches(finding.span))
        };
        self.diagnostics
            .iter()
            .filter(move |found| levels.of(found.lint) == level && !is_guess(found))
            .take(MAX_MISTAKES)
    }
}

fn too_large(text: &str) -> Diagnostic {
    let message = format!(
        "this formula has {} bytes, and the most that can be compiled is 64 KiB",
        text.len()
    );
    Diagnostic::new(
        Span::new(text.floor_char_boundary(MAX_BYTES), text.len()),
        message,
    )
    .help("make a part of it a formula of its own, and capture that: `{part}`")
}
