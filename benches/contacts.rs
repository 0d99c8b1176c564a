//! How the cost of contacts grows. The throughput is in bodies, so it falls as each costs more.

#[path = "../tests/contacts/crowd_scenes.rs"]
mod crowd_scenes;
#[path = "../tests/outlines/roads.rs"]
mod roads;

use std::time::Duration;

use criterion::{BatchSize, BenchmarkId, Criterion, SamplingMode, Throughput};
use criterion::{criterion_group, criterion_main};
use crowd_scenes::{pour, pyramid};
use formula_sim::{Scene, Simulation};

fn compare(criterion: &mut Criterion, name: &str, seconds: f64, scenes: [Scene; 2]) {
    let mut group = criterion.benchmark_group(format!("{name}, {seconds} s"));
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    group.warm_up_time(Duration::from_millis(1));
    for scene in scenes {
        let bodies = scene.start().unwrap().world().bodies().len() - 1;
        group.throughput(Throughput::Elements(bodies as u64));
        group.bench_function(BenchmarkId::new("bodies", bodies), |bencher| {
            bencher.iter(|| scene.start().unwrap().run_until(seconds).unwrap());
        });
    }
}

fn crowds(criterion: &mut Criterion) {
    compare(criterion, "pyramid", 5.0, [20, 65].map(pyramid));
    compare(criterion, "pour", 4.0, [500, 5000].map(pour));
}

/// Starting should cost in step with a road's vertices, and rolling on it hardly at all.
fn far_vertices(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("road");
    group.sample_size(10);
    for vertices in [400, 4000, 40_000] {
        let scene = roads::road(vertices);
        let start = || scene.start().unwrap();
        group.bench_function(BenchmarkId::new("start", vertices), |it| it.iter(start));
        group.bench_function(BenchmarkId::new("roll 2 s", vertices), |bencher| {
            let roll = |sim: &mut Simulation| sim.run_until(2.0).unwrap();
            bencher.iter_batched_ref(start, roll, BatchSize::PerIteration);
        });
    }
}

criterion_group!(benches, crowds, far_vertices);
criterion_main!(benches);
