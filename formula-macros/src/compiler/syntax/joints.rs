//! Mistakes in what joins two operands: nothing at all, or an operator of another language.

use super::cursor::Cursor;
use super::token::{Operator, Precedence, TokenKind};
use super::tree::{NodeId, NodeKind, Tree};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;
use crate::compiler::table::{self, habits};

/// `2t` is a product. `1/2t` has two readings, and `t as f64` is no product at all.
pub(super) fn missing_operator(text: &str, tree: &Tree, left: NodeId, right: NodeId) -> Diagnostic {
    let last = tree.last_operand(left);
    let gap = tree.span(left).until(tree.span(right));
    let [before, factor, after] = [left, last, right].map(|node| tree.span(node).of(text));
    let is_number = |node| matches!(tree.kind(node), NodeKind::Number(_));
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if is_digits(factor) && is_digits(after) && after.len() == 3 {
        return Diagnostic::new(gap, "a number has no space between its digits")
            .help("remove it")
            .remove(gap);
    }
    let mistake = Diagnostic::new(
        tree.span(right),
        format!("an operator is missing before {}", quote(after)),
    );
    let product = format!("{before}*{after}");
    // `0b1`, `2i`, `3x4` and `1 e3` are numbers and products of other notations.
    let has_digits = after
        .strip_prefix(['x', 'e', 'E'])
        .is_some_and(|rest| !rest.is_empty() && is_digits(rest));
    let is_numeral = is_number(last)
        && (has_digits || gap.start == gap.end && (factor == "0" || matches!(after, "i" | "j")));
    if is_numeral
        || is_number(last) && is_number(right)
        || is_prose(tree, last)
        || is_prose(tree, right)
    {
        return mistake;
    }
    if is_number(right) {
        return mistake.ask([product, format!("{before}^{after}")]);
    }
    if let NodeKind::Binary {
        operator,
        symbol: Some(symbol),
        left: above,
        right: below,
    } = *tree.kind(left)
    {
        let is_spaced = gap.start < gap.end;
        let is_clear = match operator {
            Operator::Divide => {
                is_spaced && is_number(tree.last_operand(above)) && is_number(below)
            }
            Operator::Power => {
                is_spaced
                    || is_call(tree, right)
                    || matches!(tree.kind(below), NodeKind::Parentheses(_))
            }
            Operator::Remainder => false,
            _ => true,
        };
        if !is_clear {
            let (head, below) = (
                tree.span(above).to(symbol).of(text),
                tree.span(below).of(text),
            );
            return mistake.ask([product, format!("{head}({below}*{after})")]);
        }
    }
    mistake.help("to multiply, write `*`").replace(gap, "*")
}

fn is_call(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.kind(node), NodeKind::Word(word) if word.arguments.is_some())
}

/// A word such as `of`, `as` or `pounds`, which is unlikely to be a factor.
fn is_prose(tree: &Tree, node: NodeId) -> bool {
    matches!(tree.kind(tree.without_parentheses(node)), NodeKind::Word(word)
        if word.arguments.is_none() && word.module.is_none()
            && table::word(&word.name).is_empty() && !habits::is_symbol(&word.name))
}

/// `3 x 4`. Before anything but a number, the `x` may be a variable or a cross product.
pub(super) fn letter_for_times(tree: &Tree, letter: Span, right: NodeId) -> Diagnostic {
    let mistake = Diagnostic::new(letter, "`x` is not an operator in a formula");
    match tree.kind(right) {
        NodeKind::Number(_) => mistake.respell("*"),
        _ => mistake.ask(["*"]),
    }
}

/// `a && b`, `a mod b` and their kin, which are the function `name` here. They have just been read.
pub(super) fn infix_function(
    cursor: &Cursor<'_>,
    tree: &Tree,
    name: &str,
    symbol: Span,
    operands: [NodeId; 2],
) -> Diagnostic {
    let (text, written) = (cursor.text, symbol.of(cursor.text));
    let [left, right] = operands.map(|operand| tree.span(operand));
    let mistake = Diagnostic::new(
        symbol,
        format!("{} is not an operator in a formula", quote(written)),
    );
    let kinds = operands.map(|operand| tree.kind(tree.without_parentheses(operand)));
    let is_test = |kind: &&NodeKind| match kind {
        NodeKind::Binary { operator, .. } => operator.precedence() <= Precedence::Order,
        NodeKind::Word(word) => matches!(word.name.as_str(), "and" | "or" | "not"),
        _ => false,
    };
    // `frame & 1` takes bits, and `c and 5 or 0` gives one of its operands.
    let is_sure = match written {
        "&" | "|" => kinds.iter().all(is_test),
        // A dividend may be negative, and in `a mod 2pi` the divisor goes on.
        _ if name == "mod" => {
            !left.of(text).contains(['-', '.', '{']) && cursor.end_of_product().is_none()
        }
        _ => !kinds.iter().any(|kind| matches!(kind, NodeKind::Number(_))),
    };
    match is_sure {
        true => mistake
            .help(format!("write `{name}(a, b)`"))
            .wrap(left.to(right), format!("{name}("), ")")
            .replace(left.until(right), ", "),
        false if name == "mod" => mistake
            .note("its result has the sign of `a`")
            .help("write `mod(a, b)`"),
        false => mistake
            .note(format!(
                "`{name}` gives 1 or 0; to choose between values, write `if(condition, a, b)`"
            ))
            .ask([format!("{name}({}, {})", left.of(text), right.of(text))]),
    }
}

/// A `.` that no field follows. It has just been read.
pub(super) fn lone_dot(cursor: &Cursor<'_>, dot: Span) -> Diagnostic {
    match cursor.peek().kind {
        TokenKind::Operator(operator @ (Operator::Times | Operator::Divide | Operator::Power))
            if cursor.clings(0) =>
        {
            let symbol = operator.symbol();
            Diagnostic::new(
                dot.to(cursor.peek().span),
                format!("`.{symbol}` is not an operator in a formula"),
            )
            .respell(symbol)
        }
        _ => Diagnostic::new(dot, "the name of a field is missing after `.`")
            .help("name a field, or remove the `.`"),
    }
}

/// The next token is not the value that must come.
pub(super) fn missing_value(cursor: &Cursor<'_>) -> Diagnostic {
    let found = cursor.peek();
    let at_close = matches!(found.kind, TokenKind::End | TokenKind::Close(_));
    match cursor.previous() {
        None if found.kind == TokenKind::End => {
            Diagnostic::new(found.span, "this formula is empty")
                .help("a formula is a number or a vector, such as `2*t`")
        }
        Some(last)
            if at_close && matches!(last.kind, TokenKind::Operator(_) | TokenKind::Comma) =>
        {
            let written = quote(cursor.written(last));
            let mistake = Diagnostic::new(last.span, format!("a value is missing after {written}"))
                .help(format!("add one, or remove the {written}"));
            // Rust lets a list end in a comma, but an operator was to be followed by something.
            if last.kind == TokenKind::Comma {
                mistake.remove(last.span)
            } else {
                mistake
            }
        }
        _ if found.kind == TokenKind::End => {
            Diagnostic::new(found.span, "the formula ends where a value should follow")
        }
        _ => Diagnostic::new(
            found.span,
            format!("a value is missing before {}", quote(cursor.written(found))),
        ),
    }
}
