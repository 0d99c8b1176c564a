//! Each kind of outline meets each: at rest, in flight, overlapped and in a crowd.

use std::f64::consts::TAU;

use fastrand::Rng;
use formula_sim::prelude::*;

use crate::polygons::depth;
use crate::support::{self, assert_mentions, assert_near, assert_vector, assert_worst};
use crate::{G, Place, ellipse, energy, on_earth, polar, rectangle, run, wall};

/// A square of 1 m that meets others along its boundary, since it has a hole.
fn frame() -> Body {
    Body::outline(rectangle(1.0, 1.0).hole(Outline::circle(0.2))).mass(1.0)
}

/// 2 m long and 1 m high, with round ends.
fn stadium() -> Outline {
    let lower = Outline::start(-0.5, -0.5).line_to(0.5, -0.5);
    let upper = lower.arc_through((1.0, 0.0), (0.5, 0.5)).line_to(-0.5, 0.5);
    upper.arc_through((-1.0, 0.0), (-0.5, -0.5)).close()
}

#[test]
fn flush_bodies_land_on_each_other_and_rest() {
    let kinds = || [frame(), Body::rectangle(1.0, 1.0), Body::outline(stadium())];
    for (lower, upper) in kinds()
        .into_iter()
        .flat_map(|a| kinds().map(|b| (a.clone(), b)))
    {
        for (x, y) in [(0.0, 1.0), (0.0, 1.3), (0.2, 1.3)] {
            let mut scene = on_earth();
            scene.add(wall(lower.clone()));
            scene.add(upper.clone().mass(1.0).at(x, y));
            let sim = run(&scene, 2.0);
            assert_vector(sim.eval(formula!("body[2].p")), [x, 1.0, 0.0], 1e-8);
            assert_near(sim.eval(formula!("normalforce(1, 2).y")), G, 1e-8);
        }
    }
}

#[test]
fn a_block_slides_over_the_seams_of_tiles() {
    for block in [frame(), Body::rectangle(1.0, 1.0), Body::outline(stadium())] {
        let mut scene = on_earth();
        scene.add(block.at(0.0, 1.0).velocity(4.0, 0.0).friction(0.2, 0.2));
        (-1..7).for_each(|x| _ = scene.add(wall(frame().at(f64::from(x), 0.0))));
        let end = [16.0 / (0.4 * G), 1.0, 0.0];
        assert_vector(run(&scene, 3.0).eval(formula!("body[1].p")), end, 1e-5);
    }
}

#[test]
fn a_pin_turns_in_a_hole_that_it_fits_exactly() {
    let bored = Body::outline(Outline::circle(0.2).hole(Outline::circle(0.1)));
    // The second is time-stepped at moments, and a crowd's forces are less exact.
    for (pin, tolerance) in [(Body::circle(0.2), 1e-8), (bored, 1e-4)] {
        let mut scene = on_earth();
        scene.add(wall(frame()));
        scene.add(pin.mass(1.0).friction(0.0, 0.0).spin(3.0));
        let sim = support::run(&scene, 1.0);
        assert_vector(sim.eval(formula!("body[2].p")), [0.0, 0.0, 3.0], tolerance);
        assert_vector(
            sim.eval(formula!("normalforce(1, 2)")),
            [0.0, G, 0.0],
            G * tolerance,
        );
    }
}

#[test]
fn a_ball_wedges_in_a_hollow_that_is_narrower_than_itself() {
    // In `y = x²` a ball of radius r rests at the height r² + 1/4.
    let vase = Outline::start(-2.0, 4.0).curve(|u| (4.0 * u - 2.0, (4.0 * u - 2.0).powi(2)));
    let mut scene = on_earth();
    scene.add(wall(Body::outline(
        vase.line_to(2.0, -1.0).line_to(-2.0, -1.0).close(),
    )));
    scene.add(
        Body::circle(0.6)
            .at(0.1, 2.0)
            .elasticity(0.0)
            .friction(0.0, 0.0),
    );
    scene.air_resistance(AirResistance::linear(2.0));
    let sim = run(&scene, 20.0);
    assert_vector(sim.eval(formula!("body[2].p")), [0.0, 0.61, 0.0], 1e-6);
}

