//! The methods against equations whose solutions are known in closed form.

use super::*;
use crate::base::{ErrorKind, largest};

/// A system given by a function, with a count of its evaluations.
pub(super) struct Counted<F>(pub F, pub u64);

impl<F: FnMut(f64, &[f64], &mut [f64])> System for Counted<F> {
    fn rates(&mut self, time: f64, state: &[f64], rates: &mut [f64]) -> Result<(), Fault> {
        self.1 += 1;
        (self.0)(time, state, rates);
        Ok(())
    }
}

/// Seven components, coupled, nonlinear and dependent on the time. `solution` solves them.
pub(super) fn equations(t: f64, y: &[f64], rates: &mut [f64]) {
    let pull = -y[0].hypot(y[1]).powi(-3);
    let orbit = [y[2], y[3], pull * y[0], pull * y[1]];
    rates[..4].copy_from_slice(&orbit);
    rates[4..].copy_from_slice(&[y[0] * y[4], -2.0 * t * y[5] * y[5], y[6] * (1.0 - y[6])]);
}

pub(super) fn solution(t: f64) -> [f64; 7] {
    let (sin, cos) = t.sin_cos();
    let logistic = 1.0 / (1.0 + 3.0 * (-t).exp());
    [
        cos,
        sin,
        -sin,
        cos,
        sin.exp(),
        1.0 / (1.0 + t * t),
        logistic,
    ]
}

pub(super) const START: f64 = 0.3;
pub(super) const ALLOWED: f64 = 1e-6;
/// An absolute error of `ALLOWED`, for values near 1.
const ABSOLUTE: Scale = Scale {
    relative: 1e-9 * ALLOWED,
    floor: 1e9,
};

pub(super) fn take(
    method: &mut dyn Method,
    system: &mut dyn System,
    (time, length): (f64, f64),
    state: &[f64],
) -> Result<(StepError, Vec<f64>, DenseOutput), Fault> {
    let (mut stages, mut dense) = (Stages::new(state.len()), DenseOutput::default());
    let span = Span {
        time,
        length,
        state,
        scales: &vec![ABSOLUTE; state.len()],
    };
    system.rates(time, state, &mut stages.rates[0])?;
    let error = method.step(system, span, &mut stages)?;
    method.interpolate(system, span, &mut stages, &mut dense)?;
    Ok((error, stages.result, dense))
}

pub(super) fn one_step(method: &mut dyn Method, length: f64) -> (StepError, Vec<f64>, DenseOutput) {
    let system = &mut Counted(equations, 0);
    take(method, system, (START, length), &solution(START)).unwrap()
}

pub(super) fn distance(a: &[f64], b: &[f64]) -> f64 {
    largest(a.iter().zip(b).map(|(a, b)| a - b))
}

/// `error` shrinks as the power `order` of the step's length.
#[track_caller]
pub(super) fn assert_order(mut error: impl FnMut(f64) -> f64, length: f64, order: f64) {
    let found = (error(length) / error(0.5 * length)).log2();
    assert!((found - order).abs() < 0.5, "order {found}, not {order}");
}

#[test]
fn each_method_converges_at_its_order() {
    for (mut method, length, order) in [
        (EULER, 1.0 / 64.0, 1.0),
        (CLASSICAL, 1.0 / 16.0, 4.0),
        (DOPRI5, 1.0 / 64.0, 5.0),
        (DOP853, 0.25, 8.0),
    ] {
        let error = |length: f64| {
            let (system, mut state) = (&mut Counted(equations, 0), solution(START).to_vec());
            for step in 0..(2.0 / length) as u32 {
                let time = START + f64::from(step) * length;
                state = take(&mut method, system, (time, length), &state).unwrap().1;
            }
            distance(&state, &solution(START + 2.0))
        };
        assert_order(error, length, order);
    }
}

#[test]
fn each_dense_output_converges_at_its_order() {
    // Within one step, the error is of one order more than the polynomial. The orbit alone shows
    // that over steps long enough to stay clear of rounding.
    for (mut method, length, order) in [
        (EULER, 0.01, 2.0),
        (CLASSICAL, 0.02, 4.0),
        (DOPRI5, 0.05, 5.0),
        (DOP853, 0.2, 8.0),
    ] {
        let error = |length: f64| {
            let (dense, mut state) = (one_step(&mut method, length).2, [0.0; 7]);
            largest([0.1, 0.35, 0.5, 0.8].map(|share| {
                dense.write(share, &mut state);
                distance(&state[..4], &solution(START + share * length))
            }))
        };
        assert_order(error, length, order);
    }
}

