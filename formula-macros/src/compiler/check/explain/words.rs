//! A known word with the wrong brackets, or the wrong number of arguments.

use super::names::rust_value;
use crate::compiler::check::reading::{Checked, Failure, Reading};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::list;
use crate::compiler::syntax::{Arguments, Bracket, NodeId, Word};
use crate::compiler::table::{self, Entry, Form, habits};

fn usages(rows: &[&Entry]) -> String {
    format!(
        "write {}",
        list(rows.iter().map(|row| format!("`{}`", row.usage())), "or")
    )
}

pub fn called_variable(word: &Word, arguments: &Arguments) -> Diagnostic {
    let name = &word.name;
    let mistake = Diagnostic::new(
        word.whole_span(),
        format!("`{name}` is a variable, and takes no brackets"),
    );
    match (arguments.values.len(), name.as_str()) {
        (1, "t" | "time") => mistake
            .help("to multiply, write `*`")
            .insert(word.span.end, "*"),
        _ => mistake
            .help(format!("write `{name}` alone"))
            .remove(arguments.span),
    }
}

pub fn missing_brackets(reading: &Reading<'_>, word: &Word, rows: &[&Entry]) -> Diagnostic {
    let (name, written) = (&word.name, word.span.of(reading.text));
    if reading.named.iter().any(|named| named == written) {
        return rust_value(reading, word);
    }
    if rows[0].form == Form::Indexed {
        return Diagnostic::new(
            word.span,
            format!("`{name}` needs an ID in square brackets"),
        )
        .help(format!(
            "write `{name}[1]`, or `{name}[{{handle}}]` with a handle from Rust"
        ))
        .insert(word.span.end, "[1]");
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
    let is_id = |&value: &NodeId| {
        name == "length"
            && reading
                .type_of(value)
                .is_ok_and(|given| given != table::Type::Vector)
    };
    Failure::from(match habits::rewrite(name, given.len()) {
        Some(template) if !given.iter().any(is_id) => {
            reading.offer(mistake, node, &template, given)
        }
        _ if name == "pi" && given.len() == 1 => mistake
            .help("to multiply, write `*`")
            .insert(word.span.end, "*"),
        _ if name == "rand" && given.len() == 1 => {
            reading.offer(mistake, node, "(#0*rand())", given)
        }
        _ => mistake.help(usages(rows)),
    })
}

/// Checks that `entry` is followed by the right kind of brackets.
pub fn brackets(entry: &Entry, arguments: &Arguments) -> Checked<()> {
    let wanted = entry.bracket();
    if arguments.bracket.is_none_or(|given| given == wanted) {
        return Ok(());
    }
    let takes = match wanted {
        Bracket::Square => "its number in square brackets",
        Bracket::Round => "its arguments in parentheses",
    };
    Err(
        Diagnostic::new(arguments.span, format!("`{}` takes {takes}", entry.name))
            .help(format!(
                "write `{}{}..{}`",
                entry.name,
                wanted.opener(),
                wanted.closer()
            ))
            .replace_ends(arguments.span, wanted.opener(), wanted.closer())
            .into(),
    )
}
