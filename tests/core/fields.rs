//! The four force fields, and what formulas read of them.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, run};

/// `body[1]` and `body[2]`, 5 m apart along (0.6, 0.8).
fn pair() -> Scene {
    let mut scene = Scene::new();
    scene.add(Body::circle(0.5).mass(2.0).charge(3.0).velocity(3.0, -4.0));
    scene.add(Body::circle(0.5).mass(5.0).charge(-1.0).at(3.0, 4.0));
    scene
}

#[test]
fn each_field_is_read_under_its_own_id_and_they_add_up() {
    let mut scene = pair();
    scene.gravity(Gravity::vertical(10.0)).electrostatics(25.0);
    scene.air_resistance(AirResistance::linear(2.0));
    scene.force_field(ForceField::each_body(
        formula!("self.charge"),
        1.0,
        formula!("self.mass"),
    ));
    let sim = scene.start().unwrap();
    let of = |id: u32| sim.eval(formula!("constraintforce({id}, 1)"));
    assert_vector(of(10002), [0.0, -20.0, 0.0], 1e-14);
    assert_vector(of(10004), [1.8, 2.4, 0.0], 1e-14);
    assert_vector(of(10006), [-6.0, 8.0, 0.0], 1e-14);
    assert_vector(of(10008), [3.0, 1.0, 2.0], 1e-14);
    assert_vector(sim.eval(formula!("body[1].a")), [-0.6, -4.3, 8.0], 1e-14);
    assert_eq!(
        sim.eval(formula!("constraintforce({id})", id = 10002)),
        Vector::ZERO
    );
}

#[test]
fn a_pair_force_reads_the_same_in_either_order() {
    let mut scene = pair();
    scene.gravity(Gravity::planetary(5.0)).electrostatics(25.0);
    scene.force_field(ForceField::each_pair(formula!(
        "self.mass * 10 + other.mass"
    )));
    let sim = scene.start().unwrap();
    for (id, force) in [(10002, -2.0), (10004, -3.0), (10008, 25.0)] {
        assert_near(
            sim.eval(formula!("constraintforce({id}, 1, 2).x")),
            force,
            1e-14,
        );
        assert_near(
            sim.eval(formula!("constraintforce({id}, 2, 1).x")),
            force,
            1e-14,
        );
        let on_second = sim.eval(formula!("constraintforce({id}, 2)"));
        assert_vector(on_second, [0.6 * force, 0.8 * force, 0.0], 1e-14);
    }
}

#[test]
fn self_has_the_lower_id_whatever_the_order_added() {
    let mut scene = Scene::new();
    scene.add_as(9, Body::particle(1.0));
    scene.add_as(4, Body::particle(7.0).at(1.0, 0.0));
    scene.force_field(ForceField::each_pair(formula!("self.mass")));
    assert_eq!(scene.start().unwrap().eval(formula!("body[9].a.x")), -7.0);
}

#[test]
fn drag_grows_with_the_width_across_the_motion() {
    let mut scene = Scene::new();
    scene.air_resistance(AirResistance::quadratic(1.0));
    let plate = Body::rectangle(3.0, 0.5).no_collisions();
    scene.add(plate.clone().velocity(2.0, 0.0));
    scene.add(plate.clone().velocity(0.0, -2.0));
    scene.add(plate);
    scene.add(Body::particle(1.0).velocity(2.0, 0.0));
    let sim = scene.start().unwrap();
    let drag = |id: u32| sim.eval(formula!("constraintforce(10006, {id})"));
    assert_vector(drag(1), [-2.0, 0.0, 0.0], 1e-15);
    assert_vector(drag(2), [0.0, 12.0, 0.0], 1e-15);
    assert_eq!([drag(3), drag(4)], [Vector::ZERO; 2]);
}

#[test]
fn a_fields_constant_may_be_a_formula() {
    let mut scene = pair();
    scene.gravity(Gravity::vertical(formula!("6*t")));
    assert_near(run(&scene, 1.0).eval(formula!("body[2].p.y")), 3.0, 1e-12);
}

#[test]
fn an_anchored_sun_attracts_and_stays_put() {
    let mut scene = Scene::new();
    scene.gravity(Gravity::planetary(1.0));
    scene.add(Body::particle(4.0).anchored());
    scene.add(Body::particle(3.0).at(1.0, 0.0).velocity(0.0, 2.0));
    let (sim, (sin, cos)) = (run(&scene, 3.0), f64::sin_cos(6.0));
    assert_eq!(sim.eval(formula!("body[1].p")), Vector::ZERO);
    assert_vector(sim.eval(formula!("body[2].p")), [cos, sin, 0.0], 1e-9);
}

#[test]
fn the_ground_feels_no_field() {
    let mut scene = pair();
    scene.force_field(ForceField::each_body(formula!("1 / self.mass"), 1.0, 1.0));
    let on_ground = run(&scene, 0.1).eval(formula!("constraintforce(10008, ground)"));
    assert_eq!(on_ground, Vector::ZERO);
}

#[test]
fn a_field_may_pull_toward_the_mass_centre_of_all() {
    let mut scene = Scene::new();
    scene.add(Body::particle(1.0).at(4.0, 0.0));
    scene.add(Body::particle(3.0));
    let pull = formula!("4 * self.mass * (groupcofm(0).x - self.p.x)");
    scene.force_field(ForceField::each_body(pull, 0.0, 0.0));
    let x = run(&scene, 2.0).eval(formula!("body[1].p.x"));
    assert_near(x, 1.0 + 3.0 * f64::cos(4.0), 1e-9);
}
