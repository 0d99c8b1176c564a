//! Pair fields that act only within a distance.

use std::f64::consts::PI;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use formula_sim::prelude::*;
use formula_sim::{ErrorKind, PairLaw};

use crate::kernels::{assert_present_sums, distance};
use crate::support::{assert_mentions, assert_near, assert_vector, cloud, run, state_bits};

/// Bodies that repel each other ever more softly, until 1.5 m.
fn gas(count: usize) -> Scene {
    let mut scene = cloud(count);
    let law = formula!("self.mass * pow(1.5 - length(self, other), 8)");
    scene.force_field(ForceField::each_pair(law).within(1.5));
    scene
}

/// `body[1]` and `body[2]` of 1 kg, which pass `miss` apart at 1 s and 10 m/s if nothing acts.
fn flyby(law: impl PairLaw, reach: f64, miss: f64, bystanders: u32) -> Scene {
    let mut scene = Scene::new();
    scene.add(Body::particle(1.0).at(-10.0, miss).velocity(10.0, 0.0));
    scene.add(Body::particle(1.0).anchored());
    for index in 0..bystanders {
        scene.add(Body::particle(1.0).at(3.0 * f64::from(index), -50.0));
    }
    scene.force_field(ForceField::each_pair(law).within(reach));
    scene
}

#[test]
fn the_forces_are_those_of_a_double_loop_however_many_pairs_are_near() {
    // The last has too many to list.
    for (count, reach) in [
        (0, 1.0),
        (1, 1.0),
        (9, 1.2),
        (70, 0.1),
        (900, 4.0),
        (1100, 33.0),
    ] {
        let mut scene = cloud(count);
        let law = formula!("self.mass * other.charge / |self.p - other.p|");
        scene.force_field(ForceField::each_pair(law).within(reach));
        assert_present_sums(&scene.start().unwrap(), |a, b| match distance(a, b) {
            r if r <= reach => a.mass() * b.charge() / r,
            _ => 0.0,
        });
    }
}

#[test]
fn bodies_find_new_neighbours_as_they_move() {
    let mut sim = gas(60).frame_time(0.1).start().unwrap();
    for _ in 0..30 {
        sim.step().unwrap();
        // An absolute error in the distance is a large relative one near the cut-off.
        assert_present_sums(&sim, |a, b| {
            a.mass() * (1.5 - a.length_to(b)).max(0.0).powi(8)
        });
    }
    assert_eq!(sim.warnings(), []);
}

#[test]
fn the_law_is_not_evaluated_for_a_pair_that_is_far() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = calls.clone();
    let law = move |a: BodyRef, b: BodyRef| {
        counter.fetch_add(usize::from(distance(a, b) > 1.001), Ordering::Relaxed);
        0.0
    };
    run(
        cloud(200).force_field(ForceField::each_pair(law).within(1.0)),
        0.1,
    );
    assert_eq!(calls.load(Ordering::Relaxed), 0);
}

#[test]
fn a_pair_reads_its_force_up_to_the_very_distance_unless_one_waits() {
    let mut scene = Scene::new();
    for x in [0.0, 0.3, 0.61] {
        scene.add(Body::particle(1.0).at(x, 0.0));
    }
    scene.add(Body::particle(1.0).at(0.0, 0.1).active_when(0.0));
    scene.force_field(ForceField::each_pair(2.0).within(9.0).within(0.3));
    let sim = scene.start().unwrap();
    let between = |a: u32, b: u32| sim.eval(formula!("constraintforce(10008, {a}, {b}).x"));
    assert_eq!(
        [between(1, 2), between(2, 3), between(1, 4)],
        [2.0, 0.0, 0.0]
    );
    assert_vector(sim.eval(formula!("body[1].a")), [-2.0, 0.0, 0.0], 0.0);
}

#[test]
fn a_force_that_jumps_at_the_cut_off_turns_a_body_back_at_any_frame_time() {
    // It enters at 0.999 s, and 1e4 m/s² turns it round in 2 ms.
    for (bystanders, frame_time) in [(0, 0.02), (0, 3.0), (30, 0.02), (30, 3.0)] {
        let closure = |_: BodyRef, _: BodyRef| 1e4;
        for mut scene in [
            flyby(formula!("1e4 * self.mass"), 0.01, 0.0, bystanders),
            flyby(closure, 0.01, 0.0, bystanders),
        ] {
            let sim = run(scene.frame_time(frame_time), 3.0);
            assert_near(sim.eval(formula!("body[1].v.x")), -10.0, 1e-6);
            assert_near(sim.eval(formula!("body[1].p.x")), -0.01 - 19.99, 1e-6);
            assert_eq!(sim.warnings(), []);
        }
    }
}

