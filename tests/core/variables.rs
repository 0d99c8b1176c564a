//! Variables, their rates, and `lookup`.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, at_each_frame_time, on_earth, particle, run};

#[test]
fn a_dc_motor_draws_its_current() {
    let mut scene = Scene::new();
    let rotor = scene.add(Body::circle(0.1).moment(0.001));
    let current = scene.add(Variable::new("current", 0.0));
    scene.rate(
        current,
        formula!("(12 - 2*variable[2] - 0.1*body[1].v.r) / 0.01"),
    );
    let torque = Drive::force(formula!("0.1*variable[{current}]"));
    scene.add(Motor::new(GROUND, rotor, 0.0, 0.0, torque));
    // i'' + 200·i' + 1000·i = 0, from i' = 1200.
    let [slow, fast] = [1.0, -1.0].map(|side| -100.0 + side * f64::sqrt(9000.0));
    let (a, b, size) = (
        (slow * 0.3).exp(),
        (fast * 0.3).exp(),
        1200.0 / (slow - fast),
    );
    at_each_frame_time(&scene, 0.3, |sim| {
        assert_near(sim.world().variable(current), size * (a - b), 1e-7);
        let spin = 100.0 * size * ((a - 1.0) / slow - (b - 1.0) / fast);
        assert_near(sim.world().body(rotor).v().r, spin, 1e-7);
        assert_near(sim.eval(formula!("kinetic()")), 0.0005 * spin * spin, 1e-7);
    });
}

#[test]
fn a_pid_controller_answers_a_step() {
    let (mut scene, body) = particle(1.0, 0.0);
    let sum = scene.add(Variable::new("integral", 0.0));
    scene.rate(sum, formula!("1 - body[1].p.x"));
    let force = formula!("3*(1 - body[1].p.x) + variable[{sum}] - 3*body[1].v.x");
    scene.add(Force::new(body, force, 0.0));
    // A triple pole at -1 leaves the error (1 + t - t²)·exp(-t).
    at_each_frame_time(&scene, 3.0, |sim| {
        assert_near(sim.world().body(1).p().x, 1.0 + 5.0 * f64::exp(-3.0), 1e-7)
    });
}

