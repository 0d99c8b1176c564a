//! Forces that read accelerations, forces and meters.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, at_each_frame_time, on_earth, pushed, run};

#[track_caller]
fn assert_speed(mut scene: Scene, until: f64, exact: f64) {
    at_each_frame_time(scene.without_lag(), until, |sim| {
        assert_near(sim.world().body(1).v().x, exact, 1e-7);
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn the_lag_is_warned_of_once_unless_a_meter_is_a_memory() {
    let sim = run(&pushed(0.0, formula!("3 - 0.5*body[1].a.x")), 0.1);
    assert_eq!(sim.warnings().len(), 1);
    assert_mentions(
        &sim.warnings()[0],
        &["3 - 0.5*body[1].a.x", "scene.without_lag()"],
    );

    let mut scene = pushed(0.0, formula!("-output[3].y1"));
    scene.add(Meter::new("x").y("x", formula!("body[1].p.x")));
    assert_mentions(&scene.start().unwrap().warnings()[0], &["without_lag"]);

    let mut scene = pushed(0.0, formula!("-output[3].y1"));
    scene.add(Meter::new("x").y("peak", formula!("max(output[3].y1, body[1].p.x)")));
    assert_eq!(scene.start().unwrap().warnings(), []);
}

#[test]
fn added_mass_is_solved_where_iteration_diverges() {
    assert_speed(pushed(0.0, formula!("3 - 2*body[1].a.x")), 1.0, 1.0);
    assert_speed(
        pushed(0.0, |w: &World| 3.0 - 2.0 * w.body(1).a().x),
        1.0,
        1.0,
    );
    assert_speed(pushed(0.0, formula!("10 - body[1].a.x^3")), 1.0, 2.0);
    assert_speed(
        pushed(1.0, formula!("-4*body[1].p.x - 3*body[1].a.x")),
        2.0,
        2_f64.cos(),
    );
}

#[test]
fn a_field_gives_each_body_its_added_mass() {
    let mut scene = Scene::new();
    (1..=20).for_each(|i| _ = scene.add(Body::particle(f64::from(i))));
    scene.force_field(ForceField::each_body(formula!("6 - 5*self.a.x"), 0.0, 0.0));
    let sim = run(scene.without_lag(), 0.1);
    for body in sim.world().bodies() {
        assert_near(body.v().x, 0.6 / (5.0 + body.mass()), 1e-10);
    }
}

#[test]
fn friction_may_be_written_from_a_joints_force() {
    let mut scene = on_earth();
    let slider = scene.add(Body::particle(2.0).velocity(5.0, 0.0));
    let slot = scene.add(Slot::new(GROUND, slider, 0.0, 0.0, 0.0));
    scene.add(Force::new(
        slider,
        formula!("-0.2*|constraintforce({slot})|*sign(body[1].v.x)"),
        0.0,
    ));
    assert_speed(scene.clone(), 1.0, 5.0 - 1.962);
    assert_speed(scene, 3.0, 0.0);
}

#[test]
fn a_meter_is_of_the_same_instant_unless_it_reads_itself() {
    let mut scene = pushed(1.0, formula!("-output[3].y2"));
    scene.add(
        Meter::new("spring")
            .y("x", formula!("body[1].p.x"))
            .y("force", formula!("4*output[3].y1")),
    );
    assert_speed(scene, 1.0, 2_f64.cos());

    let mut scene = pushed(0.0, formula!("output[3].y1"));
    scene.add(Meter::new("count").y("frames", formula!("output[3].y1 + 1")));
    let sim = run(scene.without_lag().frame_time(1.0), 3.0);
    assert_near(sim.world().body(1).v().x, 6.0, 1e-12);
}

#[test]
fn a_switch_on_a_force_happens_at_its_instant() {
    let mut scene = pushed(0.0, formula!("10*t"));
    let pin = Pin::new(GROUND, BodyId::new(1), 0.0, 0.0);
    scene.add(pin.active_when(formula!("constraintforce(2).x < 5.07")));
    assert_speed(scene, 1.0, 5.0 * (1.0 - 0.507 * 0.507));
}

#[test]
fn a_loop_with_no_solution_names_its_formulas() {
    for mut scene in [
        pushed(0.0, formula!("1 + body[1].a.x")),
        pushed(0.0, formula!("-sign(body[1].a.x)")),
    ] {
        let error = scene.without_lag().start().unwrap().step().unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Value);
        assert_mentions(error, &["no solution", "body[1].a.x"]);
    }
}
