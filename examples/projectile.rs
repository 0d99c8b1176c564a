//! A ball thrown through air that resists in proportion to its speed.
//!
//! The drag is `-k·w·v`, where `w` is the ball's width across its motion. With the time constant
//! `τ = m/(k·w)`, a throw with the velocity `(u, v)` follows
//!
//! ```text
//! x = u·τ·(1 - exp(-t/τ))
//! y = (v + g·τ)·τ·(1 - exp(-t/τ)) - g·τ·t
//! ```
//!
//! `--sweep angle=20:50:7` shows that with drag, the longest throw is flatter than 45°.

use formula_sim::prelude::*;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    let angle = scene.add(Input::slider("angle", 5.0..=85.0, 50.0));
    let speed = scene.add(Input::slider("speed", 1.0..=30.0, 15.0));
    let drag = scene.add(Input::slider("drag", 0.0..=2.0, 0.8));
    scene.gravity(Gravity::vertical(9.81));
    scene.air_resistance(AirResistance::linear(formula!("input[{drag}]")));

    let ball = scene.add(Body::circle(0.15).mass(0.4).name("ball").velocity(
        formula!("input[{speed}] * cos(input[{angle}] * pi/180)"),
        formula!("input[{speed}] * sin(input[{angle}] * pi/180)"),
    ));
    let field = Body::rectangle(20.0, 0.3).at(9.0, -0.3);
    scene.add(field.anchored().no_collisions());
    scene.frame_time(0.01);
    scene.add(
        Event::when(formula!("body[{ball}].p.y < 0"))
            .name("landing")
            .stop(),
    );

    scene.add(
        Meter::new("path")
            .x("x (m)", formula!("body[{ball}].p.x"))
            .y("y (m)", formula!("body[{ball}].p.y")),
    );
    let law = formula!("input[{drag}] * section({ball}, body[{ball}].v) * |body[{ball}].v|");
    scene.add(
        Meter::new("drag")
            .y("measured (N)", formula!("|constraintforce(10006, {ball})|"))
            .y("k·w·v (N)", law),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
