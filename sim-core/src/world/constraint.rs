//! `constraint[n]` and `constraintforce`.

use std::fmt;
use std::ops::Range;

use super::World;
use super::body::BodyRef;
use super::id_table::NULL_ROW;
use super::point::PointRef;
use super::readings::or_zero;
use super::storage::FIRST_BODY;
use crate::base::{FORCE_FIELDS, Vec2, Vector};

/// The row of the first constraint. The null constraint and the force fields come before it.
pub(crate) const FIRST_CONSTRAINT: usize = 1 + FORCE_FIELDS.len();

/// Two points this close, relative to their distance from the origin, are in one place: what
/// parts them is rounding, and gives no direction.
const COINCIDENT: f64 = 1e-13;

/// Which way a constraint's x axis runs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Axes {
    #[default]
    Global,
    /// From `p1` to `p2`. While they are `within` a distance, along `fallback` in `p1`'s body.
    Along { fallback: Vec2, within: f64 },
}

impl Axes {
    /// From `p1` to `p2`, with a fallback only for points that coincide.
    pub fn along(fallback: Vec2) -> Self {
        let within = 0.0;
        Self::Along { fallback, within }
    }
}

/// What a constraint joins.
#[derive(Clone, Debug, Default)]
pub(crate) struct Link {
    /// Its part of `World::ends`.
    pub ends: Range<usize>,
    /// The rows of `p1` and `p2`.
    pub points: [usize; 2],
    pub axes: Axes,
}

/// A pair-wise field's law, for one pair.
pub(crate) trait PairForce: Send + Sync {
    /// The force between the bodies in two rows, the lower first. Negative attracts.
    fn between(&self, world: &World, rows: [usize; 2]) -> f64;
}

/// A constraint or a force field as formulas see it.
#[derive(Clone, Copy)]
pub struct ConstraintRef<'w> {
    world: &'w World,
    row: usize,
}

impl<'w> ConstraintRef<'w> {
    #[inline(always)]
    pub(crate) fn new(world: &'w World, row: usize) -> Self {
        Self { world, row }
    }

    /// The global direction of the constraint's x axis.
    #[inline]
    pub(crate) fn axis(self) -> Vec2 {
        let Axes::Along { fallback, within } = self.world.links[self.row].axes else {
            return Vec2::X;
        };
        let from = self.p1().p();
        let span = (self.p2().p() - from).linear();
        let length = span.length();
        if length > within + COINCIDENT * from.magnitude() {
            span / length
        } else {
            Vec2::from_angle(from.r).rotate(fallback)
        }
    }

    /// The first point given.
    #[inline(always)]
    pub fn p1(self) -> PointRef<'w> {
        PointRef::new(self.world, self.world.links[self.row].points[0])
    }

    /// The second point given; a pulley's last.
    #[inline(always)]
    pub fn p2(self) -> PointRef<'w> {
        PointRef::new(self.world, self.world.links[self.row].points[1])
    }

    /// The distance between the two points.
    #[inline]
    pub fn length(self) -> f64 {
        (self.p2().p() - self.p1().p()).magnitude()
    }

    /// `p2`'s position minus `p1`'s, in the constraint's axes.
    #[inline]
    pub fn dp(self) -> Vector {
        (self.p2().p() - self.p1().p()).in_axes(self.axis())
    }

    /// `p2`'s velocity minus `p1`'s, in the constraint's axes.
    #[inline]
    pub fn dv(self) -> Vector {
        (self.p2().v() - self.p1().v()).in_axes(self.axis())
    }

    /// `p2`'s acceleration minus `p1`'s on the last completed frame, in the constraint's axes.
    #[inline]
    pub fn da(self) -> Vector {
        or_zero(&self.world.readings.constraints, self.row).da
    }

    /// `constraintforce(c)`: the force on `p2`'s body in the constraint's axes, with the torque
    /// that the constraint itself applies. Zero for a force field.
    #[inline]
    pub fn force(self) -> Vector {
        or_zero(&self.world.readings.constraints, self.row).force
    }

    /// `constraintforce(c, body)`: the global force on `body`, with the torque about its mass
    /// centre.
    #[inline]
    pub fn force_on(self, body: BodyRef<'_>) -> Vector {
        let (world, readings) = (self.world, &self.world.readings);
        if let Some(forces) = readings.fields.get(self.field()) {
            return or_zero(forces, body.row());
        }
        let ends = world.links[self.row].ends.clone();
        ends.filter(|&end| world.points[world.ends[end]].body == body.row())
            .fold(Vector::ZERO, |sum, end| sum + or_zero(&readings.ends, end))
    }

    /// `constraintforce(c, a, b)`: a pair-wise field's force between two bodies, in `x`.
    /// Negative attracts. Zero for anything else.
    pub fn force_between(self, a: BodyRef<'_>, b: BodyRef<'_>) -> Vector {
        let rows = [a.row().min(b.row()), a.row().max(b.row())];
        let law = self.world.pair_forces.get(self.field());
        let evaluated = self.world.as_evaluated.as_ref();
        match (law, evaluated.filter(|it| !it.bodies.any_waits(&rows))) {
            (Some(Some(law)), Some(world)) if rows[0] >= FIRST_BODY && rows[0] != rows[1] => {
                Vector::new(law.between(world, rows), 0.0, 0.0)
            }
            _ => Vector::ZERO,
        }
    }

    /// The index in `FORCE_FIELDS`; past its end for anything but a field.
    #[inline(always)]
    fn field(self) -> usize {
        self.row.wrapping_sub(NULL_ROW + 1)
    }
}

impl fmt::Debug for ConstraintRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ConstraintRef")
            .field("p1", &self.p1())
            .field("p2", &self.p2())
            .field("force", &self.force())
            .finish()
    }
}
