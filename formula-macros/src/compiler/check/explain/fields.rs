//! Mistakes in `base.field`.

use super::borrowed::translation;
use super::names::misspelled;
use super::suggest::fields_of;
use super::words::other_brackets;
use crate::compiler::check::reading::{Checked, Reading};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::span::Span;
use crate::compiler::syntax::{Bracket, NodeId, NodeKind, Word};
use crate::compiler::table::habits::{self, Origin};
use crate::compiler::table::{self, Entry, Form, Kind, Type};

/// The kind of object that a field called `name` is most likely read from.
pub fn likely_owner(name: &str) -> Option<Kind> {
    let owners = || {
        Kind::ALL
            .into_iter()
            .filter(|_| !matches!(name, "x" | "y" | "r"))
    };
    let has_field = |kind: &Kind| table::field(Type::Object(*kind), name).is_some();
    match name {
        "force" => Some(Kind::Constraint),
        _ => owners()
            .find(has_field)
            .or_else(|| owners().find(|&kind| habits::field(Type::Object(kind), name).is_some())),
    }
}

/// The `n` of `vertex[n]`.
pub fn index(reading: &Reading<'_>, entry: &Entry, word: &Word) -> Checked<NodeId> {
    let (Some(arguments), &[index]) = (&word.arguments, word.values()) else {
        let message = format!("`{}` takes one number in square brackets", entry.name);
        let mistake =
            Diagnostic::new(word.whole_span(), message).note("vertices are counted from 1");
        return Err(mistake.help(format!("write `{}[n]`", entry.name)).into());
    };
    if arguments.bracket == Some(Bracket::Round) {
        return Err(other_brackets(entry, arguments).into());
    }
    match reading.type_of(index)? {
        Type::Number => Ok(index),
        given => {
            let message = format!(
                "`{}` takes a number, but {}",
                entry.name,
                reading.what_is(index, given)
            );
            Err(reading
                .convert(
                    Diagnostic::new(reading.tree.span(index), message),
                    index,
                    given,
                    Type::Number,
                )
                .into())
        }
    }
}

pub fn called_field(
    reading: &Reading<'_>,
    base: NodeId,
    entry: &Entry,
    word: &Word,
    brackets: Span,
) -> Diagnostic {
    let mistake = Diagnostic::new(
        brackets,
        format!("`{}` is a field, and takes no brackets", entry.name),
    );
    let field = reading.tree.span(base).to(word.span).of(reading.text);
    let components =
        |names: &[&str]| Vec::from_iter(names.iter().map(|name| format!("{field}.{name}")));
    match (word.values(), entry.gives) {
        ([], _) => mistake.help("remove them").remove(brackets),
        // Some languages count from 0, and some from 1.
        (&[index], Type::Vector) => match reading.written(index) {
            "0" | "x" => mistake.respell(".x"),
            "y" => mistake.respell(".y"),
            "1" => mistake.ask(components(&["x", "y"])),
            "2" => mistake.ask(components(&["y", "r"])),
            _ => mistake.note(fields_of(Type::Vector)),
        },
        (&[factor], Type::Number) if word.bracket() == Some(Bracket::Round) => {
            mistake.ask([format!("{field}*({})", reading.written(factor))])
        }
        _ => mistake,
    }
}

pub fn unknown_field(
    reading: &Reading<'_>,
    node: NodeId,
    base: NodeId,
    owner: Type,
    word: &Word,
) -> Diagnostic {
    let (name, written) = (word.name.as_str(), quote(word.span.of(reading.text)));
    let is_of_capture = matches!(reading.tree.kind(base), NodeKind::Capture(_));
    if is_of_capture && word.arguments.is_none() {
        return field_of_capture(reading, base, word);
    }
    let mistake = match owner {
        Type::Number => Diagnostic::new(
            word.span,
            format!(
                "{}, so it has no field {written}",
                reading.what_is(base, owner)
            ),
        ),
        _ => Diagnostic::new(
            word.span,
            format!("{} has no field {written}", owner.with_article()),
        )
        .note(fields_of(owner)),
    };
    if let Some(habit) = habits::field(owner, name).filter(|_| word.values().is_empty()) {
        return reading.translate(mistake, node, habit, &[base]);
    }
    if let Some(called) = method_as_function(reading, &mistake, node, base, word) {
        return called;
    }
    if is_of_capture {
        return field_of_capture(reading, base, word);
    }
    let similar = misspelled(name, table::fields_of(owner).map(|field| field.name));
    if !similar.is_empty() {
        return mistake.ask(similar);
    }
    match likely_owner(name).map(Type::Object) {
        Some(other) if table::field(other, name).is_some() => {
            mistake.note(format!("{written} is a field of {}", other.with_article()))
        }
        _ => mistake,
    }
}

/// `t.sin()` and `t.max(1)`, as Rust has them, and a vector's `v.length`.
fn method_as_function(
    reading: &Reading<'_>,
    mistake: &Diagnostic,
    node: NodeId,
    base: NodeId,
    word: &Word,
) -> Option<Diagnostic> {
    // Without brackets, `30.deg` could convert either way.
    if word.arguments.is_none()
        && !reading.is(base, Type::Vector)
        && table::word(&word.name).is_empty()
    {
        return None;
    }
    let (name, values) = (word.name.as_str(), [&[base], word.values()].concat());
    translation(reading, mistake, node, (name, Origin::Library), &values).or_else(|| {
        let fits = |row: &&Entry| {
            row.form == Form::Call
                && row.parameters.len() == values.len()
                && reading.misfits(row, &values).next().is_none()
        };
        table::word(name).into_iter().find(fits)?;
        let arguments = Vec::from_iter((0..values.len()).map(|place| format!("${place}")));
        Some(reading.offer(
            mistake.clone(),
            node,
            &format!("{name}({})", arguments.join(", ")),
            &values,
        ))
    })
}

fn field_of_capture(reading: &Reading<'_>, capture: NodeId, word: &Word) -> Diagnostic {
    let (span, written) = (reading.tree.span(capture), reading.written(capture));
    let mistake = Diagnostic::new(
        span.to(word.span),
        format!("{} is a number or an ID, and has no fields", quote(written)),
    );
    match likely_owner(&word.name) {
        Some(kind) => {
            let lookup = format!("{}[{written}]", kind.name());
            mistake
                .help(format!(
                    "to reach the object with this ID, write {}",
                    quote(&lookup)
                ))
                .replace(span, lookup)
        }
        None => {
            let (value, field) = (
                written.trim_matches(['{', '}']).trim(),
                word.span.of(reading.text),
            );
            let example = quote(&format!(
                "formula!(\"{{{field}}}\", {field} = {value}.{field})"
            ));
            let mistake = match habits::field(Type::Object(Kind::Body), &word.name) {
                Some(habit) => mistake.note(format!(
                    "if it is a body's handle, write {}",
                    quote(&habit.readings[0].replace("#0", &format!("body[{written}]")))
                )),
                None => mistake,
            };
            mistake.help(format!("pass a field of a Rust value by name: {example}"))
        }
    }
}
