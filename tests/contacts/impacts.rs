//! Bounces, and impacts that travel through touching bodies.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst};
use crate::{G, elastic, run, wall, with_floor};

fn dropped_ball(elasticity: f64) -> (Scene, BodyId) {
    let (mut scene, _) = with_floor();
    let ball = scene.add(
        Body::circle(0.1)
            .mass(2.0)
            .at(0.0, 1.1)
            .elasticity(elasticity),
    );
    (scene, ball)
}

/// The height that the ball's underside would rise to.
fn apex(sim: &Simulation) -> f64 {
    sim.eval(formula!("body[2].p.y - 0.1 + sqr(body[2].v.y)/(2*{G})"))
}

#[test]
fn an_elastic_ball_returns_to_its_height_after_a_hundred_bounces() {
    let sim = run(&dropped_ball(1.0).0, 200.0 * (2.0 / G).sqrt());
    assert_eq!(sim.stats().impacts, 100);
    assert_worst(
        "height after 100 bounces, m",
        [sim.eval(formula!("body[2].p.y")) - 1.1],
        1e-6,
    );
}

#[test]
fn each_apex_is_the_last_times_the_elasticity_squared_until_the_ball_rests() {
    for frame_time in [0.02, 0.001, 1.0] {
        let mut sim = dropped_ball(0.8).0.frame_time(frame_time).start().unwrap();
        let (mut landing, mut flight) = ((2.0 / G).sqrt(), 2.0 * (2.0 / G).sqrt());
        let ratios = (0..20).map(|_| {
            let before = apex(&sim);
            flight *= 0.8;
            sim.run_until(landing + flight / 2.0).unwrap();
            landing += flight;
            apex(&sim) / before - 0.64
        });
        assert_worst("apex ratio", ratios.collect::<Vec<_>>(), 1e-6);
        sim.run_until(7.0).unwrap();
        assert_vector(sim.eval(formula!("body[2].v")), [0.0; 3], 1e-12);
        assert_near(apex(&sim), 0.0, 1e-9);
        assert_near(sim.eval(formula!("normalforce(1, 2).y")), 2.0 * G, 1e-9);
        assert_eq!(sim.stats().crowd_frames, 0);
    }
}

#[test]
fn a_slow_ball_rebounds_from_a_wall() {
    let (mut scene, _) = with_floor();
    scene.add(wall(Body::rectangle(1.0, 1.0).at(0.61, 0.5)));
    let ball = scene.add(
        elastic(Body::circle(0.1))
            .elasticity(0.8)
            .at(0.0, 0.1)
            .velocity(0.01, 0.0),
    );
    assert_vector(
        run(&scene, 2.0).eval(formula!("body[{ball}].v")),
        [-0.008, 0.0, 0.0],
        1e-12,
    );
}

#[test]
fn only_the_last_ball_of_newtons_cradle_leaves() {
    for gap in [0.0, 1e-10, 1e-6, 1e-3] {
        let mut scene = Scene::new();
        scene.add(elastic(Body::circle(0.1)).at(-0.5, 0.0).velocity(1.0, 0.0));
        for ball in 0..4 {
            scene.add(elastic(Body::circle(0.1)).at(f64::from(ball) * (0.2 + gap), 0.0));
        }
        let sim = run(&scene, 1.0);
        for (ball, speed) in sim.world().bodies().zip([0.0, 0.0, 0.0, 0.0, 1.0]) {
            assert_vector(ball.v(), [speed, 0.0, 0.0], 1e-12);
        }
        assert_eq!((sim.stats().impacts, sim.warnings().len()), (4, 0));
    }
}

#[test]
fn a_hanging_cradle_passes_its_swing_across_and_back() {
    for uses_ropes in [false, true] {
        let mut scene = Scene::new();
        scene.gravity(Gravity::vertical(G));
        for ball in 0..5 {
            let (hook, (sin, cos)) = (
                0.2 * f64::from(ball),
                if ball == 0 { 0.5_f64 } else { 0.0 }.sin_cos(),
            );
            let body = scene.add(
                Body::circle(0.1)
                    .elasticity(1.0)
                    .friction(0.0, 0.0)
                    .at(hook - sin, -cos),
            );
            let hook = Point::global(GROUND, hook, 0.0);
            match uses_ropes {
                true => scene.add(Rope::new(hook, body)),
                false => scene.add(Rod::new(hook, body)),
            };
        }
        // A pendulum's period is that of a small swing over the mean of 1 and cos(θ/2).
        let mean = (0..5).fold((1.0, 0.25_f64.cos()), |(a, g): (f64, f64), _| {
            ((a + g) / 2.0, (a * g).sqrt())
        });
        let sim = run(&scene, 2.5 * std::f64::consts::TAU / G.sqrt() / mean.0);
        for (ball, x) in sim
            .world()
            .bodies()
            .zip([0.0, 0.2, 0.4, 0.6, 0.8 + 0.5_f64.sin()])
        {
            assert_near(ball.p().x, x, 1e-6);
        }
    }
}

