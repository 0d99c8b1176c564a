//! A driven, damped oscillator, with its position beside the exact answer.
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
//!
//! `--set frequency=5` drives it at resonance, `√(k/m)`.

use formula_sim::prelude::*;

const MASS: f64 = 2.0;
const STIFFNESS: f64 = 50.0;
const DAMPING: f64 = 1.5;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    let push = scene.add(Input::slider("push", 0.0..=10.0, 6.0));
    let frequency = scene.add(Input::slider("frequency", 0.0..=10.0, 4.0));

    let block = scene.add(Body::rectangle(0.4, 0.3).mass(MASS).name("block"));
    let [left, right] = [-1.5, 1.5].map(|x| Point::global(GROUND, x, 0.0));
    scene.add(Spring::new(left, block).stiffness(STIFFNESS));
    scene.add(Damper::new(right, block).coefficient(DAMPING));
    let force = formula!("input[{push}] * cos(input[{frequency}] * t)");
    scene.add(Force::new(block, force, 0.0));

    let exact = move |w: &World| exact_position(w.input(push), w.input(frequency), w.time());
    let position = Meter::new("position").y("x (m)", formula!("body[{block}].p.x"));
    let position = scene.add(position.y("exact (m)", exact));
    let error = formula!("output[{position}].y1 - output[{position}].y2");
    scene.add(Meter::new("error").y("x - exact (m)", error));
    scene
}

/// It holds while the sliders stay still.
fn exact_position(push: f64, frequency: f64, t: f64) -> f64 {
    let (elastic, viscous) = (STIFFNESS - MASS * frequency.powi(2), DAMPING * frequency);
    let scale = push / (elastic * elastic + viscous * viscous);
    let (a, b) = (scale * elastic, scale * viscous);
    let decay = DAMPING / (2.0 * MASS);
    let natural = (STIFFNESS / MASS - decay * decay).sqrt();
    let free =
        a * (natural * t).cos() + (a * decay + b * frequency) / natural * (natural * t).sin();
    a * (frequency * t).cos() + b * (frequency * t).sin() - (-decay * t).exp() * free
}

fn main() -> std::process::ExitCode {
    run(scene())
}
