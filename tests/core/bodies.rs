//! Shapes, their mass properties, and points on them.

use std::f64::consts::{FRAC_PI_2, PI};

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near, assert_vector, run};

/// A 2 by 1 bar with a unit square on its left end.
const ELL: [(f64, f64); 6] = [(0., 0.), (2., 0.), (2., 1.), (1., 1.), (1., 2.), (0., 2.)];

fn alone(body: Body) -> Simulation {
    let mut scene = Scene::new();
    scene.add(body);
    scene.start().unwrap()
}

#[test]
fn a_circle_has_the_documented_defaults() {
    let sim = alone(Body::circle(2.0));
    assert_near(sim.eval(formula!("body[1].mass")), 4.0 * PI, 1e-14);
    assert_near(sim.eval(formula!("body[1].moment")), 8.0 * PI, 1e-14);
    assert_eq!(sim.eval(formula!("body[1].staticfric")), 0.3);
    assert_eq!(sim.eval(formula!("body[1].kineticfric")), 0.3);
    assert_eq!(sim.eval(formula!("body[1].elasticity")), 0.5);
    assert_eq!(sim.eval(formula!("body[1].charge")), 0.0);
}

#[test]
fn a_rectangles_moment_follows_its_mass() {
    let sim = alone(Body::rectangle(3.0, 4.0).mass(6.0));
    assert_near(sim.eval(formula!("body[1].moment")), 12.5, 1e-14);
}

#[test]
fn a_concave_polygon_of_either_winding_is_the_sum_of_its_squares() {
    let centre = 2.5 / 3.0;
    let squares = [(0.5, 0.5), (1.5, 0.5), (0.5, 1.5)];
    let about_centre = |(x, y): (f64, f64)| 1.0 / 6.0 + (x - centre).powi(2) + (y - centre).powi(2);
    let moment = squares.into_iter().map(about_centre).sum();
    let closed = ELL.into_iter().chain([ELL[0]]);
    let clockwise = ELL.into_iter().rev();
    for body in [
        Body::polygon(ELL),
        Body::polygon(clockwise),
        Body::polygon(closed),
    ] {
        let sim = alone(body);
        assert_near(sim.eval(formula!("body[1].mass")), 3.0, 1e-14);
        assert_near(sim.eval(formula!("body[1].moment")), moment, 1e-14);
        let offset = sim.eval(formula!("body[1].cofm.offset"));
        assert_vector(offset, [centre, centre, 0.0], 1e-14);
    }
}

#[test]
fn at_places_a_polygons_frame_and_it_spins_about_its_mass_centre() {
    let mut scene = Scene::new();
    let ell = scene.add(Body::polygon(ELL).at(10.0, 0.0).angle(FRAC_PI_2).spin(PI));
    let origin = scene.add(Point::local(ell, 0.0, 0.0));
    let (sim, c) = (run(&scene, 1.0), 2.5 / 3.0);
    let centre = sim.eval(formula!("body[{ell}].p"));
    assert_vector(centre, [10.0 - c, c, 1.5 * PI], 1e-12);
    let corner = sim.eval(formula!("point[{origin}].p"));
    assert_vector(corner, [10.0 - 2.0 * c, 2.0 * c, 1.5 * PI], 1e-12);
}

#[test]
fn an_angle_counts_whole_turns() {
    let mut sim = alone(Body::circle(1.0).spin(100.0));
    sim.run_until(1.0).unwrap();
    assert_near(sim.eval(formula!("body[1].p.r")), 100.0, 1e-11);
}

#[test]
fn a_particle_turns_only_if_given_a_moment() {
    let mut scene = Scene::new();
    for body in [Body::particle(1.0), Body::particle(1.0).moment(2.0)] {
        let body = scene.add(body);
        scene.add(Torque::new(body, 4.0));
    }
    let sim = run(&scene, 1.0);
    assert_eq!(sim.eval(formula!("body[1].p.r")), 0.0);
    assert_near(sim.eval(formula!("body[3].p.r")), 1.0, 1e-12);
}

#[test]
fn a_point_has_the_rigid_body_terms() {
    let mut scene = Scene::new();
    let disc = scene.add(Body::circle(1.0).moment(2.0).velocity(1.0, 0.0).spin(3.0));
    let rim = scene.add(Point::local(disc, 0.5, 0.0));
    scene.add(Torque::new(disc, 8.0));
    let sim = scene.start().unwrap();
    assert_vector(sim.eval(formula!("point[{rim}].v")), [1.0, 1.5, 3.0], 1e-15);
    assert_vector(
        sim.eval(formula!("point[{rim}].a")),
        [-4.5, 2.0, 4.0],
        1e-15,
    );
}

