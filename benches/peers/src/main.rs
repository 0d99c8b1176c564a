//! Prints the table of `docs/performance.md`. Arguments choose some of its sections by name.

mod builds;
mod compiler;
#[path = "../../../tests/contacts/crowd_scenes.rs"]
mod crowd_scenes;
mod crowds;
mod evaluators;
mod fields;
#[path = "../../../tests/contacts/island_scenes.rs"]
mod island_scenes;
mod islands;
#[path = "../../scenes/linkage.rs"]
mod linkage;
mod mechanisms;
mod race;
mod rapier;
#[path = "../../scenes/spring_chain.rs"]
mod spring_chain;
#[path = "../../scenes/stars.rs"]
mod stars;
mod table;
#[path = "../../scenes/timing.rs"]
mod timing;

use std::process::ExitCode;

const SECTIONS: &[(&str, fn())] = &[
    ("instructions", compiler::instruction_rows),
    ("evaluators", evaluators::rows),
    ("pairs", fields::pair_rows),
    ("cut-off", fields::cut_off_rows),
    ("one-body", fields::one_body_rows),
    ("mechanisms", mechanisms::rows),
    ("crowds", crowds::rows),
    ("islands", islands::rows),
    ("check", compiler::check_rows),
    ("build", builds::rows),
];

fn main() -> ExitCode {
    let names: Vec<&str> = SECTIONS.iter().map(|section| section.0).collect();
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    if cfg!(debug_assertions) || chosen.iter().any(|name| !names.contains(&name.as_str())) {
        eprintln!("usage: cargo run --release -- [{}]", names.join("] ["));
        return ExitCode::FAILURE;
    }
    table::header();
    for (name, rows) in SECTIONS {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            rows();
        }
    }
    ExitCode::SUCCESS
}
