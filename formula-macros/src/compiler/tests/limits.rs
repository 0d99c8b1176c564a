//! Huge and deep text is compiled or refused, on a test thread's small stack.

use super::{Lint, allowing, compiled_with};

fn errors(text: &str) -> Vec<String> {
    compiled_with(allowing(Lint::TooLong), text).errors
}

fn nested(opener: &str, closer: &str, depth: usize) -> String {
    format!("{}t{}", opener.repeat(depth), closer.repeat(depth))
}

#[test]
fn nesting_stops_at_128_levels() {
    for (opener, closer) in [
        ("(", ")"),
        ("sin(", ")"),
        ("input[", "]"),
        ("1=1<1+1*-(", ")"),
    ] {
        assert_eq!(errors(&nested(opener, closer, 128)), [""; 0]);
        for depth in [129, 5000] {
            assert!(errors(&nested(opener, closer, depth))[0].contains("128 levels"));
        }
    }
}

#[test]
fn text_stops_at_64_kib() {
    let largest = "t".to_owned() + &" ".repeat(64 * 1024 - 1);
    assert_eq!(errors(&largest), [""; 0]);
    assert!(errors(&(largest + "π"))[0].contains("64 KiB"));
}

#[test]
fn flat_text_of_any_length_compiles() {
    for (first, repeated) in [
        ("t", "+t"),
        ("t", "^t"),
        ("t", "<t"),
        ("self", ".cofm.body"),
    ] {
        let text = first.to_owned()
            + &repeated.repeat(60_000 / repeated.len())
            + if first == "t" { "" } else { ".mass" };
        assert_eq!(errors(&text), [""; 0]);
    }
    assert_eq!(errors(&("-".repeat(60_000) + "t")), [""; 0]);
}

#[test]
fn a_flood_of_mistakes_gives_few_short_errors() {
    for piece in [
        "(",
        ")",
        "|",
        "{",
        "!",
        "1?",
        "t**",
        "k+",
        "@",
        "1,",
        "sin ",
        ".",
        "self.p/2+",
        "1 ",
    ] {
        let errors = errors(&piece.repeat(60_000 / piece.len()));
        assert!((1..=20).contains(&errors.len()), "{piece}");
        assert!(errors.iter().all(|error| error.len() < 1000), "{piece}");
    }
}
