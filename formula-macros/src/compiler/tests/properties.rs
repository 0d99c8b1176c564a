//! The invariants, on seeded random text.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Levels, compiled, invariants, seeded};
use crate::compiler::table::{self, Entry, Form, Kind, Parameter, Type};

/// Every name of the language, every symbol, and what users bring from elsewhere.
fn pieces() -> impl Strategy<Value = &'static str> {
    const OTHERS: &str = "( ) ( ) [ ] [ ] | | . . , , + - * / ^ % < <= > >= = <> != == && || ** ! ? : ; { } {k} {ball} \
        0 1 2.5 .5 1e3 1e 3,14 10002 k vx position then else np. e e^ x m s cm T mod round sind int lambda => ⁻¹ \\frac{ \\sin _{ :: ' @ 1,000 π − × ≤ ² ° √ é 漢 \\ $ // \" body[1] .p .x";
    let names = table::words()
        .chain(table::all_fields())
        .map(|entry| entry.name);
    let others: Vec<&str> = OTHERS.split(' ').chain([" ", "\n"]).collect();
    prop_oneof![1 => select(names.collect::<Vec<_>>()), 2 => select(others)]
}

/// Writes a formula of the `wanted` type from the rows of the table, as `choices` direct.
fn well_typed<'a>(
    wanted: Type,
    depth: usize,
    choices: &mut impl Iterator<Item = &'a Index>,
) -> String {
    let operators = ["+", "-", "*", "/", "%", "^", "<", ">=", "=", "|"]
        .into_iter()
        .flat_map(table::operator);
    let (fields, words) = (
        table::all_fields().map(|row| (row, true)),
        table::words().chain(operators).map(|row| (row, false)),
    );
    let rows: Vec<(&Entry, bool)> = fields
        .chain(words)
        .filter(|(row, _)| row.gives == wanted)
        .collect();
    let Some(&(row, is_field)) = choices
        .next()
        .filter(|_| depth > 0)
        .map(|choice| choice.get(&rows))
    else {
        return match wanted {
            Type::Number => choices
                .next()
                .map_or("2", |choice| *choice.get(&["1", "0.5", "t", "{k}"]))
                .to_owned(),
            Type::Vector => "self.v".to_owned(),
            Type::Vertex => "self.vertex[1]".to_owned(),
            Type::Object(kind) => format!("{}[1]", Kind::name(kind)),
        };
    };
    let type_of = |parameter: &Parameter| {
        if let Parameter::Value(wanted) = *parameter {
            wanted
        } else {
            Type::Number
        }
    };
    let given: Vec<String> = row
        .parameters
        .iter()
        .map(|parameter| well_typed(type_of(parameter), depth - 1, choices))
        .collect();
    match (row.form, row.name, is_field, &given[..]) {
        (Form::Operator, "|", _, [inner]) => format!("(|{inner}|)"),
        (Form::Operator, sign, _, [operand]) => format!("({sign}{operand})"),
        (Form::Operator, symbol, ..) => format!("({})", given.join(symbol)),
        (_, name, true, [owner]) => format!("{owner}.{name}"),
        (_, name, true, [owner, index]) => format!("{owner}.{name}[{index}]"),
        (Form::Plain, name, ..) => name.to_owned(),
        (Form::Indexed, name, ..) => format!("{name}[{}]", given[0]),
        (Form::Call, name, ..) => format!("{name}({})", given.join(", ")),
    }
}

fn formulas() -> impl Strategy<Value = String> {
    let choices = prop::collection::vec(any::<Index>(), 12);
    (select(&[Type::Number, Type::Vector][..]), choices)
        .prop_map(|(wanted, choices)| well_typed(wanted, 4, &mut choices.iter()))
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_code_or_a_diagnostic(text in ".{0,40}") {
        invariants::check(&text, Levels::default());
    }

    #[test]
    fn any_run_of_tokens_gives_code_or_a_diagnostic(pieces in prop::collection::vec(pieces(), 0..14)) {
        invariants::check(&pieces.concat(), Levels::default());
    }

    #[test]
    fn every_well_typed_formula_compiles(text in formulas()) {
        prop_assert_eq!(compiled(&text).errors, [""; 0], "{}", text);
        invariants::check(&text, Levels::default());
    }

    #[test]
    fn what_is_offered_for_a_damaged_formula_compiles(mut text in formulas(), at: Index, lost in 0..4_usize, piece in pieces()) {
        let start = at.index(text.len());
        text.replace_range(start..text.len().min(start + lost), piece);
        invariants::check(&text, Levels::default());
    }
}
