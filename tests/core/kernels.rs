//! The vectorised, threaded kernels against plain loops.

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_vector, cloud};

/// On both sides of each edge: the plain loop, a vector, a block, a tile, and the threads.
const SIZES: [usize; 21] = [
    0, 1, 2, 7, 8, 9, 10, 23, 24, 25, 33, 61, 62, 63, 64, 126, 127, 191, 383, 384, 515,
];

pub fn distance(a: BodyRef, b: BodyRef) -> f64 {
    (a.p().x - b.p().x).hypot(a.p().y - b.p().y)
}

#[track_caller]
fn assert_sums(scene: &Scene, law: impl Fn(BodyRef, BodyRef) -> f64) {
    assert_present_sums(&scene.start().unwrap(), law);
}

/// Holds each body's force to a few roundings of the sum of its terms' sizes.
#[track_caller]
pub fn assert_present_sums(sim: &Simulation, law: impl Fn(BodyRef, BodyRef) -> f64) {
    let bodies: Vec<BodyRef> = sim.world().bodies().collect();
    let mut sums = vec![(Vector::ZERO, 0.0); bodies.len()];
    for (i, &a) in bodies.iter().enumerate() {
        for (j, &b) in bodies.iter().enumerate().skip(i + 1) {
            let force = law(a, b);
            let on_b = (b.p() - a.p()) * (force / distance(a, b));
            sums[i] = (sums[i].0 - on_b, sums[i].1 + force.abs());
            sums[j] = (sums[j].0 + on_b, sums[j].1 + force.abs());
        }
    }
    for (body, (sum, size)) in bodies.iter().zip(sums) {
        assert_vector(body.cofm().force(), sum.into(), 16.0 * f64::EPSILON * size);
    }
}

#[test]
fn a_lopsided_pair_formula_matches_a_double_loop_at_awkward_sizes() {
    for count in SIZES {
        let mut scene = cloud(count);
        let law = formula!("self.mass * other.charge / |self.p - other.p|");
        scene.force_field(ForceField::each_pair(law));
        assert_sums(&scene, |a, b| a.mass() * b.charge() / distance(a, b));
    }
}

#[test]
fn built_in_pair_fields_match_a_double_loop() {
    for count in [5, 70, 400] {
        assert_sums(cloud(count).gravity(Gravity::planetary(2.0)), |a, b| {
            -2.0 * a.mass() * b.mass() / distance(a, b).powi(2)
        });
        assert_sums(cloud(count).electrostatics(3.0), |a, b| {
            3.0 * a.charge() * b.charge() / distance(a, b).powi(2)
        });
    }
}

#[test]
fn inputs_choices_powers_and_exponentials_match_a_double_loop() {
    let mut scene = cloud(150);
    let reach = scene.add(Input::text("reach", 4.0));
    scene.force_field(ForceField::each_pair(formula!(
        "if(length(self, other) < input[{reach}], 1 / (length(self, other)^3),
            -exp(-length(self, other) / input[{reach}]))"
    )));
    assert_sums(&scene, |a, b| match distance(a, b) {
        r if r < 4.0 => r.powi(-3),
        r => -f64::exp(-r / 4.0),
    });
}

#[test]
fn sines_angles_and_logarithms_match_a_double_loop() {
    let mut scene = cloud(150);
    let turn: f64 = 0.3;
    scene.force_field(ForceField::each_pair(formula!(
        "sin(self.v.x) * cos(other.v.y) * ln(other.mass) * atan2(self.v.y, other.v.x)
            * angle(other.v) * atan(self.v.y) * atan2({turn}, cos({turn}))"
    )));
    assert_sums(&scene, |a, b| {
        let waves = a.v().x.sin() * b.v().y.cos() * b.mass().ln();
        let angles = a.v().y.atan2(b.v().x) * b.v().y.atan2(b.v().x) * a.v().y.atan();
        waves * angles * turn.atan2(turn.cos())
    });
}

#[test]
fn a_huge_angle_keeps_its_sine_also_inside_a_captured_formula() {
    // Only some blocks of bodies have one.
    let angle = |it: BodyRef| it.p().y.floor().powi(12);
    let wave = formula!("sin(pow(floor(self.p.y), 12))");
    let of_other = formula!("pow(floor(other.p.y), 12)");
    let mut scene = cloud(400);
    scene.force_field(ForceField::each_pair(formula!(
        "max({wave}, -2) * cos({of_other})"
    )));
    assert_sums(&scene, |a, b| angle(a).sin() * angle(b).cos());
    scene.force_field(ForceField::each_body(0.0, wave, 0.0));
    for body in scene.start().unwrap().world().bodies() {
        assert_vector(
            body.cofm().force(),
            [0.0, angle(body).sin(), 0.0],
            f64::EPSILON,
        );
    }
}

#[test]
fn a_closure_is_a_pair_law_too() {
    let law = |a: BodyRef, b: BodyRef| a.v().x - 2.0 * b.v().y;
    assert_sums(cloud(100).force_field(ForceField::each_pair(law)), law);
}

#[test]
fn pair_forces_are_right_at_atomic_and_galactic_distances() {
    for unit in [1e-100, 1e-12, 1e21, 1e100] {
        let mut scene = Scene::new();
        for body in cloud(40).start().unwrap().world().bodies() {
            scene.add(Body::particle(body.mass()).at(body.p().x * unit, body.p().y * unit));
        }
        assert_sums(scene.gravity(Gravity::planetary(unit * unit)), |a, b| {
            -a.mass() * b.mass() / (distance(a, b) / unit).powi(2)
        });
    }
}

#[test]
fn bodies_in_one_place_give_a_finite_force_no_direction() {
    for count in [2, 70] {
        let mut scene = Scene::new();
        for _ in 0..count {
            scene.add(Body::particle(1.0).at(1.0, 1.0));
        }
        scene.electrostatics(1.0);
        let law = formula!("1e100 / (1 + sqr(self.p - other.p))");
        let mut sim = scene
            .force_field(ForceField::each_pair(law))
            .start()
            .unwrap();
        sim.step().unwrap();
        assert_eq!(sim.eval(formula!("kinetic()")), 0.0);
    }
}

#[test]
fn two_planets_in_one_place_are_found_in_a_crowd() {
    let mut scene = cloud(70);
    scene.add(Body::particle(1.0).at(-3.0, 0.0).name("Castor"));
    scene.add(Body::particle(1.0).at(-3.0, 0.0).name("Pollux"));
    let mut sim = scene.gravity(Gravity::planetary(1.0)).start().unwrap();
    assert_mentions(sim.step().unwrap_err(), &["Castor", "Pollux", "gravity"]);
}

#[test]
fn a_one_body_formula_reaches_every_body_at_awkward_sizes() {
    for count in SIZES.into_iter().chain([16_383]) {
        let mut scene = cloud(count);
        scene.force_field(ForceField::each_body(
            formula!("self.p.x - groupcofm(0).x"),
            formula!("kinetic() / self.mass"),
            formula!("self.charge"),
        ));
        let sim = scene.start().unwrap();
        let total = |term: fn(BodyRef) -> f64| sim.world().bodies().map(term).sum::<f64>();
        let centre = total(|b| b.mass() * b.p().x) / total(|b| b.mass());
        let kinetic = total(|b| 0.5 * b.mass() * (b.v().x.powi(2) + b.v().y.powi(2)));
        for body in sim.world().bodies() {
            let expected = [body.p().x - centre, kinetic / body.mass(), body.charge()];
            assert_vector(body.cofm().force(), expected, 1e-13 * count as f64);
        }
    }
}
