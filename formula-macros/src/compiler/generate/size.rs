//! Refusing a formula that would keep the optimiser busy for minutes.
//!
//! Its time grows with the square of a function's size. `docs/errors.md` has it at these limits.

use super::plan::Plan;
use crate::compiler::check::Typed;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::table::{Entry, Form};

const MAX_OPERATORS: usize = 5000;
const MAX_READS_AND_CALLS: usize = 1000;
/// Each is dozens of instructions, and is inlined.
const MAX_LARGE_CALLS: usize = 200;

/// What is constant or repeated does not count. `typed` must be a whole formula.
pub fn too_complex(typed: &Typed) -> Option<Diagnostic> {
    if typed.terms.len() <= MAX_LARGE_CALLS {
        return None;
    }
    let mut computed = Plan::new(typed, &[typed.root()]).order;
    computed.retain(|&term| typed.terms[term].constant.is_none());
    let count = |counts: fn(&Entry) -> bool| {
        let applied = computed.iter().filter_map(|&term| typed.applied(term));
        applied.filter(|(entry, _)| counts(entry)).count()
    };
    let counts = [
        (
            count(|entry| entry.form == Form::Operator),
            MAX_OPERATORS,
            "operators",
        ),
        (
            count(|entry| entry.form != Form::Operator),
            MAX_READS_AND_CALLS,
            "objects, fields and calls",
        ),
        (
            count(|entry| matches!(entry.name, "exp" | "rand")),
            MAX_LARGE_CALLS,
            "calls of `exp` and `rand`",
        ),
    ];
    let (count, limit, what) = counts
        .into_iter()
        .find(|&(count, limit, _)| count > limit)?;
    let message =
        format!("this formula is too large: it has {count} {what}, and the limit is {limit}");
    let help = "write a Rust closure with a loop";
    Some(Diagnostic::new(typed.terms[typed.root()].span, message).help(help))
}
