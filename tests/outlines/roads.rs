//! A scene whose cost should not depend on its far vertices. The benchmarks share it.

use formula_sim::prelude::*;

/// A wheel, `body[2]`, that rolls a few metres on a wavy road with a vertex every 5 cm.
pub fn road(vertices: u32) -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    let top = (0..vertices).map(|n| 0.05 * f64::from(n));
    let end = 0.05 * f64::from(vertices - 1);
    let outline = top
        .map(|x| (x, 0.02 * x.cos()))
        .chain([(end, -1.0), (0.0, -1.0)]);
    scene.add(Body::polygon(outline).anchored());
    let wheel = Body::circle(0.3).at(3.0, 0.3).elasticity(0.0);
    scene.add(wheel.velocity(2.0, 0.0).spin(-2.0 / 0.3));
    scene
}
