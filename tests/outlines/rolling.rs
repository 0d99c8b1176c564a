//! Marbles in bowls, loops and on domes, and curved bodies that rock.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use allocation_counter::measure;
use formula_sim::prelude::*;

use crate::support::{assert_near, assert_worst, state_bits};
use crate::{G, ellipse, energy, on_earth, polar, rectangle, run, wall};

/// The complete elliptic integral of the first kind, by the arithmetic-geometric mean.
fn elliptic(modulus: f64) -> f64 {
    let start = (1.0, (1.0 - modulus * modulus).sqrt());
    FRAC_PI_2
        / (0..12)
            .fold(start, |(a, b), _| (0.5 * (a + b), (a * b).sqrt()))
            .0
}

/// Three ways to give a hollow of radius 1 about the origin.
fn bowls() -> [Outline; 3] {
    let cup = Outline::start(-1.0, 0.0).arc_through((0.0, -1.0), (1.0, 0.0));
    let cup = cup.line_to(1.2, 0.0).line_to(1.2, -1.2).line_to(-1.2, -1.2);
    [
        cup.line_to(-1.2, 0.0).close(),
        Outline::circle(1.001).hole(Outline::circle(1.0)),
        rectangle(3.0, 3.0).hole(ellipse(1.0, 1.0)),
    ]
}

fn marble_in(bowl: Outline, marble: Body) -> Scene {
    let (mut scene, (x, y)) = (on_earth(), polar(0.9, 1.0 - FRAC_PI_2));
    scene.add(wall(Body::outline(bowl)));
    scene.add(marble.at(x, y).mass(1.0).friction(2.0, 2.0));
    scene
}

#[test]
fn a_marble_in_a_bowl_keeps_its_period_and_its_energy() {
    let period = 4.0 * (1.5 * 0.9 / G).sqrt() * elliptic(0.5_f64.sin());
    let marbles = || [Body::circle(0.1), Body::outline(ellipse(0.1, 0.1))];
    for (bowl, marble) in bowls()
        .into_iter()
        .flat_map(|it| marbles().map(|m| (it.clone(), m)))
    {
        let scene = marble_in(bowl, marble);
        let mut sim = scene.start().unwrap();
        let (first, swing) = (energy(sim.world()), G * 0.9 * (1.0 - 1.0_f64.cos()));
        let drifts = (1..=100).map(|n| {
            sim.run_until(0.1 * f64::from(n)).unwrap();
            (energy(sim.world()) - first) / swing
        });
        assert_worst("energy of a marble", drifts, 1e-8);
        assert_eq!((sim.stats().crowd_frames, sim.stats().impacts), (0, 0));
        let late = run(&scene, 4.25 * period).eval(formula!("body[2].p.x / body[2].v.x"));
        assert_worst("period of a marble", [late / (4.25 * period)], 1e-7);
    }
}

#[test]
fn a_ball_needs_the_root_of_five_g_r_to_loop_the_loop() {
    let least = (5.0 * G * 0.9).sqrt();
    for track in bowls().into_iter().skip(1) {
        let force_at_top = |speed: f64| {
            let mut scene = on_earth();
            scene.add(wall(Body::outline(track.clone())));
            let ball = Body::circle(0.1).mass(1.0).friction(0.0, 0.0);
            scene.add(ball.at(0.0, -0.9).velocity(speed, 0.0));
            let time = 1.8 / speed * elliptic((4.0 * G * 0.9).sqrt() / speed);
            run(&scene, time).eval(formula!("-normalforce(1, 2).y"))
        };
        let speed = least * (1.0 + 1e-7);
        let found = (speed * speed - 0.9 * force_at_top(speed)).sqrt();
        assert_worst("least speed for a loop", [found / least - 1.0], 1e-8);
        assert_eq!(force_at_top(least * (1.0 - 1e-7)), 0.0);
    }
}

#[test]
fn a_ball_leaves_a_dome_at_the_textbook_angle() {
    let half = Outline::start(1.0, 0.0).arc_through((0.0, 1.0), (-1.0, 0.0));
    for dome in [half.close(), ellipse(1.0, 1.0)] {
        let mut scene = on_earth();
        scene.add(wall(Body::outline(dome)));
        let ball = Body::circle(0.1).friction(0.0, 0.0);
        scene.add(ball.at(0.0, 1.1).velocity(0.5, 0.0));
        // It leaves at the speed `sqrt(g·r·cos θ)`, and keeps the level part of that.
        let level = run(&scene, 2.0).eval(formula!("body[2].v.x"));
        let found = (level * level / (G * 1.1)).cbrt().acos();
        let expected = ((2.0 + 0.25 / (G * 1.1)) / 3.0).acos();
        assert_worst("angle of leaving a dome", [found - expected], 1e-7);
    }
}

