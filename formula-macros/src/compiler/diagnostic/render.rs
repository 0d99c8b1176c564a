//! A diagnostic as the text that rustc prints.

use super::{Diagnostic, excerpt, wording};
use crate::compiler::levels::Level;
use crate::compiler::request::Request;

/// Prose is broken into lines of about this many characters.
const WIDTH: usize = 88;

/// `mended` is the whole formula with every mistake put right.
pub fn render(request: Request<'_>, diagnostic: &Diagnostic, mended: Option<&str>) -> String {
    let mut lines = vec![diagnostic.message.clone()];
    if request.is_quoted {
        let drawing = excerpt::draw(request.text, diagnostic.span);
        lines.extend(drawing.iter().map(|line| format!("    {line}")));
    }
    for note in &diagnostic.notes {
        push_paragraph(&mut lines, "note: ", note);
    }
    if let Some(help) = &diagnostic.help {
        push_paragraph(&mut lines, "help: ", help);
    }
    if let Some(mended) = mended {
        lines.push(format!(" try: {}", wording::one_line(mended)));
    }
    if let Some(lint) = diagnostic.lint {
        let verb = if request.levels.of(Some(lint)) == Level::Deny {
            "is denied"
        } else {
            "warns"
        };
        let name = lint.name();
        let allowed = match request.is_quoted {
            true => format!("formula!(#[allow({name})] \"..\")"),
            false => format!("formula! {{ #[allow({name})] .. }}"),
        };
        lines.push(format!(
            "note: the lint `{name}` {verb} here; `{allowed}` turns it off"
        ));
    }
    lines.join("\n")
}

/// Breaks lines at spaces, but never inside backticks, so that code can be copied.
fn push_paragraph(lines: &mut Vec<String>, label: &str, paragraph: &str) {
    let mut quoted = false;
    let mut words = paragraph.split(|letter| {
        quoted ^= letter == '`';
        letter == ' ' && !quoted
    });
    let mut line = format!("{label}{}", words.next().unwrap_or_default());
    for word in words {
        if line.chars().count() + word.chars().count() >= WIDTH {
            lines.push(std::mem::replace(&mut line, " ".repeat(label.len())));
        } else {
            line.push(' ');
        }
        line += word;
    }
    lines.push(line);
}
