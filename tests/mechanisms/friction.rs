//! Friction in hinges and slots.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_worst, run};
use crate::{G, bar, by_events, crowd, on_earth};

#[test]
fn a_hinge_holds_and_then_slips() {
    // The pin carries the weight, so its limits are 0.4 and 0.3 times `0.05·2g`. The torque is `t`.
    let (holds, drags) = (0.04 * G, 0.03 * G);
    let errors = [0.001, 0.02, 1.0].map(|frame_time| {
        let mut scene = on_earth();
        let wheel = scene.add(Body::particle(2.0).moment(0.5));
        let pin = scene.add(Pin::new(GROUND, wheel, 0.0, 0.0).friction(0.4, 0.3, 0.05));
        scene.add(Torque::new(wheel, formula!("t")));
        let (mut sim, torque) = (
            by_events(scene.frame_time(frame_time), holds - 1e-6),
            formula!("constraintforce({pin}).r"),
        );
        let held = [
            sim.world().body(wheel).p().r,
            sim.eval(torque) + holds - 1e-6,
        ];
        sim.run_until(2.0).unwrap();
        let spin = (0.5 * (4.0 - holds * holds) - drags * (2.0 - holds)) / 0.5;
        [
            held,
            [
                sim.world().body(wheel).v().r - spin,
                sim.eval(torque) + drags,
            ],
        ]
    });
    assert_worst(
        "hinge that holds, then slips",
        errors.into_iter().flatten().flatten(),
        1e-7,
    );
}

#[test]
fn a_hinge_rubs_under_the_force_that_whirling_puts_on_it() {
    // `I·ω' = -μ·r·m·d·sqrt(ω⁴ + ω'²)`, so `ω' = -k·ω²`.
    let c: f64 = 0.5 * 0.2 * 0.5 / (1.0 / 3.0);
    let k = c / (1.0 - c * c).sqrt();
    let mut scene = Scene::new();
    let arm = scene.add(
        bar((0.0, 0.0), (1.0, 0.0), 1.0)
            .spin(6.0)
            .velocity(0.0, 3.0),
    );
    scene.add(Pin::new(GROUND, arm, 0.0, 0.0).friction(0.5, 0.5, 0.2));
    let found = by_events(&scene, 3.0).world().body(arm).p().r;
    assert_worst("whirling bar, rad", [found - (18.0 * k).ln_1p() / k], 1e-7);
}

#[test]
fn a_slider_crank_takes_the_torque_of_its_free_body_diagrams() {
    let (r, l, spin, mass, load, mu, rho) = (0.1, 0.35, TAU, 2.0, 30.0, 0.2, 0.1 * 0.02);
    let mut scene = on_earth();
    let crank = scene.add(Body::particle(1.0).moment(0.01));
    // The rod's mass is all at the wrist pin, so it is a two-force member but for the pins' friction.
    let rod = scene.add(Body::particle(mass).moment(0.004).at(r + l, 0.0));
    let slider = scene.add(Body::particle(mass).moment(1.0).at(r + l, 0.0));
    let motor = scene
        .add(Motor::new(GROUND, crank, 0.0, 0.0, Drive::velocity(spin)).friction(0.1, 0.1, 0.02));
    scene.add(Pin::new(crank, rod, r, 0.0).friction(0.1, 0.1, 0.02));
    scene.add(Pin::new(rod, slider, r + l, 0.0).friction(0.1, 0.1, 0.02));
    scene.add(
        Slot::new(GROUND, slider, r + l, 0.0, 0.0)
            .keyed()
            .friction(mu, mu),
    );
    scene.add(Force::new(slider, -load, 0.0));
    let expected = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let tilt = (-r * sin / l).asin();
        let rate = -r * cos * spin / (l * tilt.cos());
        let gain = (r * sin * spin * spin + l * tilt.sin() * rate * rate) / (l * tilt.cos());
        let v = -r * sin * spin - l * tilt.sin() * rate;
        let a = -r * cos * spin * spin - l * (tilt.cos() * rate * rate + tilt.sin() * gain);
        // The crank pin's force `f` on the rod, by iteration. `w` is the wrist pin's on the slider.
        let (mut f, mut at_crank) = ((0.0_f64, 0.0_f64), 0.0);
        for _ in 0..200 {
            let w = (f.0 - mass * a, f.1 - mass * G);
            at_crank = -rho * f.0.hypot(f.1) * (rate - spin).signum();
            let couples = at_crank - rho * w.0.hypot(w.1) * rate.signum();
            f.0 = 2.0 * mass * a + load + mu * (w.1 - mass * G).abs() * v.signum();
            f.1 = (couples - 0.004 * gain + l * tilt.sin() * f.0) / (l * tilt.cos());
        }
        // The motor's reading is what is left of its torque after its own bearing.
        r * (cos * f.1 - sin * f.0) + at_crank
    };
    let mut sim = scene.frame_time(0.013).start().unwrap();
    let errors: Vec<f64> = (0..150)
        .map(|_| {
            sim.step().unwrap();
            sim.eval(formula!("constraintforce({motor}).r")) - expected(spin * sim.time())
        })
        .collect();
    assert_worst("slider-crank with friction, N·m", errors, 1e-7);
    assert_eq!(sim.stats().crowd_frames, 0);
}

