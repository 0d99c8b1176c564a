//! A point of one body that runs in a slot cut in another.
//!
//! Let `r` run from the slot's own point `p1` to the held point `p2`, and let `n` be the slot's
//! left normal where `p2` is. The equation is that `p2`'s distance along `n` is 0. Seen from the
//! slot's body, which spins at `ω`, `p2` has the velocity `u = v2 - v1 - ω×r` and the acceleration
//! `a2 - a1 - α×r + ω²·r - 2ω×u`. Along `n`, that must be `κ·u²` in a slot of curvature `κ`. Along
//! the slot, it is the second derivative of the travel.

use super::bearing::{Bearing, BearingPlan};
use super::joint::{Joint, Measure, Target};
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{BodyId, Fault, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::site::Site;
use crate::geometry::{Spline, Station};
use crate::quantity::{Limit, Number, Parameter, Quantity};
use crate::world::Axes;

/// Travel below this share of the scene's size is rounding, and gives the axes no direction.
const NO_TRAVEL: f64 = 1e-9;

/// A slot in `a` that holds a point of `b`. It has no ends and no friction unless it is given them,
/// and the bodies do not collide.
#[derive(Clone, Debug)]
#[must_use = "a slot does nothing until it is added to a scene"]
pub struct Slot {
    common: Common,
    course: Course,
    is_keyed: bool,
    bearing: BearingPlan,
}

#[derive(Clone, Debug)]
enum Course {
    Straight(Quantity),
    Through(Vec<[Quantity; 2]>),
}

constraint_builder!(Slot);
stops_builder! {
    /// Stops the point at `low` and `high`, in metres along the slot from where it starts. Travel is
    /// positive along `direction`, or in the order of the path.
    Slot
}

impl Slot {
    /// A straight slot through the global point `(x, y)`, at the global angle `direction`. It
    /// holds the point of `b` that starts there.
    pub fn new(
        a: BodyId,
        b: BodyId,
        x: impl Number,
        y: impl Number,
        direction: impl Number,
    ) -> Self {
        Self {
            common: Common::at("slot", a, b, x, y),
            course: Course::Straight(Quantity::new(direction)),
            is_keyed: false,
            bearing: BearingPlan::default(),
        }
    }

    /// A smooth slot through the global points of `path`. It holds the point of `b` that starts
    /// at `(x, y)`, which is moved onto the slot if it is not there.
    ///
    /// The slot is a cubic spline. It is a loop if the last point repeats the first, and otherwise
    /// goes straight on past both ends.
    pub fn curved<X: Number, Y: Number>(
        a: BodyId,
        b: BodyId,
        x: impl Number,
        y: impl Number,
        path: impl IntoIterator<Item = (X, Y)>,
    ) -> Self {
        let point = |(x, y)| [Quantity::new(x), Quantity::new(y)];
        Self {
            common: Common::at("curved_slot", a, b, x, y),
            course: Course::Through(path.into_iter().map(point).collect()),
            is_keyed: false,
            bearing: BearingPlan::default(),
        }
    }

    /// Also keeps `b` from turning relative to `a`.
    pub fn keyed(mut self) -> Self {
        self.is_keyed = true;
        self.common.kind = match self.course {
            Course::Straight(_) => "keyed_slot".into(),
            Course::Through(_) => "keyed_curved_slot".into(),
        };
        self
    }

    /// Resists sliding, with a force of up to the static or the kinetic coefficient times the force
    /// across the slot. The torque of a keyed slot adds nothing to that.
    pub fn friction(mut self, at_rest: impl Number, sliding: impl Number) -> Self {
        self.bearing.friction = Some([Quantity::new(at_rest), Quantity::new(sliding)]);
        self
    }
}

impl ConstraintPlan for Slot {
    fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
        let (p1, p2) = (site.constraint().p1(), site.constraint().p2());
        let (origin, to_own_axes) = (p1.p().linear(), Vec2::from_angle(-p1.p().r));
        let (arm, angle) = (to_own_axes.rotate(p1.arm()), p2.p().r - p1.p().r);
        let area = site.world().shapes[p2.body().row()].area;
        let size = if area > 0.0 { area.sqrt() } else { 1.0 };
        // The course is kept from `p1`, in the axes of the slot's body.
        let points: Vec<Vec2> = match &self.course {
            Course::Straight(direction) => {
                let along = Vec2::from_angle(site.once("direction", direction, Limit::Finite));
                let reach = to_own_axes.rotate(along) * 2.0 * size;
                vec![-reach, reach]
            }
            Course::Through(path) => (site.points_once("path", "point", path).into_iter())
                .map(|point| to_own_axes.rotate(point - origin))
                .collect(),
        };
        let course = Spline::through(points).unwrap_or_else(|fault| {
            site.problem(&fault);
            Spline::default()
        });
        let start = course.nearest_anywhere(Vec2::ZERO);
        site.join_bodies(Axes::Along {
            fallback: start.tangent,
            within: NO_TRAVEL * size,
        });
        let track: Vec<Vec2> = course.outline().map(|point| point + arm).collect();
        let groove = match self.course {
            Course::Straight(_) => Figure::StraightGroove(track[1] - track[0]),
            Course::Through(_) => Figure::Groove(track),
        };
        let (bearing, origin) = (self.bearing.build(site), course.length_to(start.parameter));
        let stop = |travel: &f64| {
            let station = course.at_length(origin + travel);
            Figure::Stop(station.point + arm, station.tangent)
        };
        Box::new(Guide {
            stops: bearing.places.iter().flatten().map(stop).collect(),
            bearing,
            origin,
            course,
            groove,
            start: start.parameter,
            angle: self.is_keyed.then_some(angle),
        })
    }
}

