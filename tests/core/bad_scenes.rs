//! What `start` refuses or warns of.

use formula_sim::prelude::*;
use formula_sim::{ErrorKind, Object};

use crate::support::{assert_mentions, particle, run};

const NOT_POSITIVE: [f64; 4] = [0.0, -1.0, f64::NAN, f64::INFINITY];

#[track_caller]
fn assert_one_problem(scene: &Scene, parts: &[&str]) {
    let error = scene.start().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Scene);
    assert_eq!(error.problems().len(), 1, "{error}");
    assert_mentions(error, parts);
}

#[track_caller]
fn assert_refused(object: impl Object, parts: &[&str]) {
    let mut scene = Scene::new();
    scene.add(object);
    assert_one_problem(&scene, parts);
}

#[test]
fn a_mass_or_size_must_be_positive_and_finite() {
    for bad in NOT_POSITIVE {
        let ball = || Body::circle(1.0).name("ball");
        assert_refused(ball().mass(bad), &["mass of body[1] \"ball\"", "positive"]);
        assert_refused(ball().mass(formula!("{bad} + t")), &["mass", "{bad} + t"]);
        assert_refused(ball().moment(bad), &["moment of body[1]"]);
        assert_refused(Body::particle(bad), &["mass of body[1]"]);
        assert_refused(Body::circle(bad), &["radius of body[1]"]);
        assert_refused(Body::rectangle(bad, 1.0), &["width of body[1]"]);
        assert_refused(Body::rectangle(1.0, bad), &["height of body[1]"]);
    }
}

#[test]
fn settings_are_checked() {
    for bad in NOT_POSITIVE {
        assert_one_problem(Scene::new().frame_time(bad), &["frame time"]);
        assert_one_problem(Scene::new().tolerance(bad), &["tolerance"]);
    }
    assert_one_problem(Scene::new().duration(-1.0), &["duration"]);
    assert_one_problem(Scene::new().electrostatics(f64::NAN), &["electrostatics"]);
}

#[test]
fn other_properties_keep_to_their_ranges() {
    let ball = || Body::circle(1.0);
    assert_refused(ball().at(f64::NAN, 0.0), &["x of body[1]", "finite"]);
    assert_refused(ball().spin(f64::INFINITY), &["spin of body[1]"]);
    assert_refused(ball().elasticity(1.5), &["elasticity", "from 0 to 1"]);
    assert_refused(
        ball().friction(0.5, -0.1),
        &["kinetic friction", "not negative"],
    );
}

#[test]
fn a_polygon_may_not_cross_or_touch_itself() {
    let bow_tie = [(0., 0.), (1., 1.), (1., 0.), (0., 1.)];
    let pinched = [(0., 0.), (2., 0.), (2., 2.), (1., 0.), (0., 2.)];
    assert_refused(Body::polygon(bow_tie), &["body[1]", "crosses itself"]);
    assert_refused(Body::polygon(pinched), &["body[1]", "crosses itself"]);
}

#[test]
fn a_polygon_may_not_be_degenerate() {
    let outlines: [&[(f64, f64)]; 4] = [
        &[],
        &[(0., 0.), (1., 0.)],
        &[(0., 0.), (0.1, 0.3), (0.3, 0.9)],
        &[(0., 0.), (1., 0.), (1., 0.), (0., 1.)],
    ];
    for outline in outlines {
        assert_refused(Body::polygon(outline.to_vec()), &["body[1]", "degenerate"]);
    }
    let lost = [(0., 0.), (1., f64::NAN), (0., 1.)];
    assert_refused(Body::polygon(lost), &["vertex 2", "finite"]);
}

#[test]
fn an_id_may_not_be_taken_twice_or_reserved() {
    for (id, reason) in [(1, "duplicate"), (0, "the ground"), (10002, "gravity")] {
        let (mut scene, _) = particle(1.0, 0.0);
        scene.add_as(id, Input::button("b"));
        assert_one_problem(&scene, &[&format!("input[{id}]"), reason]);
    }
}

