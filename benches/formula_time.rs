//! The time of a formula beside that of the same closure: `cargo bench --bench formula_time`.

mod formula_cases;

use std::hint::black_box;
use std::time::Instant;

use formula_cases::{Compare, Side, compare_all, evaluate_once};
use formula_sim::Simulation;

/// The two sides take turns, so that a change in the machine's load falls on both.
const TURNS: u32 = 2000;
const BURST: u32 = 10_000;

struct Race;

impl Compare for Race {
    fn compare(&mut self, name: &str, sim: &Simulation, formula: impl Side, closure: impl Side) {
        let turns = (0..TURNS).map(|_| (burst(sim, &formula), burst(sim, &closure)));
        let (ours, theirs) =
            turns.fold((f64::MAX, f64::MAX), |(a, b), (c, d)| (a.min(c), b.min(d)));
        println!(
            "{name}: {ours:.2} ns, {:.3} times the closure's time",
            ours / theirs
        );
    }
}

/// The nanoseconds that each of a short run of evaluations takes.
fn burst(sim: &Simulation, side: &impl Side) -> f64 {
    let start = Instant::now();
    for _ in 0..BURST {
        black_box(evaluate_once(black_box(sim), black_box(side)));
    }
    start.elapsed().as_secs_f64() * 1e9 / f64::from(BURST)
}

fn main() {
    compare_all(&mut Race);
}
