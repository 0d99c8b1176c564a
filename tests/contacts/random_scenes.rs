//! Conservation and overlap, on seeded random scenes.

use fastrand::Rng;
use formula_sim::prelude::*;

use crate::crowd_scenes::mixed_shape;
use crate::support::{assert_vector, assert_worst};
use crate::{G, energy, wall, with_floor};

type Place = (f64, f64);

/// A body's corners, or none for a circle.
fn outline(body: BodyRef) -> Vec<Place> {
    let (origin, centre) = (body.p(), body.cofm().offset());
    let (sin, cos) = origin.r.sin_cos();
    let mut corners: Vec<Vector> = (1..=8).map(|n| body.vertex(n.into())).collect();
    while corners.pop_if(|last| *last == Vector::ZERO).is_some() {}
    let placed = corners.into_iter().map(|corner| corner - centre);
    placed
        .map(|c| {
            (
                origin.x + cos * c.x - sin * c.y,
                origin.y + sin * c.x + cos * c.y,
            )
        })
        .collect()
}

/// How far `point` is inside a body; negative outside. It shares no code with the library.
fn depth((x, y): Place, body: BodyRef, outline: &[Place]) -> f64 {
    if outline.is_empty() {
        return body.radius() - (x - body.p().x).hypot(y - body.p().y);
    }
    let (mut nearest, mut is_inside) = (f64::INFINITY, false);
    for (&(ax, ay), &(bx, by)) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let (dx, dy) = (bx - ax, by - ay);
        let along = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        nearest = nearest.min((x - ax - along * dx).hypot(y - ay - along * dy));
        is_inside ^= (ay > y) != (by > y) && x < ax + (y - ay) / dy * dx;
    }
    if is_inside { nearest } else { -nearest }
}

/// The greatest depth of any corner or circle in another body.
pub fn deepest_overlap(world: &World) -> f64 {
    let bodies: Vec<_> = world.bodies().map(|body| (body, outline(body))).collect();
    let mut deepest = 0.0_f64;
    for (body, corners) in &bodies {
        let centre = [(body.p().x, body.p().y)];
        let points = if corners.is_empty() {
            &centre[..]
        } else {
            corners
        };
        for (other, outline) in bodies.iter().filter(|(other, _)| other.id() != body.id()) {
            let depths = points
                .iter()
                .map(|&point| depth(point, *other, outline) + body.radius());
            deepest = depths.fold(deepest, f64::max);
        }
    }
    deepest
}

/// Adds up to six shapes, each in its own cell, that head for each other.
fn scatter(scene: &mut Scene, random: &mut Rng) {
    for cell in 0..random.u32(2..=6) {
        let (x, y) = (f64::from(cell % 3) - 1.0, f64::from(cell / 3) + 0.6);
        let [vx, vy, spin, mass, kinetic] = [0; 5].map(|_| random.f64());
        let elasticity = [0.0, 1.0, random.f64(), random.f64()][random.usize(..4)];
        let body = mixed_shape(random, 0.5)
            .at(x, y)
            .mass(0.2 + 5.0 * mass)
            .elasticity(elasticity);
        let body = body
            .velocity(vx - 0.5 - 2.0 * x, vy + 1.7 - 2.0 * y)
            .spin(8.0 * spin - 4.0);
        scene.add(body.friction(kinetic * (1.0 + 0.5 * random.f64()), kinetic));
    }
}

/// Linear momentum, and angular momentum about the origin.
fn momentum(world: &World) -> Vector {
    world.bodies().fold(Vector::ZERO, |sum, body| {
        let (p, linear) = (body.p(), body.v() * body.mass());
        sum + Vector::new(
            linear.x,
            linear.y,
            body.moment() * body.v().r + p.x * linear.y - p.y * linear.x,
        )
    })
}

/// Steps a scene, and checks that its energy never rises. Returns its deepest overlap.
#[track_caller]
fn check_frames(sim: &mut Simulation, g: f64, frames: u32, seed: u64) -> f64 {
    let (mut last, mut deepest) = (energy(sim.world(), g), 0.0_f64);
    for _ in 0..frames {
        sim.step()
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let now = energy(sim.world(), g);
        assert!(
            now <= last + 1e-7,
            "seed {seed}: {now} after {last}, at {sim:?}"
        );
        (last, deepest) = (now, deepest.max(deepest_overlap(sim.world())));
    }
    deepest
}

#[test]
fn free_bodies_keep_their_momentum_and_gain_no_energy() {
    let mut impacts = 0;
    let overlaps = (0..200).map(|seed| {
        let mut scene = Scene::new();
        scatter(&mut scene, &mut Rng::with_seed(seed));
        let mut sim = scene.start().unwrap();
        let first = momentum(sim.world());
        let deepest = check_frames(&mut sim, 0.0, 50, seed);
        assert_vector(momentum(sim.world()), first.into(), 1e-7);
        impacts += sim.stats().impacts;
        deepest
    });
    assert_worst("overlap in flight, m", overlaps, 1e-6);
    assert!(impacts > 400);
}

#[test]
fn bodies_in_a_box_gain_no_energy_and_do_not_sink() {
    let (mut followed, mut stepped) = (Vec::new(), vec![0.0]);
    for seed in 0..40 {
        let (mut scene, _) = with_floor();
        for side in [-2.0, 2.0] {
            scene.add(wall(Body::rectangle(0.5, 20.0).at(side, 10.0)));
        }
        scatter(&mut scene, &mut Rng::with_seed(seed));
        let mut sim = scene.start().unwrap();
        let deepest = check_frames(&mut sim, G, 150, seed);
        match sim.stats().crowd_frames {
            0 => followed.push(deepest),
            _ => stepped.push(deepest),
        }
    }
    assert!(
        followed.len() > stepped.len(),
        "time-stepping is the exception"
    );
    assert_worst("overlap with events followed, m", followed, 1e-6);
    assert_worst("overlap after time-stepping, m", stepped, 0.005);
}
