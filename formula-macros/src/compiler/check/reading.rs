//! A formula as far as it has been checked.

use super::typed::{TermId, Typed};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::syntax::{NodeId, Tree, Word};
use crate::compiler::table::{Entry, Type};

pub struct Reading<'a> {
    pub text: &'a str,
    pub tree: &'a Tree,
    /// The names of the macro's named arguments.
    pub named: &'a [String],
    pub typed: Typed,
    /// The term of each node so far; `None` for one that holds a mistake.
    pub terms: Vec<Option<TermId>>,
}

/// Why a node has no term.
pub enum Failure {
    New(Vec<Diagnostic>),
    Reported,
}

impl From<Diagnostic> for Failure {
    fn from(mistake: Diagnostic) -> Self {
        Self::New(vec![mistake])
    }
}

pub type Checked<T = TermId> = Result<T, Failure>;

impl<'a> Reading<'a> {
    pub fn term(&self, node: NodeId) -> Checked {
        self.terms[node].ok_or(Failure::Reported)
    }

    pub fn type_of(&self, node: NodeId) -> Checked<Type> {
        Ok(self.typed.terms[self.term(node)?].gives)
    }

    pub fn apply(&mut self, node: NodeId, entry: &'static Entry, arguments: &[NodeId]) -> Checked {
        let arguments = arguments
            .iter()
            .map(|&argument| self.term(argument))
            .collect::<Checked<_>>()?;
        Ok(self.typed.apply(entry, arguments, self.tree.span(node)))
    }

    /// The place and type of each of `values` that `row` does not take. One with a mistake fits.
    pub fn misfits(&self, row: &Entry, values: &[NodeId]) -> impl Iterator<Item = (usize, Type)> {
        values.iter().enumerate().filter_map(|(place, &value)| {
            let given = self.type_of(value).ok()?;
            (!row.parameters[place].accepts(given)).then_some((place, given))
        })
    }

    pub fn is(&self, node: NodeId, wanted: Type) -> bool {
        self.type_of(node).is_ok_and(|given| given == wanted)
    }

    /// Whether the macro has an argument with the name of `word`.
    pub fn is_named(&self, word: &Word) -> bool {
        self.named
            .iter()
            .any(|named| named == word.span.of(self.text))
    }

    pub fn written(&self, node: NodeId) -> &'a str {
        self.tree.span(node).of(self.text)
    }

    /// "`body[1].p` is a vector"
    pub fn what_is(&self, node: NodeId, given: Type) -> String {
        format!("{} is {}", quote(self.written(node)), given.with_article())
    }
}
