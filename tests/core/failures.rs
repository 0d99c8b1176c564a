//! Runs that cannot go on.

use std::f64::consts::FRAC_PI_4;

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, particle, run, state_bits};

#[track_caller]
fn failure(scene: &Scene) -> (Simulation, Error) {
    let mut sim = scene.start().unwrap();
    let error = sim.run_until(10.0).unwrap_err();
    (sim, error)
}

#[test]
fn a_nan_force_names_the_time_object_text_and_line() {
    let (mut scene, body) = particle(1.0, 0.0);
    let (push, line) = (formula!("sqrt(0.51 - t)"), line!());
    scene.add(Force::new(body, 0.0, push).name("thrust"));
    let (_, error) = failure(&scene);
    assert_eq!(error.kind(), ErrorKind::Value);
    assert_near(error.time().unwrap(), 0.51, 1e-9);
    let place = format!("failures.rs:{line}");
    let parts = [
        "t = 0.51 s",
        "\"thrust\"",
        "`sqrt(0.51 - t)`",
        &place,
        "NaN",
    ];
    assert_mentions(format!("{error:?}"), &parts);
}

#[test]
fn the_last_good_frame_and_the_recording_remain() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(formula!("1 + t")));
    scene.add(Force::new(body, formula!("sqrt(0.51 - t)"), 0.0));
    scene.add(Meter::new("m").y("x", formula!("body[1].p.x")));
    let ((mut failed, first), good) = (failure(&scene), run(&scene, 0.5));
    assert_eq!(failed.step().unwrap_err(), first);
    assert_eq!((failed.time(), failed.frame()), (0.5, 25));
    assert_eq!(failed.eval(formula!("1*t + body[1].mass")), 2.0);
    assert_eq!(state_bits(&failed), state_bits(&good));
    assert_eq!(failed.recording(), good.recording());
}

#[test]
fn a_run_goes_on_once_an_input_cures_the_force() {
    let (mut scene, body) = particle(1.0, 0.0);
    let gap = scene.add(Input::text("gap", 0.0));
    scene.add(Force::new(body, formula!("1 / input[{gap}]"), 0.0));
    let (mut sim, error) = failure(&scene);
    assert_mentions(error, &["t = 0 s", "`1 / input[{gap}]`", "infinity"]);
    sim.set_input(gap, 0.5).unwrap();
    sim.run_until(1.0).unwrap();
    assert_near(sim.eval(formula!("body[1].v.x")), 2.0, 1e-13);
}

#[test]
fn a_nan_that_a_smaller_step_cures_is_no_error() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(1.0, 0.0).velocity(-3.0, 0.0));
    // A barrier that turns the body back at x = exp(-4.5). A long trial step passes through it.
    scene.add(Force::new(body, formula!("exp(-ln(body[1].p.x))"), 0.0));
    let energy = run(scene.frame_time(1.0), 1.0).eval(formula!("kinetic() - 1*ln(body[1].p.x)"));
    assert_near(energy, 4.5, 1e-6);
}

#[test]
fn two_planets_in_one_place_are_both_named_with_the_formula() {
    let mut scene = Scene::new();
    scene.add(Body::particle(1.0).name("Castor"));
    scene.add(Body::particle(1.0).name("Pollux"));
    scene.force_field(ForceField::each_pair(formula!(
        "-1 / sqr(self.p - other.p)"
    )));
    let parts = [
        "Castor",
        "Pollux",
        "`-1 / sqr(self.p - other.p)`",
        "failures.rs:",
    ];
    assert_mentions(failure(&scene).1, &parts);
}

#[test]
fn planets_that_fall_together_fail_at_the_instant_they_meet() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::planetary(1.0));
    scene.add(Body::particle(1.0).name("Castor"));
    scene.add(Body::particle(1.0).at(1.0, 0.0).name("Pollux"));
    let (sim, error) = failure(&scene);
    // Half the period of an orbit with a semi-major axis of 0.5 about a mass of 2.
    assert_near(error.time().unwrap(), FRAC_PI_4, 1e-7);
    assert_eq!(sim.time(), 0.78);
    assert_mentions(error, &["Castor", "Pollux", "gravity"]);
}

#[test]
fn a_pole_in_time_is_not_stepped_over() {
    let (mut scene, body) = particle(1.0, 0.0);
    scene.add(Force::new(body, formula!("1 / (0.513 - t)"), 0.0));
    let (_, error) = failure(&scene);
    assert_near(error.time().unwrap(), 0.513, 1e-6);
    assert_mentions(error, &["`1 / (0.513 - t)`"]);
}

#[test]
fn a_pole_in_space_is_not_taken_for_chatter() {
    let (mut scene, body) = particle(1.0, 2.0);
    scene.add(Force::new(body, formula!("1 / (1 - body[1].p.x)"), 0.0));
    let (sim, error) = failure(&scene);
    assert!(sim.eval(formula!("body[1].p.x")) < 1.0);
    assert_mentions(error, &["toward infinity"]);
}

#[test]
fn a_one_body_field_names_the_body_and_only_the_guilty_formula() {
    let (mut scene, _) = particle(1.0, 0.0);
    scene.add(Body::particle(1.0).at(-1.0, 0.0).name("stray"));
    let (fine, guilty) = (formula!("self.mass"), formula!("sqrt(self.p.x)"));
    let (_, error) = failure(scene.force_field(ForceField::each_body(fine, guilty, 0.0)));
    assert_mentions(&error, &["body[2] \"stray\"", "`sqrt(self.p.x)`"]);
    assert!(!error.to_string().contains("self.mass"), "{error}");
}

#[test]
fn a_mass_that_runs_out_is_an_error() {
    let mut scene = Scene::new();
    scene.add(Body::circle(1.0).mass(formula!("1.01 - t")).name("rocket"));
    let (sim, error) = failure(&scene);
    assert_eq!(sim.time(), 1.0);
    assert_mentions(
        error,
        &["mass of body[1] \"rocket\"", "`1.01 - t`", "positive"],
    );
}

#[test]
fn a_driven_position_that_turns_nan_is_an_error() {
    let mut scene = Scene::new();
    scene.add(
        Body::circle(1.0)
            .anchored()
            .at(formula!("asin(t / 0.11)"), 0.0),
    );
    let (sim, error) = failure(&scene);
    assert_eq!(sim.time(), 0.1);
    assert_mentions(error, &["body[1]", "`asin(t / 0.11)`"]);
}

#[test]
fn runaway_growth_is_an_error_and_leaves_finite_numbers() {
    let (mut scene, body) = particle(1.0, 1.0);
    scene.add(Force::new(body, formula!("100 * body[1].v.x"), 0.0));
    let (sim, error) = failure(&scene);
    assert!(sim.eval(formula!("body[1].v")).is_finite());
    assert_mentions(error, &["100 * body[1].v.x"]);
}
