//! Joints that engage and let go.

use super::active_set::ActiveSet;
use super::kinematics::Kinematics;
use super::{Workspace, overlaps};
use crate::base::Fault;
use crate::model::Model;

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
        }
        if now.world.time > 0.0 {
            work.notices.engaged.push(index);
        }
    }
    Ok(is_wanted)
}
