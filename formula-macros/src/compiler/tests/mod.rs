//! Tests of the whole compiler, short of rustc. `tests/` at the workspace's root runs the results.

mod corrections;
mod generated_code;
mod invariants;
mod limits;
mod lints;
mod properties;
mod round_trip;

use proptest::test_runner::{Config, RngSeed};

use super::{Level, Levels, Lint, Location, Outcome, Request, compile};

fn compiled(text: &str) -> Outcome {
    compiled_with(Levels::default(), text)
}

fn compiled_with(levels: Levels, text: &str) -> Outcome {
    compile(
        Request {
            text,
            levels,
            named: &[],
        },
        &Location::default(),
    )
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
