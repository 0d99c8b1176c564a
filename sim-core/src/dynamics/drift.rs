//! The error of a step that passes near a singular position.
//!
//! There the equations magnify the rounding of the positions without bound, into a drift across
//! the constraints. A shorter step only comes nearer, where the drift is larger. But projection
//! removes that drift when the step ends, so the step is judged by its error along the
//! constraints, as in Eich's coordinate projection.

use super::Workspace;
use super::active_set::Active;
use crate::base::{Vector, reset};
use crate::model::Model;
use crate::world::Motion;

/// Takes from the `error` of such a step what projection will. `work` holds its last stage.
#[inline]
pub(crate) fn discount_drift(
    model: &Model,
    work: &mut Workspace,
    active: Active<'_>,
    error: &mut [f64],
) {
    let (solver, [position, velocity]) = (&mut work.constraints.solver, &mut work.drift);
    if !solver.has_neared_singularity() || active.is_empty(model) {
        return;
    }
    reset::<Vector>(position, model.members.len());
    reset::<Vector>(velocity, model.members.len());
    for row in model.rows() {
        (position[row], velocity[row]) = (error.p(row), error.v(row));
    }
    solver.project(position, |row| row.sets_position);
    solver.project(velocity, |row| !row.sets_acceleration);
    for row in model.rows() {
        error.set(row, position[row], velocity[row]);
    }
}
