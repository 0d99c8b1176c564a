//! Events: their instants, their order, and those that never end.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::support::{
    assert_mentions, assert_near, at_each_frame_time, on_earth, particle, pushed, run, state_bits,
};

fn names(sim: &Simulation) -> Vec<&str> {
    sim.events().iter().map(|it| it.name()).collect()
}

#[test]
fn a_latched_release_lets_go_at_its_angle() {
    let mut scene = Scene::new();
    let stone = scene.add(Body::particle(1.0).at(1.0, 0.0).velocity(0.0, 10.0));
    let released = scene.add(Variable::new("released", 0.0));
    scene.add(Event::when(formula!("angle(body[1].p) > 0.7")).set(released, 1.0));
    scene.add(Rope::new(GROUND, stone).active_when(formula!("not(variable[{released}])")));
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.events()[0].time(), 0.07, 1e-8);
        assert_near(sim.world().body(1).v().x, -10.0 * 0.7_f64.sin(), 1e-7);
        assert_eq!(names(sim), ["event[3]"]);
    });
}

fn thermostat(gap: f64) -> Scene {
    let mut scene = Scene::new();
    let (heat, on) = (
        scene.add(Variable::new("heat", 19.0)),
        scene.add(Variable::new("on", 1.0)),
    );
    scene.rate(heat, formula!("30*variable[2] - variable[1]"));
    scene.add(
        Event::when(formula!("variable[1] > 20 + {gap}"))
            .set(on, 0.0)
            .name("off"),
    );
    scene.add(
        Event::when(formula!("variable[1] < 20 - {gap}"))
            .set(on, 1.0)
            .name("on"),
    );
    scene
}

#[test]
fn a_relay_with_hysteresis_has_its_period() {
    let period = f64::ln(11.0 / 9.0) + f64::ln(21.0 / 19.0);
    at_each_frame_time(&thermostat(1.0), 3.1, |sim| {
        assert_eq!(names(sim), ["off", "on"].repeat(10));
        assert_near(sim.events()[19].time(), 10.0 * period, 1e-7);
    });
}

#[test]
fn a_sampled_controller_holds_its_output() {
    let (mut scene, body) = particle(1.0, 1.0);
    let held = scene.add(Variable::new("held", 0.0));
    scene.add(Event::every(0.07).set(held, formula!("-5*body[1].v.x")));
    scene.add(Force::new(body, formula!("variable[2]"), 0.0));
    assert_eq!(scene.start().unwrap().world().body(1).a().x, -5.0);
    at_each_frame_time(&scene, 0.7, |sim| {
        assert_near(sim.world().body(1).v().x, 0.65_f64.powi(10), 1e-12);
        assert_eq!(sim.events().len(), 11);
    });
}

#[test]
fn a_landing_ends_the_run_at_its_instant() {
    let landing = |event: Event| {
        let mut scene = on_earth();
        scene.add(Body::particle(1.0).velocity(3.0, 8.0));
        scene.add(event.stop().name("landing"));
        scene.add(Meter::new("height").y("y", formula!("body[1].p.y")));
        at_each_frame_time(&scene, f64::INFINITY, |sim| {
            assert!(sim.stopped());
            assert_near(sim.time(), 16.0 / 9.81, 1e-9);
            assert_near(sim.world().body(1).v().y, -8.0, 1e-9);
            assert_near(
                *sim.recording()
                    .column("height", "y")
                    .unwrap()
                    .last()
                    .unwrap(),
                0.0,
                1e-9,
            );
        });
        let mut sim = run(&scene, 9.0);
        sim.step().unwrap();
        assert_near(sim.time(), 16.0 / 9.81 + 0.02, 1e-9);
        assert_eq!((sim.stopped(), names(&sim)), (false, vec!["landing"]));
        sim.clear_recording();
        assert_eq!(sim.events(), []);
    };
    landing(Event::when(formula!("body[1].p.y < 0")));
    landing(Event::when(|w: &World| f64::from(w.body(1).p().y < 0.0)));
}

#[test]
fn a_condition_is_found_however_briefly_it_holds_and_only_when_it_turns() {
    let (mut scene, _) = particle(1.0, 10.0);
    scene.add(Event::when(formula!("abs(body[1].p.x - 5) < 1e-6")).name("brief"));
    scene.add(Event::when(formula!("t < 0.1")).name("never"));
    scene.add(Event::when(formula!("t > 1")).name("after"));
    scene.add(Event::when(formula!("max(0, body[1].p.x - 7)")).name("leaves 0"));
    scene.add(
        Event::when(formula!("mod(t, 0.3) > 0.2"))
            .once()
            .name("once"),
    );
    scene.add(Event::when(formula!("and(t > 1.2, or(t < 0, body[1].p.x > 13))")).name("both"));
    at_each_frame_time(&scene, 2.0, |sim| {
        assert_eq!(names(sim), ["once", "brief", "leaves 0", "after", "both"]);
        let times = sim.events().iter().zip([0.2, 0.4999999, 0.7, 1.0, 1.3]);
        times.for_each(|(firing, time)| assert_near(firing.time(), time, 1e-9));
    });
}

