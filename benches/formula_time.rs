//! The time of a formula beside that of the same closure: `cargo bench --bench formula_time`.

mod formula_cases;

use std::hint::black_box;
use std::time::Duration;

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
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(2))
        .configure_from_args();
    compare_all(&mut criterion);
    criterion.final_summary();
}
