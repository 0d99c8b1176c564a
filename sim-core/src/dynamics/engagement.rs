//! Joints that engage and let go, and what a user should be told of them.

use super::active_set::{ActiveSet, Origin};
use super::kinematics::Kinematics;
use super::{Workspace, overlaps};
use crate::base::{Fault, Rounded, Topic, Warnings};
use crate::elements::Catch;
use crate::model::{Islands, Model};
use crate::world::Motion;

/// Closing a gap earns a warning if it moves a body by this share of its size.
const JOLT: f64 = 0.05;
/// The size of a particle, as a share of the scene's.
const PARTICLE: f64 = 0.1;

/// Engages the joints in hand whose `active_when` holds, and lets the others go.
pub(crate) fn switch_joints(
    model: &Model,
    work: &mut Workspace,
    active: &mut ActiveSet,
) -> Result<(), Fault> {
    for place in 0..work.kinematics.joints.len() {
        let index = work.kinematics.joints[place];
        if active.joints[index].is_engaged & !switch_joint(model, work, active, index)? {
            active
                .released
                .extend(model.constraints[index].joined_bodies());
        }
    }
    active.released.sort_unstable();
    active.released.dedup();
    overlaps::forget_parted(model, &work.world().bodies, active);
    Ok(())
}

/// Returns whether the joint in this place is engaged now.
pub(super) fn switch_joint(
    model: &Model,
    work: &mut Workspace,
    active: &mut ActiveSet,
    index: usize,
) -> Result<bool, Fault> {
    let (installed, state) = (&model.constraints[index], &mut active.joints[index]);
    let Kinematics { now, ends, .. } = &mut work.kinematics;
    let is_wanted = installed.is_wanted(now)?;
    if !std::mem::replace(&mut state.is_engaged, is_wanted) && is_wanted {
        if installed.engages_in_place {
            state.offset = installed
                .constraint
                .offset(now, &ends[installed.ends.clone()])?;
        } else if now.world.time > 0.0 {
            work.notices.engaged.push(index);
        }
    }
    Ok(is_wanted)
}

/// Warnings that wait for their frame to be completed.
#[derive(Default)]
pub(crate) struct Notices {
    /// The joints that have engaged, and may still have a gap.
    engaged: Vec<usize>,
    waiting: Vec<(Topic, f64, String)>,
}

impl Notices {
    pub(super) fn awaits_assembly(&self) -> bool {
        !self.engaged.is_empty()
    }

    /// Compares the `posed` bodies with where they were `before` the joints' gaps were closed.
    pub(super) fn note_assembly(&mut self, model: &Model, posed: &Kinematics, before: &[f64]) {
        let (world, mut islands) = (&posed.now.world, Islands::of_constraints(model));
        let jolt = |row: usize| {
            let (shape, moved) = (&world.shapes[row], world.bodies.p(row) - before.p(row));
            let size = Some(shape.area.sqrt()).filter(|&it| it > 0.0);
            let size = size.unwrap_or(PARTICLE * posed.tolerance.length);
            (moved.magnitude() / size).max(moved.r.abs())
        };
        let jolted: Vec<usize> = model.rows().filter(|&row| jolt(row) > JOLT).collect();
        for installed in self
            .engaged
            .drain(..)
            .map(|index| &model.constraints[index])
        {
            let island = installed.bodies.iter().find_map(|&row| islands.root(row));
            let tied = jolted
                .iter()
                .filter(|&&row| island.is_some() && islands.root(row) == island);
            let Some(&row) = tied.max_by(|&&a, &&b| jolt(a).total_cmp(&jolt(b))) else {
                continue;
            };
            let moved = world.bodies.p(row) - before.p(row);
            let message = format!(
                "{} moved {} by {} m and {} rad as it engaged, to close its gap. To hold bodies where \
                 they are, use a pin, rigid joint, rod or rope with `engages_in_place`",
                installed.label,
                model.label(row),
                Rounded(moved.magnitude()),
                Rounded(moved.r.abs()),
            );
            (self.waiting).push((Topic::Engagement(installed.id), world.time, message));
        }
    }

    /// Notes that a joint's catch has no gap.
    pub(crate) fn note_catch(&mut self, model: &Model, origin: Origin, catch: Catch, time: f64) {
        let (Origin::Joint(index, _), Catch::Knot(from)) = (origin, catch) else {
            return;
        };
        let installed = &model.constraints[index];
        let topic = Topic::Jam(installed.id);
        if self.waiting.iter().all(|it| it.0 != topic) {
            let [a, b] = [from, from + 1].map(|end| model.label(installed.bodies[end]));
            let message = format!(
                "{} has jammed: its point {} on {a} has met its point {} on {b}. It holds there as a \
                 knot does, until they are pulled apart",
                installed.label,
                from + 1,
                from + 2,
            );
            self.waiting.push((topic, time, message));
        }
    }

    pub fn warn(&mut self, warnings: &mut Warnings) {
        for (topic, time, message) in self.waiting.drain(..) {
            warnings.once(topic, time, || message);
        }
    }
}
