//! Operators and mathematical functions. The compiler folds constants, so most operands here are
//! Rust values, which it cannot see.

use std::f64::consts::{E, FRAC_PI_2, FRAC_PI_4, FRAC_PI_6, PI};

use formula_sim::prelude::*;

use crate::{assert_close, three_bodies};

macro_rules! value {
    ($($formula:tt)*) => {
        three_bodies().start().unwrap().eval(formula!($($formula)*))
    };
}

#[test]
fn operators_group_as_the_language_says_folded_or_not() {
    let two = 2.0;
    assert_eq!(
        value!(
            #[allow(power_precedence)]
            "vector(2*3^2, {two}*3^2)"
        ),
        Vector::new(36.0, 36.0, 0.0)
    );
    assert_eq!(
        value!(
            #[allow(power_precedence)]
            "vector(2^3^2, {two}^3^2)"
        ),
        Vector::new(64.0, 64.0, 0.0)
    );
    assert_eq!(
        value!(
            #[allow(power_precedence)]
            "vector(-2^2, -{two}^2)"
        ),
        Vector::new(4.0, 4.0, 0.0)
    );
    assert_eq!(
        value!("vector(-7 % 2, -7 % {two})"),
        Vector::new(-1.0, -1.0, 0.0)
    );
    assert_eq!(
        value!(
            #[allow(chained_comparison)]
            "0 < {two} <= 1"
        ),
        1.0
    );
    assert_eq!(value!("{two} = 1 < 3"), 0.0);
    assert_eq!(value!("8/{two}/{two} - 1 - {two}"), -1.0);
}

#[test]
fn arithmetic_is_ieee() {
    let zero = 0.0;
    assert_eq!(value!("1/0"), f64::INFINITY);
    assert_eq!(value!("-1/{zero}"), f64::NEG_INFINITY);
    assert_eq!(value!("1/-0"), f64::NEG_INFINITY);
    assert!(value!("0/0").is_nan());
    assert!(value!("sqrt({zero} - 1)").is_nan());
}

#[test]
fn any_number_but_zero_is_true() {
    assert_eq!(
        value!("and(-0.5, 3) + 2*or(0, -0) + 4*not(0) + 8*not(0/0)"),
        5.0
    );
    assert_eq!(value!("if(-0.1, 7, 0/0) + if(t, 1/0, 2)"), 9.0);
    assert_eq!(value!("sign(0) + 2*sign(-0) + 4*sign(t - 1e-300)"), -1.0);
}

#[test]
fn functions_have_their_textbook_values() {
    let (half, one, e) = (0.5, 1.0, E);
    for (found, expected) in [
        (value!("sin(pi/6*{one})"), 0.5),
        (value!("cos(pi/3*{one})"), 0.5),
        (value!("tan(pi/4*{one})"), 1.0),
        (value!("asin({half})"), FRAC_PI_6),
        (value!("acos({one} - 1)"), FRAC_PI_2),
        (value!("atan({one})"), FRAC_PI_4),
        (value!("atan2({one}, -1)"), 3.0 * FRAC_PI_4),
        (value!("angle(vector(-1, {one} - 1))"), PI),
        (value!("exp({one})"), E),
        (value!("ln({e})"), 1.0),
        (value!("log(1000*{one})"), 3.0),
        (value!("floor(-{half}) + 10*ceil({half})"), 9.0),
        (value!("max({half}, -3) + 10*min({half}, -3)"), -29.5),
        (value!("mod(7.5, 2*{one}) + abs(-{one})"), 2.5),
        (value!("pow(8, {one}/3)"), 2.0),
        (
            value!("sqr(body[1].v) + 2*mag(body[1].v) + sqr({half})"),
            35.25,
        ),
    ] {
        assert_close(found, expected, 1e-15);
    }
}

#[test]
fn unrolled_powers_agree_with_the_general_one() {
    macro_rules! check {
        ($x:ident; $($text:literal $exponent:literal)*) => {$(
            let (found, expected) = (value!($text), $x.powf($exponent));
            if expected.is_finite() {
                assert_close(found, expected, 2e-15);
            } else {
                assert_eq!(found.to_string(), expected.to_string(), "{} at {}", $text, $x);
            }
        )*};
    }
    for x in [0.0, 0.37, 1.0, 19.3, -2.5, f64::INFINITY] {
        check!(x; "{x}^0" 0.0 "{x}^1" 1.0 "{x}^2" 2.0 "{x}^3" 3.0 "{x}^7" 7.0 "{x}^12" 12.0 "{x}^13" 13.0
            "{x}^-1" -1.0 "{x}^-6" -6.0 "{x}^.5" 0.5 "{x}^(3/2)" 1.5 "pow({x}, -2.5)" -2.5 "{x}^12.5" 12.5 "{x}^0.3" 0.3);
    }
}

#[test]
fn pasted_text_means_what_it_shows() {
    assert_eq!(value!("6 × 2 ÷ 4 − 1 – 2·π"), 2.0 - 2.0 * PI);
    assert_eq!(value!("(1\u{a0}≤\u{a0}1) + (1 ≥ 2) + (1 ≠ 2) + 1e−1"), 2.1);
    assert_eq!(value!("BODY [ 2 ]\n\t. Mass * Kinetic + 2*Frame"), 75.0);
}

#[test]
fn an_expression_deeper_than_the_compiler_writes_in_one_piece_keeps_its_order() {
    let sum = value!(
        "1e16+t+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1\
         +1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1-1e16+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1\
         +1+1+1+1+1+1+1+1+1+1+1+1+1+1+1+1"
    );
    // Next to 1e16, each 1 is rounded away.
    assert_eq!(sum, 40.0);
}
