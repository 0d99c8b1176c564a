//! A formula written as tokens: its text, and the way back from a place in that text to a token.

use proc_macro::{Delimiter, Group, Span, TokenTree};

use crate::compiler;

#[derive(Default)]
pub struct Unquoted {
    /// As written, but for comments. A line break is one space.
    pub text: String,
    /// Every word, symbol and bracket, in order.
    pieces: Vec<Piece>,
}

struct Piece {
    in_text: compiler::Span,
    span: Span,
    /// The line and column at which it starts in the user's file.
    start: (usize, usize),
}

impl Unquoted {
    pub fn new(tokens: &[TokenTree]) -> Self {
        let mut unquoted = Self::default();
        // No recursion: the compiler words the error for a formula that is nested too deeply.
        let mut pending: Vec<Pending> = tokens.iter().rev().cloned().map(Pending::Token).collect();
        while let Some(next) = pending.pop() {
            match next {
                Pending::Token(TokenTree::Group(group)) => {
                    let inside: Vec<TokenTree> = group.stream().into_iter().collect();
                    if let Some((opener, closer)) = brackets(&group, inside.len()) {
                        unquoted.push(opener, group.span_open());
                        pending.push(Pending::Closer(closer, group.span_close()));
                    }
                    pending.extend(inside.into_iter().rev().map(Pending::Token));
                }
                Pending::Token(TokenTree::Punct(symbol)) => {
                    unquoted.push(symbol.as_char().encode_utf8(&mut [0; 4]), symbol.span())
                }
                Pending::Token(word) => unquoted.push(&word.to_string(), word.span()),
                Pending::Closer(closer, span) => unquoted.push(closer, span),
            }
        }
        unquoted
    }

    fn push(&mut self, written: &str, span: Span) {
        let start = (span.line(), span.column());
        let spaces = self.spaces_before(written, start);
        self.text.extend(std::iter::repeat_n(' ', spaces));
        let in_text = compiler::Span::new(self.text.len(), self.text.len() + written.len());
        self.text += written;
        self.pieces.push(Piece {
            in_text,
            span,
            start,
        });
    }

    /// `.5` and `1.e3` arrive in pieces, so only their places tell them from `. 5` and `1. e3`.
    fn spaces_before(&self, written: &str, (line, column): (usize, usize)) -> usize {
        let Some(last) = self.pieces.last() else {
            return 0;
        };
        let last_written = last.in_text.of(&self.text);
        let spaces = match column.checked_sub(last.start.1 + last_written.chars().count()) {
            Some(gap) if line == last.start.0 => gap,
            // Another macro's tokens, and those of some editors, all have one place.
            _ if (line, column) == last.start => 0,
            _ => 1,
        };
        let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
        spaces.max(usize::from(
            last_written.ends_with(is_in_word) && written.starts_with(is_in_word),
        ))
    }

    /// The first and the last token of `part`. For a gap, that is the token after it.
    pub fn ends(&self, part: compiler::Span) -> [Span; 2] {
        let first = self
            .pieces
            .partition_point(|piece| piece.in_text.end <= part.start);
        let past = self
            .pieces
            .partition_point(|piece| piece.in_text.start < part.end);
        [first, past.max(first + 1) - 1].map(|index| {
            let piece = self.pieces.get(index).or(self.pieces.last());
            piece.map_or_else(Span::call_site, |piece| piece.span)
        })
    }

    /// Each `{name}`: the name, the place of its braces in the text, and its own token's span.
    pub fn captures(&self) -> impl Iterator<Item = (&str, compiler::Span, Span)> {
        self.pieces
            .array_windows()
            .filter_map(|[opener, name, closer]| {
                let written = |piece: &Piece| piece.in_text.of(&self.text);
                (written(opener) == "{" && written(closer) == "}").then(|| {
                    (
                        written(name).trim_start_matches("r#"),
                        opener.in_text.to(closer.in_text),
                        name.span,
                    )
                })
            })
    }
}

enum Pending {
    Token(TokenTree),
    Closer(&'static str, Span),
}

/// What `macro_rules!` has matched as one expression stays one, as it does in Rust.
fn brackets(group: &Group, tokens_inside: usize) -> Option<(&'static str, &'static str)> {
    match group.delimiter() {
        Delimiter::None if tokens_inside <= 1 => None,
        Delimiter::Parenthesis | Delimiter::None => Some(("(", ")")),
        Delimiter::Bracket => Some(("[", "]")),
        Delimiter::Brace => Some(("{", "}")),
    }
}
