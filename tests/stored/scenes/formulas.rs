//! The state that formulas, inputs, meters and fields bring with them.

use formula_sim::prelude::*;

use super::{LARGEST_ID, TIGHT, ground, under_gravity, weight};

pub fn chatter() -> Scene {
    let mut scene = Scene::new();
    let held = scene.add(Body::particle(1.0).velocity(0.1, 0.0));
    scene.add(Force::new(held, formula!("-sign(body[{held}].v.x)"), 0.0));
    let swinging = scene.add(Body::particle(1.0).velocity(3.0, 0.0));
    scene.add(Force::new(
        swinging,
        formula!("-9 * body[{swinging}].p.x"),
        0.0,
    ));
    scene
}

/// No `sin` here: its last bit, and so a driven body's, depends on the machine.
pub fn driven() -> Scene {
    let mut scene = under_gravity();
    let anchored = || Body::rectangle(2.0, 0.25).anchored();
    let by_position = anchored().at(formula!("t*t*(1 - t)"), formula!("3 + 0.5*t"));
    let by_position = scene.add(by_position.angle(formula!("2*t*t")));
    let by_velocity = anchored()
        .at(5.0, 3.0)
        .velocity(formula!("1 - 3*t*t"), 0.25);
    let by_velocity = scene.add(by_velocity.spin(formula!("40*t")));
    scene.add(
        anchored()
            .at(10.0, formula!("t*t"))
            .velocity(formula!("2*t"), 0.0),
    );
    let [pinned, sprung] = [0.5, 5.0].map(|x| scene.add(weight(x, 2.0)));
    scene.add(Pin::new(by_position, pinned, 0.5, 3.0));
    scene.add(Spring::new(Point::local(by_velocity, 0.5, 0.0), sprung));
    scene.add(Damper::new(by_velocity, sprung));
    scene.add(Body::rectangle(0.5, 0.25).at(10.0, 0.25));
    scene
}

pub fn varying() -> Scene {
    let mut scene = under_gravity();
    scene.electrostatics(2.0);
    scene.add(
        Body::rectangle(20.0, 1.0)
            .at(0.0, -0.5)
            .friction(1.0, 1.0)
            .elasticity(1.0)
            .anchored(),
    );
    let rocket = scene.add(
        weight(0.0, 3.0)
            .mass(formula!("2 - t"))
            .charge(formula!("1 + t")),
    );
    scene.add(Force::new(Point::local(rocket, 0.01, 0.0), 0.0, 25.0));
    scene.add(
        weight(2.0, 3.0)
            .moment(formula!("1 + t*t"))
            .spin(2.0)
            .charge(-1.0),
    );
    let block = Body::rectangle(1.0, 0.25)
        .at(-5.0, 0.125)
        .velocity(3.0, 0.0);
    scene.add(block.friction(formula!("0.5 + t"), formula!("0.1 + t")));
    scene.add(
        Body::circle(0.25)
            .at(5.0, 0.7)
            .elasticity(formula!("0.9 - t")),
    );
    // A property that reads a property gets the value of the last frame.
    let growing = weight(8.0, 3.0).mass(formula!("1 + 0.5 * body[20].mass"));
    let growing = scene.add_as(20, growing);
    let spring = Spring::new(ground(8.0, 4.0), growing).stiffness(formula!("50 + 100*t"));
    scene.add(spring.rest_length(formula!("1 - t")));
    scene
}

/// `input[1]` shaped the scene with its starting value, and has another when it is saved.
pub fn inputs() -> Scene {
    let mut scene = Scene::new();
    let reach = scene.add(Input::slider("reach", 0.5..=2.0, 1.25));
    let switch_time = scene.add(Input::text("switch time", 5.0));
    let kick = scene.add(Input::button("kick"));
    let spike = [
        (0.0, 0.0),
        (0.15, 2.0),
        (0.25, -1.0),
        (0.251, 90.0),
        (0.252, 0.5),
    ];
    let wind = scene.add(Input::table("wind", spike));
    let ball = Body::circle(formula!("0.25 * input[{reach}]"));
    let ball = scene.add(ball.at(formula!("input[{reach}]"), 0.0));
    scene.add(Spring::new(GROUND, Point::global(ball, 1.0, 0.125)).stiffness(5.0));
    let pulse =
        formula!("if(and(t > input[{switch_time}], t < input[{switch_time}] + 0.0001), 500, 0)");
    scene.add(Force::new(
        ball,
        formula!("input[{reach}] + input[{wind}]"),
        pulse,
    ));
    scene.add(Torque::new(ball, formula!("0.01 * input[{kick}]")));
    scene.add(
        Meter::new("inputs")
            .y("reach", formula!("input[{reach}]"))
            .y("wind", formula!("input[{wind}]")),
    );
    scene
}

