//! The Rust values that a formula stores.

use std::collections::BTreeMap;

use super::pairs;
use super::plan::{FUNCTION_BODY, Plan};
use crate::compiler::check::{Capture, TermId, TermKind, Typed};
use crate::compiler::span::Span;

/// One way in which a formula uses a Rust value.
pub struct Used<'a> {
    pub capture: &'a Capture,
    /// Where the text first has it.
    pub span: Span,
    /// Whether it is a number that only some branches use.
    pub is_lazy: bool,
}

pub struct Captures<'a> {
    /// In the order of the text.
    pub used: Vec<Used<'a>>,
    indices: BTreeMap<&'a Capture, usize>,
}

impl<'a> Captures<'a> {
    pub fn of(typed: &'a Typed, plan: &Plan) -> Self {
        let (mut used, mut indices) = (Vec::new(), BTreeMap::new());
        for (id, term) in typed.terms.iter().enumerate() {
            if let TermKind::Capture(capture) = &term.kind
                && plan.uses[id].first == id
            {
                indices.insert(capture, used.len());
                used.push(Used {
                    capture,
                    span: term.span,
                    is_lazy: capture.id_of.is_none() && plan.uses[id].home != FUNCTION_BODY,
                });
            }
        }
        Self { used, indices }
    }

    pub fn index(&self, capture: &Capture) -> usize {
        self.indices[capture]
    }

    /// The generic parameters of the formula's function, and the type in which it sees the captures.
    pub fn types(&self) -> (String, String) {
        let (mut generics, mut types) = (String::new(), Vec::new());
        for (index, used) in self.used.iter().enumerate() {
            types.push(match used.capture.id_of {
                _ if used.is_lazy => {
                    generics += &format!("__T{index}:__rt::Operand,");
                    format!("__T{index}")
                }
                Some(_) => "__rt::CapturedId".to_owned(),
                None => "f64".to_owned(),
            });
        }
        (generics, pairs::nested_type(&types))
    }

    /// For each term, a bit for each capture that it is made of. The last bit serves all that
    /// have none of their own.
    pub fn masks(&self, typed: &Typed) -> Vec<u64> {
        let mut masks: Vec<u64> = Vec::with_capacity(typed.terms.len());
        for term in &typed.terms {
            let of = |argument: &TermId| masks[*argument];
            masks.push(match &term.kind {
                TermKind::Literal => 0,
                TermKind::Capture(capture) => 1 << self.index(capture).min(63),
                TermKind::Apply(_, arguments) => arguments.iter().map(of).fold(0, |a, b| a | b),
            });
        }
        masks
    }
}
