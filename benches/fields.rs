//! Force fields beside plain loops. Each time is that of one evaluation of every force, and the
//! library's includes its share of the whole step.

#[path = "scenes/stars.rs"]
mod stars;
#[path = "scenes/timing.rs"]
mod timing;

use std::hint::black_box;
use std::time::Duration;

use criterion::{Bencher, BenchmarkId, Criterion, criterion_group, criterion_main};
use formula_sim::{InstructionSet, Simulation};
use stars::{
    BUILT_IN, GRAVITY, SIMPLIFIED, WITH_CUBE, WITH_EXP, WITH_IF, WITH_INPUT, stars, thermostat,
};

fn evaluations(bencher: &mut Bencher, threads: usize, sim: &mut Simulation) {
    bencher.iter_custom(|count| {
        (0..count)
            .map(|_| timing::per_evaluation(threads, sim))
            .sum()
    });
}

fn pair_fields(criterion: &mut Criterion) {
    use InstructionSet::{Avx2, Avx512, Baseline};
    let mut stars = stars(2048);
    for law in [
        GRAVITY, SIMPLIFIED, BUILT_IN, WITH_INPUT, WITH_IF, WITH_CUBE, WITH_EXP,
    ] {
        let mut group = criterion.benchmark_group(format!("2048 bodies, {}", law.name));
        group.bench_function("plain double loop", |bencher| {
            let mut once = || timing::timed(1, || (law.double_loop)(black_box(&mut stars)));
            bencher.iter_custom(|count| (0..count).map(|_| once()).sum());
        });
        for (set, threads) in [(Baseline, 1), (Avx2, 1), (Avx512, 1), (Avx512, 2)] {
            let mut sim = law.start(&mut stars, threads);
            if sim.use_instruction_set(set) {
                let id = BenchmarkId::new(format!("{set:?}, threads"), threads);
                group.bench_function(id, |bencher| evaluations(bencher, threads, &mut sim));
            }
        }
    }
}

/// Threads that are allowed but not worth waking must cost nothing.
fn small_scenes(criterion: &mut Criterion) {
    for count in [3, 16, 64, 256] {
        let mut group = criterion.benchmark_group(format!("{count} bodies, a whole frame"));
        for threads in [1, 2] {
            let mut sim = GRAVITY.start(&mut stars(count), threads);
            let id = BenchmarkId::new("threads", threads);
            group.bench_function(id, |bencher| bencher.iter(|| sim.step().unwrap()));
        }
    }
}

fn sums_over_all_bodies(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("kinetic() and groupcofm(0)");
    for count in [10_000, 100_000] {
        let (id, mut sim) = (BenchmarkId::from_parameter(count), thermostat(count));
        group.bench_function(id, |bencher| evaluations(bencher, 1, &mut sim));
    }
}

fn memory(_: &mut Criterion) {
    let [few, many] = [512, 2048].map(|count| {
        let step = || GRAVITY.start(&mut stars(count), 1).step().unwrap();
        allocation_counter::measure(step).bytes_max
    });
    let growth = many as f64 / few as f64;
    println!("peak memory: {few} bytes for 512 bodies, {many} for 2048: {growth:.2} times");
    assert!(growth < 5.0, "4 times the bodies have 16 times the pairs");
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1));
    targets = pair_fields, small_scenes, sums_over_all_bodies, memory
}
criterion_main!(benches);
