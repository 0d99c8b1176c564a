//! Closing gaps at the start, and mechanisms that cannot work.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, run};
use crate::{bar, fixed, on_earth};

#[test]
fn small_gaps_are_closed_and_velocities_fitted() {
    let mut scene = on_earth();
    let bob = scene.add(Body::particle(1.0).at(1.01, 0.0).velocity(3.0, 4.0));
    scene.add(Rod::new(fixed(0.0, 0.0), bob).length(1.0));
    let arm = scene.add(bar((0.002, 2.001), (1.002, 2.001), 1.0));
    let pin = scene.add(Pin::between(fixed(0.0, 2.0), Point::local(arm, -0.5, 0.0)));
    let weight = scene.add(Body::particle(1.0).at(2.0, -1.02));
    scene.add(Rope::new(fixed(2.0, 0.0), weight).length(1.0));
    let sim = scene.start().unwrap();
    assert_vector(sim.eval(formula!("body[{bob}].p")), [1.0, 0.0, 0.0], 1e-12);
    assert_vector(sim.eval(formula!("body[{bob}].v")), [0.0, 4.0, 0.0], 1e-12);
    assert_near(sim.eval(formula!("constraint[{pin}].length")), 0.0, 1e-12);
    assert_near(sim.eval(formula!("body[{weight}].p.y")), -1.0, 1e-12);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_large_gap_is_closed_with_a_warning() {
    let mut scene = Scene::new();
    let bob = scene.add(Body::particle(1.0).at(3.0, 0.0).name("bob"));
    scene.add(Rod::new(fixed(0.0, 0.0), bob).length(1.0));
    assert_mentions(
        &scene.start().unwrap().warnings()[0],
        &["\"bob\"", "moved 2 m"],
    );
}

#[test]
fn rods_that_cannot_meet_are_named() {
    for y in [0.0, 0.5] {
        let mut scene = on_earth();
        let knot = scene.add(Body::particle(1.0).at(1.5, y));
        let tail = scene.add(Body::particle(1.0).at(1.5, -2.0));
        scene.add(Rod::new(fixed(0.0, 0.0), knot).length(1.0).name("left"));
        scene.add(Rod::new(fixed(3.0, 0.0), knot).length(1.0).name("right"));
        scene.add(Rod::new(knot, tail).name("bystander"));
        let error = scene.start().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Mechanism);
        assert_mentions(&error, &["cannot be assembled", "\"left\"", "\"right\""]);
        assert!(!error.to_string().contains("bystander"), "{error}");
    }
}

#[test]
fn ropes_that_cannot_meet_are_named() {
    let mut scene = on_earth();
    let knot = scene.add(Body::particle(1.0).at(1.5, 0.3));
    scene.add(Rope::new(fixed(0.0, 0.0), knot).length(1.0));
    scene.add(Rope::new(fixed(3.0, 0.0), knot).length(1.0));
    assert_mentions(
        scene.start().unwrap_err(),
        &["constraint[2] (rope)", "constraint[3] (rope)"],
    );
}

#[test]
fn motors_that_disagree_are_named() {
    let mut scene = Scene::new();
    let wheel = scene.add(Body::circle(1.0));
    scene.add(Motor::new(GROUND, wheel, 0.0, 0.0, Drive::velocity(1.0)));
    scene.add(Motor::new(GROUND, wheel, 0.0, 0.0, Drive::velocity(2.0)));
    assert_mentions(
        scene.start().unwrap_err(),
        &["constraint[2] (motor)", "constraint[3] (motor)"],
    );
}

#[test]
fn a_motor_that_drives_into_a_lock_stops_the_run_there() {
    for drive in [Drive::velocity(1.0), Drive::position(formula!("t"))] {
        // The rod is half the crank's length, so it stands upright when the crank is at 30°.
        let mut scene = on_earth();
        let crank = scene.add(bar((0.0, 0.0), (1.0, 0.0), 1.0));
        let slider = scene.add(Body::particle(1.0).at(1.5, 0.0));
        scene.add(Motor::new(GROUND, crank, 0.0, 0.0, drive));
        scene.add(Rod::new(Point::global(crank, 1.0, 0.0), slider));
        scene.add(Slot::new(GROUND, slider, 1.5, 0.0, 0.0));
        let mut sim = scene.start().unwrap();
        let error = sim.run_until(1.0).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Mechanism, "{error}");
        assert_mentions(&error, &["locked", "(motor)", "(rod)", "(slot)"]);
        assert_near(error.time().unwrap(), 30.0_f64.to_radians(), 1e-6);
        assert_eq!(sim.time(), 0.52);
        assert!(sim.stats().force_evaluations < 200_000, "{:?}", sim.stats());
    }
}

#[test]
fn a_motor_that_starts_against_a_weld_is_a_lock() {
    for drive in [
        Drive::velocity(formula!("t")),
        Drive::acceleration(1.0),
        Drive::position(formula!("t^3")),
    ] {
        let mut scene = Scene::new();
        let wheel = scene.add(Body::circle(1.0));
        scene.add(RigidJoint::new(GROUND, wheel, 0.5, 0.0));
        scene.add(Motor::new(GROUND, wheel, 0.0, 0.0, drive));
        let error = scene
            .start()
            .and_then(|mut sim| sim.run_until(1.0))
            .unwrap_err();
        assert_mentions(&error, &["(motor)", "(rigid joint)"]);
    }
}

#[test]
fn an_actuator_that_pulls_against_a_taut_rope_is_a_lock() {
    let mut scene = Scene::new();
    let load = scene.add(Body::particle(1.0).at(1.0, 0.0));
    scene.add(Actuator::new(fixed(0.0, 0.0), load, Drive::velocity(1.0)));
    scene.add(Rope::new(fixed(0.0, 0.0), load).length(1.513));
    let error = run(&scene, 0.5).step().unwrap_err();
    assert_mentions(&error, &["locked", "(actuator)", "(rope)"]);
    assert_near(error.time().unwrap(), 0.513, 1e-9);
}

#[test]
fn a_load_across_a_line_with_no_slack_says_what_to_do() {
    let mut scene = on_earth();
    let lamp = scene.add(Body::particle(1.0));
    for x in [-1.0, 1.0] {
        scene.add(Rope::new(fixed(x, 0.0), lamp));
    }
    assert_mentions(
        scene.start().unwrap().step().unwrap_err(),
        &["(rope)", "slack"],
    );
}

#[test]
fn every_faulty_joint_is_reported_at_once() {
    let mut scene = Scene::new();
    let body = scene.add(Body::circle(1.0));
    scene.add(Pin::new(body, body, 0.0, 0.0));
    scene.add(Pin::new(body, BodyId::new(77), 0.0, 0.0));
    scene.add(Rod::new(fixed(0.0, 0.0), body));
    scene.add(
        Rope::new(fixed(0.0, 1.0), body)
            .length(-1.0)
            .elasticity(2.0),
    );
    scene.add(Pulley::new([body]));
    scene.add(Pulley::new(Vec::<EndPoint>::new()));
    scene.add(Slot::curved(GROUND, body, 0.0, 0.0, [(0.0, 0.0)]));
    scene.add(Slot::new(GROUND, body, f64::NAN, 0.0, 0.0));
    scene.add(Gear::new(GROUND, body, f64::INFINITY));
    let error = scene.start().unwrap_err();
    assert_eq!(error.problems().len(), 10, "{error}");
    assert_mentions(
        error,
        &[
            "to itself",
            "body[77]",
            "in one place",
            "from 0 to 1",
            "at least 2 points",
            "ratio",
        ],
    );
}
