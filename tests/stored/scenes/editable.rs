//! A scene that can be built with any one of its parts changed.

use formula_sim::prelude::*;

use super::{TIGHT, ground, weight};

/// Chooses the parts to change, and lists those that the scene offers.
pub struct Edit {
    chosen: Vec<&'static str>,
    pub offered: Vec<&'static str>,
}

impl Edit {
    pub fn of(places: &[&'static str]) -> Self {
        Self {
            chosen: places.to_vec(),
            offered: Vec::new(),
        }
    }

    fn changes(&mut self, place: &'static str) -> bool {
        self.offered.push(place);
        self.chosen.contains(&place)
    }

    fn either<T>(&mut self, place: &'static str, original: T, changed: T) -> T {
        if self.changes(place) {
            changed
        } else {
            original
        }
    }

    fn number(&mut self, place: &'static str, original: f64) -> f64 {
        self.either(place, original, original * (1.0 + 1e-6))
    }
}

pub fn editable() -> Scene {
    editable_with(&mut Edit::of(&[]))
}

pub fn editable_with(edit: &mut Edit) -> Scene {
    let mut scene = Scene::new();
    scene.tolerance(TIGHT);
    scene.duration(edit.number("the duration", 5.0));
    scene.threads(edit.either("the threads", 1, 2));
    add_fields(&mut scene, edit);
    let ball = add_bodies(&mut scene, edit);
    add_constraints(&mut scene, edit);
    add_formulas(&mut scene, edit, ball);
    scene
}

fn add_fields(scene: &mut Scene, edit: &mut Edit) {
    scene.gravity(Gravity::vertical(edit.number("gravity", 9.81)));
    let laws = (AirResistance::linear(0.1), AirResistance::quadratic(0.1));
    scene.air_resistance(edit.either("the law of air resistance", laws.0, laws.1));
    let pull = edit.number("a value captured by a field", 0.01);
    // Version 1 cannot check a field that has a plain number among its formulas.
    let none = formula!("0");
    scene.force_field(ForceField::each_body(
        formula!("-{pull} * self.p.x"),
        none,
        none,
    ));
}

fn add_bodies(scene: &mut Scene, edit: &mut Edit) -> BodyId {
    let ball = Body::circle(edit.number("a radius", 0.25))
        .at(edit.number("a position", 1.0), 5.0)
        .velocity(edit.number("a velocity", 1.0), 0.0)
        .mass(edit.number("a mass", 2.0))
        .friction(0.5, edit.number("a friction", 0.3))
        .name(edit.either("a body's name", "ball", "sphere"));
    let ball = scene.add(ball);
    let wedge = Body::polygon([(0.0, 0.0), (edit.number("a vertex", 1.0), 0.0), (0.0, 1.0)]);
    let wedge = wedge.at(-5.0, 0.0);
    let wedge = edit.either(
        "whether a body collides",
        wedge.clone(),
        wedge.no_collisions(),
    );
    let wedge = scene.add(edit.either(
        "whether a body is anchored",
        wedge.clone(),
        wedge.anchored(),
    ));
    if edit.changes("an exempt pair") {
        scene.no_collisions_between(ball, wedge);
    }
    if !edit.changes("a removed body") {
        scene.add_as(90, weight(-9.0, 0.0));
    }
    ball
}

fn add_constraints(scene: &mut Scene, edit: &mut Edit) {
    let [a, b, c, d] = [0.0, 2.0, 4.0, 6.0].map(|x| scene.add(weight(x, 0.0)));
    let hook = scene.add(Point::local(a, edit.number("a point", 0.1), 0.0));
    let spring = Spring::new(ground(edit.number("an end", 0.5), 1.0), hook)
        .stiffness(edit.number("a stiffness", 40.0))
        .name(edit.either("a constraint's name", "spring", "coil"));
    scene.add(spring);
    scene.add(Damper::new(GROUND, edit.either("the body at an end", b, c)));
    if edit.changes("the kind of a constraint") {
        scene.add(Separator::new(GROUND, d).length(5.0));
    } else {
        scene.add(Rope::new(GROUND, d).length(edit.number("a length", 7.0)));
    }
    let drive = edit.either(
        "the kind of a drive",
        Drive::force(0.1),
        Drive::acceleration(0.1),
    );
    scene.add(Motor::new(GROUND, b, 2.0, 0.0, drive));
    scene.add(Gear::new(b, d, edit.number("a ratio", 2.0)));
    let path = [
        (3.0, edit.number("a slot's path", 0.5)),
        (4.0, 0.0),
        (6.0, -0.25),
    ];
    let slot = Slot::curved(GROUND, c, 4.0, 0.0, path);
    scene.add(edit.either("whether a slot is keyed", slot.clone(), slot.keyed()));
    let torque = Torque::new(a, 0.01);
    scene.add(edit.either(
        "an added condition",
        torque.clone(),
        torque.active_when(formula!("t < 9")),
    ));
}

fn add_formulas(scene: &mut Scene, edit: &mut Edit, ball: BodyId) {
    let name = edit.either("an input's name", "push", "shove");
    let push = scene.add(Input::slider(
        name,
        0.0..=2.0,
        edit.number("an input's starting value", 1.0),
    ));
    let wind = scene.add(Input::table(
        "wind",
        [(0.0, 1.0), (5.0, 1.0), (6.0, edit.number("a table", 2.0))],
    ));
    let gain = edit.number("a value captured by a force", 3.0);
    scene.add(Force::new(
        ball,
        formula!("{gain} * input[{push}] + input[{wind}]"),
        0.0,
    ));
    // The texts give the same value at the saved frame, so only the text can tell them apart.
    let respelt = Torque::new(ball, formula!("MIN( T,5 )"));
    let torque = edit.either(
        "a formula's spacing and case",
        Torque::new(ball, formula!("min(t, 5)")),
        respelt,
    );
    scene.add(edit.either(
        "a formula's text",
        torque,
        Torque::new(ball, formula!("min(t, 6)")),
    ));
    let scale = edit.number("a value captured by a meter", 100.0);
    let meter = Meter::new(edit.either("a meter's name", "ball", "sphere"));
    scene.add(meter.y("cm", formula!("{scale} * body[{ball}].p.x")));
    if edit.changes("an added `stop_when`") {
        scene.stop_when(formula!("t > 9"));
    }
}
