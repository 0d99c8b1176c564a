//! Syntax tree to typed tree. What is built on a mistake is passed over, so no error follows from another.

mod arguments;
mod fields;
mod names;
mod operators;
mod suggest;
mod typed;
mod words;

pub use typed::{Capture, Stage, TermId, TermKind, Typed};

use super::diagnostic::wording::quote;
use super::diagnostic::{Diagnostic, MAX_MISTAKES};
use super::syntax::{NodeId, NodeKind, Tree};
use super::table::{Entry, Type};

struct Checker<'a> {
    text: &'a str,
    tree: &'a Tree,
    /// The names of the macro's named arguments.
    named: &'a [String],
    typed: Typed,
    /// The term of each node so far; `None` for one that holds a mistake.
    terms: Vec<Option<TermId>>,
}

/// Why a node has no term.
enum Failure {
    New(Vec<Diagnostic>),
    Reported,
}

impl From<Diagnostic> for Failure {
    fn from(mistake: Diagnostic) -> Self {
        Self::New(vec![mistake])
    }
}

type Checked<T = TermId> = Result<T, Failure>;

/// The result is the whole formula only if there are no mistakes. Otherwise it is the sound parts.
pub fn check(text: &str, tree: &Tree, named: &[String], mistakes: &mut Vec<Diagnostic>) -> Typed {
    let mut checker = Checker {
        text,
        tree,
        named,
        typed: Typed::default(),
        terms: Vec::new(),
    };
    for node in 0..tree.nodes.len() {
        if mistakes.len() > MAX_MISTAKES {
            return checker.typed;
        }
        let checked = checker.node(node);
        checker.terms.push(checked.as_ref().ok().copied());
        if let Err(Failure::New(new)) = checked {
            mistakes.extend(new);
        }
    }
    mistakes.extend(checker.whole_formula());
    checker.typed
}

impl<'a> Checker<'a> {
    fn node(&mut self, node: NodeId) -> Checked {
        let span = self.tree.span(node);
        match self.tree.kind(node) {
            NodeKind::Number(value) => Ok(self.typed.literal(*value, span)),
            NodeKind::Capture(name) => Ok(self.typed.capture(name.of(self.text), span)),
            NodeKind::Word(word) => self.word(node, word),
            NodeKind::Field(base, word) => self.field(node, *base, word),
            NodeKind::Sign(operator, operand) => self.sign(node, *operator, *operand),
            NodeKind::Binary {
                operator,
                left,
                right,
                ..
            } => self.binary(node, *operator, *left, *right),
            NodeKind::Magnitude(inner) => self.magnitude(node, *inner),
            NodeKind::Parentheses(inner) => self.term(*inner),
            NodeKind::Invalid => Err(Failure::Reported),
        }
    }

    fn whole_formula(&self) -> Option<Diagnostic> {
        let root = self.tree.root();
        let given = self
            .type_of(root)
            .ok()
            .filter(|given| !matches!(given, Type::Number | Type::Vector))?;
        let message = format!(
            "a formula gives a number or a vector, but {}",
            self.what_is(root, given)
        );
        Some(self.convert(
            Diagnostic::new(self.tree.span(root), message),
            root,
            given,
            Type::Number,
        ))
    }

    fn term(&self, node: NodeId) -> Checked {
        self.terms[node].ok_or(Failure::Reported)
    }

    fn type_of(&self, node: NodeId) -> Checked<Type> {
        Ok(self.typed.terms[self.term(node)?].gives)
    }

    fn apply(&mut self, node: NodeId, entry: &'static Entry, arguments: &[NodeId]) -> Checked {
        let arguments = arguments
            .iter()
            .map(|&argument| self.term(argument))
            .collect::<Checked<_>>()?;
        Ok(self.typed.apply(entry, arguments, self.tree.span(node)))
    }

    fn written(&self, node: NodeId) -> &'a str {
        self.tree.span(node).of(self.text)
    }

    /// "`body[1].p` is a vector"
    fn what_is(&self, node: NodeId, given: Type) -> String {
        format!("{} is {}", quote(self.written(node)), given.with_article())
    }
}