/// Meters that read themselves, and each other in a cycle.
pub fn meters() -> Scene {
    let mut scene = Scene::new();
    scene.add(Body::particle(1.0).velocity(3.0, 0.0));
    scene.add(Force::new(
        BodyId::new(1),
        formula!("-100 * body[1].p.x - output[3].y2"),
        0.0,
    ));
    let own = Meter::new("own, \"น้ำ\"")
        .x("place", formula!("body[1].p.x"))
        .y("peak", formula!("max(output[3].y1, body[1].p.x)"))
        .y("sum", formula!("output[3].y2 + body[1].p.x"))
        .y("count", formula!("output[3].y3 + 1"))
        .y("frame", formula!("frame()"));
    scene.add_as(3, own);
    scene.add_as(
        4,
        Meter::new("ping").y("y", formula!("0.5 * output[5].y1 + t")),
    );
    scene.add_as(5, Meter::new("pong").y("y", formula!("output[4].y1 + 1")));
    scene
}

/// Forces that read each kind of result from the last frame.
pub fn lag() -> Scene {
    let mut scene = under_gravity();
    scene.air_resistance(AirResistance::linear(0.5));
    let floor = scene.add(Body::rectangle(20.0, 1.0).at(0.0, -0.5).anchored());
    let block = scene.add(Body::rectangle(1.0, 0.25).at(0.0, 0.125).velocity(3.0, 0.0));
    let bob = scene.add(weight(1.0, 3.0));
    let eye = scene.add(Point::local(bob, -0.1, 0.0));
    let rod = scene.add(Rod::new(ground(0.0, 3.5), eye));
    scene.add(Force::new(bob, formula!("-0.5 * body[{bob}].a.x"), 0.0));
    let [a, b, c, d] = [3.0, 4.0, 5.0, 6.0].map(|x| scene.add(weight(x, 5.0)));
    scene.add(Force::new(
        a,
        formula!("constraintforce({rod}).x"),
        formula!("constraintforce({rod}, {bob}).r"),
    ));
    scene.add(Force::new(
        b,
        formula!("point[{eye}].a.x"),
        formula!("point[{eye}].force.y"),
    ));
    scene.add(Force::new(
        c,
        formula!("constraint[{rod}].da.y"),
        formula!("constraintforce(10006, {block}).x"),
    ));
    scene.add(Force::new(
        d,
        formula!("normalforce({floor}, {block}).y"),
        formula!("frictionforce({floor}, {block}).x"),
    ));
    scene
}

fn cloud() -> Scene {
    let mut scene = Scene::new();
    scene.tolerance(TIGHT);
    scene.add(Input::slider("strength", 0.0..=5.0, 1.0));
    scene.add(Body::circle(0.25).mass(2.0).charge(1.0).velocity(1.0, 0.5));
    scene.add(
        weight(2.0, 0.5)
            .charge(-0.5)
            .velocity(0.0, -1.0)
            .angle(0.5)
            .spin(1.0),
    );
    scene.add(Body::particle(0.5).at(-1.0, 2.0).charge(2.0));
    scene.add(Body::circle(0.5).at(0.0, -3.0).charge(1.0).anchored());
    scene
}

pub fn body_fields() -> Scene {
    let (mut scene, stiffness) = (cloud(), 3.0);
    scene.gravity(Gravity::vertical(formula!("9 + input[1]")));
    scene.air_resistance(AirResistance::linear(0.3));
    scene.force_field(ForceField::each_body(
        formula!("{stiffness} * (groupcofm(0).x - self.p.x)"),
        formula!("0.1 * self.a.y - 0.01 * kinetic()"),
        formula!("-0.01 * self.v.r"),
    ));
    scene
}

/// Version 1 takes the plain numbers for closures, and so stores no value for this field.
pub fn field_with_constants() -> Scene {
    let mut scene = cloud();
    scene.air_resistance(AirResistance::linear(formula!("0.3 * input[1]")));
    scene.force_field(ForceField::each_body(formula!("-2 * self.p.x"), 0.5, 0.0));
    scene
}

pub fn pair_fields() -> Scene {
    let mut scene = cloud();
    scene
        .gravity(Gravity::planetary(1.5))
        .electrostatics(formula!("input[1]"));
    scene.air_resistance(AirResistance::quadratic(0.3));
    let law = formula!("0.1 * other.a.y + 0.1 * output[6].y1 - input[1] * |self.p - other.p|");
    scene.force_field(ForceField::each_pair(law));
    let pairs = Meter::new("pairs")
        .y("custom", formula!("constraintforce(10008, 2, 3).x"))
        .y("gravity", formula!("constraintforce(10002, 2, 3).x"));
    scene.add_as(6, pairs);
    scene.add(Force::new(
        BodyId::new(4),
        formula!("constraintforce(10008, 2, 3).x"),
        formula!("constraintforce(10004, 2, 3).x"),
    ));
    scene
}

