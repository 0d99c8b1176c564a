//! The pivoting against an enumeration of every active set, and against the conditions themselves.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

use super::*;
use crate::base::Vector;
use crate::numerics::sparse::{Equations, InverseMass, Row, Solver, Term};

const SLACK: f64 = 1e-8;
const BLOCKS: usize = 3;

/// A row's gradient, by block.
type Parts = [(usize, Vector)];

/// Blocks of unit mass, so that the Delassus matrix is `J·Jᵀ`.
#[derive(Default)]
struct Case {
    solver: Solver,
    pivoting: Pivoting,
    free: [Vector; BLOCKS],
}

fn vector(rng: &mut Rng) -> Vector {
    Vector::from([(); 3].map(|()| 2.0 * rng.f64() - 1.0))
}

impl Case {
    fn random(seed: u64, cones: usize, friction: f64) -> Self {
        let (rng, mut case) = (&mut Rng::with_seed(seed), Self::default());
        case.free = [(); BLOCKS].map(|()| vector(rng));
        for cone in 0..cones {
            let mut row = || [cone, cone + 1].map(|block| (block % BLOCKS, vector(rng)));
            let (normal, tangent) = (row(), row());
            case.add_cone(
                &normal,
                0.0,
                (friction > 0.0).then_some((&tangent, [friction; 2])),
            );
        }
        case
    }

    fn add_row(&mut self, parts: &Parts, bias: f64) -> usize {
        let Equations { rows, terms } = &mut self.solver.equations;
        rows.push(Row {
            terms: terms.len()..terms.len() + parts.len(),
            bias,
            ..Row::default()
        });
        terms.extend(parts.iter().map(|&(block, jacobian)| Term {
            block,
            jacobian,
            couple: 0.0,
        }));
        rows.len() - 1
    }

    fn add_cone(&mut self, normal: &Parts, bias: f64, friction: Option<(&Parts, [f64; 2])>) {
        let normal = self.add_row(normal, bias);
        let tangent = friction.map(|(tangent, _)| self.add_row(tangent, 0.0));
        self.solver.equations.rows[normal].tangent = tangent.unwrap_or_default();
        self.pivoting.unknowns.push(Unknown {
            cone: Cone {
                normals: normal..normal + 1,
                tangent,
                coefficients: friction.map_or([0.0; 2], |(_, coefficients)| coefficients),
                load: Load::Normals,
            },
            may_press: [true, false],
            ..Unknown::default()
        });
    }

    fn solve_within(&mut self, limit: u64) -> Result<DVector<f64>, Failure> {
        let unit = InverseMass {
            linear: 1.0,
            angular: 1.0,
        };
        let mut problem = Problem {
            solver: &mut self.solver,
            inverse_mass: &[unit; BLOCKS],
            free: &self.free,
            outcome: &mut Vec::new(),
            constant: |row| row.bias,
        };
        (self.pivoting).solve(&mut problem, &mut Budget { spent: 0, limit })?;
        Ok(DVector::from_column_slice(&self.solver.multipliers))
    }

    fn solve(&mut self) -> DVector<f64> {
        self.solve_within(u64::MAX).unwrap()
    }

    /// The rows' results are this matrix times the multipliers, plus this vector.
    fn dense(&self) -> (DMatrix<f64>, DVector<f64>) {
        let Equations { rows, terms } = &self.solver.equations;
        let jacobian = DMatrix::from_fn(rows.len(), 3 * BLOCKS, |row, column| {
            let own = terms[rows[row].terms.clone()].iter();
            let own = own.filter(|term| term.block == column / 3);
            own.map(|term| <[f64; 3]>::from(term.jacobian)[column % 3])
                .sum::<f64>()
        });
        let free = DVector::from_vec(self.free.map(<[f64; 3]>::from).concat());
        let bias = DVector::from_fn(rows.len(), |row, _| rows[row].bias);
        (&jacobian * jacobian.transpose(), jacobian * free + bias)
    }

    /// Signorini's and Coulomb's conditions.
    fn allows(&self, multipliers: &DVector<f64>, results: &DVector<f64>) -> bool {
        self.pivoting.unknowns.iter().all(|Unknown { cone, .. }| {
            let (push, gap) = (multipliers[cone.normals.start], results[cone.normals.start]);
            let rubs_rightly = |tangent: usize| {
                let (force, slip) = (multipliers[tangent], results[tangent]);
                let limit = cone.coefficients[0] * push;
                force.abs() < limit + SLACK
                    && (slip.abs() < SLACK || (force + limit * slip.signum()).abs() < SLACK)
            };
            push.min(gap).abs() < SLACK && cone.tangent.is_none_or(rubs_rightly)
        })
    }

