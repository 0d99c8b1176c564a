//! Sliders, text boxes, buttons and tables.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, particle, run};

/// A 1 kg particle that `input` pushes along x.
fn pushed_by(input: Input) -> (Scene, InputId) {
    let (mut scene, body) = particle(1.0, 0.0);
    let input = scene.add(input);
    scene.add(Force::new(body, formula!("input[{input}]"), 0.0));
    (scene, input)
}

#[test]
fn a_new_value_acts_from_the_very_start_of_the_next_frame() {
    let (scene, push) = pushed_by(Input::slider("push", -5.0..=5.0, 2.0));
    let mut sim = run(&scene, 1.0);
    sim.set_input(push, -3.0).unwrap();
    assert_eq!(sim.eval(formula!("input[{push}]")), -3.0);
    sim.run_until(2.0).unwrap();
    assert_near(sim.eval(formula!("body[1].v.x")), -1.0, 1e-13);
}

#[test]
fn a_button_is_up_until_pressed() {
    let (scene, fire) = pushed_by(Input::button("fire"));
    let mut sim = run(&scene, 1.0);
    sim.set_input(fire, 1.0).unwrap();
    sim.step().unwrap();
    assert_near(sim.eval(formula!("body[1].v.x")), 0.02, 1e-15);
}

#[test]
fn a_value_that_an_input_cannot_take_is_refused_and_changes_nothing() {
    for (input, value, reason) in [
        (Input::slider("a", 0.0..=5.0, 0.0), 6.0, "from 0 to 5"),
        (Input::text("a", 0.0), f64::NAN, "finite"),
        (Input::button("a"), 0.5, "0 or 1"),
        (Input::table("a", [(0.0, 0.0)]), 1.0, "is a table"),
    ] {
        let (scene, input) = pushed_by(input);
        let mut sim = scene.start().unwrap();
        let error = sim.set_input(input, value).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Argument);
        assert_mentions(error, &["input[2] \"a\"", reason]);
        assert_eq!(sim.eval(formula!("input[2]")), 0.0);
        assert_mentions(sim.set_input(1, 0.0).unwrap_err(), &["no input[1]"]);
    }
}

#[test]
fn a_table_is_linear_between_rows_and_held_outside_them() {
    let (scene, _) = pushed_by(Input::table("push", [(1.0, 2.0), (3.0, 6.0)]));
    let mut sim = scene.start().unwrap();
    for (time, value, impulse) in [(0.5, 2.0, 1.0), (2.0, 4.0, 5.0), (4.0, 6.0, 16.0)] {
        sim.run_until(time).unwrap();
        assert_eq!(sim.eval(formula!("input[2]")), value);
        assert_near(sim.eval(formula!("body[1].v.x")), impulse, 1e-12);
    }
}

#[test]
fn a_tables_spike_far_shorter_than_a_frame_is_not_missed() {
    let spike = [(0.507, 0.0), (0.507_001, 1e6), (0.507_002, 0.0)];
    let (scene, _) = pushed_by(Input::table("hammer", spike));
    assert_near(run(&scene, 1.0).eval(formula!("body[1].v.x")), 1.0, 1e-9);
}

#[test]
fn a_switching_time_follows_its_input() {
    let (mut scene, body) = particle(1.0, 0.0);
    let when = scene.add(Input::text("when", 100.0));
    let blow = formula!("if(and(t > input[{when}], t < input[{when}] + 1e-5), 1e5, 0)");
    scene.add(Force::new(body, blow, 0.0));
    let mut sim = run(&scene, 0.1);
    sim.set_input(when, 0.507).unwrap();
    sim.run_until(1.0).unwrap();
    assert_near(sim.eval(formula!("body[1].v.x")), 1.0, 1e-9);
}

#[test]
fn a_scenes_input_can_be_set_before_it_starts() {
    let (mut scene, push) = pushed_by(Input::text("push", 1.0));
    scene.set_input(push, 4.0).unwrap();
    assert_eq!(scene.start().unwrap().eval(formula!("body[1].a.x")), 4.0);
}
