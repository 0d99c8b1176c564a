//! The times at which a formula jumps or kinks, so that the integrator can end a step there.
//!
//! They are found where `t`, scaled and shifted, meets a value that holds still: in `t > 2`,
//! `min(3*t, 1)` or `sign(t - input[1])`.

use super::template::literal;
use super::writer::Writer;
use crate::compiler::check::{TermId, Typed};
use crate::compiler::table::{self, Reads, Role};

/// More operations than this between `t` and a comparison are not undone.
const MAX_STEPS: usize = 8;

pub struct Switch {
    /// What the side with `t` meets; 0 if `None`.
    threshold: Option<TermId>,
    /// Applied to the threshold in order, they give the time.
    steps: Vec<Step>,
}

enum Step {
    Negate,
    /// `so_far <operator> term`
    Then(&'static str, TermId),
    /// `term - so_far`
    From(TermId),
}

pub fn find(typed: &Typed) -> Vec<Switch> {
    let mut steady = vec![true; typed.terms.len()];
    for (term, entry, arguments) in typed.applications() {
        steady[term] = matches!(entry.reads, Reads::Nothing | Reads::Input)
            && arguments.iter().all(|&argument| steady[argument]);
    }
    let switching = typed
        .applications()
        .filter(|(_, entry, _)| entry.role == Role::Switch);
    let solved = switching.filter_map(|(_, _, arguments)| {
        let (moving, threshold) = match *arguments {
            [moving] => (moving, None),
            [moving, still] | [still, moving] if steady[still] => (moving, Some(still)),
            _ => return None,
        };
        Some(Switch {
            threshold,
            steps: undo(typed, &steady, moving)?,
        })
    });
    solved.collect()
}

/// The steps from the value of `term` back to `t`, if it is linear in `t`.
fn undo(typed: &Typed, steady: &[bool], mut term: TermId) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    while steps.len() <= MAX_STEPS {
        let (entry, arguments) = typed.applied(term)?;
        if entry.reads == Reads::Time {
            return Some(steps);
        }
        let (inner, step) = match (entry.name, arguments) {
            ("-", &[inner]) => (inner, Step::Negate),
            ("+", &[inner, by] | &[by, inner]) if steady[by] => (inner, Step::Then("-", by)),
            ("*", &[inner, by] | &[by, inner]) if steady[by] => (inner, Step::Then("/", by)),
            ("-", &[inner, by]) if steady[by] => (inner, Step::Then("+", by)),
            ("/", &[inner, by]) if steady[by] => (inner, Step::Then("*", by)),
            ("-", &[from, inner]) if steady[from] => (inner, Step::From(from)),
            _ => return None,
        };
        steps.push(step);
        term = inner;
    }
    None
}

impl Switch {
    /// The terms that `time` reads.
    pub fn terms(&self) -> impl Iterator<Item = TermId> {
        let operands = self.steps.iter().filter_map(|step| match *step {
            Step::Negate => None,
            Step::Then(_, term) | Step::From(term) => Some(term),
        });
        operands.chain(self.threshold)
    }

    /// The time, if it is known at compile time.
    pub fn constant_time(&self, typed: &Typed) -> Option<f64> {
        let constant = |term: TermId| typed.terms[term].constant;
        let threshold = self.threshold.map_or(Some(0.0), constant)?;
        self.steps
            .iter()
            .try_fold(threshold, |so_far, step| match *step {
                Step::Negate => Some(-so_far),
                Step::Then(operator, term) => {
                    let fold = table::operator(operator).next()?.fold?;
                    Some(fold(&[so_far, constant(term)?]))
                }
                Step::From(term) => Some(constant(term)? - so_far),
            })
    }

    pub fn time(&self, writer: &Writer<'_>) -> String {
        let threshold = self
            .threshold
            .map_or(literal(0.0), |term| writer.number(term));
        self.steps
            .iter()
            .fold(threshold, |so_far, step| match *step {
                Step::Negate => format!("(-{so_far})"),
                Step::Then(operator, term) => {
                    format!("({so_far}{operator}{})", writer.number(term))
                }
                Step::From(term) => format!("({}-{so_far})", writer.number(term)),
            })
    }
}
