//! Arguments of the wrong type.

use super::borrowed::translation;
use crate::compiler::check::reading::{Failure, Reading};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::list;
use crate::compiler::syntax::{NodeId, Word};
use crate::compiler::table::{Entry, Parameter, Type};

/// None of `rows` takes the arguments of `word`, though each takes as many.
pub fn wrong_types(reading: &Reading<'_>, node: NodeId, word: &Word, rows: &[&Entry]) -> Failure {
    let values = word.values();
    let message = format!(
        "`{}` cannot take {}",
        word.name,
        list(
            values
                .iter()
                .filter_map(|&value| Some(reading.type_of(value).ok()?.with_article().to_owned())),
            "and"
        )
    );
    let mistake = Diagnostic::new(word.whole_span(), message)
        .note(format!("it is called as `{}`", rows[0].usage()));
    if let Some(translated) =
        translation(reading, &mistake, node, (&word.name, word.origin), values)
    {
        return translated.into();
    }
    let misfits = reading.misfits(rows[0], values);
    Failure::New(
        misfits
            .map(|(place, given)| wrong_argument(reading, word, rows, place, given))
            .collect(),
    )
}

fn wrong_argument(
    reading: &Reading<'_>,
    word: &Word,
    rows: &[&Entry],
    place: usize,
    given: Type,
) -> Diagnostic {
    let value = word.values()[place];
    let takes = list(
        rows.iter().map(|row| row.parameters[place].with_article()),
        "or",
    );
    let here = if word.values().len() > 1 { " here" } else { "" };
    let message = format!(
        "`{}` takes {takes}{here}, but {}",
        word.name,
        reading.what_is(value, given)
    );
    let mistake = Diagnostic::new(reading.tree.span(value), message);
    match rows[0].parameters[place] {
        Parameter::Value(wanted) => reading.convert(mistake, value, given, wanted),
        Parameter::Id(kind) if given == Type::Object(kind) => mistake
            .help(format!(
                "use it as it is, without `{}[..]` around it",
                word.name
            ))
            .replace(word.whole_span(), reading.written(value)),
        Parameter::Condition | Parameter::Id(_) => {
            reading.convert(mistake, value, given, Type::Number)
        }
        Parameter::ObjectOrId(kind) => {
            let mistake = mistake.note(format!("it is called as `{}`", rows[0].usage()));
            reading.convert(mistake, value, given, Type::Object(kind))
        }
    }
}
