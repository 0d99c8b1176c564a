//! Radau IIA, its sparse algebra and the choice of method, against closed forms, dense
//! factorisations and Robertson's published problem.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use serde_json::Value;

use super::*;
use crate::base::largest;
use crate::numerics::ode::sparsity::Structure;
use crate::numerics::ode::tests::{
    ALLOWED, Counted, START, assert_order, distance, one_step, solution, take,
};
use crate::numerics::{DOP853, Scale, Sparsity, Stiffness};

const ROBERTSON: &str = include_str!("../../../../../tests/data/robertson.json");

fn scales(relative: f64, floor: f64, count: usize) -> Vec<Scale> {
    vec![Scale { relative, floor }; count]
}

/// One step, whose iteration converges to rounding.
fn exact_step(
    system: &mut dyn System,
    time: f64,
    length: f64,
    state: &[f64],
) -> (Vec<f64>, DenseOutput) {
    let (mut radau, mut stages) = (Radau::default(), Stages::new(state.len()));
    let (scales, mut dense) = (&scales(1e-13, 1.0, state.len()), DenseOutput::default());
    let span = Span {
        time,
        length,
        state,
        scales,
    };
    system.rates(time, state, &mut stages.rates[0]).unwrap();
    assert!(
        radau
            .step(system, span, &mut stages)
            .unwrap()
            .ratio
            .is_finite()
    );
    radau
        .interpolate(system, span, &mut stages, &mut dense)
        .unwrap();
    (stages.result, dense)
}

#[test]
fn the_modes_rebuild_the_matrix_of_slopes() {
    let parts = TABLEAU.modes.iter().zip(EIGENVALUES);
    let parts = parts.map(|([left, right], it)| (right * left.transpose() * it).map(|it| it.re));
    assert!((parts.fold(TABLEAU.slopes, |rest, part| rest - part)).amax() < 1e-9);
}

#[test]
fn a_decay_is_multiplied_by_the_pade_approximant() {
    for z in [-0.5, -20.0, -1e3, -1e9] {
        // The terms of the (m, n) approximant's numerator, for m + n = 13.
        let polynomial = |m: u32, z: f64| {
            let ratios = (0..m)
                .rev()
                .map(|k| f64::from(m - k) / f64::from((13 - k) * (k + 1)));
            ratios.fold(1.0, |sum, ratio| 1.0 + ratio * z * sum)
        };
        let expected = polynomial(6, z) / polynomial(7, -z);
        let decay = |_: f64, y: &[f64], rates: &mut [f64]| rates[0] = z * y[0];
        let found = exact_step(&mut Counted(decay, 0), 0.0, 1.0, &[1.0]).0[0];
        assert!((found - expected).abs() < 1e-13, "{found} at {z}");
    }
}

#[test]
fn the_result_is_of_order_thirteen_and_the_dense_output_of_seven() {
    // Its solution is (cos t, sin t). Within one step, the error is of one order more.
    let whirl = |t: f64, y: &[f64], rates: &mut [f64]| rates.copy_from_slice(&[-t.sin(), y[0]]);
    let error = |length: f64, share: f64| {
        let dense = exact_step(&mut Counted(whirl, 0), 0.0, length, &[1.0, 0.0]).1;
        let (sin, cos) = (share * length).sin_cos();
        (dense.at(0, share) - cos).hypot(dense.at(1, share) - sin)
    };
    assert_order(|length| error(length, 1.0), 5.0, 14.0);
    assert_order(|length| error(length, 0.66), 1.0, 8.0);
}

#[test]
fn the_estimate_covers_the_error_inside_the_step() {
    for length in [0.3, 0.45, 0.6] {
        let ((error, _, dense), mut state) = (one_step(&mut Radau::default(), length), [0.0; 7]);
        let actual = largest((0..=20).map(|i| f64::from(i) / 20.0).map(|share| {
            dense.write(share, &mut state);
            distance(&state, &solution(START + share * length))
        }));
        let excess = error.ratio * ALLOWED / actual;
        assert!((1.0..10.0).contains(&excess), "{excess} at {length}");
    }
}