#[test]
fn a_wheel_crosses_from_a_line_to_an_arc_and_back_without_an_impact() {
    let (x, y) = polar(1.0, -0.25 * PI);
    let pipe = Outline::start(-2.0, 1.0).arc_through((-1.0 - x, 1.0 + y), (-1.0, 0.0));
    let pipe = pipe
        .line_to(1.0, 0.0)
        .arc_through((1.0 + x, 1.0 + y), (2.0, 1.0));
    let pipe = pipe.line_to(2.0, -1.0).line_to(-2.0, -1.0).close();
    let mut scene = on_earth();
    scene.add(wall(Body::outline(pipe)));
    let wheel = Body::outline(Outline::circle(0.1).hole(Outline::circle(0.08))).mass(1.0);
    scene.add(
        wheel
            .at(0.0, 0.1)
            .velocity(2.0, 0.0)
            .spin(-20.0)
            .friction(3.0, 3.0),
    );
    let (first, sim) = (energy(run(&scene, 0.0).world()), run(&scene, 10.0));
    assert_near(energy(sim.world()), first, 1e-7);
    assert_eq!(sim.stats().impacts, 0);
}

#[test]
fn an_ellipse_rocks_with_the_period_of_small_swings() {
    let (a, b, spin) = (0.3, 0.2, 1e-3);
    let period = TAU * (((a * a + b * b) / 4.0 + b * b) / (G * (a * a / b - b))).sqrt();
    let mut scene = on_earth();
    scene.add(wall(Body::rectangle(5.0, 1.0).at(0.0, -0.5)));
    let rocker = Body::outline(ellipse(a, b)).at(0.0, b);
    scene.add(rocker.velocity(-spin * b, 0.0).spin(spin));
    let late = run(&scene, 3.0 * period).eval(formula!("body[2].p.r / body[2].v.r"));
    assert_near(late / (3.0 * period), 0.0, 1e-6);
}

#[test]
fn a_run_on_curves_resumes_bit_for_bit_and_not_on_another_outline() {
    let [cup, _, hollow] = bowls();
    let scene = marble_in(hollow, Body::outline(ellipse(0.1, 0.07)));
    let mut sim = run(&scene, 0.5);
    let snapshot = sim.snapshot();
    let mut resumed = scene.resume(&snapshot).unwrap();
    sim.run_until(2.0).unwrap();
    resumed.run_until(2.0).unwrap();
    assert_eq!(state_bits(&sim), state_bits(&resumed));
    let other = marble_in(cup, Body::outline(ellipse(0.1, 0.07)));
    assert!(other.resume(&snapshot).is_err());
}

#[test]
fn a_warm_step_along_one_edge_allocates_nothing() {
    let (mut scene, (x, y)) = (on_earth(), polar(0.9, 0.05 - FRAC_PI_2));
    scene.add(wall(Body::outline(bowls()[1].clone().rotated(0.25))));
    scene.add(Body::circle(0.1).at(x, y));
    let mut sim = scene.threads(1).start().unwrap();
    let advance = |sim: &mut Simulation| (0..150).for_each(|_| sim.step().unwrap());
    (0..3).for_each(|_| advance(&mut sim));
    sim.clear_recording();
    assert_eq!(measure(|| advance(&mut sim)).count_total, 0);
}

/// The ramp's edges meet in a cusp, and its underside is right below whatever runs onto it.
#[test]
fn bodies_run_up_a_ramp_that_thins_to_nothing_and_back() {
    for angle in (0..4).map(|n| 0.7 * f64::from(n)) {
        let (x, y) = polar(1.0, -0.25 * PI);
        let ramp = Outline::start(0.0, 0.0).arc_through((x, 1.0 + y), (1.0, 1.0));
        let ramp = ramp.line_to(1.0, 0.0).close().rotated(angle);
        for body in [Body::circle(0.1), Body::rectangle(0.2, 0.2)] {
            let mut scene = on_earth();
            scene.add(body.at(-0.5, 0.1).velocity(2.0, 0.0).friction(0.0, 0.0));
            scene.add(wall(Body::rectangle(20.0, 1.0).at(0.0, -0.5)));
            scene.add(wall(Body::outline(ramp.clone()).angle(-angle)));
            assert_near(run(&scene, 2.0).eval(formula!("body[1].v.x")), -2.0, 1e-6);
        }
    }
}

#[test]
fn a_marble_is_found_at_rest_in_a_bowl_and_its_mode_is_rolling() {
    for bowl in bowls() {
        let sim = marble_in(bowl, Body::circle(0.1)).equilibrium().unwrap();
        assert_near(sim.eval(formula!("body[2].p.x")), 0.0, 1e-7);
        let frequency = sim.modes().unwrap()[0].frequency();
        assert_near(frequency, (G / (1.5 * 0.9)).sqrt() / TAU, 1e-6);
    }
}
