//! How the cost of joints grows: one force evaluation of a chain, with its share of the step.

#[path = "scenes/linkage.rs"]
mod linkage;
#[path = "scenes/timing.rs"]
mod timing;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use linkage::Linkage;

fn chains(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("chain, one force evaluation");
    group.sample_size(10);
    for links in [100, 1000] {
        let mut scene = Linkage::chain(links).scene();
        let mut sim = scene.frame_time(1e-5).start().unwrap();
        let mut once = || timing::per_evaluation(1, &mut sim);
        group.bench_function(BenchmarkId::new("links", links), |bencher| {
            bencher.iter_custom(|count| (0..count).map(|_| once()).sum());
        });
    }
}

criterion_group!(benches, chains);
criterion_main!(benches);
