//! The Rust values that a formula stores.

use std::collections::BTreeMap;

use crate::compiler::check::{Capture, TermId, TermKind, Typed};

pub struct Captures<'a> {
    /// Each once, in the order of the text.
    pub distinct: Vec<&'a Capture>,
    indices: BTreeMap<&'a Capture, usize>,
}

impl<'a> Captures<'a> {
    pub fn of(typed: &'a Typed) -> Self {
        let (mut distinct, mut indices) = (Vec::new(), BTreeMap::new());
        for term in &typed.terms {
            if let TermKind::Capture(capture) = &term.kind {
                indices.entry(capture).or_insert_with(|| {
                    distinct.push(capture);
                    distinct.len() - 1
                });
            }
        }
        Self { distinct, indices }
    }

    pub fn index(&self, capture: &Capture) -> usize {
        self.indices[capture]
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
