//! What the compiler is asked to compile.

use super::levels::Levels;

/// A formula, and what the macro's other arguments say about it.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub text: &'a str,
    /// Whether the text is a string literal, inside which rustc cannot point.
    pub is_quoted: bool,
    pub levels: Levels,
    /// The names of the named arguments.
    pub named: &'a [String],
}
