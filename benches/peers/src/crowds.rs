//! Crowds of bodies in contact, beside rapier and beside ten times as many. Times include
//! `start`, which finds the first frame's forces.

use std::time::Duration;

use formula_sim::prelude::*;

use crate::crowd_scenes::{discs_and_boxes, pour, pyramid};
use crate::race::race;
use crate::rapier::Rapier;
use crate::table::Target::{self, Within};
use crate::table::{Figure, merged, row};
use crate::timing::timed;

pub fn rows() {
    pyramid_beside_rapier();
    let [(times, overlaps), (other_times, other_overlaps)] = [0.5, 0.0].map(pour_beside_rapier);
    let work = "500 discs and boxes poured in a bin, 4 s";
    merged(work, [times, other_times], "rapier", Within(2.0));
    let work = "The same: deepest overlap";
    merged(work, [overlaps, other_overlaps], "rapier", Within(1.0));

    let pyramids = per_body([65, 20].map(pyramid), 5.0);
    let pours = per_body([5000, 500].map(pour), 4.0);
    let work = "Pyramid of 2,145 boxes, and 5,000 shapes poured: time a body";
    merged(work, [pyramids, pours], "a tenth of each", Within(3.0));
}

fn run(scene: &Scene, seconds: f64) -> Simulation {
    let mut sim = scene.clone().threads(1).start().unwrap();
    sim.run_until(seconds).unwrap();
    sim
}

fn pyramid_beside_rapier() {
    let scene = pyramid(20);
    let start = scene.start().unwrap();
    let top = |sim: &Simulation| sim.world().bodies().last().unwrap().p();
    let mut tops = [Vector::ZERO; 2];
    let [ours, theirs] = race(3.0, || {
        let ours = timed(1, || tops[0] = top(&run(&scene, 5.0)));
        let theirs = timed(1, || {
            let mut rapier = Rapier::shapes(start.world(), 1);
            rapier.run_for(5.0);
            tops[1] = rapier.state().last().unwrap()[0];
        });
        [ours, theirs]
    });
    let [our_top, their_top] = tops.map(|end| Figure((end - top(&start)).magnitude(), "m"));
    assert!(our_top.0.max(their_top.0) < 0.5, "a pyramid fell");
    let work = "Pyramid of 210 boxes, 5 s";
    row(work, ours, "rapier", theirs, Within(2.0));
    let work = "The same: motion of its top";
    row(work, our_top, "rapier", their_top, Target::None);
}

/// The times, and the deepest overlaps: ours, and then rapier's.
fn pour_beside_rapier(elasticity: f64) -> ([Duration; 2], [Figure; 2]) {
    const BIN: usize = 3;
    let scene = discs_and_boxes(500, elasticity);
    let mut sim = scene.start().unwrap();
    let times = race(3.0, || {
        let theirs = timed(1, || Rapier::shapes(sim.world(), BIN).run_for(4.0));
        [timed(1, || drop(run(&scene, 4.0))), theirs]
    });
    // Both engines have a frame each tenth of a second.
    let (mut rapier, mut deepest) = (Rapier::shapes(sim.world(), BIN), [0.0_f64; 2]);
    for tenth in 1..=40 {
        sim.run_until(0.1 * f64::from(tenth)).unwrap();
        rapier.run_for(0.1);
        let ours = Rapier::shapes(sim.world(), BIN).overlap();
        deepest = [deepest[0].max(ours), deepest[1].max(rapier.overlap())];
    }
    (times, deepest.map(|it| Figure(it, "m")))
}

fn per_body(scenes: [Scene; 2], seconds: f64) -> [Duration; 2] {
    let time = |scene: &Scene| {
        let mut bodies = 0;
        let time = timed(1, || {
            bodies = run(scene, seconds).world().bodies().len() - 1
        });
        time / bodies as u32
    };
    race(4.0, || scenes.each_ref().map(time))
}
