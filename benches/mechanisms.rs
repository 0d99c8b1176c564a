//! How the cost of a mechanism grows: one force evaluation of jointed links, with its share of the
//! step; a second of stiff springs; and a chain's equilibrium.

#[path = "scenes/chain.rs"]
mod chain;
#[path = "scenes/linkage.rs"]
mod linkage;
#[path = "scenes/spring_chain.rs"]
mod spring_chain;
#[path = "scenes/timing.rs"]
mod timing;

use chain::Links;
use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use linkage::Linkage;
use spring_chain::SpringChain;

fn evaluations(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("one force evaluation");
    group.sample_size(10);
    let chains = [100, 1000].map(|count| ("chain", count, Linkage::chain(count)));
    let hubs = [40, 400].map(|count| ("hub", count, Linkage::hub(count)));
    let rows = [4, 40].map(|count| ("four-bars", count, Linkage::four_bars(count)));
    for (name, count, linkage) in chains.into_iter().chain(hubs).chain(rows) {
        let mut sim = linkage.scene().frame_time(1e-5).start().unwrap();
        let mut once = || timing::per_evaluation(1, &mut sim);
        group.bench_function(BenchmarkId::new(name, count), |bencher| {
            bencher.iter_custom(|count| (0..count).map(|_| once()).sum());
        });
    }
}

fn stiff_chains(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("chain of stiff springs, 1 s");
    group.sample_size(10);
    for links in [100, 1000] {
        let scene = SpringChain { links }.scene();
        group.bench_function(BenchmarkId::new("springs", links), |bencher| {
            bencher.iter(|| scene.start().unwrap().run_until(1.0).unwrap());
        });
    }
}

fn equilibria(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("equilibrium");
    group.sample_size(10);
    for links in Links::ALL {
        for count in [100, 1000] {
            let (scene, ..) = chain::chain(links, count);
            let once = || timing::timed(1, || drop(scene.equilibrium().unwrap()));
            group.bench_function(BenchmarkId::new(format!("{links:?}"), count), |bencher| {
                bencher.iter_custom(|count| (0..count).map(|_| once()).sum());
            });
        }
    }
}

criterion_group!(benches, evaluations, stiff_chains, equilibria);
criterion_main!(benches);
