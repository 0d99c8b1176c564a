//! Applying edits to a formula's text.

use crate::compiler::span::Span;

#[derive(Clone, Debug)]
pub struct Edit {
    pub span: Span,
    pub with: String,
}

impl Edit {
    pub fn new(span: Span, with: impl Into<String>) -> Self {
        Self {
            span,
            with: with.into(),
        }
    }
}

/// Applies each fix whole, unless it touches one already taken. Gives `None` if there was none.
pub fn apply_all<'a>(text: &str, fixes: impl Iterator<Item = &'a [Edit]>) -> Option<String> {
    let mut taken: Vec<Edit> = Vec::new();
    for fix in fixes {
        let clashes = |edit: &Edit| taken.iter().any(|other| other.span.touches(edit.span));
        if !fix.iter().any(clashes) {
            taken.extend_from_slice(fix);
        }
    }
    (!taken.is_empty()).then(|| apply(text, Span::new(0, text.len()), &taken))
}

/// The part `within` of `text` after `edits`. Insertions at one place keep their order.
pub fn apply(text: &str, within: Span, edits: &[Edit]) -> String {
    let mut edits: Vec<&Edit> = edits.iter().collect();
    edits.sort_by_key(|edit| edit.span);
    let mut result = String::new();
    let mut copied = within.start;
    for edit in edits {
        result += &text[copied..edit.span.start.max(copied)];
        result += &edit.with;
        copied = copied.max(edit.span.end);
    }
    result + &text[copied..within.end]
}
