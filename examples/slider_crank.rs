//! A slider-crank: a motor turns a wheel, and a rod drives a piston against two springs.
//!
//! With the crank `r` at the angle `θ = ωt` and a rod of length `l`, the piston is at
//!
//! ```text
//! x = r·cos θ + √(l² - r²·sin²θ)
//! ```
//!
//! The joints do no work, so the motor's torque is the slope `dE/dθ` of the kinetic energy plus
//! the springs'.

use std::f64::consts::PI;

use formula_sim::prelude::*;

const CRANK: f64 = 0.3;
const ROD: f64 = 1.0;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.duration(4.0);
    let speed = scene.add(Input::slider("speed", -12.0..=12.0, PI));

    let wheel = Body::circle(0.4).mass(3.0);
    let piston = Body::rectangle(0.36, 0.24).mass(1.0).at(CRANK + ROD, 0.0);
    let rod = Body::rectangle(ROD, 0.06)
        .mass(0.5)
        .at(CRANK + ROD / 2.0, 0.0);
    let [wheel, piston, rod] = [wheel, piston, rod].map(|body| scene.add(body.no_collisions()));

    let drive = Drive::velocity(formula!("input[{speed}]"));
    let motor = scene.add(Motor::new(GROUND, wheel, 0.0, 0.0, drive));
    let crank_pin = scene.add(Pin::new(wheel, rod, CRANK, 0.0));
    scene.add(Pin::new(rod, piston, CRANK + ROD, 0.0));
    scene.add(Slot::new(GROUND, piston, CRANK + ROD, 0.0, 0.0).keyed());
    for y in [-0.08, 0.08] {
        let (crown, wall) = (Point::local(piston, 0.18, y), Point::global(GROUND, 2.1, y));
        scene.add(Spring::new(crown, wall).stiffness(10.0).rest_length(1.0));
    }

    scene.add(
        Meter::new("piston")
            .y("x (m)", formula!("body[{piston}].p.x"))
            .y("v (m/s)", formula!("body[{piston}].v.x")),
    );
    scene.add(
        Meter::new("loads")
            .y("motor (N·m)", formula!("constraintforce({motor}).r"))
            .y("crank pin (N)", formula!("|constraintforce({crank_pin})|")),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
