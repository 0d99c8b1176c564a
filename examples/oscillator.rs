//! A driven, damped oscillator.
//!
//! A mass `m` on a spring `k` and a damper `c` is pushed with `F·cos(ωt)`:
//!
//! ```text
//! m·x'' + c·x' + k·x = F·cos(ωt)
//! ```
//!
//! The steady motion is `A·cos(ωt) + B·sin(ωt)`. With `D = (k - mω²)² + (cω)²`, it has
//! `A = F·(k - mω²)/D` and `B = F·cω/D`. A free vibration, which decays at the rate `c/2m`, makes
//! the mass start from rest.

use formula_sim::prelude::*;

const MASS: f64 = 2.0;
const STIFFNESS: f64 = 50.0;
const DAMPING: f64 = 1.5;
const PUSH: f64 = 3.0;
const FREQUENCY: f64 = 4.0;

fn scene() -> Scene {
    let mut scene = Scene::new();
    let push = scene.add(Input::slider("push", 0.0..=10.0, PUSH));
    let block = scene.add(Body::rectangle(0.4, 0.3).mass(MASS).name("block"));
    let wall = scene.add(Point::global(GROUND, -1.5, 0.0));
    scene.add(Spring::new(wall, block).stiffness(STIFFNESS));
    scene.add(Damper::new(wall, block).coefficient(DAMPING));
    scene.add(Force::new(
        block,
        formula!("input[{push}] * cos({FREQUENCY}*t)"),
        0.0,
    ));
    scene.add(Meter::new("block").y("x", formula!("body[{block}].p.x")));
    scene
}

fn exact_position(t: f64) -> f64 {
    let (elastic, viscous) = (STIFFNESS - MASS * FREQUENCY.powi(2), DAMPING * FREQUENCY);
    let scale = PUSH / (elastic * elastic + viscous * viscous);
    let (a, b) = (scale * elastic, scale * viscous);
    let decay = DAMPING / (2.0 * MASS);
    let natural = (STIFFNESS / MASS - decay * decay).sqrt();
    let free =
        a * (natural * t).cos() + (a * decay + b * FREQUENCY) / natural * (natural * t).sin();
    a * (FREQUENCY * t).cos() + b * (FREQUENCY * t).sin() - (-decay * t).exp() * free
}

fn main() -> Result<(), Error> {
    let mut sim = scene().start()?;
    sim.run()?;
    let recording = sim.recording();
    let frames = recording.times().iter().zip(recording.series()[0].values());
    println!(
        "{:>6} {:>16} {:>16} {:>9}",
        "t (s)", "meter x (m)", "exact x (m)", "error"
    );
    for (&t, x) in frames.step_by(50) {
        let exact = exact_position(t);
        println!("{t:6.1} {x:16.12} {exact:16.12} {:9.1e}", (x - exact).abs());
    }
    Ok(())
}
