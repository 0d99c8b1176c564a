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
fn flat_text_compiles_until_the_optimiser_would_take_too_long() {
    for (before, repeated, after, most) in [
        ("t", "+t", "", 5000),
        ("t", "^t", "", 5000),
        ("t", "<t", "", 5000),
        ("", "-", "t", 5000),
        ("t", "+rand", "", 200),
        ("self", ".cofm.body", ".mass", 499),
    ] {
        let text = |count: usize| format!("{before}{}{after}", repeated.repeat(count));
        assert_eq!(errors(&text(most)), [""; 0]);
        for count in [most + 1, 60_000 / repeated.len()] {
            assert!(errors(&text(count))[0].contains("too large"));
        }
    }
}

#[test]
fn what_is_constant_or_repeated_does_not_count() {
    assert_eq!(errors(&("1+".repeat(20_000) + "t")), [""; 0]);
    assert_eq!(errors(&("body[1].mass+".repeat(4000) + "1")), [""; 0]);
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
