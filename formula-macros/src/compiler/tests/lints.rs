//! What each lint fires on, and what it leaves alone.

use super::{Level, Levels, Lint, allowing, compiled, compiled_with};

fn warnings(text: &str) -> Vec<(Lint, String)> {
    let outcome = compiled(text);
    assert!(outcome.errors.is_empty(), "{text}: {:#?}", outcome.errors);
    outcome.warnings
}

/// Each formula gives one warning, of `lint`, which holds the text beside it.
#[track_caller]
fn assert_fires(lint: Lint, cases: &[(&str, &str)]) {
    for (text, says) in cases {
        let found = warnings(text);
        assert!(
            matches!(&found[..], [(fired, message)] if *fired == lint && message.contains(says)),
            "{text}: {found:#?}"
        );
        assert!(compiled_with(allowing(lint), text).warnings.is_empty());
        let mut denying = Levels::default();
        denying.set(lint, Level::Deny);
        assert!(compiled_with(denying, text).errors[0].contains(lint.name()));
    }
}

#[test]
fn power_precedence_shows_both_readings() {
    for (text, read, usual) in [
        ("2*3^2", "`(2*3)^2`", "`2*(3^2)`"),
        ("2/t^2", "`(2/t)^2`", "`2/(t^2)`"),
        ("-1/t^2", "`(-1/t)^2`", "`-1/(t^2)`"),
        ("-2*t^3", "`(-2*t)^3`", "`-2*(t^3)`"),
        ("5%t^2", "`(5%t)^2`", "`5%(t^2)`"),
        ("exp(-t^2)", "`(-t)^2`", "`-(t^2)`"),
        ("2^3^2", "`(2^3)^2`", "`2^(3^2)`"),
        ("2*-t^3^2", "`((2*-t)^3)^2`", "`2*-(t^(3^2))`"),
    ] {
        assert_fires(Lint::PowerPrecedence, &[(text, read), (text, usual)]);
    }
}

#[test]
fn chained_comparison_shows_the_conjunction() {
    assert_fires(
        Lint::ChainedComparison,
        &[
            ("if(0 < t <= 1, 50, 100)", "`and(0 < t, t <= 1)`"),
            (
                "0 < t < 2 < input[1]",
                "`and(and(0 < t, t < 2), 2 < input[1])`",
            ),
            ("frame = 1 = input[1]", "`and(frame = 1, 1 = input[1])`"),
            ("0.2 < rand() < 0.5", "compare once"),
            (
                "body[1].p.x < body[2].p.x < body[3].p.x",
                "`and(body[1].p.x < body[2].p.x, ",
            ),
        ],
    );
}

#[test]
fn dimension_mismatch_names_both_dimensions() {
    assert_fires(
        Lint::DimensionMismatch,
        &[
            (
                "body[1].p.x + body[1].v.x",
                "adds a length and a velocity (length/time)",
            ),
            (
                "body[1].p - body[1].v",
                "subtracts a velocity (length/time) from a length",
            ),
            (
                "self.p.x + self.p.r",
                "a length and a dimensionless number or angle",
            ),
            (
                "self.v.r > self.v.x",
                "an angular velocity (1/time) with a velocity",
            ),
            (
                "if(t, self.mass, self.charge)",
                "chooses between a mass and a charge",
            ),
            (
                "max(kinetic(), constraintforce(1).x)",
                "(mass*length^2/time^2) and a force (mass*length/time^2)",
            ),
            ("sqrt(self.radius) + t", "dimension length^0.5 and a time"),
            ("sqr(self.v) + |self.v|", "length^2/time^2 and a velocity"),
            (
                "pow(t, 3) - t^2",
                "time^2 from a quantity of dimension time^3",
            ),
            ("t + t^2", "even `1*`, silences"),
            ("(1 + t) + section(1, self.v)", "a time and a length"),
            ("self.p.x*cos(t) + self.v.x", "a length and a velocity"),
            ("vector(t, 0).x + self.vertex[1].y", "a time and a length"),
            (
                "(self.cofm.force - self.mass*self.a).r",
                "an energy or torque",
            ),
            ("(t + self.mass) + self.radius + 1", "a time and a mass"),
        ],
    );
}

#[test]
fn always_zero_explains_the_id() {
    assert_fires(
        Lint::AlwaysZero,
        &[
            ("body[1.5].mass", "whole number"),
            ("body[1-2].mass", "whole number"),
            ("body[1e10].mass", "whole number"),
            ("length(1, 0.5)", "whole number"),
            ("body[10002].mass", "reserved for gravity"),
            ("point[0].p", "`ground`"),
            ("groupcofm(1)", "only group"),
            ("constraintforce(5,1,2)", "between pairs"),
            ("constraintforce(10006,1,2)", "between pairs"),
            ("constraintforce(10002)", "no points"),
            ("constraint[10004].length", "no points"),
            ("self.vertex[0].x", "from 1"),
        ],
    );
}

#[test]
fn fractional_power_shows_both_readings() {
    assert_fires(
        Lint::FractionalPower,
        &[
            ("t^1/2", "`(t^1)/2`"),
            ("t^1/2", "`t^(1/2)`"),
            ("t^-1/3", "`t^(-1/3)`"),
            ("(t+1)^3/2", "`(t+1)^(3/2)`"),
        ],
    );
}

#[test]
fn percent_sign_shows_both_readings() {
    assert_fires(
        Lint::PercentSign,
        &[
            ("10% + t", "`10 % (+ t)`"),
            ("10% + t", "`(10/100)`"),
            ("t*5%-t", "`(5/100)`"),
            ("50% t", "`50 % (t)`"),
        ],
    );
}

