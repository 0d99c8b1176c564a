//! The objects and variables, and their fields.

use super::entry::Form::{Indexed, Plain};
use super::entry::Reads::{self, Nothing, Objects, Results, State, Time};
use super::entry::{Entry, Role};
use super::types::Parameter::{Id, Value};
use super::types::Type::{Number, Object, Vector, Vertex};
use super::types::{self, Kind, NUMBER, Parameter, Type};
use crate::compiler::dimension::Rule::{self, Any, Component, Fixed};
use crate::compiler::dimension::{
    ACCELERATIONS, CHARGE, FORCES, LENGTH, MASS, MOMENT, POSITIONS, PURE, TIME, VELOCITIES,
};

const A_BODY: Type = Object(Kind::Body);
const A_POINT: Type = Object(Kind::Point);

const VECTOR: &[Parameter] = &[types::VECTOR];
const VERTEX: &[Parameter] = &[Value(Vertex)];
const BODY: &[Parameter] = &[Value(A_BODY)];
const POINT: &[Parameter] = &[Value(A_POINT)];
const CONSTRAINT: &[Parameter] = &[Value(Object(Kind::Constraint))];
const OUTPUT: &[Parameter] = &[Value(Object(Kind::Output))];

const fn lookup(
    name: &'static str,
    id: &'static [Parameter],
    gives: Type,
    rust: &'static str,
) -> Entry {
    Entry::new(Indexed, name, id, gives, Any, rust).reads(Objects)
}

/// A variable is a field without an owner.
const fn field(
    owner: &'static [Parameter],
    name: &'static str,
    gives: Type,
    rule: Rule,
    reads: Reads,
    rust: &'static str,
) -> Entry {
    Entry::new(Plain, name, owner, gives, rule, rust).reads(reads)
}

/// The look-ups come first, in the order of `Kind`.
#[rustfmt::skip]
pub static OBJECTS: &[Entry] = &[
    lookup("body",       &[Id(Kind::Body)],       A_BODY,                   "$w.body($0)"),
    lookup("point",      &[Id(Kind::Point)],      A_POINT,                  "$w.point($0)"),
    lookup("constraint", &[Id(Kind::Constraint)], Object(Kind::Constraint), "$w.constraint($0)"),
    lookup("output",     &[Id(Kind::Output)],     Object(Kind::Output),     "$w.output($0)"),
    lookup("input",      &[Id(Kind::Input)],      Number,                   "$w.input($0)").reads(Reads::Input),
    lookup("variable",   &[Id(Kind::Variable)],   Number,                   "$w.variable($0)").reads(State),

    field(&[], "time",   Number, Fixed(TIME), Time,    "$w.time()"),
    field(&[], "t",      Number, Fixed(TIME), Time,    "$w.time()").lowers("time()"),
    field(&[], "ground", A_BODY, Any,         Objects, "$w.ground()"),
    field(&[], "self",   A_BODY, Any,         Objects, "$s").role(Role::This),
    field(&[], "other",  A_BODY, Any,         Objects, "$o").role(Role::Other),
];

#[rustfmt::skip]
pub static FIELDS: &[Entry] = &[
    field(VECTOR, "x", Number, Component(0),  Nothing, "$0.x"),
    field(VECTOR, "y", Number, Component(1),  Nothing, "$0.y"),
    field(VECTOR, "r", Number, Component(2),  Nothing, "$0.r"),

    field(BODY, "p",           Vector,  POSITIONS,     State,   "$0.p()"),
    field(BODY, "v",           Vector,  VELOCITIES,    State,   "$0.v()"),
    field(BODY, "a",           Vector,  ACCELERATIONS, Results, "$0.a()"),
    field(BODY, "mass",        Number,  Fixed(MASS),   State,   "$0.mass()"),
    field(BODY, "moment",      Number,  Fixed(MOMENT), State,   "$0.moment()"),
    field(BODY, "charge",      Number,  Fixed(CHARGE), State,   "$0.charge()"),
    field(BODY, "staticfric",  Number,  Fixed(PURE),   State,   "$0.staticfric()"),
    field(BODY, "kineticfric", Number,  Fixed(PURE),   State,   "$0.kineticfric()"),
    field(BODY, "elasticity",  Number,  Fixed(PURE),   State,   "$0.elasticity()"),
    field(BODY, "cofm",        A_POINT, Any,           Objects, "$0.cofm()"),
    field(BODY, "width",       Number,  Fixed(LENGTH), Objects, "$0.width()"),
    field(BODY, "height",      Number,  Fixed(LENGTH), Objects, "$0.height()"),
    field(BODY, "radius",      Number,  Fixed(LENGTH), Objects, "$0.radius()"),
    Entry::new(Indexed, "vertex", &[Value(A_BODY), NUMBER], Vertex, Any, "$0.vertex($1)").reads(Objects),

    field(VERTEX, "x", Number, Fixed(LENGTH), Nothing, "$0.x"),
    field(VERTEX, "y", Number, Fixed(LENGTH), Nothing, "$0.y"),

    field(POINT, "p",      Vector, POSITIONS,     State,   "$0.p()"),
    field(POINT, "v",      Vector, VELOCITIES,    State,   "$0.v()"),
    field(POINT, "a",      Vector, ACCELERATIONS, Results, "$0.a()"),
    field(POINT, "offset", Vector, POSITIONS,     State,   "$0.offset()"),
    field(POINT, "body",   A_BODY, Any,           Objects, "$0.body()"),
    field(POINT, "force",  Vector, FORCES,        Results, "$0.force()"),

    field(CONSTRAINT, "length", Number,  Fixed(LENGTH), State,   "$0.length()").call(),
    field(CONSTRAINT, "dp",     Vector,  POSITIONS,     State,   "$0.dp()").call(),
    field(CONSTRAINT, "dv",     Vector,  VELOCITIES,    State,   "$0.dv()").call(),
    field(CONSTRAINT, "da",     Vector,  ACCELERATIONS, Results, "$0.da()").call(),
    field(CONSTRAINT, "p1",     A_POINT, Any,           Objects, "$0.p1()"),
    field(CONSTRAINT, "p2",     A_POINT, Any,           Objects, "$0.p2()"),
    field(CONSTRAINT, "force",  Vector,  FORCES,        Results, "$0.force()"),

    field(OUTPUT, "x",  Number, Any, Results, "$0.x()").role(Role::Column(0)),
    field(OUTPUT, "y1", Number, Any, Results, "$0.y1()").role(Role::Column(1)),
    field(OUTPUT, "y2", Number, Any, Results, "$0.y2()").role(Role::Column(2)),
    field(OUTPUT, "y3", Number, Any, Results, "$0.y3()").role(Role::Column(3)),
    field(OUTPUT, "y4", Number, Any, Results, "$0.y4()").role(Role::Column(4)),
];
