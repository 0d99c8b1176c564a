//! The lints `power_precedence` and `chained_comparison`: operators that group against habit.

use crate::compiler::diagnostic::wording::quote;
use crate::compiler::diagnostic::{Diagnostic, fix};
use crate::compiler::levels::Lint;
use crate::compiler::span::Span;
use crate::compiler::syntax::{NodeId, NodeKind, Operator, Precedence, Tree};

/// Operators of one class, applied one after the other without parentheses.
struct Chain {
    /// One more than there are links.
    operands: Vec<NodeId>,
    /// The node of each operator, innermost first.
    links: Vec<NodeId>,
}

/// Each longest chain of operators that `belongs` accepts.
fn chains(tree: &Tree, belongs: impl Fn(Operator) -> bool + Copy) -> impl Iterator<Item = Chain> {
    let link = move |node| match *tree.kind(node) {
        NodeKind::Binary {
            operator,
            symbol: Some(_),
            left,
            right,
        } if belongs(operator) => Some((left, right)),
        _ => None,
    };
    let mut is_inner = vec![false; tree.nodes.len()];
    for (left, _) in (0..tree.nodes.len()).filter_map(link) {
        is_inner[left] = true;
    }
    (0..tree.nodes.len())
        .filter(move |&node| !is_inner[node] && link(node).is_some())
        .map(move |mut node| {
            let mut chain = Chain {
                operands: Vec::new(),
                links: Vec::new(),
            };
            while let Some((left, right)) = link(node) {
                chain.links.push(node);
                chain.operands.push(right);
                node = left;
            }
            chain.operands.push(node);
            chain.operands.reverse();
            chain.links.reverse();
            chain
        })
}

impl Chain {
    fn span(&self, tree: &Tree) -> Span {
        tree.span(self.links[self.links.len() - 1])
    }

    /// The chain, with parentheses that show how the language groups it.
    fn as_read(&self, text: &str, tree: &Tree, first_too: bool) -> String {
        let inner = self.links[..self.links.len() - 1].iter();
        let groups = first_too
            .then_some(&self.operands[0])
            .into_iter()
            .chain(inner)
            .map(|&node| tree.span(node));
        let edits: Vec<_> = groups
            .flat_map(|span| {
                [
                    fix::Edit::new(Span::at(span.start), "("),
                    fix::Edit::new(Span::at(span.end), ")"),
                ]
            })
            .collect();
        quote(&fix::apply(text, self.span(tree), &edits))
    }
}

/// What mathematics would take for the base, if `^` followed `node`.
fn last_factor(tree: &Tree, mut node: NodeId) -> NodeId {
    while let NodeKind::Binary { right: inner, .. } | NodeKind::Sign(_, inner) = tree.kind(node) {
        node = *inner;
    }
    node
}

fn surprises_as_base(tree: &Tree, mut node: NodeId) -> bool {
    while let NodeKind::Sign(Operator::Plus, inner) = tree.kind(node) {
        node = *inner;
    }
    !tree.is_atom(node)
}

pub fn powers(text: &str, tree: &Tree) -> impl Iterator<Item = Diagnostic> {
    chains(tree, |operator| operator == Operator::Power).filter_map(|chain| {
        let wide_base = surprises_as_base(tree, chain.operands[0]);
        if !wide_base && chain.links.len() == 1 {
            return None;
        }
        let span = chain.span(tree);
        let message = format!(
            "{} is read as {}",
            quote(span.of(text)),
            chain.as_read(text, tree, wide_base)
        );
        let mut finding = Diagnostic::lint(Lint::PowerPrecedence, span, message);
        for &base in &chain.operands[usize::from(!wide_base)..chain.links.len()] {
            finding = finding.wrap(tree.span(last_factor(tree, base)).to(span), "(", ")");
        }
        let usual = quote(&fix::apply(text, span, &finding.fix));
        let rule = match tree.kind(chain.operands[0]) {
            NodeKind::Sign(..) if wide_base => "in this language a sign binds tighter than `^`",
            _ => "in this language `^` binds no tighter than `*` and `/`, and goes left to right",
        };
        Some(finding.note(rule).help(format!(
            "for the usual meaning write {usual}; to keep this one, write its parentheses"
        )))
    })
}

pub fn comparisons(text: &str, tree: &Tree) -> impl Iterator<Item = Diagnostic> {
    let at_level = |level| chains(tree, move |operator| operator.precedence() == level);
    let long_chains = at_level(Precedence::Order)
        .chain(at_level(Precedence::Equality))
        .filter(|chain| chain.links.len() > 1);
    long_chains.map(|chain| {
        let span = chain.span(tree);
        let mut meant = "and(".repeat(chain.links.len() - 1);
        for (place, pair) in chain.operands.windows(2).enumerate() {
            let comparison = tree.span(pair[0]).to(tree.span(pair[1])).of(text);
            meant += &if place == 0 {
                comparison.to_owned()
            } else {
                format!(", {comparison})")
            };
        }
        let message = format!(
            "{} is read as {}",
            quote(span.of(text)),
            chain.as_read(text, tree, false)
        );
        Diagnostic::lint(Lint::ChainedComparison, span, message)
            .note("a comparison gives 1 or 0, and the next one compares that")
            .help(format!("to ask that each holds, write {}", quote(&meant)))
            .replace(span, meant)
    })
}
