//! Frequencies, damping and shapes, against closed forms.

use std::f64::consts::{PI, SQRT_2, TAU};

use formula_sim::prelude::*;

use crate::{G, assert_within, ground, on_earth};

fn modes_of(scene: &Scene) -> Vec<Mode> {
    scene.equilibrium().unwrap().modes().unwrap()
}

/// The relative errors against these angular frequencies.
#[track_caller]
fn errors(modes: &[Mode], expected: &[f64]) -> Vec<f64> {
    assert_eq!(modes.len(), expected.len(), "{modes:?}");
    let error = |(mode, omega): (&Mode, &f64)| TAU * mode.frequency() / omega - 1.0;
    modes.iter().zip(expected).map(error).collect()
}

/// A body on a vertical slot.
fn slider(scene: &mut Scene, mass: f64, y: f64) -> BodyId {
    let body = scene.add(Body::particle(mass).at(0.0, y));
    scene.add(Slot::new(GROUND, body, 0.0, y, 0.5 * PI));
    body
}

#[test]
fn a_double_pendulum_has_two_frequencies_and_shapes() {
    let mut scene = on_earth();
    let [upper, lower] = [1.0, 2.0].map(|x| scene.add(Body::particle(1.0).at(x, 0.0)));
    scene.add(Rod::new(GROUND, upper));
    scene.add(Rod::new(upper, lower));
    let modes = modes_of(&scene);
    let expected = [2.0 - SQRT_2, 2.0 + SQRT_2].map(|factor| (G * factor).sqrt());
    assert_within("double pendulum", errors(&modes, &expected), 1e-6);
    for (mode, ratio) in modes.iter().zip([1.0 + SQRT_2, 1.0 - SQRT_2]) {
        assert_within(
            "shape",
            [mode.shape(lower).x / mode.shape(upper).x - ratio],
            1e-6,
        );
        assert_eq!(mode.damping_ratio(), 0.0);
    }
    assert_eq!(
        (modes[0].shape(lower).x, modes[0].shape(GROUND)),
        (1.0, Vector::ZERO)
    );
}

#[test]
fn a_string_of_beads_is_stiffened_by_its_tension_with_or_without_drag() {
    for drag in [0.0, 0.3] {
        let (mut scene, mut last) = (Scene::new(), GROUND);
        let (mass, stiffness, spacing, tension) = (0.01, 5e3, 0.1, 50.0);
        let link = |a, b: EndPoint| Spring::new(a, b).stiffness(stiffness).rest_length(0.09);
        for index in 1..=50 {
            let x = spacing * f64::from(index);
            let bead = scene.add(Body::particle(mass).at(0.8 * x, 0.6 * x));
            scene.add(link(last, bead.into()));
            last = bead;
        }
        scene.add(link(last, ground(0.8 * 5.1, 0.6 * 5.1).into()));
        let slowing = formula!("-{drag} * self.mass * self.v.x");
        scene.force_field(ForceField::each_body(
            slowing,
            formula!("-{drag} * self.mass * self.v.y"),
            0.0,
        ));
        let waves = |k: f64| {
            (1..=50).map(move |n| 2.0 * (k / mass).sqrt() * (f64::from(n) * PI / 102.0).sin())
        };
        let mut expected: Vec<f64> = waves(tension / spacing).chain(waves(stiffness)).collect();
        expected.sort_by(f64::total_cmp);
        let modes = modes_of(&scene);
        assert_within("50 beads", errors(&modes, &expected), 1e-6);
        assert_within(
            "their decay",
            modes.iter().map(|it| it.growth_rate() + 0.5 * drag),
            1e-6,
        );
    }
}

#[test]
fn a_damped_quarter_car_has_the_roots_of_its_characteristic_polynomial() {
    // The second damper is so hard that one mode no longer swings.
    for damping in [1500.0, 9000.0] {
        let (body, wheel, spring, tyre) = (300.0, 40.0, 2e4, 1.8e5);
        let mut scene = on_earth();
        let [lower, upper] =
            [(wheel, 0.3), (body, 0.8)].map(|(mass, y)| slider(&mut scene, mass, y));
        scene.add(Spring::new(GROUND, lower).stiffness(tyre));
        scene.add(Spring::new(lower, upper).stiffness(spring));
        scene.add(Damper::new(lower, upper).coefficient(damping));
        // The quartic is (s² + a·s + b)(s² + c·s + d). Given b, all but one coefficient can be met.
        let quartic = [
            damping * (body + wheel),
            body * (spring + tyre) + wheel * spring,
            damping * tyre,
            spring * tyre,
        ];
        let [p3, p2, p1, p0] = quartic.map(|it| it / (body * wheel));
        let remainder = |b: f64| {
            let a = (p1 - b * p3) / (p0 / b - b);
            ([[a, b], [p3 - a, p0 / b]], b + p0 / b + a * (p3 - a) - p2)
        };
        let modes = modes_of(&scene);
        let near = (TAU * modes[0].frequency()).powi(2);
        let (factors, miss) = remainder(crate::root(0.99 * near, 1.01 * near, |b| remainder(b).1));
        assert!(miss.abs() < 1e-9 * p2);
        assert_within(
            "quarter-car",
            errors(&modes, &factors.map(|it| it[1].sqrt())),
            1e-6,
        );
        let ratios = modes
            .iter()
            .zip(factors)
            .map(|(mode, [a, b])| mode.damping_ratio() - 0.5 * a / b.sqrt());
        assert_within("its damping", ratios, 1e-6);
        assert_eq!(
            modes.iter().any(|it| it.damped_frequency() == 0.0),
            damping > 5000.0
        );
    }
}

