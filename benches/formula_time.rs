//! The time of a formula beside that of the same closure: `cargo bench --bench formula_time`.

mod formula_cases;

use std::hint::black_box;
use std::time::{Duration, Instant};

use criterion::Criterion;
use formula_cases::{Compare, Side, compare_all, evaluate_once};
use formula_sim::Simulation;

impl Compare for Criterion {
    fn compare(&mut self, name: &str, sim: &Simulation, formula: impl Side, closure: impl Side) {
        let mut group = self.benchmark_group(name);
        group.bench_function("formula", |timer| {
            timer.iter(|| evaluate_once(black_box(sim), black_box(&formula)))
        });
        group.bench_function("closure", |timer| {
            timer.iter(|| evaluate_once(black_box(sim), black_box(&closure)))
        });
        group.finish();
        // Criterion times one side after the other, so a change in the machine's load skews it.
        let turns = (0..TURNS).map(|_| (burst(sim, &formula), burst(sim, &closure)));
        let best = turns.fold((f64::MAX, f64::MAX), |(a, b), (c, d)| (a.min(c), b.min(d)));
        println!(
            "{name}: {:.3} times the closure's time, at the best of {TURNS} turns each\n",
            best.0 / best.1
        );
    }
}

const TURNS: u32 = 2000;

/// The seconds that a short run of evaluations takes.
fn burst(sim: &Simulation, side: &impl Side) -> f64 {
    let start = Instant::now();
    for _ in 0..10_000 {
        black_box(evaluate_once(black_box(sim), black_box(side)));
    }
    start.elapsed().as_secs_f64()
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    compare_all(&mut criterion);
    criterion.final_summary();
}
