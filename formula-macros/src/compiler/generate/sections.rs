//! Splitting a formula into what a force field computes once and what it computes for each body.
//!
//! A number in braces may turn out to be a formula that names `self`, which only rustc knows. So
//! what depends on such numbers has a section of its own, which the runtime can repeat.

use super::plan::Plan;
use crate::compiler::check::{Stage, TermId, TermKind, Typed};

/// In the order in which they run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    World,
    Captures,
    Body,
}

pub struct Sections {
    /// The section of each term.
    pub of: Vec<Section>,
    /// Whether a later section reads the term.
    pub is_kept: Vec<bool>,
}

impl Sections {
    /// For code that runs from start to end.
    pub fn undivided(typed: &Typed) -> Self {
        Self {
            of: vec![Section::World; typed.terms.len()],
            is_kept: vec![false; typed.terms.len()],
        }
    }

    pub fn new(typed: &Typed, plan: &Plan) -> Self {
        let mut sections = Self::undivided(typed);
        for (id, term) in typed.terms.iter().enumerate() {
            sections.of[id] = match &term.kind {
                _ if term.stage == Stage::Body => Section::Body,
                TermKind::Capture(capture) if capture.id_of.is_none() => Section::Captures,
                TermKind::Apply(_, arguments) => sections.latest(arguments),
                _ => Section::World,
            };
        }
        if sections.of[typed.root()] != Section::World {
            sections.find_kept(typed, plan);
        }
        sections
    }

    fn latest(&self, terms: &[TermId]) -> Section {
        let mut latest = Section::World;
        for &term in terms {
            latest = latest.max(self.of[term]);
        }
        latest
    }

    fn find_kept(&mut self, typed: &Typed, plan: &Plan) {
        // A branch that is not taken must cost nothing, so its terms stay with their condition.
        for term in (0..typed.terms.len()).rev() {
            if let Some(owner) = plan.owners[plan.uses[term].home] {
                self.of[term] = self.of[owner];
            }
        }
        for &term in &plan.order {
            let TermKind::Apply(_, arguments) = &typed.terms[term].kind else {
                continue;
            };
            for &argument in arguments {
                let first = plan.uses[argument].first;
                let is_computed = typed.terms[first].constant.is_none()
                    && matches!(typed.terms[first].kind, TermKind::Apply(..));
                self.is_kept[first] |= is_computed && self.of[first] < self.of[term];
            }
        }
    }
}
