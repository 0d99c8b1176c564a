//! A block on a slope, which sticks or slides.
//!
//! On a slope of the angle `α`, the normal force is `N = m·g·cos α`. The block stays put while
//! `tan α ≤ μs`, and friction is then `m·g·sin α`. On a steeper slope friction is `μk·N`, and the
//! block gains speed at
//!
//! ```text
//! a = g·(sin α - μk·cos α)
//! ```
//!
//! `--sweep angle=20:32:7` finds the steepest slope that holds it: `atan(0.5)` is 26.6°.

use formula_sim::prelude::*;

const STATIC: f64 = 0.5;
const KINETIC: f64 = 0.3;
const LENGTH: f64 = 5.0;
const HEIGHT: f64 = 0.3;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81)).duration(3.0);
    let angle = scene.add(Input::slider("angle", 5.0..=50.0, 30.0));

    // The top of the slope is at the origin. Shapes are set at the start, so reset to change it.
    let corners = [(0.0, 0.0), (0.0, LENGTH), (LENGTH, LENGTH)].map(|(run, drop)| {
        (
            formula!("{run} * cos(input[{angle}] * pi/180)"),
            formula!("-{drop} * sin(input[{angle}] * pi/180)"),
        )
    });
    let slope = scene.add(Body::polygon(corners).anchored().friction(STATIC, KINETIC));
    let block = Body::rectangle(0.6, HEIGHT).mass(2.0).name("block").at(
        formula!("0.5 * cos(input[{angle}] * pi/180) + {HEIGHT}/2 * sin(input[{angle}] * pi/180)"),
        formula!("{HEIGHT}/2 * cos(input[{angle}] * pi/180) - 0.5 * sin(input[{angle}] * pi/180)"),
    );
    let block = block.angle(formula!("-input[{angle}] * pi/180"));
    let block = scene.add(block.friction(STATIC, KINETIC));
    scene.stop_when(formula!("length({block}, ground) > {LENGTH} - 0.6"));

    scene.add(Meter::new("block").y("speed (m/s)", formula!("|body[{block}].v|")));
    scene.add(
        Meter::new("contact")
            .y("normal (N)", formula!("|normalforce({slope}, {block})|"))
            .y(
                "friction (N)",
                formula!("|frictionforce({slope}, {block})|"),
            ),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