#[test]
fn the_dense_output_meets_both_ends() {
    for mut method in [EULER, CLASSICAL, DOPRI5, DOP853] {
        let ((_, result, dense), mut state) = (one_step(&mut method, 0.5), [0.0; 7]);
        dense.write(0.0, &mut state);
        assert_eq!(state, solution(START));
        dense.write(1.0, &mut state);
        assert!(distance(&state, &result) < 1e-15);
    }
}

#[test]
fn the_estimate_is_of_the_eighth_order_and_covers_the_true_error() {
    assert_order(|length| one_step(&mut { DOP853 }, length).0.ratio, 0.1, 8.0);
    for length in [0.1, 0.2, 0.4] {
        let (error, result, _) = one_step(&mut { DOP853 }, length);
        let actual = distance(&result, &solution(START + length)) / ALLOWED;
        let excess = error.ratio / actual;
        assert!((1.0..1e3).contains(&excess), "{excess} at {length}");
    }
}

#[test]
fn the_fifth_order_estimate_covers_the_error_of_the_result() {
    assert_order(
        |length| one_step(&mut { DOPRI5 }, length).0.ratio,
        0.02,
        5.0,
    );
    let (error, result, _) = one_step(&mut { DOPRI5 }, 0.05);
    assert!(distance(&result, &solution(START + 0.05)) < error.ratio * ALLOWED);
}

#[test]
fn the_suggested_growth_brings_the_error_just_under_the_limit() {
    let mut length = 1.0;
    assert!(one_step(&mut { DOP853 }, length).0.ratio > 1.0);
    for _ in 0..3 {
        length *= one_step(&mut { DOP853 }, length).0.growth;
    }
    assert!((0.2..1.0).contains(&one_step(&mut { DOP853 }, length).0.ratio));
}

#[test]
fn a_state_of_any_length_is_advanced_whole() {
    for count in 1..=13 {
        let speed = |i: usize| (i + 1) as f64 / count as f64;
        let decay = |_: f64, y: &[f64], rates: &mut [f64]| {
            (0..count).for_each(|i| rates[i] = -speed(i) * y[i]);
        };
        let (system, state) = (&mut Counted(decay, 0), vec![1.0; count]);
        let (error, result, dense) = take(&mut { DOP853 }, system, (0.0, 0.2), &state).unwrap();
        for (i, end) in result.iter().enumerate() {
            assert!((end - (-0.2 * speed(i)).exp()).abs() < 1e-12);
            assert!((dense.at(i, 0.5) - (-0.1 * speed(i)).exp()).abs() < 1e-10);
        }
        // Twelve stages, and four for the dense output. The fastest decay has the worst error.
        assert_eq!((system.1, error.component), (16, count - 1));
    }
}

#[test]
fn a_rate_that_is_not_finite_makes_the_error_infinite() {
    let root =
        |t: f64, _: &[f64], rates: &mut [f64]| rates.copy_from_slice(&[1.0, (0.5 - t).sqrt()]);
    let taken = take(
        &mut { DOP853 },
        &mut Counted(root, 0),
        (0.0, 1.0),
        &[0.0; 2],
    );
    let error = taken.unwrap().0;
    assert_eq!((error.ratio, error.component), (f64::INFINITY, 1));
}

#[test]
fn a_fault_in_a_stage_ends_the_step() {
    struct FailsLate;
    impl System for FailsLate {
        fn rates(&mut self, time: f64, _: &[f64], _: &mut [f64]) -> Result<(), Fault> {
            match time < 0.5 {
                true => Ok(()),
                false => Err(Fault::new(ErrorKind::Value, "too late".into())),
            }
        }
    }
    let fault = take(&mut { DOP853 }, &mut FailsLate, (0.0, 1.0), &[0.0]).unwrap_err();
    assert_eq!(fault.into_problem(), "too late");
}
