//! A star and a planet, in orbit about their common mass centre.
//!
//! With `M = m₁ + m₂`, their separation follows Kepler's ellipse. Starting from the distance `r`
//! at `s` times the speed of a circular orbit, `√(GM/r)`:
//!
//! ```text
//! semi-major axis  a = r/(2 - s²)
//! period           T = 2π·√(a³/GM)
//! energy           E = -G·m₁·m₂/2a
//! ```
//!
//! `--set speed=1.42` is just enough to escape.

use formula_sim::prelude::*;

const BIG_G: f64 = 1.0;
const STAR: f64 = 90.0;
const PLANET: f64 = 10.0;
const DISTANCE: f64 = 5.0;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::planetary(BIG_G));
    let speed = scene.add(Input::slider("speed", 0.6..=1.5, 0.7));

    // Each body takes the other's share of the distance and speed, so the mass centre is at rest.
    let circular = (BIG_G * (STAR + PLANET) / DISTANCE).sqrt();
    let mut add = |body: Body, share: f64| {
        let velocity = formula!("{share} * input[{speed}] * {circular}");
        scene.add(body.at(share * DISTANCE, 0.0).velocity(0.0, velocity))
    };
    let share = STAR / (STAR + PLANET);
    let planet = add(Body::circle(0.12).mass(PLANET).name("planet"), share);
    let star = add(Body::circle(0.35).mass(STAR).name("star"), share - 1.0);

    let distance = formula!("length({star}, {planet})");
    scene.add(Meter::new("separation").y("r (m)", distance));
    // The force is -G·m₁·m₂/r², so times r it is the potential energy.
    let energy = OutputId::new(10);
    let potential =
        formula!("constraintforce(10002, {star}, {planet}).x * length({star}, {planet})");
    let total = formula!("output[{energy}].y1 + output[{energy}].y2");
    let meter = Meter::new("energy").y("kinetic (J)", formula!("kinetic()"));
    let meter = meter.y("potential (J)", potential).y("total (J)", total);
    scene.add_as(energy.id(), meter);
    scene.add(Meter::new("mass centre").y("drift (m)", formula!("|groupcofm(0)|")));
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