#[test]
fn a_joint_breaks_at_the_instant_of_its_limit() {
    let mut scene = pushed(0.0, formula!("10*t"));
    let broken = scene.add(Variable::new("broken", 0.0));
    let pin = Pin::new(GROUND, BodyId::new(1), 0.0, 0.0);
    let pin = scene.add(pin.active_when(formula!("not(variable[{broken}])")));
    let load = formula!("|constraintforce({pin})|");
    scene.add(Event::when(formula!("{load} > 25.07")).set(broken, load));
    at_each_frame_time(&scene, 3.0, |sim| {
        assert_near(sim.world().variable(broken), 25.07, 1e-7);
        assert_near(sim.world().body(1).v().x, 5.0 * (9.0 - 2.507 * 2.507), 1e-7);
        assert_eq!(sim.warnings(), []);
    });
}

#[test]
fn a_body_that_sticks_has_stopped() {
    let mut scene = pushed(1.0, formula!("0.5 - sign(body[1].v.x)"));
    scene.add(Event::when(formula!("body[1].v.x <= 0")).name("stopped"));
    scene.add(Event::when(formula!("body[1].v.x < 0")).name("reversed"));
    at_each_frame_time(&scene, 3.0, |sim| assert_eq!(names(sim), ["stopped"]));
}

#[test]
fn a_changed_velocity_is_an_impact() {
    let (mut scene, near) = particle(1.0, 0.0);
    let far = scene.add(Body::particle(3.0).at(1.0, 0.0));
    scene.add(Rod::new(near, far));
    let balls = [5.0, 6.0].map(|x| scene.add(Body::circle(0.5).at(x, 9.0).elasticity(1.0)));
    let kick = Event::when(formula!("t > 0.31")).set_velocity(near, 4.0, 0.0);
    scene.add(
        kick.set_velocity(balls[0], 2.0, 0.0)
            .set_spin(balls[1], 0.0),
    );
    at_each_frame_time(&scene, 1.0, |sim| {
        assert_near(sim.world().body(far).p().x, 1.69, 1e-9);
        assert_near(sim.world().body(balls[0]).v().x, 0.0, 1e-9);
        assert_near(sim.world().body(balls[1]).p().x, 7.38, 1e-9);
    });
}

#[test]
fn simultaneous_events_read_first_and_write_in_order() {
    let mut scene = Scene::new();
    let [a, b, c] = [1.0, 2.0, 0.0].map(|start| scene.add(Variable::new("", start)));
    scene.add(
        Event::when(formula!("variable[{a}] > 1.5"))
            .set(c, formula!("10*variable[{c}]"))
            .name("caused"),
    );
    scene.add(
        Event::when(formula!("t >= 0.5"))
            .set(a, formula!("variable[{b}]"))
            .set(c, 3.0)
            .name("first"),
    );
    scene.add(
        Event::when(formula!("2*t > 1"))
            .set(b, formula!("variable[{a}]"))
            .set(c, 4.0)
            .name("second"),
    );
    at_each_frame_time(&scene, 0.5, |sim| {
        assert_eq!(names(sim), ["first", "second", "caused"]);
        assert_eq!(
            [a, b, c].map(|it| sim.world().variable(it)),
            [2.0, 1.0, 40.0]
        );
    });
}

#[test]
fn an_input_fires_an_event_at_the_next_step() {
    let mut scene = Scene::new();
    let (button, count) = (
        scene.add(Input::button("press")),
        scene.add(Variable::new("count", 0.0)),
    );
    scene.add(Event::when(formula!("input[1]")).set(count, formula!("variable[2] + 1")));
    let mut sim = scene.start().unwrap();
    for pressed in [1.0, 1.0, 0.0, 1.0] {
        sim.set_input(button, pressed).unwrap();
        sim.step().unwrap();
    }
    assert_eq!(
        (sim.world().variable(count), sim.events()[1].time()),
        (2.0, 0.06)
    );
}

#[test]
fn an_endless_cascade_names_its_events() {
    let mut sim = thermostat(0.0).start().unwrap();
    let error = sim.run().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Event);
    assert_mentions(error, &["\"off\"", "\"on\"", "one instant"]);
    assert_eq!((sim.time(), sim.events()), (0.08, &[][..]));
}

