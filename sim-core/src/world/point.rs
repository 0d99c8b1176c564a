//! `point[n]`.

use std::fmt;

use super::World;
use super::body::BodyRef;
use super::readings::or_zero;
use crate::base::{Vec2, Vector};

/// Where a point is fixed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Attachment {
    /// The body's row.
    pub body: usize,
    /// From the mass centre, in the body's own axes.
    pub arm: Vec2,
    /// From the origin of the body's own frame.
    pub offset: Vec2,
}

impl Attachment {
    pub fn centre_of(body: usize) -> Self {
        Self {
            body,
            arm: Vec2::ZERO,
            offset: Vec2::ZERO,
        }
    }
}

/// A point as formulas see it.
#[derive(Clone, Copy)]
pub struct PointRef<'w> {
    world: &'w World,
    row: usize,
}

impl<'w> PointRef<'w> {
    #[inline(always)]
    pub(crate) fn new(world: &'w World, row: usize) -> Self {
        Self { world, row }
    }

    /// From the body's mass centre to the point, in global axes.
    #[inline]
    pub(crate) fn arm(self) -> Vec2 {
        let (arm, angle) = (self.world.points[self.row].arm, self.body().p().r);
        if arm == Vec2::ZERO || angle == 0.0 {
            return arm;
        }
        Vec2::from_angle(angle).rotate(arm)
    }

    /// The body that carries the point; the ground for a point on the background.
    #[inline(always)]
    pub fn body(self) -> BodyRef<'w> {
        self.world.body_in(self.world.points[self.row].body)
    }

    /// The global position, with the body's angle in `r`.
    #[inline]
    pub fn p(self) -> Vector {
        self.body().p() + Vector::from_parts(self.arm(), 0.0)
    }

    /// The global velocity, with the body's spin in `r`.
    #[inline]
    pub fn v(self) -> Vector {
        let v = self.body().v();
        v + Vector::from_parts(self.arm().perp() * v.r, 0.0)
    }

    /// The global acceleration on the last completed frame.
    #[inline]
    pub fn a(self) -> Vector {
        or_zero(&self.world.readings.points, self.row).a
    }

    /// The position in the body's own frame.
    #[inline]
    pub fn offset(self) -> Vector {
        Vector::from_parts(self.world.points[self.row].offset, 0.0)
    }

    /// What constraints put on the body here on the last completed frame, in global axes.
    /// For a mass centre, the resultant force and torque on the body.
    #[inline]
    pub fn force(self) -> Vector {
        or_zero(&self.world.readings.points, self.row).force
    }
}

impl fmt::Debug for PointRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointRef")
            .field("body", &self.body().id())
            .field("p", &self.p())
            .finish_non_exhaustive()
    }
}
