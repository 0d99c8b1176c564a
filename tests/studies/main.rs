//! Equilibrium, modes, fits and optima. `--nocapture` prints the measured errors.

#[path = "../../benches/scenes/chain.rs"]
mod chain;
mod equilibrium;
mod fits;
mod modes;
mod optima;
mod resting_contacts;
mod variables;

use formula_sim::prelude::*;

const G: f64 = 9.81;

fn on_earth() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene
}

fn ground(x: f64, y: f64) -> Point {
    Point::global(GROUND, x, y)
}

/// Prints the worst of the errors, and checks it.
#[track_caller]
fn assert_within(what: &str, errors: impl IntoIterator<Item = f64>, tolerance: f64) {
    let worst = errors
        .into_iter()
        .map(f64::abs)
        .max_by(f64::total_cmp)
        .unwrap();
    println!("{what}: {worst:.1e}");
    assert!(
        worst <= tolerance,
        "{what}: {worst:e} is over {tolerance:e}"
    );
}

/// Where a function that changes sign between `low` and `high` is 0, by bisection.
fn root(mut low: f64, mut high: f64, function: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..200 {
        let middle = 0.5 * (low + high);
        match (function(middle) < 0.0) == (function(low) < 0.0) {
            true => low = middle,
            false => high = middle,
        }
    }
    low
}

/// The scene's rest, after checking that a run from there stays there.
#[track_caller]
fn rest_of(scene: &Scene) -> Simulation {
    let [rest, mut later] = [(); 2].map(|()| scene.equilibrium().unwrap());
    assert_eq!(
        (rest.time(), rest.frame(), rest.recording().len()),
        (0.0, 0, 1)
    );
    later.run_until(0.1).unwrap();
    for (before, after) in rest.world().bodies().zip(later.world().bodies()) {
        let change = after.p() - before.p();
        assert!(
            change.magnitude() + change.r.abs() < 1e-8,
            "it moves by {change:?}"
        );
    }
    rest
}
