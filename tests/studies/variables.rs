//! Variables and events in rests and modes.

use std::f64::consts::{PI, TAU};

use formula_sim::prelude::*;

use crate::{G, assert_within, on_earth, rest_of, root};

/// The sum, the sum of the products in pairs, and the product of a cubic's roots.
fn coefficients(modes: &[Mode]) -> [f64; 3] {
    let [lag, swing] = [true, false].map(|it| {
        modes
            .iter()
            .find(|mode| (mode.damping_ratio() == 1.0) == it)
            .unwrap()
    });
    let (a, omega) = (-lag.growth_rate(), TAU * swing.frequency());
    let b = 2.0 * swing.damping_ratio() * omega;
    assert_eq!(modes.len(), 2);
    [a + b, a * b + omega * omega, a * omega * omega]
}

#[test]
fn a_motor_stalls_against_a_spring_and_its_current_damps_it() {
    let mut scene = Scene::new();
    let rotor = scene.add(Body::circle(0.1).moment(0.01));
    let current = scene.add(Variable::new("current", 0.0));
    scene.rate(
        current,
        formula!("(12 - 2*variable[{current}] - 0.1*body[{rotor}].v.r) / 0.01"),
    );
    let torque = Drive::force(formula!("0.1 * variable[{current}]"));
    scene.add(Motor::new(GROUND, rotor, 0.0, 0.0, torque));
    scene.add(TorsionSpring::new(GROUND, rotor).stiffness(0.5));
    let sim = rest_of(&scene);
    let errors = [
        sim.world().variable(current) - 6.0,
        sim.world().body(rotor).p().r - 1.2,
    ];
    assert_within("stalled motor", errors, 1e-9);
    // (s + 200)(s² + 50) + 100·s
    let modes = sim.modes().unwrap();
    let errors = coefficients(&modes).into_iter().zip([200.0, 150.0, 1e4]);
    assert_within(
        "its modes",
        errors.map(|(found, exact)| found / exact - 1.0),
        1e-8,
    );
    let (lag, s) = (&modes[1], modes[1].growth_rate());
    let ratio = 10.0 * lag.variable(current) / lag.shape(rotor).r;
    assert_within("its lag's shape", [ratio / (s * s + 50.0) - 1.0], 1e-8);
}

#[test]
fn an_integral_term_takes_up_the_weight() {
    let mut scene = on_earth();
    let lift = scene.add(Body::particle(1.0));
    scene.add(Slot::new(GROUND, lift, 0.0, 0.0, 0.5 * PI));
    let sum = scene.add(Variable::new("sum", 0.0));
    scene.rate(sum, formula!("3 - body[{lift}].p.y"));
    let push = formula!("20 * (3 - body[{lift}].p.y) + 5 * variable[{sum}] - 4 * body[{lift}].v.y");
    scene.add(Force::new(lift, 0.0, push));
    let sim = rest_of(&scene);
    let errors = [
        sim.world().body(lift).p().y - 3.0,
        sim.world().variable(sum) - G / 5.0,
    ];
    assert_within("lift", errors, 1e-9);
    let errors = coefficients(&sim.modes().unwrap())
        .into_iter()
        .zip([4.0, 20.0, 5.0]);
    assert_within(
        "its modes",
        errors.map(|(found, exact)| found - exact),
        1e-7,
    );
}

#[test]
fn variables_settle_at_any_pace_and_keep_what_is_conserved() {
    let mut scene = on_earth();
    let [a, b, heat, load, pull] =
        [1.0, 0.0, 300.0, 0.0, 0.0].map(|it| scene.add(Variable::new("v", it)));
    let flow = formula!("1e6 * (sqr(variable[{a}]) - 3 * variable[{b}])");
    scene.rate(a, formula!("-{flow}")).rate(b, flow);
    scene.rate(heat, formula!("1e-5 * (350 - variable[{heat}])"));
    let bob = scene.add(Body::particle(2.0).at(1.0, 0.0));
    let rod = scene.add(Rod::new(GROUND, bob));
    scene.rate(
        load,
        formula!("-constraintforce({rod}).x - variable[{load}]"),
    );
    // A spring, written as the rate of its force.
    let block = scene.add(Body::particle(1.0).at(5.0, 0.0));
    scene.rate(pull, formula!("-10 * body[{block}].v.y"));
    scene.add(Force::new(block, 0.0, formula!("variable[{pull}]")));
    let sim = rest_of(&scene);
    let [a, b, heat, load] = [a, b, heat, load].map(|it| sim.world().variable(it));
    let left = root(0.0, 1.0, |a| a * a - 3.0 * (1.0 - a));
    let sag = sim.world().body(block).p().y + 0.1 * G;
    assert_within(
        "variables",
        [
            a - left,
            a + b - 1.0,
            heat / 350.0 - 1.0,
            load / G - 2.0,
            sag,
        ],
        1e-8,
    );
}

#[test]
fn events_wait_for_the_rest_and_a_clock_has_none() {
    let mut scene = on_earth();
    let bob = scene.add(Body::particle(1.0).at(0.0, -1.0));
    scene.add(Spring::new(GROUND, bob).stiffness(G));
    let seen = scene.add(Variable::new("seen", 0.0));
    scene.add(Event::every(1.0).set(seen, formula!("body[{bob}].p.y")));
    scene.add(Event::when(formula!("body[{bob}].p.y < -1.5")).stop());
    let sim = rest_of(&scene);
    assert_within("sampled", [sim.world().variable(seen) + 2.0], 1e-9);
    assert_eq!(
        (
            sim.events().len(),
            sim.stopped(),
            sim.modes().unwrap().len()
        ),
        (1, false, 2)
    );
    let clock = scene.add(Variable::new("clock", 0.0));
    let error = scene
        .rate(clock, 1.0)
        .equilibrium()
        .unwrap_err()
        .to_string();
    assert!(error.contains("\"clock\" runs away"), "{error}");
}
