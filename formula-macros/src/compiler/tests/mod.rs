//! Tests of the whole compiler, short of rustc. `tests/` at the workspace's root runs the results.

mod corrections;
mod generated_code;
mod invariants;
mod layers;
mod limits;
mod lints;
mod properties;
mod questions;
mod round_trip;
mod translations;

use proptest::test_runner::{Config, RngSeed};

use super::{Level, Levels, Lint, Location, Program, Request, compile};

/// What the compiler gives, with each message as its text.
struct Outcome {
    program: Option<Program>,
    errors: Vec<String>,
    warnings: Vec<(Lint, String)>,
}

impl Outcome {
    fn suggestion(&self) -> Option<&str> {
        invariants::suggestion(self.errors.last()?)
    }
}

fn compiled(text: &str) -> Outcome {
    compiled_with(Levels::default(), text)
}

fn compiled_with(levels: Levels, text: &str) -> Outcome {
    let request = Request {
        text,
        is_quoted: true,
        levels,
        named: &[],
    };
    let outcome = compile(request, &Location::default());
    Outcome {
        program: outcome.program,
        errors: Vec::from_iter(outcome.errors.into_iter().map(|error| error.text)),
        warnings: Vec::from_iter(
            outcome
                .warnings
                .into_iter()
                .map(|(lint, warning)| (lint, warning.text)),
        ),
    }
}

fn allowing(lint: Lint) -> Levels {
    let mut levels = Levels::default();
    levels.set(lint, Level::Allow);
    levels
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        ..Config::default()
    }
}
