//! What a run asks of the allocator.

use allocation_counter::measure;
use formula_sim::prelude::*;

use crate::support::{cloud, run};

/// The counter sees only this thread, so all the work is kept on it.
#[track_caller]
fn assert_warm_steps_allocate_nothing(scene: &mut Scene, frames: u32) {
    let mut sim = scene.threads(1).start().unwrap();
    let advance = |sim: &mut Simulation| (0..frames).for_each(|_| sim.step().unwrap());
    advance(&mut sim);
    // The recording keeps its room, so its own growth is not counted.
    sim.clear_recording();
    assert_eq!(measure(|| advance(&mut sim)).count_total, 0);
}

#[test]
fn a_warm_step_with_a_cut_off_allocates_nothing() {
    let field = ForceField::each_pair(formula!("0.01 * pow(2 - length(self, other), 8)"));
    assert_warm_steps_allocate_nothing(cloud(40).force_field(field.within(2.0)), 30);
}

#[test]
fn a_warm_step_with_every_kind_of_formula_allocates_nothing() {
    let mut scene = cloud(3);
    scene
        .gravity(Gravity::vertical(formula!("9.81 + sin(t)")))
        .electrostatics(0.01);
    scene.air_resistance(AirResistance::quadratic(0.1));
    scene.force_field(ForceField::each_body(
        formula!("rand() * self.mass"),
        0.0,
        0.0,
    ));
    let path = scene.add(Input::table(
        "path",
        [(0.0, 9.0), (0.333, 8.0), (0.777, 9.0)],
    ));
    let base = Body::circle(0.1).anchored();
    let base = scene.add(base.at(formula!("input[{path}]"), formula!("body[1].p.y")));
    let crate_ = scene.add(
        Body::rectangle(1.0, 0.5)
            .at(5.0, 0.0)
            .mass(formula!("2 + t")),
    );
    let spring = scene.add(Spring::new(base, Point::local(crate_, 0.5, 0.0)).stiffness(1.0));
    scene.add(Torque::new(crate_, 1.0).active_when(formula!("t < 0.7")));
    let meter = Meter::new("m")
        .y(
            "peak",
            formula!("max(output[20].y1, constraintforce({spring}).x)"),
        )
        .y("pair", formula!("constraintforce(10004, 1, 2).x"))
        .y("chosen", formula!("output[20 + 0*frame()].y1"));
    scene.add_as(20, meter);
    scene.stop_when(formula!("kinetic() > 1e9"));
    assert_warm_steps_allocate_nothing(&mut scene, 25);
}

#[test]
fn a_warm_step_of_the_pair_kernel_allocates_nothing() {
    let mut scene = cloud(400);
    scene.gravity(Gravity::planetary(1.0)).frame_time(1e-4);
    assert_warm_steps_allocate_nothing(&mut scene, 1);
}

#[test]
fn a_warm_step_of_a_mechanism_allocates_nothing() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    let crank = scene.add(Body::rectangle(1.0, 0.1).at(0.5, 0.0));
    scene.add(Motor::new(
        GROUND,
        crank,
        0.0,
        0.0,
        Drive::position(formula!("sin(t)/10")),
    ));
    (1..8).map(f64::from).fold(crank, |last, x| {
        let link = scene.add(Body::rectangle(1.0, 0.1).at(x + 0.5, 0.0));
        scene.add(Pin::new(last, link, x, 0.0));
        link
    });
    assert_warm_steps_allocate_nothing(&mut scene, 10);
}

#[test]
fn a_warm_step_of_rolling_and_sliding_allocates_nothing() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene.add(Body::rectangle(100.0, 1.0).at(0.0, -0.5).anchored());
    scene.add(
        Body::circle(0.5)
            .at(-5.0, 0.5)
            .velocity(-1.0, 0.0)
            .spin(2.0),
    );
    scene.add(Body::rectangle(1.0, 1.0).at(0.0, 0.5).velocity(10.0, 0.0));
    assert_warm_steps_allocate_nothing(&mut scene, 10);
}

#[test]
fn a_huge_id_costs_no_huge_table() {
    let mut scene = Scene::new();
    scene.add_as(4_000_000_000, Body::particle(1.0));
    assert!(measure(|| drop(run(&scene, 0.1))).bytes_max < 100_000);
}
