//! What physics and other engines call the fields of an object.

use super::{Habit, is, perhaps};
use crate::compiler::table::types::{Kind, Type};

#[rustfmt::skip]
static MOTION: &[Habit] = &[
    is("position pos location translation", "", &["#0.p"]),
    is("velocity vel linvel linearvelocity", "", &["#0.v"]),
    is("acceleration acc accel", "", &["#0.a"]),
    is("x px posx", "", &["#0.p.x"]),
    is("y py posy", "", &["#0.p.y"]),
    is("pr angle rotation rot theta orientation", "", &["#0.p.r"]),
    is("vx velx", "", &["#0.v.x"]),
    is("vy vely", "", &["#0.v.y"]),
    is("vr spin omega angvel angularvelocity", "", &["#0.v.r"]),
    is("ax", "", &["#0.a.x"]),
    is("ay", "", &["#0.a.y"]),
    is("ar alpha angularacceleration", "", &["#0.a.r"]),
    is("speed", "", &["|#0.v|"]),
];

#[rustfmt::skip]
static BODY: &[Habit] = &[
    is("m", "", &["#0.mass"]),
    is("q", "", &["#0.charge"]),
    is("i inertia momentofinertia", "", &["#0.moment"]),
    is("staticfriction", "", &["#0.staticfric"]),
    is("kineticfriction dynamicfriction", "", &["#0.kineticfric"]),
    is("restitution bounce", "", &["#0.elasticity"]),
    is("com cm cog center centre centerofmass centreofmass", "", &["#0.cofm"]),
    is("force f", "", &["#0.cofm.force"]),
    is("torque", "", &["#0.cofm.force.r"]),
    is("momentum", "", &["vector(#0.mass*#0.v.x, #0.mass*#0.v.y)"]),
    is("diameter", "", &["(2*#0.radius)"]),
    is("ke kinetic kineticenergy", "", &["((#0.mass*sqr(#0.v) + #0.moment*sqr(#0.v.r))/2)"]),
    perhaps("weight", "", &["#0.mass", "constraintforce(10002, $0)"]).note("the force of gravity on a body is that of the field 10002"),
    perhaps("length size", "", &["#0.width", "#0.height"]),
    perhaps("friction mu", "", &["#0.staticfric", "#0.kineticfric"]),
    perhaps("r", "", &["#0.radius", "#0.p.r"]),
    perhaps("w", "", &["#0.width", "#0.v.r"]),
    perhaps("h", "", &["#0.height", "#0.p.y"]),
    perhaps("offset", "", &["#0.cofm.offset"]),
    perhaps("angularmomentum", "", &["(#0.moment*#0.v.r)"]).note("that is about the body's own mass centre"),
];

#[rustfmt::skip]
static POINT: &[Habit] = &[
    is("f", "", &["#0.force"]),
    is("r", "", &["#0.p.r"]),
    perhaps("mass", "", &["#0.body.mass"]),
    perhaps("moment", "", &["#0.body.moment", "#0.force.r"]),
    perhaps("charge", "", &["#0.body.charge"]),
];

#[rustfmt::skip]
static CONSTRAINT: &[Habit] = &[
    is("l len distance", "", &["#0.length"]),
    is("f", "", &["#0.force"]),
    is("tension", "", &["(-#0.force.x)"]),
    is("torque", "", &["#0.force.r"]),
    is("point1 start", "", &["#0.p1"]),
    is("point2 end", "", &["#0.p2"]),
    perhaps("p position", "", &["#0.dp", "#0.p1.p"]),
    perhaps("v velocity", "", &["#0.dv", "#0.p1.v"]),
    perhaps("a acceleration", "", &["#0.da", "#0.p1.a"]),
    perhaps("angle rotation", "", &["#0.dp.r", "angle(#0.p2.p - #0.p1.p)"]),
];

#[rustfmt::skip]
static OUTPUT: &[Habit] = &[
    is("y value", "", &["#0.y1"]),
    perhaps("y0", "", &["#0.y1", "#0.x"]),
];

#[rustfmt::skip]
static VECTOR: &[Habit] = &[
    is("rotation rot", "", &["#0.r"]),
    perhaps("direction heading", "", &["angle($0)"]),
    perhaps("z", "", &["#0.r"]).note("the world is flat: a vector's third part is its rotation"),
    perhaps("angle theta phi", "", &["angle($0)", "#0.r"]),
];

static NUMBER: &[Habit] = &[is("value", "", &["#0"])];

/// How to read the field `name` from an `owner`.
pub fn field(owner: Type, name: &str) -> Option<&'static Habit> {
    let tables: &[&[Habit]] = match owner {
        Type::Object(Kind::Body) => &[BODY, MOTION],
        Type::Object(Kind::Point) => &[POINT, MOTION],
        Type::Object(Kind::Constraint) => &[CONSTRAINT],
        Type::Object(Kind::Output) => &[OUTPUT],
        Type::Vector => &[VECTOR],
        Type::Number => &[NUMBER],
        _ => &[],
    };
    tables
        .iter()
        .copied()
        .flatten()
        .find(|habit| habit.is_called(name))
}

pub(super) fn has_name(name: &str) -> bool {
    [MOTION, BODY, POINT, CONSTRAINT, VECTOR]
        .into_iter()
        .flatten()
        .any(|habit| habit.is_called(name))
}
