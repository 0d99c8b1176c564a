//! Feeds any text to the compiler. From the repository's root:
//!
//! ```sh
//! cargo +nightly fuzz run compile --sanitizer none -- -dict=fuzz/formula.dict -max_total_time=600
//! ```
#![no_main]

// A procedural macro's crate exports only macros, so its modules are compiled again here.
#[path = "../../formula-macros/src/compiler/mod.rs"]
#[allow(dead_code, unused_imports)]
mod compiler;
#[path = "../../formula-macros/src/compiler/tests/invariants.rs"]
mod invariants;

use compiler::{Level, Levels, Lint};

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The length picks the levels, so that every input in the corpus is a plain formula.
    let mut levels = Levels::default();
    for lint in Lint::ALL {
        match text.len() % 3 {
            0 => levels.set(lint, Level::Allow),
            1 => levels.set(lint, Level::Deny),
            _ => {}
        }
    }
    invariants::check(text, levels);
});
