//! Collisions and friction, through the public API.
//!
//! `cargo test --test contacts -- --nocapture` prints the measured errors.

mod crowd_scenes;
mod crowds;
mod friction;
mod impacts;
mod island_scenes;
mod islands;
mod pairs;
mod published;
mod random_scenes;
mod resting;
#[allow(dead_code)]
#[path = "../core/support.rs"]
mod support;
mod waiting;

use formula_sim::prelude::*;

const G: f64 = 9.81;

/// A scene with gravity and a floor, `body[1]`, whose top is at y = 0. A pair takes the lower of
/// each coefficient, so the other body's count.
fn with_floor() -> (Scene, BodyId) {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    let floor = scene.add(wall(Body::rectangle(200.0, 1.0).at(0.0, -0.5)));
    (scene, floor)
}

fn wall(body: Body) -> Body {
    body.anchored().friction(10.0, 10.0).elasticity(1.0)
}

fn elastic(body: Body) -> Body {
    body.friction(0.0, 0.0).elasticity(1.0)
}

fn energy(world: &World, g: f64) -> f64 {
    let potential: f64 = world.bodies().map(|b| b.mass() * g * b.p().y).sum();
    world.kinetic() + potential
}

/// Runs a scene that must need no time-stepping.
#[track_caller]
fn run(scene: &Scene, time: f64) -> Simulation {
    let sim = support::run(scene, time);
    assert_eq!(sim.stats().crowd_frames, 0, "{:?}", sim.stats());
    sim
}
