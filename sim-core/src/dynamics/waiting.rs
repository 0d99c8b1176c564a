//! Bodies that enter and leave a run, as their `active_when` turns.
//!
//! A body that waits stays in the motion, with rates of 0 and no inverse mass. The active set lists
//! it, and the world shows that list to the fields, the constraints and the totals.

use super::active_set::Origin;
use super::engagement::switch_joint;
use super::kinematics::Kinematics;
use super::settle::Unsettled;
use super::{Workspace, overlaps};
use crate::base::{Each, ErrorKind, Fault, Rounded, Topic, Vector, Warnings};
use crate::model::Model;

/// Which bodies may enter or leave.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    InHand,
    /// A crowd's too, which is only right between frames.
    All,
}

/// What has come of entering and leaving in the present frame.
#[derive(Default)]
pub(crate) struct Turnover {
    pub has_happened: bool,
    /// The row of a body that has entered or left since this was last taken.
    pub(super) latest: Option<usize>,
    /// The first overlap on entering: its time, bodies and depth.
    overlap: Option<(f64, overlaps::Intrusion)>,
}

impl Turnover {
    /// Lets bodies enter and leave as `work` is posed, and leaves it posed. Returns whether any
    /// has, in which case the active set must be chosen again.
    pub fn switch(
        &mut self,
        model: &Model,
        work: &mut Workspace,
        state: &mut Unsettled<'_>,
        scope: Scope,
    ) -> Result<bool, Fault> {
        if model.gates.is_empty() {
            return Ok(false);
        }
        let mut rounds = 0;
        loop {
            let due = due(model, &mut work.kinematics, scope);
            let mut rows = due.collect::<Result<Vec<_>, _>>()?;
            let Some(&first) = rows.first() else {
                return Ok(rounds > 0);
            };
            // A condition may read which bodies are there, so one change can cause the next.
            if rounds > model.gates.len() {
                return Err(undecided(model, first));
            }
            rows.sort_unstable();
            toggle(&rows, model, work, state)?;
            rows.retain(|&row| !work.world().bodies.waits(row));
            if !rows.is_empty() {
                let overlap = overlaps::allow_for(&rows, model, work, state.active);
                self.overlap = self.overlap.or(overlap.map(|it| (state.time, it)));
            }
            (self.has_happened, self.latest) = (true, Some(first));
            rounds += 1;
        }
    }

    pub fn warn(&self, model: &Model, warnings: &mut Warnings) {
        let Some((time, (bodies, depth))) = self.overlap else {
            return;
        };
        warnings.once(Topic::Entry, time, || {
            let [a, b] = bodies.each(|body| model.label(body));
            let (extent, outcome) = match depth.map(Rounded) {
                Some(depth) => (
                    format!("by {depth} m"),
                    "will sink no deeper, and are not pushed apart",
                ),
                None => (
                    "deeply".into(),
                    "pass through each other until they have parted",
                ),
            };
            format!(
                "{a} and {b} overlap {extent} as one of them enters. They {outcome}. Later \
                 overlaps on entering are not reported"
            )
        });
    }
}

/// The rows of the bodies that wait though their condition holds, or the reverse.
pub(super) fn due<'a>(
    model: &'a Model,
    kinematics: &'a mut Kinematics,
    scope: Scope,
) -> impl Iterator<Item = Result<usize, Fault>> + 'a {
    let (now, is_in_hand) = (&mut kinematics.now, &kinematics.is_in_hand);
    let gates = (model.gates.iter()).filter(move |it| scope == Scope::All || is_in_hand[it.0]);
    gates.filter_map(|(row, condition)| {
        let waits = now.world.bodies.waits(*row);
        let is_due = |truth: f64| ((truth != 0.0) == waits).then_some(*row);
        now.truth(condition).map(is_due).transpose()
    })
}

/// Lets those of the sorted `rows` that wait enter and the others leave, with all that is on them.
fn toggle(
    rows: &[usize],
    model: &Model,
    work: &mut Workspace,
    state: &mut Unsettled<'_>,
) -> Result<(), Fault> {
    let kinematics = &mut work.kinematics;
    let (now, active) = (&mut kinematics.now, &mut *state.active);
    let turns = |row: &usize| rows.binary_search(row).is_ok();
    active.waiting.retain(|row| !turns(row));
    (active.waiting).extend(rows.iter().filter(|&&row| !now.world.bodies.waits(row)));
    active.waiting.sort_unstable();
    now.world.bodies.set_waiting(&active.waiting);
    for &row in rows {
        now.expected_acceleration[row] = Vector::ZERO;
    }
    kinematics.invert_masses(model);
    kinematics.pose(model, state.time, state.motion)?;
    kinematics.read_driven(model, state.motion);

    let stays = |bodies: &[usize]| !bodies.iter().any(turns);
    (active.overlaps).retain(|it| stays(&model.pieces.bodies(it.0)));
    active.unilaterals.retain(|it| match it.origin {
        Origin::Joint(index, _) => stays(&model.constraints[index].bodies),
        Origin::Contact(pieces) => stays(&model.pieces.bodies(pieces)),
    });
    for &index in &model.joints {
        if !stays(&model.constraints[index].bodies) {
            switch_joint(model, work, active, index)?;
        }
    }
    Ok(())
}

#[cold]
pub(super) fn undecided(model: &Model, row: usize) -> Fault {
    let label = model.label(row);
    let problem = format!(
        "{label} can neither enter nor wait: each makes its `active_when` ask for the other"
    );
    Fault::new(ErrorKind::Value, problem)
}
