//! The lint `always_zero`: constant IDs that nothing can have.

use crate::compiler::check::{TermId, Typed};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::levels::Lint;
use crate::compiler::table::{Entry, Form, Kind, Role, Type};

const FIELDS: [(f64, &str); 4] = [
    (10002.0, "gravity"),
    (10004.0, "electrostatics"),
    (AIR_RESISTANCE, "air resistance"),
    (10008.0, "the custom force field"),
];
const AIR_RESISTANCE: f64 = 10006.0;

fn field_with_id(id: f64) -> Option<&'static str> {
    FIELDS
        .iter()
        .find(|&&(reserved, _)| reserved == id)
        .map(|&(_, name)| name)
}

fn is_whole_from(first: f64, number: f64) -> bool {
    number.fract() == 0.0 && (first..=f64::from(u32::MAX)).contains(&number)
}

pub fn impossible_ids(text: &str, typed: &Typed) -> impl Iterator<Item = Diagnostic> {
    typed.applications().filter_map(|(term, entry, arguments)| {
        let span = typed.terms[term].span;
        let (message, reason) = match typed.looked_up(term) {
            Some((kind, id)) => {
                let reason = no_such_object(kind, typed.terms[id].constant?)?;
                let id = quote(typed.terms[id].span.of(text));
                (
                    format!(
                        "no {} can have the ID {id}, so this always reads 0",
                        kind.name()
                    ),
                    reason,
                )
            }
            None => {
                let reason = no_such_value(typed, entry, arguments)?;
                (format!("{} is always 0", quote(span.of(text))), reason)
            }
        };
        Some(Diagnostic::lint(Lint::AlwaysZero, span, message).note(reason))
    })
}

fn no_such_object(kind: Kind, id: f64) -> Option<String> {
    match field_with_id(id) {
        Some(_) if kind == Kind::Constraint => None,
        Some(field) => Some(format!(
            "{id} is reserved for {field}, whose force on a body is `constraintforce({id}, body)`"
        )),
        None if id == 0.0 => {
            (kind != Kind::Body).then(|| "0 is the ID of `ground`, which is a body".to_owned())
        }
        None => (!is_whole_from(0.0, id))
            .then(|| format!("an ID is a whole number from 0 to {}", u32::MAX)),
    }
}

fn no_such_value(typed: &Typed, entry: &Entry, arguments: &[TermId]) -> Option<String> {
    let constant = |place: usize| typed.terms[arguments[place]].constant;
    if entry.role == Role::Group {
        return (constant(0)? != 0.0)
            .then(|| "the only group is 0, which holds every body".to_owned());
    }
    if entry.gives == Type::Vertex {
        return (!is_whole_from(1.0, constant(1)?))
            .then(|| "vertices are counted in whole numbers from 1".to_owned());
    }
    let (Kind::Constraint, id) = typed.looked_up(*arguments.first()?)? else {
        return None;
    };
    let id = typed.terms[id]
        .constant
        .filter(|&id| is_whole_from(1.0, id))?;
    match (entry.role, field_with_id(id)) {
        (Role::PairForce, field) if field.is_none() || id == AIR_RESISTANCE => Some(format!(
            "only gravity (10002), electrostatics (10004) and the custom field (10008) act between pairs; \
             the force on one body is `constraintforce({id}, body)`"
        )),
        (role, Some(field)) if role == Role::AxialForce || entry.form == Form::Plain => {
            Some(format!(
                "{id} is {field}, which has no points; its force on a body is `constraintforce({id}, body)`"
            ))
        }
        _ => None,
    }
}
