//! The lint `too_long`.

use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::levels::Lint;
use crate::compiler::span::Span;

/// The limit that the language's manuals set.
const MAX_CHARACTERS: usize = 255;

pub fn too_long(text: &str) -> Option<Diagnostic> {
    let mut in_blanks = false;
    let mut counted = text.char_indices().filter(|(_, letter)| {
        let follows_blank = std::mem::replace(&mut in_blanks, letter.is_whitespace());
        !(follows_blank && in_blanks)
    });
    let (first_extra, _) = counted.nth(MAX_CHARACTERS)?;
    let length = MAX_CHARACTERS + 1 + counted.count();
    let message =
        format!("this formula has {length} characters, and the language allows {MAX_CHARACTERS}");
    let finding = Diagnostic::lint(Lint::TooLong, Span::new(first_extra, text.len()), message);
    Some(
        finding
            .note("a run of white space counts as one character")
            .help("make a part of it a formula of its own, and capture that: `{part}`"),
    )
}
