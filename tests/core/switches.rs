//! Formulas that switch: the result is the same at any frame time.

use std::f64::consts::{PI, TAU};

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, at_each_frame_time, pushed, run};

/// The speed of a body of 1 kg under `force`, which must agree at each frame time.
#[track_caller]
fn assert_speed(first: f64, force: impl Number, until: f64, exact: f64) {
    at_each_frame_time(&pushed(first, force), until, |sim| {
        assert_near(sim.world().body(1).v().x, exact, 1e-7);
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn a_thin_barrier_turns_a_ball_back_wherever_it_stands() {
    let barrier = formula!("if(and(body[1].p.x > 1.08, body[1].p.x < 1.1), -5000, 0)");
    assert_speed(10.0, barrier, 0.5, -10.0);
    for place in (0..100).map(|i| 0.5 + 0.0371 * f64::from(i)) {
        let barrier =
            formula!("if(and(body[1].p.x > {place}, body[1].p.x < {place} + 0.02), -5000, 0)");
        let sim = run(&pushed(10.0, barrier), 1.0);
        assert_near(sim.world().body(1).v().x, -10.0, 1e-7);
    }
}

#[test]
fn a_condition_that_holds_only_inside_a_step_is_found() {
    // 1,000 N over 2 mm add 2 J.
    let exact = f64::sqrt(100.0 + 4.0);
    assert_speed(
        10.0,
        formula!("1000*(abs(body[1].p.x - 5) < 0.001)"),
        1.0,
        exact,
    );
    assert_speed(
        10.0,
        formula!("1000*(sqr(body[1].p.x - 5) < 1e-6)"),
        1.0,
        exact,
    );
    assert_speed(
        10.0,
        formula!("1000*(|body[1].p - vector(5, 0)| < 0.001)"),
        1.0,
        exact,
    );
    assert_speed(
        10.0,
        formula!("1000*(abs(groupcofm(0).x - 5) < 0.001)"),
        1.0,
        exact,
    );
    assert_speed(0.0, formula!("sin(200*t) > 0.99"), PI, 0.99_f64.acos());
}

#[test]
fn each_pulse_of_a_train_is_felt() {
    assert_speed(
        0.0,
        formula!("if(mod(t, 0.333) < 0.001, 1000, 0)"),
        9.8,
        30.0,
    );
    assert_speed(0.0, formula!("1*t % 0.0001 < 0.00003"), 1.0, 0.3);
    // Rumble strips 1 mm wide and 1 m apart each take 1 J.
    let strips = formula!("-1000*(mod(body[1].p.x + 0.5, 1) < 0.001)");
    at_each_frame_time(&pushed(10.0, strips), 1.0, |sim| {
        let body = sim.world().body(1);
        assert_near(body.v().x.powi(2), 100.0 - 2.0 * body.p().x.round(), 1e-7);
    });
}

#[test]
fn steps_and_cuts_of_every_function_are_located() {
    assert_speed(
        0.0,
        formula!("floor(3.7*t) + ceil(1*t)"),
        1.0,
        (1.0 + 2.0 + 3.0 * 0.7) / 3.7 + 1.0,
    );
    assert_speed(0.0, formula!("max(0, 1 - 1e4*abs(t - 0.7))"), 1.0, 1e-4);
    assert_speed(
        0.0,
        formula!("atan2(sin(1*t), cos(1*t))"),
        4.0,
        8.0 - TAU * (4.0 - PI),
    );
    assert_speed(
        0.0,
        formula!("angle(vector(cos(1*t), sin(1*t)))"),
        4.0,
        8.0 - TAU * (4.0 - PI),
    );
}

#[test]
fn a_narrow_smooth_spike_in_time_is_felt_in_full() {
    assert_speed(
        0.0,
        formula!("1e4*exp(-sqr((t - 1.007)/0.0001))"),
        2.0,
        PI.sqrt(),
    );
    let lorentzian = (0.993_f64 / 1e-5).atan() + (1.007_f64 / 1e-5).atan();
    assert_speed(
        0.0,
        formula!("1e5/(1 + sqr((t - 1.007)/1e-5))"),
        2.0,
        lorentzian,
    );
    assert_speed(
        0.0,
        formula!("1e3*(tanh((t - 1.007)/1e-6) - tanh((t - 1.0071)/1e-6))"),
        2.0,
        0.2,
    );
    assert_speed(0.0, formula!("1e12*t*exp(-1e6*t)"), 2.0, 1.0);
}

#[test]
fn a_branch_may_have_no_value_past_its_switch() {
    // Hertz's contact gives the speed back.
    let wall = formula!("if(body[1].p.x > 1, -1e6*((body[1].p.x - 1)^1.5), 0)");
    assert_speed(2.0, wall, 1.0, -2.0);
    assert_speed(
        2.0,
        formula!("-1e6*(max(0, body[1].p.x - 1)^1.5)"),
        1.0,
        -2.0,
    );
}

#[test]
fn active_when_and_properties_switch_inside_a_step() {
    let mut scene = pushed(10.0, 0.0);
    let window = formula!("abs(body[1].p.x - 5) < 0.001");
    scene.add(Force::new(BodyId::new(1), 1000.0, 0.0).active_when(window));
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.world().body(1).v().x, 104_f64.sqrt(), 1e-7)
    });

    let mut scene = Scene::new();
    let body = scene.add(Body::particle(formula!(
        "if(abs(t - 0.507) < 1e-4, 1e-4, 1)"
    )));
    scene.add(Force::new(body, 1.0, 0.0));
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.world().body(1).v().x, 3.0 - 2e-4, 1e-7)
    });
}

