//! What other languages put around a value: quotes, keywords, assignments and a spreadsheet's `=`.

use super::cursor::Cursor;
use super::token::{Bracket, Operator, Token, TokenKind};
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::diagnostic::{Diagnostic, Turn};
use crate::compiler::span::Span;
use crate::compiler::table;

/// Quotes, or TeX's dollars, that were copied along with the formula.
pub fn wrapping_quotes(text: &str) -> Option<Diagnostic> {
    let is_mark = |letter| matches!(letter, '"' | '\'' | '`' | '$' | '‘' | '’' | '“' | '”');
    let inside = text.trim().strip_prefix(is_mark)?.strip_suffix(is_mark)?;
    let whole = Span::new(0, text.len());
    let mistake = Diagnostic::new(whole, "a formula has no quotes of its own around it");
    Some(mistake.help("remove them").replace(whole, inside))
}

/// `if c then a else b` and its kin have too little in common with a formula to read on.
pub(super) fn keywords(cursor: &Cursor<'_>) -> Option<Diagnostic> {
    let is_keyword =
        |token: &&Token| cursor.is_word(**token, "then") || cursor.is_word(**token, "else");
    let keyword = cursor.tokens.iter().find(is_keyword)?.span;
    let mistake = Diagnostic::new(
        keyword,
        format!("a formula has no {}", quote(keyword.of(cursor.text))),
    )
    .help("a choice is written `if(condition, a, b)`");
    Some(match as_calls(cursor) {
        Some(calls) => mistake.replace(
            Span::new(cursor.peek().span.start, cursor.text.len()),
            calls,
        ),
        None => mistake,
    })
}

/// The rest of the text, if it is a chain of `if c then a else`, `if c { a } else` or `a if c else`.
fn as_calls(cursor: &Cursor<'_>) -> Option<String> {
    let text = cursor.text;
    let between = |start: usize, end: usize| Some(text.get(start..end)?.trim());
    let unbraced = |value: &'_ str| {
        let inside = value
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        inside.unwrap_or(value).trim().to_owned()
    };
    let (mut calls, mut closers) = (String::new(), String::new());
    let (mut start, mut at_if, mut at_then, mut has_blocks) =
        (cursor.peek().span.start, None, None, false);
    for (index, _) in cursor.siblings(cursor.next) {
        let token = cursor.tokens[index];
        if cursor.is_word(token, "if") && at_if.replace(token.span).is_some() {
            return None;
        } else if cursor.is_word(token, "then") {
            at_then = Some(token.span);
        } else if cursor.is_word(token, "else") {
            let (at_if, block): (Span, Span) = (at_if.take()?, cursor.tokens[index - 1].span);
            let (condition, value) = match (between(start, at_if.start)?, at_then.take()) {
                ("", Some(then)) => (
                    between(at_if.end, then.start)?,
                    between(then.end, token.span.start)?.to_owned(),
                ),
                ("", None) if block.of(text).starts_with('{') => {
                    has_blocks = true;
                    (between(at_if.end, block.start)?, unbraced(block.of(text)))
                }
                (value, None) if !value.is_empty() => {
                    (between(at_if.end, token.span.start)?, value.to_owned())
                }
                _ => return None,
            };
            calls += &format!("if({condition}, {value}, ");
            closers.push(')');
            start = token.span.end;
        }
    }
    let last = between(start, text.len())?;
    // In `if c { a } else { b } + 1`, the last block is not all that follows.
    let is_whole = !has_blocks || cursor.tokens[cursor.tokens.len() - 2].span.of(text) == last;
    let last = if has_blocks {
        unbraced(last)
    } else {
        last.to_owned()
    };
    (is_whole && !calls.is_empty()).then(|| calls + &last + &closers)
}

