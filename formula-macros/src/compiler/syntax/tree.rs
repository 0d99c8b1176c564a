//! The syntax tree, stored flat with children before their parents.
//!
//! Later stages walk it in a loop, so a sum of thousands of terms needs no deep stack.

use super::token::{Bracket, Operator};
use crate::compiler::span::Span;
use crate::compiler::table::habits::Origin;

pub type NodeId = usize;

/// The last node is the root.
#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
    /// Whether the text starts with `=`.
    pub is_from_spreadsheet: bool,
}

#[derive(Debug)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum NodeKind {
    Number(f64),
    /// The span of the name in `{name}`.
    Capture(Span),
    /// `time`, `sin(t)` or `body[1]`.
    Word(Word),
    /// `base.mass` or `base.vertex[1]`.
    Field(NodeId, Word),
    Sign(Operator, NodeId),
    Binary {
        operator: Operator,
        /// `None` if the parser put the operator there while recovering from a mistake.
        symbol: Option<Span>,
        left: NodeId,
        right: NodeId,
    },
    Parentheses(NodeId),
    Magnitude(NodeId),
    /// Stands for text that has been reported.
    Invalid,
}

/// A name, and the brackets that follow it.
#[derive(Debug)]
pub struct Word {
    /// In lower case, and without its module.
    pub name: String,
    pub span: Span,
    /// The `np.` of `np.log`, which is a part of `span`.
    pub module: Option<Span>,
    pub origin: Origin,
    pub arguments: Option<Arguments>,
}

#[derive(Debug)]
pub struct Arguments {
    /// `None` if the parser has reported how the arguments are written.
    pub bracket: Option<Bracket>,
    /// With the brackets.
    pub span: Span,
    pub values: Vec<NodeId>,
}

impl Word {
    pub fn values(&self) -> &[NodeId] {
        match &self.arguments {
            Some(arguments) => &arguments.values,
            None => &[],
        }
    }

    pub fn bracket(&self) -> Option<Bracket> {
        self.arguments.as_ref()?.bracket
    }

    /// The name and its arguments.
    pub fn whole_span(&self) -> Span {
        match &self.arguments {
            Some(arguments) => self.span.to(arguments.span),
            None => self.span,
        }
    }
}

impl Tree {
    pub fn push(&mut self, kind: NodeKind, span: Span) -> NodeId {
        self.nodes.push(Node { kind, span });
        self.nodes.len() - 1
    }

    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node].span
    }

    pub fn kind(&self, node: NodeId) -> &NodeKind {
        &self.nodes[node].kind
    }

    /// Whether `.field` can follow the node's text, and any operator stand beside it.
    pub fn is_atom(&self, node: NodeId) -> bool {
        !matches!(
            self.kind(node),
            NodeKind::Sign(..) | NodeKind::Binary { .. }
        )
    }

    pub fn is_invalid(&self, node: NodeId) -> bool {
        matches!(self.kind(node), NodeKind::Invalid)
    }

    /// The node that has `node` as an operand, an argument or the owner of its field.
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        (node..self.nodes.len()).find(|&later| match self.kind(later) {
            NodeKind::Word(word) => word.values().contains(&node),
            NodeKind::Field(base, word) => *base == node || word.values().contains(&node),
            NodeKind::Binary { left, right, .. } => [*left, *right].contains(&node),
            NodeKind::Sign(_, inner)
            | NodeKind::Parentheses(inner)
            | NodeKind::Magnitude(inner) => *inner == node,
            NodeKind::Number(_) | NodeKind::Capture(_) | NodeKind::Invalid => false,
        })
    }

    /// The field that is read from `node`, if one is.
    pub fn field_of(&self, node: NodeId) -> Option<&Word> {
        match self.kind(self.parent(node)?) {
            NodeKind::Field(base, field) if *base == node => Some(field),
            _ => None,
        }
    }

    /// The operand that the text of `node` ends with, without its signs.
    pub fn last_operand(&self, mut node: NodeId) -> NodeId {
        while let NodeKind::Binary { right: inner, .. } | NodeKind::Sign(_, inner) = self.kind(node)
        {
            node = *inner;
        }
        node
    }

    pub fn without_parentheses(&self, mut node: NodeId) -> NodeId {
        while let NodeKind::Parentheses(inner) = self.kind(node) {
            node = *inner;
        }
        node
    }

    /// The value of a number with any signs before it.
    pub fn signed_number(&self, mut node: NodeId) -> Option<f64> {
        let mut sign = 1.0;
        loop {
            match *self.kind(node) {
                NodeKind::Number(value) => return Some(sign * value),
                NodeKind::Sign(operator, inner) => {
                    sign = if operator == Operator::Minus {
                        -sign
                    } else {
                        sign
                    };
                    node = inner;
                }
                _ => return None,
            }
        }
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        self.nodes.iter().filter_map(|node| match &node.kind {
            NodeKind::Word(word) => Some(word),
            _ => None,
        })
    }

    pub fn draws_random_numbers(&self, node: NodeId) -> bool {
        self.words()
            .any(|word| word.name == "rand" && self.span(node).holds(word.span))
    }
}
