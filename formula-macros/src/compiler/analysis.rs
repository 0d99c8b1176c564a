//! Every stage before code generation, run in order.

use super::check::{Typed, check};
use super::diagnostic::{Diagnostic, MAX_MISTAKES};
use super::levels::Level;
use super::request::Request;
use super::span::Span;
use super::syntax::{Imbalance, Stop, parse, tokenize};
use super::{balance, generate, lint};

/// Past this, no attribute helps: the limit keeps every build short.
const MAX_BYTES: usize = 64 * 1024;

#[derive(Default)]
pub struct Analysis {
    /// The whole formula, if no diagnostic is a mistake.
    pub typed: Typed,
    /// The mistakes and the findings of all lints, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl Analysis {
    pub fn of(request: Request<'_>) -> Self {
        if request.text.len() > MAX_BYTES {
            return Self {
                diagnostics: vec![too_large(request.text)],
                ..Self::default()
            };
        }
        let (mut analysis, imbalance) = Self::if_balanced(request);
        if let Some(imbalance) = imbalance {
            let mistakes_of = |text: &str| {
                let (mut trial, imbalance) = Self::if_balanced(Request { text, ..request });
                trial.diagnostics.retain(|found| found.lint.is_none());
                imbalance.is_none().then_some(trial.diagnostics)
            };
            analysis.diagnostics =
                balance::explain(request.text, &imbalance, analysis.diagnostics, mistakes_of);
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
    fn if_balanced(request: Request<'_>) -> (Self, Option<Imbalance>) {
        let mut analysis = Self::default();
        let tokens = tokenize(request.text, &mut analysis.diagnostics);
        if analysis.diagnostics.len() > MAX_MISTAKES {
            return (analysis, None);
        }
        match parse(request.text, &tokens, &mut analysis.diagnostics) {
            Ok(tree) => {
                let guessed: Vec<Span> = analysis
                    .diagnostics
                    .iter()
                    .map(|mistake| mistake.span)
                    .collect();
                analysis.typed = check(
                    request.text,
                    &tree,
                    request.named,
                    &mut analysis.diagnostics,
                );
                // Around a mistake of syntax the tree is a guess, and so is what a lint finds there.
                let mut findings = lint::findings(request.text, &tree, &analysis.typed);
                findings.retain(|finding| !guessed.iter().any(|span| span.touches(finding.span)));
                analysis.diagnostics.extend(findings);
                (analysis, None)
            }
            Err(Stop::Reported) => (analysis, None),
            Err(Stop::Unbalanced(imbalance)) => (analysis, Some(imbalance)),
        }
    }

    pub fn compiles(&self, request: Request<'_>) -> bool {
        self.diagnostics
            .iter()
            .all(|diagnostic| request.levels.of(diagnostic.lint) != Level::Deny)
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
    .help("compute a part of it in a meter of its own, or write a Rust closure")
}
