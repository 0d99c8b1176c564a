//! Joints and drives, through the public API.
//!
//! `cargo test --test mechanisms -- --nocapture` prints the measured errors.

mod assembly;
mod drives;
mod engaging;
mod exact_fits;
mod floors;
mod friction;
mod hubs;
mod joints;
mod jumps;
mod knots;
#[allow(dead_code)]
#[path = "../../benches/scenes/linkage.rs"]
mod linkage;
mod published;
mod random_linkages;
mod random_machines;
mod resting;
mod ropes;
mod slots;
mod stiff_crowds;
mod stops;
#[allow(dead_code)]
#[path = "../core/support.rs"]
mod support;

use formula_sim::prelude::*;
use support::on_earth;

const G: f64 = 9.81;

fn fixed(x: f64, y: f64) -> Point {
    Point::global(GROUND, x, y)
}

/// A thin uniform bar between two points.
fn bar(from: (f64, f64), to: (f64, f64), mass: f64) -> Body {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    Body::particle(mass)
        .moment(mass * (dx * dx + dy * dy) / 12.0)
        .at(from.0 + dx / 2.0, from.1 + dy / 2.0)
        .angle(dy.atan2(dx))
}

fn energy(world: &World) -> f64 {
    let potential: f64 = world.bodies().map(|b| b.mass() * G * b.p().y).sum();
    world.kinetic() + potential
}

/// Runs a scene that must need no time-stepping.
#[track_caller]
fn by_events(scene: &Scene, time: f64) -> Simulation {
    let sim = support::run(scene, time);
    assert_eq!(sim.stats().crowd_frames, 0, "{:?}", sim.warnings());
    sim
}

/// Lays a row of boxes that is long enough to be a crowd, and returns the first: a heavy one, whose
/// centre is at the origin. Whatever is tied to it is in the crowd.
fn crowd(scene: &mut Scene) -> BodyId {
    scene.add(Body::rectangle(200.0, 1.0).at(0.0, -1.0).anchored());
    let row = (0..70).map(|i| Body::rectangle(1.0, 1.0).at(f64::from(i), 0.0).mass(1e3));
    row.map(|body| scene.add(body)).collect::<Vec<_>>()[0]
}

/// The integral of `f` by Simpson's rule.
fn integral([from, to]: [f64; 2], f: impl Fn(f64) -> f64) -> f64 {
    let width = (to - from) / 4000.0;
    let part = |i| {
        [(0.0, 1.0), (0.5, 4.0), (1.0, 1.0)]
            .map(|(at, weight)| weight * f(from + width * (f64::from(i) + at)))
    };
    (0..4000).flat_map(part).sum::<f64>() * width / 6.0
}

/// `read` on every frame up to `end`.
#[track_caller]
fn each_frame(sim: &mut Simulation, end: f64, read: impl Fn(&World) -> f64) -> Vec<f64> {
    let mut values = vec![read(sim.world())];
    while sim.time() < end {
        sim.step_toward(end).unwrap();
        values.push(read(sim.world()));
    }
    values
}

/// How far the energy is from its first value, on every frame up to `end`.
#[track_caller]
fn energy_drift(sim: &mut Simulation, end: f64) -> Vec<f64> {
    let first = energy(sim.world());
    each_frame(sim, end, |world| energy(world) - first)
}
