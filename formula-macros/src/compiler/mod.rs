//! Text to tokens, to a tree, to a typed tree, through the lints, to Rust.
//!
//! Nothing here touches `proc_macro`, so it also runs in unit tests and under a fuzzer.

mod analysis;
mod balance;
mod bracket;
mod check;
mod diagnostic;
mod dimension;
mod generate;
mod levels;
mod lint;
mod mend;
mod request;
mod span;
mod syntax;
mod table;
#[cfg(test)]
mod tests;

pub use diagnostic::wording;
pub use generate::{Location, Program, nest};
pub use levels::{Level, Levels, Lint};
pub use request::Request;

use analysis::Analysis;
use diagnostic::render::render;
use diagnostic::{Diagnostic, MAX_MISTAKES};

/// There is a program exactly if there are no errors.
#[derive(Default)]
pub struct Outcome {
    pub program: Option<Program>,
    pub errors: Vec<String>,
    pub warnings: Vec<(Lint, String)>,
}

pub fn compile(request: Request<'_>, location: &Location) -> Outcome {
    let analysis = Analysis::of(request);
    let mut outcome = Outcome::default();
    let at_level = |level| {
        analysis
            .diagnostics
            .iter()
            .filter(move |diagnostic| request.levels.of(diagnostic.lint) == level)
    };

    let errors: Vec<&Diagnostic> = at_level(Level::Deny).collect();
    let mended = if errors.is_empty() {
        None
    } else {
        mend::mended(request, &analysis)
    };
    for (place, error) in errors.iter().enumerate().take(MAX_MISTAKES) {
        let mended = mended.as_deref().filter(|_| place + 1 == errors.len());
        outcome
            .errors
            .push(render(request.text, error, Level::Deny, mended));
    }
    for warning in at_level(Level::Warn).take(MAX_MISTAKES) {
        let rendered = render(request.text, warning, Level::Warn, None);
        outcome
            .warnings
            .extend(warning.lint.map(|lint| (lint, rendered)));
    }
    if errors.is_empty() {
        outcome.program = Some(generate::generate(&analysis.typed, request.text, location));
    }
    outcome
}