#[test]
fn the_estimate_covers_a_stiff_component_between_the_nodes() {
    let follower =
        |t: f64, y: &[f64], rates: &mut [f64]| rates[0] = 1e12 * (t.sin() - y[0]) + t.cos();
    let (radau, system) = (&mut Radau::default(), &mut Counted(follower, 0));
    let (error, result, dense) = take(radau, system, (0.0, 2.0), &[0.0]).unwrap();
    let actual =
        largest((0..=20).map(|i| dense.at(0, f64::from(i) / 20.0) - (f64::from(i) / 10.0).sin()));
    assert!((result[0] - 2.0_f64.sin()).abs() < 1e-12 && actual > 1e-8);
    assert!((error.ratio * ALLOWED / actual - 1.0).abs() < 0.1);
}

#[test]
fn a_jacobian_that_is_far_too_stiff_is_not_trusted() {
    // The first component is held until time 1, and then falls.
    let released = |t: f64, y: &[f64], rates: &mut [f64]| {
        rates.copy_from_slice(&[if t <= 1.0 { -1e12 * y[0] } else { -1.0 }, 1.0]);
    };
    let (system, scales) = (&mut Counted(released, 0), &scales(1e-9, 1.0, 2));
    let (mut stages, state) = (Stages::new(2), &[0.0; 2]);
    system.rates(1.0, state, &mut stages.rates[0]).unwrap();
    let span = Span {
        time: 1.0,
        length: 0.1,
        state,
        scales,
    };
    assert!(
        Radau::default()
            .step(system, span, &mut stages)
            .unwrap()
            .ratio
            > 1.0
    );
}

/// `y' = matrix·y`, which says where the matrix has entries.
struct Linear {
    matrix: DMatrix<f64>,
    sparsity: Sparsity,
}

impl System for Linear {
    fn rates(&mut self, _: f64, state: &[f64], rates: &mut [f64]) -> Result<(), Fault> {
        rates.copy_from_slice((&self.matrix * DVector::from_column_slice(state)).as_slice());
        Ok(())
    }
}

/// Groups of one to four scattered components that read each other at random, and one in no group.
fn random_system(rng: &mut Rng) -> Linear {
    let sizes: Vec<usize> = (0..rng.usize(2..20)).map(|_| rng.usize(1..=4)).collect();
    let (count, mut sparsity) = (sizes.iter().sum::<usize>() + 1, Sparsity::default());
    let mut components: Vec<usize> = (0..count).collect();
    rng.shuffle(&mut components);
    let groups = sizes
        .iter()
        .map(|size| components.split_off(components.len() - size));
    sparsity.groups = groups.collect();
    let pairs = (0..2 * sizes.len()).map(|_| [(); 2].map(|()| rng.usize(..sizes.len())));
    sparsity.reads = pairs.collect();
    let mut matrix = DMatrix::zeros(count, count);
    for [reader, read] in (0..sizes.len())
        .map(|it| [it, it])
        .chain(sparsity.reads.clone())
    {
        for &row in &sparsity.groups[reader] {
            sparsity.groups[read]
                .iter()
                .for_each(|&column| matrix[(row, column)] = rng.f64() - 0.5);
        }
    }
    Linear { matrix, sparsity }
}

