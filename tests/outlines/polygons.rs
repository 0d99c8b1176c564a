//! Polygons collide as the shape that was given, however their vertices line up.

use std::f64::consts::TAU;

use fastrand::Rng;
use formula_sim::prelude::*;

use crate::support::{assert_near, assert_worst};
use crate::{Place, on_earth, polar, run};

fn edges(polygon: &[Place]) -> impl Iterator<Item = (Place, Place)> {
    (polygon.iter().copied()).zip(polygon.iter().copied().cycle().skip(1))
}

/// How far a point is inside a polygon; negative outside. It shares no code with the library.
pub fn depth((x, y): Place, polygon: &[Place]) -> f64 {
    let (mut nearest, mut is_inside) = (f64::INFINITY, false);
    for ((ax, ay), (bx, by)) in edges(polygon) {
        let (dx, dy) = (bx - ax, by - ay);
        let along = (((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        nearest = nearest.min((x - ax - along * dx).hypot(y - ay - along * dy));
        is_inside ^= (ay > y) != (by > y) && x < ax + (y - ay) / dy * dx;
    }
    if is_inside { nearest } else { -nearest }
}

/// A staircase, a skyline, a star or a star on a grid, about 1 m across. It may cross itself.
fn random_polygon(random: &mut Rng) -> Vec<Place> {
    let (kind, most) = (random.u32(..4), [6, 14, 40][random.usize(..3)]);
    let count = random.u32(3..=most);
    let step = 1.0 / f64::from(count);
    let mut polygon = Vec::new();
    for n in (0..count).map(f64::from) {
        let height = [(n + 1.0) * step, 0.1 * f64::from(random.u32(1..6))][kind as usize % 2];
        let (x, y) = polar(0.1 + 0.4 * random.f64(), TAU * step * n);
        match kind {
            0 | 1 => polygon.extend([(n * step, height), ((n + 1.0) * step, height)]),
            2 => polygon.push((x + 0.5, y + 0.5)),
            _ => polygon.push((
                (10.0 * x + 5.0).round() * 0.1,
                (10.0 * y + 5.0).round() * 0.1,
            )),
        }
    }
    if kind < 2 {
        polygon.extend([(1.0, 0.0), (0.5, 0.0), (0.0, 0.0)]);
    }
    polygon.dedup();
    let first = random.usize(..polygon.len());
    polygon.rotate_left(first);
    if random.bool() {
        polygon.reverse();
    }
    polygon
}

fn with_speck(polygon: &[Place], speck: Body) -> Scene {
    let mut scene = Scene::new();
    scene.add(Body::polygon(polygon.to_vec()).anchored());
    scene.add(speck.elasticity(0.0));
    scene
}

#[test]
fn a_point_collides_exactly_where_it_is_inside() {
    const SPECK: f64 = 1e-5;
    let (mut polygons, mut misses) = (0, Vec::new());
    let notched = [(0, 0), (4, 0), (4, 5), (3, 4), (2, 4), (1, 2), (0, 1)];
    let notched = notched.map(|(x, y)| (f64::from(x) / 10.0, f64::from(y) / 10.0));
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let polygon = if seed < 5 {
            notched.to_vec()
        } else {
            random_polygon(random)
        };
        if with_speck(&polygon, Body::particle(1.0)).start().is_err() {
            continue;
        }
        polygons += 1;
        for _ in 0..10 {
            let (x, y) = (random.f64(), random.f64());
            let (speck, inside) = (Body::circle(SPECK).at(x, y), depth((x, y), &polygon));
            let sim = with_speck(&polygon, speck.clone()).start().unwrap();
            assert_eq!(
                sim.warnings().len(),
                usize::from(inside > -SPECK),
                "seed {seed}"
            );
            if inside > -SPECK {
                continue;
            }
            // It flies straight for as long as the inside test says that it is clear.
            let (vx, vy) = polar(1.0, TAU * random.f64());
            let room = |t: f64| -depth((x + vx * t, y + vy * t), &polygon) - SPECK;
            let clear = (0..2000).try_fold(0.0, |t, _| match room(t) {
                room if room < 1e-13 || t > 2.0 => Err(t),
                room => Ok(t + room),
            });
            let Err(clear) = clear else { continue };
            let mut scene = with_speck(&polygon, speck.velocity(vx, vy));
            let mut sim = run(scene.frame_time(0.5), clear - 1e-8);
            assert_eq!(sim.stats().impacts, 0, "seed {seed}");
            misses.push(sim.eval(formula!("body[2].p.x")) - (x + vx * sim.time()));
            sim.run_until(clear + 1e-8).unwrap();
            assert_eq!(sim.stats().impacts > 0, clear <= 2.0, "seed {seed}");
        }
    }
    assert!(polygons > 300, "{polygons}");
    assert_worst("path of a speck, m", misses, 1e-12);
}

#[test]
fn a_ball_lands_on_its_own_tread_of_any_staircase() {
    for steps in (2..30).map(f64::from) {
        let treads = (0..steps as u32)
            .map(f64::from)
            .flat_map(|n| [steps - n, steps - n - 1.0].map(|x| (0.25 * x, 0.2 * (n + 1.0))));
        let mut scene = on_earth();
        let foot = [(0.0, 0.0), (0.25 * steps, 0.0)];
        scene.add(Body::polygon(foot.into_iter().chain(treads)).anchored());
        scene.add(
            Body::circle(0.01)
                .at(0.37, 0.2 * steps + 0.1)
                .elasticity(0.0),
        );
        let height = run(&scene, 1.0).eval(formula!("body[2].p.y"));
        assert_near(height, 0.2 * (steps - 1.0) + 0.01, 1e-9);
    }
}

#[test]
fn bodies_that_share_a_group_pass_through_each_other() {
    let speed_after = |target: &[u32], ball: &[u32]| {
        let grouped = |body, groups: &[u32]| {
            groups
                .iter()
                .copied()
                .fold(body, Body::no_collisions_within)
        };
        let mut scene = Scene::new();
        scene.add(grouped(Body::rectangle(0.2, 1.0).anchored(), target));
        scene.add(grouped(
            Body::circle(0.1).at(-1.0, 0.0).velocity(1.0, 0.0),
            ball,
        ));
        run(&scene, 2.0).eval(formula!("body[2].v.x"))
    };
    assert_eq!(speed_after(&[0], &[0]), 1.0);
    assert_eq!(speed_after(&[1, 7], &[7, 9]), 1.0);
    assert_near(speed_after(&[1], &[2]), -0.5, 1e-12);
    assert_near(speed_after(&[1], &[]), -0.5, 1e-12);
}

#[test]
fn far_vertices_change_neither_the_motion_nor_the_steps() {
    let [short, long] = [400, 4000].map(|vertices| run(&crate::roads::road(vertices), 2.0));
    let place = |sim: &Simulation| sim.world().body(2).p().x;
    assert!(place(&short) > 6.0);
    assert_near(place(&long), place(&short), 1e-6);
    assert!(long.stats().steps < 2 * short.stats().steps);
}
