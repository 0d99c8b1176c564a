//! Rests that contacts and friction decide.

use std::f64::consts::FRAC_PI_2;

use formula_sim::prelude::*;

use crate::{G, assert_within, ground, on_earth, rest_of};

/// Its top is at y = 0.
fn with_floor(friction: f64) -> (Scene, BodyId) {
    let mut scene = on_earth();
    let floor = Body::rectangle(40.0, 0.01).at(0.0, -0.005).anchored();
    let floor = scene.add(floor.friction(friction, friction).elasticity(1.0));
    (scene, floor)
}

#[test]
fn dropped_bodies_land_on_a_thin_floor_and_on_each_other() {
    let (mut scene, floor) = with_floor(0.5);
    let ball = scene.add(Body::circle(0.01).mass(2.0).at(-3.0, 10.0).elasticity(1.0));
    let tilted = scene.add(Body::rectangle(1.0, 0.4).at(3.0, 2.0).angle(0.4));
    let stack = [1.0, 3.0, 7.0].map(|y| scene.add(Body::rectangle(1.0, 0.5).at(0.02 * y, y)));
    let sim = rest_of(&scene);
    let [at, flat, top] = [ball, tilted, stack[2]].map(|body| sim.world().body(body).p());
    let support = sim.eval(formula!("normalforce({floor}, {ball}).y"));
    let errors = [
        at.x + 3.0,
        at.y - 0.01,
        support - 2.0 * G,
        flat.y - 0.2,
        flat.r,
        top.y - 1.25,
    ];
    assert_within("dropped", errors, 1e-8);
}

#[test]
fn a_ball_rolls_to_the_bottom_of_a_groove() {
    for friction in [0.0, 0.8] {
        let mut scene = on_earth();
        for side in [-1.0, 1.0] {
            let wall = Body::polygon([(0.0, 0.0), (4.0 * side, 0.0), (4.0 * side, 3.0)]);
            scene.add(wall.anchored().friction(friction, friction));
        }
        let ball = scene.add(Body::circle(0.4).at(3.0, 4.0).friction(friction, friction));
        let at = rest_of(&scene).world().body(ball).p();
        assert_within("groove", [at.x, at.y - 0.5], 1e-8);
    }
}

#[test]
fn a_block_stays_on_a_slope_only_if_friction_can_hold_it() {
    let on_slope = |friction: f64| {
        let (mut scene, _) = with_floor(friction);
        let block = Body::rectangle(1.0, 0.2)
            .mass(1.0)
            .at(0.0, 0.1)
            .name("block");
        let block = scene.add(block.friction(friction, friction));
        scene.add(Force::new(block, 0.3 * G, 0.0));
        (scene, block)
    };
    let (scene, block) = on_slope(0.4);
    assert_within("held", [rest_of(&scene).world().body(block).p().x], 1e-12);
    let (mut scene, block) = on_slope(0.2);
    assert!(
        scene
            .equilibrium()
            .unwrap_err()
            .to_string()
            .contains("block")
    );
    // It creeps until the spring carries what friction cannot.
    scene.add(Spring::new(ground(-5.0, 0.1), block).stiffness(G));
    assert_within(
        "crept",
        [rest_of(&scene).world().body(block).p().x - 0.1],
        1e-8,
    );
}

#[test]
fn a_ladder_stands_or_slides_down_as_its_friction_decides() {
    for (friction, angle) in [(0.6, 1.0), (0.1, 0.0)] {
        let (mut scene, _) = with_floor(friction);
        scene.add(
            Body::rectangle(1.0, 9.0)
                .at(0.5, 4.5)
                .anchored()
                .friction(0.0, 0.0),
        );
        let (sin, cos) = f64::sin_cos(1.0);
        let ladder = Body::rectangle(4.0, 0.1).at(-2.0 * cos - 0.05 * sin, 2.0 * sin + 0.05 * cos);
        let ladder = scene.add(ladder.angle(1.0).friction(friction, friction));
        assert_within(
            "ladder",
            [rest_of(&scene).world().body(ladder).p().r - angle],
            1e-8,
        );
    }
}

#[test]
fn a_balance_topples_but_not_into_a_wall() {
    let (mut scene, _) = with_floor(1.0);
    let poles = [-5.0, 5.0].map(|x| {
        let pole = scene.add(Body::rectangle(0.2, 2.0).at(x, 4.0));
        scene.add(Pin::new(GROUND, pole, x, 3.0));
        scene.add(Body::circle(0.4).at(x + 0.1 * x, 4.5).anchored());
        pole
    });
    let sim = rest_of(&scene);
    for (pole, side) in poles.into_iter().zip([-1.0, 1.0]) {
        let turned = side * sim.world().body(pole).p().r;
        assert_within("toppled", [turned - 2.0 * FRAC_PI_2], 1e-8);
    }
}

