//! What is offered for the notation of another language. The workspace's `tests/language` reads
//! the same table, compiles each offer, and compares its value with the meaning.

use super::compiled;

macro_rules! translations {
    (|$time:ident| $($written:literal => $offered:literal, $meaning:expr;)*) => {
        const OFFERS: &[(&str, &str)] = &[$(($written, $offered)),*];
    };
}
include!("translation_table.rs");

#[test]
fn each_is_offered_as_the_table_has_it() {
    for &(written, offered) in OFFERS {
        let outcome = compiled(written);
        assert_eq!(
            outcome.suggestion(),
            Some(offered),
            "{written}: {:#?}",
            outcome.errors
        );
    }
}

#[test]
fn one_slip_of_notation_is_one_error() {
    for (written, says) in [
        ("6.67 x 10^-11", "try: 6.67e-11"),
        ("9.81 m/s^2", "units are SI"),
        ("sin^-1(0.5)", "try: asin(0.5)"),
        ("F = -10*body[1].p.x", "try: -10*body[1].p.x"),
        ("body[1].v/t^2", "try: body[1].v*(1/(t^2))"),
        (
            "length(point[1],point[2])",
            "try: |point[1].p - point[2].p|",
        ),
        ("\\frac{t}{2} + \\sqrt{t}", "LaTeX"),
    ] {
        let errors = compiled(written).errors;
        assert!(
            matches!(&errors[..], [only] if only.contains(says)),
            "{errors:#?}"
        );
    }
}

#[test]
fn what_the_language_has_needs_no_translation() {
    assert_eq!(compiled("asinh(t)").errors, [""; 0]);
}

#[test]
fn each_is_offered_as_the_manual_has_it() {
    let manual = include_str!("../../../../docs/errors.md");
    let section = manual
        .split("\n## ")
        .find(|section| section.starts_with("Habits from elsewhere"));
    let rows = Vec::from_iter(
        section
            .unwrap()
            .lines()
            .filter(|line| line.ends_with("` |")),
    );
    assert!(!rows.is_empty());
    for row in rows {
        let cells = Vec::from_iter(row.split('`'));
        assert_eq!(compiled(cells[1]).suggestion(), Some(cells[3]), "{row}");
    }
}
