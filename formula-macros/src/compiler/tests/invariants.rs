//! What holds for any text at all. The fuzzer runs this file too.

use crate::compiler::{Levels, Location, Request, compile};

/// The mended formula that an error offers.
pub fn suggestion(error: &str) -> Option<&str> {
    error
        .lines()
        .rev()
        .find_map(|line| line.strip_prefix(" try: "))
}

/// Panics unless `text` gives either Rust or errors, and whatever the errors offer gives Rust.
pub fn check(text: &str, levels: Levels) {
    let named = ["k".to_owned()];
    let outcome = compile(
        Request {
            text,
            levels,
            is_quoted: true,
            named: &named,
        },
        &Location::default(),
    );
    assert_eq!(
        outcome.program.is_some(),
        outcome.errors.is_empty(),
        "{text:?}"
    );
    for item in outcome.program.iter().flat_map(|program| &program.items) {
        assert!(
            syn::parse_str::<syn::Item>(item).is_ok(),
            "{text:?} became {item}"
        );
    }
    if let Some(mended) = outcome
        .errors
        .last()
        .and_then(|error| suggestion(&error.text))
    {
        let outcome = compile(
            Request {
                text: mended,
                levels,
                is_quoted: true,
                named: &named,
            },
            &Location::default(),
        );
        assert!(
            outcome.errors.is_empty(),
            "{text:?} was mended to {mended:?}"
        );
    }
}
