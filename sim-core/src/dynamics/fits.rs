//! Exact fits: contacts that seem to wedge, but only because they count as touching a little early.
//!
//! A pin that enters a slot of its own width closes on both corners at once, and no velocity opens
//! both. But the sum of those gaps is a parabola in time, which only grazes 0.

use super::complementarity::Complementarity;
use crate::base::{Each, refill};
use crate::numerics::{Cone, Failure, Friction, Load, Unknown};

/// If the unilaterals contradict each other by no more than a graze: the place of the one that is
/// furthest from having met.
pub(super) fn grazing(problem: &mut Complementarity<'_>) -> Option<usize> {
    let (constraints, mut velocity) = (&problem.work.constraints, Vec::new());
    let smooth = constraints.unilaterals.iter().map(|rows| Unknown {
        cone: Cone {
            coefficients: [0.0; 2],
            ..rows.cone.clone()
        },
        may_press: [0, 1].each(|point| point < rows.cone.normals.len()),
        friction: Friction::Unused,
        ..Unknown::default()
    });
    refill(&mut problem.pivoting.unknowns, smooth);
    problem.work.world().bodies.velocities(&mut velocity);
    let Err(Failure::Infeasible(weights)) =
        problem.solve(&velocity, &mut Vec::new(), |row| row.rate)
    else {
        return None;
    };
    let (equations, unilaterals) = (
        problem.work.equations(),
        &problem.work.constraints.unilaterals,
    );
    let weighed = |value: &dyn Fn(usize) -> f64| -> f64 {
        weights
            .iter()
            .enumerate()
            .map(|(row, weight)| weight * value(row))
            .sum()
    };
    let closing = weighed(&|row| equations.speed(row, &velocity));
    let bend = weighed(&|row| equations.rows[row].bias);
    let takes_part = super::locks::part_of(&weights);
    let limits = unilaterals
        .iter()
        .enumerate()
        .filter(|it| it.1.cone.load == Load::Normals);
    let points = limits.flat_map(|(place, it)| {
        it.cone
            .normals
            .clone()
            .map(move |row| (place, row, it.slop))
    });
    let points: Vec<_> = points.filter(|it| takes_part(it.1)).collect();
    let gap = |row: usize| equations.rows[row].error;
    let room: f64 = points
        .iter()
        .map(|&(_, row, slop)| weights[row] * (gap(row) + slop))
        .sum();
    let widest = points.iter().max_by(|a, b| gap(a.1).total_cmp(&gap(b.1)))?;
    (bend > 0.0 && closing * closing <= 2.0 * bend * room).then_some(widest.0)
}
