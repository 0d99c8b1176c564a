//! The stops of hinges and slots.

use std::f64::consts::PI;

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, assert_worst, run};
use crate::{G, bar, by_events, crowd, each_frame, energy, integral, on_earth};

#[test]
fn a_pendulum_rebounds_from_its_stop_at_any_frame_time() {
    // Let go level, a bar of 1 m has `ω² = 3g·sin θ`. With `θ = u²` the time's integrand is smooth.
    let (stop, e) = (1.0_f64, 0.6);
    let pace =
        |u: f64| 2.0 * (u * u).max(1e-30).sqrt() / (3.0 * G * (u * u).max(1e-30).sin()).sqrt();
    let (impact, speed) = (
        integral([0.0, stop.sqrt()], pace),
        (3.0 * G * stop.sin()).sqrt(),
    );
    let after = |angle: f64| (3.0 * G * (angle.sin() - stop.sin()) + (e * speed).powi(2)).sqrt();
    let back = impact + integral([0.8, stop], |angle| after(angle).recip());
    let errors = [0.001, 0.02, 1.0].map(|frame_time| {
        let mut scene = on_earth();
        let arm = scene.add(bar((0.0, 0.0), (1.0, 0.0), 2.0));
        scene.add(
            Pin::new(GROUND, arm, 0.0, 0.0)
                .limits(-stop, 0.5)
                .elasticity(e),
        );
        let mut sim = by_events(scene.frame_time(frame_time), back);
        let (p, v) = (sim.world().body(arm).p().r, sim.world().body(arm).v().r);
        sim.run_until(5.0).unwrap();
        let end = sim.world().body(arm);
        [p + 0.8, v - after(0.8), end.p().r + stop, end.v().r]
    });
    assert_worst("rebound from a stop", errors.into_iter().flatten(), 1e-7);
}

#[test]
fn a_stop_may_be_at_270_degrees_or_many_turns_away() {
    let errors = [1.5 * PI, 40.0].map(|high| {
        let mut scene = Scene::new();
        let wheel = scene.add(Body::circle(0.2).spin(10.0));
        scene.add(
            Pin::new(GROUND, wheel, 0.0, 0.0)
                .limits(f64::NEG_INFINITY, high)
                .elasticity(0.5),
        );
        let sim = by_events(&scene, high / 10.0 + 1.0);
        sim.world().body(wheel).p().r - (high - 5.0)
    });
    assert_worst("stop past half a turn, rad", errors, 1e-7);
}

