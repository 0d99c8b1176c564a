//! Scenes in which most things take no part in each event, beside smaller ones. Times leave out
//! `start`, which builds every body.

use std::time::Duration;

use formula_sim::prelude::*;

use crate::island_scenes::{bouncers, drum, energy_errors, tiles};
use crate::race::race;
use crate::table::Target::Within;
use crate::table::{note, row};
use crate::timing::timed;

/// In 5 s.
const FRAMES: u32 = 250;

pub fn rows() {
    let work = "500 elastic balls on one floor, 3 s";
    let ([many, few], _) = beside([500, 50].map(bouncers), 3.0);
    row(work, many, "50 balls", few, Within(12.0));

    let (_, sim) = run(&bouncers(2000), 3.0);
    let (crowded, errors) = (sim.stats().crowd_frames, energy_errors(&sim, 2000));
    let worst = errors.into_iter().map(f64::abs).fold(0.0, f64::max);
    let work = "2,000 of them: error in energy; frames in a crowd";
    note(work, format!("{worst:.0e}; {crowded}"));

    let work = "A box sliding on 2,000 anchored tiles, 5 s";
    let ([many, few], _) = beside([2000, 20].map(tiles), 5.0);
    row(work, many, "20 tiles", few, Within(2.0));

    let ([few, many], [own, other]) = beside([20, 40].map(|it| drum(it, 0.6)), 5.0);
    let work = format!("20 balls in a turning drum, 5 s, with {own} frames in a crowd");
    row(
        &work,
        few,
        &format!("40 balls, with {other}"),
        many,
        Within(3.0),
    );
    let [in_a_crowd] = race(1.0, || [usual_crowd_frame(&drum(40, 0.6))]);
    let work = "The same: the mean frame";
    row(
        work,
        few / FRAMES,
        "a frame of the 40 in a crowd",
        in_a_crowd,
        Within(3.0),
    );
}

/// The median, since the first of each spell includes an attempt by events.
fn usual_crowd_frame(scene: &Scene) -> Duration {
    let (mut sim, mut times) = (scene.start().unwrap(), Vec::new());
    for _ in 0..FRAMES {
        let before = sim.stats().crowd_frames;
        let time = timed(1, || sim.step().unwrap());
        times.extend((sim.stats().crowd_frames > before).then_some(time));
    }
    times.sort();
    times[times.len() / 2]
}

fn run(scene: &Scene, seconds: f64) -> (Duration, Simulation) {
    let mut sim = scene.clone().threads(1).start().unwrap();
    (timed(1, || sim.run_until(seconds).unwrap()), sim)
}

/// The time of each, and its frames in a crowd.
fn beside(scenes: [Scene; 2], seconds: f64) -> ([Duration; 2], [u64; 2]) {
    let mut crowded = [0; 2];
    let times = race(3.0, || {
        [0, 1].map(|side| {
            let (time, sim) = run(&scenes[side], seconds);
            crowded[side] = sim.stats().crowd_frames;
            time
        })
    });
    (times, crowded)
}
