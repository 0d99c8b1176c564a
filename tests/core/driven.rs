//! Anchored bodies, still or driven by formulas.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, run};

fn anchored() -> Body {
    Body::circle(0.1).anchored().no_collisions()
}

#[test]
fn an_anchored_body_ignores_forces() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    let post = scene.add(anchored().at(1.0, 2.0));
    scene.add(Force::new(Point::local(post, 1.0, 0.0), 5.0, 5.0));
    let sim = run(&scene, 1.0);
    assert_eq!(sim.eval(formula!("body[1].p")), Vector::new(1.0, 2.0, 0.0));
    assert_eq!(sim.eval(formula!("body[1].a")), Vector::ZERO);
}

#[test]
fn an_anchored_body_keeps_a_constant_velocity() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene.add(anchored().at(1.0, 0.0).velocity(2.0, 0.0).spin(-1.0));
    let p = run(&scene, 3.0).eval(formula!("body[1].p"));
    assert_vector(p, [7.0, 0.0, -3.0], 1e-12);
}

#[test]
fn a_position_formula_gives_the_velocity_and_acceleration() {
    let mut scene = Scene::new();
    let path = anchored().at(formula!("2*cos(3*t)"), formula!("t^3"));
    scene.add(path.angle(formula!("exp(-t)")));
    let mut sim = scene.start().unwrap();
    for t in [0.0, 0.02, 0.777, 5.0] {
        sim.run_until(t).unwrap();
        let ((sin, cos), fade) = (f64::sin_cos(3.0 * t), f64::exp(-t));
        let body = sim.world().body(1);
        assert_vector(body.p(), [2.0 * cos, t * t * t, fade], 1e-13);
        assert_vector(body.v(), [-6.0 * sin, 3.0 * t * t, -fade], 1e-9);
        assert_vector(body.a(), [-18.0 * cos, 6.0 * t, fade], 1e-7);
    }
}

#[test]
fn a_velocity_formula_gives_the_position_and_acceleration() {
    let mut scene = Scene::new();
    let moving = anchored().at(1.0, 0.0).velocity(formula!("cos(t)"), 0.0);
    scene.add(moving.spin(formula!("2*t")));
    let (sim, (sin, cos)) = (run(&scene, 2.0), f64::sin_cos(2.0));
    let body = sim.world().body(1);
    assert_vector(body.p(), [1.0 + sin, 0.0, 4.0], 1e-9);
    assert_vector(body.v(), [cos, 0.0, 4.0], 1e-15);
    assert_vector(body.a(), [-sin, 0.0, 2.0], 1e-9);
}

#[test]
fn a_velocity_formula_may_read_the_bodys_own_position() {
    let mut scene = Scene::new();
    scene.add(
        anchored()
            .at(1.0, 0.0)
            .velocity(formula!("-body[1].p.x"), 0.0),
    );
    let sim = run(&scene, 2.0);
    assert_near(sim.eval(formula!("body[1].p.x")), f64::exp(-2.0), 1e-9);
    assert_near(sim.eval(formula!("body[1].a.x")), f64::exp(-2.0), 1e-9);
}

#[test]
fn a_driven_polygon_carries_its_mass_centre_round_its_frame() {
    let mut scene = Scene::new();
    let square = [(1.0, -1.0), (3.0, -1.0), (3.0, 1.0), (1.0, 1.0)];
    scene.add(Body::polygon(square).anchored().angle(formula!("3*t")));
    let (sim, (sin, cos)) = (run(&scene, 1.0), f64::sin_cos(3.0));
    let body = sim.world().body(1);
    assert_vector(body.p(), [2.0 * cos, 2.0 * sin, 3.0], 1e-14);
    assert_vector(body.v(), [-6.0 * sin, 6.0 * cos, 3.0], 1e-9);
    assert_vector(body.a(), [-18.0 * cos, -18.0 * sin, 0.0], 1e-7);
}

#[test]
fn a_shaken_base_drags_a_mass_through_a_damper() {
    let mut scene = Scene::new();
    let base = scene.add(anchored().at(formula!("sin(t) - 10"), 0.0));
    let mass = scene.add(Body::particle(1.0));
    scene.add(Damper::new(base, mass).coefficient(1.0));
    // v' = cos(t) - v, from rest.
    let exact = 0.5 * (f64::cos(4.0) + f64::sin(4.0) - f64::exp(-4.0));
    assert_near(run(&scene, 4.0).eval(formula!("body[2].v.x")), exact, 1e-9);
}

#[test]
fn a_driven_body_may_follow_a_free_one() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(10.0));
    scene.add(anchored().at(5.0, formula!("-2 * body[2].p.y")));
    scene.add(Body::particle(1.0).velocity(0.0, 3.0));
    let sim = run(&scene, 1.0);
    let mirror = sim.world().body(1);
    assert_near(mirror.p().y, 4.0, 1e-12);
    assert_near(mirror.v().y, 14.0, 1e-9);
    assert_near(mirror.a().y, 20.0, 1e-7);
}

#[test]
fn a_driven_body_may_follow_a_driven_one_that_is_added_later() {
    let mut scene = Scene::new();
    scene.add(anchored().at(formula!("2 * body[2].p.x"), 5.0));
    scene.add(anchored().at(formula!("1 + sin(t)"), 0.0));
    let mut sim = scene.start().unwrap();
    for t in [0.0, 1.0] {
        sim.run_until(t).unwrap();
        let follower = sim.world().body(1);
        assert_near(follower.p().x, 2.0 + 2.0 * t.sin(), 1e-12);
        assert_near(follower.v().x, 2.0 * t.cos(), 1e-9);
        assert_near(follower.a().x, -2.0 * t.sin(), 1e-7);
    }
}

#[test]
fn a_table_drives_a_body_through_its_corners() {
    let mut scene = Scene::new();
    let path = scene.add(Input::table(
        "path",
        [(0.0, 0.0), (0.505, 1.01), (2.0, -0.485)],
    ));
    let base = scene.add(anchored().at(formula!("input[{path}]"), 0.0));
    let mut sim = scene.start().unwrap();
    for (t, speed) in [(0.0, 2.0), (0.5, 2.0), (0.51, -1.0), (2.5, 0.0)] {
        sim.run_until(t).unwrap();
        assert_near(sim.eval(formula!("body[{base}].v.x")), speed, 1e-9);
        assert_near(sim.eval(formula!("body[{base}].a.x")), 0.0, 1e-7);
    }
}

#[test]
fn a_closure_drives_a_body_as_a_formula_does() {
    let mut scene = Scene::new();
    scene.add(anchored().at(|world: &World| world.time().sin(), 0.0));
    let sim = run(&scene, 1.0);
    assert_near(sim.eval(formula!("body[1].v.x")), f64::cos(1.0), 1e-9);
    assert_near(sim.eval(formula!("body[1].a.x")), -f64::sin(1.0), 1e-7);
}

#[test]
fn a_position_formula_and_a_velocity_on_one_axis_are_refused() {
    let mut scene = Scene::new();
    scene.add(anchored().at(formula!("t"), 0.0).velocity(2.0, 0.0));
    assert_mentions(scene.start().unwrap_err(), &["body[1]", "give only one"]);
}
