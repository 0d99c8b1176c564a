//! The functions.
//!
//! In a lowering, `compare(a, b, ..)` picks one of four values: for `a` below `b`, equal to it,
//! above it, and for either being NaN.

use super::entry::Reads::{Frame, Input, Results, State};
use super::entry::{Entry, Form, Role};
use super::types::Parameter::{self, Condition, Id, ObjectOrId};
use super::types::Type::{self, Number, Vector};
use super::types::{Kind, NUMBER, VECTOR};
use crate::compiler::dimension::Meeting::{Choice, Remainder};
use crate::compiler::dimension::Rule::{
    self, Alike, Any, Compared, Composed, Fixed, Norm, Paired, Power, Raised,
};
use crate::compiler::dimension::{ENERGY, FORCES, LENGTH, PURE};

const BODY: Parameter = ObjectOrId(Kind::Body);
const CONSTRAINT: Parameter = ObjectOrId(Kind::Constraint);

const fn row(
    name: &'static str,
    takes: &'static [Parameter],
    gives: Type,
    rule: Rule,
    rust: &'static str,
) -> Entry {
    Entry::new(Form::Call, name, takes, gives, rule, rust)
}

#[rustfmt::skip]
pub static MATHEMATICS: &[Entry] = &[
    row("abs",    &[NUMBER],         Number, Raised(1.0),      "$0.abs()").fold(|x| x[0].abs())
        .lowers("compare($0,0,neg($0),$0,$0,$0)"),
    row("acos",   &[NUMBER],         Number, Fixed(PURE),      "$0.acos()"),
    row("acosh",  &[NUMBER],         Number, Fixed(PURE),      "$0.acosh()"),
    row("angle",  &[VECTOR],         Number, Norm(0.0),        "$rt::angle($0)").in_loop("$rt::angle_in_loop($0,$p)")
        .lowers("atan2(y($0),x($0))"),
    row("asin",   &[NUMBER],         Number, Fixed(PURE),      "$0.asin()"),
    row("asinh",  &[NUMBER],         Number, Fixed(PURE),      "$0.asinh()"),
    row("atan",   &[NUMBER],         Number, Fixed(PURE),      "$0.atan()").in_loop("$rt::atan2($0,1f64,$p)"),
    row("atan2",  &[NUMBER, NUMBER], Number, Compared,         "$0.atan2($1)").in_loop("$rt::atan2($0,$1,$p)"),
    row("atanh",  &[NUMBER],         Number, Fixed(PURE),      "$0.atanh()"),
    row("ceil",   &[NUMBER],         Number, Raised(1.0),      "$0.ceil()").fold(|x| x[0].ceil()).lowers("neg(floor(neg($0)))"),
    row("cos",    &[NUMBER],         Number, Fixed(PURE),      "$0.cos()").in_loop("$rt::cos($0,$p)"),
    row("cosh",   &[NUMBER],         Number, Fixed(PURE),      "$0.cosh()"),
    row("cross",  &[VECTOR, VECTOR], Number, Paired(1),        "$rt::cross($0,$1)")
        .lowers("sub(mul(x($0),y($1)),mul(y($0),x($1)))"),
    row("dot",    &[VECTOR, VECTOR], Number, Paired(0),        "$rt::dot($0,$1)")
        .lowers("add(mul(x($0),x($1)),mul(y($0),y($1)))"),
    row("exp",    &[NUMBER],         Number, Fixed(PURE),      "$0.exp()").in_loop("$rt::exp($0)"),
    row("floor",  &[NUMBER],         Number, Raised(1.0),      "$0.floor()").fold(|x| x[0].floor()),
    row("ln",     &[NUMBER],         Number, Fixed(PURE),      "$0.ln()").in_loop("$rt::ln($0,$p)"),
    row("log",    &[NUMBER],         Number, Fixed(PURE),      "$0.log10()"),
    row("mag",    &[VECTOR],         Number, Norm(1.0),        "$0.magnitude()"),
    row("max",    &[NUMBER, NUMBER], Number, Alike(Choice),    "$0.max($1)").fold(|x| x[0].max(x[1]))
        .lowers("compare($0,$1,$1,$0,$0,defined($0,$1))"),
    row("min",    &[NUMBER, NUMBER], Number, Alike(Choice),    "$0.min($1)").fold(|x| x[0].min(x[1]))
        .lowers("compare($0,$1,$0,$0,$1,defined($0,$1))"),
    row("mod",    &[NUMBER, NUMBER], Number, Alike(Remainder), "($0%$1)").fold(|x| x[0] % x[1]),
    row("pi",     &[],               Number, Any,              "").fold(|_| std::f64::consts::PI),
    row("pow",    &[NUMBER, NUMBER], Number, Power,            "$0.powf($1)").fold(|x| x[0].powf(x[1])).role(Role::Power),
    row("rand",   &[],               Number, Any,              "$rt::rand($0,$s,$o)").reads(Frame).role(Role::Random),
    row("sign",   &[NUMBER],         Number, Fixed(PURE),      "$rt::sign($0)").lowers("compare($0,0,-1,1,1,-1)"),
    row("sin",    &[NUMBER],         Number, Fixed(PURE),      "$0.sin()").in_loop("$rt::sin($0,$p)"),
    row("sinh",   &[NUMBER],         Number, Fixed(PURE),      "$0.sinh()"),
    row("sqr",    &[NUMBER],         Number, Raised(2.0),      "$rt::sqr($0)").fold(|x| x[0] * x[0]).lowers("pow($0,2)"),
    row("sqr",    &[VECTOR],         Number, Norm(2.0),        "$0.magnitude_squared()")
        .lowers("add(pow(x($0),2),pow(y($0),2))"),
    row("sqrt",   &[NUMBER],         Number, Raised(0.5),      "$0.sqrt()").fold(|x| x[0].sqrt()),
    row("tan",    &[NUMBER],         Number, Fixed(PURE),      "$0.tan()"),
    row("tanh",   &[NUMBER],         Number, Fixed(PURE),      "$0.tanh()"),
    row("vector", &[NUMBER, NUMBER], Vector, Composed,         "$rt::vector($0,$1)"),

    row("and", &[Condition, Condition],      Number, Fixed(PURE),   "($0 && $1)").in_loop("($0 & $1)").test()
        .lowers("if($0,if($1,1,0),0)"),
    row("or",  &[Condition, Condition],      Number, Fixed(PURE),   "($0 || $1)").in_loop("($0 | $1)").test()
        .lowers("if($0,1,if($1,1,0))"),
    row("not", &[Condition],                 Number, Fixed(PURE),   "(!$0)").test().lowers("if($0,0,1)"),
    row("if",  &[Condition, NUMBER, NUMBER], Number, Alike(Choice), "(if $0{$1}else{$2})").in_loop("$rt::select($0,$1,$2)"),
];

