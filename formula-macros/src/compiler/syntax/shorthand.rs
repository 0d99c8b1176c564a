//! Mathematics as it is written by hand: `sin 2t`, `sin^2(t)`, `e^-t` and `t²`.

use super::cursor::Cursor;
use super::foreign::lowered;
use super::token::{Bracket, Operator, Precedence, Token, TokenKind};
use super::tree::{NodeId, NodeKind, Tree, Word};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::span::Span;
use crate::compiler::table;

/// What an argument or an exponent without brackets is made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// Parentheses or grouping braces, which show where it ends.
    Group,
    OneFactor,
    Factors,
}

impl Extent {
    /// Of the text at `span`, which starts with the node `first`.
    pub fn of(text: &str, tree: &Tree, first: NodeId, span: Span) -> Self {
        let has_ends =
            |opener, closer| span.of(text).starts_with(opener) && span.of(text).ends_with(closer);
        match tree.kind(first) {
            _ if tree.span(first) != span => Self::Factors,
            NodeKind::Parentheses(_) if has_ends('(', ')') => Self::Group,
            NodeKind::Invalid if has_ends('{', '}') => Self::Group,
            _ => Self::OneFactor,
        }
    }
}

/// Whether a factor comes next that belongs to the argument or exponent before it.
pub(super) fn at_factor(cursor: &Cursor<'_>, across_spaces: bool) -> bool {
    let is_operator = ["and", "or", "mod"]
        .iter()
        .any(|word| cursor.is_word(cursor.peek(), word));
    cursor.starts_operand()
        && (across_spaces || cursor.clings(0))
        && !cursor.is_function(0)
        && !is_operator
}

/// `head` and then `argument`, as a call of `name`.
fn as_call(
    mistake: Diagnostic,
    head: Span,
    name: &str,
    bracket: Bracket,
    argument: Span,
    extent: Extent,
) -> Diagnostic {
    let (opener, closer) = (bracket.opener(), bracket.closer());
    let own_bracket = usize::from(extent == Extent::Group);
    mistake
        .help(format!("write `{name}{opener}..{closer}`"))
        .replace(
            Span::new(head.start, argument.start + own_bracket),
            format!("{name}{opener}"),
        )
        .replace(Span::new(argument.end - own_bracket, argument.end), closer)
}

/// Asks whether the call ends with `argument`, or with the product that goes on after it.
fn where_it_ends(
    cursor: &Cursor<'_>,
    mistake: Diagnostic,
    name: &str,
    argument: Span,
) -> Diagnostic {
    let rest = Span::new(
        argument.end,
        cursor.end_of_product().unwrap_or(argument.end),
    )
    .of(cursor.text);
    let argument = argument.of(cursor.text);
    let rest = match cursor.starts_operand() {
        true => format!("*{}", rest.trim_start()),
        false => rest.to_owned(),
    };
    mistake.ask([
        format!("{name}({argument}){rest}"),
        format!("{name}({argument}{rest})"),
    ])
}

/// Whether an operator of a product comes next, and then something that no function starts.
fn product_goes_on(cursor: &Cursor<'_>) -> bool {
    matches!(cursor.peek().kind, TokenKind::Operator(operator) if operator.precedence() == Precedence::Product)
        && !cursor.is_function(1)
}

/// `word` and its `argument` have been read.
pub(super) fn unbracketed(
    cursor: &Cursor<'_>,
    word: &Word,
    bracket: Bracket,
    argument: Span,
    extent: Extent,
) -> Diagnostic {
    let name = match word.span.of(cursor.text) {
        "√" => "sqrt",
        written => written,
    };
    let kind = match bracket {
        Bracket::Square => "square brackets",
        Bracket::Round => "parentheses",
    };
    let mistake = Diagnostic::new(
        argument,
        format!("`{}` needs {kind} around this", word.name),
    );
    match (bracket, extent) {
        (Bracket::Square, _) if argument.of(cursor.text).starts_with('.') => {
            mistake.help(format!("write `{name}[n]`"))
        }
        // A sine takes the whole of `2t`, but a root may not.
        (_, Extent::Factors) if word.name == "sqrt" => {
            mistake.help("write `sqrt(..)` around all that is under the root")
        }
        (Bracket::Round, Extent::OneFactor | Extent::Factors) if product_goes_on(cursor) => {
            where_it_ends(cursor, mistake, name, argument)
        }
        _ => as_call(mistake, word.span, name, bracket, argument, extent),
    }
}