#[test]
fn a_global_point_is_turned_into_its_bodys_frame() {
    let mut scene = Scene::new();
    let plank = scene.add(Body::rectangle(4.0, 1.0).at(1.0, 1.0).angle(FRAC_PI_2));
    let tip = scene.add(Point::global(plank, 1.0, 3.0));
    let offset = scene.start().unwrap().eval(formula!("point[{tip}].offset"));
    assert_vector(offset, [2.0, 0.0, 0.0], 1e-15);
}

#[test]
fn formulas_for_shapes_points_and_a_free_start_are_evaluated_once_in_order() {
    let mut scene = Scene::new();
    let size = scene.add(Input::text("size", 3.0));
    let plank = scene.add(Body::rectangle(formula!("input[{size}]"), 1.0));
    let tip = scene.add(Point::local(plank, formula!("body[{plank}].width/2"), 0.0));
    let ball = Body::circle(formula!("body[{plank}].height/4 + t"))
        .at(formula!("point[{tip}].p.x + 1 + 2*t"), 0.0)
        .velocity(0.0, formula!("input[{size}]"));
    let ball = scene.add(ball);
    let mut sim = scene.start().unwrap();
    sim.set_input(size, 100.0).unwrap();
    sim.run_until(2.0).unwrap();
    assert_eq!(sim.eval(formula!("body[{plank}].width")), 3.0);
    assert_eq!(sim.eval(formula!("body[{ball}].radius")), 0.25);
    assert_vector(sim.eval(formula!("body[{ball}].p")), [2.5, 6.0, 0.0], 1e-12);
}

#[test]
fn a_start_that_reads_a_later_body_is_warned_of() {
    let mut scene = Scene::new();
    scene.add(Body::particle(1.0).at(formula!("body[2].p.x"), 0.0));
    scene.add(Body::particle(1.0).at(5.0, 0.0));
    let sim = scene.start().unwrap();
    assert_mentions(&sim.warnings()[0], &["body[2]", "added later"]);
}

#[test]
fn properties_follow_their_formulas() {
    let ball = Body::circle(2.0)
        .mass(formula!("1 + t"))
        .charge(formula!("-body[1].mass"))
        .friction(formula!("t/4"), formula!("t/8"))
        .elasticity(formula!("t/2"));
    let mut sim = alone(ball);
    sim.run_until(2.0).unwrap();
    let b = sim.world().body(1);
    assert_eq!([b.mass(), b.moment(), b.charge()], [3.0, 6.0, -3.0]);
    assert_eq!(
        [b.staticfric(), b.kineticfric(), b.elasticity()],
        [0.5, 0.25, 1.0]
    );
}

#[test]
fn a_mass_may_read_that_of_a_later_body() {
    let mut scene = Scene::new();
    scene.add(Body::particle(formula!("2 * body[2].mass")));
    scene.add(Body::particle(formula!("1 + t")));
    assert_eq!(run(&scene, 1.0).eval(formula!("body[1].mass")), 4.0);
}

#[test]
fn add_takes_the_lowest_free_id_and_passes_over_reserved_ones() {
    let mut scene = Scene::new();
    scene.add_as(2, Body::particle(1.0));
    let ids: Vec<u32> = (0..10_004)
        .map(|_| scene.add(Input::button("b")).id())
        .collect();
    assert_eq!(ids[..2], [1, 3]);
    assert_eq!(ids[9_999..], [10_001, 10_003, 10_005, 10_007, 10_009]);
}

#[test]
fn huge_ids_work_like_small_ones() {
    let mut scene = Scene::new();
    let far = scene.add_as(u32::MAX, Body::particle(2.0));
    scene.add_as(4_000_000_000, Input::text("push", 6.0));
    scene.add_as(70_000, Force::new(far, formula!("input[4000000000]"), 0.0));
    let sim = run(&scene, 1.0);
    assert_near(sim.eval(formula!("body[4294967295].v.x")), 3.0, 1e-12);
    assert_eq!(sim.eval(formula!("constraintforce(70000).x")), 6.0);
    assert_eq!(sim.warnings(), []);
}

#[test]
fn an_object_may_be_added_before_what_it_is_attached_to() {
    let mut scene = Scene::new();
    scene.add_as(1, Force::new(PointId::new(2), 0.0, 1.0));
    scene.add_as(2, Point::local(BodyId::new(3), 2.0, 0.0));
    scene.add_as(3, Body::circle(1.0).mass(1.0).moment(4.0));
    let a = scene.start().unwrap().eval(formula!("body[3].a"));
    assert_vector(a, [0.0, 1.0, 0.5], 1e-15);
}
