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

/// The least and the greatest of some figures of one unit.
fn range_of(figures: impl Iterator<Item = Figure> + Clone) -> String {
    let most = figures.clone().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    let (factor, unit) = match most {
        Figure(time, "s") if time < 1e-6 => (1e9, "ns"),
        Figure(time, "s") if time < 1e-3 => (1e6, "µs"),
        Figure(time, "s") if time < 1.0 => (1e3, "ms"),
        Figure(_, unit) => (1.0, unit),
    };
    format!("{} {unit}", range(figures.map(|it| it.0 * factor)))
}

fn range(values: impl Iterator<Item = f64> + Clone) -> String {
    let [least, most] = [f64::min, f64::max].map(|pick| values.clone().reduce(pick).map(number));
    match (least.unwrap(), most.unwrap()) {
        (least, most) if least == most => least,
        (least, most) => format!("{least} to {most}"),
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
    println!("| Work | formula-sim | Beside | Ratio | Target | Met |");
    println!("|---|--:|---|--:|--:|---|");
}

pub fn row<F: Into<Figure>>(work: &str, ours: F, beside: &str, theirs: F, target: Target) {
    merged(work, [[ours, theirs]], beside, target);
}

/// One row for like cases, each with our figure and theirs. Every case must meet the target.
pub fn merged<F: Into<Figure>>(
    work: &str,
    cases: impl IntoIterator<Item = [F; 2]>,
    beside: &str,
    target: Target,
) {
    let cases: Vec<[Figure; 2]> = cases.into_iter().map(|it| it.map(F::into)).collect();
    let [ours, theirs] = [0, 1].map(|side| range_of(cases.iter().map(|it| it[side])));
    let shares = cases.iter().map(|[ours, theirs]| ours.0 / theirs.0);
    let worst = shares.clone().fold(0.0, f64::max);
    let ratio = match worst < 1.0 && !matches!(target, Target::Within(_)) {
        true => format!("{}× better", range(shares.map(f64::recip))),
        false => format!("{}×", range(shares)),
    };
    let met = |is_met| if is_met { "yes" } else { "**no**" };
    let (goal, met) = match target {
        Target::Better(1.0) => ("less".into(), met(worst < 1.0)),
        Target::Better(least) => (
            format!("{}× better", number(least)),
            met(worst * least <= 1.0),
        ),
        Target::Within(most) => (format!("at most {}×", number(most)), met(worst <= most)),
        Target::None => (String::new(), ""),
    };
    println!("| {work} | {ours} | {beside}: {theirs} | {ratio} | {goal} | {met} |");
}

/// A figure with nothing beside it.
pub fn note(work: &str, ours: impl std::fmt::Display) {
    println!("| {work} | {ours} | | | | |");
}
