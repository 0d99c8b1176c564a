//! Frames, and when a run ends.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::support::{assert_near, particle, run};

#[test]
fn an_empty_scene_runs_with_every_field_on() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::planetary(1.0)).electrostatics(1.0);
    scene.air_resistance(AirResistance::linear(1.0));
    scene.force_field(ForceField::each_body(1.0, 1.0, 1.0));
    let sim = run(&scene, 1.0);
    assert_eq!((sim.time(), sim.frame()), (1.0, 50));
    assert_eq!(sim.eval(formula!("kinetic() + 1*|groupcofm(0)|")), 0.0);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn run_until_ends_exactly_with_a_shorter_last_frame() {
    let sim = run(&particle(1.0, 2.0).0, 0.05);
    assert_eq!(sim.recording().times(), [0.0, 0.02, 0.04, 0.05]);
    assert_near(sim.eval(formula!("body[1].p.x")), 0.1, 1e-15);
}

#[test]
fn rounding_leaves_no_sliver_of_a_frame() {
    for frame_time in [0.1, 0.03, 1.0 / 60.0, 7e-7] {
        let mut sim = Scene::new().frame_time(frame_time).start().unwrap();
        let mut time = 0.0;
        for _ in 0..1000 {
            time += frame_time;
            sim.run_until(time).unwrap();
        }
        assert_eq!(sim.frame(), 1000, "frames of {frame_time} s");
    }
}

#[test]
fn a_time_that_cannot_be_reached_is_refused() {
    let mut sim = run(&Scene::new(), 1.0);
    for time in [0.5, f64::NAN, f64::INFINITY] {
        assert_eq!(sim.run_until(time).unwrap_err().kind(), ErrorKind::Argument);
    }
    sim.run_until(1.0).unwrap();
    assert_eq!(sim.frame(), 50);
}

#[test]
fn stop_when_ends_a_run_on_the_first_frame_where_it_holds() {
    let (mut scene, _) = particle(1.0, 1.0);
    scene.stop_when(formula!("body[1].p.x > 0.51"));
    let mut sim = run(&scene, f64::INFINITY);
    assert!(sim.stopped());
    assert_eq!(sim.recording().times().last(), Some(&0.52));
    sim.step().unwrap();
    assert_eq!(sim.time(), 0.54);
}

#[test]
fn stop_when_reads_this_frames_meters_and_may_hold_at_once() {
    let mut scene = Scene::new();
    scene.add(Meter::new("m").y("y", 1.0));
    assert_eq!(
        run(scene.stop_when(formula!("output[1].y1")), 1.0).frame(),
        0
    );
}

#[test]
fn run_goes_to_the_scenes_duration() {
    let mut sim = Scene::new().duration(0.3).start().unwrap();
    sim.run().unwrap();
    assert_eq!(sim.time(), 0.3);
}

#[test]
fn accuracy_does_not_depend_on_the_frame_time() {
    let (mut scene, body) = particle(1.0, 3.0);
    scene.add(Force::new(body, formula!("-9 * body[1].p.x"), 0.0));
    for frame_time in [0.003, 0.5, 1e6] {
        let x = run(scene.frame_time(frame_time), 10.0).eval(formula!("body[1].p.x"));
        assert_near(x, f64::sin(30.0), 1e-7);
    }
}

#[test]
fn a_tighter_tolerance_takes_more_steps_and_errs_less() {
    let (mut scene, body) = particle(1.0, 3.0);
    scene.add(Force::new(body, formula!("-9 * body[1].p.x"), 0.0));
    let mut steps = 0;
    for tolerance in [1e-4, 1e-7, 1e-10, 1e-13] {
        let sim = run(scene.frame_time(10.0).tolerance(tolerance), 10.0);
        assert!(sim.stats().steps > steps);
        steps = sim.stats().steps;
        // Each step may add the tolerance.
        let allowed = tolerance * steps as f64;
        assert_near(sim.eval(formula!("body[1].p.x")), f64::sin(30.0), allowed);
    }
}

#[test]
fn a_simulation_can_move_to_another_thread() {
    let mut sim = particle(1.0, 2.0).0.start().unwrap();
    let worker = std::thread::spawn(move || sim.run_until(1.0).map(|()| sim));
    let sim = worker.join().unwrap().unwrap();
    assert_near(sim.eval(formula!("body[1].p.x")), 2.0, 1e-13);
}
