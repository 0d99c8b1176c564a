//! The lint `instant_equality`: `=` on a quantity that passes through each value in an instant.

use crate::compiler::check::{Stage, TermId, Typed};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::levels::Lint;
use crate::compiler::table::{Entry, Reads};

/// How a value changes during a run. What is made of several is the last of theirs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// It is constant, or is set from outside.
    Held,
    /// In steps, or in a way that the formula does not show.
    Unknown,
    /// Smoothly, but it can stay at 0: a velocity or a force.
    MovesOrRests,
    Moves,
}

fn change(entry: &Entry, of_arguments: Change) -> Change {
    match (entry.name, entry.reads) {
        (_, Reads::Time) | ("p" | "dp" | "length" | "groupcofm", _) => Change::Moves,
        ("v" | "a" | "dv" | "da" | "force" | "kinetic", _)
        | ("constraintforce" | "normalforce" | "frictionforce", _) => Change::MovesOrRests,
        ("lookup", _) => of_arguments.min(Change::Unknown),
        (_, Reads::Input | Reads::Objects) => Change::Held,
        ("floor" | "ceil" | "sign" | "if" | "min" | "max", _) => of_arguments.min(Change::Unknown),
        _ if entry.is_test => of_arguments.min(Change::Unknown),
        (_, Reads::Nothing) => of_arguments,
        _ => Change::Unknown,
    }
}

pub fn equalities(text: &str, typed: &Typed) -> impl Iterator<Item = Diagnostic> {
    let mut changes = vec![Change::Held; typed.terms.len()];
    let mut divides = false;
    for (term, entry, arguments) in typed.applications() {
        let of_arguments = arguments.iter().map(|&argument| changes[argument]).max();
        changes[term] = change(entry, of_arguments.unwrap_or(Change::Held));
        divides |= entry.name == "/" && typed.terms[arguments[1]].stage > Stage::Fixed;
    }
    let written = move |term: TermId| typed.terms[term].span.of(text);
    typed
        .applications()
        .filter_map(move |(term, entry, arguments)| {
            let ("=", &[left, right]) = (entry.name, arguments) else {
                return None;
            };
            let (moving, other) = if changes[left] >= changes[right] {
                (left, right)
            } else {
                (right, left)
            };
            // `if(t = 0, 1, sin(t)/t)` guards a division, and is meant for an instant.
            let is_meant = typed.terms[other].constant == Some(0.0)
                && (divides || changes[moving] == Change::MovesOrRests);
            if changes[moving] <= Change::Unknown
                || changes[other] == Change::Unknown
                || is_meant
                || written(left) == written(right)
            {
                return None;
            }
            let (moving, other) = (written(moving), written(other));
            let message = format!(
                "{} moves, so it equals {} only for an instant",
                quote(moving),
                quote(other)
            );
            Some(
                Diagnostic::lint(Lint::InstantEquality, typed.terms[term].span, message)
                    .note("no force is felt in an instant, and a frame seldom falls on it")
                    .help("use `>=` or `<=`, or a span such as `and(t >= 1, t < 1.01)`"),
            )
        })
}
