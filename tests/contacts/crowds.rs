//! Islands with too many events to follow, which are time-stepped.

use formula_sim::InstructionSet::{Avx2, Avx512, Baseline};
use formula_sim::prelude::*;

use crate::crowd_scenes::{discs_and_boxes, half_width, pour, pyramid};
use crate::random_scenes::deepest_overlap;
use crate::support::{assert_near, assert_worst, run, state_bits};
use crate::{G, energy};

#[test]
fn a_pyramid_of_210_boxes_stands() {
    let sim = run(&pyramid(20), 5.0);
    assert!(sim.stats().crowd_frames > 0);
    assert_worst(
        "pyramid top, m",
        [sim.eval(formula!("|body[211].p - vector(0, 19.5)|"))],
        1e-3,
    );
    let on_floor: f64 = (2..=21)
        .map(|id| sim.eval(formula!("normalforce(1, {id}).y")))
        .sum();
    assert_near(on_floor, 210.0 * G, 1e-3 * 210.0 * G);
    assert_near(
        sim.eval(formula!(
            "normalforce(209, 211).y + normalforce(210, 211).y"
        )),
        G,
        1e-3,
    );
}

#[test]
fn five_hundred_shapes_settle_in_a_bin() {
    let mut sim = pour(500).start().unwrap();
    let (first, mut last) = (energy(sim.world(), G), f64::INFINITY);
    for second in 1..=8 {
        sim.run_until(f64::from(second)).unwrap();
        let now = energy(sim.world(), G);
        assert!(now < last + 1e-5 * first, "{now} after {last}");
        last = now;
    }
    for body in sim.world().bodies().skip(1) {
        assert!(
            body.p().x.abs() < half_width(500) && body.p().y > 0.0,
            "{body:?}"
        );
    }
    // Nothing resists rolling, so a disc may still be crossing a hollow.
    let moving = sim.world().bodies().filter(|b| b.v().magnitude() > 1e-3);
    assert!(moving.count() <= 5);
    assert_worst(
        "kinetic share of the energy lost",
        [sim.world().kinetic() / (first - last)],
        1e-6,
    );
    assert_worst(
        "overlap in the bin, m",
        [deepest_overlap(sim.world())],
        0.003,
    );
    let [warning] = sim.warnings() else {
        panic!("{:?}", sim.warnings());
    };
    crate::support::assert_mentions(warning, &["time-stepping", "body[", "first order"]);
}

#[test]
fn bodies_away_from_a_crowd_keep_their_accuracy() {
    let mut scene = pour(100);
    let bob = scene.add(Body::circle(0.1).mass(1.0).at(-11.0, 0.0));
    scene.add(Rod::new(Point::global(GROUND, -10.0, 0.0), bob));
    scene.add(
        Body::rectangle(1.0, 1.0)
            .at(10.0, -0.5)
            .elasticity(1.0)
            .anchored(),
    );
    let ball = scene.add(Body::circle(0.1).at(10.0, 1.1).elasticity(1.0));
    let sim = run(&scene, 6.0 * (2.0 / G).sqrt());
    assert!(sim.stats().crowd_frames > 0);
    assert_near(
        sim.eval(formula!("sqr(body[{bob}].v)/2 + {G}*body[{bob}].p.y")),
        0.0,
        1e-7,
    );
    assert_near(sim.eval(formula!("body[{ball}].p.y")), 1.1, 1e-8);
}

#[test]
fn a_crowd_at_rest_wakes_for_a_push_or_a_blow() {
    let mut pushed = pyramid(10);
    pushed.add(Force::new(BodyId::new(56), 20.0, 0.0).active_when(formula!("t > 1")));
    assert_near(
        run(&pushed, 1.2).eval(formula!("body[56].v.x")),
        0.2 * (20.0 - 0.3 * G),
        0.1,
    );

    let mut struck = pyramid(10);
    struck.add(
        Body::circle(0.2)
            .mass(1.0)
            .at(-20.0, 9.5)
            .velocity(19.3, 0.5 * G),
    );
    assert!(run(&struck, 1.2).eval(formula!("body[56].p.x")) > 1.0);
}

