//! Arguments of the wrong type.

use crate::compiler::check::reading::{Failure, Reading};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::list;
use crate::compiler::syntax::{NodeId, Word};
use crate::compiler::table::{Entry, Parameter, Type};

/// None of `rows` takes the arguments of `word`, though each takes as many.
pub fn wrong_types(reading: &Reading<'_>, node: NodeId, word: &Word, rows: &[&Entry]) -> Failure {
    let values = word.values();
    let given: Vec<Option<Type>> = values
        .iter()
        .map(|&value| reading.type_of(value).ok())
        .collect();
    if let Some(mistake) = wrong_function(reading, node, word, &given) {
        return mistake.into();
    }
    let misfits = reading.misfits(rows[0], values);
    Failure::New(
        misfits
            .map(|(place, given)| wrong_argument(reading, word, rows, place, given))
            .collect(),
    )
}

/// The arguments make sense, but for another function.
fn wrong_function(
    reading: &Reading<'_>,
    node: NodeId,
    word: &Word,
    given: &[Option<Type>],
) -> Option<Diagnostic> {
    use Type::{Number, Vector};
    let values = word.values();
    let (message, template) = match (word.name.as_str(), given) {
        ("abs", [Some(Vector)]) => (
            "`abs` takes a number; the length of a vector is `mag`",
            "mag($0)",
        ),
        ("mag", [Some(Number)]) => (
            "`mag` takes a vector; the size of a number is `abs`",
            "abs($0)",
        ),
        ("length", [Some(Vector), Some(Vector)]) => {
            ("`length` takes two bodies, not two vectors", "|#0 - #1|")
        }
        ("if", [Some(Number), Some(Vector), Some(Vector)]) => (
            "`if` chooses between numbers, not between vectors",
            "vector(if($0, #1.x, #2.x), if($0, #1.y, #2.y))",
        ),
        _ => return None,
    };
    let mistake = reading.offer(
        Diagnostic::new(word.whole_span(), message),
        node,
        template,
        values,
    );
    Some(if word.name == "if" {
        mistake.help("choose each component by itself")
    } else {
        mistake
    })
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
