//! The whole formula with its mistakes put right. It is offered only if it then compiles.

use super::analysis::Analysis;
use super::diagnostic::{Diagnostic, fix, wording};
use super::levels::{Level, Lint};
use super::request::Request;

/// Mending one mistake can uncover the next.
const MAX_ROUNDS: usize = 8;
/// Nobody would copy a longer formula out of a message.
const MAX_BYTES: usize = 1000;

pub fn mended(request: Request<'_>, as_written: &Analysis) -> Option<String> {
    // `2*t**2` must become `2*(t^2)`. An author who has turned the lint off means `^` as it is.
    let is_power = |diagnostic: &Diagnostic| diagnostic.lint == Some(Lint::PowerPrecedence);
    let keeps_powers = as_written
        .diagnostics
        .iter()
        .any(|found| is_power(found) && request.levels.of(found.lint) == Level::Allow);
    let wanted = |found: &&Diagnostic| {
        request.levels.of(found.lint) == Level::Deny || (is_power(found) && !keeps_powers)
    };
    let apply = |text: &str, analysis: &Analysis| {
        let mut fixes: Vec<&Diagnostic> = analysis.diagnostics.iter().filter(wanted).collect();
        // Until the mistakes are gone, the tree that a lint saw is only a guess.
        if fixes.iter().any(|found| found.lint.is_none()) {
            fixes.retain(|found| found.lint.is_none());
        }
        fix::apply_all(text, fixes.iter().map(|found| found.fix.as_slice()))
            .map(|text| wording::one_line(&text))
    };

    let mut text = apply(request.text, as_written)?;
    for _ in 0..MAX_ROUNDS {
        if text.len() > MAX_BYTES {
            break;
        }
        let analysis = Analysis::of(Request {
            text: &text,
            ..request
        });
        match apply(&text, &analysis) {
            Some(better) => text = better,
            None => return analysis.compiles(request).then_some(text),
        }
    }
    None
}
