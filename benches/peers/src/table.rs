//! The Markdown table.

use std::time::Duration;

/// What a ratio should be.
#[derive(Clone, Copy)]
pub enum Target {
    /// Theirs over ours is at least this.
    Better(f64),
    /// Ours over theirs is at most this.
    Within(f64),
    /// The ratio is only for information.
    None,
}

/// A measurement, of which less is better.
#[derive(Clone, Copy)]
pub struct Figure(pub f64, pub &'static str);

impl From<Duration> for Figure {
    fn from(time: Duration) -> Self {
        Self(time.as_secs_f64(), "s")
    }
}

impl std::fmt::Display for Figure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (value, unit) = match *self {
            Self(time, "s") if time < 1e-6 => (time * 1e9, "ns"),
            Self(time, "s") if time < 1e-3 => (time * 1e6, "µs"),
            Self(time, "s") if time < 1.0 => (time * 1e3, "ms"),
            Self(value, unit) => (value, unit),
        };
        write!(f, "{} {unit}", number(value))
    }
}

/// Three significant digits, without the zeros that end a fraction.
fn number(value: f64) -> String {
    if value != 0.0 && !(1e-2..1e4).contains(&value) {
        return format!("{value:.1e}").replace(".0e", "e");
    }
    let rounded: f64 = format!("{value:.2e}").parse().unwrap();
    rounded.to_string()
}

pub fn header() {
    println!("| Work | formula-sim | Beside | Its figure | Ratio | Target | Met |");
    println!("|---|--:|---|--:|--:|--:|---|");
}

pub fn row(
    work: &str,
    ours: impl Into<Figure>,
    beside: &str,
    theirs: impl Into<Figure>,
    target: Target,
) {
    let (ours, theirs) = (ours.into(), theirs.into());
    let better = |ratio| format!("{}× better", number(ratio));
    let met = |is_met| if is_met { "yes" } else { "**no**" };
    let (gain, share) = (theirs.0 / ours.0, ours.0 / theirs.0);
    let either = if gain >= 1.0 {
        better(gain)
    } else {
        format!("{}×", number(share))
    };
    let (ratio, goal, met) = match target {
        Target::Better(1.0) => (either, "less".into(), met(gain > 1.0)),
        Target::Better(least) => (either, better(least), met(gain >= least)),
        Target::Within(most) => {
            let goal = format!("at most {}×", number(most));
            (format!("{}×", number(share)), goal, met(share <= most))
        }
        Target::None => (either, String::new(), ""),
    };
    println!("| {work} | {ours} | {beside} | {theirs} | {ratio} | {goal} | {met} |");
}

/// A figure with nothing beside it.
pub fn note(work: &str, ours: impl std::fmt::Display) {
    println!("| {work} | {ours} | | | | | |");
}
