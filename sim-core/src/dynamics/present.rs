//! What never lags: the rates of variables, and the world in which they and events are read.

use std::sync::Arc;

use super::Workspace;
use super::active_set::Active;
use super::published::read_forces;
use crate::base::Fault;
use crate::model::Model;

/// Works out what follows from the evaluation in `work`.
pub(crate) fn follow_forces(
    model: &Model,
    work: &mut Workspace,
    active: Active<'_>,
) -> Result<(), Fault> {
    if model.watches_forces {
        show_forces(model, work, active);
    }
    let now = &mut work.kinematics.now;
    let rated = || {
        (1..)
            .zip(&model.variables)
            .filter_map(|(row, it)| Some((row, it.rate.as_ref()?)))
    };
    for (row, rate) in rated() {
        now.rates[row][0] = now.present_value(rate)?;
    }
    // A position that follows a variable needs its second derivative too.
    for (row, rate) in rated().filter(|_| model.follows_free_bodies) {
        now.rates[row][1] = now.with_derivatives(rate)?[1];
    }
    Ok(())
}

/// Makes `World::present` read the forces of the evaluation in `work`, and the meters that follow.
pub(crate) fn show_forces(model: &Model, work: &mut Workspace, active: Active<'_>) {
    let world = &mut work.kinematics.now.world;
    let mut present = world
        .present
        .take()
        .unwrap_or_else(|| Box::new(world.clone()));
    present.copy_state(world);
    present.remember_as_evaluated();
    let (crowd, readings) = (
        work.crowd_reactions.take(),
        Arc::make_mut(&mut present.readings),
    );
    read_forces(
        model,
        work,
        active,
        std::iter::empty(),
        crowd.as_ref(),
        readings,
    );
    work.crowd_reactions = crowd;
    present.show_accelerations();
    model.show_time_on_meters(&mut present);
    for column in model
        .present_columns
        .iter()
        .map(|&place| &model.columns[place])
    {
        present.outputs[column.row][column.index] = column.value.unchecked(&present);
    }
    work.kinematics.now.world.present = Some(present);
}