#[test]
fn a_long_bar_with_one_damper_has_roots_that_add_up_to_its_damping() {
    let (mut scene, mut last) = (Scene::new(), GROUND);
    for y in (1..=40).map(f64::from) {
        let next = slider(&mut scene, 2.0, y);
        scene.add(Spring::new(last, next).stiffness(200.0));
        last = next;
    }
    scene.add(Damper::new(GROUND, last).coefficient(7.0));
    let modes = modes_of(&scene);
    // The trace and the determinant of the state matrix.
    let sum: f64 = modes
        .iter()
        .flat_map(Mode::eigenvalues)
        .map(|it| it.0)
        .sum();
    let product: f64 = modes.iter().map(|it| TAU * it.frequency() / 10.0).product();
    assert_eq!(modes.len(), 40);
    assert_within("one damper", [sum + 3.5, product - 1.0], 1e-8);
}

#[test]
fn any_damping_leaves_the_undamped_frequency() {
    for ratio in [-0.2, 0.0, 0.3, 1.0, 50.0] {
        let mut scene = on_earth();
        let mass = slider(&mut scene, 2.0, 1.0);
        scene.add(Spring::new(GROUND, mass).stiffness(200.0));
        let drag =
            formula!("-40 * {ratio} * body[{mass}].v.y - 9 * body[{mass}].v.y * |body[{mass}].v|");
        scene.add(Force::new(mass, 0.0, drag));
        let modes = modes_of(&scene);
        assert_within(
            "oscillator",
            [errors(&modes, &[10.0])[0], modes[0].damping_ratio() - ratio],
            1e-8,
        );
        assert_eq!(modes[0].is_unstable(), ratio < 0.0);
    }
}

#[test]
fn free_and_unstable_modes_are_marked() {
    let mut scene = on_earth();
    let bob = scene.add(Body::particle(1.0).at(0.0, 2.0));
    scene.add(Rod::new(GROUND, bob));
    let upright = scene.start().unwrap().modes().unwrap();
    assert!(upright[0].is_unstable() && !upright[0].is_free());
    assert_within(
        "toppling",
        [upright[0].growth_rate() - (G / 2.0).sqrt()],
        1e-8,
    );

    let mut scene = Scene::new();
    let [a, b] =
        [(1.0, 0.0), (3.0, 0.7)].map(|(mass, x)| scene.add(Body::particle(mass).at(x, 0.4 * x)));
    scene.add(Spring::new(a, b).stiffness(75.0));
    scene.add(Damper::new(a, b).coefficient(1.0));
    let modes = modes_of(&scene);
    assert!(
        modes[..3]
            .iter()
            .all(|it| it.is_free() && !it.is_unstable())
    );
    assert_within("dumbbell", errors(&modes[3..], &[10.0]), 1e-8);
}

#[test]
fn a_disc_rolls_or_slides_in_its_mode_as_friction_decides() {
    for (friction, mass) in [(0.5, 3.0), (0.0, 2.0)] {
        let mut scene = on_earth();
        scene.add(
            Body::rectangle(9.0, 1.0)
                .at(0.0, -0.5)
                .anchored()
                .friction(friction, friction),
        );
        let disc = scene.add(
            Body::circle(0.5)
                .mass(2.0)
                .at(0.0, 0.5)
                .friction(friction, friction),
        );
        scene.add(Spring::new(ground(-2.0, 0.5), disc).stiffness(48.0));
        let mut modes = modes_of(&scene);
        modes.retain(|it| !it.is_free());
        assert_within("disc", errors(&modes, &[f64::sqrt(48.0 / mass)]), 1e-8);
    }
}

#[test]
fn redundant_joints_and_inputs_that_are_set_later_count() {
    let mut scene = Scene::new();
    let g = scene.add(Input::text("g", G));
    scene.gravity(Gravity::vertical(formula!("input[{g}]")));
    let swing = scene.add(Body::rectangle(2.0, 0.1).at(0.0, -2.0));
    for x in [-1.0, 0.0, 1.0] {
        scene.add(Rod::new(ground(x, 0.0), Point::local(swing, x, 0.0)));
    }
    let mut sim = scene.equilibrium().unwrap();
    sim.run_until(0.5).unwrap();
    sim.set_input(g, 8.0).unwrap();
    assert_within("swing", errors(&sim.modes().unwrap(), &[2.0]), 1e-8);
}

#[test]
fn without_lag_a_force_may_add_mass() {
    let mut scene = on_earth();
    let buoy = slider(scene.without_lag(), 1.0, 1.0);
    scene.add(Spring::new(GROUND, buoy).stiffness(150.0));
    scene.add(Force::new(buoy, 0.0, formula!("-0.5 * body[{buoy}].a.y")));
    assert_within("added mass", errors(&modes_of(&scene), &[10.0]), 1e-6);
}

#[test]
fn a_motion_across_a_spring_at_its_rest_length_is_free() {
    for (x, y) in [(-1.0, 0.0), (0.0, 0.03), (30.0, 0.0), (0.6, 0.8)] {
        let mut scene = Scene::new();
        let block = scene.add(Body::rectangle(0.3, 0.2).mass(2.0));
        scene.add(Spring::new(ground(x, y), block).stiffness(50.0));
        let mut modes = modes_of(&scene);
        modes.retain(|it| !it.is_free());
        assert_within("across a spring", errors(&modes, &[5.0]), 1e-6);
    }
}
