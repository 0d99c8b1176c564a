//! `rand()`

use formula_sim::prelude::*;

use crate::fields::{between, on_each};

const SAMPLES: usize = 4000;

/// What two meter columns read in each frame.
fn draws(seed: u64) -> [Vec<f64>; 2] {
    let mut scene = Scene::new();
    let noise = formula!("rand()");
    scene
        .seed(seed)
        .frame_time(1.0)
        .add(Meter::new("noise").y("a", noise).y("b", noise));
    let mut sim = scene.start().unwrap();
    sim.run_until((SAMPLES - 1) as f64).unwrap();
    ["a", "b"].map(|label| sim.recording().column("noise", label).unwrap().to_vec())
}

fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let products = a.iter().zip(b).map(|(a, b)| (a - 0.5) * (b - 0.5));
    12.0 * products.sum::<f64>() / a.len().min(b.len()) as f64
}

#[test]
fn is_uniform() {
    let [mut values, _] = draws(1);
    values.sort_by(f64::total_cmp);
    assert!(values[0] >= 0.0 && values[SAMPLES - 1] < 1.0);
    // Kolmogorov and Smirnov's test, at the 0.1% level.
    let gaps = values
        .iter()
        .enumerate()
        .map(|(rank, value)| (value - rank as f64 / SAMPLES as f64).abs());
    assert!(gaps.fold(0.0, f64::max) < 1.95 / (SAMPLES as f64).sqrt());
}

#[test]
fn repeats_with_the_seed_and_is_unrelated_across_frames_places_and_seeds() {
    let ([a, b], [other_seed, _]) = (draws(1), draws(2));
    assert_eq!(draws(1)[0], a);
    for other in [&a[1..], &b, &other_seed] {
        assert!(correlation(&a, other).abs() < 4.0 / (SAMPLES as f64).sqrt());
    }
}

#[test]
fn holds_still_within_a_frame_but_differs_between_calls() {
    let sim = Scene::new().start().unwrap();
    let two_calls = formula!("vector(rand, rand)");
    assert_eq!(sim.eval(two_calls), sim.eval(two_calls));
    assert_ne!(sim.eval(two_calls).x, sim.eval(two_calls).y);
}

#[test]
fn differs_between_bodies_and_pairs_without_naming_them() {
    for [a, b, c] in [on_each(formula!("rand()")), between(formula!("rand()"))] {
        assert!(a != b && b != c && a != c);
    }
}
