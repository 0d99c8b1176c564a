//! The description of a point, and of where a constraint ends.

use crate::base::{BodyId, PointId};
use crate::quantity::{Number, Quantity};

/// A point fixed to a body, or to the background with [`GROUND`](crate::GROUND).
///
/// Add it to the scene if formulas should read it. Otherwise give it straight to a constraint.
#[derive(Clone, Debug)]
#[must_use = "a point does nothing until it is added to a scene or given to a constraint"]
pub struct Point {
    pub(crate) body: BodyId,
    pub(crate) place: [Quantity; 2],
    pub(crate) is_global: bool,
}

impl Point {
    /// The point at `(x, y)` in the body's own frame.
    pub fn local(body: BodyId, x: impl Number, y: impl Number) -> Self {
        Self {
            body,
            place: [Quantity::new(x), Quantity::new(y)],
            is_global: false,
        }
    }

    /// The point of the body that is at the global `(x, y)` at the start.
    pub fn global(body: BodyId, x: impl Number, y: impl Number) -> Self {
        Self {
            is_global: true,
            ..Self::local(body, x, y)
        }
    }
}

/// Where a constraint is attached: a [`PointId`], a [`BodyId`] for that body's mass centre, or a
/// [`Point`] that is not in the scene.
#[derive(Clone, Debug)]
pub struct EndPoint(pub(crate) Anchor);

#[derive(Clone, Debug)]
pub(crate) enum Anchor {
    Added(PointId),
    Centre(BodyId),
    Own(Point),
    /// The point of this body that starts where the constraint's first end does.
    AtFirstEnd(BodyId),
}

impl From<PointId> for EndPoint {
    fn from(point: PointId) -> Self {
        Self(Anchor::Added(point))
    }
}

impl From<BodyId> for EndPoint {
    fn from(body: BodyId) -> Self {
        Self(Anchor::Centre(body))
    }
}

impl From<Point> for EndPoint {
    fn from(point: Point) -> Self {
        Self(Anchor::Own(point))
    }
}

impl From<&Point> for EndPoint {
    fn from(point: &Point) -> Self {
        point.clone().into()
    }
}
