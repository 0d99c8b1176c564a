//! Pins, rigid joints, rods and gears, against closed forms.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, assert_worst, run};
use crate::{G, bar, each_frame, energy_drift, fixed, on_earth};

#[test]
fn a_ball_on_a_rod_circles_for_ten_minutes() {
    let mut scene = Scene::new();
    let ball = scene.add(Body::circle(0.1).mass(1.0).at(1.0, 0.0).velocity(0.0, 5.0));
    let rod = scene.add(Rod::new(fixed(0.0, 0.0), ball));
    let sim = run(&scene, 600.0);
    let speed = sim.eval(formula!("|body[{ball}].v|"));
    let tension = sim.eval(formula!("-constraintforce({rod}).x"));
    assert_worst("circling ball", [speed - 5.0, tension - 25.0], 1e-6);
    assert_vector(
        sim.eval(formula!("constraint[{rod}].da")),
        [-25.0, 0.0, 0.0],
        1e-6,
    );
}

#[test]
fn a_cantilever_bears_its_weight_and_its_load() {
    let mut scene = on_earth();
    let beam = scene.add(Body::rectangle(2.0, 0.1).mass(3.0).at(1.0, 0.0));
    let weld = scene.add(RigidJoint::new(GROUND, beam, 0.0, 0.0));
    scene.add(Force::new(Point::local(beam, 1.0, 0.0), 4.0, -10.0));
    let sim = run(&scene, 5.0);
    let reaction = sim.eval(formula!("constraintforce({weld})"));
    let expected = Vector::new(-4.0, 3.0 * G + 10.0, 3.0 * G + 20.0);
    assert_worst("cantilever", <[f64; 3]>::from(reaction - expected), 1e-6);
    // About the beam's mass centre, the weld balances the load alone.
    let on_beam = sim.eval(formula!("constraintforce({weld}, {beam})"));
    assert_vector(on_beam, [-4.0, 3.0 * G + 10.0, 10.0], 1e-9);
    assert_vector(
        sim.eval(formula!("constraint[{weld}].p1.force")),
        (-expected).into(),
        1e-9,
    );
    assert_vector(
        sim.eval(formula!("body[{beam}].cofm.force")),
        [0.0; 3],
        1e-9,
    );
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_bar_let_go_level_puts_a_quarter_of_its_weight_on_its_pin() {
    let mut scene = on_earth();
    let bar = scene.add(bar((0.0, 0.0), (2.0, 0.0), 4.0));
    let pin = scene.add(Pin::new(GROUND, bar, 0.0, 0.0));
    let sim = scene.start().unwrap();
    assert_vector(
        sim.eval(formula!("constraintforce({pin})")),
        [0.0, G, 0.0],
        1e-12,
    );
    assert_vector(
        sim.eval(formula!("body[{bar}].a")),
        [0.0, -0.75 * G, -0.75 * G],
        1e-12,
    );
}

#[test]
fn a_speck_pinned_far_from_its_centre_swings_as_a_simple_pendulum() {
    let mut scene = on_earth();
    let speck = scene.add(Body::circle(1e-4).mass(1.0).at(6.0, -8.0));
    let pin = scene.add(Pin::new(GROUND, speck, 0.0, 0.0));
    let sim = scene.tolerance(1e-6).start().unwrap();
    assert_near(
        sim.eval(formula!("|constraintforce({pin})|")),
        0.8 * G,
        1e-4,
    );
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_two_to_one_gear_pair_shares_a_torque() {
    let mut scene = Scene::new();
    let large = scene.add(Body::circle(1.0).moment(3.0));
    let small = scene.add(Body::circle(0.6).moment(0.5).at(1.5, 0.0));
    scene.add(Pin::new(GROUND, large, 0.0, 0.0));
    scene.add(Pin::new(GROUND, small, 1.5, 0.0));
    let gear = scene.add(Gear::new(large, small, 2.0));
    scene.add(Torque::new(large, 10.0));
    let sim = run(&scene, 3.0);
    // The small gear adds its moment times the ratio squared: 10/(3 + 4·0.5) = 2 rad/s².
    let errors = [
        sim.eval(formula!("body[{large}].p.r - 9")),
        sim.eval(formula!("body[{small}].v.r + 12")),
        sim.eval(formula!("constraintforce({gear}).r + 2")),
        sim.eval(formula!("constraintforce({gear}, {large}).r + 4")),
    ];
    assert_worst("gear pair", errors, 1e-6);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_gear_ratio_may_change() {
    let mut scene = Scene::new();
    let driver = scene.add(Body::circle(1.0).spin(2.0).anchored());
    let follower = scene.add(Body::circle(1.0).moment(3.0).at(5.0, 0.0));
    let gear = scene.add(Gear::new(driver, follower, formula!("1 + t")));
    let sim = run(&scene, 2.0);
    assert_near(sim.eval(formula!("body[{follower}].p.r")), -8.0, 1e-9);
    assert_near(sim.eval(formula!("constraintforce({gear}).r")), -6.0, 1e-8);
}

#[test]
fn a_tonne_hangs_from_ten_light_links_without_stretch() {
    let mut scene = on_earth();
    let mut above = GROUND;
    for link in 0..10 {
        let top = -0.1 * f64::from(link);
        let body = scene.add(Body::rectangle(0.01, 0.1).mass(0.01).at(0.0, top - 0.05));
        scene.add(Pin::new(above, body, 0.0, top));
        above = body;
    }
    let load = scene.add(Body::circle(0.05).mass(1000.0).at(0.0, -1.05));
    scene.add(Pin::new(above, load, 0.0, -1.0));
    let sim = run(&scene, 5.0);
    let errors = [
        sim.eval(formula!("body[{load}].p.y + 1.05")),
        sim.eval(formula!("constraintforce(2).y")) - 1000.1 * G,
    ];
    assert_worst("hanging tonne", errors, 1e-6);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn a_chain_whips_without_losing_energy() {
    let mut scene = on_earth();
    let mut last = GROUND;
    for link in 0..12 {
        let from = 0.2 * f64::from(link);
        let body = scene.add(bar((from, 0.0), (from + 0.2, 0.0), 0.1));
        scene.add(Pin::new(last, body, from, 0.0));
        last = body;
    }
    assert_worst(
        "chain drift, J",
        energy_drift(&mut scene.start().unwrap(), 1.5),
        1e-6,
    );
}

#[test]
fn a_rod_from_a_driven_body_carries_its_acceleration() {
    let mut scene = on_earth();
    let crane = scene.add(
        Body::circle(0.1)
            .at(0.0, formula!("0.2*sin(3*t)"))
            .anchored(),
    );
    let load = scene.add(Body::particle(2.0).at(0.0, -1.0));
    let rod = scene.add(Rod::new(crane, load));
    let mut sim = scene.start().unwrap();
    assert_near(sim.eval(formula!("body[{load}].v.y")), 0.6, 1e-10);
    let errors = each_frame(&mut sim, 3.0, |world| {
        world.constraint(rod).force().x + 2.0 * (G - 1.8 * (3.0 * world.time()).sin())
    });
    assert_worst("driven rod, N", errors, 1e-6);
}

#[test]
fn redundant_joints_share_a_load_evenly_and_warn_once() {
    let mut scene = on_earth();
    let shelf = scene.add(Body::rectangle(2.0, 0.1).mass(6.0));
    let pins = [-1.0, 0.0, 1.0].map(|x| scene.add(Pin::new(GROUND, shelf, x, 0.0)));
    scene.add(Force::new(shelf, 9.0, 0.0));
    let sim = run(&scene, 1.0);
    for pin in pins {
        assert_vector(
            sim.eval(formula!("constraintforce({pin})")),
            [-3.0, 2.0 * G, 0.0],
            1e-9,
        );
    }
    assert_eq!(sim.warnings().len(), 1);
    assert_mentions(
        &sim.warnings()[0],
        &["constraint[2]", "constraint[4]", "least-norm"],
    );
}

#[test]
fn a_parallelogram_with_a_third_crank_turns_right_round() {
    let mut scene = on_earth();
    let plate = scene.add(
        Body::particle(1.0)
            .moment(1.0)
            .at(1.0, 1.0)
            .velocity(3.0, 0.0),
    );
    for (x, y) in [(0.0, 0.0), (2.0, 0.0), (1.0, 0.7)] {
        scene.add(Rod::new(fixed(x, y), Point::global(plate, x, y + 1.0)));
    }
    let mut sim = scene.start().unwrap();
    assert_worst("parallelogram drift, J", energy_drift(&mut sim, 5.0), 1e-6);
    assert_near(sim.eval(formula!("body[{plate}].p.r")), 0.0, 1e-7);
}

#[test]
fn a_joint_breaks_when_its_peak_force_passes_a_limit() {
    let mut scene = Scene::new();
    let wall = scene.add(Body::rectangle(1.0, 1.0).anchored());
    let block = scene.add(Body::rectangle(1.0, 0.5).mass(1.0).at(0.6, 0.0));
    scene.add_as(
        3,
        Pin::new(wall, block, 0.4, 0.0).active_when(formula!("output[4].y1 < 9.9")),
    );
    scene.add_as(
        4,
        Meter::new("pin").y("peak", formula!("max(output[4].y1, |constraintforce(3)|)")),
    );
    scene.add(Force::new(block, formula!("10*t"), 0.0));
    let sim = run(&scene, 2.0);
    // The frame at 1 s is the first to read more than 9.9 N.
    assert_near(sim.eval(formula!("output[4].y1")), 10.0, 1e-9);
    assert_near(sim.eval(formula!("body[{block}].v.x")), 15.0, 1e-9);
    assert_eq!(sim.eval(formula!("constraintforce(3)")), Vector::ZERO);
}

#[test]
fn a_joint_lets_go_at_the_instant_its_condition_fails() {
    let mut scene = on_earth();
    let bob = scene.add(Body::particle(1.0).at(-1.0, 0.0));
    scene.add(Rod::new(fixed(0.0, 0.0), bob).active_when(formula!("body[{bob}].p.x < 0")));
    let sim = run(&scene, 1.0);
    assert_near(
        sim.eval(formula!("body[{bob}].v.x")),
        (2.0 * G).sqrt(),
        1e-8,
    );
    let fall = sim.eval(formula!("-1 - body[{bob}].p.y"));
    assert_near(fall, sim.eval(formula!("sqr(body[{bob}].p.x)")) / 4.0, 1e-8);
}

#[test]
fn a_clutch_that_engages_shares_the_angular_momentum() {
    let mut scene = Scene::new();
    let engine = scene.add(Body::circle(0.5).moment(1.0).spin(8.0));
    let wheel = scene.add(Body::circle(0.5).moment(3.0).at(2.0, 0.0));
    scene.add(Gear::new(engine, wheel, -1.0).active_when(formula!("t > 0.513")));
    let sim = run(&scene, 1.0);
    assert_near(sim.eval(formula!("body[{wheel}].p.r")), 2.0 * 0.487, 1e-10);
}
