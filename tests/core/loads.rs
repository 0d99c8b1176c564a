//! Springs, dampers, forces and torques.

use formula_sim::prelude::*;

use crate::support::{assert_near, assert_vector, assert_worst, particle, run};

#[test]
fn a_spring_reads_positive_in_compression_and_pushes_both_ends() {
    let mut scene = Scene::new();
    let a = scene.add(Body::particle(1.0));
    let b = scene.add(Body::particle(2.0).at(3.0, 4.0));
    scene.add_as(9, Spring::new(a, b).stiffness(10.0).rest_length(6.0));
    let sim = scene.start().unwrap();
    assert_vector(
        sim.eval(formula!("constraintforce(9)")),
        [10.0, 0.0, 0.0],
        1e-14,
    );
    assert_vector(
        sim.eval(formula!("constraintforce(9, 2)")),
        [6.0, 8.0, 0.0],
        1e-14,
    );
    assert_vector(
        sim.eval(formula!("constraintforce(9, 1)")),
        [-6.0, -8.0, 0.0],
        1e-14,
    );
    assert_vector(
        sim.eval(formula!("constraint[9].da")),
        [15.0, 0.0, 0.0],
        1e-14,
    );
}

#[test]
fn springs_are_at_rest_as_they_start() {
    let mut scene = Scene::new();
    let body = scene.add(Body::circle(1.0).at(3.0, 4.0).angle(7.0));
    scene.add(Spring::new(GROUND, body));
    scene.add(TorsionSpring::new(GROUND, body));
    assert_eq!(run(&scene, 1.0).eval(formula!("kinetic()")), 0.0);
}

#[test]
fn a_damper_resists_only_a_change_of_length() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(0.0, 2.0).velocity(5.0, 3.0));
    scene.add(Damper::new(GROUND, body).coefficient(2.0));
    let a = scene.start().unwrap().eval(formula!("body[1].a"));
    assert_vector(a, [0.0, -6.0, 0.0], 1e-15);
}

#[test]
fn a_force_off_the_mass_centre_also_turns_the_body() {
    let mut scene = Scene::new();
    let plank = scene.add(Body::rectangle(4.0, 1.0).mass(2.0).moment(3.0));
    let tip = scene.add(Point::local(plank, 2.0, 0.0));
    let push = scene.add(Force::new(tip, 1.0, 6.0));
    let sim = scene.start().unwrap();
    assert_eq!(sim.eval(formula!("body[1].a")), Vector::new(0.5, 3.0, 4.0));
    let resultant = Vector::new(1.0, 6.0, 12.0);
    assert_eq!(sim.eval(formula!("constraintforce({push}, 1)")), resultant);
    assert_eq!(sim.eval(formula!("body[1].cofm.force")), resultant);
    assert_eq!(
        sim.eval(formula!("point[{tip}].force")),
        Vector::new(1.0, 6.0, 0.0)
    );
}

#[test]
fn tumbling_bodies_on_a_spring_keep_their_energy_and_angular_momentum() {
    let mut scene = Scene::new();
    let a = scene.add(Body::rectangle(1.0, 0.4).spin(5.0).no_collisions());
    let b = scene.add(Body::circle(0.5).at(3.0, 0.0).velocity(0.0, 2.0));
    let (p1, p2) = (Point::local(a, 0.5, 0.2), Point::local(b, 0.0, 0.5));
    scene.add_as(9, Spring::new(p1, p2).stiffness(8.0).rest_length(2.0));
    let angular_momentum = |world: &World| {
        let of =
            |b: BodyRef| b.moment() * b.v().r + b.mass() * (b.p().x * b.v().y - b.p().y * b.v().x);
        world.bodies().map(of).sum::<f64>()
    };
    let energy = formula!("kinetic() + 4 * sqr(constraint[9].length - 2)");
    scene.add(
        Meter::new("kept")
            .y("energy", energy)
            .y("spin", angular_momentum),
    );
    for series in run(&scene, 10.0).recording().series() {
        let values = series.values();
        assert_worst(series.label(), values.iter().map(|v| v - values[0]), 1e-7);
    }
}

#[test]
fn a_spring_of_no_length_swings_through_its_anchor() {
    let (mut scene, body) = particle(1.0, 2.0);
    scene.add(Spring::new(GROUND, body).stiffness(4.0));
    assert_near(
        run(&scene, 5.0).eval(formula!("body[1].p.x")),
        f64::sin(10.0),
        1e-9,
    );
}

#[test]
fn a_stiffness_may_read_the_springs_own_length() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(2.0, 0.0).velocity(0.0, 1.0));
    let hardening = formula!("sqr(constraint[2].length)");
    scene.add(
        Spring::new(GROUND, body)
            .stiffness(hardening)
            .rest_length(0.0),
    );
    let energy = run(&scene, 5.0).eval(formula!("kinetic() + (constraint[2].length^4)/4"));
    assert_near(energy, 4.5, 1e-8);
}

#[test]
fn active_when_switches_within_a_frame() {
    let mut scene = Scene::new();
    let body = scene.add(Body::circle(1.0).mass(1.0).moment(1.0));
    let window = formula!("and(t > 0.1234, t < 0.5678)");
    scene.add(Force::new(body, 2.0, 0.0).active_when(window));
    scene.add(Torque::new(body, -1.0).active_when(window));
    let sim = run(&scene, 1.0);
    assert_vector(
        sim.eval(formula!("body[1].v")),
        [0.8888, 0.0, -0.4444],
        1e-9,
    );
    assert_eq!(sim.eval(formula!("constraintforce(2)")), Vector::ZERO);
}

#[test]
fn a_spring_that_only_pushes_lets_go_at_its_rest_length() {
    let mut scene = Scene::new();
    let body = scene.add(Body::particle(1.0).at(0.5, 0.0));
    let spring = Spring::new(GROUND, body).stiffness(100.0).rest_length(1.0);
    scene.add(spring.active_when(formula!("constraint[2].length < 1")));
    assert_near(run(&scene, 1.0).eval(formula!("body[1].v.x")), 5.0, 1e-7);
}

#[test]
fn an_inactive_force_is_not_evaluated() {
    let (mut scene, body) = particle(1.0, 0.0);
    scene.add(Force::new(body, formula!("sqrt(t - 1)"), 0.0).active_when(formula!("t > 1")));
    assert_near(
        run(&scene, 2.0).eval(formula!("body[1].v.x")),
        2.0 / 3.0,
        1e-7,
    );
}

#[test]
fn a_force_reads_the_last_frames_acceleration() {
    let (mut scene, body) = particle(1.0, 0.0);
    scene.frame_time(1.0);
    scene.add(Force::new(body, formula!("body[1].a.x + 1"), 0.0));
    // Frame 0 reads 0 and gives 1. The next three frames are pushed with 2, 3 and 4.
    assert_near(run(&scene, 3.0).eval(formula!("body[1].v.x")), 9.0, 1e-12);
}
