//! A bracket or bar without a partner. Each place for the partner is tried, and the best one kept.

use super::diagnostic::Diagnostic;
use super::diagnostic::fix::{self, Edit};
use super::span::Span;
use super::syntax::{Imbalance, TokenKind, tokenize};

/// Every trial reads the whole text, so the trials together may read only this many bytes.
const SEARCH_BYTES: usize = 40_000;

/// The imbalance, and the formula's other mistakes. `so_far` are those found before the parser stopped.
/// `mistakes_of` judges a repaired text, and gives `None` if that is still unbalanced.
pub fn explain(
    text: &str,
    imbalance: &Imbalance,
    so_far: Vec<Diagnostic>,
    mistakes_of: impl Fn(&str) -> Option<Vec<Diagnostic>>,
) -> Vec<Diagnostic> {
    let repairs = repairs(text, imbalance);
    let mut best: Option<(&Edit, Vec<Diagnostic>)> = None;
    for repair in repairs.iter().take(1 + SEARCH_BYTES / text.len()) {
        let repaired = fix::apply(text, Span::new(0, text.len()), std::slice::from_ref(repair));
        if let Some(others) = mistakes_of(&repaired)
            && best
                .as_ref()
                .is_none_or(|(_, fewest)| others.len() < fewest.len())
        {
            best = Some((repair, others));
        }
        if best.as_ref().is_some_and(|(_, fewest)| fewest.is_empty()) {
            break;
        }
    }
    let (repair, mut mistakes) = match best {
        Some((repair, others)) => (
            repair,
            others
                .into_iter()
                .map(|other| before_repair(other, repair))
                .collect(),
        ),
        None => (&repairs[0], so_far),
    };
    mistakes.push(mistake(text, imbalance, repair));
    mistakes
}

/// The likeliest come first. There is at least one.
fn repairs(text: &str, imbalance: &Imbalance) -> Vec<Edit> {
    let tokens = tokenize(text, &mut Vec::new());
    let spans = tokens
        .iter()
        .filter(|token| token.kind != TokenKind::End)
        .map(|token| token.span);
    let insert = |position| Edit::new(Span::at(position), imbalance.partner);
    let mut repairs: Vec<Edit> = match imbalance.partner {
        // An ID is seldom more than one word, while a group most often runs to the end.
        "]" => spans
            .filter(|span| *span > imbalance.span)
            .map(|span| insert(span.end))
            .collect(),
        _ if imbalance.opens => spans
            .rev()
            .filter(|span| *span > imbalance.span)
            .map(|span| insert(span.end))
            .collect(),
        _ => spans
            .filter(|span| *span < imbalance.span)
            .map(|span| insert(span.start))
            .collect(),
    };
    let removal_place = if imbalance.opens || imbalance.partner == "|" {
        repairs.len()
    } else {
        0
    };
    repairs.insert(removal_place, Edit::new(imbalance.span, ""));
    repairs
}

fn mistake(text: &str, imbalance: &Imbalance, repair: &Edit) -> Diagnostic {
    let (lone, partner) = (imbalance.span.of(text), imbalance.partner);
    let message = match imbalance.opens {
        true => format!("this `{lone}` is never closed"),
        false => format!("this `{lone}` has no `{partner}` before it"),
    };
    let help = match repair.with.is_empty() {
        true => format!("remove it, or add the `{partner}`"),
        false => format!("add the `{partner}`"),
    };
    Diagnostic::new(imbalance.span, message)
        .help(help)
        .replace(repair.span, &repair.with)
}

/// Moves a mistake in the repaired text to its place in the text as written. Its fix is dropped:
/// mending finds it again, once the repair has been made.
fn before_repair(mistake: Diagnostic, repair: &Edit) -> Diagnostic {
    let original =
        |position: usize| match position.checked_sub(repair.span.start + repair.with.len()) {
            Some(past_repair) if position > repair.span.start => repair.span.end + past_repair,
            _ => position,
        };
    let span = Span::new(original(mistake.span.start), original(mistake.span.end));
    Diagnostic {
        span,
        fix: Vec::new(),
        ..mistake
    }
}
