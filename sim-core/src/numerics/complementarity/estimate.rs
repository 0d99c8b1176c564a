//! Good guesses, for when pivoting has lost its way among many frictions.
//!
//! The rows that always hold are eliminated, and projected Gauss-Seidel sweeps solve what is left
//! roughly. They are slow to give digits, but soon tell what presses, sticks and slips.

use super::cone::{Friction, Load, Unknown};
use super::problem::Problem;
use crate::base::{Vec2, Vector, largest};
use crate::numerics::sparse::{Choice, Rank, Row};

/// The matrix is dense, so larger problems go without.
const MOST_ROWS: usize = 200;
/// Sweeps end after this many, or once they change the multipliers by less than this share.
const SWEEPS: (usize, f64) = (2000, 1e-10);
/// A row that the others hold still counts as yielding by this share of its own diagonal.
const FIRMEST: f64 = 1e-9;

/// The multipliers of the unknowns' rows, and what follows from them.
struct Estimate {
    /// By row: the result of an unknown's row, or the multiplier of any other.
    outcomes: Vec<f64>,
    /// By row: how those change with its multiplier. It is empty for the rows of no unknown.
    columns: Vec<Vec<f64>>,
    multipliers: Vec<f64>,
    diagonal: Vec<f64>,
    /// The share of each correction that is made.
    relaxation: f64,
    change: f64,
}

/// Replaces the guesses, and returns the work that it took.
pub(super) fn guess_afresh(
    problem: &mut Problem<'_>,
    unknowns: &mut [Unknown],
    relaxation: f64,
) -> u64 {
    let rows: Vec<usize> = unknowns.iter().flat_map(|it| it.cone.rows()).collect();
    if rows.len() > MOST_ROWS {
        return 0;
    }
    let mut estimate = Estimate::new(problem, unknowns, &rows, relaxation);
    let mut ways = vec![None; unknowns.len()];
    let sweeps = (0..SWEEPS.0).take_while(|_| {
        estimate.change = 0.0;
        (ways.iter_mut().zip(&*unknowns)).for_each(|(way, it)| *way = estimate.relax(it));
        let size = largest(rows.iter().map(|&row| estimate.multipliers[row]));
        estimate.change > SWEEPS.1 * size && size < 1e100
    });
    let work = rows.len() + sweeps.count() * rows.len() * estimate.outcomes.len() / 2000;
    for (unknown, way) in unknowns.iter_mut().zip(ways) {
        for (point, row) in unknown.normals().enumerate() {
            unknown.is_pressed[point] = estimate.multipliers[row] > unknown.preload[point];
        }
        let load = unknown.cone.bearing(&estimate.outcomes).unwrap_or_default();
        unknown.heading.0 = load.normalize_or(unknown.heading.0);
        match way {
            _ if unknown.keeps_sign => {}
            Some(way) => unknown.slip(way, &mut problem.solver.equations),
            None => unknown.friction = Friction::Sticking,
        }
    }
    work as u64
}

impl Estimate {
    fn new(
        problem: &mut Problem<'_>,
        unknowns: &[Unknown],
        rows: &[usize],
        relaxation: f64,
    ) -> Self {
        let solver = &mut *problem.solver;
        (unknowns.iter()).for_each(|it| it.cone.release(&mut solver.equations));
        solver.factor(problem.inverse_mass, Rank::Once);
        let mut outcomes =
            |pushed: Option<usize>, mut motion: Vec<Vector>, constant: fn(&Row) -> f64| {
                pushed.inspect(|&row| solver.push(row, 1.0, &mut motion));
                solver.enforce(&mut motion, constant, Choice::LeastNorm);
                let (equations, mut outcomes) = (&solver.equations, solver.multipliers.clone());
                for &row in rows {
                    outcomes[row] = equations.along(row, &motion) + constant(&equations.rows[row]);
                }
                outcomes
            };
        let first = outcomes(None, problem.free.to_vec(), problem.constant);
        let mut columns = vec![Vec::new(); first.len()];
        for &row in rows {
            columns[row] = outcomes(Some(row), vec![Vector::ZERO; problem.free.len()], |_| 0.0);
        }
        let diagonal = |(row, column): (usize, &Vec<f64>)| {
            column.get(row).map_or(0.0, |it| {
                it.max(FIRMEST * solver.diagonal[row])
                    .max(f64::MIN_POSITIVE.sqrt())
            })
        };
        Self {
            multipliers: vec![0.0; first.len()],
            diagonal: columns.iter().enumerate().map(diagonal).collect(),
            outcomes: first,
            columns,
            relaxation,
            change: 0.0,
        }
    }

    /// Corrects one cone. Returns the direction of its friction, if that is at its limit.
    fn relax(&mut self, unknown: &Unknown) -> Option<Vec2> {
        let cone = &unknown.cone;
        for (point, row) in unknown.normals().enumerate() {
            let wanted =
                self.multipliers[row] - self.relaxation * self.outcomes[row] / self.diagonal[row];
            let wanted = if unknown.may_press[point] {
                wanted
            } else {
                0.0
            };
            self.set(row, wanted.max(unknown.preload[point]));
        }
        let limit = unknown.limit(if cone.load == Load::Normals {
            &self.multipliers
        } else {
            &self.outcomes
        });
        let (force, slip) = (
            cone.along_tangents(|row| self.multipliers[row]),
            cone.along_tangents(|row| self.outcomes[row]),
        );
        let wanted = force - slip / cone.tangents().map(|row| self.diagonal[row]).sum::<f64>();
        let way = match unknown.friction {
            Friction::AtLimit(sign) if unknown.keeps_sign => Some(Vec2::X * sign),
            _ => (wanted.length() > limit).then(|| wanted.normalize_or(Vec2::X)),
        };
        let new = force.lerp(way.map_or(wanted, |way| way * limit), self.relaxation);
        (cone.tangents().zip(new.to_array())).for_each(|(row, value)| self.set(row, value));
        way
    }

    fn set(&mut self, row: usize, value: f64) {
        let change = value - std::mem::replace(&mut self.multipliers[row], value);
        self.change = self.change.max(change.abs());
        (self.outcomes.iter_mut().zip(&self.columns[row]))
            .for_each(|(it, slope)| *it += slope * change);
    }
}