#[test]
fn a_car_settles_on_its_springs() {
    let (mut scene, floor) = with_floor(0.9);
    let car = scene.add(Body::rectangle(3.0, 0.3).mass(1000.0).at(0.0, 1.5));
    let wheels = [-1.0, 1.0].map(|x| {
        let wheel = scene.add(Body::circle(0.3).mass(20.0).at(x, 0.8));
        scene.add(Slot::new(car, wheel, x, 0.8, FRAC_PI_2));
        scene.add(Spring::new(Point::local(car, x, 0.0), wheel).stiffness(4e4));
        scene.add(Damper::new(Point::local(car, x, 0.0), wheel));
        wheel
    });
    let sim = rest_of(&scene);
    let (at, wheel) = (sim.world().body(car).p(), wheels[0]);
    let load = sim.eval(formula!("normalforce({floor}, {wheel}).y")) / (520.0 * G);
    assert_within(
        "car",
        [at.x, at.y - 1.0 + 500.0 * G / 4e4, at.r, load - 1.0],
        1e-8,
    );
}

#[test]
fn a_crowd_comes_to_rest_beside_an_exact_pendulum() {
    let (mut scene, _) = with_floor(0.5);
    let mut top = GROUND;
    for (row, column) in (0..8).flat_map(|row| (0..9 - row).map(move |column| (row, column))) {
        let x = 0.55 * (f64::from(column) + 0.5 * f64::from(row));
        top = scene.add(Body::rectangle(0.5, 0.5).at(x, 0.3 + 0.52 * f64::from(row)));
    }
    let bob = scene.add(Body::particle(1.0).at(-4.0, 5.0));
    scene.add(Rod::new(ground(-5.0, 5.0), bob));
    let sim = scene.equilibrium().unwrap();
    assert_within("crowd", [sim.world().body(top).p().y - 3.75], 2e-3);
    assert_within("beside it", [sim.world().body(bob).p().x + 5.0], 1e-8);
    assert!(sim.warnings()[0].message().contains("crowd"));
}

#[test]
fn a_marble_rests_at_the_bottom_of_a_bowl_and_rolls_at_its_frequency() {
    let bowl = Outline::start(-1.0, 0.0).arc_through((0.0, -1.0), (1.0, 0.0));
    let bowl = bowl.line_to(1.0, -1.2).line_to(-1.0, -1.2).close();
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene.add(Body::outline(bowl).anchored());
    let marble = scene.add(Body::circle(0.1).at(0.4, -0.5));
    let sim = scene.equilibrium().unwrap();
    let p = sim.world().body(marble).p();
    assert!(p.x.hypot(p.y + 0.9) < 1e-8, "{p:?}");
    let pace = std::f64::consts::TAU * sim.modes().unwrap()[0].frequency();
    assert!(
        (pace - f64::sqrt(9.81 / (1.5 * 0.9))).abs() < 1e-6,
        "{pace}"
    );
}

#[test]
fn a_bar_comes_to_rest_on_its_stop_and_friction_holds_another_up() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    let [stopped, held, free] =
        [(); 3].map(|()| scene.add(Body::rectangle(1.0, 0.02).at(0.5, 0.0).no_collisions()));
    scene.add(Pin::new(GROUND, stopped, 0.0, 0.0).limits(-0.5, 0.5));
    scene.add(Pin::new(GROUND, held, 0.0, 0.0).friction(0.6, 0.6, 1.0));
    scene.add(Pin::new(GROUND, free, 0.0, 0.0).limits(-2.0, 2.0));
    let puck = scene.add(Body::particle(1.0).at(5.0, 0.0));
    scene.add(FloorFriction::new(puck, 10.0));
    let sim = scene.equilibrium().unwrap();
    for (body, angle) in [
        (stopped, -0.5),
        (held, 0.0),
        (free, -std::f64::consts::FRAC_PI_2),
    ] {
        assert!(
            (sim.world().body(body).p().r - angle).abs() < 1e-8,
            "{body:?}"
        );
    }
    assert!(sim.world().body(puck).p().y.abs() < 1e-8);
    // Only the free bar can swing.
    let (modes, moment) = (sim.modes().unwrap(), 0.25 + 1.0004 / 12.0_f64);
    assert_eq!(modes.len(), 1);
    assert!(
        (modes[0].frequency() * std::f64::consts::TAU - (0.5 * 9.81 / moment).sqrt()).abs() < 1e-6
    );
}
