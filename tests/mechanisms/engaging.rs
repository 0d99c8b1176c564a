//! Joints that engage while their ends are apart.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector};
use crate::{G, by_events, fixed, on_earth};

#[test]
fn a_joint_that_fetches_a_body_back_warns_once() {
    let mut scene = Scene::new();
    let stone = scene.add(
        Body::circle(0.1)
            .at(1.0, 0.0)
            .velocity(100.0, 0.0)
            .name("stone"),
    );
    scene.add(
        Rope::new(GROUND, stone)
            .active_when(formula!("t > 2.44"))
            .name("sling"),
    );
    let near = scene.add(Body::circle(0.1).at(0.0, 5.0).velocity(1e-4, 0.0));
    scene.add(Pin::new(GROUND, near, 0.0, 5.0).active_when(formula!("t > 1")));
    let sim = by_events(&scene, 3.0);
    assert_eq!(sim.warnings().len(), 1);
    assert_mentions(
        &sim.warnings()[0],
        &["sling", "stone", "244 m", "engages_in_place"],
    );
}

#[test]
fn each_joint_can_hold_a_falling_body_where_it_is() {
    for kind in 0..5 {
        let mut scene = on_earth();
        let (body, when) = (
            scene.add(Body::circle(0.1).mass(2.0).spin(1.0)),
            formula!("t > 1"),
        );
        let joint = match kind {
            0 => scene.add(
                Pin::new(GROUND, body, 0.0, 0.0)
                    .active_when(when)
                    .engages_in_place(),
            ),
            1 => scene.add(
                Pin::new(body, GROUND, 0.0, 0.0)
                    .active_when(when)
                    .engages_in_place(),
            ),
            2 => scene.add(
                RigidJoint::new(GROUND, body, 0.0, 0.0)
                    .active_when(when)
                    .engages_in_place(),
            ),
            3 => scene.add(
                Rod::new(fixed(0.0, 1.0), body)
                    .active_when(when)
                    .engages_in_place(),
            ),
            _ => scene.add(
                Rope::new(fixed(0.0, 1.0), body)
                    .active_when(when)
                    .engages_in_place(),
            ),
        };
        let sim = by_events(&scene, 2.0);
        let angle = if kind == 2 { 1.0 } else { 2.0 };
        assert_vector(sim.world().body(body).p(), [0.0, -0.5 * G, angle], 1e-9);
        assert_vector(
            sim.eval(formula!("constraintforce({joint}, {body})")),
            [0.0, 2.0 * G, 0.0],
            1e-9,
        );
        assert_eq!(sim.warnings(), []);
    }
}

#[test]
fn a_weld_made_in_flight_keeps_the_momentum() {
    let mut scene = Scene::new();
    let a = scene.add(Body::particle(1.0).moment(0.5));
    let b = scene.add(
        Body::particle(1.0)
            .moment(0.5)
            .at(2.0, -1.0)
            .velocity(0.0, 1.0),
    );
    scene.add(
        RigidJoint::new(a, b, 2.0, -1.0)
            .active_when(formula!("t > 1"))
            .engages_in_place(),
    );
    // About their centre at (1, 0) they have an angular momentum of 1, and a moment of 3.
    let sim = by_events(&scene, 4.0);
    assert_vector(
        sim.world().body(b).p(),
        [1.0 + 1.0_f64.cos(), 1.5 + 1.0_f64.sin(), 1.0],
        1e-8,
    );
    assert_near(sim.world().body(a).v().r, 1.0 / 3.0, 1e-9);
}

#[test]
fn a_rod_that_engages_with_its_ends_in_one_place_is_an_error() {
    let mut scene = Scene::new();
    let ball = scene.add(Body::circle(0.1).at(-1.0, 0.0).velocity(2.0, 0.0));
    let rod = Rod::new(GROUND, ball).engages_in_place();
    scene.add(rod.active_when(formula!("t >= 0.5")));
    let error = scene.start().unwrap().run_until(1.0).unwrap_err();
    assert_mentions(&error, &["constraint[2] (rod)", "one place", "pin"]);
}
