//! Checking a variable, a look-up or a call.

use super::{Checked, Checker, Failure};
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::list;
use crate::compiler::syntax::{Arguments, Bracket, NodeId, Word};
use crate::compiler::table::{self, Entry, Form, habits};

fn usages(rows: &[&Entry]) -> String {
    format!(
        "write {}",
        list(rows.iter().map(|row| format!("`{}`", row.usage())), "or")
    )
}

impl Checker<'_> {
    pub(super) fn word(&mut self, node: NodeId, word: &Word) -> Checked {
        let mut rows = table::word(&word.name);
        let Some(&first) = rows.first() else {
            return Err(self.unknown_word(node, word).into());
        };
        let count = word.values().len();
        match &word.arguments {
            Some(arguments) if first.form == Form::Plain => {
                return Err(self.called_variable(word, arguments).into());
            }
            None if !first.parameters.is_empty() => {
                return Err(self.missing_brackets(word, &rows).into());
            }
            Some(arguments) => brackets(first, arguments)?,
            None => {}
        }
        if rows.iter().all(|row| row.parameters.len() != count) {
            return Err(self.wrong_count(node, word, &rows));
        }
        rows.retain(|row| row.parameters.len() == count);
        let entry = self.fitting_row(node, word, &rows)?;
        self.apply(node, entry, word.values())
    }

    fn called_variable(&self, word: &Word, arguments: &Arguments) -> Diagnostic {
        let name = &word.name;
        let mistake = Diagnostic::new(
            word.whole_span(),
            format!("`{name}` is a variable, and takes no brackets"),
        );
        match (arguments.values.len(), name.as_str()) {
            (1, "t" | "time") => mistake
                .help("to multiply, write `*`")
                .insert(word.span.end, "*"),
            _ => mistake
                .help(format!("write `{name}` alone"))
                .remove(arguments.span),
        }
    }

    fn missing_brackets(&self, word: &Word, rows: &[&Entry]) -> Diagnostic {
        let (name, written) = (&word.name, word.span.of(self.text));
        if self.named.iter().any(|named| named == written) {
            return self.rust_value(word);
        }
        if rows[0].form == Form::Indexed {
            return Diagnostic::new(
                word.span,
                format!("`{name}` needs an ID in square brackets"),
            )
            .help(format!(
                "write `{name}[1]`, or `{name}[{{handle}}]` with a handle from Rust"
            ))
            .insert(word.span.end, "[1]");
        }
        Diagnostic::new(
            word.span,
            format!("`{name}` is a function, and needs its arguments"),
        )
        .note(format!(
            "a Rust variable of this name is written `{{{written}}}`"
        ))
        .help(usages(rows))
    }

    fn wrong_count(&self, node: NodeId, word: &Word, rows: &[&Entry]) -> Failure {
        let (name, given) = (&word.name, word.values());
        if given.iter().any(|&value| self.tree.is_invalid(value)) {
            return Failure::Reported;
        }
        let mut counts: Vec<String> = rows
            .iter()
            .map(|row| row.parameters.len().to_string())
            .collect();
        counts.dedup();
        let takes = match (rows[0].form, list(counts, "or").as_str()) {
            (Form::Indexed, _) => "one ID".to_owned(),
            (_, "0") => "no arguments".to_owned(),
            (_, "1") => "1 argument".to_owned(),
            (_, counts) => format!("{counts} arguments"),
        };
        let found = match given.len() {
            0 => "none is".to_owned(),
            1 => "1 is".to_owned(),
            count => format!("{count} are"),
        };
        let mistake = Diagnostic::new(
            word.whole_span(),
            format!("`{name}` takes {takes}, but {found} given"),
        );
        let is_id = |&value: &NodeId| {
            name == "length"
                && self
                    .type_of(value)
                    .is_ok_and(|given| given != table::Type::Vector)
        };
        Failure::from(match habits::rewrite(name, given.len()) {
            Some(template) if !given.iter().any(is_id) => {
                self.offer(mistake, node, &template, given)
            }
            _ if name == "pi" && given.len() == 1 => mistake
                .help("to multiply, write `*`")
                .insert(word.span.end, "*"),
            _ if name == "rand" && given.len() == 1 => {
                self.offer(mistake, node, "(#0*rand())", given)
            }
            _ => mistake.help(usages(rows)),
        })
    }
}

/// Checks that `entry` is followed by the right kind of brackets.
pub(super) fn brackets(entry: &Entry, arguments: &Arguments) -> Checked<()> {
    let wanted = entry.bracket();
    if arguments.bracket.is_none_or(|given| given == wanted) {
        return Ok(());
    }
    let takes = match wanted {
        Bracket::Square => "its number in square brackets",
        Bracket::Round => "its arguments in parentheses",
    };
    Err(
        Diagnostic::new(arguments.span, format!("`{}` takes {takes}", entry.name))
            .help(format!(
                "write `{}{}..{}`",
                entry.name,
                wanted.opener(),
                wanted.closer()
            ))
            .replace_ends(arguments.span, wanted.opener(), wanted.closer())
            .into(),
    )
}