#[test]
fn capital_time_shows_the_capture() {
    assert_fires(
        Lint::CapitalTime,
        &[("sin(2*pi*t/T)", "`{T}`"), ("time/T", "`{T}`")],
    );
}

#[test]
fn instant_equality_names_what_moves() {
    assert_fires(
        Lint::InstantEquality,
        &[
            (
                "if(t=1,1000,0)",
                "`t` moves, so it equals `1` only for an instant",
            ),
            ("if(t = 0, 1000, 0)", "`t` moves"),
            ("input[1] = 2*t", "`2*t` moves"),
            ("body[1].p.y = 0", "`body[1].p.y` moves"),
            ("body[1].p.x = body[2].p.x", "`body[1].p.x` moves"),
            ("|body[1].v| = {limit}", "`|body[1].v|` moves"),
            ("mod(t, 1) = 0", "`mod(t, 1)` moves"),
        ],
    );
}

#[test]
fn not_a_number_names_the_part() {
    assert_fires(
        Lint::NotANumber,
        &[
            ("sqrt(-1)", "`sqrt(-1)` is not a number"),
            ("t + 2*sqrt(1 - 2)", "`sqrt(1 - 2)` is not"),
            ("acos(2)", "from -1 to 1"),
            ("ln(-pi)", "no negative number"),
            ("(-8)^(1/3)", "only whole powers"),
            ("mod(1, 0)", "no value"),
        ],
    );
}

#[test]
fn nothing_warns_of_the_text_around_an_error() {
    for text in ["0.5*body[1].mass*body[1].v^2", "body[1].v/t^2", "=-t^2"] {
        let outcome = compiled(text);
        assert_eq!(
            (outcome.errors.len(), outcome.warnings),
            (1, vec![]),
            "{text}"
        );
    }
}

#[test]
fn too_long_counts_a_run_of_white_space_once() {
    let longest = format!("1{}", "+1".repeat(127));
    assert!(compiled(&longest).errors.is_empty());
    assert!(
        compiled(&format!("1 \n\t {}+11", "+1".repeat(125)))
            .errors
            .is_empty()
    );
    assert!(compiled(&longest.replace('+', "−")).errors.is_empty());
    let too_long = longest + "0";
    assert!(compiled(&too_long).errors[0].contains("256 characters"));
    assert!(
        compiled_with(allowing(Lint::TooLong), &too_long)
            .errors
            .is_empty()
    );
}

#[test]
fn correct_formulas_pass_in_silence() {
    for text in [
        // The manuals' examples.
        "body[3].p.x + point[3].p.x",
        "point[7].v.y - body[3].v.y",
        "body[3].p.y != 44.0",
        "if(and(0 < t, t <= 1), 50, 100)",
        "|body[3].p - body[2].p|",
        "(-body[3].p).x",
        "or(time>1 , body[2].v.r>10)",
        "max(body[1].a.x , body[2].a.x)",
        "constraintforce(10002, 3) .y",
        "constraintforce(10002, 3, 5) .x",
        "section(body[1], vector(1,0))",
        "-self.mass * 6.67e-11 / sqr(self.p -\nother.p) * other.mass",
        "point[1].p.x = point[1].offset.x",
        // Mechanics.
        "0.5*self.mass*sqr(self.v) + 0.5*self.moment*sqr(self.v.r) - kinetic()",
        "self.mass*sqr(self.v) + self.moment*(self.v.r^2) - kinetic",
        "|constraintforce(8, 1) - body[1].mass*body[1].a|",
        "self.moment*self.a.r - self.cofm.force.r",
        "self.v.x + self.v.r*self.radius",
        "self.p + self.v*t + self.a*sqr(t) - groupcofm(0)",
        "|frictionforce(1,2)| <= body[1].staticfric*|normalforce(1,2)|",
        "sqrt(length(1,2)/|body[1].a|) + t",
        "(self.width*self.width*self.height)^(1/3) + self.radius",
        "atan2(self.p.y, self.p.x) + angle(self.v) - self.p.r",
        "vector(self.p.x, self.v.x).y + self.v.y",
        "(t > 1)*self.p.x + self.p.y*sign(self.v.x)",
        // What can have any dimension.
        "2*body[1].p.x + body[1].v.x",
        "{k}*self.p.x + input[1]*t + output[2].y1 + self.v.x",
        "sin(t) + exp(self.p.x)",
        "t + 1*t^2",
        "or(t < pi, t > ln(2))",
        "constraintforce(1).x + rand()",
        "self.p.x^input[1] + t",
        // Powers, comparisons and IDs that mean what they seem to.
        "t^2*3 + 2*(t^2) - (t^2) + (-t)^2 + 2^-t",
        "-t^3",
        "-t^-1",
        "1/t^2",
        "-1/t^3",
        "t^2/2",
        "t^3/3",
        "(t^1)/2",
        "7%-2 + 10 % +t + 10%t",
        // Equality that can last, or that guards a division.
        "frame = 3",
        "floor(t) = 1",
        "input[1] = 2",
        "(t > 1) = 0",
        "body[1].mass = 2",
        "|body[1].v| = 0",
        "normalforce(1, 2).y = 0",
        "if(t = 0, 1, sin(t)/t)",
        "if(t > 1, 0/0, 1/0)",
        "SIN(T) + T/TIME",
        "(0 < t) <= 1",
        "t < 1 = t < 2",
        "body[0].mass + body[4000000000].mass + constraintforce(constraint[10008], 1).x/self.a.x",
    ] {
        assert_eq!(warnings(text), [], "{text}");
    }
}
