//! Switches that push back from both sides: the motion follows them exactly.

use formula_sim::prelude::*;

use crate::support::{assert_near, at_each_frame_time, on_earth, pushed, run};

#[track_caller]
fn assert_motion(scene: &Scene, until: f64, [x, v, a]: [f64; 3]) {
    at_each_frame_time(scene, until, |sim| {
        let body = sim.world().body(1);
        assert_near(body.p().x, x, 1e-7);
        assert_near(body.v().x, v, 1e-7);
        assert_near(body.a().x, a, 1e-7);
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn dry_friction_stops_a_body_and_holds_it() {
    assert_motion(
        &pushed(1.0, formula!("-sign(body[1].v.x)")),
        3.0,
        [0.5, 0.0, 0.0],
    );
    assert_motion(
        &pushed(1.0, formula!("if(body[1].v.x > 0, -1, 2)")),
        3.0,
        [0.5, 0.0, 0.0],
    );
}

#[test]
fn it_lets_go_when_the_push_exceeds_it() {
    let scene = pushed(0.0, formula!("1*t - 1.037*sign(body[1].v.x)"));
    let since = 2.0 - 1.037_f64;
    assert_motion(
        &scene,
        2.0,
        [since.powi(3) / 6.0, since * since / 2.0, since],
    );
}

#[test]
fn a_brief_excess_between_frames_moves_it() {
    // The push passes the friction from 0.49 s to 0.51 s, and the body stops again at 0.52 s.
    let scene = pushed(
        0.0,
        formula!("2 - 100*sqr(max(min(t, 0.6), 0.4) - 0.5) - 1.99*sign(body[1].v.x)"),
    );
    assert_motion(&scene, 1.0, [100.0 * 2.25e-8, 0.0, 0.0]);
}

#[test]
fn a_spring_with_dry_friction_loses_the_same_amplitude_each_swing() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(1.05, 0.0));
    scene.add(Force::new(body, formula!("-100*body[1].p.x"), 0.0));
    scene.add(Force::new(body, formula!("-10*sign(body[1].v.x)"), 0.0));
    assert_motion(&scene, 3.0, [-0.05, 0.0, 0.0]);
    let friction = run(&scene, 3.0).eval(formula!("constraintforce(3).x"));
    assert_near(friction, -5.0, 1e-7);
}

#[test]
fn a_relay_slides_along_its_switching_line() {
    let scene = pushed(1.0, formula!("-2 * sign(body[1].p.x + 1*body[1].v.x)"));
    // It brakes until t - t² + 1 - 2t = 0. From there x' = -x.
    let reached = (f64::sqrt(5.0) - 1.0) / 2.0;
    let x = (reached - reached * reached) * f64::exp(reached - 2.0);
    assert_motion(&scene, 2.0, [x, -x, x]);
}

#[test]
fn a_body_at_rest_on_a_step_in_the_force_stays_there() {
    assert_motion(
        &pushed(0.0, formula!("0.5 - sign(body[1].p.x)")),
        1.0,
        [0.0; 3],
    );
}

#[test]
fn friction_that_falls_with_speed_sticks_too() {
    let friction = formula!("-if(abs(body[1].v.x) < 0.5, 2, 1)*sign(body[1].v.x)");
    assert_motion(&pushed(1.0, friction), 1.0, [0.375 + 0.0625, 0.0, 0.0]);
}

#[test]
fn two_bodies_that_rub_on_each_other_end_up_together() {
    let mut scene = pushed(3.0, formula!("6 - 5*sign(body[1].v.x - body[3].v.x)"));
    let other = scene.add(Body::particle(2.0).at(-9.0, 0.0));
    scene.add(Force::new(
        other,
        formula!("5*sign(body[1].v.x - body[3].v.x)"),
        0.0,
    ));
    // They meet at 5 m/s after 2 s and 8 m.
    assert_motion(&scene, 3.0, [8.0 + 6.0, 7.0, 2.0]);
}

#[test]
fn a_clutch_between_the_ends_of_a_damper_sticks() {
    let mut scene = pushed(1.0, formula!("0.5 - sign(constraint[3].dv.x)"));
    scene.add(Damper::new(Point::global(GROUND, -1.0, 0.0), BodyId::new(1)).coefficient(0.0));
    assert_motion(&scene, 3.0, [1.0, 0.0, 0.0]);
}

#[test]
fn each_body_of_a_field_sticks_in_its_own_time() {
    let mut scene = Scene::new();
    for i in (1..=8).map(f64::from) {
        scene.add(Body::particle(i).at(0.0, i).velocity(0.1 * i, 0.0));
    }
    scene.force_field(ForceField::each_body(
        formula!("0.5*self.mass - 1.5*self.mass*sign(self.v.x)"),
        0.0,
        0.0,
    ));
    at_each_frame_time(&scene, 1.0, |sim| {
        for body in sim.world().bodies() {
            assert_near(body.p().x, 0.005 * body.mass().powi(2), 1e-9);
            assert_near(body.a().x, 0.0, 1e-9);
        }
    });
}

#[test]
fn a_braked_bar_puts_just_its_weight_on_its_pin() {
    let mut scene = on_earth();
    let bar = scene.add(Body::rectangle(1.0, 0.02).mass(2.0).at(0.5, 0.0));
    scene.add(Pin::new(GROUND, bar, 0.0, 0.0));
    scene.add(Torque::new(bar, formula!("-12*sign(body[1].v.r)")));
    at_each_frame_time(&scene, 2.0, |sim| {
        assert_near(sim.eval(formula!("constraintforce(2).y")), 19.62, 1e-9);
        assert_near(sim.eval(formula!("constraintforce(3).r")), 9.81, 1e-9);
        assert!(sim.stats().force_evaluations < 5000, "{:?}", sim.stats());
    });
}

#[test]
fn a_block_on_a_floor_is_stopped_by_both_kinds_of_friction() {
    let mut scene = on_earth();
    let block = Body::rectangle(1.0, 0.2)
        .mass(1.0)
        .at(0.0, 0.1)
        .friction(0.1, 0.1);
    let block = scene.add(block.velocity(2.0, 0.0));
    scene.add(Body::rectangle(20.0, 1.0).at(0.0, -0.5).anchored());
    scene.add(Force::new(
        block,
        formula!("2 - 3.019*sign(body[1].v.x)"),
        0.0,
    ));
    assert_motion(&scene, 2.0, [1.0, 0.0, 0.0]);
}
