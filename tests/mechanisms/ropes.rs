//! Ropes, pulleys and separators.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst, run};
use crate::{G, energy_drift, fixed, on_earth};

#[test]
fn an_atwood_machine() {
    let mut scene = on_earth();
    let heavy = scene.add(Body::circle(0.1).mass(3.0).at(-0.5, -5.0));
    let light = scene.add(Body::circle(0.1).mass(2.0).at(0.5, -5.0));
    let ends: [EndPoint; 4] = [
        heavy.into(),
        fixed(-0.5, 0.0).into(),
        fixed(0.5, 0.0).into(),
        light.into(),
    ];
    let pulley = scene.add(Pulley::new(ends));
    let (sim, tension) = (run(&scene, 2.0), 2.4 * G);
    let errors = [
        sim.eval(formula!("body[{light}].a.y")) - 0.2 * G,
        sim.eval(formula!("body[{heavy}].p.y")) + 5.0 + 0.4 * G,
        sim.eval(formula!("|constraintforce({pulley})|")) - tension,
        sim.eval(formula!("constraintforce({pulley}, {heavy}).y")) - tension,
        sim.eval(formula!("constraintforce({pulley}, ground).y")) + 2.0 * tension,
    ];
    assert_worst("Atwood machine", errors, 1e-6);
}

#[test]
fn a_rope_pendulum_goes_slack_at_the_textbook_angle() {
    for frame_time in [0.02, 0.3] {
        // With v² = 3.5·g·l at the bottom, the tension ends 30° above the horizontal.
        let mut scene = on_earth();
        let bob = scene.add(
            Body::particle(1.0)
                .at(0.0, -1.0)
                .velocity((3.5 * G).sqrt(), 0.0),
        );
        let rope = scene.add(Rope::new(fixed(0.0, 0.0), bob));
        let sim = run(scene.frame_time(frame_time), 0.8);
        assert_eq!(sim.eval(formula!("constraintforce({rope})")), Vector::ZERO);
        // In flight it keeps the x velocity that it left with: sqrt(g·sin θ)·sin θ.
        let sine = (sim.eval(formula!("sqr(body[{bob}].v.x)")) / G).cbrt();
        assert_worst(
            "slack angle, rad",
            [sine.asin() - 30.0_f64.to_radians()],
            1e-6,
        );
    }
}

#[test]
fn a_rope_snaps_taut_at_the_right_instant_with_its_elasticity() {
    let mut scene = on_earth();
    let bob = scene.add(Body::particle(2.0).at(0.0, -0.5));
    let rope = scene.add(Rope::new(fixed(0.0, 0.0), bob).length(1.5).elasticity(0.6));
    let (speed, mut sim) = ((2.0 * G).sqrt(), run(&scene, 0.6));
    assert_near(
        sim.eval(formula!("body[{bob}].v.y")),
        0.6 * speed - G * (0.6 - speed / G),
        1e-9,
    );
    assert_eq!(sim.stats().impacts, 1);
    sim.run_until(3.0).unwrap();
    assert_vector(sim.eval(formula!("body[{bob}].p")), [0.0, -1.5, 0.0], 1e-9);
    assert_near(
        sim.eval(formula!("constraintforce({rope}).x")),
        -2.0 * G,
        1e-9,
    );
}

#[test]
fn an_elastic_rope_keeps_the_energy_of_a_tumbling_body() {
    let mut scene = on_earth();
    let block = scene.add(Body::rectangle(0.4, 0.2).mass(1.0).at(0.3, 0.0).spin(2.0));
    scene.add(
        Rope::new(fixed(0.0, 0.0), Point::local(block, 0.2, 0.1))
            .length(1.0)
            .elasticity(1.0),
    );
    let mut sim = scene.start().unwrap();
    assert_worst("elastic rope drift, J", energy_drift(&mut sim, 10.0), 1e-6);
    assert!(sim.stats().impacts > 5);
}

#[test]
fn a_separator_turns_back_a_bullet_between_frames() {
    let mut scene = Scene::new();
    let bullet = scene.add(Body::particle(1.0).at(-7.0, 0.006).velocity(1000.0, 0.0));
    scene.add(
        Separator::new(fixed(0.0, 0.0), bullet)
            .length(0.01)
            .elasticity(1.0),
    );
    // It is mirrored in the normal (-0.8, 0.6).
    assert_vector(
        run(&scene, 0.1).eval(formula!("body[{bullet}].v")),
        [-280.0, 960.0, 0.0],
        1e-5,
    );
}

#[test]
fn a_ball_leaves_a_separator_at_two_thirds_of_its_height() {
    let mut scene = on_earth();
    let (x, y) = 0.1_f64.sin_cos();
    let ball = scene.add(Body::particle(1.0).at(x, y));
    scene.add(Separator::new(fixed(0.0, 0.0), ball));
    let cosine = 2.0 * y / 3.0;
    assert_near(
        run(&scene, 2.0).eval(formula!("body[{ball}].v.x")),
        (G * cosine).sqrt() * cosine,
        1e-7,
    );
}

#[test]
fn a_winch_lifts_by_shortening_its_rope() {
    let mut scene = on_earth();
    let load = scene.add(Body::particle(2.0).at(0.0, -5.0));
    let rope = scene.add(Rope::new(fixed(0.0, 0.0), load).length(formula!("5 - t*t")));
    let sim = run(&scene, 1.0);
    assert_near(sim.eval(formula!("body[{load}].v.y")), 2.0, 1e-8);
    assert_near(
        sim.eval(formula!("constraintforce({rope}).x")),
        -2.0 * (G + 2.0),
        1e-6,
    );
}

#[test]
fn of_three_ropes_only_those_that_pull_are_taut() {
    let mut scene = on_earth();
    let load = scene.add(Body::particle(1.0));
    let hooks = [(-1.0, 1.0), (1.0, 1.0), (0.3, -1.0)];
    let ropes = hooks.map(|(x, y)| scene.add(Rope::new(fixed(x, y), load)));
    let sim = run(&scene, 1.0);
    let total = ropes.iter().fold(Vector::ZERO, |sum, &rope| {
        assert!(sim.world().constraint(rope).force().x <= 1e-9);
        sum + sim.eval(formula!("constraintforce({rope}, {load})"))
    });
    assert_vector(total, [0.0, G, 0.0], 1e-9);
    assert_vector(sim.eval(formula!("body[{load}].p")), [0.0; 3], 1e-9);
}