#[test]
fn bounces_that_pile_up_are_an_error_just_before_their_end() {
    for (share, frame_time) in [(0.8, 0.02), (0.8, 1.0), (0.3, 0.001), (0.05, 0.02)] {
        let closure = Event::when(|w: &World| f64::from(w.body(1).p().y < 0.0));
        for event in [Event::when(formula!("body[1].p.y < 0")), closure] {
            let mut scene = on_earth();
            let ball = scene.add(Body::particle(1.0).at(0.0, 1.0));
            scene.add(
                event
                    .set_velocity(ball, 0.0, formula!("-{share}*body[1].v.y"))
                    .name("bounce"),
            );
            let error = scene
                .frame_time(frame_time)
                .start()
                .unwrap()
                .run()
                .unwrap_err();
            assert_mentions(&error, &["event[2] \"bounce\""]);
            let end = f64::sqrt(2.0 / 9.81) * (1.0 + share) / (1.0 - share);
            assert_near(error.time().unwrap(), end, 1e-3);
        }
    }
    let mut scene = Scene::new();
    let next = scene.add(Variable::new("next", 0.5));
    scene.add(Event::when(formula!("t > variable[1]")).set(next, formula!("(1 + variable[1])/2")));
    assert_mentions(
        scene.start().unwrap().run().unwrap_err(),
        &["event[2]", "ever more often"],
    );
}

#[test]
fn fast_regular_firings_are_no_pile_up_and_no_chatter() {
    let (mut scene, _) = particle(1.0, 1.0);
    scene.add(Event::when(formula!("mod(body[1].p.x, 2e-6) > 1e-6")));
    let sim = run(&scene, 0.002);
    assert_eq!((sim.events().len(), sim.warnings()), (1000, &[][..]));
}

#[test]
fn bad_events_are_named() {
    let mut scene = Scene::new();
    let post = scene.add(Body::circle(1.0).anchored());
    scene.add(
        Event::every(0.0)
            .name("tick")
            .set(VariableId::new(9), 1.0)
            .set_velocity(post, 1.0, 1.0),
    );
    scene.add(Event::every(1e-30));
    let error = scene.start().unwrap_err();
    assert_eq!(error.problems().len(), 4, "{error}");
    assert_mentions(
        error,
        &[
            "period of event[2] \"tick\"",
            "variable[9]",
            "anchored",
            "a million",
        ],
    );

    let mut scene = Scene::new();
    let level = scene.add(Variable::new("level", 1.0));
    scene.add(Event::when(formula!("t > 0.11")).set(level, formula!("sqrt(-t)")));
    let mut sim = scene.start().unwrap();
    assert_mentions(
        sim.run().unwrap_err(),
        &["new variable[1] of event[2]", "sqrt(-t)", "NaN"],
    );
    assert_eq!((sim.time(), sim.world().variable(level)), (0.1, 1.0));
}

#[test]
fn a_snapshot_goes_on_bit_for_bit() {
    let mut scene = thermostat(1.0);
    let body = scene.add(Body::particle(1.0));
    let work = scene.add(Variable::new("work", 0.0));
    scene.add(Force::new(
        body,
        formula!("variable[2] - variable[1]/30"),
        0.0,
    ));
    scene.rate(work, formula!("body[{body}].a.x * body[{body}].v.x"));
    scene.add(Event::every(0.13).set_velocity(body, 0.0, formula!("variable[{work}]")));
    scene.add(Event::when(formula!("variable[1] > 20")).once());
    let (whole, half) = (run(&scene, 2.0), run(&scene, 1.0));
    let text = serde_json::to_string(&half.snapshot()).unwrap();
    let mut resumed = scene.resume(&serde_json::from_str(&text).unwrap()).unwrap();
    resumed.run_until(2.0).unwrap();
    assert_eq!(
        (state_bits(&resumed), resumed.events()),
        (state_bits(&whole), whole.events())
    );
    assert_eq!(resumed.world().variable(work), whole.world().variable(work));
    assert_mentions(
        scene
            .rate(VariableId::new(2), 0.0)
            .resume(&half.snapshot())
            .unwrap_err(),
        &["variable[2]"],
    );
}

#[test]
fn they_work_beside_a_crowd() {
    let mut scene = on_earth();
    let boxes: Vec<_> = (0..70)
        .map(|i| scene.add(Body::rectangle(1.0, 1.0).at(f64::from(i), 0.5)))
        .collect();
    let floor = scene.add(Body::rectangle(200.0, 1.0).at(0.0, -0.5).anchored());
    let (last, sum) = (boxes[69], scene.add(Variable::new("impulse", 0.0)));
    scene.rate(sum, formula!("normalforce({floor}, 1).y"));
    scene.add(Event::when(formula!("t > 0.11")).set_velocity(last, 5.0, 5.0));
    scene.add(Event::when(formula!("body[{last}].p.y > 1")).stop());
    let sim = run(&scene, 1.0);
    assert!(sim.stats().crowd_frames > 0 && sim.stopped());
    assert_near(sim.events()[0].time(), 0.11, 1e-12);
    assert_near(
        sim.time(),
        0.11 + (5.0 - f64::sqrt(25.0 - 9.81)) / 9.81,
        0.02,
    );
    assert_near(sim.world().variable(sum), 9.81 * sim.time(), 0.05);
}
