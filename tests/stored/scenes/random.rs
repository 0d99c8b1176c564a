//! `rand()` in every parameter. Its stream follows from the parameter's place in its object.

use formula_sim::prelude::*;

use super::{TIGHT, ground, weight};

/// From `low` to a tenth more, and different in each place.
fn about(low: f64) -> impl Number + Copy {
    formula!("{low} * (1 + 0.1*rand())")
}

pub fn bodies() -> Scene {
    let mut scene = Scene::new();
    scene.seed(11);
    let triangle = [(0.1, 0.1), (1.0, 0.1), (0.1, 1.0)].map(|(x, y)| (about(x), about(y)));
    let shapes = [
        Body::circle(about(0.2)),
        Body::rectangle(about(0.5), about(0.2)),
        Body::polygon(triangle),
        Body::particle(about(1.0)),
    ];
    for (shape, x) in shapes.into_iter().zip([1.0, 4.0, 8.0, 12.0]) {
        let placed = shape.at(about(x), about(1.0)).angle(about(0.5));
        let moving = placed.velocity(about(1.0), about(0.5)).spin(about(2.0));
        let body = moving
            .moment(about(0.1))
            .charge(about(1.0))
            .elasticity(about(0.5));
        let body = scene.add(body.friction(about(0.5), about(0.3)));
        let point = scene.add(Point::local(body, about(0.1), about(0.1)));
        scene.add(Force::new(point, formula!("rand() - rand()"), about(0.1)));
    }
    let heavy = scene.add(weight(0.0, 5.0).mass(about(2.0)));
    scene.add(Force::new(heavy, 1.0, 0.0));
    scene.add(
        weight(0.0, 7.0)
            .anchored()
            .velocity(about(1.0), about(1.0))
            .spin(about(1.0)),
    );
    let noise = Meter::new("noise")
        .x("x", about(1.0))
        .y("twice", formula!("rand() + 10*rand()"))
        .y("constant", 1.0)
        .y("after a constant", about(1.0))
        .y(
            "properties",
            formula!(
                "1*body[1].charge + body[1].elasticity + body[1].staticfric + body[1].kineticfric"
            ),
        );
    scene.add(noise);
    scene.stop_when(formula!("rand() > 0.9 + 1*(t < 0.21)"));
    scene
}

pub fn constraints() -> Scene {
    let mut scene = Scene::new();
    scene.seed(12).gravity(Gravity::vertical(about(9.0)));
    let (often, always) = (formula!("rand() < 0.7"), formula!("0.5 + rand()"));
    let (x, y) = (about(1.0), about(1.0));
    let above = Point::global(GROUND, about(1.0), about(2.0));
    macro_rules! on_a_new_body {
        ($body:ident: $($constraint:expr),* $(,)?) => {$(
            let $body = scene.add(weight(1.0, 1.0).moment(1.0).spin(1.0));
            scene.add($constraint);
        )*};
    }
    on_a_new_body!(b:
        Spring::new(&above, Point::local(b, about(0.1), about(0.1)))
            .stiffness(about(20.0)).rest_length(about(1.0)).active_when(often),
        Spring::new(&above, b).rest_length(about(1.0)),
        Spring::new(&above, b).stiffness(about(20.0)).active_when(often),
        Damper::new(&above, b).coefficient(about(1.0)).active_when(often),
        TorsionSpring::new(GROUND, b).stiffness(about(1.0)).rest_angle(about(1.0)).active_when(often),
        TorsionDamper::new(GROUND, b).coefficient(about(1.0)).active_when(often),
        Force::new(Point::local(b, about(0.1), about(0.1)), about(1.0), about(1.0)).active_when(often),
        Torque::new(b, about(1.0)).active_when(often),
        Rod::new(&above, b).length(about(1.0)).active_when(always),
        Rope::new(&above, b).length(about(9.0)).elasticity(about(0.5)).active_when(often),
        Separator::new(&above, b).length(about(0.1)).elasticity(about(0.5)).active_when(often),
        Pulley::new([ground(0.0, 2.0), above.clone(), Point::local(b, 0.0, 0.0)])
            .length(about(9.0)).elasticity(about(0.5)).active_when(often),
        Actuator::new(&above, b, Drive::force(about(1.0))).active_when(often),
        Pin::new(GROUND, b, x, y).active_when(always),
        RigidJoint::new(GROUND, b, x, y).active_when(always),
        Motor::new(GROUND, b, x, y, Drive::acceleration(about(1.0))).active_when(always),
        Slot::new(GROUND, b, x, y, about(0.3)).active_when(always),
        Slot::curved(GROUND, b, x, y, [0.1, 1.0, 3.0].map(|x| (about(x), about(1.0)))).active_when(always),
        Gear::new(BodyId::new(1), b, about(2.0)).active_when(always),
    );
    scene
}

/// In a field, each body and each pair has a stream of its own, which follows from the IDs.
fn scattered() -> Scene {
    let mut scene = Scene::new();
    scene.tolerance(TIGHT);
    for (id, x, y) in [(9, 0.0, 0.0), (2, 2.0, 0.5), (30, -1.0, 2.0)] {
        scene.add_as(id, weight(x, y).charge(1.0).velocity(y, x));
    }
    scene
}

pub fn body_fields() -> Scene {
    let mut scene = scattered();
    scene
        .seed(13)
        .air_resistance(AirResistance::linear(about(0.5)));
    let kick = formula!("self.mass * (rand() - 0.5)");
    scene.force_field(ForceField::each_body(kick, kick, formula!("0.1 * rand()")));
    scene
}

pub fn pair_fields() -> Scene {
    let mut scene = scattered();
    scene
        .seed(14)
        .gravity(Gravity::planetary(about(1.0)))
        .electrostatics(about(2.0));
    scene.air_resistance(AirResistance::quadratic(about(0.5)));
    scene.force_field(ForceField::each_pair(formula!(
        "self.mass * (rand() - 0.5)"
    )));
    scene
}
