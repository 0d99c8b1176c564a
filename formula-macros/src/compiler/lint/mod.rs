//! Formulas that are valid, and probably not what their author meant.

mod always_zero;
mod dimensions;
mod length;
mod precedence;

pub use length::too_long;

use super::check::Typed;
use super::diagnostic::{Diagnostic, MAX_MISTAKES};
use super::syntax::Tree;

/// What the lints find in the trees, whatever their levels.
pub fn findings(text: &str, tree: &Tree, typed: &Typed) -> Vec<Diagnostic> {
    let mut findings: Vec<Diagnostic> = precedence::powers(text, tree).take(MAX_MISTAKES).collect();
    findings.extend(precedence::comparisons(text, tree).take(MAX_MISTAKES));
    findings.extend(dimensions::mismatches(text, typed));
    findings.extend(always_zero::impossible_ids(text, typed).take(MAX_MISTAKES));
    findings
}
