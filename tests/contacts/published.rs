//! Benchmark problems with published results.

use formula_sim::prelude::*;
use serde_json::Value;

use crate::support::assert_worst;
use crate::{run, with_floor};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn body_of(shape: Body, model: &Value) -> Body {
    let (body, contact) = (&model["bodies"][0], &model["contacts"][0]);
    let [mass, inertia, x, y, angle, omega] =
        ["mass", "inertia", "x", "y", "angle", "omega"].map(|k| number(&body[k]));
    let friction = number(&contact["friction"]);
    let body = shape
        .mass(mass)
        .moment(inertia)
        .at(x, y)
        .angle(angle)
        .spin(omega);
    body.friction(friction, friction)
        .elasticity(number(&contact["restitution"]))
}

#[test]
fn housners_block_rocks_with_the_published_loss() {
    let data: Value = serde_json::from_str(include_str!("../data/housner_block.json")).unwrap();
    let (mut scene, _) = with_floor();
    scene.gravity(Gravity::vertical(9.801));
    scene.add(body_of(Body::rectangle(0.0564, 0.213), &data["model"]));
    let times: Vec<f64> = data["computed"]["impact_times"]
        .as_array()
        .unwrap()
        .iter()
        .map(number)
        .collect();
    let (mut sim, mut lateness, mut peaks) = (scene.start().unwrap(), Vec::new(), Vec::new());
    for (index, pair) in times.windows(2).enumerate() {
        sim.run_until(pair[0] - 1e-5).unwrap();
        lateness.push(sim.eval(formula!("-body[2].p.r / body[2].v.r")) - 1e-5);
        sim.run_until(0.5 * (pair[0] + pair[1])).unwrap();
        peaks.push(
            sim.eval(formula!("abs(body[2].p.r)"))
                - number(&data["computed"]["peak_angles"][index + 1]),
        );
    }
    assert_worst("Housner impact times, s", lateness, 1e-5);
    assert_worst("Housner peaks, rad", peaks, 1e-5);
    sim.run_until(5.0).unwrap();
    assert_eq!(
        (
            sim.eval(formula!("kinetic() < 1e-20")),
            sim.stats().crowd_frames
        ),
        (1.0, 0)
    );
}

#[test]
fn the_spinning_ball_ends_as_published() {
    let data: Value = serde_json::from_str(include_str!("../data/spinning_ball.json")).unwrap();
    for case in 0..3 {
        let (mut scene, _) = with_floor();
        scene.add(body_of(Body::circle(0.1), &data["model"]["cases"][case]));
        let expected = |key: &str| number(&data["computed"]["cases"][case][key]);
        let at = |time: f64| run(&scene, time);
        let (landed, end) = (at(expected("first_impact_t") + 1e-7), at(1.5));
        let errors = [
            landed.eval(formula!("body[2].v.x")) - expected("vx_after_impact"),
            at(expected("bounces_end_t") + 1e-7).eval(formula!("body[2].v.y")),
            at(expected("rolling_from_t") + 1e-7).eval(formula!("body[2].v.x + 0.1*body[2].v.r")),
            end.eval(formula!("body[2].v.x")) - expected("final_vx"),
            end.eval(formula!("body[2].v.r")) - expected("final_omega"),
            end.eval(formula!("body[2].p.x")) - expected("x_at_t_end"),
        ];
        assert_worst("spinning ball", errors, 1e-5);
    }
}
