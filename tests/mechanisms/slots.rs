//! Straight, keyed and curved slots.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst, run};
use crate::{G, each_frame, energy_drift, on_earth};

#[test]
fn a_keyed_block_slides_down_a_slope() {
    let (mut scene, slope) = (on_earth(), -0.4_f64);
    let block = scene.add(Body::rectangle(0.4, 0.2).mass(2.0).at(1.0, 1.0));
    let slot = scene.add(Slot::new(GROUND, block, 1.0, 1.0, slope).keyed());
    scene.add(Torque::new(block, 3.0));
    let expected = [0.0, 2.0 * G * slope.cos(), -3.0];
    assert_vector(
        scene
            .start()
            .unwrap()
            .eval(formula!("constraintforce({slot})")),
        expected,
        1e-9,
    );
    let sim = run(&scene, 2.0);
    assert_vector(
        sim.eval(formula!("constraint[{slot}].dp")),
        [-2.0 * G * slope.sin(), 0.0, 0.0],
        1e-9,
    );
    assert_vector(
        sim.eval(formula!("constraintforce({slot})")),
        expected,
        1e-9,
    );
}

#[test]
fn a_bead_on_a_spinning_rod_flies_out_as_a_cosh() {
    let mut scene = Scene::new();
    let rod = scene.add(Body::rectangle(4.0, 0.1));
    let bead = scene.add(Body::circle(0.1).mass(0.5).at(1.0, 0.0).velocity(0.0, 2.0));
    let motor = scene.add(Motor::new(GROUND, rod, 0.0, 0.0, Drive::velocity(2.0)));
    let slot = scene.add(Slot::new(rod, bead, 1.0, 0.0, 0.0));
    let (sim, (radius, speed)) = (run(&scene, 1.0), (2.0_f64.cosh(), 2.0 * 2.0_f64.sinh()));
    assert_near(sim.eval(formula!("|body[{bead}].p|")), radius, 1e-8);
    // The slot supplies the Coriolis force, 2·m·ω·r'.
    assert_near(
        sim.eval(formula!("constraintforce({slot}).y")),
        2.0 * speed,
        1e-7,
    );
    assert_near(
        sim.eval(formula!("constraintforce({motor}).r")),
        2.0 * speed * radius,
        1e-6,
    );
}

#[test]
fn a_bead_on_a_curved_slot_keeps_its_energy() {
    let mut scene = on_earth();
    let bead = scene.add(Body::particle(1.0).at(-2.0, 2.0));
    let path = [
        (-3.0, 4.0),
        (-2.0, 2.0),
        (-1.0, 0.3),
        (0.0, 0.8),
        (1.0, 0.0),
        (2.0, 1.5),
        (3.0, 4.0),
    ];
    scene.add(Slot::curved(GROUND, bead, -2.0, 2.0, path));
    let mut sim = scene.start().unwrap();
    assert_worst("curved slot drift, J", energy_drift(&mut sim, 10.0), 1e-6);
    let reach = each_frame(&mut sim, 15.0, |world| world.body(bead).p().x);
    assert!(reach.iter().any(|&x| x > 2.0), "it crosses the hump");
}

#[test]
fn a_loop_through_points_of_a_circle_pushes_as_the_circle_would() {
    let mut scene = Scene::new();
    let bead = scene.add(Body::particle(1.0).at(2.0, 0.0).velocity(0.0, 3.0));
    let circle = (0..=120).map(|i| (TAU * f64::from(i) / 120.0).sin_cos());
    let slot = scene.add(Slot::curved(
        GROUND,
        bead,
        2.0,
        0.0,
        circle.map(|(y, x)| (2.0 * x, 2.0 * y)),
    ));
    let sim = run(&scene, 10.0);
    // A cubic spline's curvature is off by a twelfth of the square of the angle between points.
    assert_near(
        sim.eval(formula!("|constraintforce({slot})|")),
        4.5,
        4.5 * 2.3e-4,
    );
    assert_near(
        sim.eval(formula!("body[{bead}].p.x")),
        2.0 * 15.0_f64.cos(),
        1e-5,
    );
    assert_near(sim.eval(formula!("|body[{bead}].v|")), 3.0, 1e-7);
}

#[test]
fn a_curved_slot_in_a_free_body_keeps_momentum_and_energy() {
    let mut scene = Scene::new();
    let plate = scene.add(Body::circle(2.0).mass(3.0).angle(0.4).spin(0.7));
    let bead = scene.add(Body::particle(1.0).at(1.0, 0.0).velocity(0.0, 2.0));
    let path = [(1.0, 0.0), (0.2, 0.8), (-1.2, 0.1), (0.0, -0.6), (1.0, 0.0)];
    scene.add(Slot::curved(plate, bead, 1.0, 0.0, path));
    let conserved = |world: &World| {
        let about_origin =
            |b: BodyRef| b.moment() * b.v().r + b.mass() * (b.p().x * b.v().y - b.p().y * b.v().x);
        let momentum = world.bodies().map(|b| b.mass() * b.v().y).sum();
        Vector::new(
            world.kinetic(),
            momentum,
            world.bodies().map(about_origin).sum(),
        )
    };
    let first = scene.start().unwrap().eval(conserved);
    assert_vector(run(&scene, 6.0).eval(conserved), first.into(), 1e-6);
}