#[test]
fn a_handle_to_nothing_is_named_with_its_owner() {
    let (body, point) = (BodyId::new(7), PointId::new(7));
    assert_refused(Point::local(body, 0.0, 0.0), &["point[1]", "body[7]"]);
    assert_refused(Spring::new(GROUND, point), &["(spring)", "point[7]"]);
    assert_refused(
        Torque::new(BodyId::new(1), 1.0),
        &["belongs to constraint[1]"],
    );
}

#[test]
fn a_meter_has_no_fifth_column() {
    let labels = ["a", "b", "c", "d", "e"].into_iter();
    let meter = labels.fold(Meter::new("wide"), |meter, label| meter.y(label, 1.0));
    assert_refused(meter, &["output[1] \"wide\"", "\"e\""]);
}

#[test]
fn inputs_are_checked() {
    assert_refused(
        Input::slider("s", 0.0..=1.0, 2.0),
        &["input[1]", "from 0 to 1"],
    );
    assert_refused(Input::slider("s", 1.0..=0.0, 0.5), &["range of input[1]"]);
    assert_refused(Input::table("t", []), &["no rows"]);
    assert_refused(
        Input::table("t", [(1.0, 0.0), (1.0, 2.0)]),
        &["row 2", "later"],
    );
}

#[test]
fn every_problem_is_reported_at_once_and_reads_well_from_main() {
    let mut scene = Scene::new();
    scene.frame_time(0.0);
    let ball = scene.add(Body::circle(-1.0).mass(0.0).name("ball"));
    scene.add(Spring::new(ball, BodyId::new(9)));
    let expected = "the scene cannot start, for 4 reasons:
  - the frame time is 0, but must be positive and finite
  - the radius of body[1] \"ball\" is -1, but must be positive and finite
  - the mass of body[1] \"ball\" is 0, but must be positive and finite
  - constraint[2] (spring) refers to body[9], which is not in this scene";
    assert_eq!(format!("{:?}", scene.start().unwrap_err()), expected);
}

#[test]
fn a_missing_object_reads_0_and_is_warned_of_once() {
    let (mut scene, body) = particle(1.0, 0.0);
    let (push, line) = (formula!("body[7].mass + 2"), line!());
    scene.add(Force::new(body, push, 0.0));
    let sim = run(&scene, 1.0);
    assert_eq!(sim.eval(formula!("body[1].a.x")), 2.0);
    assert_eq!(sim.warnings().len(), 1);
    let place = format!("bad_scenes.rs:{line}");
    let parts = [
        "constraint[2]",
        "`body[7].mass + 2`",
        &place,
        "names body[7]",
    ];
    assert_mentions(&sim.warnings()[0], &parts);
}

#[test]
fn missing_objects_are_warned_of_in_meters_fields_and_stop_when() {
    let (mut scene, _) = particle(1.0, 0.0);
    scene.add(Meter::new("m").y("y", formula!("constraintforce(10002, 1).y")));
    scene.force_field(ForceField::each_body(
        formula!("self.mass * input[1]"),
        0.0,
        0.0,
    ));
    scene.stop_when(formula!("point[9].p.x"));
    let sim = scene.start().unwrap();
    let parts = ["not turned on", "belongs to body[1]", "names point[9]"];
    assert_mentions(format!("{:?}", sim.warnings()), &parts);
}

#[test]
fn an_id_that_an_input_turns_to_nothing_is_warned_of() {
    let (mut scene, _) = particle(1.0, 0.0);
    let which = scene.add(Input::text("which", 1.0));
    scene.add(Meter::new("m").y("y", formula!("body[input[{which}]].mass")));
    let mut sim = run(&scene, 0.1);
    assert_eq!(sim.warnings(), []);
    sim.set_input(which, 8.0).unwrap();
    sim.step().unwrap();
    assert_mentions(&sim.warnings()[0], &["names body[8]"]);
}
