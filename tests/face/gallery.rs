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
    cam = "../../examples/cam.rs";
    cart_pole = "../../examples/cart_pole.rs";
    damper = "../../examples/damper.rs";
    dc_motor = "../../examples/dc_motor.rs";
    literal_ids = "../../examples/literal_ids.rs";
    orbit = "../../examples/orbit.rs";
    oscillator = "../../examples/oscillator.rs";
    projectile = "../../examples/projectile.rs";
    random_kicks = "../../examples/random_kicks.rs";
    slider_crank = "../../examples/slider_crank.rs";
    slope = "../../examples/slope.rs";
    trebuchet = "../../examples/trebuchet.rs";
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
    assert_near(flight.last().unwrap()[2], 0.0, 1e-9);
    let range = |angle| frames_at(angle).pop().unwrap()[1];
    assert!(range(35.0) > range(45.0));
}

#[test]
fn the_trebuchet_lets_go_at_its_angle_and_throws_a_parabola() {
    let mut sim = trebuchet::scene().start().unwrap();
    sim.run().unwrap();
    let [release, landing] = sim.events() else {
        panic!("{:?}", sim.events());
    };
    let stone = sim.world().bodies().last().unwrap();
    let rise = stone.v().y + 9.81 * (landing.time() - release.time());
    assert_near(rise.atan2(stone.v().x).to_degrees(), 39.5, 1e-6);
    assert_near(stone.p().y, 0.25, 1e-9);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn the_dc_motor_reaches_its_target_and_carries_its_load() {
    let [_, angle, target, volts, current] = frames(dc_motor::scene(), &[]).pop().unwrap();
    assert_near(angle, target, 1e-5);
    assert_near(current, 0.2 / 0.1, 1e-4);
    assert_near(volts, 2.0 * current, 1e-4);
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

#[test]
fn the_slider_crank_keeps_its_geometry_and_the_motor_supplies_its_energy() {
    let (r, l, speed) = (0.3, 1.0, TAU / 2.0);
    // The piston's position and velocity, and the energy that depends on the crank's angle.
    let mechanism = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let reach = (l * l - (r * sin).powi(2)).sqrt();
        let (x, v) = (r * cos + reach, -speed * r * sin * (1.0 + r * cos / reach));
        let rod_velocity = [0.5 * (v - speed * r * sin), 0.5 * speed * r * cos];
        let rod_spin = speed * r * cos / reach;
        let rod = rod_velocity[0].powi(2)
            + rod_velocity[1].powi(2)
            + (1.0 + 0.06 * 0.06) / 12.0 * rod_spin * rod_spin;
        let compression = 1.0 - (2.1 - 0.18 - x);
        [
            x,
            v,
            0.5 * (v * v + 0.5 * rod + 20.0 * compression * compression),
        ]
    };
    for [t, x, v, torque] in frames(slider_crank::scene(), &[]) {
        let [before, now, after] = [-1e-5, 0.0, 1e-5].map(|step| mechanism(speed * t + step));
        assert_near(x, now[0], 1e-8);
        assert_near(v, now[1], 1e-8);
        assert_near(torque, (after[2] - before[2]) / 2e-5, 1e-7);
    }
}

#[test]
fn the_cart_follows_the_linear_step_response_and_balances_a_large_step() {
    // The lean stays under 1e-4, so the terms left out are under 1e-7 of the step.
    let (step, p, lead) = (1e-3, 3.0, 2.0 / 3.0 / 9.81);
    for [t, x] in frames(cart_pole::scene(), &[(1, step)]) {
        let s = p * t;
        let lag = 1.0 + s + s * s / 2.0 + s.powi(3) / 6.0;
        let backing = lead * p * p * (s * s / 2.0 - s.powi(3) / 6.0);
        assert_near(x / step, 1.0 - (lag + backing) * (-s).exp(), 1e-6);
    }
    let [_, x, target, lean] = frames(cart_pole::scene(), &[]).pop().unwrap();
    assert_near(x, target, 1e-3);
    assert_near(lean, 0.0, 0.05);
}

#[test]
fn the_rope_of_the_pendulum_carries_up_to_twice_the_weight() {
    let frames = frames(literal_ids::scene(), &[]);
    let weight = 2.0 * 9.81;
    for &[_, tension, _, height, _, _, total] in &frames {
        assert_near(tension, weight * (3.0 * (1.0 - height / 1.5) - 1.0), 1e-6);
        assert_near(total, weight * 0.75, 1e-7);
    }
    let peak = frames.iter().map(|frame| frame[1]).fold(0.0, f64::max);
    assert_eq!(frames[frames.len() - 1][2], peak);
    // The nearest frame is within 0.01 s of the bottom, and so within 0.026 rad.
    assert_near(peak, 2.0 * weight, 1.5 * weight * 0.026 * 0.026);
}

#[test]
fn the_block_sticks_below_the_friction_angle_and_slides_above_it() {
    for degrees in [10.0_f64, 26.0, 27.0, 30.0, 45.0] {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let grip = if sin / cos <= 0.5 { sin } else { 0.3 * cos };
        for [t, speed, normal, friction] in frames(slope::scene(), &[(1, degrees)]) {
            assert_near(speed, 9.81 * (sin - grip) * t, 1e-8);
            assert_near(normal, 2.0 * 9.81 * cos, 1e-7);
            assert_near(friction, 2.0 * 9.81 * grip, 1e-7);
        }
    }
}

#[test]
fn the_damper_is_found_within_its_standard_error() {
    let fit = damper::fit().unwrap();
    for ((input, _, value), truth) in fit.inputs().zip([80.0, 2.6]) {
        assert_near(value, truth, 3.0 * fit.standard_error(input));
        assert!(fit.standard_error(input) < 0.02 * truth);
    }
    assert_near((fit.sum_of_squares() / 59.0).sqrt(), 0.003, 0.0007);
}

#[test]
fn the_roller_keeps_to_the_lift_law_until_the_cam_is_too_fast() {
    let frames_at = |speed| frames::<4>(cam::scene(), &[(1, speed)]);
    for [t, acceleration, law, force] in frames_at(15.6) {
        assert_near(law, 0.04 * 15.6 * 15.6 * (31.2 * t).cos(), 1e-8);
        assert_near(acceleration, law, 1e-6);
        assert_near(force, 0.5 * (9.81 + law), 1e-6);
    }
    assert!(frames_at(17.0).iter().any(|frame| frame[3] == 0.0));
}
