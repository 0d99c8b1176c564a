//! Scenes in which most things take no part in each event. The benchmarks share them.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

fn on_earth() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene
}

/// The height from which a ball of `bouncers` falls.
pub fn drop_height(index: u32) -> f64 {
    1.0 + 0.5 * (1.7 * f64::from(index)).sin()
}

/// Elastic balls of radius 0.1 m, 1 m apart, and then the floor, whose top is at y = 0.
pub fn bouncers(count: u32) -> Scene {
    let mut scene = on_earth();
    for index in 0..count {
        let ball = Body::circle(0.1).at(f64::from(index), drop_height(index));
        scene.add(ball.elasticity(1.0));
    }
    let floor = Body::rectangle(4.0 * f64::from(count), 1.0).at(0.0, -0.5);
    scene.add(floor.anchored().elasticity(1.0));
    scene
}

/// The relative errors of `count` such balls, which are the last bodies but their floor.
pub fn energy_errors(sim: &Simulation, count: u32) -> Vec<f64> {
    let bodies = sim.world().bodies();
    let others = bodies.len() - count as usize - 1;
    let error = |(ball, index): (BodyRef<'_>, u32)| {
        (ball.p().y + ball.v().y.powi(2) / (2.0 * 9.81)) / drop_height(index) - 1.0
    };
    bodies.skip(others).zip(0..count).map(error).collect()
}

/// A box of 1 kg, `body[1]`, that slides from x = 0 at 3 m/s with a friction of 0.02, and then a
/// row of anchored tiles 1 m long.
pub fn tiles(count: u32) -> Scene {
    let mut scene = on_earth();
    let block = Body::rectangle(0.5, 0.2).at(0.0, 0.1).mass(1.0);
    scene.add(block.velocity(3.0, 0.0).friction(0.02, 0.02));
    for index in 0..count {
        let tile = Body::rectangle(1.0, 0.2).at(f64::from(index), -0.1);
        scene.add(tile.anchored());
    }
    scene
}

/// A drum with six sides of 1 m, `body[1]`, that a motor turns at 3 rad/s, and balls of radius 0.05 m.
pub fn drum(balls: u32, elasticity: f64) -> Scene {
    let mut scene = on_earth();
    let corners = (0..6).map(|it| (TAU * f64::from(it) / 6.0).sin_cos());
    let drum = Body::outline(Outline::circle(1.1).hole(Outline::polygon(corners)));
    let drum = scene.add(drum.elasticity(elasticity));
    scene.add(Motor::new(GROUND, drum, 0.0, 0.0, Drive::velocity(3.0)));
    for index in 0..balls {
        let [x, y] = [index % 7, index / 7].map(|it| 0.18 * f64::from(it) - 0.5);
        let ball = Body::circle(0.05).at(x + 0.01 * f64::from(index).sin(), y);
        scene.add(ball.elasticity(elasticity));
    }
    scene
}
