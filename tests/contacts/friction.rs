//! Static and kinetic friction, and rolling.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst};
use crate::{G, energy, run, wall, with_floor};

/// A 25° slope that falls to the right, with `body[2]` on it, its centre `height` above the surface.
fn on_slope(body: Body, height: f64) -> (Scene, f64, f64) {
    let (angle, mut scene) = (25.0_f64.to_radians(), Scene::new());
    let (sin, cos) = angle.sin_cos();
    scene.gravity(Gravity::vertical(G));
    scene.add(wall(
        Body::rectangle(100.0, 1.0)
            .angle(-angle)
            .at(-0.5 * sin, -0.5 * cos),
    ));
    scene.add(
        body.mass(1.0)
            .friction(0.5, 0.3)
            .angle(-angle)
            .at(height * sin, height * cos),
    );
    (scene, sin, cos)
}

#[test]
fn a_block_rests_on_a_slope_for_ten_minutes() {
    let (scene, sin, cos) = on_slope(Body::rectangle(0.4, 0.2), 0.1);
    let sim = run(&scene, 600.0);
    let moved = sim.eval(formula!("|body[2].p - vector(0.1*{sin}, 0.1*{cos})|"));
    assert_worst("creep on a slope, m", [moved], 1e-9);
    let normal = sim.eval(formula!("|normalforce(1, 2)|"));
    let friction = sim.eval(formula!("|frictionforce(1, 2)|"));
    assert_worst(
        "forces on a slope, N",
        [normal - G * cos, friction - G * sin],
        1e-9,
    );
    assert_vector(
        sim.eval(formula!("normalforce(1, 2) + frictionforce(1, 2)")),
        [0.0, G, 0.0],
        1e-9,
    );
}

#[test]
fn once_pushed_the_block_slides_on_kinetic_friction() {
    let (mut scene, sin, cos) = on_slope(Body::rectangle(0.4, 0.2), 0.1);
    let push = Force::new(BodyId::new(2), cos, -sin).active_when(formula!("and(t > 1, t < 1.01)"));
    scene.add(push);
    let (sim, expected) = (run(&scene, 3.0), G * (sin - 0.3 * cos));
    assert_worst(
        "sliding acceleration, m/s²",
        [sim.eval(formula!("|body[2].a|")) - expected],
        1e-9,
    );
    assert_near(
        sim.eval(formula!("|body[2].v|")),
        2.0 * expected + 0.01,
        1e-9,
    );
}

#[test]
fn a_disc_rolls_down_the_slope() {
    let (scene, sin, _) = on_slope(Body::circle(0.2), 0.2);
    let (sim, expected) = (run(&scene, 3.0), 2.0 / 3.0 * G * sin);
    assert_worst(
        "rolling acceleration, m/s²",
        [sim.eval(formula!("|body[2].a|")) - expected],
        1e-9,
    );
    assert_near(sim.eval(formula!("-0.2*body[2].v.r")), 3.0 * expected, 1e-9);
}

#[test]
fn a_block_starts_at_exactly_the_static_limit() {
    for frame_time in [0.02, 0.7] {
        let (mut scene, _) = with_floor();
        let block = scene.add(
            Body::rectangle(1.0, 0.2)
                .mass(1.0)
                .at(0.0, 0.1)
                .friction(0.5, 0.3),
        );
        scene.add(Force::new(block, formula!("2*t"), 0.0));
        let (start, mut sim) = (0.25 * G, scene.frame_time(frame_time).start().unwrap());
        sim.run_until(start - 1e-6).unwrap();
        assert_near(sim.eval(formula!("body[2].p.x")), 0.0, 1e-12);
        assert_near(sim.eval(formula!("frictionforce(1, 2).x + 2*t")), 0.0, 1e-9);
        let expected = 9.0 - start * start - 0.3 * G * (3.0 - start);
        assert_worst(
            "speed after breaking away, m/s",
            [run(&scene, 3.0).eval(formula!("body[2].v.x")) - expected],
            1e-6,
        );
    }
}

#[test]
fn a_push_that_passes_the_limit_only_inside_a_frame_still_moves_the_block() {
    let distance = |frame_time| {
        let (mut scene, _) = with_floor();
        let block = scene.add(
            Body::rectangle(1.0, 0.2)
                .mass(1.0)
                .at(0.0, 0.1)
                .friction(0.5, 0.5),
        );
        scene.add(Force::new(block, formula!("0.6*{G}*sin(pi*t)"), 0.0));
        run(scene.frame_time(frame_time), 1.0).eval(formula!("body[2].p.x"))
    };
    assert!(distance(0.01) > 0.01);
    assert_near(distance(1.0), distance(0.01), 1e-8);
}

#[test]
fn a_sliding_block_stops_and_stays() {
    let (mut scene, _) = with_floor();
    scene.add(
        Body::rectangle(1.0, 0.2)
            .at(0.0, 0.1)
            .velocity(3.0, 0.0)
            .friction(0.5, 0.3),
    );
    let sim = run(&scene, 5.0);
    assert_vector(
        sim.eval(formula!("body[2].p")),
        [9.0 / (0.6 * G), 0.1, 0.0],
        1e-9,
    );
    assert_vector(sim.eval(formula!("frictionforce(1, 2)")), [0.0; 3], 1e-9);
}

