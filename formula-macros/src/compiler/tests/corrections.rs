//! Each mistake gives one error, which offers the formula that was meant.

use super::compiled;

#[track_caller]
fn assert_mended(cases: &[(&str, &str)]) {
    let failures: Vec<String> = cases
        .iter()
        .map(|&(written, meant)| (written, meant, compiled(written)))
        .filter(|(_, meant, outcome)| {
            outcome.errors.len() != 1 || outcome.suggestion() != Some(meant)
        })
        .map(|(written, meant, outcome)| {
            format!(
                "{written}  should become  {meant}\n{}",
                outcome.errors.join("\n")
            )
        })
        .collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn forms_that_the_manuals_call_incorrect() {
    assert_mended(&[
        ("body[2].|a|", "|body[2].a|"),
        ("|body[2]|.a", "|body[2].a|"),
        ("|body[2].a", "|body[2].a|"),
        ("|body[2].a.x|", "abs(body[2].a.x)"),
        ("[3+2]*4", "(3+2)*4"),
        ("{3+2}*4", "(3+2)*4"),
        ("constraint force(3)", "constraintforce(3)"),
    ]);
}

#[test]
fn operators_of_other_languages() {
    assert_mended(&[
        ("t == 1", "t = 1"),
        ("t => 1", "t >= 1"),
        ("t > 1 && t < 2", "and(t > 1, t < 2)"),
        ("t < 1 || t > 2", "or(t < 1, t > 2)"),
        ("t > 1 and t < 2", "and(t > 1, t < 2)"),
        ("!(t > 1)", "not(t > 1)"),
        ("t mod 2", "mod(t, 2)"),
        ("t**2", "t^2"),
        ("3*t**2", "3*(t^2)"),
        ("exp(-t²)", "exp(-(t^2))"),
        ("t > 1 ? 20 : 0", "if(t > 1, 20, 0)"),
        ("if t > 1 then 20 else 0", "if(t > 1, 20, 0)"),
        ("=2*t", "2*t"),
        ("F(t) := 2*t", "2*t"),
        ("return 2*t", "2*t"),
        ("'2*t'", "2*t"),
        ("2*t // the speed", "2*t"),
        ("2*t;", "2*t"),
    ]);
}

#[test]
fn numbers_and_products() {
    assert_mended(&[
        ("2t", "2*t"),
        ("2(t+1)", "2*(t+1)"),
        ("(t+1)(t-1)", "(t+1)*(t-1)"),
        ("2|body[1].v|", "2*|body[1].v|"),
        ("t(t+1)", "t*(t+1)"),
        ("2π", "2*π"),
        ("3,14", "3.14"),
        ("sin(3,14*t)", "sin(3.14*t)"),
        ("1_000", "1000"),
        ("2.0f64", "2.0"),
        ("sin(30°)", "sin(30*pi/180)"),
    ]);
}

#[test]
fn calls() {
    assert_mended(&[
        ("max(1,t,3)", "max(max(1, t), 3)"),
        ("max(1;t)", "max(1,t)"),
        ("atan(1,t)", "atan2(1, t)"),
        ("if(t>1, 2)", "if(t>1, 2, 0)"),
        ("sin[t]", "sin(t)"),
        ("sin t", "sin(t)"),
        ("3*sin^2(t)", "3*(sin(t)^2)"),
        ("t.sin()", "sin(t)"),
        ("Math.sin(t)", "sin(t)"),
        ("arctan(t)", "atan(t)"),
        ("round(t)", "floor(t + 0.5)"),
        ("time()", "time"),
        ("abs(body[1].v)", "mag(body[1].v)"),
        ("length(body[1].v)", "mag(body[1].v)"),
    ]);
}

#[test]
fn objects_and_fields() {
    assert_mended(&[
        ("body(3).mass", "body[3].mass"),
        ("body[self].mass", "self.mass"),
        ("spring[2].length", "constraint[2].length"),
        ("body[1].position", "body[1].p"),
        ("body[1].vx", "body[1].v.x"),
        ("body[1].mass()", "body[1].mass"),
        ("body[1].p[0]", "body[1].p.x"),
        ("mass[1]", "body[1].mass"),
        ("mass[1].p.x", "body[1].p.x"),
        ("input[1].value", "input[1]"),
    ]);
}

#[test]
fn vectors() {
    assert_mended(&[
        ("body[1].v/2", "body[1].v*(1/2)"),
        ("body[1].v/(t+1)", "body[1].v*(1/(t+1))"),
        ("0.5*self.mass*self.v^2", "0.5*self.mass*sqr(self.v)"),
        ("(1, t)", "vector(1, t)"),
        ("[3,4]", "vector(3,4)"),
        ("self.v·other.v", "dot(self.v, other.v)"),
        ("self.v×other.v", "cross(self.v, other.v)"),
    ]);
}

#[test]
fn rust_values() {
    assert_mended(&[
        ("-k*t", "-{k}*t"),
        ("Stiffness*t", "{Stiffness}*t"),
        ("{ball}.p", "body[{ball}].p"),
        ("{ball}.position()", "body[{ball}].p"),
        ("{k}.sqrt()", "sqrt({k})"),
        ("{spring}.length", "constraint[{spring}].length"),
        ("ball.p.x", "body[{ball}].p.x"),
        ("body[ball].p.x", "body[{ball}].p.x"),
        ("body{ball}.p.x", "body[{ball}].p.x"),
        ("$k*t", "{k}*t"),
        ("{k:.2}*t", "{k}*t"),
    ]);
}

#[test]
fn brackets_without_partners() {
    assert_mended(&[
        ("max(sin(t, 2)", "max(sin(t), 2)"),
        ("body[1.p.x", "body[1].p.x"),
        ("|body[1].v + 1", "|body[1].v| + 1"),
        ("body[1].v|", "|body[1].v|"),
        ("2*(t + 1", "2*(t + 1)"),
        ("sin(t))", "sin(t)"),
        ("sin(t]", "sin(t)"),
    ]);
}

#[test]
fn independent_mistakes_are_reported_and_mended_together() {
    for (written, count, meant) in [
        (
            "sine(2t) + body[1].vx == k",
            5,
            "sin(2*t) + body[1].v.x = {k}",
        ),
        ("k == 2*t", 2, "{k} = 2*t"),
        ("A sin(omega t)", 4, "{A}*sin({omega}*t)"),
        ("sqrt(2h/g)", 3, "sqrt(2*{h}/{g})"),
        ("atan2(self.y, other.vx)", 2, "atan2(self.p.y, other.v.x)"),
        (
            "body[1].m * (t + body[1].px",
            3,
            "body[1].mass * (t + body[1].p.x)",
        ),
    ] {
        let outcome = compiled(written);
        assert_eq!(outcome.errors.len(), count, "{:#?}", outcome.errors);
        assert_eq!(outcome.suggestion(), Some(meant));
    }
}

#[test]
fn nothing_follows_from_a_mistake() {
    for written in [
        "|body[1].zzz.x.y| * 2 + self.p",
        "sin(zzzzzz(1).p) > vector(1, 2).x",
        "max(t, 1e999).x",
    ] {
        assert_eq!(
            compiled(written).errors.len(),
            1,
            "{:#?}",
            compiled(written).errors
        );
    }
}
