//! Ropes, pulleys and separators: limits on the length of a path of points.
//!
//! The path's length is the sum of its segments'. Moving a point lengthens it along the segment
//! that arrives there, and shortens it along the one that leaves.

use super::end::{End, Line};
use super::joint::{Catch, Joint, Measure};
use super::{Common, Constraint, ConstraintPlan, Role};
use crate::base::{Each, Fault, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark, SPAN};
use crate::elements::point::EndPoint;
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Parameter, Quantity};

/// The sign that makes the room left positive, for a longest and for a shortest length.
const AT_MOST: f64 = -1.0;
const AT_LEAST: f64 = 1.0;

macro_rules! length_limit {
    ($(#[$doc:meta])* $builder:ident, $kind:literal, $sign:ident, $picture:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[must_use = "a constraint does nothing until it is added to a scene"]
        pub struct $builder {
            common: Common,
            length: Option<Quantity>,
            elasticity: Quantity,
        }

        constraint_builder!($builder);
        engages_in_place! {
            /// If its ends are then beyond its length, it takes the length that they need.
            $builder
        }

        impl $builder {
            fn through(points: impl IntoIterator<Item = EndPoint>) -> Self {
                Self {
                    common: Common::new($kind, points),
                    length: None,
                    elasticity: 0.0.into(),
                }
            }

            number_setters! {
                /// Sets the length at which it acts. By default that is its length at the start.
                length(length) => length;
                /// Sets the share of the speed, from 0 to 1, that comes back when it reaches its
                /// length. The default is 0.
                elasticity(elasticity) => elasticity;
            }
        }

        impl ConstraintPlan for $builder {
            fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
                site.require_two_bodies();
                Box::new(PathLimit {
                    sign: $sign,
                    picture: $picture,
                    points: self.common.ends.len(),
                    knots: knots(site),
                    length: site.length(self.length.as_ref()),
                    elasticity: site.parameter("elasticity", &self.elasticity, Limit::Fraction),
                })
            }
        }
    };
}

length_limit! {
    /// Keeps two points from getting further apart than its length. It pulls, and never pushes.
    Rope, "rope", AT_MOST, cord
}

length_limit! {
    /// Keeps two points from getting closer than its length. It pushes, and never pulls.
    Separator, "separator", AT_LEAST, dashes
}

length_limit! {
    /// A rope that runs, without friction, through any number of points. Its tension is
    /// `|constraintforce(pulley)|`.
    Pulley, "pulley", AT_MOST, sheaves
}

impl Rope {
    /// A rope that is just taut at the start.
    pub fn new(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        Self::through([p1.into(), p2.into()])
    }
}

impl Separator {
    /// A separator that just touches both points at the start.
    pub fn new(p1: impl Into<EndPoint>, p2: impl Into<EndPoint>) -> Self {
        Self::through([p1.into(), p2.into()])
    }
}

impl Pulley {
    /// A rope, just taut at the start, that is tied to the first and last points and passes
    /// through the others. To mix kinds of end, convert each with `EndPoint::from`.
    pub fn new(points: impl IntoIterator<Item = impl Into<EndPoint>>) -> Self {
        Self::through(points.into_iter().map(Into::into))
    }
}

struct PathLimit {
    sign: f64,
    /// Takes the count of points, and the size.
    picture: fn(usize, f64) -> Vec<Figure>,
    points: usize,
    knots: Vec<(usize, f64)>,
    length: Parameter,
    elasticity: Parameter,
}

/// The first end of each segment that could be pulled to nothing, with the path's length. A single
/// segment is slack or stopped before that.
fn knots(site: &Site<'_>) -> Vec<(usize, f64)> {
    let ends: Vec<_> = site
        .end_points()
        .map(|it| (it.body().row(), it.p().linear()))
        .collect();
    let length = ends.windows(2).map(|it| it[0].1.distance(it[1].1)).sum();
    let is_free = |end: usize| site.draft.members[ends[end].0].is_free;
    let can_close = |&from: &usize| {
        ends.len() > 2 && ends[from].0 != ends[from + 1].0 && (is_free(from) || is_free(from + 1))
    };
    let segments = (0..ends.len().saturating_sub(1)).filter(can_close);
    segments.map(|from| (from, length)).collect()
}

impl Constraint for PathLimit {
    fn role(&self) -> Role {
        Role::OneSided
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let (ends, sign) = (joint.ends, self.sign);
        let segment = |pair: &[End]| Line::between(&pair[0], &pair[1]);
        let segments = || ends.windows(2).map(segment);
        let leaving = segments().map(|line| line.direction).chain([Vec2::ZERO]);
        let gradient = leaving.scan(Vec2::ZERO, |arriving, leaving| {
            let arriving = std::mem::replace(arriving, leaving);
            Some(Vector::from_parts((arriving - leaving) * sign, 0.0))
        });
        let measure = Measure {
            value: sign * segments().map(|line| line.length).sum::<f64>(),
            gradient,
            curvature: sign * segments().map(|line| line.curvature()).sum::<f64>(),
        };
        let mut length = joint.now.with_derivatives(&self.length)?;
        length[0] += joint.offset.x;
        joint.limit(Catch::Length, measure, length.each(|order| sign * order));
        (self.knots.iter()).for_each(|&(from, size)| joint.knot(from, size));
        Ok(())
    }

    fn elasticity(&self) -> &Parameter {
        &self.elasticity
    }

    fn offset(&self, now: &mut Instant, ends: &[End]) -> Result<Vector, Fault> {
        let path: f64 = ends.windows(2).map(|it| it[0].p.distance(it[1].p)).sum();
        let room = self.sign * (path - now.value(&self.length)?);
        Ok(Vector::new(self.sign * room.min(0.0), 0.0, 0.0))
    }

    fn picture(&self, size: f64) -> Vec<Figure> {
        (self.picture)(self.points, size)
    }
}

fn cord(_: usize, _: f64) -> Vec<Figure> {
    let along = (0..=16).map(|n| f64::from(n) / 16.0);
    let parabola = along.map(|x| (x * SPAN, 4.0 * x * (1.0 - x) * SPAN));
    vec![Figure::Cord(vec![Mark::line(parabola, Colour::ROPE, 2.0)])]
}

fn dashes(_: usize, size: f64) -> Vec<Figure> {
    let dash = |from| Mark::bar(from, from + 0.08, Colour::FAINT_INK, 3.0 * size);
    let starts = (0..7).map(|n| 0.14 * (f64::from(n) + 0.3));
    vec![Figure::Link(starts.map(dash).collect())]
}

fn sheaves(points: usize, size: f64) -> Vec<Figure> {
    let rope = |from| Figure::Span(from, vec![Mark::bar(0.0, 1.0, Colour::ROPE, 2.0)]);
    let sheave = |at| Figure::At(at, vec![Mark::disc(8.0 * size, Colour::ANCHORED)]);
    let eye = |at| Figure::At(at, vec![Mark::disc(2.8, Colour::PAPER)]);
    let figures = (0..points - 1).map(rope).chain((1..points - 1).map(sheave));
    figures.chain((0..points).map(eye)).collect()
}