#[rustfmt::skip]
pub static SIMULATION: &[Entry] = &[
    row("constraintforce", &[CONSTRAINT],             Vector, FORCES,        "$0.force()").reads(Results).role(Role::AxialForce).lowers("force($0)"),
    row("constraintforce", &[CONSTRAINT, BODY],       Vector, FORCES,        "$0.force_on($1)").reads(Results),
    row("constraintforce", &[CONSTRAINT, BODY, BODY], Vector, FORCES,        "$0.force_between($1,$2)").reads(Results).role(Role::PairForce),
    row("frame",           &[],                       Number, Fixed(PURE),   "$w.frame()").reads(Frame),
    row("frictionforce",   &[BODY, BODY],             Vector, FORCES,        "$0.frictionforce($1)").reads(Results).call(),
    row("groupcofm",       &[NUMBER],                 Vector, Rule::Vector(LENGTH, None), "$w.groupcofm($0)").reads(State).role(Role::Group).call(),
    row("kinetic",         &[],                       Number, Fixed(ENERGY), "$w.kinetic()").reads(State).role(Role::Total).call(),
    row("length",          &[BODY, BODY],             Number, Fixed(LENGTH), "$0.length_to($1)").reads(State),
    row("lookup",          &[Id(Kind::Input), NUMBER], Number, Any,          "$w.lookup($0,$1)").reads(Input),
    row("normalforce",     &[BODY, BODY],             Vector, FORCES,        "$0.normalforce($1)").reads(Results).call(),
    row("section",         &[BODY, VECTOR],           Number, Fixed(LENGTH), "$0.section($1)").reads(State),
];
