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

/// A drum of radius 1 m, `body[1]`, that a motor turns at 2 rad/s, with balls of radius 0.1 m.
pub fn drum(balls: u32) -> Scene {
    let mut scene = on_earth();
    let drum = scene.add(Body::outline(
        Outline::circle(1.1).hole(Outline::circle(1.0)),
    ));
    scene.add(Motor::new(GROUND, drum, 0.0, 0.0, Drive::velocity(2.0)));
    for index in 0..balls {
        // A sunflower's spiral keeps them apart.
        let radius = 0.135 * (f64::from(index) + 0.5).sqrt();
        let (y, x) = (0.381_966 * TAU * f64::from(index)).sin_cos();
        scene.add(Body::circle(0.1).at(radius * x, radius * y));
    }
    scene
}