#[test]
fn the_work_done_is_the_energy_gained() {
    let mut scene = on_earth();
    let bar = scene.add(Body::rectangle(1.0, 0.1).mass(2.0).at(0.5, 0.0));
    scene.add(Motor::new(
        GROUND,
        bar,
        0.0,
        0.0,
        Drive::position(formula!("t*t")),
    ));
    scene.add(Meter::new("power").y("W", formula!("constraintforce(2).r * body[1].v.r")));
    let work = ["formula", "meter", "closure"].map(|name| scene.add(Variable::new(name, 0.0)));
    scene.rate(work[0], formula!("constraintforce(2).r * body[1].v.r"));
    scene.rate(work[1], formula!("output[3].y1"));
    scene.rate(work[2], |w: &World| {
        w.constraint(2).force().r * w.body(1).v().r
    });
    let energy = 0.5 * (2.0 * 1.01 / 12.0 + 0.5) * 16.0 + 9.81 * f64::sin(4.0);
    at_each_frame_time(&scene, 2.0, |sim| {
        (work.iter()).for_each(|it| assert_near(sim.world().variable(it), energy, 1e-7));
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn a_rate_switches_and_sticks_without_any_body() {
    let mut scene = Scene::new();
    let (level, time_low) = (
        scene.add(Variable::new("level", 1.0)),
        scene.add(Variable::new("low", 0.0)),
    );
    scene.rate(level, formula!("0.5 - sign(variable[1])"));
    scene.rate(time_low, formula!("abs(variable[1] - 0.5) < 1e-4"));
    at_each_frame_time(&scene, 3.0, |sim| {
        assert_near(sim.world().variable(level), 0.0, 1e-9);
        assert_near(sim.world().variable(time_low), 4e-4, 1e-9);
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn a_body_that_follows_a_variable_has_its_derivatives() {
    let mut scene = Scene::new();
    let place = scene.add(Variable::new("place", 1.0));
    scene.rate(place, formula!("-2*variable[1]"));
    scene.add(
        Body::particle(1.0)
            .anchored()
            .at(formula!("variable[1]"), |w: &World| w.variable(1)),
    );
    at_each_frame_time(&scene, 1.0, |sim| {
        let (body, x) = (sim.world().body(2), f64::exp(-2.0));
        assert_near(body.v().x, -2.0 * x, 1e-8);
        assert_near(body.a().x, 4.0 * x, 1e-8);
        assert_near(body.a().y, 4.0 * x, 1e-6);
    });
}

#[test]
fn a_small_variable_is_followed_at_its_own_scale() {
    let mut scene = Scene::new();
    let charge = scene.add(Variable::new("charge", 1e-12).scale(1e-15));
    scene
        .rate(charge, formula!("-5*variable[1]"))
        .frame_time(1.0);
    assert_near(
        run(&scene, 1.0).world().variable(1) * 1e12,
        f64::exp(-5.0),
        1e-9,
    );
}

#[test]
fn a_table_is_read_at_any_number_and_its_rows_are_switches() {
    let (mut scene, body) = particle(1.0, 10.0);
    let rows = [
        (-1.0, 0.0),
        (1.0, 0.0),
        (5.0, 0.0),
        (5.001, 2000.0),
        (5.002, 0.0),
    ];
    let bump = scene.add(Input::table("bump", rows));
    scene.add(Force::new(
        body,
        formula!("lookup({bump}, body[1].p.x)"),
        0.0,
    ));
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.world().body(1).v().x, 104_f64.sqrt(), 1e-7);
        assert_near(sim.eval(formula!("lookup(2, 5.00025)")), 500.0, 1e-6);
        assert_eq!(
            sim.eval(formula!("lookup(2, 99) + lookup(7, 1) + variable[7]")),
            0.0
        );
        assert!(sim.world().lookup(bump, f64::NAN).is_nan());
    });

    let mut scene = Scene::new();
    scene.add(Input::table(
        "squares",
        (0..=100).map(f64::from).map(|x| (x, x * x)),
    ));
    let area = scene.add(Variable::new("area", 0.0));
    scene.rate(area, formula!("lookup(1, 100*t)"));
    let trapezoids = (1e6 / 3.0 + 100.0 / 6.0) / 100.0;
    at_each_frame_time(&scene, 1.5, |sim| {
        assert_near(sim.world().variable(area), trapezoids + 5e3, 1e-7)
    });
}

#[test]
fn looking_up_what_is_no_table_is_warned_of() {
    let mut scene = Scene::new();
    scene.add(Input::text("gain", 3.0));
    scene.add(Meter::new("m").y("y", formula!("lookup(1, t)")));
    let sim = scene.start().unwrap();
    assert_eq!(sim.eval(formula!("output[2].y1")), 3.0);
    assert_mentions(&sim.warnings()[0], &["input[1]", "no table"]);
}

#[test]
fn bad_rates_are_named() {
    let (mut scene, body) = particle(1.0, 0.0);
    let level = scene.add(Variable::new("level", f64::NAN));
    scene
        .rate(level, 1.0)
        .rate(level, 2.0)
        .rate(VariableId::new(body.id()), 1.0);
    let parts = [
        "start of variable[2] \"level\"",
        "has 2 rates",
        "a rate refers to variable[1]",
        "body[1]",
    ];
    assert_mentions(scene.start().unwrap_err(), &parts);

    let mut scene = Scene::new();
    let level = scene.add(Variable::new("level", 0.0));
    let mut sim = scene
        .rate(level, formula!("sqrt(0.51 - t)"))
        .start()
        .unwrap();
    assert_mentions(
        sim.run().unwrap_err(),
        &["the rate of variable[1] \"level\"", "sqrt(0.51 - t)"],
    );
    assert_eq!(sim.time(), 0.5);

    let mut scene = Scene::new();
    let level = scene.add(Variable::new("level", 1.0));
    let mut sim = scene
        .rate(level, formula!("sqr(variable[1])"))
        .start()
        .unwrap();
    assert_mentions(
        sim.run().unwrap_err(),
        &["the rate of variable[1]", "infinity"],
    );
}