#[test]
fn coloured_differences_and_block_factors_match_a_dense_solve() {
    for seed in 0..40 {
        let rng = &mut Rng::with_seed(seed);
        let (mut system, mut matrices) = (random_system(rng), Matrices::default());
        let count = system.matrix.nrows();
        let (state, scales) = (&vec![0.0; count], &scales(1e-9, 1.0, count));
        let span = Span {
            time: 0.0,
            length: 4.0,
            state,
            scales,
        };
        matrices.structure.fit(system.sparsity.clone(), count);
        (matrices.jacobian)
            .evaluate(&mut system, &matrices.structure, span, state)
            .unwrap();
        assert!(matrices.factor(span.length));
        for (mode, eigenvalue) in EIGENVALUES.iter().enumerate() {
            let mut values = DVector::from_fn(count, |_, _| Number::new(rng.f64(), rng.f64()));
            let shift = DMatrix::from_diagonal_element(count, count, eigenvalue / span.length);
            let expected = (shift - system.matrix.map(Number::from))
                .lu()
                .solve(&values)
                .unwrap();
            matrices.solve(mode, values.as_mut_slice());
            assert!(
                (values - &expected).norm() < 1e-11 * expected.norm(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_chain_of_any_length_has_three_colours_and_no_fill() {
    for count in [10, 10_000] {
        let sparsity = Sparsity {
            groups: (0..count)
                .map(|link| vec![2 * link, 2 * link + 1])
                .collect(),
            reads: (1..count)
                .flat_map(|link| [[link - 1, link], [link, link - 1]])
                .collect(),
        };
        let mut structure = Structure::default();
        structure.fit(sparsity, 2 * count);
        assert_eq!(
            (structure.colours.len(), structure.costs.jacobian),
            (3, 6.0)
        );
        assert_eq!(structure.entries(), 4 * (3 * count - 2));
    }
}

#[test]
fn a_group_that_reads_all_others_costs_a_colour_for_each_but_no_fill() {
    let sparsity = Sparsity {
        groups: (0..1000).map(|component| vec![component]).collect(),
        reads: (1..1000).map(|other| [0, other]).collect(),
    };
    let mut structure = Structure::default();
    structure.fit(sparsity, 1000);
    assert_eq!(
        (structure.colours.len(), structure.entries()),
        (1000, 1000 + 2 * 999)
    );
}

/// Integrates from 0 to `end` by whichever method `Stiffness` chooses.
fn integrate(system: &mut dyn System, mut state: Vec<f64>, scales: &[Scale], end: f64) -> Vec<f64> {
    let (mut stiffness, mut radau) = (Stiffness::default(), Radau::default());
    let (mut time, mut length, stages) = (0.0, end, &mut Stages::new(state.len()));
    system.rates(time, &state, &mut stages.rates[0]).unwrap();
    while time < end {
        let mut span = Span {
            time,
            length: length.min(end - time),
            state: &state,
            scales,
        };
        if stiffness.is_due(length, end) {
            let first = stiffness.examine(&mut radau, system, span, end - time, stages);
            span.length = first.unwrap_or(span.length);
        }
        let error = match stiffness.is_stiff() {
            true => radau.step(system, span, stages).unwrap(),
            false => { DOP853 }.step(system, span, stages).unwrap(),
        };
        let gained = if error.ratio <= 1.0 { span.length } else { 0.0 };
        if radau.has_worked() {
            stiffness.charge(&mut radau, gained);
        }
        (time, length) = (time + gained, span.length * error.growth.clamp(0.2, 6.0));
        if gained > 0.0 {
            state.clone_from(&stages.result);
            system.rates(time, &state, &mut stages.rates[0]).unwrap();
        }
    }
    state
}

#[test]
fn robertson_to_seven_digits_in_fewer_evaluations_than_scipy() {
    let problem: Value = serde_json::from_str(ROBERTSON).unwrap();
    let [k1, k2, k3] =
        ["k1", "k2", "k3"].map(|k| problem["model"]["parameters"][k].as_f64().unwrap());
    let reactions = |_: f64, y: &[f64], rates: &mut [f64]| {
        let (first, second) = (k1 * y[0] - k3 * y[1] * y[2], k2 * y[1] * y[1]);
        rates.copy_from_slice(&[-first, first - second, second]);
    };
    let mut runs = problem["scipy"]["runs"].as_array().unwrap().iter();
    let peer = runs
        .find(|run| run["method"] == "Radau" && run["rtol"] == 1e-9)
        .unwrap();
    let (system, published) = (&mut Counted(reactions, 0), &problem["published"]);
    // The same tolerances as the peer's.
    let scales = scales(1e-9, peer["atol"].as_f64().unwrap() / 1e-9, 3);
    let found = integrate(
        system,
        vec![1.0, 0.0, 0.0],
        &scales,
        published["t"].as_f64().unwrap(),
    );
    let error = largest((0..3).map(|i| found[i] / published["y"][i].as_f64().unwrap() - 1.0));
    println!("Robertson: {error:.1e} in {} evaluations", system.1);
    assert!(error < 1e-7 && system.1 <= peer["f_evals"].as_u64().unwrap());
}
