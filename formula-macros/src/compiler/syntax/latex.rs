//! A formula that was copied from LaTeX. Its braces group, so it is translated before it is lexed.

use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::span::Span;
use crate::compiler::table::{self, habits};

/// The one mistake of a text that holds a command of LaTeX.
pub fn latex(text: &str) -> Option<Diagnostic> {
    let (start, name) = text
        .match_indices('\\')
        .map(|(start, _)| (start, command(&text[start + 1..])))
        .find(|&(_, name)| name.len() > 1)
        .filter(|&(_, name)| name != "time")?;
    let mistake = Diagnostic::new(
        Span::new(start, start + 1 + name.len()),
        "a formula is not written in LaTeX",
    )
    .help("write `a/b`, `sqrt(x)` and `sin(x)`, and group with parentheses");
    Some(match translated(text) {
        Some(plain) => mistake.replace(Span::new(0, text.len()), plain),
        None => mistake,
    })
}

/// The name that `text` starts with, which follows a backslash.
fn command(text: &str) -> &str {
    match text.find(|letter: char| !letter.is_ascii_alphabetic()) {
        Some(0) => &text[..text.ceil_char_boundary(1)],
        length => &text[..length.unwrap_or(text.len())],
    }
}

/// What a command without arguments stands for.
fn spelling(name: &str) -> Option<&str> {
    Some(match name {
        "left" | "right" | "big" | "Big" | "!" => "",
        "," | ";" | " " | "quad" => " ",
        "cdot" => "·",
        "times" => "×",
        "div" => "/",
        "le" | "leq" => "<=",
        "ge" | "geq" => ">=",
        "ne" | "neq" => "<>",
        "infty" => "inf",
        "pi" | "min" | "max" | "arcsin" | "arccos" | "arctan" | "cot" | "sec" | "csc" => name,
        _ if table::takes_count(name, 1)
            || name.len() > 1 && habits::is_symbol(&name.to_ascii_lowercase()) =>
        {
            name
        }
        _ => return None,
    })
}

/// What an open brace has started.
enum Group {
    Plain,
    Subscript,
    Numerator,
    /// With the numerator.
    Denominator(String),
}

fn atom(text: &str) -> String {
    let text = text.trim();
    match text.parse::<f64>().is_ok() || text.chars().all(char::is_alphabetic) {
        true => text.to_owned(),
        false => format!("({text})"),
    }
}

/// `None` if it holds anything that has no sure translation.
fn translated(text: &str) -> Option<String> {
    /// Each level copies what it holds.
    const MAX_DEPTH: usize = 16;
    let mut rest = text.trim().trim_matches('$');
    let mut plain = String::new();
    // Each with the text before it.
    let mut open: Vec<(Group, String)> = Vec::new();
    while let Some(letter) = rest.chars().next() {
        rest = &rest[letter.len_utf8()..];
        let mut opened = None;
        match letter {
            '\\' => {
                let name = command(rest);
                rest = &rest[name.len()..];
                match name {
                    "frac" | "dfrac" | "tfrac" => {
                        rest = rest.trim_start().strip_prefix('{')?;
                        opened = Some(Group::Numerator);
                    }
                    // `\sqrt[3]{x}`
                    _ if rest.starts_with('[') && name != "left" => return None,
                    _ => {
                        let spelled = spelling(name)?;
                        if plain.ends_with(char::is_alphabetic)
                            && spelled.starts_with(char::is_alphabetic)
                        {
                            plain.push(' ');
                        }
                        plain += spelled;
                    }
                }
            }
            '{' if plain.ends_with('_') => opened = Some(Group::Subscript),
            '{' => opened = Some(Group::Plain),
            '}' => {
                let (group, before) = open.pop()?;
                let inside = std::mem::replace(&mut plain, before);
                match group {
                    Group::Plain => plain += &format!("({inside})"),
                    Group::Subscript if inside.chars().all(char::is_alphanumeric) => {
                        plain += &format!("{inside} ")
                    }
                    Group::Subscript => return None,
                    Group::Numerator => {
                        rest = rest.trim_start().strip_prefix('{')?;
                        opened = Some(Group::Denominator(inside));
                    }
                    Group::Denominator(above) => {
                        plain += &format!("({}/{})", atom(&above), atom(&inside))
                    }
                }
            }
            _ => plain.push(letter),
        }
        open.extend(opened.map(|group| (group, std::mem::take(&mut plain))));
        if open.len() > MAX_DEPTH {
            return None;
        }
    }
    open.is_empty().then_some(plain)
}
