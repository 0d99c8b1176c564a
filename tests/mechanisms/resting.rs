//! Mechanisms that come to rest on their stops side by side. One that rests has no acceleration to
//! measure its speed by, and must not be stirred by the events of the others.

use fastrand::Rng;
use formula_sim::prelude::*;

use crate::by_events;
use crate::support::assert_worst;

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