#[test]
fn a_graze_deflects_as_a_cut_off_coulomb_force_should() {
    let (k, miss, energy) = (20.0, 0.9999, 50.0);
    // Within, the path is a hyperbola: 1/r = (e cos θ - 1)/p. Without, it is straight.
    let p = 2.0 * energy * miss * miss / k;
    let e = f64::sqrt(1.0 + 2.0 * (energy + k) * p / k);
    let turn = PI - 2.0 * f64::asin(miss) - 2.0 * f64::acos((p + 1.0) / e);
    for (bystanders, frame_time) in [(0, 0.7), (30, 0.7), (30, 0.3), (30, 2.1), (30, 0.07)] {
        let mut scene = flyby(
            formula!("{k} / sqr(self.p - other.p)"),
            1.0,
            miss,
            bystanders,
        );
        let sim = run(scene.frame_time(frame_time), 2.1);
        let expected = [10.0 * turn.cos(), 10.0 * turn.sin(), 0.0];
        assert_vector(sim.eval(formula!("body[1].v")), expected, 1e-7);
    }
}

#[test]
fn a_driven_body_that_swings_past_gives_the_impulse_of_its_brief_visit() {
    // It is within 1 m of the origin while sin(t) > 0.9999.
    let mut scene = Scene::new();
    scene.add(Body::particle(1e6));
    scene.add(
        Body::particle(1.0)
            .anchored()
            .at(formula!("1.9999 - sin(t)"), 0.0),
    );
    scene.force_field(ForceField::each_pair(100.0).within(1.0));
    let v = run(scene.frame_time(3.0), 3.0).eval(formula!("body[1].v.x"));
    assert_near(v, -1e-4 * 2.0 * f64::acos(0.9999), 2e-8);
}

#[test]
fn a_body_that_is_pressed_on_the_cut_off_rests_there_or_the_user_is_told() {
    for bystanders in [0, 30] {
        let mut scene = Scene::new();
        let pressed = scene.add(Body::particle(1.0).at(1.0, 0.0));
        for index in 0..=bystanders {
            scene.add(
                Body::particle(1.0)
                    .at(0.0, 3.0 * f64::from(index))
                    .anchored(),
            );
        }
        scene.add(Force::new(pressed, -1.0, 0.0));
        scene.force_field(ForceField::each_pair(formula!("5 * self.mass")).within(1.0));
        let sim = run(&scene, 0.1);
        let is_told = sim
            .warnings()
            .iter()
            .any(|it| it.to_string().contains("chatters"));
        let error = (sim.eval(formula!("body[1].p.x")) - 1.0).abs();
        assert!(error < 1e-9 || is_told && bystanders > 0, "{error:e}");
    }
}

#[test]
fn a_lattice_with_the_cut_off_for_its_spacing_falls_in_whole_frames() {
    let mut scene = Scene::new();
    for index in 0..40 {
        scene.add(
            Body::particle(1.0)
                .at(0.1 * f64::from(index), 7.0)
                .velocity(3.0, 0.0),
        );
    }
    let law = formula!("0.1 - length(self, other)");
    scene.force_field(ForceField::each_pair(law).within(0.1));
    let sim = run(scene.gravity(Gravity::vertical(10.0)), 1.0);
    assert_eq!(sim.stats().rejected_steps, 0);
}

#[test]
fn the_bits_depend_neither_on_threads_nor_on_a_snapshot() {
    let mut scene = gas(3000);
    let mut whole = run(scene.threads(1), 0.06);
    let mut resumed = scene.threads(3).resume(&whole.snapshot()).unwrap();
    for sim in [&mut whole, &mut resumed] {
        sim.run_until(0.14).unwrap();
    }
    assert!(state_bits(&whole) == state_bits(&resumed));
}

#[test]
fn a_snapshot_is_refused_by_a_scene_with_another_cut_off() {
    let field = || ForceField::each_pair(|_: BodyRef, _: BodyRef| 0.0);
    let snapshot = run(cloud(2).force_field(field().within(8.0)), 0.02).snapshot();
    for other in [field(), field().within(9.0)] {
        let error = cloud(2).force_field(other).resume(&snapshot).unwrap_err();
        assert_mentions(error, &["another scene"]);
    }
}

#[test]
fn a_bad_distance_or_a_one_body_field_is_refused() {
    let refusal = |field| cloud(3).force_field(field).start().unwrap_err();
    for distance in [0.0, -1.0, f64::INFINITY, f64::NAN] {
        let error = refusal(ForceField::each_pair(1.0).within(distance));
        assert_eq!(error.kind(), ErrorKind::Scene);
        assert_mentions(error, &["`within` distance", "positive and finite"]);
    }
    let error = refusal(ForceField::each_body(1.0, 0.0, 0.0).within(1.0));
    assert_mentions(error, &["`within` is only for `each_pair`"]);
}