#[test]
fn two_blocks_and_a_wall_count_the_digits_of_pi() {
    for (ratio, collisions) in [(100.0, 31), (1e4, 314), (1e6, 3141)] {
        let mut scene = Scene::new();
        scene.add(wall(Body::rectangle(1.0, 4.0).at(-0.5, 0.0)));
        scene.add(elastic(Body::rectangle(0.5, 0.5)).mass(1.0).at(1.0, 0.0));
        scene.add(
            elastic(Body::rectangle(1.0, 1.0))
                .mass(ratio)
                .at(3.0, 0.0)
                .velocity(-1.0, 0.0),
        );
        let sim = run(&scene, 60.0);
        assert_eq!(sim.stats().impacts, collisions);
        assert_near(sim.eval(formula!("kinetic()")) / ratio, 0.5, 1e-10);
    }
}

#[test]
fn a_bullet_does_not_pass_a_thin_wall() {
    for bullet in [Body::circle(0.005), Body::rectangle(0.01, 0.01)] {
        let mut scene = Scene::new();
        scene.add(wall(Body::rectangle(0.001, 1.0).at(7.3, 0.0)));
        let bullet = scene.add(bullet.velocity(1000.0, 0.0));
        let contact = 7.3 - 0.0055;
        let x = run(&scene, 0.02).eval(formula!("body[{bullet}].p.x"));
        assert_near(x, contact - 0.5 * (20.0 - contact), 1e-9);
    }
}

#[test]
fn the_tip_of_a_spinning_plank_does_not_pass_a_thin_wall() {
    for (x, y, width, height) in [(0.98, 0.0, 0.001, 4.0), (1.45, 0.0, 1.0, 0.001)] {
        let mut scene = Scene::new();
        scene.add(wall(Body::rectangle(width, height).at(x, y)));
        let plank = scene.add(elastic(Body::rectangle(2.0, 0.02)).angle(1.5).spin(1000.0));
        scene.add(Pin::new(GROUND, plank, 0.0, 0.0));
        let mut sim = scene.start().unwrap();
        for _ in 0..10 {
            sim.step().unwrap();
            let plank = sim.world().body(plank);
            assert!(
                (0.0..std::f64::consts::PI).contains(&plank.p().r),
                "{plank:?}"
            );
            assert_near(plank.v().r.abs(), 1000.0, 1e-6);
        }
    }
}

#[test]
fn the_normal_force_over_a_bounce_adds_up_to_the_floors_momentum() {
    let mut sim = dropped_ball(0.5).0.start().unwrap();
    let mut impulse = 0.0;
    for _ in 0..30 {
        sim.step().unwrap();
        impulse += 0.02 * sim.eval(formula!("normalforce(1, 2).y"));
        assert_eq!(
            sim.eval(formula!("normalforce(1, 2).y + normalforce(2, 1).y")),
            0.0
        );
    }
    assert_worst(
        "bounce momentum, N·s",
        [impulse - 2.0 * 1.5 * (2.0 * G).sqrt()],
        1e-9,
    );
}

#[test]
fn a_box_that_lands_flat_bounces_without_turning() {
    let (mut scene, _) = with_floor();
    let block = scene.add(Body::rectangle(1.0, 0.4).at(0.3, 1.2).elasticity(0.6));
    let (sim, speed) = (run(&scene, 0.6), (2.0 * G).sqrt());
    assert_vector(
        sim.eval(formula!("body[{block}].v")),
        [0.0, 1.6 * speed - 0.6 * G, 0.0],
        1e-9,
    );
}

