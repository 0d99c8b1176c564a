//! The syntax tree, stored flat with children before their parents.
//!
//! Later stages walk it in a loop, so a sum of thousands of terms needs no deep stack.

use super::token::{Bracket, Operator};
use crate::compiler::span::Span;

pub type NodeId = usize;

/// The last node is the root.
#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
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
    /// In lower case.
    pub name: String,
    pub span: Span,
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

    /// The field that is read from `node`, if one is.
    pub fn field_of(&self, node: NodeId) -> Option<&Word> {
        self.nodes[node..]
            .iter()
            .find_map(|later| match &later.kind {
                NodeKind::Field(base, field) if *base == node => Some(field),
                _ => None,
            })
    }
}