#[test]
fn a_bullet_does_not_pass_a_thin_wall_inside_a_crowd() {
    let mut scene = pyramid(10);
    scene.add(Body::rectangle(0.001, 30.0).at(5.5, 15.0).anchored());
    let bullet = scene.add(Body::circle(0.005).at(1.0, 9.5).velocity(1000.0, 0.0));
    assert!(run(&scene, 0.04).eval(formula!("body[{bullet}].p.x")) < 5.5);
}

#[test]
fn joints_ropes_and_springs_work_inside_a_crowd() {
    let mut scene = pour(100);
    let paddle = scene.add(Body::rectangle(1.0, 0.1).at(0.0, 0.12));
    let guide =
        scene.add(Slot::new(GROUND, paddle, 0.0, 0.12, std::f64::consts::FRAC_PI_2).keyed());
    scene.add(Actuator::new(
        Point::global(GROUND, 0.0, -1.0),
        paddle,
        Drive::velocity(0.1),
    ));
    let rope = scene.add(Rope::new(Point::global(GROUND, 0.0, 4.0), BodyId::new(57)).length(2.5));
    let spring = Spring::new(BodyId::new(12), BodyId::new(13)).stiffness(2e4);
    let spring = scene.add(spring);
    let sim = run(&scene, 3.0);
    assert!(sim.stats().crowd_frames > 100);
    assert_near(sim.eval(formula!("body[{paddle}].p.y")), 0.42, 1e-6);
    assert_near(sim.eval(formula!("constraint[{guide}].dp.r")), 0.0, 1e-9);
    assert!(sim.eval(formula!("constraint[{rope}].length")) < 2.5 + 1e-5);
    assert_near(sim.eval(formula!("constraint[{spring}].length")), 0.5, 0.1);
}

#[test]
fn a_resumed_crowd_goes_on_bit_for_bit() {
    for (scene, pause) in [(pour(100), 0.3), (pour(100), 1.0), (pyramid(10), 0.5)] {
        let mut resumed = scene.resume(&run(&scene, pause).snapshot()).unwrap();
        resumed.run_until(1.5).unwrap();
        let unbroken = run(&scene, 1.5);
        assert_eq!(
            (state_bits(&resumed), resumed.stats()),
            (state_bits(&unbroken), unbroken.stats())
        );
    }
}

#[test]
fn a_crowd_has_the_same_bits_on_every_instruction_set() {
    let scene = discs_and_boxes(100, 0.0);
    let [baseline, wider @ ..] = [Baseline, Avx2, Avx512].map(|set| {
        let mut sim = scene.start().unwrap();
        sim.use_instruction_set(set);
        sim.run_until(1.5).unwrap();
        assert!(sim.stats().crowd_frames > 20);
        state_bits(&sim)
    });
    assert!(wider.iter().all(|it| *it == baseline));
}

#[test]
fn a_tray_that_carries_a_hundred_boxes_passes_on_all_their_weight() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    let floor = scene.add(Body::rectangle(300.0, 1.0).at(0.0, -1.5).anchored());
    let tray = scene.add(Body::rectangle(200.0, 1.0).mass(50.0).at(0.0, -0.5));
    for place in 0..100 {
        scene.add(Body::rectangle(1.0, 1.0).at(2.0 * f64::from(place) - 99.0, 0.5));
    }
    let sim = run(&scene, 0.5);
    assert!(sim.stats().crowd_frames > 0);
    let on_tray = |id: u32| sim.eval(formula!("normalforce({id}, {tray}).y"));
    assert_near(on_tray(floor.id()), 150.0 * G, 1e-3);
    assert_worst(
        "force of a box, N",
        (3..103).map(|id| on_tray(id) + G),
        1e-5,
    );
}
