//! A bracket or bar without a partner. Each place for the partner is tried, and the best ones kept.

use std::cmp::Ordering;
use std::mem::{Discriminant, discriminant};

use super::diagnostic::fix::{self, Edit};
use super::diagnostic::{Diagnostic, Turn};
use super::span::Span;
use super::syntax::{Imbalance, Node, NodeKind, Operator, TokenKind, Tree, tokenize};

/// Every trial reads the whole text, so the trials together may read only this many bytes.
const SEARCH_BYTES: usize = 40_000;

/// The most readings that a message shows.
const MOST_READINGS: usize = 3;

/// The text with one repair made.
struct Trial {
    repair: Edit,
    text: String,
    tree: Tree,
    mistakes: Vec<Diagnostic>,
}

impl Trial {
    /// The less, the likelier. Nobody opens parentheses to put one word in them.
    fn faults(&self) -> (usize, usize, usize) {
        let unmended = self
            .mistakes
            .iter()
            .filter(|mistake| mistake.fix.is_empty());
        let is_idle = |node: &&Node| match node.kind {
            NodeKind::Parentheses(inner) => self.tree.is_atom(inner),
            _ => false,
        };
        (
            unmended.count(),
            self.mistakes.len(),
            self.tree.nodes.iter().filter(is_idle).count(),
        )
    }

    /// Two trials of one text have the same outline if they differ only in needless parentheses.
    fn outline(&self) -> impl Iterator<Item = (Discriminant<NodeKind>, Option<Operator>, usize)> {
        self.tree
            .nodes
            .iter()
            .filter_map(|Node { kind, .. }| match kind {
                NodeKind::Parentheses(_) => None,
                NodeKind::Binary { operator, .. } => Some((discriminant(kind), Some(*operator), 0)),
                NodeKind::Word(word) => Some((discriminant(kind), None, word.values().len())),
                _ => Some((discriminant(kind), None, 0)),
            })
    }
}

/// The imbalance, and the formula's other mistakes. `so_far` are those found before the parser stopped.
/// `judge` gives the tree and the mistakes of a repaired text, or `None` if that is still unbalanced.
pub fn explain(
    text: &str,
    imbalance: &Imbalance,
    so_far: Vec<Diagnostic>,
    judge: impl Fn(&str) -> Option<(Tree, Vec<Diagnostic>)>,
) -> Vec<Diagnostic> {
    let repairs = repairs(text, imbalance);
    let most_trials = 1 + SEARCH_BYTES / text.len();
    let tries_all = repairs.len() <= most_trials;
    let trials = repairs.into_iter().take(most_trials).filter_map(|repair| {
        let text = fix::apply(
            text,
            Span::new(0, text.len()),
            std::slice::from_ref(&repair),
        );
        let (tree, mistakes) = judge(&text)?;
        Some(Trial {
            repair,
            text,
            tree,
            mistakes,
        })
    });
    // The likeliest, each with a meaning of its own.
    let mut best: Vec<Trial> = Vec::new();
    for trial in trials {
        match best
            .first()
            .map(|first| trial.faults().cmp(&first.faults()))
        {
            None | Some(Ordering::Less) => best = vec![trial],
            Some(Ordering::Equal)
                if best.len() < MOST_READINGS
                    && best.iter().all(|other| other.outline().ne(trial.outline())) =>
            {
                best.push(trial)
            }
            Some(_) => {}
        }
    }

    let mistake = match &best[..] {
        [] => mistake(text, imbalance),
        [only] if tries_all => {
            mistake(text, imbalance).replace(only.repair.span, &only.repair.with)
        }
        _ => mistake(text, imbalance).ask(best.iter().map(|trial| &trial.text)),
    };
    let mut mistakes = match best.into_iter().next() {
        Some(Trial {
            repair, mistakes, ..
        }) => mistakes
            .into_iter()
            .map(|other| before_repair(other, &repair))
            .collect(),
        None => so_far,
    };
    mistakes.push(mistake.in_turn(Turn::Syntax));
    mistakes
}

/// The likeliest come first.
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
    if imbalance.may_be_spare() {
        repairs.insert(0, Edit::new(imbalance.span, ""));
    }
    repairs
}

fn mistake(text: &str, imbalance: &Imbalance) -> Diagnostic {
    let (lone, partner) = (imbalance.span.of(text), imbalance.partner);
    let message = match imbalance.opens {
        true => format!("this `{lone}` is never closed"),
        false => format!("this `{lone}` has no `{partner}` before it"),
    };
    let help = match imbalance.may_be_spare() {
        true => format!("remove it, or add the `{partner}`"),
        false => format!("add the `{partner}`"),
    };
    Diagnostic::new(imbalance.span, message).help(help)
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
        turn: Turn::Meaning,
        ..mistake
    }
}