#[test]
fn a_ball_that_hits_two_at_once_treats_them_alike() {
    let mut scene = Scene::new();
    let cue = scene.add(elastic(Body::circle(0.1)).at(-1.0, 0.0).velocity(1.0, 0.0));
    let upper = scene.add(elastic(Body::circle(0.1)).at(0.0, 0.1));
    scene.add(elastic(Body::circle(0.1)).at(0.0, -0.1));
    let sim = run(&scene, 2.0);
    assert_vector(sim.eval(formula!("body[{cue}].v")), [-0.2, 0.0, 0.0], 1e-9);
    assert_vector(
        sim.eval(formula!("body[{upper}].v")),
        [0.6, 0.2 * 3.0_f64.sqrt(), 0.0],
        1e-9,
    );
}

#[test]
fn a_driven_bat_sends_a_ball_off_at_twice_its_speed() {
    let mut scene = Scene::new();
    scene.add(wall(Body::rectangle(0.2, 1.0).at(formula!("t*t"), 0.0)));
    let ball = scene.add(elastic(Body::circle(0.1)).at(0.45, 0.0));
    assert_near(
        run(&scene, 0.7).eval(formula!("body[{ball}].v.x")),
        2.0,
        1e-8,
    );
}

#[test]
fn a_pinned_bar_struck_at_its_tip_keeps_the_angular_momentum() {
    let mut scene = Scene::new();
    let bar = scene.add(
        elastic(Body::rectangle(0.1, 2.0))
            .moment(1.0)
            .mass(2.0)
            .at(0.0, -1.0),
    );
    scene.add(Pin::new(GROUND, bar, 0.0, 0.0));
    let ball = scene.add(
        elastic(Body::circle(0.1))
            .mass(1.0)
            .at(-1.0, -1.5)
            .velocity(2.0, 0.0),
    );
    // Seen from the ball, the bar is a mass of 3/1.5² kg.
    let (sim, mass) = (run(&scene, 0.5), 3.0 / 2.25);
    assert_near(
        sim.eval(formula!("body[{ball}].v.x")),
        2.0 * (1.0 - mass) / (1.0 + mass),
        1e-9,
    );
    assert_near(
        sim.eval(formula!("body[{bar}].v.r")),
        4.0 / (1.0 + mass) / 1.5,
        1e-9,
    );
}

#[test]
fn an_impact_among_many_resting_contacts_passes_through_joints_as_it_would_alone() {
    let (mut scene, _) = with_floor();
    for place in 0..20 {
        scene.add(Body::rectangle(1.0, 1.0).at(10.0 + 2.0 * f64::from(place), 0.5));
    }
    // Three equal balls in a row, of which the last two are joined, fall together.
    let ball = |x: f64| elastic(Body::circle(0.1).mass(1.0).at(x, 5.0));
    let first = scene.add(ball(-0.3).velocity(3.0, 0.0));
    let [near, far] = [0.0, 1.0].map(|x| scene.add(ball(x)));
    scene.add(Rod::new(near, far));
    let sim = run(&scene, 0.1);
    let speed = |body: BodyId| sim.world().body(body).v().x;
    let errors = [speed(first) + 1.0, speed(near) - 2.0, speed(far) - 2.0];
    assert_worst("speed after a blow on a dumb-bell, m/s", errors, 1e-12);
}

/// One impulse at both corners stops it, so the second sends it back the way that it came.
#[test]
fn a_plank_that_falls_flat_lands_on_both_corners_at_a_loose_tolerance() {
    let error = |tilt: f64| {
        let (mut scene, _) = with_floor();
        let rise = 0.5 * tilt.sin() + 0.05 * tilt.cos() - 0.05;
        let plank = Body::rectangle(1.0, 0.1)
            .mass(1.0)
            .angle(tilt)
            .at(0.0, 0.05 + rise);
        let plank = scene.add(plank.friction(5.0, 5.0).elasticity(0.5));
        // About the top of the first rebound.
        let time = 1.5 * (2.0 * tilt / (1.5 * G)).sqrt();
        let sim = run(scene.tolerance(1e-6).frame_time(1.0), time);
        let energy = sim.world().kinetic() + G * (sim.world().body(plank).p().y - 0.05);
        energy / (G * rise) - 0.25
    };
    let tilts = (20..60).map(|it| 0.01 * f64::from(it));
    assert_worst("share of a plank's energy", tilts.map(error), 1e-5);
}
