//! One contact in a substep, and the impulses that it takes.

use super::rows::{Rows, TANGENT};
use crate::base::{Vec2, Vector};
use crate::dynamics::TOLERATED_OVERLAP;
use crate::geometry::Pair;
use crate::numerics::InverseMass;
use crate::world::ContactReading;

/// The overlap that is left alone, as a share of the smaller body's size.
pub(super) const SLACK: f64 = 0.1 * TOLERATED_OVERLAP;
/// The gap of a missing second point, and the speed that no point reaches. Infinity would give NaNs.
pub(super) const FAR: f64 = 1e100;

/// The forces that a contact ended a substep with.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WarmStart {
    pub pieces: [usize; 2],
    pub forces: [f64; 3],
}

#[derive(Clone, Debug)]
pub(super) struct Contact {
    pub pieces: [usize; 2],
    pub bodies: [usize; 2],
    pub rows: Rows,
    pub gaps: [f64; 2],
    pub size: f64,
    pub impulses: [f64; 3],
    /// The impulses of bounces, which are no guess for the next substep.
    pub bounces: [f64; 3],
}

impl Contact {
    /// The contact between two pieces that could close by `reach`, and may keep an `overlap`.
    #[inline]
    pub fn between(
        pieces: [usize; 2],
        pair: &Pair<'_>,
        inverse_mass: &[InverseMass],
        reach: f64,
        overlap: f64,
    ) -> Option<Self> {
        let size = pair.size();
        let manifold = pair.manifold(reach, SLACK * size)?;
        // The points go in order along the tangent, so that each is known again in the next substep.
        let (normal, mut patches) = (manifold.normal, manifold.patches);
        let mut is_corner = !pair.has_one_point();
        if let [Some(first), Some(second)] = patches {
            let spread = normal.perp_dot(second.point - first.point);
            is_corner = spread.abs() < TOLERATED_OVERLAP * size
                && first.gap.min(second.gap) > -SLACK * size
                && (first.gap - second.gap).abs() < TOLERATED_OVERLAP * size;
            if spread < 0.0 {
                patches.reverse();
            }
        }
        // Corners that would only graze must not stop a box at the seam between two tiles.
        if is_corner && reach < size {
            return None;
        }
        let first = patches[0]?;
        let second = patches[1].unwrap_or(first);
        let bodies = [pair.pieces[0].body, pair.pieces[1].body];
        let nearer = [second, first][usize::from(first.gap <= second.gap)];
        let [a, b] = &pair.frames;
        let lever = |at: Vec2, along| [(at - a.p).perp_dot(along), (at - b.p).perp_dot(along)];
        let levers = [
            lever(first.point, normal),
            lever(second.point, normal),
            lever(nearer.point, normal.perp()),
        ];
        let inverse_mass = [inverse_mass[bodies[0]], inverse_mass[bodies[1]]];
        Some(Self {
            pieces,
            bodies,
            rows: Rows::new(normal, inverse_mass, levers, patches[1].is_some()),
            gaps: [
                first.gap + overlap,
                patches[1].map_or(FAR, |it| it.gap + overlap),
            ],
            size,
            impulses: [0.0; 3],
            bounces: [0.0; 3],
        })
    }

    #[inline(always)]
    pub fn velocities(&self, all: &[Vector]) -> [Vector; 2] {
        [all[self.bodies[0]], all[self.bodies[1]]]
    }

    #[inline(always)]
    pub fn store(&self, velocities: [Vector; 2], all: &mut [Vector]) {
        [all[self.bodies[0]], all[self.bodies[1]]] = velocities;
    }

    /// Its forces, were its impulses spread over `duration`.
    #[inline]
    pub fn reading(&self, duration: f64) -> Option<ContactReading> {
        let force = |row: usize| (self.impulses[row] + self.bounces[row]) / duration;
        let normal = self.rows.of_points([force(0), force(1)]);
        (normal[0] != Vector::ZERO).then(|| ContactReading {
            pair: self.bodies,
            normal,
            friction: self.rows.of_friction(force(TANGENT)),
        })
    }
}
