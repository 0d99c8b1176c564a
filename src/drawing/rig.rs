//! How a sprite follows the scene.

use sim_core::Vector;
use sim_core::plumbing::view::{EndView, Figure, SPAN};

use super::{Layout, Pose, Stage, Vec2};

/// The length, in pixels, of the arrow for the greatest force.
const LONGEST_ARROW: f64 = 70.0;
/// Shorter arrows are all head.
const SHORTEST_ARROW: f64 = 3.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rig {
    /// Moves and turns with a body, or stays on the ground.
    Body(Option<usize>),
    /// Upright, at a body's mass centre.
    Centre(usize),
    /// At an end, turning with its body.
    End(EndView),
    /// Stretched from one end to the other.
    Between([EndView; 2]),
    /// Like `Between`, and bowed by as much as this constraint is slack.
    Sagging([EndView; 2], usize),
    /// Stretched along this constraint's force.
    ArrowShaft(EndView, usize),
    /// At the tip of that shaft.
    ArrowHead(EndView, usize),
    /// At an end, mirrored while this constraint's torque is clockwise.
    Turning(EndView, usize),
}

/// Stretch a sprite's shapes, turn them, and move them to `origin`, which is in metres.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    pub origin: Vec2,
    pub angle: f64,
    pub stretch: Vec2,
}

impl Placement {
    fn new(origin: Vec2, angle: f64) -> Self {
        Self {
            origin,
            angle,
            stretch: Vec2::ONE,
        }
    }

    fn stretched(self, x: f64, y: f64) -> Self {
        let stretch = Vec2::new(x, y);
        Self { stretch, ..self }
    }
}

/// The extremes seen so far, which set the sag of ropes, the length of straight slots and the size
/// of arrows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reach {
    /// By constraint: the least and most of a rope's length, or of the travel along a slot.
    ranges: Vec<[f64; 2]>,
    force: f64,
}

impl Reach {
    pub fn include(&mut self, layout: &Layout, pose: &Pose) {
        self.ranges.resize(layout.constraints.len(), [0.0; 2]);
        for (index, constraint) in layout.constraints.iter().enumerate() {
            let range = &mut self.ranges[index];
            let mut widen = |value: f64| *range = [range[0].min(value), range[1].max(value)];
            let Some(force) = pose.forces[index] else {
                continue;
            };
            for figure in &constraint.figures {
                match (figure, &constraint.ends[..]) {
                    (Figure::ForceArrow, _) => self.force = self.force.max(force.magnitude()),
                    (Figure::Cord(_), &[from, to]) => {
                        widen(place_of(from, pose).distance(place_of(to, pose)));
                    }
                    (Figure::StraightGroove(chord), &[cut, held]) => {
                        let heading = Vec2::from_angle(frame_of(cut.body, pose).angle);
                        let along = heading.rotate(chord.normalize_or_zero());
                        widen((place_of(held, pose) - place_of(cut, pose)).dot(along));
                    }
                    (Figure::Stop(place, along), &[cut, _]) => {
                        widen((*place - cut.arm).dot(*along))
                    }
                    _ => {}
                }
            }
        }
    }

    /// A straight slot has no ends, so it is drawn a little past the travel in it.
    pub(super) fn straight_track(&self, index: usize, start: EndView, chord: Vec2) -> [Vec2; 2] {
        let [least, most] = self.ranges[index];
        let along = |travel: f64| start.arm + chord.normalize_or_zero() * travel;
        [along(least) - 0.2 * chord, along(most) + 0.2 * chord]
    }
}

fn frame_of(body: Option<usize>, pose: &Pose) -> Placement {
    let p = body.map_or(Vector::ZERO, |index| pose.bodies[index]);
    Placement::new(Vec2::new(p.x, p.y), p.r)
}

pub(crate) fn place_of(end: EndView, pose: &Pose) -> Vec2 {
    let frame = frame_of(end.body, pose);
    frame.origin + Vec2::from_angle(frame.angle).rotate(end.arm)
}

impl Rig {
    pub(super) fn place(self, pose: &Pose, stage: &Stage<'_>) -> Option<Placement> {
        let line = |ends: [EndView; 2]| {
            let [from, to] = ends.map(|end| place_of(end, pose));
            let placement = Placement::new(from, (to - from).to_angle());
            (placement, from.distance(to))
        };
        let arrow = |index: usize| {
            let force = pose.forces[index]?;
            let arrow = Vec2::new(force.x, force.y) / stage.reach.force * LONGEST_ARROW;
            (arrow.length() >= SHORTEST_ARROW).then_some(arrow)
        };
        let in_spans = stage.scale / SPAN;
        Some(match self {
            Self::Body(body) => frame_of(body, pose),
            Self::Centre(body) => Placement::new(frame_of(Some(body), pose).origin, 0.0),
            Self::End(end) => Placement::new(place_of(end, pose), frame_of(end.body, pose).angle),
            Self::Between(ends) => {
                let (placement, length) = line(ends);
                placement.stretched(length * in_spans, 1.0)
            }
            Self::Sagging(ends, index) => {
                let (placement, length) = line(ends);
                let is_slack = pose.forces[index]?.x == 0.0;
                let whole = stage.reach.ranges[index][1].max(length);
                // Near enough the depth of a parabola with that length, and exact when folded.
                let sag = 0.5 * ((whole - length) * (whole + 0.5 * length)).sqrt();
                let downward = -placement.angle.cos().signum() * f64::from(is_slack);
                placement.stretched(length * in_spans, sag * in_spans * downward)
            }
            Self::ArrowShaft(end, index) => {
                let arrow = arrow(index)?;
                let placement = Placement::new(place_of(end, pose), arrow.to_angle());
                placement.stretched(arrow.length() / SPAN, 1.0)
            }
            Self::ArrowHead(end, index) => {
                let arrow = arrow(index)?;
                Placement::new(place_of(end, pose) + arrow / stage.scale, arrow.to_angle())
            }
            Self::Turning(end, index) => {
                let torque = Some(pose.forces[index]?.r).filter(|&torque| torque != 0.0)?;
                Placement::new(place_of(end, pose), 0.0).stretched(torque.signum(), 1.0)
            }
        })
    }
}
