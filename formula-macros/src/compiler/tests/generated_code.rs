//! The properties of generated code on which its speed rests.

use super::compiled;

/// The formula's function, after the string of its facts.
fn code(text: &str) -> String {
    let program = compiled(text).program.expect("the formula is valid");
    let (_, code) = program.items[1].rsplit_once('"').expect("it has facts");
    code.to_owned()
}

/// The code before a field's loop over bodies, and the code inside it.
fn stages(text: &str) -> (String, String) {
    let code = code(text);
    let (before, inside) = code.rsplit_once(";}").unwrap_or(("", &code));
    (before.to_owned(), inside.to_owned())
}

#[test]
fn what_does_not_depend_on_the_bodies_stays_out_of_the_loop() {
    let (before, inside) =
        stages("self.mass*input[1] + sin(t*{k})*length(self, 3) + kinetic()/other.mass + rand()");
    for invariant in ["input(", "sin(", "body(", "kinetic(", "stream("] {
        assert!(
            before.contains(invariant) && !inside.contains(invariant),
            "{invariant}"
        );
    }
}

#[test]
fn what_depends_on_no_captured_number_stays_out_of_the_loop_that_one_may_bring() {
    let (before, inside) = stages("kinetic()*{law} + input[1]");
    assert!(before.contains("kinetic(") && before.contains("input("));
    assert!(inside.contains("captures") && !inside.contains("world"));
}

#[test]
fn the_loop_has_no_branches_or_library_calls() {
    let (_, inside) =
        stages("if(and(self.p.x > 0, or(t, other.mass)), self.p.x^3, exp(pow(self.p.y, -3/2)))");
    for slow in ["if ", "&&", "||", ".powf(", ".exp("] {
        assert!(!inside.contains(slow), "{slow} in {inside}");
    }
}

#[test]
fn the_loop_calls_no_library_for_sines_angles_or_logarithms() {
    let (_, inside) = stages("sin(cos(ln(atan(atan2(angle(self.v), other.mass)))))");
    for slow in [".sin(", ".cos(", ".ln(", ".atan(", ".atan2(", "angle("] {
        assert!(!inside.contains(slow), "{slow} in {inside}");
    }
}

#[test]
fn a_repeated_term_is_computed_once_and_only_in_the_branch_that_needs_it() {
    let text = "if(body[1].p.x, body[2].v.x*body[2].v.y, body[1].mass) + kinetic/KINETIC()";
    let function = code(text);
    let (before, branches) = function.split_once("if ").expect("the formula branches");
    for (code, repeated) in [
        (before, "body(1u32)"),
        (branches, "body(2u32)"),
        (before, "kinetic()"),
    ] {
        assert!(
            code.contains(repeated) && function.matches(repeated).count() == 1,
            "{function}"
        );
    }
}

#[test]
fn a_rust_value_is_stored_once() {
    let program = compiled("{k}*{k} + body[{b}].mass*body[{b}].p.x + { k }")
        .program
        .expect("the formula is valid");
    let names: Vec<&str> = program
        .captures
        .iter()
        .map(|capture| capture.name.as_str())
        .collect();
    assert_eq!(names, ["k", "b"]);
}

#[test]
fn nested_computed_ids_do_not_repeat_their_code() {
    let text = format!("{}t{}", "input[t+".repeat(25), "]".repeat(25));
    assert!(code(&text).len() < 20 * text.len());
}
