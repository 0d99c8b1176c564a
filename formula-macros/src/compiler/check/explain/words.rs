//! A known word with the wrong brackets, or the wrong number of arguments.

use super::borrowed::translation;
use super::names::rust_value;
use crate::compiler::check::reading::{Failure, Reading};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::list;
use crate::compiler::syntax::{Arguments, Bracket, NodeId, Word};
use crate::compiler::table::habits::Origin;
use crate::compiler::table::{Entry, Form};

fn usages(rows: &[&Entry]) -> String {
    format!(
        "write {}",
        list(rows.iter().map(|row| format!("`{}`", row.usage())), "or")
    )
}

pub fn called_variable(
    reading: &Reading<'_>,
    node: NodeId,
    word: &Word,
    arguments: &Arguments,
) -> Diagnostic {
    let name = &word.name;
    let mistake = Diagnostic::new(
        word.whole_span(),
        format!("`{name}` is a variable, and takes no brackets"),
    );
    match name.as_str() {
        _ if arguments.values.is_empty() => mistake
            .help(format!("write `{name}` alone"))
            .remove(arguments.span),
        "t" | "time" => reading.product(mistake, node, word, word.span.of(reading.text)),
        _ => mistake,
    }
}

pub fn missing_brackets(reading: &Reading<'_>, word: &Word, rows: &[&Entry]) -> Diagnostic {
    let (name, written) = (&word.name, word.span.of(reading.text));
    if reading.is_named(word) {
        return rust_value(reading, word);
    }
    if rows[0].form == Form::Indexed {
        return Diagnostic::new(
            word.span,
            format!("`{name}` needs an ID in square brackets"),
        )
        .help(format!(
            "write `{name}[1]`, or `{name}[{{handle}}]` with a handle from Rust"
        ));
    }
    Diagnostic::new(
        word.span,
        format!("`{name}` is a function, and needs its arguments"),
    )
    .note(format!(
        "a Rust variable of this name is written `{{{written}}}`"
    ))
    .help(usages(rows))
}

pub fn wrong_count(reading: &Reading<'_>, node: NodeId, word: &Word, rows: &[&Entry]) -> Failure {
    let (name, given) = (&word.name, word.values());
    if given.iter().any(|&value| reading.tree.is_invalid(value)) {
        return Failure::Reported;
    }
    let mut counts: Vec<String> = rows
        .iter()
        .map(|row| row.parameters.len().to_string())
        .collect();
    counts.dedup();
    let takes = match (rows[0].form, list(counts, "or").as_str()) {
        (Form::Indexed, _) => "one ID".to_owned(),
        (_, "0") => "no arguments".to_owned(),
        (_, "1") => "1 argument".to_owned(),
        (_, counts) => format!("{counts} arguments"),
    };
    let found = match given.len() {
        0 => "none is".to_owned(),
        1 => "1 is".to_owned(),
        count => format!("{count} are"),
    };
    let mistake = Diagnostic::new(
        word.whole_span(),
        format!("`{name}` takes {takes}, but {found} given"),
    );
    let translated = translation(reading, &mistake, node, (name, word.origin), given);
    Failure::from(translated.unwrap_or_else(|| match (name.as_str(), given) {
        ("pi", [_]) => reading.product(mistake, node, word, word.span.of(reading.text)),
        _ => mistake.help(usages(rows)),
    }))
}

/// `sin[t]` and `body(1)`, but also Mathematica's `Log[t]`, which is not our `log`.
pub fn wrong_brackets(
    reading: &Reading<'_>,
    node: NodeId,
    word: &Word,
    entry: &Entry,
    arguments: &Arguments,
) -> Diagnostic {
    let mistake = other_brackets(entry, arguments);
    let unmended = Diagnostic::new(mistake.span, &mistake.message);
    translation(
        reading,
        &unmended,
        node,
        (&word.name, word.origin),
        word.values(),
    )
    .filter(|_| word.origin == Origin::Mathematica)
    .unwrap_or(mistake)
}

/// Asks for the kind of brackets that `entry` takes.
pub fn other_brackets(entry: &Entry, arguments: &Arguments) -> Diagnostic {
    let wanted = entry.bracket();
    let takes = match wanted {
        Bracket::Square => "its number in square brackets",
        Bracket::Round => "its arguments in parentheses",
    };
    let (opener, closer) = (wanted.opener(), wanted.closer());
    Diagnostic::new(arguments.span, format!("`{}` takes {takes}", entry.name))
        .help(format!("write `{}{opener}..{closer}`", entry.name))
        .replace_ends(arguments.span, opener, closer)
}
