//! What is known of a formula at compile time.
//!
//! The compiler writes it as one string, which rustc checks several times faster than any other
//! constant. Spaces separate its parts, but the file's name ends at a NUL, which it cannot hold.

use std::str::FromStr;

use sim_core::Source;
use sim_core::plumbing::Reads;

#[derive(Clone, Copy)]
pub struct Facts {
    pub(crate) source: Source,
    pub(crate) reads: Reads,
    notes: &'static str,
    names: &'static str,
    /// The typed tree, which the module `trace` reads.
    pub(crate) tree: &'static str,
}

/// The number in a note.
pub(crate) enum Noted {
    Constant(f64),
    /// The capture with this index.
    Capture(usize),
}

/// Reads a number that the compiler wrote.
pub(crate) fn parsed<T: FromStr>(text: &str) -> T {
    let number = text.parse().ok();
    number.expect("the compiler and the runtime are of one version")
}

/// The two sides of each `left=right;`.
fn entries(list: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    list.split(';').filter_map(|entry| entry.split_once('='))
}

impl Facts {
    pub(crate) fn read(written: &'static str) -> Self {
        let mut parts = written.splitn(7, ' ');
        let [line, column, reads, notes, names, tree, rest] =
            std::array::from_fn(|_| parts.next().unwrap_or_default());
        let (file, text) = rest.split_once('\0').unwrap_or_default();
        Self {
            source: Source::new(text, file, parsed(line), parsed(column)),
            reads: Reads::from_bits(parsed(reads)),
            notes,
            names,
            tree,
        }
    }

    /// The notes that need no computing, each with its topic.
    pub(crate) fn notes(self) -> impl Iterator<Item = (u8, Noted)> {
        entries(self.notes).map(|(topic, number)| match number.strip_prefix('@') {
            Some(index) => (parsed(topic), Noted::Capture(parsed(index))),
            None => (parsed(topic), Noted::Constant(parsed(number))),
        })
    }

    /// The name of each capture, and the kind of object whose ID it is: empty for a number.
    pub(crate) fn captures(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        entries(self.names)
    }
}
