//! Coming to rest, and leaving it: where a choice must not turn on rounding, or on a step's error.

use fastrand::Rng;
use formula_sim::prelude::*;

use crate::support::{assert_near, assert_worst};
use crate::{G, by_events, on_earth};

/// Adds, about `x`, a pendulum or a slider that carries one. A force drives it to its stops.
fn add_mechanism(scene: &mut Scene, x: f64, seed: u64) -> BodyId {
    let mut random = Rng::with_seed(seed);
    let elasticity = [0.0, 0.4, 0.7][random.usize(..3)];
    let friction = [0.0, 0.1, 0.3][random.usize(..3)];
    let mut base = GROUND;
    if random.bool() {
        base = scene.add(Body::circle(0.1).mass(0.5 + random.f64()).at(x, 0.0));
        let guide = Slot::new(GROUND, base, x, 0.0, random.f64()).keyed();
        let guide = guide.limits(-0.3, 0.3).elasticity(elasticity);
        scene.add(guide.friction(1.5 * friction, friction));
    }
    let arm = Body::rectangle(0.4, 0.1).mass(0.5).at(x + 0.3, 0.0);
    let arm = scene.add(arm.velocity(0.0, random.f64()));
    let hinge = Pin::new(base, arm, x + 0.1, 0.0).limits(-0.5, 0.6);
    scene.add(
        hinge
            .elasticity(elasticity)
            .friction(2.0 * friction, friction, 0.05),
    );
    scene.add(Force::new(arm, 3.0, -2.0));
    arm
}

#[test]
fn each_rests_where_it_would_alone_with_no_time_stepping() {
    let mut errors = Vec::new();
    for first in (0..120).step_by(3) {
        let places = [(first, 0.0), (first + 1, 5.0), (first + 2, 10.0)];
        let mut together = Scene::new();
        let arms = places.map(|(seed, x)| add_mechanism(&mut together, x, seed));
        let together = by_events(&together, 4.0);
        assert!(
            together.stats().steps < 3000,
            "{first}: {:?}",
            together.stats()
        );
        for (arm, (seed, x)) in arms.into_iter().zip(places) {
            let mut alone = Scene::new();
            let twin = add_mechanism(&mut alone, x, seed);
            let expected = by_events(&alone, 4.0).world().body(twin).p();
            errors.push((together.world().body(arm).p() - expected).magnitude());
        }
    }
    assert_worst("place of rest beside others, m", errors, 1e-7);
}

#[test]
fn a_rough_hinge_leaves_its_stop_when_the_only_two_torques_cancel() {
    // The spring's torque at the stop is 1.2 N·m.
    let parting = (std::f64::consts::PI - f64::asin(1.2 / 3.0)) / 4.0;
    for (seed, frame) in (0..200).zip([0.02, 0.003].into_iter().cycle()) {
        let (mut scene, mut random) = (Scene::new(), Rng::with_seed(seed));
        let arm = Body::circle(0.12).mass(0.5 + 0.2 * random.f64());
        let y = random.f64();
        let arm = scene.add(arm.at(-3.0, y));
        let hinge = Pin::new(GROUND, arm, -2.6, y);
        scene.add(hinge.limits(-0.5, 0.6).friction(0.6, 0.3, 0.05));
        scene.add(Torque::new(arm, formula!("3*sin(4*t)")));
        scene.add(TorsionSpring::new(GROUND, arm).stiffness(2.0));
        let scene = scene.frame_time(frame);
        let spin = |time: f64| by_events(scene, time).world().body(arm).v().r;
        assert_near(spin(parting - 1e-3), 0.0, 1e-12);
        assert!(spin(parting + 1e-2) < 0.0);
    }
}

/// A slider that carries a pendulum is pushed back with a force between its two limits of friction.
#[test]
fn a_slide_that_ends_is_held_by_static_friction_at_any_tolerance() {
    for seed in 0..100 {
        let (mut scene, mut random) = (on_earth(), Rng::with_seed(seed));
        let speed = 0.5 + random.f64();
        let slider = scene.add(Body::circle(0.1).mass(1.0).velocity(speed, 0.0));
        scene.add(
            Slot::new(GROUND, slider, 0.0, 0.0, 0.0)
                .keyed()
                .friction(2.0, 0.1),
        );
        let bob = scene.add(
            Body::circle(0.01)
                .mass(0.1)
                .at(0.3, 0.0)
                .velocity(speed, 0.0),
        );
        scene.add(Pin::new(slider, bob, 0.0, 0.0));
        scene.add(Force::new(slider, -0.8 * G, 0.0));
        let sim = by_events(scene.tolerance(1e-6).frame_time(0.37), 0.37);
        assert_near(sim.world().body(slider).v().x, 0.0, 1e-12);
    }
}

/// A bead is thrown up its slot, and would pass the stop by a millimetre and be back within a frame.
#[test]
fn a_brief_touch_of_a_stop_is_found_beside_a_redundant_hold() {
    let mut scene = on_earth();
    let table = scene.add(Body::rectangle(1.0, 0.1).mass(1.0).at(5.0, 0.0));
    for x in [4.6, 5.4] {
        scene.add(FloorFriction::new(Point::global(table, x, 0.0), 50.0));
    }
    let speed = 3.0;
    let bead = scene.add(Body::circle(0.1).velocity(0.0, speed));
    let (stop, up) = (
        speed * speed / (2.0 * G) - 1e-3,
        std::f64::consts::FRAC_PI_2,
    );
    scene.add(Slot::new(GROUND, bead, 0.0, 0.0, up).limits(-10.0, stop));
    let arrival = (speed - (2.0 * G * 1e-3).sqrt()) / G;
    let sim = by_events(scene.frame_time(1.0), 1.0);
    assert_near(sim.world().body(bead).v().y, -G * (1.0 - arrival), 1e-7);
}
