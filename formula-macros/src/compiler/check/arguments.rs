//! Checking the types of a call's arguments.

use super::{Checked, Checker, Failure};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::list;
use crate::compiler::syntax::{NodeId, Word};
use crate::compiler::table::{Entry, Parameter, Type};

impl Checker<'_> {
    /// The one of `rows` that takes the arguments of `word`. Each takes as many as it has.
    pub(super) fn fitting_row(
        &self,
        node: NodeId,
        word: &Word,
        rows: &[&'static Entry],
    ) -> Checked<&'static Entry> {
        let given: Vec<Option<Type>> = word
            .values()
            .iter()
            .map(|&value| self.type_of(value).ok())
            .collect();
        let misfits = |row: &Entry| -> Vec<(usize, Type)> {
            let known = given
                .iter()
                .enumerate()
                .filter_map(|(place, &given)| Some((place, given?)));
            known
                .filter(|&(place, given)| !row.parameters[place].accepts(given))
                .collect()
        };
        if let Some(row) = rows.iter().find(|row| misfits(row).is_empty()) {
            return Ok(row);
        }
        let misfits = misfits(rows[0]);
        if let Some(mistake) = self.wrong_function(node, word, &given) {
            return Err(mistake.into());
        }
        let mistakes = misfits
            .iter()
            .map(|&(place, given)| self.wrong_argument(word, rows, place, given));
        Err(Failure::New(mistakes.collect()))
    }

    /// The arguments make sense, but for another function.
    fn wrong_function(
        &self,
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
        let mistake = self.offer(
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
        &self,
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
            self.what_is(value, given)
        );
        let mistake = Diagnostic::new(self.tree.span(value), message);
        match rows[0].parameters[place] {
            Parameter::Value(wanted) => self.convert(mistake, value, given, wanted),
            Parameter::Id(kind) if given == Type::Object(kind) => mistake
                .help(format!(
                    "use it as it is, without `{}[..]` around it",
                    word.name
                ))
                .replace(word.whole_span(), self.written(value)),
            Parameter::Condition | Parameter::Id(_) => {
                self.convert(mistake, value, given, Type::Number)
            }
            Parameter::ObjectOrId(kind) => {
                let mistake = mistake.note(format!("it is called as `{}`", rows[0].usage()));
                self.convert(mistake, value, given, Type::Object(kind))
            }
        }
    }
}
