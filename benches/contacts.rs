//! How the cost of contacts grows.

#[path = "../tests/contacts/crowd_scenes.rs"]
mod crowd_scenes;
#[path = "../tests/outlines/roads.rs"]
mod roads;
#[path = "scenes/sampling.rs"]
mod sampling;
#[allow(dead_code)]
#[path = "scenes/timing.rs"]
mod timing;

use crowd_scenes::{discs_and_boxes, pour, pyramid};
use formula_sim::Scene;
use sampling::report;
use timing::timed;

fn crowds(name: &str, seconds: f64, scenes: [Scene; 2]) {
    for scene in scenes {
        let bodies = scene.start().unwrap().world().bodies().len() as u32 - 1;
        report(
            &format!("{name} of {bodies}, {seconds} s, time a body"),
            || timed(1, || scene.start().unwrap().run_until(seconds).unwrap()) / bodies,
        );
    }
}

/// Starting should cost in step with a road's vertices, and rolling on it hardly at all.
fn far_vertices() {
    for vertices in [400, 4000, 40_000] {
        let scene = roads::road(vertices);
        let start = || scene.start().unwrap();
        report(&format!("road of {vertices}, start"), || {
            // It is dropped after the clock has stopped.
            let mut started = Vec::new();
            timed(1, || started.push(start()))
        });
        report(&format!("road of {vertices}, roll 2 s"), || {
            let mut sim = start();
            timed(1, || sim.run_until(2.0).unwrap())
        });
    }
}

fn main() {
    crowds("pyramid", 5.0, [20, 65].map(pyramid));
    crowds("pour", 4.0, [500, 5000].map(pour));
    crowds(
        "discs and boxes",
        4.0,
        [500, 5000].map(|it| discs_and_boxes(it, 0.5)),
    );
    far_vertices();
}
