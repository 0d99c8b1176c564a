//! What compiled formulas compute, and what they tell a simulation.

mod added_functions;
mod arithmetic;
mod captures;
mod composition;
mod fields;
mod graph;
mod random;
mod random_formulas;
mod self_description;
mod translations;
mod unquoted;

use formula_sim::prelude::*;

/// Bodies 1 to 3, and input 4, which is 2.5.
fn three_bodies() -> Scene {
    let mut scene = Scene::new();
    scene.add(Body::circle(0.1).mass(2.0).at(1.0, 2.0).velocity(3.0, -4.0));
    scene.add(Body::circle(0.2).mass(3.0).at(4.0, 6.0));
    scene.add(Body::circle(0.3).mass(5.0).at(-2.0, 0.5));
    scene.add(Input::slider("gain", 0.0..=10.0, 2.5));
    scene
}

#[track_caller]
fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{found} is not {expected}"
    );
}
