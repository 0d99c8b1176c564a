//! Crowds of bodies in contact, beside rapier and beside ten times as many. Times include
//! `start`, which finds the first frame's forces.

use std::time::Duration;

use formula_sim::prelude::*;

use crate::crowd_scenes::{discs_and_boxes, pour, pyramid};
use crate::race::race;
use crate::rapier::Rapier;
use crate::table::Target::{self, Within};
use crate::table::{Figure, row};
use crate::timing::timed;

pub fn rows() {
    pyramid_beside_rapier();
    [0.5, 0.0].into_iter().for_each(pour_beside_rapier);
    let work = "Pyramid of 2,145 boxes, 5 s: time a body";
    growth(work, [65, 20].map(pyramid), 5.0);
    let work = "5,000 shapes poured in a bin, 4 s: time a body";
    growth(work, [5000, 500].map(pour), 4.0);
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
    let work = |what| format!("Pyramid of 210 boxes, 5 s: {what}");
    row(
        &work("motion of its top"),
        our_top,
        "rapier",
        their_top,
        Target::None,
    );
    row(&work("time"), ours, "rapier", theirs, Within(2.0));
}

fn pour_beside_rapier(elasticity: f64) {
    const BIN: usize = 3;
    let scene = discs_and_boxes(500, elasticity);
    let mut sim = scene.start().unwrap();
    let [ours, theirs] = race(3.0, || {
        let theirs = timed(1, || Rapier::shapes(sim.world(), BIN).run_for(4.0));
        [timed(1, || drop(run(&scene, 4.0))), theirs]
    });
    let work = |what| format!("500 discs and boxes of elasticity {elasticity} poured, 4 s: {what}");
    row(&work("time"), ours, "rapier", theirs, Within(2.0));

    // Both engines have a frame each tenth of a second.
    let (mut rapier, mut overlaps) = (Rapier::shapes(sim.world(), BIN), Vec::new());
    for tenth in 1..=40 {
        sim.run_until(0.1 * f64::from(tenth)).unwrap();
        rapier.run_for(0.1);
        overlaps.push([Rapier::shapes(sim.world(), BIN).overlap(), rapier.overlap()]);
    }
    for (what, first) in [("deepest overlap", 0), ("overlap at the end", 39)] {
        let deepest = |side: usize| {
            overlaps[first..]
                .iter()
                .map(|it| it[side])
                .fold(0.0, f64::max)
        };
        let [ours, theirs] = [0, 1].map(|side| Figure(deepest(side), "m"));
        row(&work(what), ours, "rapier", theirs, Within(1.0));
    }
}

fn growth(work: &str, scenes: [Scene; 2], seconds: f64) {
    let mut bodies = 0;
    let mut per_body = |scene: &Scene| -> Duration {
        let time = timed(1, || {
            bodies = run(scene, seconds).world().bodies().len() - 1
        });
        time / bodies as u32
    };
    let [many, few] = race(4.0, || scenes.each_ref().map(&mut per_body));
    row(work, many, &format!("{bodies} bodies"), few, Within(3.0));
}
