//! What a name that the language lacks was probably meant to be.

use super::fields::likely_owner;
use crate::compiler::check::reading::Reading;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::{list, nearest, quote};
use crate::compiler::syntax::{Bracket, NodeId, NodeKind, Operator, Word, is_rust_name};
use crate::compiler::table::{self, Form, Kind, Type, habits};

const BODY: Type = Type::Object(Kind::Body);

pub fn unknown_word(reading: &Reading<'_>, node: NodeId, word: &Word) -> Diagnostic {
    match word.bracket() {
        None => unknown_variable(reading, node, word),
        Some(bracket) => unknown_call(reading, node, word, bracket),
    }
}

fn unknown(reading: &Reading<'_>, word: &Word, what: &str) -> Diagnostic {
    Diagnostic::new(
        word.span,
        format!("unknown {what} {}", quote(word.span.of(reading.text))),
    )
}

pub fn rust_value(reading: &Reading<'_>, word: &Word) -> Diagnostic {
    let written = word.span.of(reading.text);
    Diagnostic::new(
        word.span,
        format!("the Rust value {} needs braces", quote(written)),
    )
    .respell(&format!("{{{written}}}"))
}

fn unknown_variable(reading: &Reading<'_>, node: NodeId, word: &Word) -> Diagnostic {
    let (name, written) = (word.name.as_str(), word.span.of(reading.text));
    let mistake = unknown(reading, word, "name");
    let field = reading.tree.field_of(node);
    let braced = format!("{{{written}}}");
    let if_rust = format!("if it is a Rust variable, write {}", quote(&braced));
    let is_named = reading.named.iter().any(|named| named == written);

    let stem = name.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let numbered = Kind::ALL
        .iter()
        .find(|kind| kind.name() == stem.trim_end_matches('_'));
    let fits =
        |row: &&table::Entry| row.parameters.is_empty() && (row.gives == BODY) == field.is_some();
    let similar = nearest(name, table::words().filter(fits).map(|row| row.name));
    if !is_named {
        if let Some(kind) = numbered.filter(|_| stem != name) {
            return mistake.respell(&format!("{}[{}]", kind.name(), &name[stem.len()..]));
        }
        if let Some(ours) = habits::constant(name).or(similar) {
            return mistake.note(if_rust).respell(ours);
        }
    }
    if !is_rust_name(written) {
        return mistake;
    }
    if let Some(kind) = field.and_then(|field| likely_owner(&field.name)) {
        let lookup = format!("{}[{braced}]", kind.name());
        let help = format!("if it is a handle from Rust, write {}", quote(&lookup));
        return mistake.help(help).replace(word.span, lookup);
    }
    if is_named {
        return rust_value(reading, word);
    }
    let mistake = mistake.help(if_rust).replace(word.span, braced);
    if let NodeKind::Binary {
        operator: Operator::Equal,
        left,
        ..
    } = *reading.tree.kind(reading.tree.root())
        && left == node
    {
        return mistake
            .note("`=` compares and never assigns: to give a value, write only the right side");
    }
    match body_field(name).filter(|_| name.len() > 1 || matches!(name, "x" | "y" | "v")) {
        Some(path) => mistake.note(format!(
            "a body's is `body[n]{path}`, or `self{path}` in a force field"
        )),
        None => mistake,
    }
}

/// The fields that read from a body what `name` stands for.
fn body_field(name: &str) -> Option<String> {
    match table::field(BODY, name) {
        Some(field) => Some(format!(".{}", field.name)),
        None => habits::field(BODY, name)?
            .strip_prefix("#0")
            .map(str::to_owned),
    }
}

fn unknown_call(reading: &Reading<'_>, node: NodeId, word: &Word, bracket: Bracket) -> Diagnostic {
    let (name, values) = (word.name.as_str(), word.values());
    let (what, form) = match bracket {
        Bracket::Round => ("function", Form::Call),
        Bracket::Square => ("kind of object", Form::Indexed),
    };
    let mistake = unknown(reading, word, what);
    if let Some(template) = habits::rewrite(name, values.len()) {
        return reading.offer(mistake, node, &template, values);
    }
    if let Some(ours) =
        habits::synonym(&name.replace('_', "")).filter(|_| name.len() > 1 || form == Form::Indexed)
    {
        return mistake.respell(ours);
    }
    if let (&[id], Some(path)) = (
        values,
        body_field(name).filter(|_| name.len() > 1 || form == Form::Indexed),
    ) {
        // Early versions of the language called a body a mass.
        let is_body = name == "mass"
            && reading
                .tree
                .field_of(node)
                .is_some_and(|field| likely_owner(&field.name).is_some());
        let owner = if reading.type_of(id).is_ok_and(|given| given == BODY) {
            "$0"
        } else {
            "body[$0]"
        };
        return reading.offer(
            mistake,
            node,
            &format!("{owner}{}", if is_body { "" } else { &path }),
            values,
        );
    }
    let of_form = || table::words().filter(|row| row.form == form);
    let fitting = of_form().filter(|row| row.parameters.len() == values.len());
    let similar = nearest(name, fitting.map(|row| row.name))
        .or_else(|| nearest(name, table::words().map(|row| row.name)));
    // Two letters are too few for an edit distance, but may be a name that lost one.
    let lost_a_letter = |known: &&str| {
        known.len() == 3 && (0..3).any(|lost| [&known[..lost], &known[lost + 1..]].concat() == name)
    };
    let is_named = reading
        .named
        .iter()
        .any(|named| named == word.span.of(reading.text));
    let shortened = of_form()
        .map(|row| row.name)
        .find(lost_a_letter)
        .filter(|_| !is_named);
    if let Some(similar) = similar.or(shortened) {
        return mistake
            .help(format!("did you mean `{similar}`?"))
            .replace(word.span, similar);
    }
    let written = word.span.of(reading.text);
    let is_short = written.chars().count() <= 2 || is_named;
    if form == Form::Call && values.len() == 1 && is_short && is_rust_name(written) {
        let product = format!("{{{written}}}*");
        return mistake
            .help(format!(
                "to multiply by a Rust variable, write `{product}(..)`"
            ))
            .replace(word.span, product);
    }
    let mut known: Vec<String> = of_form().map(|row| format!("`{}`", row.name)).collect();
    known.sort();
    known.dedup();
    let plural = if form == Form::Call {
        "functions"
    } else {
        "kinds"
    };
    mistake.note(format!("the {plural} are {}", list(known, "and")))
}
