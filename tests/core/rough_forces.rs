//! Forces that jump, chatter or are stiff.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, pushed, run};

/// Friction of 1 N against a growing push. A closure tells the solver nothing of its switch.
fn friction(growth: f64) -> impl Number {
    move |w: &World| growth * w.time() - w.body(1).v().x.signum()
}

#[test]
fn chattering_friction_stops_the_body_promptly_with_a_warning() {
    let sim = run(&pushed(1.0, friction(0.0)), 3.0);
    // The fixed step is 1e-4 s, and the force is 1 N.
    assert_near(sim.eval(formula!("body[1].v.x")), 0.0, 1e-4);
    assert_near(sim.eval(formula!("body[1].p.x")), 0.5, 1e-4);
    assert!(sim.stats().force_evaluations < 200_000, "{:?}", sim.stats());
    assert_eq!(sim.warnings().len(), 1);
    assert_mentions(
        &sim.warnings()[0],
        &["chatters", "body[1]", "constraint[2]", "unreliable"],
    );
}

#[test]
fn chattering_friction_holds_until_the_push_exceeds_it() {
    let sim = run(&pushed(0.0, friction(1.0)), 2.0);
    assert_near(sim.eval(formula!("body[1].v.x")), 0.5, 1e-3);
    assert_near(sim.eval(formula!("body[1].p.x")), 1.0 / 6.0, 1e-3);
}

#[test]
fn chatter_in_one_body_leaves_anothers_motion_accurate() {
    let mut scene = pushed(0.1, friction(0.0));
    let other = scene.add(Body::particle(1.0).velocity(3.0, 0.0));
    scene.add(Force::new(other, formula!("-9 * body[{other}].p.x"), 0.0));
    let x = run(&scene, 1.0).eval(formula!("body[{other}].p.x"));
    assert_near(x, f64::sin(3.0), 1e-9);
}

#[test]
fn a_bang_bang_controller_slides_along_its_switching_line() {
    let scene = pushed(1.0, |w: &World| {
        -2.0 * (w.body(1).p().x + w.body(1).v().x).signum()
    });
    // It brakes until t - t² + 1 - 2t = 0. From there x' = -x.
    let reached = (f64::sqrt(5.0) - 1.0) / 2.0;
    let exact = (reached - reached * reached) * f64::exp(reached - 2.0);
    assert_near(run(&scene, 2.0).eval(formula!("body[1].p.x")), exact, 1e-3);
}

#[test]
fn a_force_that_jumps_with_position_keeps_the_tolerance() {
    // Each half swing takes 2 s.
    let sim = run(&pushed(1.0, formula!("-sign(body[1].p.x)")), 9.0);
    assert_near(sim.eval(formula!("body[1].p.x")), 0.5, 1e-6);
    assert_near(sim.eval(formula!("body[1].v.x")), 0.0, 1e-6);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_square_wave_gives_its_exact_impulse() {
    let sim = run(
        &pushed(0.0, formula!("if(mod(t, 0.137) < 0.05, 1, 0)")),
        1.37,
    );
    assert_near(sim.eval(formula!("body[1].v.x")), 0.5, 1e-6);
}

#[test]
fn a_blow_far_shorter_than_a_frame_is_not_missed() {
    let blow = formula!("if(and(t >= 0.507, t < 0.507001), 1e6, 0)");
    let v = run(&pushed(0.0, blow), 1.0).eval(formula!("body[1].v.x"));
    assert_near(v, 1.0, 1e-9);
}

#[test]
fn a_stiff_wall_returns_the_speed() {
    let wall = formula!("if(body[1].p.x > 0.5, -1e8 * (body[1].p.x - 0.5), 0)");
    let sim = run(&pushed(1.0, wall), 1.0);
    assert_near(sim.eval(formula!("body[1].v.x")), -1.0, 1e-6);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_stiff_damper_is_not_taken_for_chatter() {
    let sim = run(&pushed(1.0, formula!("1e6 * (2 - body[1].v.x)")), 0.04);
    assert_near(sim.eval(formula!("body[1].p.x")), 0.08 - 1e-6, 1e-9);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_fast_vibration_is_not_taken_for_chatter() {
    let sim = run(&pushed(0.0, formula!("1e6 * cos(1e6 * t)")), 0.005);
    assert_near(sim.eval(formula!("body[1].v.x")), f64::sin(5e3), 1e-6);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_faint_fast_vibration_is_not_taken_for_chatter() {
    let sim = run(&pushed(0.0, formula!("cos(1e6 * t)")), 0.005);
    assert_near(
        sim.eval(formula!("body[1].v.x")),
        1e-6 * f64::sin(5e3),
        1e-7,
    );
    assert_eq!(sim.warnings(), []);
}