/// Whether `e^` comes next. In `1 - e^2` it is more often an eccentricity.
pub(super) fn at_exponential(cursor: &Cursor<'_>) -> bool {
    let is_plain_power = matches!(cursor.ahead(2).kind, TokenKind::Number(_))
        && !(cursor.ahead(3).kind.starts_operand() && cursor.clings(3));
    cursor.is_word(cursor.peek(), "e")
        && matches!(
            cursor.ahead(1).kind,
            TokenKind::Operator(Operator::Power) | TokenKind::DoubleStar
        )
        && !is_plain_power
}

/// `head`, which is `e^`, and the `exponent` have been read.
pub(super) fn exponential(
    cursor: &Cursor<'_>,
    head: Span,
    exponent: Span,
    extent: Extent,
) -> Diagnostic {
    let mistake = Diagnostic::new(head, "a formula has no constant `e`");
    let goes_on = product_goes_on(cursor) || at_factor(cursor, true);
    match extent != Extent::Group && goes_on {
        true => where_it_ends(cursor, mistake, "exp", exponent),
        false => as_call(mistake, head, "exp", Bracket::Round, exponent, extent),
    }
}

/// Reads the power of `sin^2(t)` or `sin^-1(t)`, if one comes next after `word`.
pub(super) fn raised_function(cursor: &mut Cursor<'_>, word: &Word) -> Option<Diagnostic> {
    let (power, length) = cursor.whole_exponent(0)?;
    if !cursor.ahead(length).kind.starts_operand() {
        return None;
    }
    let raised = cursor.peek().span.to(cursor.ahead(length - 1).span);
    cursor.next += length;
    let inverse = format!("a{}", word.name);
    if power == -1 {
        let mistake = Diagnostic::new(
            word.span.to(raised),
            "an inverse function has a name of its own",
        );
        let space = if cursor.peek().kind == TokenKind::Open(Bracket::Round) {
            ""
        } else {
            " "
        };
        return Some(match table::takes_count(&inverse, 1) {
            true => mistake
                .help(format!("write `{inverse}`"))
                .replace(word.span.to(raised), inverse + space),
            false => mistake,
        });
    }
    let mistake = Diagnostic::new(raised, "a power goes after the function's arguments")
        .help(format!("write `{}(..)^{power}`", word.name));
    let closer = cursor
        .siblings(cursor.next)
        .next()
        .filter(|_| cursor.peek().kind == TokenKind::Open(Bracket::Round));
    Some(match closer {
        Some((index, _)) => mistake
            .remove(raised)
            .insert(cursor.tokens[index].span.end, format!("^{power}")),
        None => mistake,
    })
}

/// `²` or `°` after a value.
pub(super) fn raised_mark(text: &str, mark: Token) -> Diagnostic {
    match mark.kind {
        TokenKind::Degree => Diagnostic::new(mark.span, "`°` has no meaning in a formula")
            .help("angles are in radians: multiply by `pi/180`"),
        _ => {
            let power = format!("^{}", lowered(mark.span.of(text)));
            // The space keeps a factor that follows out of the exponent.
            let space =
                if text[mark.span.end..].starts_with(|c: char| c.is_alphanumeric() || c == '(') {
                    " "
                } else {
                    ""
                };
            Diagnostic::new(mark.span, "a power is not written with raised digits")
                .help(format!("write `{power}`"))
                .replace(mark.span, power + space)
        }
    }
}
