//! Round numbers for axes, and numbers for people to read.

/// The smallest of 1, 2 or 5 times a power of ten that is at least `least`.
pub(crate) fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    (steps.find(|&step| step >= least * (1.0 - 1e-9))).unwrap_or(10.0 * power)
}

/// The multiples of `step` from `low` to `high`, if a picture could hold them.
pub(crate) fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    let first = (low / step).ceil();
    let all = (0..200).map(move |n| (first + f64::from(n)) * step);
    all.take_while(move |&value| value <= high)
}

/// `value` to at most this many significant digits, with an exponent only where that is shorter.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value) + 0.0;
    if rounded == 0.0 || !rounded.is_finite() || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// The label of a multiple of a round step, without the rounding that multiplying left.
pub(crate) fn tick_label(value: f64) -> String {
    significant(value, 12)
}
