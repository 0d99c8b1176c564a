//! Each example against the theory that it opens with.

use std::f64::consts::TAU;

use formula_sim::prelude::*;

use crate::program::assert_near;

macro_rules! examples {
    ($($name:ident = $path:literal;)*) => {$(
        #[allow(dead_code, reason = "its `main` is not called")]
        #[path = $path]
        mod $name;
    )*};
}

examples! {
    orbit = "../../examples/orbit.rs";
    oscillator = "../../examples/oscillator.rs";
    projectile = "../../examples/projectile.rs";
    random_kicks = "../../examples/random_kicks.rs";
}

/// The time and the first `N - 1` columns on each frame of a run that has no warnings.
fn frames<const N: usize>(mut scene: Scene, inputs: &[(u32, f64)]) -> Vec<[f64; N]> {
    for &(id, value) in inputs {
        scene.set_input(id, value).unwrap();
    }
    let mut sim = scene.start().unwrap();
    sim.run().unwrap();
    assert_eq!(sim.warnings(), []);
    let (times, series) = (sim.recording().times(), sim.recording().series());
    let column = |i: usize| i.checked_sub(1).map_or(times, |i| series[i].values());
    (0..times.len())
        .map(|frame| std::array::from_fn(|i| column(i)[frame]))
        .collect()
}

#[test]
fn the_oscillator_follows_its_closed_form_and_resonates() {
    for [_, x, exact, error] in frames(oscillator::scene(), &[]) {
        assert_near(x, exact, 1e-9);
        assert_eq!(error, x - exact);
    }
    // At resonance the steady motion is F·sin(ωt)/cω.
    let mut scene = oscillator::scene();
    scene.duration(60.0);
    let [t, x] = frames(scene, &[(2, 5.0)]).pop().unwrap();
    assert_near(x, 6.0 / (1.5 * 5.0) * (5.0 * t).sin(), 1e-8);
}

#[test]
fn the_orbit_solves_keplers_equation() {
    let (axis, eccentricity): (f64, f64) = (5.0 / (2.0 - 0.49), 1.0 - 0.49);
    let period = TAU * (axis.powi(3) / 100.0).sqrt();
    for [t, r, _, potential, total, drift] in frames(orbit::scene(), &[]) {
        let mean = TAU * (t / period + 0.5);
        let anomaly = (0..80).fold(mean, |anomaly, _| mean + eccentricity * anomaly.sin());
        assert_near(r, axis * (1.0 - eccentricity * anomaly.cos()), 1e-7);
        assert_near(potential, -900.0 / r, 1e-9);
        assert_near(total, -900.0 / (2.0 * axis), 1e-6);
        assert_near(drift, 0.0, 1e-10);
    }
}

#[test]
fn the_projectile_follows_linear_drag_and_flies_farthest_below_45_degrees() {
    let (tau, angle) = (0.4 / (0.8 * 0.3), 50_f64.to_radians());
    let frames_at = |angle| frames::<5>(projectile::scene(), &[(1, angle)]);
    let flight = frames_at(50.0);
    for &[t, x, y, drag, law] in &flight {
        let spent = tau * (1.0 - (-t / tau).exp());
        assert_near(x, 15.0 * angle.cos() * spent, 1e-9);
        assert_near(
            y,
            (15.0 * angle.sin() + 9.81 * tau) * spent - 9.81 * tau * t,
            1e-9,
        );
        assert_near(drag, law, 1e-12);
    }
    assert_eq!(
        flight.iter().position(|frame| frame[2] < 0.0),
        Some(flight.len() - 1)
    );
    let range = |angle| frames_at(angle).pop().unwrap()[1];
    assert!(range(35.0) > range(45.0));
}

#[test]
fn random_kicks_heat_the_cloud_as_a_random_walk() {
    let frames = frames(random_kicks::scene(), &[]);
    for (&[_, measured, expected], n) in frames.iter().zip(0..) {
        assert_near(expected, 256.0 * f64::from(n) * 0.06 * 0.06 / 1.5, 1e-10);
        // Four standard deviations.
        assert_near(measured, expected, 4.0 / 16.0 * expected);
    }
}