/// A drawer on two runners 0.4 m apart on one line, with a handle `offset` to the side.
fn drawer(offset: f64) -> (Scene, BodyId, Point) {
    let mut scene = Scene::new();
    let drawer = scene.add(Body::rectangle(0.4, 0.6).mass(2.0));
    for x in [-0.2, 0.2] {
        scene.add(Slot::new(GROUND, drawer, x, 0.0, 0.0).friction(0.5, 0.4));
    }
    (scene, drawer, Point::global(drawer, 0.2, offset))
}

#[test]
fn a_drawer_jams_when_pulled_off_centre() {
    // Each runner bears `F·offset/0.4`, so it jams from an offset of 0.4 m.
    let errors = [0.0, 0.1, -0.399, 0.401, -0.6].map(|offset: f64| {
        let (mut scene, drawer, handle) = drawer(offset);
        scene.add(Force::new(handle, 10.0, 0.0));
        let gain = f64::from(offset.abs() < 0.4) * 5.0 * (1.0 - 2.0 * offset.abs());
        let sim = by_events(&scene, 2.0);
        assert_eq!(sim.warnings(), []);
        sim.world().body(drawer).p().x - 2.0 * gain
    });
    assert_worst("drawer, m", errors, 1e-7);
}

#[test]
fn a_drive_that_pulls_a_jammed_drawer_is_a_lock() {
    let (mut scene, _, handle) = drawer(0.6);
    scene.add(Actuator::new(
        Point::global(GROUND, 2.0, 0.6),
        handle,
        Drive::acceleration(-0.1),
    ));
    let error = scene
        .start()
        .and_then(|mut sim| sim.run_until(1.0))
        .unwrap_err();
    assert_mentions(error, &["actuator", "friction"]);
}

#[test]
fn a_slider_on_a_slope_climbs_stops_and_comes_back_or_stays() {
    let errors = [0.2_f64, 0.9].map(|mu| {
        let mut scene = on_earth();
        let block = scene.add(Body::particle(1.0).velocity(3.0 * 0.8, 3.0 * 0.6));
        scene.add(Slot::new(GROUND, block, 0.0, 0.0, 0.75_f64.atan()).friction(mu, mu));
        let (up, down) = (G * (0.6 + 0.8 * mu), G * (0.6 - 0.8 * mu).max(0.0));
        let travel = 4.5 / up - 0.5 * down * (2.0 - 3.0 / up).powi(2);
        by_events(&scene, 2.0).world().body(block).p().x - 0.8 * travel
    });
    assert_worst("slider on a slope, m", errors, 1e-7);
}

#[test]
fn a_slot_rubs_on_whichever_side_it_is_pressed() {
    let mut scene = Scene::new();
    let block = scene.add(Body::particle(1.0).velocity(5.0, 0.0));
    scene.add(Slot::new(GROUND, block, 0.0, 0.0, 0.0).friction(0.5, 0.5));
    scene.add(Force::new(block, 0.0, formula!("sin(pi*t)")));
    let found = by_events(&scene, 4.0).world().body(block).v().x;
    assert_worst(
        "slot pressed each way, m/s",
        [found - 5.0 + 8.0 / TAU],
        1e-7,
    );
}

#[test]
fn a_hinge_in_a_crowd_sticks_below_its_limit_and_slips_above_it() {
    let mut scene = on_earth();
    let base = crowd(&mut scene);
    let [held, slipping] = [0.39, 0.41].map(|share| {
        let wheel = scene.add(Body::particle(2.0).moment(0.5));
        scene.add(Pin::new(base, wheel, 0.0, 0.0).friction(0.4, 0.3, 0.05));
        scene.add(Torque::new(wheel, share * 0.1 * G));
        wheel
    });
    let sim = run(&scene, 0.5);
    assert_eq!(sim.stats().crowd_frames, 25);
    assert_near(
        sim.world().body(held).p().r - sim.world().body(base).p().r,
        0.0,
        1e-9,
    );
    assert_near(sim.world().body(slipping).v().r, 0.011 * G, 1e-4);
}
