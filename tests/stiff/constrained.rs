//! Joints, contacts and their events under implicit steps.

use formula_sim::prelude::*;

use crate::{assert_stiff, overdamped, worst_error};

const G: f64 = 9.81;

#[test]
fn an_arm_turns_a_flywheel_through_a_stiff_coupling() {
    let mut scene = Scene::new();
    let arm = scene.add(Body::rectangle(1.0, 0.1).mass(2.0).moment(0.5).at(0.5, 0.0));
    let wheel = scene.add(Body::circle(0.2).mass(1.0).moment(1.0).at(1.0, 0.0));
    let pivot = scene.add(Pin::new(GROUND, arm, 0.0, 0.0));
    scene.add(Pin::new(arm, wheel, 1.0, 0.0));
    scene.add(TorsionSpring::new(arm, wheel).stiffness(1e8));
    scene.add(TorsionDamper::new(arm, wheel).coefficient(1e5));
    scene.add(Torque::new(arm, 3.0));
    // About the pivot the arm, with the wheel's mass, has 2 kg·m². The twist feels 2/3 kg·m².
    let twist = |time| 1e-8 - overdamped(1.5e5, 1.5e8, [1e-8, 0.0], time);
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 5.0, |world, time| {
        let (sin, cos) = (0.5 * time * time + twist(time) / 3.0).sin_cos();
        (world.body(wheel).p().x - cos).hypot(world.body(wheel).p().y - sin)
    });
    assert_stiff("arm and flywheel", &sim, error, 1e-8, 30_000);
    // At 5 rad/s and 1 rad/s², with a first moment of mass of 2 kg·m.
    let force = sim.world().constraint(pivot).force().magnitude();
    assert!(
        (force / (2.0 * 25.0_f64.hypot(1.0)) - 1.0).abs() < 1e-5,
        "{force}"
    );
}

fn floor() -> Body {
    Body::rectangle(100.0, 1.0).at(0.0, -0.5).anchored()
}

/// A ball falls from 1 m, while a stiff brake holds its spin to that of a varying torque.
pub fn braked_ball() -> (Scene, BodyId) {
    let mut scene = Scene::new();
    scene.add(floor().elasticity(0.8).friction(0.0, 0.0));
    let ball = Body::circle(0.5).mass(1.0).at(0.0, 1.5);
    let ball = scene.add(ball.elasticity(0.8).friction(0.0, 0.0));
    scene.add(Torque::new(
        ball,
        formula!("1e6 * (1*sin(t) - body[{ball}].v.r)"),
    ));
    scene.gravity(Gravity::vertical(G));
    (scene, ball)
}

#[test]
fn a_braked_ball_bounces_on_time_and_comes_to_rest() {
    let height = |time: f64| {
        let mut speed = (2.0 * G).sqrt();
        let mut flown = time + speed / G;
        while flown > 2.0 * speed / G && speed > 1e-9 {
            (flown, speed) = (flown - 2.0 * speed / G, 0.8 * speed);
        }
        (flown * (speed - 0.5 * G * flown)).max(0.0)
    };
    let (scene, ball) = braked_ball();
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 5.0, |world, time| {
        world.body(ball).p().y - 0.5 - height(time)
    });
    assert_stiff("braked ball", &sim, error, 1e-8, 30_000);
    assert!(sim.stats().impacts > 20);
}

#[test]
fn a_block_sticks_and_slips_behind_a_stiff_damper() {
    let (mass, damping) = (1.0, 1e6);
    let mut scene = Scene::new();
    scene.add(floor().friction(0.5, 0.3));
    let block = scene.add(
        Body::rectangle(1.0, 0.2)
            .mass(mass)
            .at(0.0, 0.1)
            .friction(0.5, 0.3),
    );
    // The damper's far end sets off at 0.1 s, and speeds up at 1 m/s² until it stops dead at 1 s.
    let pull = formula!("{damping} * (1*if(and(t > 0.1, t < 1), t - 0.1, 0) - body[{block}].v.x)");
    scene.add(Force::new(block, pull, 0.0));
    let mut sim = scene.gravity(Gravity::vertical(G)).start().unwrap();
    let error = worst_error(&mut sim, 2.0, |world, time| {
        // While it slides it lags by its friction and inertia, over the damping.
        let lag = mass * (0.3 * G + 1.0) / damping;
        let slid = (time - 0.1).clamp(0.0, 0.9);
        let coasted = if time > 1.01 {
            0.9 * mass / damping
        } else {
            0.0
        };
        world.body(block).p().x - (0.5 * slid * slid - lag * slid + coasted)
    });
    assert_stiff("dragged block", &sim, error, 1e-8, 30_000);
    assert!(sim.world().body(block).v().x.abs() < 1e-12);
}

#[test]
fn a_rope_goes_taut_on_a_weight_that_sinks_through_a_stiff_drag() {
    let mut scene = Scene::new();
    let weight = scene.add(Body::particle(1.0).at(0.0, -0.5));
    scene.add(Force::new(
        weight,
        0.0,
        formula!("-1e6 * (1 + body[{weight}].v.y)"),
    ));
    let rope = scene.add(Rope::new(GROUND, weight).length(1.01));
    let mut sim = scene.start().unwrap();
    let error = worst_error(&mut sim, 1.0, |world, time| {
        world.body(weight).p().y + (0.5 + time - 1e-6).min(1.01)
    });
    assert_stiff("sinking weight", &sim, error, 1e-9, 10_000);
    assert!((sim.world().constraint(rope).force().magnitude() - 1e6).abs() < 1e-3);
}