/// Passes over what comes before the value.
pub(super) fn skip_preamble(cursor: &mut Cursor<'_>) -> Option<Diagnostic> {
    let mistake = |length: usize, message| {
        Diagnostic::new(
            cursor.peek().span.to(cursor.ahead(length - 1).span),
            message,
        )
    };
    let removed = |mistake: Diagnostic| {
        let span = mistake.span;
        mistake.help("remove it").remove(span)
    };
    let (length, mistake) = if cursor.peek().kind == TokenKind::Operator(Operator::Equal) {
        (
            1,
            removed(mistake(1, "a formula does not start with `=`")).in_turn(Turn::Last),
        )
    } else if cursor.is_word(cursor.peek(), "return") {
        (
            1,
            removed(mistake(1, "a formula is one value, and has no `return`")),
        )
    } else if let Some(length) = function_head(cursor) {
        let mistake = mistake(length, "a formula is a value, not a function of `t`");
        (
            length,
            mistake.ask([&cursor.text[cursor.ahead(length).span.start..]]),
        )
    } else {
        let length = assignment(cursor)?;
        let mistake = mistake(length, "a formula is only a value, and gives it no name");
        // `mode = 2` and `mode = 2 && t > 1` are as likely to compare.
        let after_value = cursor.ahead(3);
        let may_compare = length == 2
            && cursor.written(cursor.ahead(1)) == "="
            && (matches!(
                after_value.kind,
                TokenKind::End | TokenKind::Ampersand | TokenKind::Bar | TokenKind::Question
            ) || cursor.is_word(after_value, "and")
                || cursor.is_word(after_value, "or"));
        let (name, value) = (
            cursor.written(cursor.peek()),
            &cursor.text[cursor.ahead(length).span.start..],
        );
        match may_compare {
            true => (
                length,
                mistake
                    .note("`=` compares")
                    .ask([value, &format!("{{{name}}} = {value}")]),
            ),
            false => (length, removed(mistake)),
        }
    };
    cursor.next = length;
    Some(mistake)
}

/// The count of tokens in `F =`, `F:`, `F :=`, `let F =` or `F(t) =`, where `F` is no value of ours.
fn assignment(cursor: &Cursor<'_>) -> Option<usize> {
    const DECLARATIONS: [&str; 5] = ["let", "var", "const", "double", "float"];
    let start = usize::from(
        DECLARATIONS
            .iter()
            .any(|word| cursor.is_word(cursor.peek(), word)),
    );
    let written = |distance| cursor.written(cursor.ahead(distance));
    if cursor.ahead(start).kind != TokenKind::Name {
        return None;
    }
    let is_of_time = cursor.ahead(start + 1).kind == TokenKind::Open(Bracket::Round)
        && written(start + 2) == "t"
        && written(start + 3) == ")";
    let sign = start + if is_of_time { 4 } else { 1 };
    let is_ours = || {
        table::takes_count(
            &written(start).to_ascii_lowercase(),
            usize::from(is_of_time),
        ) || written(start) == "π"
    };
    match (written(sign), written(sign + 1)) {
        (":", "=") => Some(sign + 2),
        (":" | "=", _) if !is_ours() => Some(sign + 1),
        _ => None,
    }
}

/// The count of tokens in `lambda t:`, `|t|`, `@(t)`, `t ->` or `t =>`, if a function of `t` follows.
fn function_head(cursor: &Cursor<'_>) -> Option<usize> {
    const HEADS: [&[&str]; 6] = [
        &["lambda", "t", ":"],
        &["|", "t", "|"],
        &["@", "(", "t", ")"],
        &["t", "-", ">"],
        &["t", "=>"],
        &["(", "t", ")", "=>"],
    ];
    let comes_next = |head: &&&[&str]| {
        (0..head.len()).all(|place| cursor.written(cursor.ahead(place)) == head[place])
    };
    let length = HEADS.iter().find(comes_next)?.len();
    let reads_time = cursor
        .tokens
        .iter()
        .skip(length)
        .any(|&token| cursor.is_word(token, "t"));
    // `|t| + t` is a sum.
    let is_operand =
        cursor.peek().kind == TokenKind::Bar && !cursor.ahead(length).kind.starts_operand();
    (reads_time && !is_operand).then_some(length)
}
