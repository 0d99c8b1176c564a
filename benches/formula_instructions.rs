//! The instructions of a formula beside those of the same closure, as callgrind counts them:
//! `cargo bench --bench formula_instructions`. It needs `valgrind`.

mod formula_cases;

use std::hint::black_box;
use std::process::Command;
use std::{env, fs};

use formula_cases::{Compare, Side, compare_all, evaluate_once};
use formula_sim::Simulation;

const REPEATS: u32 = 1000;
/// Set in the copy of this program that runs under callgrind, to the side that it evaluates.
const CHOICE: &str = "FORMULA_BENCH_SIDE";

struct Evaluate(String);

impl Compare for Evaluate {
    fn compare(&mut self, name: &str, sim: &Simulation, formula: impl Side, closure: impl Side) {
        for _ in 0..REPEATS {
            black_box(match self.0.strip_prefix(name) {
                Some("/formula") => evaluate_once(black_box(sim), black_box(&formula)),
                Some("/closure") => evaluate_once(black_box(sim), black_box(&closure)),
                _ => return,
            });
        }
    }
}

struct Count;

impl Compare for Count {
    fn compare(&mut self, name: &str, _: &Simulation, _: impl Side, _: impl Side) {
        let [formula, closure] =
            ["formula", "closure"].map(|side| instructions(&format!("{name}/{side}")));
        println!(
            "| {name} | {formula:.0} | {closure:.0} | {:.3} |",
            formula / closure
        );
    }
}

/// Those of one evaluation.
fn instructions(side: &str) -> f64 {
    let profile = concat!(env!("CARGO_TARGET_TMPDIR"), "/formula.callgrind");
    let status = Command::new("valgrind")
        .args([
            "--quiet",
            "--tool=callgrind",
            "--toggle-collect=*evaluate_once*",
        ])
        .arg(format!("--callgrind-out-file={profile}"))
        .arg(env::current_exe().expect("the benchmark has a path"))
        .env(CHOICE, side)
        .status()
        .expect("valgrind is installed");
    assert!(status.success(), "valgrind failed");
    let profile = fs::read_to_string(profile).expect("callgrind wrote its profile");
    let total = profile
        .lines()
        .find_map(|line| line.strip_prefix("totals: ")?.parse::<f64>().ok());
    total.expect("the profile has a total") / f64::from(REPEATS)
}

fn main() {
    if let Ok(side) = env::var(CHOICE) {
        compare_all(&mut Evaluate(side));
    } else if env::args().any(|argument| argument == "--bench") {
        println!("| case | formula | closure | ratio |\n|---|---|---|---|");
        compare_all(&mut Count);
    }
}
