//! `body[n]`, `self`, `other` and `ground`.

use std::fmt;

use super::World;
use super::id_table::NULL_ROW;
use super::point::PointRef;
use super::storage::{Block, LANES, Property};
use crate::base::{BodyId, Vector};

/// Writes a method that reads each property.
macro_rules! properties {
    ($($(#[$doc:meta])* $method:ident => $property:ident;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $method(self) -> f64 {
            self.property(Property::$property)
        }
    )*};
}

/// A body as formulas see it.
#[derive(Clone, Copy)]
pub struct BodyRef<'w> {
    world: &'w World,
    block: &'w Block,
    lane: usize,
}

impl<'w> BodyRef<'w> {
    /// `place` is the body's row, or its lane in `block`.
    #[inline(always)]
    pub(crate) fn new(world: &'w World, block: &'w Block, place: usize) -> Self {
        let lane = place % LANES;
        Self { world, block, lane }
    }

    #[inline(always)]
    pub(crate) fn row(self) -> usize {
        self.block.first_row + self.lane
    }

    // The remainder tells the optimiser that the index is in bounds.
    #[inline(always)]
    fn property(self, property: Property) -> f64 {
        self.block.properties[property as usize].0[self.lane % LANES]
    }

    /// The world that the body is in.
    #[inline(always)]
    pub fn world(self) -> &'w World {
        self.world
    }

    /// The body's handle, or `None` for the null body.
    #[inline]
    pub fn id(self) -> Option<BodyId> {
        (self.row() != NULL_ROW).then(|| BodyId(self.property(Property::Id) as u32))
    }

    /// Whether the body waits, because its [`active_when`](crate::Body::active_when) is 0.
    #[inline(always)]
    pub fn is_waiting(self) -> bool {
        self.block.waits(self.lane)
    }

    /// What sets this body's `rand()` apart from another's.
    #[doc(hidden)]
    #[inline(always)]
    pub fn random_key(self) -> u64 {
        self.property(Property::Id).to_bits()
    }

    /// The mass centre's position, and the angle in `r`, which is never wrapped.
    #[inline(always)]
    pub fn p(self) -> Vector {
        self.block.p.get(self.lane % LANES)
    }

    /// The mass centre's velocity, and the spin in `r`.
    #[inline(always)]
    pub fn v(self) -> Vector {
        self.block.v.get(self.lane % LANES)
    }

    /// The mass centre's acceleration on the last completed frame.
    #[inline(always)]
    pub fn a(self) -> Vector {
        self.block.a.get(self.lane % LANES)
    }

    properties! {
        /// The mass, in kg.
        mass => Mass;
        /// The moment of inertia about the mass centre, in kg·m².
        moment => Moment;
        /// The charge, in coulombs.
        charge => Charge;
        /// The coefficient of static friction.
        staticfric => StaticFriction;
        /// The coefficient of kinetic friction.
        kineticfric => KineticFriction;
        /// The coefficient of restitution.
        elasticity => Elasticity;
        /// A rectangle's width; 0 for other shapes.
        width => Width;
        /// A rectangle's height; 0 for other shapes.
        height => Height;
        /// A circle's radius; 0 for other shapes.
        radius => Radius;
    }

    /// The mass centre.
    #[inline(always)]
    pub fn cofm(self) -> PointRef<'w> {
        PointRef::new(self.world, self.row())
    }

    /// Corner `number`, from 1, in the body's own frame; zero for a circle or past the end.
    #[inline]
    pub fn vertex(self, number: f64) -> Vector {
        let index = number as usize;
        let corners = &self.world.shapes[self.row()].corners;
        match corners.get(index.wrapping_sub(1)) {
            Some(&corner) if index as f64 == number => Vector::from_parts(corner, 0.0),
            _ => Vector::ZERO,
        }
    }

    /// `section(b, direction)`: the body's width across `direction`; 0 for a zero direction.
    #[inline]
    pub fn section(self, direction: Vector) -> f64 {
        self.world.shapes[self.row()].section(self.p().r, direction.linear())
    }

    /// `length(a, b)`: the distance between mass centres; 0 if either body is null.
    #[inline(always)]
    pub fn length_to(self, other: Self) -> f64 {
        let distance = (self.p() - other.p()).magnitude();
        let both_exist = (self.row() != NULL_ROW) & (other.row() != NULL_ROW);
        if both_exist { distance } else { 0.0 }
    }

    /// `normalforce(self, on)`: this body's contact force on `on`, across their surfaces.
    #[inline]
    pub fn normalforce(self, on: Self) -> Vector {
        self.world.readings.contact(self.row(), on.row()).0
    }

    /// `frictionforce(self, on)`: this body's contact force on `on`, along their surfaces.
    #[inline]
    pub fn frictionforce(self, on: Self) -> Vector {
        self.world.readings.contact(self.row(), on.row()).1
    }
}

impl fmt::Debug for BodyRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BodyRef")
            .field("id", &self.id())
            .field("p", &self.p())
            .field("v", &self.v())
            .finish_non_exhaustive()
    }
}
