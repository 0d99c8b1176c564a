//! The typed tree as text, from which formula-runtime's `trace` module builds the solver's graph.
//!
//! Each term that is computed is its row's lowering, followed by `;`. In it, `#n` is the `n`th
//! such term and `@n` the `n`th capture, both from 0. The last term is the formula's value.

use super::captures::Captures;
use super::plan::Plan;
use super::template::fill;
use crate::compiler::check::{TermId, TermKind, Typed};

pub fn encode(typed: &Typed, captures: &Captures<'_>, plan: &Plan) -> String {
    let mut encoded = String::with_capacity(16 * plan.order.len());
    let mut numbers = vec![0; typed.terms.len()];
    let reference = |term: TermId, numbers: &[usize]| match (
        &typed.terms[term].kind,
        typed.terms[term].constant,
    ) {
        (_, Some(constant)) => format!("{constant:?}"),
        (TermKind::Capture(capture), _) => format!("@{}", captures.index(capture)),
        _ => format!("#{}", numbers[plan.uses[term].first]),
    };
    let mut count = 0;
    for &term in &plan.order {
        let (TermKind::Apply(entry, arguments), None) =
            (&typed.terms[term].kind, typed.terms[term].constant)
        else {
            continue;
        };
        let mut references = Vec::with_capacity(arguments.len());
        for &argument in arguments {
            references.push(reference(argument, &numbers));
        }
        if plan.uses[term].random_call > 0 {
            references.push(plan.uses[term].random_call.to_string());
        }
        match entry.lowering {
            Some(lowering) => encoded += &fill(lowering, &references),
            None => encoded += &format!("{}({})", entry.name, references.join(",")),
        }
        encoded.push(';');
        numbers[term] = count;
        count += 1;
    }
    if count == 0 {
        encoded = reference(typed.root(), &numbers) + ";";
    }
    encoded
}
