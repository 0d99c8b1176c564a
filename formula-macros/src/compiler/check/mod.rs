//! Syntax tree to typed tree. What is built on a mistake is passed over, so no error follows from another.
//!
//! This file decides what is valid. `explain` words what is not.

mod explain;
mod reading;
mod typed;

pub use typed::{Capture, Stage, TermId, TermKind, Typed};

use super::diagnostic::{Diagnostic, MAX_MISTAKES};
use super::syntax::{NodeId, NodeKind, Tree, Word};
use super::table::{self, Entry, Form, Type};
use explain::{arguments, fields, names, operators, words};
use reading::{Checked, Failure, Reading};

/// The result is the whole formula only if there are no mistakes. Otherwise it is the sound parts.
pub fn check(text: &str, tree: &Tree, named: &[String], mistakes: &mut Vec<Diagnostic>) -> Typed {
    let mut reading = Reading {
        text,
        tree,
        named,
        typed: Typed::default(),
        terms: Vec::new(),
    };
    for node in 0..tree.nodes.len() {
        if mistakes.len() > MAX_MISTAKES {
            return reading.typed;
        }
        let checked = check_node(&mut reading, node);
        reading.terms.push(checked.as_ref().ok().copied());
        if let Err(Failure::New(new)) = checked {
            mistakes.extend(new);
        }
    }
    if let Ok(given @ (Type::Vertex | Type::Object(_))) = reading.type_of(tree.root()) {
        mistakes.push(operators::not_a_quantity(&reading, given));
    }
    reading.typed
}

fn check_node(reading: &mut Reading<'_>, node: NodeId) -> Checked {
    let span = reading.tree.span(node);
    match *reading.tree.kind(node) {
        NodeKind::Number(value) => Ok(reading.typed.literal(value, span)),
        NodeKind::Capture(name) => Ok(reading.typed.capture(name.of(reading.text), span)),
        NodeKind::Word(ref word) => check_word(reading, node, word),
        NodeKind::Field(base, ref word) => check_field(reading, node, base, word),
        NodeKind::Sign(operator, operand) => {
            let given = reading.type_of(operand)?;
            let entry = operator_row(operator.symbol(), &[given])
                .ok_or_else(|| operators::wrong_sign(reading, operator, operand, given))?;
            reading.apply(node, entry, &[operand])
        }
        NodeKind::Binary {
            operator,
            left,
            right,
            ..
        } => {
            let given = [reading.type_of(left)?, reading.type_of(right)?];
            let entry = operator_row(operator.symbol(), &given).ok_or_else(|| {
                operators::wrong_operands(reading, node, operator, [left, right], given)
            })?;
            reading.apply(node, entry, &[left, right])
        }
        NodeKind::Magnitude(inner) => {
            let given = reading.type_of(inner)?;
            let entry = operator_row("|", &[given])
                .ok_or_else(|| operators::wrong_magnitude(reading, node, inner, given))?;
            reading.apply(node, entry, &[inner])
        }
        NodeKind::Parentheses(inner) => reading.term(inner),
        NodeKind::Invalid => Err(Failure::Reported),
    }
}

fn operator_row(symbol: &str, given: &[Type]) -> Option<&'static Entry> {
    table::operator(symbol).find(|row| row.accepts(given))
}

/// A variable, a look-up or a call.
fn check_word(reading: &mut Reading<'_>, node: NodeId, word: &Word) -> Checked {
    if let Some(module) = word.module {
        return Err(names::qualified_word(reading, node, word, module).into());
    }
    let mut rows = table::word(&word.name);
    let Some(&first) = rows.first() else {
        return Err(names::unknown_word(reading, node, word).into());
    };
    let values = word.values();
    match &word.arguments {
        Some(arguments) if first.form == Form::Plain => {
            return Err(words::called_variable(reading, node, word, arguments).into());
        }
        None if !first.parameters.is_empty() => {
            return Err(words::missing_brackets(reading, word, &rows).into());
        }
        Some(arguments)
            if arguments
                .bracket
                .is_some_and(|given| given != first.bracket()) =>
        {
            return Err(words::wrong_brackets(reading, node, word, first, arguments).into());
        }
        _ => {}
    }
    if rows.iter().all(|row| row.parameters.len() != values.len()) {
        return Err(words::wrong_count(reading, node, word, &rows));
    }
    rows.retain(|row| row.parameters.len() == values.len());
    let entry = rows
        .iter()
        .find(|row| reading.misfits(row, values).next().is_none())
        .ok_or_else(|| arguments::wrong_types(reading, node, word, &rows))?;
    reading.apply(node, entry, values)
}

fn check_field(reading: &mut Reading<'_>, node: NodeId, base: NodeId, word: &Word) -> Checked {
    let owner = reading.type_of(base)?;
    let Some(entry) = table::field(owner, &word.name) else {
        return Err(fields::unknown_field(reading, node, base, owner, word).into());
    };
    match (entry.form, &word.arguments) {
        (Form::Indexed, _) => {
            let index = fields::index(reading, entry, word)?;
            reading.apply(node, entry, &[base, index])
        }
        (_, None) => reading.apply(node, entry, &[base]),
        (_, Some(arguments)) => {
            Err(fields::called_field(reading, base, entry, word, arguments.span).into())
        }
    }
}