#[test]
fn a_bar_on_its_stop_loads_the_pin_with_its_weight_and_moment() {
    let mut scene = on_earth();
    let arm = scene.add(bar((0.0, 0.0), (1.0, 0.0), 2.0));
    let pin = scene.add(Pin::new(GROUND, arm, 0.0, 0.0).limits(-0.5, 0.5));
    let sim = by_events(&scene, 3.0);
    let error =
        sim.eval(formula!("constraintforce({pin})")) - Vector::new(0.0, 2.0 * G, G * 0.5_f64.cos());
    assert_worst("bar on its stop, N or N·m", <[f64; 3]>::from(error), 1e-7);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_stop_between_free_bodies_keeps_their_angular_momentum() {
    let mut scene = Scene::new();
    let a = scene.add(Body::particle(1.0).moment(3.0));
    let b = scene.add(Body::particle(1.0).moment(1.0).spin(4.0));
    scene.add(Motor::new(a, b, 0.0, 0.0, Drive::force(0.0)).limits(-1.0, 2.0));
    let sim = by_events(&scene, 1.5);
    assert_near(sim.world().body(a).p().r, 1.0, 1e-9);
    assert_near(sim.world().body(b).p().r, 3.0, 1e-9);
}

#[test]
fn a_slot_stops_its_slider_at_a_length_along_it() {
    let mut scene = on_earth();
    let block = scene.add(Body::particle(2.0));
    let slot = scene.add(
        Slot::new(GROUND, block, 0.0, 0.0, 0.5)
            .limits(-0.7, 1.0)
            .elasticity(0.3),
    );
    let sim = by_events(&scene, 3.0);
    assert_vector(
        sim.world().body(block).p(),
        [-0.7 * 0.5_f64.cos(), -0.7 * 0.5_f64.sin(), 0.0],
        1e-9,
    );
    assert_vector(
        sim.eval(formula!("constraintforce({slot}, {block})")),
        [0.0, 2.0 * G, 0.0],
        1e-9,
    );

    // A bead at 2 m/s on a wavy loop has gone 9 m, more than a lap, after 4.5 s.
    let mut scene = Scene::new();
    let bead = scene.add(Body::particle(1.0).at(1.0, 0.0).velocity(0.0, 2.0));
    let path = [(1.0, 0.0), (0.0, 1.5), (-1.0, 0.0), (0.0, -1.5), (1.0, 0.0)];
    scene.add(Slot::curved(GROUND, bead, 1.0, 0.0, path).limits(-1.0, 9.0));
    let mut sim = by_events(&scene, 4.5 - 1e-6);
    assert_near(sim.world().body(bead).v().magnitude(), 2.0, 1e-6);
    sim.run_until(4.5 + 1e-6).unwrap();
    assert_near(sim.world().body(bead).v().magnitude(), 0.0, 1e-9);
}

#[test]
fn an_elastic_double_pendulum_keeps_its_energy_between_its_stops() {
    let mut scene = on_earth();
    let upper = scene.add(bar((0.0, 0.0), (1.0, 0.0), 1.0));
    let lower = scene.add(bar((1.0, 0.0), (2.0, 0.0), 1.0));
    scene.add(
        Pin::new(GROUND, upper, 0.0, 0.0)
            .limits(-2.0, 1.0)
            .elasticity(1.0),
    );
    scene.add(
        Pin::new(upper, lower, 1.0, 0.0)
            .limits(-0.4, 0.4)
            .elasticity(1.0),
    );
    let mut sim = scene.start().unwrap();
    assert_worst(
        "energy between stops, J",
        each_frame(&mut sim, 5.0, energy),
        1e-6,
    );
    assert!(sim.stats().impacts > 10);
}

#[test]
fn a_moving_stop_pushes_and_equal_limits_hold() {
    let mut scene = on_earth();
    let [pushed, held] = [(); 2].map(|()| scene.add(bar((0.0, 0.0), (1.0, 0.0), 1.0)));
    scene.add(Pin::new(GROUND, pushed, 0.0, 0.0).limits(formula!("0.1*t*t"), 3.0));
    let pin = scene.add(Pin::new(GROUND, held, 0.0, 0.0).limits(0.0, 0.0));
    scene.add(Torque::new(held, formula!("4*t*t")));
    let sim = by_events(&scene, 2.0);
    assert_near(sim.world().body(pushed).p().r, 0.4, 1e-9);
    assert_near(sim.world().body(held).p().r, 0.0, 1e-9);
    assert_near(
        sim.eval(formula!("constraintforce({pin}).r")),
        0.5 * G - 16.0,
        1e-9,
    );
}

#[test]
fn a_drive_that_runs_into_a_stop_is_a_lock() {
    for is_in_crowd in [false, true] {
        let mut scene = on_earth();
        let base = if is_in_crowd {
            crowd(&mut scene)
        } else {
            GROUND
        };
        let wheel = scene.add(Body::particle(1.0).moment(1.0));
        scene.add(
            Motor::new(base, wheel, 0.0, 0.0, Drive::velocity(2.0))
                .limits(-1.0, 0.1)
                .name("winch"),
        );
        let error = scene.start().unwrap().run_until(1.0).unwrap_err();
        assert_mentions(error, &["locked", "winch", "stop"]);
    }
}

#[test]
fn bad_limits_are_named() {
    let mut scene = Scene::new();
    let wheel = scene.add(Body::circle(0.2));
    scene.add(Pin::new(GROUND, wheel, 0.0, 0.0).limits(1.0, -1.0));
    scene.add(
        Slot::new(GROUND, wheel, 0.0, 0.0, 0.0)
            .limits(f64::NAN, 1.0)
            .friction(-1.0, 0.0),
    );
    let parts = [
        "low limit of 1, above",
        "low limit of constraint[3]",
        "static friction of constraint[3]",
    ];
    assert_mentions(scene.start().unwrap_err(), &parts);
}

#[test]
fn stops_hold_and_rebound_in_a_crowd() {
    let mut scene = on_earth();
    let base = crowd(&mut scene);
    let arm = scene.add(bar((0.0, 0.0), (0.4, 0.0), 2.0));
    let pin = scene.add(Pin::new(base, arm, 0.0, 0.0).limits(-0.5, 0.5));
    let wheel = scene.add(Body::particle(1.0).moment(0.01).spin(10.0));
    scene.add(
        Pin::new(base, wheel, 0.0, 0.0)
            .limits(-9.0, 1.0)
            .elasticity(0.5),
    );
    let sim = run(&scene, 0.5);
    assert_eq!(sim.stats().crowd_frames, 25);
    assert_near(sim.world().body(arm).p().r, -0.5, 1e-5);
    assert_near(
        sim.eval(formula!("constraintforce({pin}).r")),
        0.4 * G * 0.5_f64.cos(),
        1e-3,
    );
    assert_near(sim.world().body(wheel).v().r, -5.0, 1e-3);
}
