//! What a user should be told of the joints and impacts of a frame.

use super::active_set::Origin;
use super::kinematics::Kinematics;
use crate::base::{Each, Rounded, Topic, Warnings};
use crate::elements::Catch;
use crate::model::{Islands, Model};
use crate::world::Motion;

/// Closing a gap earns a warning if it moves a body by this share of its size.
const JOLT: f64 = 0.05;
/// The size of a particle, as a share of the scene's.
const PARTICLE: f64 = 0.1;

/// Warnings that wait for their frame to be completed.
#[derive(Default)]
pub(crate) struct Notices {
    /// The joints that have engaged, and may still have a gap.
    pub(super) engaged: Vec<usize>,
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
            let [a, b] = [from, from + 1].each(|end| model.label(installed.bodies[end]));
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

    /// Notes that an impact on these `bodies` had to do without friction.
    pub(super) fn note_smooth_impact(&mut self, model: &Model, bodies: &[usize], time: f64) {
        let Some(&row) = bodies.first() else { return };
        let message = format!(
            "an impact on {} had no solution with friction, so friction was left out of that one \
             impulse. Later cases are not reported",
            model.label(row)
        );
        self.waiting.push((Topic::SmoothImpact, time, message));
    }

    pub fn warn(&mut self, warnings: &mut Warnings) {
        for (topic, time, message) in self.waiting.drain(..) {
            warnings.once(topic, time, || message);
        }
    }
}