#[test]
fn a_fields_switches_are_located_for_few_bodies_and_those_in_time_for_any() {
    let row = |count: u32| {
        let mut scene = Scene::new();
        for i in (0..count).map(f64::from) {
            scene.add(
                Body::particle(1.0)
                    .at(-0.013 * i, 10.0 * i)
                    .velocity(10.0, 0.0),
            );
        }
        scene
    };
    let all_have = |speed: f64| {
        move |sim: &Simulation| {
            sim.world()
                .bodies()
                .for_each(|it| assert_near(it.v().x, speed, 1e-7))
        }
    };
    let wall = formula!("-5000*(abs(self.p.x - 2) < 0.01)");
    at_each_frame_time(
        row(64).force_field(ForceField::each_body(wall, 0.0, 0.0)),
        0.5,
        all_have(-10.0),
    );
    let pulses = formula!("1000*self.mass*(mod(t, 0.2) < 0.0001)");
    at_each_frame_time(
        row(500).force_field(ForceField::each_body(pulses, 0.0, 0.0)),
        0.5,
        all_have(10.3),
    );

    let mut scene = Scene::new();
    scene.add(Body::particle(1.0).velocity(10.0, 0.0));
    scene.add(Body::particle(1.0).at(3.1, 0.0));
    scene.force_field(ForceField::each_pair(formula!(
        "1e4*(|self.p - other.p| < 0.01)"
    )));
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.world().body(2).v().x, 10.0, 1e-7)
    });
}

#[test]
fn a_frame_on_a_switch_shows_the_formulas_own_value() {
    for (force, at_one) in [
        (pushed(0.0, formula!("t <= 1")), 1.0),
        (pushed(0.0, formula!("t < 1")), 0.0),
    ] {
        assert_near(run(&force, 1.0).eval(formula!("body[1].a.x")), at_one, 0.0);
        assert_near(run(&force, 2.0).eval(formula!("body[1].v.x")), 1.0, 1e-14);
    }
}

#[test]
fn a_pulse_on_a_crowd_gives_its_impulse() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    let boxes: Vec<_> = (0..70)
        .map(|i| {
            scene.add(
                Body::rectangle(1.0, 1.0)
                    .at(f64::from(i), 0.5)
                    .friction(0.0, 0.0),
            )
        })
        .collect();
    scene.add(Body::rectangle(200.0, 1.0).at(0.0, -0.5).anchored());
    for body in boxes {
        scene.add(Force::new(
            body,
            formula!("1e3*(abs(t - 0.1077) < 1e-4)"),
            0.0,
        ));
    }
    let sim = run(&scene, 0.2);
    assert!(sim.stats().crowd_frames > 0);
    assert_near(sim.world().body(1).v().x, 0.2, 1e-5);
}

#[test]
fn sizes_that_a_body_lacks_and_paths_for_free_bodies_are_warned_of() {
    let mut scene = Scene::new();
    scene.add(Body::circle(0.1).name("ball").at(formula!("sin(1*t)"), 0.0));
    scene.add(Body::rectangle(1.0, 1.0).at(5.0, 0.0));
    let meter = Meter::new("sizes")
        .y("a", formula!("body[1].width"))
        .y("b", formula!("body[2].radius"));
    scene.add(
        meter
            .y("c", formula!("body[1].vertex[2].x"))
            .y("d", formula!("body[1].radius + body[2].width")),
    );
    let sim = scene.start().unwrap();
    assert_eq!(sim.warnings().len(), 4, "{:?}", sim.warnings());
    assert_mentions(
        &sim.warnings()[0],
        &["the x of body[1] \"ball\"", "anchored"],
    );
    assert_mentions(&sim.warnings()[1], &["`width` of body[1]"]);
    assert_mentions(&sim.warnings()[2], &["`radius` of body[2]"]);
    assert_mentions(&sim.warnings()[3], &["`vertex` of body[1]"]);
}
