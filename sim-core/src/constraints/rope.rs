//! Ropes, pulleys and separators: limits on the length of a path of points.
//!
//! The path's length is the sum of its segments'. Moving a point lengthens it along the segment
//! that arrives there, and shortens it along the one that leaves.

use super::{Common, Constraint, ConstraintPlan, End, Joint, Line, Measure, Role, Target};
use crate::build::Site;
use crate::error::Fault;
use crate::quantity::Quantity;
use crate::quantity::parameter::{Limit, Parameter};
use crate::vector::{Vec2, Vector};
use crate::{EndPoint, Number};

/// The sign that makes the room left positive, for a longest and for a shortest length.
const AT_MOST: f64 = -1.0;
const AT_LEAST: f64 = 1.0;

macro_rules! length_limit {
    ($(#[$doc:meta])* $builder:ident, $sort:literal, $sign:ident) => {
        $(#[$doc])*
        #[derive(Clone, Debug)]
        #[must_use = "a constraint does nothing until it is added to a scene"]
        pub struct $builder {
            common: Common,
            length: Option<Quantity>,
            elasticity: Quantity,
        }

        constraint_builder!($builder);

        impl $builder {
            fn through(points: impl IntoIterator<Item = EndPoint>) -> Self {
                Self {
                    common: Common::new(points),
                    length: None,
                    elasticity: 0.0.into(),
                }
            }

            /// Sets the length at which it acts. By default that is its length at the start.
            pub fn length(mut self, length: impl Number) -> Self {
                self.length = Some(Quantity::new(length));
                self
            }

            /// Sets the share of the speed, from 0 to 1, that comes back when it reaches its
            /// length. The default is 0.
            pub fn elasticity(mut self, elasticity: impl Number) -> Self {
                self.elasticity = Quantity::new(elasticity);
                self
            }
        }

        impl ConstraintPlan for $builder {
            fn sort(&self) -> &'static str {
                $sort
            }

            fn common(&self) -> &Common {
                &self.common
            }

            fn build(&self, site: &mut Site<'_>) -> Box<dyn Constraint> {
                site.require_two_bodies();
                Box::new(PathLimit {
                    sign: $sign,
                    length: site.length(self.length.as_ref(), site.path_length()),
                    elasticity: site.parameter("elasticity", &self.elasticity, Limit::Fraction),
                })
            }
        }
    };
}

length_limit! {
    /// Keeps two points from getting further apart than its length. It pulls, and never pushes.
    Rope, "rope", AT_MOST
}

length_limit! {
    /// Keeps two points from getting closer than its length. It pushes, and never pulls.
    Separator, "separator", AT_LEAST
}

length_limit! {
    /// A rope that runs, without friction, through any number of points. Its tension is
    /// `|constraintforce(pulley)|`.
    Pulley, "pulley", AT_MOST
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
    length: Parameter,
    elasticity: Parameter,
}

impl Constraint for PathLimit {
    fn role(&self) -> Role<'_> {
        Role::OneSided(&self.elasticity)
    }

    fn equations(&self, joint: &mut Joint<'_>) -> Result<(), Fault> {
        let (ends, sign) = (joint.ends, self.sign);
        let segments = || {
            ends.windows(2)
                .map(|pair: &[End]| Line::between(&pair[0], &pair[1]))
        };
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
        let length = joint.now.with_derivatives(&self.length)?;
        joint.hold(measure, Target::Position(length.map(|order| sign * order)));
        Ok(())
    }
}
