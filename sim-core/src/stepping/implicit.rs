//! Changes a run to implicit steps where it is stiff, and back.

use super::Run;
use super::step::{Flow, Lookout};
use super::step_control::StepControl;
use crate::numerics::{Radau, Scale, Span, Stages};

/// Before a step whose first rates are in `stages`: sees now and then whether the run has turned
/// stiff. If it has not, the state and the next step are as they were.
#[inline]
pub(super) fn look_for_stiffness(
    run: &mut Run<'_>,
    control: &mut StepControl,
    radau: &mut Radau,
    scales: &[Scale],
    stages: &mut Stages,
) {
    let progress = &mut *run.progress;
    let next_switch = run.work.kinematics.now.smooth_span[1];
    let longest = (next_switch - progress.time).min(run.model.settings.frame_time);
    if control.chatters {
        progress.stiffness = Default::default();
    } else if progress.stiffness.is_due(control.length, longest) {
        let flow = &mut Flow {
            model: run.model,
            active: &progress.active,
            work: run.work,
            guards: &mut run.settler.guards,
            lookout: &mut Lookout::default(),
        };
        let span = Span {
            time: progress.time,
            length: control.length,
            state: &progress.motion,
            scales,
        };
        let first = (progress.stiffness).examine(radau, flow, span, longest, stages);
        control.length = first.unwrap_or(control.length);
    }
}

/// After an attempt at a step, which ends at `reached` if it is good.
#[inline]
pub(super) fn account(run: &mut Run<'_>, radau: &mut Radau, reached: Option<f64>) {
    if radau.has_worked() {
        let gained = reached.map_or(0.0, |time| time - run.progress.time);
        run.progress.stiffness.charge(radau, gained);
        run.log.stats.implicit_steps += u64::from(reached.is_some());
    }
}
