//! One contact in a substep, and the impulses that it takes.

use crate::base::{Vec2, Vector};
use crate::dynamics::TOLERATED_OVERLAP;
use crate::geometry::Pair;
use crate::numerics::InverseMass;
use crate::world::ContactReading;

/// The index of the tangent among a contact's three rows. Its two points come first.
const TANGENT: usize = 2;
/// The overlap that is left alone, as a share of the smaller body's size.
pub(super) const SLACK: f64 = 0.1 * TOLERATED_OVERLAP;
/// Two points whose rows are this nearly alike are solved one by one.
const ALIKE: f64 = 1e-6;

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
    inverse_mass: [InverseMass; 2],
    normal: Vec2,
    /// For each row, its lever about each body's mass centre.
    levers: [[f64; 2]; 3],
    /// For each row, the impulse that changes its speed by 1. It is 0 for a missing second point.
    pub masses: [f64; 3],
    /// How one point's impulse changes the other's speed.
    coupling: f64,
    /// Infinite for a missing second point.
    pub gaps: [f64; 2],
    pub size: f64,
    pub friction: f64,
    /// The least speed that each point may end with.
    pub floors: [f64; 2],
    pub impulses: [f64; 3],
    /// The impulses of bounces, which are no guess for the next substep.
    pub bounces: [f64; 3],
}

impl Contact {
    /// The contact between two pieces that could close by `reach`, and may keep an `overlap`.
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
        let bodies = pair.pieces.map(|piece| piece.body);
        let inverse_mass = bodies.map(|body| inverse_mass[body]);
        let nearer = [second, first][usize::from(first.gap <= second.gap)];
        let lever = |point: Vec2, along| pair.frames.map(|f| (point - f.p).perp_dot(along));
        let [on_first, on_second] = [first, second].map(|patch| lever(patch.point, normal));
        let levers = [on_first, on_second, lever(nearer.point, normal.perp())];
        let response = |a: [f64; 2], b: [f64; 2]| {
            let part = |i: usize| inverse_mass[i].linear + inverse_mass[i].angular * a[i] * b[i];
            part(0) + part(1)
        };
        let mut contact = Self {
            pieces,
            bodies,
            inverse_mass,
            normal,
            levers,
            masses: levers.map(|lever| response(lever, lever).recip()),
            coupling: response(levers[0], levers[1]),
            gaps: [first.gap + overlap, second.gap + overlap],
            size,
            friction: 0.0,
            floors: [0.0; 2],
            impulses: [0.0; 3],
            bounces: [0.0; 3],
        };
        if patches[1].is_none() {
            (contact.masses[1], contact.gaps[1]) = (0.0, f64::INFINITY);
        }
        Some(contact)
    }

    #[inline(always)]
    fn direction(&self, row: usize) -> Vec2 {
        match row {
            TANGENT => self.normal.perp(),
            _ => self.normal,
        }
    }

    #[inline(always)]
    pub fn velocities(&self, all: &[Vector]) -> [Vector; 2] {
        [all[self.bodies[0]], all[self.bodies[1]]]
    }

    #[inline(always)]
    pub fn store(&self, velocities: [Vector; 2], all: &mut [Vector]) {
        [all[self.bodies[0]], all[self.bodies[1]]] = velocities;
    }

    #[inline(always)]
    pub fn speed(&self, row: usize, [a, b]: &[Vector; 2]) -> f64 {
        let [lever_a, lever_b] = self.levers[row];
        self.direction(row).dot(b.linear() - a.linear()) + lever_b * b.r - lever_a * a.r
    }

    pub fn slip(&self, velocities: &[Vector; 2]) -> f64 {
        self.speed(TANGENT, velocities)
    }

    /// The impulse and its moment on each body.
    #[inline(always)]
    fn on_bodies(&self, row: usize, impulse: f64) -> [Vector; 2] {
        let (linear, [lever_a, lever_b]) = (self.direction(row) * impulse, self.levers[row]);
        let on_a = Vector::from_parts(-linear, -lever_a * impulse);
        [on_a, Vector::from_parts(linear, lever_b * impulse)]
    }

    #[inline(always)]
    pub fn apply(&self, row: usize, impulse: f64, velocities: &mut [Vector; 2]) {
        let [on_a, on_b] = self.on_bodies(row, impulse);
        velocities[0] += self.inverse_mass[0].times(on_a);
        velocities[1] += self.inverse_mass[1].times(on_b);
    }

    /// Changes the points' `impulses` so that each ends at its floor or has none.
    #[inline(always)]
    pub fn press(&self, floors: [f64; 2], impulses: &mut [f64; 3], velocities: &mut [Vector; 2]) {
        let ([mass_a, mass_b, _], [old_a, old_b, _], coupling) =
            (self.masses, *impulses, self.coupling);
        // The impulse that each point would want if the other had none.
        let a = old_a + (floors[0] - self.speed(0, velocities) + coupling * old_b) * mass_a;
        let new = if mass_b == 0.0 {
            [a.max(0.0), 0.0]
        } else {
            let b = old_b + (floors[1] - self.speed(1, velocities) + coupling * old_a) * mass_b;
            let rest_a = a - coupling * mass_a * b.max(0.0);
            let rest_b = b - coupling * mass_b * a.max(0.0);
            let independence = 1.0 - coupling * coupling * mass_a * mass_b;
            if rest_b <= 0.0 {
                [a.max(0.0), 0.0]
            } else if rest_a <= 0.0 || independence < ALIKE {
                [0.0, b.max(0.0)]
            } else {
                let shared = [a - coupling * mass_a * b, b - coupling * mass_b * a];
                shared.map(|impulse| impulse / independence)
            }
        };
        self.apply(0, new[0] - old_a, velocities);
        self.apply(1, new[1] - old_b, velocities);
        [impulses[0], impulses[1]] = new;
    }

    /// Changes the friction's impulse so that the slip stops, as far as Coulomb's law lets it.
    #[inline(always)]
    pub fn rub(&self, impulses: &mut [f64; 3], velocities: &mut [Vector; 2]) {
        let limit = self.friction * (impulses[0] + impulses[1]).max(0.0);
        let wanted = impulses[TANGENT] - self.slip(velocities) * self.masses[TANGENT];
        let allowed = wanted.max(-limit).min(limit);
        self.apply(TANGENT, allowed - impulses[TANGENT], velocities);
        impulses[TANGENT] = allowed;
    }

    /// Its forces, were its impulses spread over `duration`.
    pub fn reading(&self, duration: f64) -> Option<ContactReading> {
        let force =
            |row: usize| self.on_bodies(row, (self.impulses[row] + self.bounces[row]) / duration);
        let ([a, b], [c, d]) = (force(0), force(1));
        let normal = [a + c, b + d];
        (normal[0] != Vector::ZERO).then(|| ContactReading {
            pair: self.bodies,
            normal,
            friction: force(TANGENT),
        })
    }
}
