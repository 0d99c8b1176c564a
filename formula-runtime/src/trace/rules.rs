//! The smooth functions of one number. A row of the compiler's table finds its rule by its name.

use std::f64::consts::{FRAC_PI_2, LN_10, PI, TAU};

use sim_core::plumbing::graph::{Interval, Rule};

pub(super) fn find(name: &str) -> Option<&'static Rule> {
    RULES.iter().find(|rule| rule.name == name)
}

/// The range of a sinusoid that is 1 at `peak`.
fn wave(x: Interval, function: fn(f64) -> f64, peak: f64) -> Interval {
    let ends = x.monotonic(function);
    let low = if x.passes(peak + PI, TAU) {
        -1.0
    } else {
        ends.low.max(-1.0)
    };
    let high = if x.passes(peak, TAU) {
        1.0
    } else {
        ends.high.min(1.0)
    };
    Interval::new(low, high)
}

/// A first derivative, and a second one that is `factor` times its `power`.
fn with_second(first: f64, factor: f64, power: i32) -> [f64; 2] {
    [first, factor * first.powi(power)]
}

/// A rule for a function that only rises or only falls.
macro_rules! monotonic {
    ($name:literal, $function:path, $derivatives:expr, $slopes:expr) => {
        Rule {
            name: $name,
            is_wave: false,
            value: $function,
            derivatives: $derivatives,
            range: |x| x.monotonic($function),
            slopes: $slopes,
        }
    };
}

/// In each, `x` is the argument and `y` the value.
#[rustfmt::skip]
static RULES: &[Rule] = &[
    monotonic!("acos",  f64::acos,  |x, _| with_second(-1.0 / ((1.0 - x) * (1.0 + x)).sqrt(), x, 3), |x, _| -(-x.square() + 1.0).raised(-0.5)),
    monotonic!("acosh", f64::acosh, |x, _| with_second(1.0 / ((x - 1.0) * (x + 1.0)).sqrt(), -x, 3), |x, _| (x.square() - 1.0).raised(-0.5)),
    monotonic!("asin",  f64::asin,  |x, _| with_second(1.0 / ((1.0 - x) * (1.0 + x)).sqrt(), x, 3),  |x, _| (-x.square() + 1.0).raised(-0.5)),
    monotonic!("asinh", f64::asinh, |x, _| with_second(1.0 / x.hypot(1.0), -x, 3),                   |x, _| (x.square() + 1.0).raised(-0.5)),
    monotonic!("atan",  f64::atan,  |x, _| with_second(1.0 / (1.0 + x * x), -2.0 * x, 2),            |x, _| (x.square() + 1.0).raised(-1.0)),
    monotonic!("atanh", f64::atanh, |x, _| with_second(1.0 / ((1.0 - x) * (1.0 + x)), 2.0 * x, 2),   |x, _| (-x.square() + 1.0).raised(-1.0)),
    monotonic!("exp",   f64::exp,   |_, y| [y, y],                                                   |_, y| y),
    monotonic!("ln",    f64::ln,    |x, _| with_second(1.0 / x, -1.0, 2),                            |x, _| x.raised(-1.0)),
    monotonic!("log",   f64::log10, |x, _| with_second(1.0 / (LN_10 * x), -LN_10, 2),                |x, _| x.raised(-1.0) / LN_10),
    monotonic!("sinh",  f64::sinh,  |x, y| [x.cosh(), y],                                            |x, _| x.abs().monotonic(f64::cosh)),
    monotonic!("sqrt",  f64::sqrt,  |_, y| with_second(0.5 / y, -2.0, 3),                            |x, _| x.raised(-0.5) * 0.5),
    monotonic!("tanh",  f64::tanh,  |x, y| with_second(x.cosh().powi(-2), -2.0 * y, 1),              |x, _| x.abs().monotonic(f64::cosh).raised(-2.0)),
    Rule {
        name: "cos",
        is_wave: true,
        value: f64::cos,
        derivatives: |x, y| [-x.sin(), -y],
        range: |x| wave(x, f64::cos, 0.0),
        slopes: |x, _| -wave(x, f64::sin, FRAC_PI_2),
    },
    Rule {
        name: "cosh",
        is_wave: false,
        value: f64::cosh,
        derivatives: |x, y| [x.sinh(), y],
        range: |x| x.abs().monotonic(f64::cosh),
        slopes: |x, _| x.monotonic(f64::sinh),
    },
    Rule {
        name: "sin",
        is_wave: true,
        value: f64::sin,
        derivatives: |x, y| [x.cos(), -y],
        range: |x| wave(x, f64::sin, FRAC_PI_2),
        slopes: |x, _| wave(x, f64::cos, 0.0),
    },
    Rule {
        name: "tan",
        is_wave: false,
        value: f64::tan,
        derivatives: |_, y| with_second(1.0 + y * y, 2.0 * y, 1),
        range: |x| if x.passes(FRAC_PI_2, PI) { Interval::WHOLE } else { x.monotonic(f64::tan) },
        slopes: |_, y| y.square() + 1.0,
    },
];
