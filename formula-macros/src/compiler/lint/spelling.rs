//! The lints `percent_sign`, `fractional_power` and `capital_time`: spellings that look like
//! something else.

use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::levels::Lint;
use crate::compiler::span::Span;
use crate::compiler::syntax::{NodeId, NodeKind, Operator, Tree};

/// The node, the symbol and the operands of each `wanted` that the author wrote.
fn uses(tree: &Tree, wanted: Operator) -> impl Iterator<Item = (NodeId, Span, NodeId, NodeId)> {
    (0..tree.nodes.len()).filter_map(move |node| match *tree.kind(node) {
        NodeKind::Binary {
            operator,
            symbol,
            left,
            right,
        } if operator == wanted => Some((node, symbol?, left, right)),
        _ => None,
    })
}

/// A `%` that clings to a number, and stands apart from what follows.
pub fn percent_signs(text: &str, tree: &Tree) -> impl Iterator<Item = Diagnostic> {
    uses(tree, Operator::Remainder).filter_map(|(node, symbol, left, right)| {
        let last = tree.last_operand(left);
        let NodeKind::Number(value) = *tree.kind(last) else {
            return None;
        };
        let stands_apart = match *tree.kind(right) {
            _ if symbol.end < tree.span(right).start => true,
            // `7%-2` is a remainder.
            NodeKind::Sign(sign, _) => {
                sign == Operator::Plus || tree.signed_number(right).is_none()
            }
            _ => false,
        };
        if tree.span(last).end < symbol.start || !stands_apart {
            return None;
        }
        let [whole, left, right] = [node, left, right].map(|node| tree.span(node).of(text));
        let message = format!(
            "{} is read as the remainder {}",
            quote(whole),
            quote(&format!("{left} % ({right})"))
        );
        let percentage = tree.span(last).to(symbol);
        Some(Diagnostic::lint(Lint::PercentSign, percentage, message).help(format!(
            "for a percentage write `({value}/100)`; for the remainder, put a space before the `%`"
        )))
    })
}

/// `t^1/2`. `t^2/2` and `t^3/3` are right as they stand, so only the fractions of roots count.
pub fn fractional_powers(text: &str, tree: &Tree) -> impl Iterator<Item = Diagnostic> {
    uses(tree, Operator::Divide).filter_map(|(node, _, power, denominator)| {
        let NodeKind::Binary {
            operator: Operator::Power,
            left: base,
            right: numerator,
            ..
        } = *tree.kind(power)
        else {
            return None;
        };
        let fraction = (
            tree.signed_number(numerator)?.abs(),
            tree.signed_number(denominator)?,
        );
        if !matches!(fraction, (1.0, _) | (3.0 | 5.0, 2.0)) {
            return None;
        }
        let [whole, power, base, above, below] =
            [node, power, base, numerator, denominator].map(|node| tree.span(node).of(text));
        let message = format!(
            "{} is read as {}",
            quote(whole),
            quote(&format!("({power})/{below}"))
        );
        Some(
            Diagnostic::lint(Lint::FractionalPower, tree.span(node), message).help(format!(
                "for a fractional power write {}; to keep this meaning, write its parentheses",
                quote(&format!("{base}^({above}/{below})"))
            )),
        )
    })
}

/// `sin(2*pi*t/T)`, where `T` is no period.
pub fn capital_time(text: &str, tree: &Tree) -> Option<Diagnostic> {
    let spelled = |spelling| tree.words().find(|word| word.span.of(text) == spelling);
    let capital = spelled("T").filter(|_| spelled("t").or(spelled("time")).is_some())?;
    let finding = Diagnostic::lint(
        Lint::CapitalTime,
        capital.span,
        "`T` is the time, just as `t` is",
    );
    Some(
        finding
            .note("letter case does not matter in a formula")
            .help("for a Rust variable write `{T}`; for the time, `t`"),
    )
}
