//! Scenes far from a metre, a kilogram and a second.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, run};

/// Starts `body[2]` at the far end of an orbit of eccentricity 0.5 about `body[1]`, and runs one
/// period in a few frames. `pull` is its acceleration at 1 m.
#[track_caller]
fn assert_orbit_closes(scene: &mut Scene, satellite: Body, pull: f64, axis: f64) {
    let period = TAU * f64::sqrt(axis.powi(3) / pull);
    let speed = f64::sqrt(pull / axis / 3.0);
    scene.add(satellite.at(1.5 * axis, 0.0).velocity(0.0, speed));
    let sim = run(scene.frame_time(period / 3.0), period);
    assert_vector(
        sim.eval(formula!("body[2].p")),
        [1.5 * axis, 0.0, 0.0],
        1e-7 * axis,
    );
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_comet_returns_in_si_units() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::planetary(6.674e-11));
    scene.add(Body::circle(7e8).mass(2e30).anchored());
    assert_orbit_closes(
        &mut scene,
        Body::circle(5e3).mass(2e14),
        6.674e-11 * 2e30,
        2.7e12,
    );
}

#[test]
fn an_electron_returns_in_si_units() {
    let (k, charge, mass) = (8.99e9, 1.602e-19, 9.109e-31);
    let mut scene = Scene::new();
    scene.electrostatics(k);
    scene.add(Body::particle(1.673e-27).charge(charge).anchored());
    let electron = Body::particle(mass).charge(-charge);
    assert_orbit_closes(&mut scene, electron, k * charge * charge / mass, 5.29e-11);
}

#[test]
fn a_nanometre_resonator_keeps_its_relative_accuracy() {
    let mut scene = Scene::new();
    let beam = scene.add(Body::particle(1e-15).velocity(1e-3, 0.0));
    scene.add(Force::new(beam, formula!("-1e-3 * body[1].p.x"), 0.0));
    let x = run(scene.frame_time(1e-5), 1e-4).eval(formula!("body[1].p.x"));
    assert_near(x, 1e-9 * f64::sin(100.0), 1e-15);
}

#[test]
fn a_spring_far_from_the_origin_swings_as_it_does_near_it() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(6.4e6 + 1.0, 0.0).velocity(3.0, 0.0));
    scene.add(Spring::new(Point::global(GROUND, 6.4e6, 0.0), body).stiffness(900.0));
    let x = run(&scene, 2.0).eval(formula!("body[1].p.x - 6.4e6 - 1"));
    assert_near(x, 0.1 * f64::sin(60.0), 1e-6);
}

#[test]
fn a_driven_body_has_its_velocity_at_any_scale() {
    for (size, rate) in [(1e-9, 1e9), (1.5e11, 2e-7)] {
        let mut scene = Scene::new();
        scene.add(
            Body::particle(1.0)
                .anchored()
                .at(formula!("{size} * sin({rate}*t)"), 0.0),
        );
        let sim = run(scene.frame_time(0.1 / rate), 1.0 / rate);
        let body = sim.world().body(1);
        assert_near(body.v().x / (size * rate), f64::cos(1.0), 1e-9);
        assert_near(body.a().x / (size * rate * rate), -f64::sin(1.0), 1e-7);
    }
}

#[test]
fn a_small_polygon_far_from_its_frame_keeps_its_moment() {
    let square = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)];
    let mut scene = Scene::new();
    scene.add(Body::polygon(square.map(|(x, y)| (x + 1e8, y - 1e8))));
    assert_near(
        scene.start().unwrap().eval(formula!("body[1].moment")),
        1.0 / 6.0,
        1e-14,
    );
}
