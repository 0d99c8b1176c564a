//! Outlines with arcs, curves and holes, and polygons of any form, through the public API.
//!
//! `cargo test --test outlines -- --nocapture` prints the measured errors.

mod cams;
mod dxf;
mod gears;
mod meetings;
mod polygons;
mod roads;
mod rolling;
mod shapes;
#[allow(dead_code)]
#[path = "../core/support.rs"]
mod support;
mod svg;

use formula_sim::prelude::*;

const G: f64 = 9.81;

type Place = (f64, f64);

fn on_earth() -> Scene {
    let mut scene = Scene::new();
    scene.gravity(Gravity::vertical(G));
    scene
}

/// A pair takes the lower of each coefficient, so against this the other body's count.
fn wall(body: Body) -> Body {
    body.anchored().friction(10.0, 10.0).elasticity(1.0)
}

fn polar(radius: f64, angle: f64) -> Place {
    (radius * angle.cos(), radius * angle.sin())
}

fn rectangle(width: f64, height: f64) -> Outline {
    let signs = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
    Outline::polygon(signs.map(|(x, y)| (0.5 * width * x, 0.5 * height * y)))
}

fn ellipse(a: f64, b: f64) -> Outline {
    Outline::curve(|u| {
        let (x, y) = polar(1.0, std::f64::consts::TAU * u);
        (a * x, b * y)
    })
}

fn energy(world: &World) -> f64 {
    let potential: f64 = world.bodies().map(|b| b.mass() * G * b.p().y).sum();
    world.kinetic() + potential
}

/// Runs a scene that must need no time-stepping, and give no warning.
#[track_caller]
fn run(scene: &Scene, time: f64) -> Simulation {
    let sim = support::run(scene, time);
    assert_eq!(sim.stats().crowd_frames, 0, "{:?}", sim.stats());
    assert_eq!(sim.warnings(), []);
    sim
}

/// The area, the centroid's x and y, and the polar moment of the area about the centroid.
#[track_caller]
fn properties(outline: Outline) -> [f64; 4] {
    let mut scene = Scene::new();
    scene.add(Body::outline(outline));
    let sim = scene.start().unwrap();
    let body = sim.world().body(1);
    [body.mass(), body.p().x, body.p().y, body.moment()]
}

/// Each is held to a `share` of its own scale.
#[track_caller]
fn assert_properties(outline: Outline, expected: [f64; 4], share: f64) {
    let scales = [
        expected[0],
        expected[0].sqrt(),
        expected[0].sqrt(),
        expected[3],
    ];
    for ((found, expected), scale) in properties(outline).into_iter().zip(expected).zip(scales) {
        support::assert_near(found, expected, share * scale);
    }
}

/// What `reader` makes of a file that holds `text`.
fn read<T>(text: &str, reader: impl FnOnce(Drawing) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("drawing");
    std::fs::write(&path, text).unwrap();
    reader(Drawing::new(path))
}
