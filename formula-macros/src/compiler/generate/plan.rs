//! Which terms are computed, how many others use each, and in which block it belongs.
//!
//! Equal terms are computed once, as a careful programmer would: the optimiser does not merge two
//! look-ups of one ID. Each goes in the innermost block that holds all its uses, so that a branch
//! not taken costs nothing.

use std::collections::BTreeMap;

use crate::compiler::check::{Capture, Stage, TermId, TermKind, Typed};
use crate::compiler::table::{Entry, Parameter, Role};

/// The function's body, or an argument that is evaluated only if needed.
pub type BlockId = usize;
pub const FUNCTION_BODY: BlockId = 0;

#[derive(Clone, Copy, Default)]
pub struct Use {
    /// The first term that is equal to this one. The other fields are set only for such a term.
    pub first: TermId,
    pub count: usize,
    pub home: BlockId,
    /// Whether it is a call that is not inlined, or is needed for one.
    pub is_early: bool,
    /// For a call of `rand`, its number among them, from 1. It selects the stream.
    pub random_call: usize,
    /// The block in which each argument is evaluated.
    pub argument_blocks: [BlockId; MOST_ARGUMENTS],
}

const MOST_ARGUMENTS: usize = 3;

pub struct Plan {
    pub uses: Vec<Use>,
    /// The terms to compute, each after its arguments. Calls come first, since every number that
    /// is in a register at a call has to be saved and loaded again.
    pub order: Vec<TermId>,
    /// The block around each block. It has the lower ID.
    parents: Vec<BlockId>,
    /// The term that each block is an argument of.
    pub owners: Vec<Option<TermId>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Identity<'a> {
    Constant(u64),
    Capture(&'a Capture),
    Application(*const Entry, [TermId; MOST_ARGUMENTS]),
    Unique(TermId),
}

impl Plan {
    pub fn new(typed: &Typed, wanted: &[TermId]) -> Self {
        let mut plan = Self {
            uses: Vec::with_capacity(typed.terms.len()),
            order: Vec::with_capacity(typed.terms.len()),
            parents: vec![FUNCTION_BODY],
            owners: vec![None],
        };
        let mut firsts = BTreeMap::new();
        for term in 0..typed.terms.len() {
            let first = *firsts.entry(plan.identity(typed, term)).or_insert(term);
            plan.uses.push(Use {
                first,
                ..Use::default()
            });
        }
        for &term in wanted {
            plan.add_use(term, FUNCTION_BODY);
        }
        for term in (0..typed.terms.len()).rev() {
            if plan.uses[term].count > 0 && typed.terms[term].constant.is_none() {
                plan.use_arguments(typed, term);
            }
        }
        plan.arrange(typed);
        plan
    }

    fn arrange(&mut self, typed: &Typed) {
        let mut random_calls = 0;
        for is_early in [true, false] {
            for (term, uses) in self.uses.iter_mut().enumerate() {
                if uses.count == 0 || uses.is_early != is_early {
                    continue;
                }
                self.order.push(term);
                if let TermKind::Apply(entry, _) = typed.terms[term].kind
                    && entry.role == Role::Random
                {
                    random_calls += 1;
                    uses.random_call = random_calls;
                }
            }
        }
    }

    fn identity<'a>(&self, typed: &'a Typed, term: TermId) -> Identity<'a> {
        match (&typed.terms[term].kind, typed.terms[term].constant) {
            (_, Some(value)) => Identity::Constant(value.to_bits()),
            (TermKind::Capture(capture), _) => Identity::Capture(capture),
            (TermKind::Apply(entry, arguments), _) if entry.role != Role::Random => {
                let mut firsts = [0; MOST_ARGUMENTS];
                for (place, &argument) in arguments.iter().enumerate() {
                    firsts[place] = self.uses[argument].first;
                }
                Identity::Application(*entry, firsts)
            }
            _ => Identity::Unique(term),
        }
    }

    fn use_arguments(&mut self, typed: &Typed, term: TermId) {
        let Some((entry, arguments)) = typed.applied(term) else {
            return;
        };
        // A loop over bodies does not branch.
        let branches = matches!(entry.parameters, [Parameter::Condition, ..])
            && typed.terms[term].stage < Stage::Body;
        self.uses[term].is_early |= entry.is_call;
        for (place, &argument) in arguments.iter().enumerate() {
            let mut block = self.uses[term].home;
            if branches && place > 0 {
                self.parents.push(block);
                self.owners.push(Some(term));
                block = self.parents.len() - 1;
            }
            self.uses[term].argument_blocks[place] = block;
            self.add_use(argument, block);
            let first = self.uses[argument].first;
            self.uses[first].is_early |= self.uses[term].is_early;
        }
    }

    fn add_use(&mut self, term: TermId, mut block: BlockId) {
        let first = self.uses[term].first;
        let Use { count, home, .. } = &mut self.uses[first];
        if *count == 0 {
            *home = block;
        }
        *count += 1;
        while *home != block {
            let inner = if *home > block {
                &mut *home
            } else {
                &mut block
            };
            *inner = self.parents[*inner];
        }
    }
}
