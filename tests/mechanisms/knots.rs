//! Constraints whose length, and with it their direction, can vanish.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, assert_worst};
use crate::{G, by_events, fixed, on_earth};

/// Body 2 reaches its pulley at 0.78 s.
fn atwood(light: Body, elasticity: f64) -> Scene {
    let mut scene = on_earth();
    let heavy = scene.add(Body::particle(2.0).at(-0.5, -1.0));
    let light = scene.add(light);
    let path = [
        EndPoint::from(heavy),
        fixed(-0.5, 0.0).into(),
        fixed(0.5, 0.0).into(),
        light.into(),
    ];
    scene.add(Pulley::new(path).elasticity(elasticity).name("hoist"));
    scene
}

#[test]
fn an_end_that_reaches_its_pulley_jams_there() {
    for (frame_time, elasticity) in [(0.02, 0.0), (1.0, 0.0), (0.02, 0.5)] {
        let mut scene = atwood(Body::particle(1.0).at(0.5, -1.0), elasticity);
        let sim = by_events(scene.frame_time(frame_time), 10.0);
        let errors = [
            sim.eval(formula!("body[1].p.y + 2")),
            sim.eval(formula!("body[2].p.y")),
        ];
        assert_worst("Atwood machine at its pulley, m", errors, 1e-7);
        assert_near(sim.eval(formula!("constraintforce(3, 1).y")), 2.0 * G, 1e-7);
        assert_mentions(
            &sim.warnings()[0],
            &["hoist", "jammed", "body[2]", "t = 0.78"],
        );
        println!("{} evaluations", sim.stats().force_evaluations);
        assert!(sim.stats().force_evaluations < 20_000);
    }
}

#[test]
fn a_jammed_end_comes_free_when_it_is_pulled_harder_than_the_rope() {
    for sideways in [0.0, 1.0] {
        let mut scene = atwood(Body::particle(1.0).at(0.5, -1.0), 0.0);
        let (x, y) = (
            formula!("{sideways}*30*(t > 1)"),
            formula!("(t > 1)*if({sideways}, 9.81, -20.19)"),
        );
        scene.add(Force::new(BodyId::new(2), x, y));
        let sim = by_events(&scene, 1.5);
        // Sliding round the knot gains a speed of the order of the square root of its size.
        assert_near(
            sim.eval(formula!("body[1].p.y")),
            -2.0 + 0.125 * (30.0 - 2.0 * G) / 3.0,
            1e-6 + 1e-3 * sideways,
        );
    }
}

#[test]
fn an_end_that_comes_in_at_a_slant_or_swings_costs_little() {
    for (x, swing) in [
        (0.5, 1e-9),
        (0.5, 1e-6),
        (0.5, 1e-3),
        (0.5, 0.3),
        (0.8, 0.0),
    ] {
        let scene = atwood(Body::particle(1.0).at(x, -1.0).velocity(swing, 0.0), 0.0);
        let sim = by_events(&scene, 3.0);
        println!(
            "{swing}: {} evaluations, {} warnings",
            sim.stats().force_evaluations,
            sim.warnings().len()
        );
        assert!(sim.stats().force_evaluations < 50_000);
        assert!(sim.eval(formula!("body[1].p.y")) > -2.1);
    }
}

#[test]
fn a_block_that_is_hoisted_to_its_beam_jams() {
    let mut scene = on_earth();
    let weight = scene.add(Body::particle(3.0).at(-1.0, -1.0));
    let block = scene.add(Body::rectangle(0.2, 0.2).mass(1.0).at(0.0, -1.0));
    scene.add(Pulley::new([
        EndPoint::from(weight),
        fixed(-1.0, 0.0).into(),
        fixed(0.0, 0.0).into(),
        block.into(),
        fixed(0.0, 0.0).into(),
    ]));
    let sim = by_events(&scene, 3.0);
    assert_vector(sim.world().body(weight).p(), [-1.0, -3.0, 0.0], 1e-6);
    assert!(sim.stats().force_evaluations < 20_000);
}

#[test]
fn a_length_that_is_driven_to_nothing_is_an_error_that_names_it() {
    for kind in 0..5 {
        let mut scene = on_earth();
        let (load, top) = (
            scene.add(Body::particle(1.0).at(0.0, -1.0)),
            fixed(0.0, 0.0),
        );
        match kind {
            0 => scene.add(Actuator::new(top, load, Drive::velocity(-0.7)).name("it")),
            1 => scene.add(Actuator::new(top, load, Drive::acceleration(-0.7)).name("it")),
            2 => scene
                .add(Actuator::new(top, load, Drive::position(formula!("1 - 0.7*t"))).name("it")),
            3 => scene.add(Rod::new(top, load).length(formula!("1 - 0.7*t")).name("it")),
            _ => scene.add(
                Rope::new(top, load)
                    .length(formula!("1 - 0.7*t"))
                    .name("it"),
            ),
        };
        let mut sim = scene.start().unwrap();
        let error = sim.run_until(3.0).unwrap_err();
        println!(
            "{error}, after {} evaluations",
            sim.stats().force_evaluations
        );
        assert_mentions(error, &["\"it\""]);
        assert!(sim.stats().force_evaluations < 20_000);
    }
}

#[test]
fn the_ends_of_a_spring_or_a_damper_pass_through_each_other() {
    for is_spring in [true, false] {
        let mut scene = Scene::new();
        let load = scene.add(Body::particle(1.0).at(1.0, 0.0).velocity(-2.0, 0.0));
        let (_, time, speed) = match is_spring {
            true => (
                scene.add(Spring::new(GROUND, load).stiffness(1.0)),
                std::f64::consts::FRAC_PI_3,
                -2.0,
            ),
            false => (
                scene.add(Damper::new(GROUND, load)),
                1.0,
                -2.0 / 1.0_f64.exp(),
            ),
        };
        assert_near(
            by_events(&scene, time).world().body(load).v().x,
            speed,
            1e-7,
        );
    }
}

#[test]
fn an_actuator_that_pulls_its_ends_together_jams() {
    let mut scene = Scene::new();
    let load = scene.add(Body::particle(1.0).at(0.6, 0.8));
    scene.add(Actuator::new(GROUND, load, Drive::force(-10.0)).name("ram"));
    scene.add(Damper::new(GROUND, load).coefficient(20.0));
    let sim = by_events(&scene, 10.0);
    assert_vector(sim.world().body(load).p(), [0.0; 3], 1e-7);
    assert_mentions(&sim.warnings()[0], &["ram", "jammed"]);
    assert!(sim.stats().force_evaluations < 20_000);
}