#[test]
fn nothing_passes_through_a_thin_curved_wall() {
    let shell = Body::outline(Outline::circle(1.0001).hole(Outline::circle(1.0)));
    for bullet in [
        Body::circle(0.01),
        Body::rectangle(0.01, 0.02),
        Body::outline(ellipse(0.02, 0.01)),
    ] {
        let mut scene = Scene::new();
        scene.add(wall(shell.clone()));
        scene.add(
            bullet
                .at(0.3, 0.0)
                .velocity(100.0, 400.0)
                .friction(0.0, 0.0)
                .elasticity(1.0),
        );
        let (first, sim) = (run(&scene, 0.0).world().kinetic(), run(&scene, 0.1));
        assert!(sim.eval(formula!("|body[2].p|")) < 1.0 && sim.stats().impacts > 10);
        assert_near(sim.world().kinetic() / first, 1.0, 1e-7);
    }
}

#[test]
fn outlines_that_start_overlapped_are_named_and_sink_no_deeper() {
    for body in [Body::circle(0.5), frame(), Body::outline(ellipse(0.8, 0.5))] {
        let mut scene = on_earth();
        let floor = rectangle(20.0, 2.0).hole(Outline::circle(0.1));
        scene.add(wall(Body::outline(floor).at(0.0, -1.0)));
        scene.add(body.at(0.0, 0.45).velocity(1.0, 0.0).friction(0.0, 0.0));
        let sim = support::run(&scene, 2.0);
        assert_mentions(
            &sim.warnings()[0],
            &["body[1] and body[2] overlap by 0.05 m"],
        );
        assert_vector(sim.eval(formula!("body[2].p")), [2.0, 0.45, 0.0], 1e-8);
    }
}

#[test]
fn a_body_that_starts_deep_inside_an_outline_is_named_and_passes_out() {
    let mut scene = on_earth();
    let ring = Outline::circle(2.0).hole(Outline::circle(1.0));
    scene.add(wall(Body::outline(ring)));
    scene.add(Body::circle(0.1).at(0.0, 1.5).elasticity(0.0));
    let sim = support::run(&scene, 2.0);
    assert_mentions(&sim.warnings()[0], &["body[1] and body[2] overlap deeply"]);
    assert_near(sim.eval(formula!("body[2].p.y")), -0.9, 1e-8);
}

#[test]
fn outlines_that_a_joint_lets_go_collide_once_they_have_parted() {
    let mut scene = on_earth();
    let ring = Outline::circle(2.0).hole(Outline::circle(1.0));
    let ring = scene.add(wall(Body::outline(ring)));
    let ball = scene.add(Body::circle(0.1).at(0.0, 1.5).elasticity(0.0));
    scene.add(RigidJoint::new(ring, ball, 0.0, 1.5).active_when(formula!("t < 0.1")));
    assert_near(run(&scene, 2.0).eval(formula!("body[2].p.y")), -0.9, 1e-8);
}

/// A body's rim, as the test knows it: points along it, and about how far inside any point is.
type Rim = (Vec<Place>, Box<dyn Fn(Place) -> f64>);

/// A seeded body within `reach` of its origin.
fn random_body(random: &mut Rng, reach: f64) -> (Body, Rim) {
    let (a, b, lobes) = (
        reach * (0.7 + 0.3 * random.f64()),
        0.5 * reach,
        random.u32(2..5),
    );
    let around = |count: u32, radius: &dyn Fn(f64) -> f64| -> Vec<Place> {
        let angles = (0..count).map(|n| TAU * f64::from(n) / f64::from(count));
        angles.map(|angle| polar(radius(angle), angle)).collect()
    };
    let radial = |radius: Box<dyn Fn(f64) -> f64>| -> Rim {
        (
            around(400, &radius),
            Box::new(move |(x, y)| radius(y.atan2(x)) - x.hypot(y)),
        )
    };
    let straight =
        |corners: Vec<Place>| -> Rim { (corners.clone(), Box::new(move |it| depth(it, &corners))) };
    let flower = move |angle: f64| a * (0.8 + 0.2 * (f64::from(lobes) * angle).cos());
    let (square, petals) = (around(4, &|_| a), around(40, &flower));
    match random.u32(..7) {
        0 => (Body::circle(a), radial(Box::new(move |_| a))),
        1 => (Body::polygon(square.clone()), straight(square)),
        2 => {
            let bored = Outline::polygon(square.clone()).hole(Outline::circle(0.3 * a));
            (Body::outline(bored), straight(square))
        }
        3 => {
            let radius = move |angle: f64| a * b / (b * angle.cos()).hypot(a * angle.sin());
            (Body::outline(ellipse(a, b)), radial(Box::new(radius)))
        }
        4 => {
            let outline = Outline::curve(|u| polar(flower(TAU * u), TAU * u));
            (Body::outline(outline), radial(Box::new(flower)))
        }
        5 => (Body::polygon(petals.clone()), straight(petals)),
        _ => {
            let half = Outline::start(a, 0.0).arc_through((0.0, a), (-a, 0.0));
            let inside = move |(x, y): Place| y.min(a - x.hypot(y));
            (
                Body::outline(half.close()),
                (around(400, &|_| a)[..=200].to_vec(), Box::new(inside)),
            )
        }
    }
}

