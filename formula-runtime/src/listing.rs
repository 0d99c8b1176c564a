//! A formula's captures as text.

use crate::compiled::{Captured, Inspect};

/// `v = 3, ball = body[2], drag = (-{c}*body[1].v.x, with c = 0.5)`
pub(crate) fn captures(code: &dyn Inspect) -> String {
    let named = code.facts().captures().enumerate();
    let listed = named.map(|(index, (name, kind))| {
        let value = match code.capture(index) {
            Captured::Number(value) => number(value),
            Captured::Id(id) => format!("{kind}[{}]", number(id.given())),
            Captured::Formula(inner) => format!("({})", formula(inner)),
        };
        format!("{name} = {value}")
    });
    listed.collect::<Vec<_>>().join(", ")
}

/// What follows a formula's text to show its captures: nothing, if it has none.
pub(crate) fn with_captures(code: &dyn Inspect) -> String {
    match captures(code) {
        none if none.is_empty() => none,
        listed => format!(", with {listed}"),
    }
}

fn formula(code: &dyn Inspect) -> String {
    let words: Vec<&str> = code.facts().source.text.split_whitespace().collect();
    words.join(" ") + &with_captures(code)
}

/// `Debug` gives very large and very small numbers an exponent.
fn number(value: f64) -> String {
    let text = format!("{value:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_owned()
}
