//! Which bodies collide, with which coefficients, and what happens to those that overlap.

use formula_sim::prelude::*;

use crate::support::{self, assert_mentions, assert_near, assert_vector};
use crate::{G, run, wall, with_floor};

/// A ball, `body[2]`, that is on its way to `body[1]`.
fn head_on(target: Body) -> (Scene, BodyId, BodyId) {
    let mut scene = Scene::new();
    let target = scene.add(target.mass(1.0));
    let ball = scene.add(
        Body::circle(0.1)
            .mass(1.0)
            .elasticity(0.9)
            .at(-1.0, 0.0)
            .velocity(1.0, 0.0),
    );
    (scene, target, ball)
}

#[test]
fn a_pair_takes_the_lower_of_each_coefficient() {
    let (scene, ..) = head_on(Body::circle(0.1).elasticity(0.2));
    assert_near(
        run(&scene, 2.0).eval(formula!("body[1].v.x - body[2].v.x")),
        0.2,
        1e-12,
    );

    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene.add(
        Body::rectangle(9.0, 1.0)
            .at(0.0, -0.5)
            .anchored()
            .friction(0.4, 0.35),
    );
    scene.add(
        Body::rectangle(1.0, 0.2)
            .at(0.0, 0.1)
            .velocity(3.0, 0.0)
            .friction(0.9, 0.2),
    );
    assert_near(
        run(&scene, 0.1).eval(formula!("body[2].a.x")),
        -0.2 * G,
        1e-12,
    );
}

#[test]
fn exempt_and_joined_bodies_pass_through_each_other() {
    let ways: [fn(&mut Scene, BodyId, BodyId); 3] = [
        |scene, a, b| _ = scene.no_collisions_between(b, a),
        |scene, a, b| _ = scene.add(Slot::new(a, b, -1.0, 0.0, 0.0)),
        |scene, a, b| _ = scene.add(Gear::new(a, b, 1.0)),
    ];
    let mut scenes = vec![
        head_on(Body::circle(0.1).no_collisions()).0,
        head_on(Body::particle(1.0)).0,
    ];
    for way in ways {
        let (mut scene, target, ball) = head_on(Body::circle(0.1));
        way(&mut scene, target, ball);
        scenes.push(scene);
    }
    for scene in scenes {
        assert_near(run(&scene, 2.0).eval(formula!("body[2].p.x")), 1.0, 1e-12);
    }
}

#[test]
fn bodies_collide_again_once_their_joint_has_let_go() {
    let (mut scene, floor) = with_floor();
    let block = scene.add(Body::rectangle(0.4, 0.4).at(0.0, 1.0));
    scene.add(RigidJoint::new(floor, block, 0.0, 1.0).active_when(formula!("t < 0.5")));
    assert_near(run(&scene, 4.0).eval(formula!("body[2].p.y")), 0.2, 1e-9);
}

#[test]
fn bodies_that_start_overlapped_are_named_and_not_flung_apart() {
    let (mut scene, _) = with_floor();
    scene.add(Body::rectangle(1.0, 1.0).at(0.0, 0.3).name("sunk"));
    scene.add(Body::circle(0.5).at(5.0, 0.5).name("one"));
    scene.add(Body::circle(0.5).at(5.4, 0.5).name("two"));
    scene.add(Body::circle(0.5).at(9.0, 0.5));
    scene.add(Body::circle(0.5).at(9.0, 0.5));
    let sim = support::run(&scene, 2.0);
    assert_mentions(&sim.warnings()[0], &["body[1]", "\"sunk\"", "0.2 m"]);
    assert_mentions(&sim.warnings()[1], &["\"one\"", "\"two\"", "0.6 m"]);
    assert_near(sim.eval(formula!("kinetic()")), 0.0, 1e-12);
    assert_vector(sim.eval(formula!("body[2].p")), [0.0, 0.3, 0.0], 1e-9);
}

#[test]
fn a_driven_body_that_leaps_into_another_eases_it_out() {
    let mut scene = Scene::new();
    let place = scene.add(Input::text("place", -1.0));
    scene.add(wall(
        Body::rectangle(1.0, 1.0).at(formula!("input[{place}]"), 0.0),
    ));
    let ball = scene.add(Body::circle(0.2));
    let mut sim = run(&scene, 0.1);
    sim.set_input(place, -0.6).unwrap();
    sim.run_until(1.0).unwrap();
    assert_near(sim.eval(formula!("body[{ball}].p.x")), 0.1, 1e-3);
    assert_near(sim.eval(formula!("|body[{ball}].v|")), 0.0, 1e-9);
}

#[test]
fn a_body_crushed_by_a_driven_one_is_warned_of_and_the_run_goes_on() {
    let (mut scene, _) = with_floor();
    scene.add(Body::rectangle(0.5, 0.5).at(0.0, 0.25).name("crate"));
    scene.add(wall(
        Body::rectangle(2.0, 1.0).at(0.0, 1.2).velocity(0.0, -1.0),
    ));
    let sim = support::run(&scene, 0.6);
    assert_mentions(&sim.warnings()[0], &["\"crate\"", "time-stepping"]);
    assert_mentions(&sim.warnings()[1], &["\"crate\"", "forced deep"]);
}

#[test]
fn a_motor_that_jams_against_a_wall_is_a_lock() {
    let (mut scene, _) = with_floor();
    let arm = scene.add(Body::rectangle(2.0, 0.1).at(1.0, 1.0));
    scene.add(Motor::new(GROUND, arm, 0.0, 1.0, Drive::velocity(-1.0)));
    let error = scene.start().unwrap().run_until(1.0).unwrap_err();
    assert_mentions(
        error,
        &["locked", "(motor)", "the contact of body[1] with body[2]"],
    );
}