/// Seeded bodies in a grid, in a hollow of this `radius` about the origin. The hollow comes last.
fn heap(seed: u64, columns: u32, rows: u32, radius: f64) -> (Scene, Vec<Rim>) {
    let (mut scene, random, mut rims) = (on_earth(), &mut Rng::with_seed(seed), Vec::new());
    for cell in 0..columns * rows {
        let [x, y] = [(cell % columns, columns), (cell / columns, rows)]
            .map(|(place, count)| 0.5 * f64::from(place) - 0.25 * f64::from(count - 1));
        let ((body, rim), friction) = (random_body(random, 0.24), 0.6 * random.f64());
        let body = body.at(x, y).angle(7.0 * random.f64()).mass(1.0);
        scene.add(
            body.friction(friction, friction)
                .elasticity(0.6 * random.f64()),
        );
        rims.push(rim);
    }
    let drum = Outline::circle(radius + 0.1).hole(Outline::circle(radius));
    scene.add(wall(Body::outline(drum)));
    (scene, rims)
}

/// The greatest depth of any rim's point in another rim, or past the hollow's `radius`.
fn deepest_overlap(world: &World, rims: &[Rim], radius: f64) -> f64 {
    let turned = |v: Vector, angle: f64| {
        let (sin, cos) = angle.sin_cos();
        Vector::new(cos * v.x - sin * v.y, sin * v.x + cos * v.y, 0.0)
    };
    let mut deepest = 0.0_f64;
    for (body, (points, _)) in world.bodies().zip(rims) {
        let is_near = |other: BodyRef| other.id() != body.id() && other.length_to(body) < 0.6;
        let near = Vec::from_iter(world.bodies().zip(rims).filter(|it| is_near(it.0)));
        for &(x, y) in points {
            let point =
                body.p() + turned(Vector::new(x, y, 0.0) - body.cofm().offset(), body.p().r);
            deepest = deepest.max(point.magnitude() - radius);
            for (other, (_, inside)) in &near {
                let own = turned(point - other.p(), -other.p().r) + other.cofm().offset();
                deepest = deepest.max(inside((own.x, own.y)));
            }
        }
    }
    deepest
}

#[test]
fn tumbling_outlines_gain_no_energy_and_do_not_sink() {
    let (mut followed, mut stepped) = (Vec::new(), vec![0.0]);
    for seed in 0..20 {
        let (scene, rims) = heap(seed, 2, 2, 0.8);
        let (mut sim, mut deepest) = (scene.start().unwrap(), 0.0_f64);
        for frame in 0..100 {
            let before = energy(sim.world());
            sim.step()
                .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            let gain = energy(sim.world()) - before;
            assert!(
                gain < 1e-7 || sim.stats().crowd_frames > 0,
                "seed {seed}: {gain}"
            );
            if frame % 10 == 9 {
                deepest = deepest.max(deepest_overlap(sim.world(), &rims, 0.8));
            }
        }
        [&mut stepped, &mut followed][usize::from(sim.stats().crowd_frames == 0)].push(deepest);
    }
    assert!(
        followed.len() > stepped.len(),
        "time-stepping is the exception"
    );
    assert_worst("overlap with events followed, m", followed, 1e-6);
    assert_worst("overlap after time-stepping, m", stepped, 5e-3);
}

#[test]
fn a_crowd_of_outlines_settles_in_a_drum() {
    let (scene, rims) = heap(1, 10, 8, 3.3);
    let sim = support::run(&scene, 8.0);
    let is_of_a_crowd = |it: &formula_sim::Warning| it.message().starts_with("time-stepping");
    assert!(sim.stats().crowd_frames > 0 && sim.warnings().iter().all(is_of_a_crowd));
    assert_worst(
        "overlap in a crowd, m",
        [deepest_overlap(sim.world(), &rims, 3.3)],
        1e-3,
    );
    assert!(sim.world().kinetic() < 1e-2, "{}", sim.world().kinetic());
    let carried = (sim.world().bodies()).map(|body| {
        sim.world().body(81).normalforce(body) + sim.world().body(81).frictionforce(body)
    });
    assert_near(
        carried.map(|force| force.y).sum(),
        80.0 * G,
        0.01 * 80.0 * G,
    );
}
