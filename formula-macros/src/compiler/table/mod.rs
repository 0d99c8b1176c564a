//! Every operator, variable, field and function of the language, one row each.
//!
//! Checking, suggestions, lints and code generation all read these rows.

mod entry;
mod fields;
mod functions;
pub mod habits;
mod operators;
mod types;

pub use entry::{Entry, Form, Reads, Role};
pub use types::{Kind, Parameter, Type};

use super::bracket::Bracket;

/// The names that stand alone or before brackets.
pub fn words() -> impl Iterator<Item = &'static Entry> {
    fields::OBJECTS
        .iter()
        .chain(functions::MATHEMATICS)
        .chain(functions::SIMULATION)
}

/// The rows of one word: more than one if it takes several lists of arguments.
pub fn word(name: &str) -> Vec<&'static Entry> {
    words().filter(|entry| entry.name == name).collect()
}

pub fn operator(symbol: &str) -> impl Iterator<Item = &'static Entry> {
    operators::OPERATORS
        .iter()
        .filter(move |entry| entry.name == symbol)
}

pub fn all_fields() -> impl Iterator<Item = &'static Entry> {
    fields::FIELDS.iter()
}

pub fn fields_of(owner: Type) -> impl Iterator<Item = &'static Entry> {
    all_fields().filter(move |entry| entry.parameters[0].accepts(owner))
}

pub fn field(owner: Type, name: &str) -> Option<&'static Entry> {
    all_fields().find(|entry| entry.name == name && entry.parameters[0].accepts(owner))
}

/// The row of `body[n]` or one of its kin.
pub fn lookup(kind: Kind) -> &'static Entry {
    &fields::OBJECTS[kind as usize]
}

pub fn has_word(name: &str) -> bool {
    words().chain(all_fields()).any(|entry| entry.name == name)
}

pub fn takes_count(name: &str, count: usize) -> bool {
    words().any(|entry| entry.name == name && entry.parameters.len() == count)
}

/// The brackets that must follow the word `name`, if it cannot stand alone.
pub fn brackets_needed(name: &str) -> Option<Bracket> {
    words()
        .find(|entry| entry.name == name && !entry.parameters.is_empty())
        .map(Entry::bracket)
}
