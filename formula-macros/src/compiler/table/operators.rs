//! The operators.

use super::entry::{Entry, Form, Role};
use super::types::Type::{Number, Vector};
use super::types::{NUMBER, Parameter, Type, VECTOR};
use crate::compiler::dimension::Meeting::{Difference, Remainder, Sum};
use crate::compiler::dimension::Rule::{
    self, Alike, Compared, Norm, Power, Product, Quotient, Raised,
};

const fn row(
    symbol: &'static str,
    takes: &'static [Parameter],
    gives: Type,
    rule: Rule,
    rust: &'static str,
) -> Entry {
    Entry::new(Form::Operator, symbol, takes, gives, rule, rust)
}

const fn comparison(symbol: &'static str, rust: &'static str) -> Entry {
    row(symbol, &[NUMBER, NUMBER], Number, Compared, rust).test()
}

#[rustfmt::skip]
pub static OPERATORS: &[Entry] = &[
    row("+", &[NUMBER, NUMBER], Number, Alike(Sum),        "($0+$1)").lowers("add($0,$1)").fold(|x| x[0] + x[1]),
    row("-", &[NUMBER, NUMBER], Number, Alike(Difference), "($0-$1)").lowers("sub($0,$1)").fold(|x| x[0] - x[1]),
    row("*", &[NUMBER, NUMBER], Number, Product,           "($0*$1)").lowers("mul($0,$1)").fold(|x| x[0] * x[1]),
    row("/", &[NUMBER, NUMBER], Number, Quotient,          "($0/$1)").lowers("div($0,$1)").fold(|x| x[0] / x[1]),
    row("%", &[NUMBER, NUMBER], Number, Alike(Remainder),  "($0%$1)").lowers("mod($0,$1)").fold(|x| x[0] % x[1]),
    row("^", &[NUMBER, NUMBER], Number, Power,             "$0.powf($1)").lowers("pow($0,$1)").fold(|x| x[0].powf(x[1])).role(Role::Power),
    row("+", &[NUMBER],         Number, Raised(1.0),       "$0").lowers("$0").fold(|x| x[0]),
    row("-", &[NUMBER],         Number, Raised(1.0),       "(-$0)").lowers("neg($0)").fold(|x| -x[0]),

    row("+", &[VECTOR, VECTOR], Vector, Alike(Sum),        "($0+$1)").lowers("add($0,$1)"),
    row("-", &[VECTOR, VECTOR], Vector, Alike(Difference), "($0-$1)").lowers("sub($0,$1)"),
    row("*", &[NUMBER, VECTOR], Vector, Product,           "($0*$1)").lowers("mul($0,$1)"),
    row("*", &[VECTOR, NUMBER], Vector, Product,           "($0*$1)").lowers("mul($0,$1)"),
    row("+", &[VECTOR],         Vector, Raised(1.0),       "$0").lowers("$0"),
    row("-", &[VECTOR],         Vector, Raised(1.0),       "(-$0)").lowers("neg($0)"),
    row("|", &[VECTOR],         Number, Norm(1.0),         "$0.magnitude()").lowers("mag($0)"),

    comparison("<",  "($0 < $1)").lowers("compare($0,$1,1,0,0,0)"),
    comparison("<=", "($0 <= $1)").lowers("compare($0,$1,1,1,0,0)"),
    comparison(">",  "($0 > $1)").lowers("compare($0,$1,0,0,1,0)"),
    comparison(">=", "($0 >= $1)").lowers("compare($0,$1,0,1,1,0)"),
    comparison("=",  "($0 == $1)").lowers("compare($0,$1,0,1,0,0)"),
    comparison("<>", "($0 != $1)").lowers("compare($0,$1,1,0,1,1)"),
];
