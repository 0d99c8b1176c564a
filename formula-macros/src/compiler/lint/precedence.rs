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

/// Whether `-t^3` or `1/t^2` has one value, whether the power takes all of `base` or its last factor.
fn readings_agree(tree: &Tree, mut base: NodeId, exponent: NodeId) -> bool {
    let mut is_negated = false;
    loop {
        match *tree.kind(base) {
            NodeKind::Sign(sign, inner) => {
                is_negated ^= sign == Operator::Minus;
                base = inner;
            }
            NodeKind::Binary {
                operator: Operator::Times | Operator::Divide,
                left,
                right,
                ..
            } => {
                match tree.signed_number(left) {
                    Some(factor) if factor.abs() == 1.0 => is_negated ^= factor < 0.0,
                    _ => return false,
                }
                base = right;
            }
            NodeKind::Binary { .. } => return false,
            _ => break,
        }
    }
    let power = tree.signed_number(tree.without_parentheses(exponent));
    !is_negated || power.is_some_and(|power| power.abs() % 2.0 == 1.0)
}

/// Parentheses for the reading of mathematics: a power takes one factor, and goes right to left.
fn as_in_mathematics(mut finding: Diagnostic, tree: &Tree, chain: &Chain) -> Diagnostic {
    let skipped = usize::from(tree.is_atom(chain.operands[0]));
    for &base in &chain.operands[skipped..chain.links.len()] {
        finding = finding.wrap(
            tree.span(tree.last_operand(base)).to(chain.span(tree)),
            "(",
            ")",
        );
    }
    finding
}

/// Parentheses for a spreadsheet's reading: a power takes one factor with its sign, and goes left
/// to right.
fn as_in_a_spreadsheet(mut finding: Diagnostic, tree: &Tree, chain: &Chain) -> Diagnostic {
    let (base, links) = match *tree.kind(chain.operands[0]) {
        NodeKind::Binary { right, .. } => (right, &chain.links[..]),
        _ => (chain.operands[0], &chain.links[..chain.links.len() - 1]),
    };
    for &last in (!tree.is_atom(base))
        .then_some(&base)
        .into_iter()
        .chain(links)
    {
        finding = finding.wrap(tree.span(base).to(tree.span(last)), "(", ")");
    }
    finding
}

pub fn powers(text: &str, tree: &Tree) -> impl Iterator<Item = Diagnostic> {
    chains(tree, |operator| operator == Operator::Power).filter_map(|chain| {
        let wide_base = !tree.is_atom(chain.operands[0]);
        if chain.links.len() == 1 && readings_agree(tree, chain.operands[0], chain.operands[1]) {
            return None;
        }
        let span = chain.span(tree);
        let message = format!(
            "{} is read as {}",
            quote(span.of(text)),
            chain.as_read(text, tree, wide_base)
        );
        let finding = Diagnostic::lint(Lint::PowerPrecedence, span, message);
        let (finding, meaning) = match tree.is_from_spreadsheet {
            true => (
                as_in_a_spreadsheet(finding, tree, &chain),
                "a spreadsheet's",
            ),
            false => (as_in_mathematics(finding, tree, &chain), "the usual"),
        };
        let usual = quote(&fix::apply(text, span, &finding.fix));
        let rule = match tree.kind(chain.operands[0]) {
            NodeKind::Sign(..) => "in this language a sign binds tighter than `^`",
            _ => "in this language `^` binds no tighter than `*` and `/`, and goes left to right",
        };
        Some(finding.note(rule).help(format!(
            "for {meaning} meaning write {usual}; to keep this one, write its parentheses"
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
        let finding = Diagnostic::lint(Lint::ChainedComparison, span, message)
            .note("a comparison gives 1 or 0, and the next one compares that");
        // A second `rand()` would be another number.
        match tree.draws_random_numbers(chain.links[chain.links.len() - 1]) {
            true => finding.help("compare once, as in `abs(rand() - 0.5) < 0.1`"),
            false => finding
                .help(format!("to ask that each holds, write {}", quote(&meant)))
                .replace(span, meant),
        }
    })
}
