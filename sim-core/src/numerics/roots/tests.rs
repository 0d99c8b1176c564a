//! The event search against roots that are known in closed form.

use std::f64::consts::{LN_2, PI};

use super::*;
use crate::base::ErrorKind;

const TOLERANCE: f64 = 1e-12;

/// Margins given by a function of the share. Parts longer than `longest` are halved.
struct Curves<F> {
    values: F,
    tolerance: f64,
    longest: f64,
    samples: usize,
}

impl<F: Fn(f64) -> [f64; N], const N: usize> EventFunction for Curves<F> {
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault> {
        self.samples += 1;
        for value in (self.values)(share) {
            if value.is_nan() {
                return Err(Fault::new(ErrorKind::Value, "not a number".into()));
            }
            margins.push(Margin::above_zero(value, self.tolerance));
        }
        Ok(())
    }

    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64> {
        (to.share - from.share > self.longest).then_some(0.5 * (from.share + to.share))
    }
}

fn curves<F: Fn(f64) -> [f64; N], const N: usize>(values: F) -> Curves<F> {
    Curves {
        values,
        tolerance: TOLERANCE,
        longest: 1.0,
        samples: 0,
    }
}

fn first(function: &mut impl EventFunction, end: f64) -> Option<f64> {
    EventSearch::default().first(function, end).unwrap()
}

/// An event lies just past its root: by two tolerances at most, in a margin with this `slope`.
#[track_caller]
fn assert_just_past(found: Option<f64>, root: f64, slope: f64) {
    let past = found.unwrap() - root;
    assert!(past > 0.0 && past * slope < 2.01 * TOLERANCE, "{past:e}");
}

#[test]
fn smooth_roots_take_few_samples() {
    let check = |margin: fn(f64) -> f64, root, slope, most| {
        let mut function = curves(|s| [margin(s)]);
        assert_just_past(first(&mut function, 1.0), root, slope);
        assert!(function.samples <= most, "{} samples", function.samples);
    };
    // A line takes one secant, and a curve at most half of the 40 that halving would.
    check(|s| 0.3 - s, 0.3, 1.0, 3);
    check(|s| 0.5 - s * s, 0.5_f64.sqrt(), 2.0_f64.sqrt(), 20);
    check(|s| 2.0 - s.exp(), LN_2, 2.0, 20);
    check(|s| (2.0 * s).cos(), PI / 4.0, 2.0, 20);
    check(|s| 1.0 - (2.0 * s).powi(20), 0.5, 40.0, 20);
}

#[test]
fn margins_that_hold_take_two_samples() {
    let mut function = curves(|s| [1.5 - s, s]);
    assert_eq!((first(&mut function, 1.0), function.samples), (None, 2));
}

#[test]
fn a_root_after_the_end_is_not_found() {
    assert_eq!(first(&mut curves(|s| [0.6 - s]), 0.5), None);
    assert_just_past(first(&mut curves(|s| [0.6 - s]), 0.7), 0.6, 1.0);
}

#[test]
fn the_first_of_several_margins_wins() {
    let mut function = curves(|s| [100.0 * (0.8 - s), 0.16 - s * s, 0.400001 - s]);
    assert_just_past(first(&mut function, 1.0), 0.4, 0.8);
}

#[test]
fn the_first_of_several_roots_wins() {
    let mut function = curves(|s| [(40.0 * s).cos()]);
    function.longest = PI / 40.0;
    assert_just_past(first(&mut function, 1.0), PI / 80.0, 40.0);
}

/// The parabola `(share - 0.37)² - depth`, split wherever its curvature could hide a root.
struct Dip {
    depth: f64,
    samples: usize,
}

impl EventFunction for Dip {
    fn margins(&mut self, share: f64, margins: &mut Vec<Margin>) -> Result<(), Fault> {
        self.samples += 1;
        margins.push(Margin::above_zero((share - 0.37).powi(2) - self.depth, 0.0));
        Ok(())
    }

    fn split(&mut self, from: &Sample, to: &Sample) -> Option<f64> {
        let (half, lowest) = (
            0.5 * (to.share - from.share),
            from.margins[0].value.min(to.margins[0].value),
        );
        (!to.fails() && lowest < half * half).then_some(from.share + half)
    }
}

#[test]
fn a_brief_dip_is_found_and_a_near_miss_is_not() {
    for (depth, root) in [(1e-12, Some(0.37 - 1e-6)), (-1e-12, None)] {
        let mut dip = Dip { depth, samples: 0 };
        let found = first(&mut dip, 1.0);
        assert_eq!(found.is_some(), root.is_some());
        assert!(found.zip(root).is_none_or(|(a, b)| (a - b).abs() < 2e-15));
        assert!(dip.samples < 70, "{} samples", dip.samples);
    }
}

#[test]
fn a_jump_is_located_to_rounding() {
    // Equal sides make the secant a halving. Unequal ones make it creep.
    for (after, most) in [(-1.0, 60), (-1e-6, 160), (-1e6, 160)] {
        let mut function = curves(|s| [if s < 0.123 { 1.0 } else { after }]);
        let past = first(&mut function, 1.0).unwrap() - 0.123;
        assert!((0.0..=NARROWEST).contains(&past), "{past:e}");
        assert!(function.samples <= most, "{} samples", function.samples);
    }
}

#[test]
fn a_search_can_be_used_again_after_a_fault() {
    let (mut search, mut broken) = (
        EventSearch::default(),
        curves(|s| [(s - 0.25) / (s - 0.25)]),
    );
    broken.longest = 0.1;
    assert!(search.first(&mut broken, 1.0).is_err());
    let found = search.first(&mut curves(|s| [0.9 - s]), 1.0);
    assert_just_past(found.unwrap(), 0.9, 1.0);
}
