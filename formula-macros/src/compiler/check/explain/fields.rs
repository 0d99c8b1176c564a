//! Mistakes in `base.field`.

use super::suggest::fields_of;
use super::words::brackets;
use crate::compiler::check::reading::{Checked, Reading};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::{nearest, quote};
use crate::compiler::span::Span;
use crate::compiler::syntax::{Bracket, NodeId, NodeKind, Word};
use crate::compiler::table::{self, Entry, Form, Kind, Type, habits};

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
        return Err(mistake.respell(&format!("{}[1]", entry.name)).into());
    };
    brackets(entry, arguments)?;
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
    entry: &Entry,
    word: &Word,
    brackets: Span,
) -> Diagnostic {
    let mistake = Diagnostic::new(
        brackets,
        format!("`{}` is a field, and takes no brackets", entry.name),
    );
    match (word.values(), word.bracket(), entry.gives) {
        (&[index], Some(Bracket::Square), Type::Vector) => match reading.written(index) {
            "0" | "x" => mistake.respell(".x"),
            "1" | "y" => mistake.respell(".y"),
            "2" | "r" => mistake.respell(".r"),
            _ => mistake.note(fields_of(Type::Vector)),
        },
        ([_], Some(Bracket::Round), _) => mistake
            .help("to multiply, write `*`")
            .insert(brackets.start, "*"),
        _ => mistake.help("remove them").remove(brackets),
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
    if let NodeKind::Capture(_) = reading.tree.kind(base)
        && !table::takes_count(name, word.values().len() + 1)
    {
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
    if let Some(template) = habits::field(owner, name).filter(|_| word.values().is_empty()) {
        return reading.offer(mistake, node, template, &[base]);
    }
    if let Some(similar) = nearest(name, table::fields_of(owner).map(|field| field.name)) {
        return mistake
            .help(format!("did you mean `{similar}`?"))
            .replace(word.span, similar);
    }
    if let Some(template) = method_as_function(owner, word) {
        return reading.offer(mistake, node, &template, &[&[base], word.values()].concat());
    }
    match (owner, reading.tree.kind(base)) {
        (Type::Number, _) => mistake
            .help("remove the field")
            .replace(reading.tree.span(node), reading.written(base)),
        (Type::Object(_), NodeKind::Word(lookup)) if lookup.arguments.is_some() => {
            match likely_owner(name) {
                Some(kind) if table::field(Type::Object(kind), name).is_some() => mistake
                    .help(format!(
                        "{written} is a field of {}",
                        Type::Object(kind).with_article()
                    ))
                    .replace(lookup.span, kind.name()),
                _ => mistake,
            }
        }
        _ => mistake,
    }
}

/// `t.sin()` and `t.max(1)`, as Rust has them.
fn method_as_function(owner: Type, word: &Word) -> Option<String> {
    let name = habits::synonym(&word.name).unwrap_or(&word.name);
    let count = word.values().len() + 1;
    let fits = |row: &&Entry| {
        row.form == Form::Call && row.parameters.len() == count && row.parameters[0].accepts(owner)
    };
    if !table::word(name).iter().any(fits) {
        return habits::rewrite(name, count).filter(|_| word.arguments.is_some());
    }
    let arguments: Vec<String> = (0..count).map(|place| format!("${place}")).collect();
    Some(format!("{name}({})", arguments.join(", ")))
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
                Some(path) => mistake.note(format!(
                    "if it is a body's handle, write {}",
                    quote(&path.replace("#0", &format!("body[{written}]")))
                )),
                None => mistake,
            };
            mistake.help(format!("pass a field of a Rust value by name: {example}"))
        }
    }
}
