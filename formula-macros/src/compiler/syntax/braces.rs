//! Braces and square brackets where the language has none.

use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::span::Span;

/// Braces around anything but one name.
pub(super) fn mistake(text: &str, span: Span) -> Diagnostic {
    let inside = text[span.start + 1..span.end - 1].trim();
    let mistake = Diagnostic::new(span, "braces hold only the name of a Rust value");
    if matches!(inside, "" | "0") {
        return mistake.help("name the value, as in `formula!(\"{k}\", k = 2.0)`");
    }
    let starts_as_rust = inside.starts_with(|c: char| c.is_alphabetic() || c == '_');
    if starts_as_rust
        && let Some((name, _)) = inside.split_once(':').filter(|_| !inside.contains("::"))
    {
        return mistake
            .note("the value is taken whole, and never formatted")
            .respell(&format!("{{{name}}}"));
    }
    let by_name = "pass a Rust expression by name: `formula!(\"{k}\", k = spring.stiffness)`";
    if starts_as_rust && !inside.contains(['+', '-', '*', '/', '^', '<', '>', '=']) {
        return mistake.help(by_name);
    }
    let mistake = mistake
        .help("to group, use parentheses")
        .replace_ends(span, "(", ")");
    if starts_as_rust {
        mistake.note(format!("you can also {by_name}"))
    } else {
        mistake
    }
}

/// Square brackets around one value.
pub(super) fn square_brackets(text: &str, span: Span) -> Diagnostic {
    let mistake = Diagnostic::new(span, "square brackets hold only an ID, as in `body[1]`");
    let inside = Span::new(span.start + 1, span.end - 1).of(text);
    match inside.split_whitespace().collect::<Vec<_>>()[..] {
        // MATLAB's `[0 -9.81]` is a vector.
        [x, y] => mistake.ask([format!("vector({x}, {y})"), format!("({inside})")]),
        _ => mistake
            .help("to group, use parentheses")
            .replace_ends(span, "(", ")"),
    }
}
