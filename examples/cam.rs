//! A cam that lifts a roller, drawn from its lift law.
//!
//! The roller's axle should be at the height `ρ = ρ₀ + h·(1 - cos 2θ)/2` when the cam has turned by
//! `θ`. The cam's outline is that path, moved inward along its normal by the roller's radius. At a
//! steady speed `ω` the roller's acceleration, and the cam's upward force on it, are
//!
//! ```text
//! a = 2·h·ω²·cos 2θ        F = m·(g + a)
//! ```
//!
//! A cam cannot pull, so the roller jumps above `ω = √(g/2h)`, which is 15.7 rad/s. Try
//! `--set speed=17`.

use std::f64::consts::{FRAC_PI_2, TAU};

use formula_sim::prelude::*;

const LOWEST: f64 = 0.06;
const LIFT: f64 = 0.02;
const ROLLER: f64 = 0.015;

/// The point of the cam that touches the roller once the cam has turned by `angle`.
fn profile(angle: f64) -> (f64, f64) {
    let height = LOWEST + 0.5 * LIFT * (1.0 - (2.0 * angle).cos());
    let slope = LIFT * (2.0 * angle).sin();
    let inward = ROLLER / height.hypot(slope);
    let (up, across) = (height * (1.0 - inward), slope * inward);
    let (sin, cos) = angle.sin_cos();
    (up * sin + across * cos, up * cos - across * sin)
}

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene.duration(2.0).frame_time(0.005);
    let speed = scene.add(Input::slider("speed", 1.0..=20.0, 6.0));

    let hole = |x| Outline::circle(0.012).shifted(x, 0.0);
    let outline = Outline::curve(|u| profile(TAU * u));
    let outline = outline.hole(hole(-0.038)).hole(hole(0.038));
    let cam = scene.add(Body::outline(outline).mass(1.0).friction(0.0, 0.0));
    let drive = Drive::velocity(formula!("input[{speed}]"));
    scene.add(Motor::new(GROUND, cam, 0.0, 0.0, drive));
    let roller = scene.add(Body::circle(ROLLER).at(0.0, LOWEST).mass(0.5));
    scene.add(Slot::new(GROUND, roller, 0.0, LOWEST, FRAC_PI_2));

    let law = formula!("2 * {LIFT} * sqr(input[{speed}]) * cos(2 * body[{cam}].p.r)");
    scene.add(
        Meter::new("acceleration")
            .y("roller (m/s²)", formula!("body[{roller}].a.y"))
            .y("lift law (m/s²)", law),
    );
    scene.add(Meter::new("cam").y(
        "upward force (N)",
        formula!("normalforce({cam}, {roller}).y"),
    ));
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
