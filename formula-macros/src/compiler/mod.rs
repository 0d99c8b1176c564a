//! Text to tokens, to a tree, to a typed tree, through the lints, to Rust.
//!
//! Nothing here touches `proc_macro`, so it also runs in unit tests and under a fuzzer.

mod analysis;
mod balance;
mod bracket;
mod check;
mod diagnostic;
mod dimension;
mod doubts;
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
pub use generate::{Location, Program, Stored, nest};
pub use levels::{Level, Levels, Lint};
pub use request::Request;
pub use span::Span;

use analysis::Analysis;
use diagnostic::Diagnostic;
use diagnostic::render::render;
use mend::Advice;

/// An error or a warning.
pub struct Message {
    /// The part of the formula that it is about.
    pub span: Span,
    pub text: String,
}

/// There is a program exactly if there are no errors.
pub struct Outcome {
    pub program: Option<Program>,
    pub errors: Vec<Message>,
    pub warnings: Vec<(Lint, Message)>,
}

pub fn compile(request: Request<'_>, location: &Location) -> Outcome {
    let analysis = Analysis::of(request);
    let message = |diagnostic: &Diagnostic, mended: Option<&str>| Message {
        span: diagnostic.span,
        text: render(request, diagnostic, mended),
    };
    let warnings = analysis
        .reported(request.levels, Level::Warn)
        .filter_map(|warning| Some((warning.lint?, message(warning, None))))
        .collect();
    let mut errors: Vec<Diagnostic> = analysis
        .reported(request.levels, Level::Deny)
        .cloned()
        .collect();
    let Some(mut last) = errors.pop() else {
        let program = Some(generate::generate(&analysis.typed, request.text, location));
        return Outcome {
            program,
            errors: Vec::new(),
            warnings,
        };
    };
    let last = match mend::advice(request, analysis) {
        Advice::Try(mended) => message(&last, Some(&mended)),
        Advice::Doubts(doubts) => {
            last.notes.extend(doubts);
            message(&last, None)
        }
    };
    let errors = errors
        .iter()
        .map(|error| message(error, None))
        .chain([last])
        .collect();
    Outcome {
        program: None,
        errors,
        warnings,
    }
}
