//! Calls that are written as another language has them.

use crate::compiler::check::reading::Reading;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::syntax::{NodeId, NodeKind};
use crate::compiler::table::habits::{self, Origin};
use crate::compiler::table::{Kind, Type};

/// `mistake` with the translation of `name(values)`, if another language has such a call.
pub fn translation(
    reading: &Reading<'_>,
    mistake: &Diagnostic,
    node: NodeId,
    (name, origin): (&str, Origin),
    values: &[NodeId],
) -> Option<Diagnostic> {
    let fit = |takes: &str| {
        takes
            .chars()
            .zip(values)
            .all(|(letter, &value)| fits(reading, letter, value))
    };
    if let Some(habit) = habits::calls(name, values.len(), origin).find(|habit| fit(habit.takes)) {
        return Some(reading.translate(mistake.clone(), node, habit, values));
    }
    let template = habits::folded(name, values.len()).filter(|_| fit(&"n".repeat(values.len())))?;
    Some(reading.offer(mistake.clone(), node, &template, values))
}

/// A value with a mistake of its own fits anything.
fn fits(reading: &Reading<'_>, letter: char, value: NodeId) -> bool {
    reading
        .type_of(value)
        .ok()
        .is_none_or(|given| match (letter, given) {
            ('n', Type::Number) | ('v', Type::Vector) => true,
            ('b' | 'o', Type::Object(Kind::Body)) | ('o', Type::Object(Kind::Point)) => true,
            ('b', Type::Number) => is_id(reading, value),
            _ => false,
        })
}

/// Any number can be an ID, but `velocity(t)` does not mean the body whose ID is the time.
pub fn is_id(reading: &Reading<'_>, value: NodeId) -> bool {
    match *reading.tree.kind(value) {
        NodeKind::Number(id) => id >= 1.0 && id.fract() == 0.0,
        NodeKind::Capture(_) => true,
        _ => false,
    }
}
