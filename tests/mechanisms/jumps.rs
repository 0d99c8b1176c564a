//! Drives that jump: each jump is an impact, for formulas and for closures.

use std::f64::consts::PI;

use formula_sim::prelude::*;

use crate::support::{assert_near, at_each_frame_time, run};
use crate::{G, on_earth};

fn with_load(lift: Body) -> Scene {
    let mut scene = on_earth();
    scene.add(lift.anchored());
    scene.add(Body::rectangle(0.5, 0.5).at(0.0, 0.35).velocity(0.0, 2.0));
    scene
}

#[test]
fn a_load_flies_off_a_lift_that_turns_round() {
    let lift = || Body::rectangle(4.0, 0.2);
    let turn = 0.9937;
    for (turn, lift) in [
        (
            1.0,
            lift().velocity(0.0, formula!("if(mod(t,2) < 1, 2, -2)")),
        ),
        (1.0, lift().at(0.0, formula!("2 - 2*abs(t - 1)"))),
        (1.0, lift().velocity(0.0, formula!("-2*sign(t - 1)"))),
        (
            turn,
            lift().velocity(
                0.0,
                formula!("if(and(t < 1.1, body[2].p.y < 2*{turn} + 0.35), 2, -2)"),
            ),
        ),
        (
            1.0,
            lift().velocity(
                0.0,
                |w: &World| if w.time() % 2.0 < 1.0 { 2.0 } else { -2.0 },
            ),
        ),
        (
            1.0,
            lift().at(0.0, |w: &World| 2.0 - 2.0 * (w.time() - 1.0).abs()),
        ),
        (
            turn,
            lift().velocity(
                0.0,
                move |w: &World| if w.time() <= turn { 2.0 } else { -2.0 },
            ),
        ),
        (
            turn,
            lift().at(0.0, move |w: &World| 2.0 * (turn - (w.time() - turn).abs())),
        ),
        (
            turn,
            lift().velocity(0.0, move |w: &World| {
                if w.body(2).p().y < 2.0 * turn + 0.35 {
                    2.0
                } else {
                    -2.0
                }
            }),
        ),
    ] {
        at_each_frame_time(&with_load(lift), 1.2, |sim| {
            assert_near(sim.world().body(2).v().y, 2.0 - G * (1.2 - turn), 1e-7);
        });
    }
}

#[test]
fn a_table_that_snaps_back_carries_its_load_along() {
    let table = || Body::rectangle(9.0, 0.2).anchored();
    for table in [
        table().velocity(formula!("if(mod(t,0.5) < 0.4, 0.1, -0.4)"), 0.0),
        table().velocity(
            |w: &World| if w.time() % 0.5 < 0.4 { 0.1 } else { -0.4 },
            0.0,
        ),
    ] {
        let mut scene = on_earth();
        scene.add(table);
        scene.add(Body::rectangle(1.0, 0.2).at(0.0, 0.2).velocity(0.1, 0.0));
        // The load brakes for 0.1 s in each cycle, and then takes as long to catch up.
        let loss = 0.5 * 0.3 * G * 0.01;
        at_each_frame_time(&scene, 10.0, |sim| {
            assert_near(sim.world().body(2).p().x, 1.0 - 39.0 * loss, 1e-7)
        });
    }
}

#[test]
fn a_rope_goes_slack_when_its_winch_stops() {
    for drive in [
        Drive::velocity(formula!("-2*(t < 0.513)")),
        Drive::velocity(|w: &World| -2.0 * f64::from(w.time() < 0.513)),
    ] {
        let mut scene = on_earth();
        let hook = scene.add(Body::particle(1.0).at(0.0, -3.0));
        let load = scene.add(Body::particle(1.0).at(0.0, -4.0).velocity(0.0, 2.0));
        scene.add(Actuator::new(GROUND, hook, drive));
        scene.add(Rope::new(hook, load));
        at_each_frame_time(&scene, 0.7, |sim| {
            assert_near(sim.world().body(load).v().y, 2.0 - G * 0.187, 1e-7)
        });
    }
}

#[test]
fn a_jump_in_position_has_no_velocity_at_any_rate() {
    for rate in [100.0, 3000.0] {
        for drive in [
            Drive::position(formula!("floor({rate}*t)*pi/{rate}")),
            Drive::position(move |w: &World| (rate * w.time()).floor() * PI / rate),
        ] {
            let mut scene = Scene::new();
            let rotor = scene.add(Body::circle(0.1));
            scene.add(Motor::new(GROUND, rotor, 0.0, 0.0, drive));
            at_each_frame_time(&scene, 1.0 + 0.5 / rate, |sim| {
                assert_near(sim.world().body(rotor).p().r, PI, 1e-12);
                assert_near(sim.world().body(rotor).v().r, 0.0, 1e-12);
                assert_eq!(sim.warnings(), []);
            });
        }
    }
}

#[test]
fn a_formulas_derivatives_are_right_to_rounding() {
    let mut scene = Scene::new();
    let rotor = scene.add(Body::circle(0.1).moment(2.0));
    scene.add(Motor::new(
        GROUND,
        rotor,
        0.0,
        0.0,
        Drive::position(formula!("sin(3*t)*exp(-1*t)")),
    ));
    let (sim, (sin, cos), fade) = (run(&scene, 0.7), f64::sin_cos(2.1), f64::exp(-0.7));
    assert_near(
        sim.world().body(rotor).v().r,
        (3.0 * cos - sin) * fade,
        1e-14,
    );
    assert_near(
        sim.eval(formula!("constraintforce(2).r")),
        -2.0 * (8.0 * sin + 6.0 * cos) * fade,
        1e-13,
    );
}

#[test]
fn a_drive_that_follows_a_free_body_goes_by_its_present_acceleration() {
    let mut scene = Scene::new();
    let mass = scene.add(Body::particle(1.0).at(5.0, 0.0).velocity(3.0, 0.0));
    scene.add(Force::new(mass, formula!("-9*(body[1].p.x - 5)"), 0.0));
    let rotor = scene.add(Body::circle(0.1).moment(2.0));
    let motor = scene.add(Motor::new(
        GROUND,
        rotor,
        0.0,
        0.0,
        Drive::position(formula!("body[1].p.x - 5")),
    ));
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(
            sim.eval(formula!("constraintforce({motor}).r")),
            -18.0 * 3_f64.sin(),
            1e-7,
        );
    });
}

#[test]
fn an_end_that_is_a_body_reads_what_the_constraints_put_there() {
    let mut scene = on_earth();
    let ball = scene.add(Body::particle(1.0).at(0.0, -1.0));
    scene.add(Rod::new(GROUND, ball));
    at_each_frame_time(&scene, 0.1, |sim| {
        assert_near(sim.eval(formula!("constraint[2].p2.force.y")), G, 1e-12);
        assert_near(sim.eval(formula!("constraint[2].p1.force.y")), -G, 1e-12);
        assert_near(sim.eval(formula!("body[1].cofm.force.y")), 0.0, 1e-12);
    });
}
