//! Where a step toward rest leads: along the constraints, and clear of new contacts.

use super::coordinates::length_of;
use super::linearised::Linearised;
use super::obstacles::Obstacles;
use super::relaxation::Relaxation;
use super::slack::keep_within_lengths;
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
        let mut end = corrected(here, state, &relaxation)?;
        let unilaterals = keep_within_lengths(here, state, &mut end, &relaxation)?;
        here.work.kinematics.pose(here.model, 0.0, state)?;
        if let Some(obstacles) = Obstacles::along(here.model, here.work, &here.active, &end) {
            here.active.unilaterals = unilaterals;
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
    here.visit(&end)?;
    Ok(end)
}

/// The state after a step, with the gaps that it opens closed by the chord method. Projection would
/// go by the masses alone, and crumple a long chain.
fn corrected(
    here: &mut Linearised<'_>,
    state: &[f64],
    relaxation: &Relaxation,
) -> Result<Vec<f64>, Fault> {
    let no_forces = vec![0.0; here.forces.len()];
    let mut end = here.coordinates.moved(state, &relaxation.step, 1.0);
    let mut last_length = relaxation.length(&here.coordinates.all);
    for _ in 0..MOST_CORRECTIONS * u32::from(!here.rows.is_empty()) {
        here.visit(&end)?;
        let correction = relaxation.factors.solve(&no_forces, &here.gaps(&here.rows));
        let length = length_of(&here.coordinates.all, &correction);
        if length >= std::mem::replace(&mut last_length, length) || length < CLOSED {
            break;
        }
        end = here.coordinates.moved(&end, &correction, 1.0);
    }
    Ok(end)
}

/// The most that a step turns a lever or the gradient of an enforced equation, in radians.
pub(super) fn greatest_turn(
    here: &mut Linearised<'_>,
    state: &[f64],
    step: &[f64],
) -> Result<f64, Fault> {
    /// The share of the step over which the turn is measured, so that it is in proportion.
    const SAMPLE: f64 = 1e-4;
    let sample = here.coordinates.moved(state, step, SAMPLE);
    let mut directions = |state: &[f64]| -> Result<Vec<_>, Fault> {
        here.visit(state)?;
        let (model, work) = (here.model, &*here.work);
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
    let (before, after) = (directions(state)?, directions(&sample)?);
    Ok(largest(
        before
            .iter()
            .zip(after)
            .map(|(a, b)| a.distance(b) / a.length().max(1.0)),
    ) / SAMPLE)
}
