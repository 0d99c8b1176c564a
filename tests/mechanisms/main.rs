//! Joints and drives, through the public API.
//!
//! `cargo test --test mechanisms -- --nocapture` prints the measured errors.

mod assembly;
mod drives;
mod joints;
mod jumps;
mod published;
mod random_linkages;
mod ropes;
mod slots;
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