/// Closures stand among formulas, but have no text and are not checked by their values.
pub fn closures() -> Scene {
    let (mut scene, damping) = (Scene::new(), 0.4);
    scene.gravity(Gravity::vertical(|world: &World| 9.0 + world.time()));
    scene.air_resistance(AirResistance::linear(formula!("{damping} * (1 + t)")));
    let ball = scene.add(weight(1.0, 0.0).mass(|world: &World| 1.0 + world.time()));
    scene.add(weight(-1.0, 0.5).velocity(|_: &World| 2.0, 0.0));
    let lagging = move |world: &World| -damping * world.body(ball).a().x;
    scene.add(Force::new(ball, lagging, formula!("{damping} * t")));
    scene.force_field(ForceField::each_body(
        |body: BodyRef| -5.0 * body.p().x,
        formula!("-self.p.y"),
        0.01,
    ));
    scene.add(Meter::new("ball").y("x", move |world: &World| world.body(ball).p().x));
    scene.stop_when(|world: &World| world.time() > 9.0);
    scene
}

/// Objects that are added out of the order of their IDs, with gaps between them.
pub fn literal_ids() -> Scene {
    let mut scene = under_gravity();
    scene.add_as(
        LARGEST_ID,
        Meter::new("last").y("x", formula!("body[40].p.x")),
    );
    let block = scene.add_as(
        40,
        Body::rectangle(1.0, 0.25).at(0.0, 0.125).velocity(2.0, 0.0),
    );
    scene.add_as(
        LARGEST_ID - 1,
        Body::rectangle(20.0, 1.0).at(0.0, -0.5).anchored(),
    );
    let bob = scene.add_as(7, weight(1.0, 3.0));
    let eye = scene.add_as(55, Point::local(bob, -0.25, 0.0));
    scene.add_as(31, Rope::new(ground(0.0, 4.0), eye));
    scene.add_as(
        12,
        Force::new(
            block,
            formula!("input[90] + 0.1 * constraintforce(31).x"),
            0.0,
        ),
    );
    scene.add_as(90, Input::text("push", 0.5));
    scene.add_as(3, Input::text("chosen body", 7.0));
    scene.add_as(
        2,
        Meter::new("first").y("y", formula!("body[input[3]].p.y")),
    );
    scene
}

/// Each cause lasts beyond the save, and must not be reported again.
pub fn warnings() -> Scene {
    let mut scene = under_gravity();
    let beam = scene.add(weight(0.0, 0.0).name("beam"));
    scene.add(Pin::new(GROUND, beam, 0.0, 0.0));
    scene.add(Pin::new(GROUND, beam, 0.0, 0.0).name("spare"));
    let moved = scene.add(weight(2.0, 0.0));
    scene.add(Rod::new(GROUND, moved).length(1.0));
    scene.add(Force::new(moved, formula!("body[99].p.x"), 0.0));
    let meter = Meter::new("suspect")
        .y("undefined", formula!("sqrt(0.11 - t)"))
        .y("infinite", formula!("if(t > 0.05, -1/0, 0)"))
        .y("lost", formula!("input[98]"));
    scene.add(meter);
    scene.stop_when(formula!("0 * sqrt(0.15 - t)"));
    scene
}

pub fn stopped() -> Scene {
    let mut scene = under_gravity();
    let ball = scene.add(weight(0.0, 0.25));
    scene.add(Meter::new("ball").y("y", formula!("body[{ball}].p.y")));
    scene.stop_when(formula!("body[{ball}].p.y < 0"));
    scene
}

/// Far smaller than 1 m, and with settings of its own.
pub fn tiny() -> Scene {
    let mut scene = Scene::new();
    scene.frame_time(0.007).tolerance(1e-10).seed(u64::MAX);
    let mote = scene.add(
        Body::circle(1e-4)
            .mass(1e-9)
            .at(1e-3, 0.0)
            .velocity(0.0, 0.3),
    );
    scene.add(Spring::new(GROUND, mote).stiffness(1e-4).rest_length(5e-4));
    scene.add(Meter::new("mote").y("mm", formula!("1000 * body[{mote}].p.x")));
    scene
}

/// Its force has no value until `input[1]` is set.
pub fn curable() -> Scene {
    let mut scene = Scene::new();
    let square = scene.add(Input::text("square", -1.0));
    let body = scene.add(weight(0.0, 0.0));
    scene.add(Force::new(body, formula!("sqrt(input[{square}])"), 0.0));
    scene
}
