//! Formulas that are valid, and probably not what their author meant.

mod always_zero;
mod dimensions;
mod instants;
mod length;
mod not_a_number;
mod precedence;
mod spelling;

pub use length::too_long;

use super::check::Typed;
use super::diagnostic::{Diagnostic, MAX_MISTAKES, Turn};
use super::syntax::Tree;

/// What the lints find in the trees, whatever their levels.
pub fn findings(text: &str, tree: &Tree, typed: &Typed) -> Vec<Diagnostic> {
    let misread = (precedence::powers(text, tree).take(MAX_MISTAKES))
        .chain(precedence::comparisons(text, tree).take(MAX_MISTAKES))
        .chain(spelling::fractional_powers(text, tree).take(MAX_MISTAKES))
        .chain(spelling::percent_signs(text, tree).take(MAX_MISTAKES))
        .chain(spelling::capital_time(text, tree));
    misread
        .map(|finding| finding.in_turn(Turn::Grouping))
        .chain(dimensions::mismatches(text, typed))
        .chain(always_zero::impossible_ids(text, typed).take(MAX_MISTAKES))
        .chain(instants::equalities(text, typed).take(MAX_MISTAKES))
        .chain(not_a_number::constants(text, typed).take(MAX_MISTAKES))
        .collect()
}
