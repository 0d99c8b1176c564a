//! Changes a run to implicit steps where it is stiff, and back.

use super::Run;
use super::step::{Flow, Lookout};
use super::step_control::StepControl;
use crate::numerics::{Radau, Scale, Span, Stages};

/// Before a step whose first rates are in `stages`: sees now and then whether the run has turned
/// stiff, and then lengthens the step. Otherwise the state and the step are as they were.
#[inline]
pub(super) fn turns_stiff(
    run: &mut Run<'_>,
    control: &mut StepControl,
    radau: &mut Radau,
    scales: &[Scale],
    stages: &mut Stages,
) -> bool {
    let progress = &mut *run.progress;
    let smooth_until = run.work.kinematics.now.smooth_span[1];
    let longest = (smooth_until - progress.time).min(run.model.settings.frame_time);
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
        return first.is_some();
    }
    false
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
