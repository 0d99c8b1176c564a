//! Bodies that have hundreds of joints.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

use crate::linkage::Linkage;
use crate::support::assert_worst;
use crate::{G, energy_drift, fixed, on_earth};

const SPOKES: u32 = 400;

/// Evenly spread, so the mean square of each part is a half.
fn directions() -> impl Iterator<Item = (f64, f64)> {
    (0..SPOKES).map(|spoke| (TAU * f64::from(spoke) / f64::from(SPOKES)).sin_cos())
}

#[test]
fn hubs_in_a_row_each_drag_half_the_mass_of_their_beads() {
    let (mut scene, mut hubs, mut rods) = (Scene::new(), Vec::new(), Vec::new());
    for place in [0.0, 3.0, 6.0] {
        let hub = scene.add(Body::particle(1.0).at(place, 0.0));
        for (y, x) in directions() {
            let bead = scene.add(Body::particle(0.01).at(place + x, y));
            rods.push((scene.add(Rod::new(hub, bead)), x));
        }
        hubs.push(hub);
    }
    scene.add(Rod::new(hubs[0], hubs[1]));
    scene.add(Rod::new(hubs[1], hubs[2]));
    scene.add(Force::new(hubs[2], 18.0, 0.0));
    let sim = scene.start().unwrap();
    // 18 N on 3 × (1 + 4 / 2) kg.
    let accelerations = hubs.iter().map(|&hub| sim.world().body(hub).a().x - 2.0);
    let forces = (rods.iter()).map(|&(rod, x)| sim.world().constraint(rod).force().x - 0.02 * x);
    assert_worst("hubs in a row", accelerations.chain(forces), 1e-12);
}

#[test]
fn redundant_spokes_share_a_load_by_their_slopes() {
    let mut scene = on_earth();
    let hub = scene.add(Body::particle(200.0));
    let spoke = |(y, x)| (scene.add(Rod::new(fixed(x, y), hub)), y);
    let spokes: Vec<_> = directions().map(spoke).collect();
    let mut sim = scene.start().unwrap();
    sim.run_until(0.1).unwrap();
    let errors = (spokes.iter()).map(|&(rod, y)| sim.world().constraint(rod).force().x + G * y);
    assert_worst("redundant spokes, N", errors, 1e-7);
}

#[test]
fn a_wheel_with_swinging_beads_keeps_its_energy() {
    let mut sim = Linkage::hub(100).scene().start().unwrap();
    assert_worst("wheel drift, J", energy_drift(&mut sim, 1.0), 1e-8);
}
