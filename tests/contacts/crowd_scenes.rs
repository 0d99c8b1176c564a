//! Large scenes, which the benchmarks share. Gravity is 9.81 m/s², and `body[1]` is the floor.

use formula_sim::prelude::*;

/// Boxes of 1 m and 1 kg, with `rows` in the bottom row. The top box is added last.
pub fn pyramid(rows: u32) -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(9.81));
    scene.add(
        Body::rectangle(f64::from(rows) + 20.0, 1.0)
            .at(0.0, -0.5)
            .anchored(),
    );
    for row in 0..rows {
        for place in 0..rows - row {
            let x = f64::from(place) - 0.5 * f64::from(rows - row - 1);
            scene.add(Body::rectangle(1.0, 1.0).at(x, f64::from(row) + 0.5));
        }
    }
    scene
}

/// A seeded circle, rectangle, triangle or L that fits in a circle of radius `reach`.
pub fn mixed_shape(random: &mut fastrand::Rng, reach: f64) -> Body {
    let [a, b] = [0; 2].map(|_| reach * (0.4 + 0.3 * random.f64()));
    let shape = match random.u32(..4) {
        0 => Body::circle(a),
        1 => Body::rectangle(2.0 * a, 2.0 * b),
        2 => Body::polygon([(-a, -b), (a, -b), (0.0, b)]),
        _ => Body::polygon([(-a, -b), (a, -b), (a, 0.0), (0.0, 0.0), (0.0, b), (-a, b)]),
    };
    shape.angle(7.0 * random.f64())
}

/// Half the inside width of the bin for `count` shapes.
pub fn half_width(count: u32) -> f64 {
    0.25 * f64::from(count.isqrt() + 1)
}

/// `count` mixed shapes that fall into a concave bin.
pub fn pour(count: u32) -> Scene {
    let (mut scene, mut random) = (Scene::new(), fastrand::Rng::with_seed(5));
    scene.gravity(Gravity::vertical(9.81));
    let (inner, columns) = (half_width(count), count.isqrt());
    let (outer, top) = (inner + 0.2, 4.0 * inner);
    let right = [(outer, -0.2), (outer, top), (inner, top), (inner, 0.0)];
    let left = right.into_iter().rev().map(|(x, y)| (-x, y));
    scene.add(Body::polygon(right.into_iter().chain(left)).anchored());
    for index in 0..count {
        let (column, row) = (f64::from(index % columns), f64::from(index / columns));
        let shape = mixed_shape(&mut random, 0.24);
        scene.add(shape.at(0.5 * (column + 1.0) - inner, 0.5 * (row + 1.0)));
    }
    scene
}

/// The floor and the two walls of a bin, and then `count` discs and boxes that fall into it.
pub fn discs_and_boxes(count: u32, elasticity: f64) -> Scene {
    let (mut scene, mut random) = (Scene::new(), fastrand::Rng::with_seed(5));
    scene.gravity(Gravity::vertical(9.81));
    let (inner, columns) = (half_width(count), count.isqrt());
    let floor = Body::rectangle(2.0 * inner + 2.0, 1.0).at(0.0, -0.5);
    let wall = |side: f64| Body::rectangle(1.0, 4.0 * inner).at(side * (inner + 0.5), 2.0 * inner);
    for part in [floor, wall(-1.0), wall(1.0)] {
        scene.add(part.anchored());
    }
    for index in 0..count {
        let [a, b] = [0; 2].map(|_| 0.1 + 0.07 * random.f64());
        let shape = match random.bool() {
            true => Body::circle(a),
            false => Body::rectangle(2.0 * a, 2.0 * b).angle(7.0 * random.f64()),
        };
        let (column, row) = (f64::from(index % columns), f64::from(index / columns));
        let x = 0.5 * (column + 1.0) - inner + 0.02 * random.f64();
        scene.add(shape.elasticity(elasticity).at(x, 0.5 * (row + 1.0)));
    }
    scene
}
