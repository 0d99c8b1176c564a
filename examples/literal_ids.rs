//! A pendulum on a rope, with its formulas written as Working Model and Interactive Physics write
//! them: every object goes by its number, which `add_as` chooses.
//!
//! A bob of the mass `m` is let go at the angle `θ₀`. Its energy is constant, so at the angle `θ`
//! the rope's tension is
//!
//! ```text
//! T = m·g·(3·cos θ - 2·cos θ₀)
//! ```
//!
//! From 60°, that rises to twice the bob's weight.

use formula_sim::prelude::*;

pub(crate) fn scene() -> Scene {
    let mut scene = Scene::new();
    scene.duration(6.0);
    scene.add_as(7, Input::slider("release", 0.0..=90.0, 60.0));
    scene.add_as(8, Input::text("gravity", 9.81));
    scene.force_field(ForceField::each_body(
        0.0,
        formula!("-Input[8] * self.mass"),
        0.0,
    ));

    let bob = Body::circle(0.12).mass(2.0).name("bob").at(
        formula!("1.5 * sin(Input[7] * pi/180)"),
        formula!("-1.5 * cos(Input[7] * pi/180)"),
    );
    let bob = scene.add_as(1, bob);
    let hook = scene.add_as(2, Point::global(GROUND, 0.0, 0.0));
    scene.add_as(3, Rope::new(hook, bob));

    scene.add_as(
        5,
        Meter::new("rope")
            .y("tension (N)", formula!("-ConstraintForce(3).x"))
            .y("peak (N)", formula!("max(Output[5].y2, Output[5].y1)")),
    );
    let height = formula!("Body[1].p.y - Point[2].p.y + Constraint[3].length");
    scene.add_as(9, Meter::new("bob").y("height (m)", height));
    scene.add_as(
        6,
        Meter::new("energy")
            .y(
                "kinetic (J)",
                formula!("0.5 * Body[1].mass * sqr(Body[1].v)"),
            )
            .y(
                "potential (J)",
                formula!("Body[1].mass * Input[8] * Output[9].y1"),
            )
            .y("total (J)", formula!("Output[6].y1 + Output[6].y2")),
    );
    scene
}

fn main() -> std::process::ExitCode {
    run(scene())
}