struct Guide {
    course: Spline,
    groove: Figure,
    /// The course's parameter where the point starts. The joint's travel counts from there.
    start: f64,
    /// The length along the course to there.
    origin: f64,
    bearing: Bearing,
    stops: Vec<Figure>,
    /// The relative angle to keep, if any.
    angle: Option<f64>,
}

impl Constraint for Guide {
    fn role(&self) -> Role {
        Role::Joint
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let (slot, held) = (joint.ends[0], joint.ends[1]);
        let (heading, span) = (Vec2::from_angle(slot.angle), held.p - slot.p);
        let own_span = Vec2::new(heading.dot(span), heading.perp_dot(span));
        let station = self.course.nearest(own_span, self.start + *joint.travel);
        let Station { point, tangent, .. } = station;
        *joint.travel = station.parameter - self.start;

        let normal = heading.rotate(tangent.perp());
        let sliding = held.v - slot.v - span.perp() * slot.spin;
        let apparent = span * slot.spin * slot.spin - sliding.perp() * 2.0 * slot.spin;
        let on_held = Vector::from_parts(normal, 0.0);
        let measure = Measure {
            value: tangent.perp_dot(own_span - point),
            gradient: [-on_held.about_centre(span), on_held],
            curvature: normal.dot(apparent) - station.curvature * normal.perp_dot(sliding).powi(2),
        };
        joint.hold(measure, Target::ZERO);
        if !self.bearing.is_plain() {
            let (forward, load) = (-normal.perp(), joint.last_rows(1));
            let on_held = Vector::from_parts(forward, 0.0);
            let travel = Measure {
                value: self.course.length_to(station.parameter) - self.origin,
                gradient: [-on_held.about_centre(span), on_held],
                curvature: forward.dot(apparent),
            };
            self.bearing.equations(joint, travel, load)?;
        }
        if let Some(angle) = self.angle {
            joint.hold(joint.rotation_from(angle), Target::ZERO);
        }
        Ok(())
    }

    fn elasticity(&self) -> &Parameter {
        &self.bearing.elasticity
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        let slider = match (&self.groove, self.angle) {
            (Figure::StraightGroove(_), Some(_)) => Mark::square(4.5 * size, Colour::PAPER),
            _ => Mark::disc(4.5 * size, Colour::PAPER),
        };
        let figures = [self.groove.clone()]
            .into_iter()
            .chain(self.stops.iter().cloned());
        figures.chain([Figure::At(1, vec![slider])]).collect()
    }
}
