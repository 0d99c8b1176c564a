//! The lint `not_a_number`: a constant part that is NaN.

use crate::compiler::check::Typed;
use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::levels::Lint;

pub fn constants(text: &str, typed: &Typed) -> impl Iterator<Item = Diagnostic> {
    typed.applications().filter_map(|(term, entry, arguments)| {
        let constant = |&argument: &usize| {
            typed.terms[argument]
                .constant
                .filter(|value| !value.is_nan())
        };
        let values: Vec<f64> = arguments.iter().map(constant).collect::<Option<_>>()?;
        let is_nan = typed.terms[term].constant.is_some_and(f64::is_nan);
        let reason = match (entry.name, &values[..]) {
            // This is how to write a NaN on purpose.
            ("/", _) if typed.terms[term].span.of(text).replace(' ', "") == "0/0" => return None,
            ("sqrt" | "ln" | "log", &[x]) if x < 0.0 => "it takes no negative number",
            ("asin" | "acos" | "atanh", &[x]) if x.abs() > 1.0 => "it takes a number from -1 to 1",
            ("acosh", &[x]) if x < 1.0 => "it takes no number below 1",
            ("^" | "pow", _) if is_nan => "a negative number has only whole powers",
            _ if is_nan => "arithmetic gives it no value",
            _ => return None,
        };
        let span = typed.terms[term].span;
        let message = format!("{} is not a number (NaN)", quote(span.of(text)));
        Some(
            Diagnostic::lint(Lint::NotANumber, span, message)
                .note(reason)
                .help("if NaN is meant, write `0/0`"),
        )
    })
}
