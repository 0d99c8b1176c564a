//! A cloud of particles that random kicks heat up.
//!
//! Through each frame of length `Δt`, each of `N` particles feels a new random force, whose two
//! components are uniform from `-F` to `F`. Each component has the mean square `F²/3`, so each
//! velocity does a random walk, and after `n` frames the expected kinetic energy is
//!
//! ```text
//! E = N·n·(F·Δt)²/3m
//! ```
//!
//! One run strays from that by about `1/√N` of it. The same seed always gives the same run.

use formula_sim::prelude::*;

const SIDE: u32 = 16;
const MASS: f64 = 0.5;
const KICK: f64 = 1.5;
const FRAME_TIME: f64 = 0.04;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.frame_time(FRAME_TIME).duration(6.0).seed(1);
    for index in 0..SIDE * SIDE {
        let [x, y] = [index % SIDE, index / SIDE].map(|step| 0.2 * f64::from(step) - 1.5);
        scene.add(Body::particle(MASS).at(x, y));
    }
    // In a force field, `rand()` gives each body a number of its own.
    let kick = formula!("{KICK} * (2*rand() - 1)");
    scene.force_field(ForceField::each_body(kick, kick, 0.0));

    let count = f64::from(SIDE * SIDE);
    let expected = formula!("{count} * frame() * sqr({KICK} * {FRAME_TIME}) / (3 * {MASS})");
    scene.add(
        Meter::new("kinetic energy")
            .y("measured (J)", formula!("kinetic()"))
            .y("expected (J)", expected),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
