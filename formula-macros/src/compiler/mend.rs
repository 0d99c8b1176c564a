//! The whole formula with its mistakes put right. It is offered only if no step was a guess, and
//! it then compiles.

use super::analysis::Analysis;
use super::diagnostic::{Diagnostic, Turn, fix, wording};
use super::doubts::doubts;
use super::levels::{Level, Lint};
use super::request::Request;

/// Mending one mistake can uncover the next.
const MAX_ROUNDS: usize = 16;
/// Nobody would copy a longer formula out of a message.
const MAX_BYTES: usize = 1000;

/// What closes the last error of a formula.
pub enum Advice {
    Try(String),
    /// The parts that are valid here, but may have been meant otherwise. There may be none.
    Doubts(Vec<String>),
}

pub fn advice(request: Request<'_>, as_written: Analysis) -> Advice {
    // `2*t**2` must become `2*(t^2)`. An author who has turned the lint off means `^` as it is.
    let is_power = |found: &Diagnostic| found.lint == Some(Lint::PowerPrecedence);
    let keeps_powers = as_written.diagnostics.iter().any(is_power)
        && request.levels.of(Some(Lint::PowerPrecedence)) == Level::Allow;
    let must_go = |found: &&Diagnostic| match request.levels.of(found.lint) {
        Level::Deny => true,
        Level::Warn => found.turn == Turn::Grouping,
        Level::Allow => is_power(found) && !keeps_powers,
    };

    let (mut text, mut analysis) = (request.text.to_owned(), as_written);
    let mut has_doubted = false;
    for _ in 0..MAX_ROUNDS {
        let faults = || analysis.diagnostics.iter().filter(must_go);
        let turn = faults().map(|found| found.turn).min();
        // Sooner there is no sound tree, and later it holds our own translations.
        if turn != Some(Turn::Syntax) && !std::mem::replace(&mut has_doubted, true) {
            let doubts = doubts(request.text, &text, &analysis.tree);
            if !doubts.is_empty() {
                return Advice::Doubts(doubts);
            }
        }
        let Some(turn) = turn else {
            return Advice::Try(text);
        };
        let mut fixes = Vec::from_iter(
            faults()
                .filter(|found| found.turn == turn)
                .map(|found| found.fix.as_slice()),
        );
        // Mending the syntax around a guess could hide it. A mistake of meaning stays in sight.
        if turn != Turn::Meaning && fixes.iter().any(|fix| fix.is_empty()) {
            break;
        }
        // Of two that clash, the outer one is made first.
        fixes.sort_by_key(|fix| fix.iter().map(|edit| edit.span.start).min());
        match fix::apply_all(&text, fixes.into_iter()).map(|better| wording::one_line(&better)) {
            Some(better) if better.len() <= MAX_BYTES => text = better,
            _ => break,
        }
        analysis = Analysis::of(Request {
            text: &text,
            ..request
        });
    }
    Advice::Doubts(Vec::new())
}
