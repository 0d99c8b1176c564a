//! Where a step toward rest leads: along the constraints, and clear of new contacts.

use super::coordinates::{Coordinate, length_of};
use super::linearised::Linearised;
use super::obstacles::Obstacles;
use super::relaxation::Relaxation;
use crate::base::{Fault, Vec2, largest};
use crate::dynamics::{FrictionState, Projection};
use crate::world::Property;

/// A step in which shapes might pass each other is halved this often before it is given up.
const MOST_HALVINGS: u32 = 2;
/// Each correction of a step leaves under half of its gaps, until they are this share of the scene.
const MOST_CORRECTIONS: u32 = 40;
const CLOSED: f64 = 1e-14;

/// The state after a step, put back on its constraints, unless a contact is made or broken.
pub(super) fn unobstructed(
    here: &mut Linearised<'_>,
    projection: &mut Projection,
    state: &[f64],
    mut relaxation: Relaxation,
) -> Result<Option<Vec<f64>>, Fault> {
    for _ in 0..=MOST_HALVINGS {
        let end = corrected(here, state, &relaxation)?;
        here.work.kinematics.pose(here.model, 0.0, state)?;
        if let Some(obstacles) = Obstacles::along(here.model, here.work, &here.active, &end) {
            let end = projected(here, projection, end)?;
            return Ok(obstacles.are_clear(here.model, here.work).then_some(end));
        }
        relaxation.scale(0.5);
    }
    Ok(None)
}

/// It leaves the work posed there, with its equations.
fn projected(
    here: &mut Linearised<'_>,
    projection: &mut Projection,
    mut end: Vec<f64>,
) -> Result<Vec<f64>, Fault> {
    let (model, work, active) = (here.model, &mut *here.work, &mut here.active);
    for unilateral in &mut active.unilaterals {
        if let FrictionState::Impending { sign } = unilateral.friction {
            unilateral.friction = FrictionState::Sliding { sign, creep: 0.0 };
        }
    }
    if !active.all().is_empty(model) {
        projection.project(model, work, active.all(), 0.0, &mut end)?;
    }
    work.kinematics.pose(model, 0.0, &end)?;
    work.write_equations(model, active.all())?;
    Ok(end)
}

/// The state after a step, with the gaps that it opens closed by the chord method. Projection would
/// go by the masses alone, and crumple a long chain.
fn corrected(
    here: &mut Linearised<'_>,
    state: &[f64],
    relaxation: &Relaxation,
) -> Result<Vec<f64>, Fault> {
    let (all, no_forces) = (&here.coordinates.all, vec![0.0; here.forces.len()]);
    let mut end = moved(state, all, &relaxation.step, 1.0);
    let mut last_length = relaxation.length(all);
    for _ in 0..MOST_CORRECTIONS * u32::from(!here.rows.is_empty()) {
        here.work.kinematics.pose(here.model, 0.0, &end)?;
        here.work.write_equations(here.model, here.active.all())?;
        let rows = &here.work.equations().rows;
        let gaps: Vec<f64> = (here.rows.iter())
            .map(|&(row, scale)| -rows[row].error / scale)
            .collect();
        let correction = relaxation.factors.solve(&no_forces, &gaps);
        let length = length_of(all, &correction);
        if length >= std::mem::replace(&mut last_length, length) || length < CLOSED {
            break;
        }
        end = moved(&end, all, &correction, 1.0);
    }
    Ok(end)
}

pub(super) fn moved(state: &[f64], all: &[Coordinate], step: &[f64], share: f64) -> Vec<f64> {
    let mut state = state.to_vec();
    (all.iter().zip(step))
        .for_each(|(it, change)| state[it.component] += share * change / it.weight);
    state
}

/// The most that a step turns a lever or the gradient of an enforced equation, in radians.
pub(super) fn greatest_turn(
    here: &mut Linearised<'_>,
    state: &[f64],
    step: &[f64],
) -> Result<f64, Fault> {
    /// The share of the step over which the turn is measured, so that it is in proportion.
    const SAMPLE: f64 = 1e-4;
    let (model, work) = (here.model, &mut *here.work);
    let mut directions = |state: &[f64]| -> Result<Vec<_>, Fault> {
        work.kinematics.pose(model, 0.0, state)?;
        work.write_equations(model, here.active.all())?;
        let (equations, world) = (work.equations(), work.world());
        let enforced = equations.rows.iter().filter(|row| row.is_enforced);
        let terms = enforced.flat_map(|row| &equations.terms[row.terms.clone()]);
        let is_round = |row| world.bodies.property(row, Property::Radius) > 0.0;
        let angular = model
            .rows()
            .filter(|&row| model.members[row].collides && !is_round(row));
        let headings = angular.map(|row| Vec2::from_angle(world.bodies.p(row).r));
        let levers = work
            .kinematics
            .ends
            .iter()
            .map(|end| end.arm.normalize_or_zero());
        Ok(terms
            .map(|it| it.jacobian.linear())
            .chain(levers)
            .chain(headings)
            .collect())
    };
    let (before, after) = (
        directions(state)?,
        directions(&moved(state, &here.coordinates.all, step, SAMPLE))?,
    );
    Ok(largest(
        before
            .iter()
            .zip(after)
            .map(|(a, b)| a.distance(b) / a.length().max(1.0)),
    ) / SAMPLE)
}