#[test]
fn dry_friction_takes_the_same_off_each_swing_of_an_oscillator() {
    let (mut scene, _) = with_floor();
    let block = scene.add(
        Body::rectangle(1.0, 0.2)
            .mass(1.0)
            .at(1.0, 0.1)
            .friction(0.25, 0.2),
    );
    scene.add(
        Spring::new(Point::global(GROUND, -5.0, 0.1), block)
            .stiffness(25.0)
            .rest_length(5.0),
    );
    let mut rest = 1.0_f64;
    while 25.0 * rest.abs() > 0.25 * G {
        rest = 2.0 * 0.2 * G / 25.0 * rest.signum() - rest;
    }
    assert_near(run(&scene, 10.0).eval(formula!("body[2].p.x")), rest, 1e-8);
}

#[test]
fn blocks_pushed_in_a_row_each_stand_on_their_own_weight() {
    let (mut scene, _) = with_floor();
    for (x, mass) in [(0.0, 1.0), (1.0, 3.0), (2.0, 2.0)] {
        scene.add(Body::rectangle(1.0, 0.2).mass(mass).at(x, 0.1));
    }
    scene.add(Force::new(BodyId::new(2), formula!("15*t"), 0.0));
    let sim = run(&scene, 2.0);
    assert_near(sim.eval(formula!("normalforce(1, 3).y")), 3.0 * G, 1e-8);
    assert_near(sim.eval(formula!("normalforce(2, 3).x")), 25.0, 1e-8);
    assert_near(sim.eval(formula!("normalforce(3, 4).x")), 10.0, 1e-8);
}

#[test]
fn a_belt_brings_a_box_up_to_its_speed() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene.add(wall(
        Body::rectangle(100.0, 1.0).at(0.0, -0.5).velocity(2.0, 0.0),
    ));
    scene.add(Body::rectangle(1.0, 0.2).at(0.0, 0.1).friction(0.5, 0.4));
    assert_near(
        run(&scene, 3.0).eval(formula!("body[2].p.x")),
        6.0 - 2.0 / (0.4 * G),
        1e-9,
    );
}

#[test]
fn a_ladder_stands_until_both_of_its_ends_give_way() {
    // With the friction μ at both ends, a ladder holds down to tan θ = (1 - μ²)/(2μ).
    let limit = (0.75_f64).atan();
    for (angle, slips) in [(limit + 1e-3, false), (limit - 1e-3, true)] {
        let (mut scene, _) = with_floor();
        scene.add(wall(Body::rectangle(1.0, 10.0).at(-0.5, 5.0)));
        let (sin, cos) = angle.sin_cos();
        let outline = [(0.0, 2.0 * sin), (2.0 * cos, 0.0), (cos + 1e-4, sin + 1e-4)];
        let ladder = scene.add(Body::polygon(outline).mass(5.0).friction(0.5, 0.4));
        let speed = run(&scene, 0.2).eval(formula!("|body[{ladder}].v|"));
        assert!(if slips { speed > 0.05 } else { speed < 1e-12 }, "{speed}");
    }
}

#[test]
fn a_motor_drives_a_cart_through_its_wheels() {
    let (mut scene, _) = with_floor();
    let cart = scene.add(Body::rectangle(2.0, 0.2).mass(7.0).at(0.0, 0.3));
    let wheels =
        [-0.8, 0.8].map(|x| scene.add(Body::circle(0.25).mass(1.0).at(x, 0.25).friction(0.9, 0.7)));
    scene.add(Motor::new(cart, wheels[0], -0.8, 0.25, Drive::force(-2.5)));
    scene.add(Pin::new(cart, wheels[1], 0.8, 0.25));
    // Each wheel counts one and a half times its mass: 10 N move 10 kg.
    assert_vector(
        run(&scene, 2.0).eval(formula!("body[{cart}].v")),
        [2.0, 0.0, 0.0],
        1e-9,
    );
}

#[test]
fn a_ball_rolls_off_a_sphere_at_ten_seventeenths_of_its_height() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene.add(Body::circle(0.9).anchored().friction(1e7, 1e7));
    let (x, y) = 0.1_f64.sin_cos();
    scene.add(
        Body::circle(0.1)
            .mass(1.0)
            .moment(0.004)
            .at(x, y)
            .friction(1e7, 1e7),
    );
    let cosine = 10.0 / 17.0 * y;
    assert_near(
        run(&scene, 2.0).eval(formula!("body[2].v.x")),
        (G * cosine).sqrt() * cosine,
        1e-6,
    );
}

#[test]
fn painleves_rod_goes_on_and_gains_no_energy() {
    for (degrees, friction, spin) in [
        (60.0_f64, 2.0, 0.0),
        (70.0, 3.0, 0.0),
        (31.0, 1.6667, 0.0),
        (45.0, 2.0, 2.0),
    ] {
        for speed in [-5.0, 5.0] {
            let (mut scene, _) = with_floor();
            let (sin, cos) = degrees.to_radians().sin_cos();
            let (x, y) = (cos - 0.005 * sin, sin + 0.005 * cos);
            let rod = Body::rectangle(2.0, 0.01)
                .mass(1.0)
                .angle(degrees.to_radians())
                .at(x, y);
            scene.add(
                rod.velocity(speed, spin * x)
                    .spin(spin)
                    .friction(friction, friction)
                    .elasticity(0.0),
            );
            let first = energy(scene.start().unwrap().world(), G);
            let sim = run(&scene, 3.0);
            assert!(energy(sim.world(), G) < first);
            assert_near(sim.eval(formula!("body[2].p.y")), 0.005, 1e-3);
        }
    }
}