    /// Every solution, from each way for the cones to be open, stuck, or slipping either way.
    fn enumerate(&self) -> Vec<DVector<f64>> {
        let ((delassus, offset), unknowns) = (self.dense(), &self.pivoting.unknowns);
        let ways: usize = if unknowns[0].cone.tangent.is_some() {
            4
        } else {
            2
        };
        let solution = |choice: usize| {
            let count = offset.len();
            let (mut matrix, mut wanted) = (DMatrix::identity(count, count), DVector::zeros(count));
            for (Unknown { cone, .. }, digit) in unknowns.iter().zip(0..) {
                let (way, normal) = (choice / ways.pow(digit) % ways, cone.normals.start);
                for row in cone.rows().filter(|_| way > 0) {
                    if row == normal || way == 1 {
                        matrix.set_row(row, &delassus.row(row));
                        wanted[row] = -offset[row];
                    } else {
                        matrix[(row, normal)] = cone.coefficients[0] * [1.0, -1.0][way - 2];
                    }
                }
            }
            let found = matrix.lu().solve(&wanted)?;
            self.allows(&found, &(&delassus * &found + &offset))
                .then_some(found)
        };
        (0..ways.pow(unknowns.len() as u32))
            .filter_map(solution)
            .collect()
    }
}

#[test]
fn without_friction_it_finds_the_one_active_set_that_fits() {
    let mut pressed = 0;
    for mut case in (0..40).map(|seed| Case::random(seed, 6, 0.0)) {
        let (found, all) = (case.solve(), case.enumerate());
        assert_eq!(all.len(), 1);
        assert!((&found - &all[0]).amax() < SLACK);
        pressed += found.iter().filter(|&&push| push > 0.0).count();
    }
    assert!((80..160).contains(&pressed), "{pressed} of 240 press");
}

#[test]
fn with_friction_it_finds_one_of_those_that_fit() {
    let mut frictions = Vec::new();
    for mut case in (0..60).map(|seed| Case::random(seed, 3, [0.2, 0.6, 1.5][seed as usize % 3])) {
        let found = case.solve();
        assert!(
            case.enumerate()
                .iter()
                .any(|it| (it - &found).amax() < SLACK)
        );
        let pressed = case.pivoting.unknowns.iter().filter(|it| it.is_pressed[0]);
        frictions.extend(pressed.map(|unknown| unknown.friction));
    }
    for kind in [
        Friction::Sticking,
        Friction::AtLimit(1.0),
        Friction::AtLimit(-1.0),
    ] {
        assert!(frictions.contains(&kind));
    }
}

#[test]
fn the_conditions_hold_with_more_rows_than_freedoms() {
    for (cones, friction) in [(14, 0.0), (6, 0.3)] {
        for seed in 0..50 {
            let mut case = Case::random(seed, cones, friction);
            let (found, (delassus, offset)) = (case.solve(), case.dense());
            assert!(
                case.allows(&found, &(delassus * &found + offset)),
                "seed {seed}"
            );
        }
    }
}

const ALONG: Vector = Vector::new(1.0, 0.0, 0.0);
const UP: Vector = Vector::new(0.0, 1.0, 0.0);

#[test]
fn friction_is_static_until_it_slips_and_then_kinetic() {
    for (pull, friction) in [(4.9, -4.9), (5.1, -3.0), (-5.1, 3.0)] {
        let mut case = Case::default();
        case.free[0] = ALONG * pull - UP * 10.0;
        case.add_cone(&[(0, UP)], 0.0, Some((&[(0, ALONG)], [0.5, 0.3])));
        assert!((case.solve() - DVector::from_vec(vec![10.0, friction])).amax() < 1e-12);
    }
}

#[test]
fn opposed_rows_that_both_demand_room_are_infeasible() {
    let mut case = Case::default();
    case.add_cone(&[(0, UP)], -1.0, None);
    case.add_cone(&[(0, UP * -2.0)], -1.0, None);
    case.add_cone(&[(0, ALONG)], -1.0, None);
    let Err(Failure::Infeasible(stress)) = case.solve_within(u64::MAX) else {
        panic!("no motion is both above 1 and below -0.5");
    };
    // Farkas's certificate: pushes that cancel.
    assert!(stress[1] > 0.0 && (stress[0] / stress[1] - 2.0).abs() < 1e-12 && stress[2] == 0.0);
}

#[test]
fn a_spent_budget_leaves_the_problem_undecided() {
    let solved = Case::random(0, 14, 0.0).solve_within(0);
    assert!(matches!(solved, Err(Failure::Undecided)));
}
