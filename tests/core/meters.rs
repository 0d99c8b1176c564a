//! What meters read, and in what order.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, particle, run};

/// Frames at 0, 1, 2 and 3 s.
fn four_frames(meters: impl IntoIterator<Item = Meter>) -> Simulation {
    let mut scene = Scene::new();
    for meter in meters {
        scene.add(meter);
    }
    run(scene.frame_time(1.0), 3.0)
}

fn values(sim: &Simulation, series: usize) -> &[f64] {
    sim.recording().series()[series].values()
}

#[test]
fn a_meter_reads_this_frames_value_of_a_later_one() {
    let sim = four_frames([
        Meter::new("a").y("y", formula!("output[2].y1 + 1")),
        Meter::new("b").y("y", formula!("output[3].y1 * 10")),
        Meter::new("c").y("y", formula!("t")),
    ]);
    assert_eq!(values(&sim, 0), [1.0, 11.0, 21.0, 31.0]);
}

#[test]
fn a_column_reads_this_frames_value_of_a_later_column() {
    let meter = Meter::new("a").y("twice", formula!("2 * output[1].y2"));
    let sim = four_frames([meter.y("frame", formula!("frame()"))]);
    assert_eq!(values(&sim, 0), [0.0, 2.0, 4.0, 6.0]);
}

#[test]
fn the_order_follows_a_computed_id() {
    let sim = four_frames([
        Meter::new("chooser").y("y", formula!("output[2 + mod(frame(), 2)].y1")),
        Meter::new("even").y("y", formula!("t")),
        Meter::new("odd").y("y", formula!("-t")),
    ]);
    assert_eq!(values(&sim, 0), [0.0, -1.0, 2.0, -3.0]);
}

#[test]
fn a_closure_reads_this_frames_value_of_a_later_formula() {
    let sim = four_frames([
        Meter::new("closure").y("y", |world: &World| world.output(2).y1()),
        Meter::new("formula").y("y", formula!("t")),
    ]);
    assert_eq!(values(&sim, 0), [0.0, 1.0, 2.0, 3.0]);
}

#[test]
fn the_read_that_closes_a_cycle_gets_the_last_frames_value() {
    let sim = four_frames([
        Meter::new("a").y("y", formula!("output[2].y1 + 1")),
        Meter::new("b").y("y", formula!("output[1].y1 + 10")),
    ]);
    assert_eq!(values(&sim, 0), [11.0, 22.0, 33.0, 44.0]);
    assert_eq!(values(&sim, 1), [10.0, 21.0, 32.0, 43.0]);
}

#[test]
fn a_meter_that_reads_itself_keeps_a_peak() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(10.0));
    scene.add(Body::particle(1.0).velocity(0.0, 10.0));
    scene.add_as(
        5,
        Meter::new("peak").y("y", formula!("max(output[5].y1, body[1].p.y)")),
    );
    assert_near(run(&scene, 3.0).eval(formula!("output[5].y1")), 5.0, 1e-12);
}

#[test]
fn a_long_chain_of_meters_does_not_overflow_the_stack() {
    let link = |id: u32| Meter::new("m").y("y", formula!("output[{next}].y1 + 1", next = id + 1));
    let sim = four_frames((1..10_000).map(link).chain([Meter::new("end")]));
    assert_eq!(values(&sim, 0), [9_999.0; 4]);
}

#[test]
fn x_is_the_time_unless_given_and_a_missing_column_reads_0() {
    let sim = four_frames([Meter::new("a"), Meter::new("b").x("x", formula!("-t"))]);
    assert_eq!(sim.eval(formula!("output[1].x")), 3.0);
    assert_eq!(sim.eval(formula!("output[2].x")), -3.0);
    assert_eq!(sim.eval(formula!("output[2].y4")), 0.0);
}

#[test]
fn a_meter_reads_this_frames_acceleration_and_a_force_the_last_frames_meter() {
    let (mut scene, body) = particle(1.0, 0.0);
    scene.add_as(
        5,
        Meter::new("m")
            .y("t", formula!("t"))
            .y("a", formula!("body[1].a.x")),
    );
    scene.add(Force::new(body, formula!("10*t"), formula!("output[5].y1")));
    let sim = run(scene.frame_time(1.0), 3.0);
    assert_eq!(values(&sim, 1), [0.0, 10.0, 20.0, 30.0]);
    assert_near(sim.eval(formula!("body[1].v.y")), 0.0 + 1.0 + 2.0, 1e-12);
}

#[test]
fn a_meter_that_is_not_finite_warns_once_and_the_run_goes_on() {
    let sim = four_frames([Meter::new("ratio").y("y", formula!("1 / floor(t/2)"))]);
    assert_eq!(values(&sim, 0), [f64::INFINITY, f64::INFINITY, 1.0, 1.0]);
    assert_eq!(sim.warnings().len(), 1);
    assert_mentions(
        &sim.warnings()[0],
        &["\"ratio\"", "1 / floor(t/2)", "infinity"],
    );
}
