//! Where the meaning is in doubt there is no `try:` line: at most a question, or a note.

use super::compiled;
use crate::compiler::wording::one_line;

/// The errors of `written`, which must have some and no offer.
#[track_caller]
fn errors_without_offer(written: &str) -> String {
    let outcome = compiled(written);
    assert!(!outcome.errors.is_empty(), "{written} compiles");
    assert_eq!(outcome.suggestion(), None, "{written}");
    one_line(&outcome.errors.join("\n"))
}

#[track_caller]
fn assert_says(cases: &[(&str, &str)]) {
    for (written, says) in cases {
        let errors = errors_without_offer(written);
        assert!(errors.contains(says), "{written}: {errors}");
    }
}

#[track_caller]
fn assert_asks(cases: &[(&str, &str)]) {
    for (written, readings) in cases {
        assert_says(&[(written, &format!("did you mean {readings}?"))]);
    }
}

#[test]
fn a_guess_by_spelling_is_a_question() {
    assert_asks(&[
        ("sinn(t)", "`sin` or `sinh`"),
        ("cs(t)", "`cos`"),
        ("sqt(t)", "`sqr` or `sqrt`"),
        ("bdoy[3].mass", "`body`"),
        ("slef.mass", "`self` or `body[{slef}]`"),
        ("body[1].mas", "`mass`"),
        ("tme + 1", "`time` or `{tme}`"),
        ("sinn(2t) + body[1].vx", "`sin` or `sinh`"),
    ]);
}

#[test]
fn a_word_known_elsewhere_is_no_misspelling() {
    for written in [
        "erf(t)",
        "mode(t, 2)",
        "randn()",
        "expm(t)",
        "nand(t, 1)",
        "body[1].right",
        "sincos(t)",
    ] {
        let errors = errors_without_offer(written);
        assert!(!errors.contains("help:"), "{errors}");
    }
}

#[test]
fn a_word_with_two_meanings_shows_both() {
    assert_asks(&[
        (
            "body[1].weight",
            "`body[1].mass` or `constraintforce(10002, body[1])`",
        ),
        ("body[1].length", "`body[1].width` or `body[1].height`"),
        ("body[1].r", "`body[1].radius` or `body[1].p.r`"),
        ("body[1].p.z", "`body[1].p.r`"),
        ("body[1].p(2)", "`body[1].p.y` or `body[1].p.r`"),
        ("body3.mass", "`body[3]` or `body[{body3}]`"),
        ("sinc(t)", "`sin(t)/t` or `sin(pi*t)/(pi*t)`"),
        ("int(t)", "`t - mod(t, 1)` or `floor(t)`"),
        ("log(2, t)", "`ln(2)/ln(t)` or `ln(t)/ln(2)`"),
        ("1 - e^2", "`exp(1)` or `{e}`"),
        ("-k*x", "`body[n].p.x`, `self.p.x` or `{x}`"),
        ("sin(wt)", "`{w}*t` or `{wt}`"),
        ("u(t - 1)", "`{u}*(t - 1)`"),
        (
            "length(point[1], 2)",
            "`|point[1].p - body[2].p|` or `|point[1].p - point[2].p|`",
        ),
    ]);
}

#[test]
fn notation_with_two_readings_shows_both() {
    assert_asks(&[
        ("1,500*t", "`1500` or `1.500`"),
        ("1/2t", "`1/2*t` or `1/(2*t)`"),
        ("2^2t", "`2^2*t` or `2^(2*t)`"),
        ("sin t/2", "`sin(t)/2` or `sin(t/2)`"),
        ("e^-t/2", "`exp(-t)/2` or `exp(-t/2)`"),
        ("(t+1)2", "`(t+1)*2` or `(t+1)^2`"),
        ("5N", "`5` or `5*{N}`"),
        ("[0 -9.81]", "`vector(0, -9.81)` or `(0 -9.81)`"),
        ("mode = 1 && t > 2", "`1 && t > 2` or `{mode} = 1 && t > 2`"),
        ("sin(t + 1", "`sin(t + 1)` or `sin(t) + 1`"),
        ("t+1)*2", "`t+1*2` or `(t+1)*2`"),
        ("t => t*2", "`t*2`"),
    ]);
}

#[test]
fn a_change_of_type_is_a_question() {
    assert_asks(&[
        (
            "body[3] + point[3]",
            "`body[3].p.x + point[3].p.x` or `body[3].p.y + point[3].p.y`",
        ),
        (
            "body[3].p - 34.5",
            "`body[3].p.x - 34.5`, `body[3].p.y - 34.5` or `|body[3].p| - 34.5`",
        ),
        (
            "body[3].p > 44.0",
            "`body[3].p.x > 44.0`, `body[3].p.y > 44.0` or `|body[3].p| > 44.0`",
        ),
        ("point[7].v + body[3]", "`point[7].v + body[3].v`"),
        ("body[2].a.x + body[2].v", "`body[2].a.x + body[2].v.x`"),
        ("self.v.y + other.v", "`self.v.y + other.v.y`"),
        ("angle(body[1].v.x)", "`body[1].v`"),
        (
            "atan2(self.p, other.v)",
            "`self.p.x`, `self.p.y` or `|self.p|`",
        ),
        (
            "body[1].vertex[1]",
            "`body[1].vertex[1].x` or `body[1].vertex[1].y`",
        ),
        ("output[1]", "`output[1].y1`"),
        (
            "self.v*other.v",
            "`dot(self.v, other.v)` or `cross(self.v, other.v)`",
        ),
        (
            "if(t, self.v, self.a)",
            "`vector(if(t, self.v.x, self.a.x), if(t, self.v.y, self.a.y))`",
        ),
    ]);
}

#[test]
fn valid_parts_that_mean_something_else_there_get_a_note() {
    assert_says(&[
        (
            "=ATAN2(1,2)",
            "gives x first, and this language y: its `ATAN2(1,2)` is `atan2(2, 1)` here",
        ),
        ("=MOD(-t,3)", "`(-t) - 3*floor((-t)/3)`"),
        ("ATAN2(1;t)", "`atan2(t, 1)`"),
        ("=SIGN(t)", "`(t > 0) - (t < 0)`"),
        ("np.sin(t) % 1", "sign of the dividend"),
        ("t**2*log(t)", "`ln(t)`"),
        ("\\log(t)", "`ln(t)`"),
        ("k*cos(2*pi/T)", "`{T}`"),
        ("m*a = -k*t", "`=` compares"),
        ("9.81*m/s^2", "units are SI"),
        ("2^3^k", "right to left"),
    ]);
    assert!(compiled("=INT(t)").errors[1].contains("negative numbers down"));
}

#[test]
fn no_offer_drops_or_invents_a_part() {
    for written in [
        "t.x",
        "t.div_euclid(2.0)",
        "t +",
        "body[1].p.",
        "body[1].p.x'",
        "body[1].mass[2]",
        "self[1].p",
        "t // pi",
        "|t + 1",
        "body.mass",
        "body[1].math.mass",
        "body.1.mass",
        "self.vertex.x",
        "velocity(t)",
        "@(t) t^2",
        "|t| t*2",
        "=$A$1*t",
        "2\\t",
        "t as f64",
        "10% of t",
        "1 1/2",
        "1½",
        "3x4",
        "1 e3",
        "20°C",
        "frame & 1",
        "t > 1 and 5 or 0",
        "t mod 2pi",
        "max(1,5, t)",
        "t**1/2",
        "=10%+t",
        "trunc(6*rand())",
        "\\sqrt[3]{t}",
    ] {
        errors_without_offer(written);
    }
}
