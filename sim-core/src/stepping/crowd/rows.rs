//! The three rows of a contact, and Signorini's and Coulomb's laws along them.
//!
//! Nothing here branches, so that a loop over contacts vectorises.

use std::hint::select_unpredictable as select;

use crate::base::{Vec2, Vector};
use crate::numerics::InverseMass;

/// The index of the tangent among the rows. The two points come first.
pub(super) const TANGENT: usize = 2;
/// Two points whose rows are this nearly alike are solved one by one.
const ALIKE: f64 = 1e-6;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rows {
    normal: Vec2,
    inverse_mass: [InverseMass; 2],
    /// For each row, its lever about each body's mass centre.
    levers: [[f64; 2]; 3],
    /// For each row, the impulse that changes its speed by 1. It is 0 for a missing second point.
    masses: [f64; 3],
    /// How the first point's impulse changes its own speed, and the other point's.
    response: f64,
    coupling: f64,
    /// The factor on the points' impulses when both press. It is 0 if they are alike.
    sharing: f64,
    pub friction: f64,
    /// The least speed that each point may end with.
    pub floors: [f64; 2],
}

impl Rows {
    /// How many numbers it has.
    pub const SIZE: usize = 21;

    #[inline]
    pub fn new(
        normal: Vec2,
        inverse_mass: [InverseMass; 2],
        levers: [[f64; 2]; 3],
        has_two_points: bool,
    ) -> Self {
        let between = |a: usize, b: usize| {
            let part = |side: usize| {
                let InverseMass { linear, angular } = inverse_mass[side];
                linear + angular * levers[a][side] * levers[b][side]
            };
            part(0) + part(1)
        };
        let (response, coupling) = (between(0, 0), between(0, 1));
        let mut rows = Self {
            normal,
            inverse_mass,
            levers,
            masses: [response.recip(), 0.0, between(TANGENT, TANGENT).recip()],
            response,
            coupling,
            ..Self::default()
        };
        if has_two_points {
            rows.masses[1] = between(1, 1).recip();
            let independence = 1.0 - coupling * coupling * rows.masses[0] * rows.masses[1];
            rows.sharing = select(independence < ALIKE, 0.0, independence.recip());
        }
        rows
    }

    #[inline(always)]
    #[rustfmt::skip]
    pub fn to_array(self) -> [f64; Self::SIZE] {
        let Self { normal, inverse_mass: [a, b], levers: l, masses: m, floors, .. } = self;
        [
            normal.x, normal.y, a.linear, a.angular, b.linear, b.angular,
            l[0][0], l[0][1], l[1][0], l[1][1], l[2][0], l[2][1], m[0], m[1], m[2],
            self.response, self.coupling, self.sharing, self.friction, floors[0], floors[1],
        ]
    }

    /// From each place `at` which `to_array` puts a number.
    #[inline(always)]
    pub fn from_fn(at: impl Fn(usize) -> f64) -> Self {
        let inverse_mass = |linear, angular| InverseMass { linear, angular };
        Self {
            normal: Vec2::new(at(0), at(1)),
            inverse_mass: [inverse_mass(at(2), at(3)), inverse_mass(at(4), at(5))],
            levers: [[at(6), at(7)], [at(8), at(9)], [at(10), at(11)]],
            masses: [at(12), at(13), at(14)],
            response: at(15),
            coupling: at(16),
            sharing: at(17),
            friction: at(18),
            floors: [at(19), at(20)],
        }
    }

    /// Whether impulses move the body on this side.
    #[inline]
    pub fn moves(&self, side: usize) -> bool {
        self.inverse_mass[side].moves()
    }

    #[inline]
    pub fn has_two_points(&self) -> bool {
        self.masses[1] > 0.0
    }

    /// About the change of speed that this change of its impulses makes.
    #[inline(always)]
    pub fn effect(&self, [a, b, c]: [f64; 3]) -> f64 {
        (a.abs() + b.abs() + c.abs()) * self.response
    }

    /// How fast each point opens.
    #[inline(always)]
    pub fn speeds(&self, [a, b]: &[Vector; 2]) -> [f64; 2] {
        let ([first, second, _], apart) = (self.levers, self.normal.dot(b.linear() - a.linear()));
        [
            apart + (first[1] * b.r - first[0] * a.r),
            apart + (second[1] * b.r - second[0] * a.r),
        ]
    }

    #[inline(always)]
    pub fn slip(&self, [a, b]: &[Vector; 2]) -> f64 {
        let [on_a, on_b] = self.levers[TANGENT];
        self.normal.perp_dot(b.linear() - a.linear()) + (on_b * b.r - on_a * a.r)
    }

    /// What these impulses at its points put on each body.
    #[inline(always)]
    pub fn of_points(&self, [first, second]: [f64; 2]) -> [Vector; 2] {
        let linear = self.normal * (first + second);
        let moment = |side: usize| self.levers[0][side] * first + self.levers[1][side] * second;
        [
            -Vector::from_parts(linear, moment(0)),
            Vector::from_parts(linear, moment(1)),
        ]
    }

    /// Likewise along its tangent.
    #[inline(always)]
    pub fn of_friction(&self, impulse: f64) -> [Vector; 2] {
        let (linear, [on_a, on_b]) = (self.normal.perp() * impulse, self.levers[TANGENT]);
        [
            -Vector::from_parts(linear, on_a * impulse),
            Vector::from_parts(linear, on_b * impulse),
        ]
    }

    #[inline(always)]
    pub fn apply(&self, [on_a, on_b]: [Vector; 2], velocities: &mut [Vector; 2]) {
        velocities[0] += self.inverse_mass[0].times(on_a);
        velocities[1] += self.inverse_mass[1].times(on_b);
    }

    /// Changes the points' `impulses` so that each ends at its floor or has none.
    #[inline(always)]
    pub fn press(&self, impulses: &mut [f64; 3], velocities: &mut [Vector; 2]) {
        let ([mass_a, mass_b, _], [old_a, old_b, _]) = (self.masses, *impulses);
        let (speeds, coupling) = (self.speeds(velocities), self.coupling);
        // The impulse that each point would want if the other had none, and if it had that.
        let a = old_a + (self.floors[0] - speeds[0] + coupling * old_b) * mass_a;
        let b = old_b + (self.floors[1] - speeds[1] + coupling * old_a) * mass_b;
        let (alone_a, alone_b) = (positive(a), positive(b));
        let rest_a = a - coupling * mass_a * alone_b;
        let rest_b = b - coupling * mass_b * alone_a;
        let is_only_b = (rest_a <= 0.0) | (self.sharing == 0.0);
        let shared_a = (a - coupling * mass_a * b) * self.sharing;
        let shared_b = (b - coupling * mass_b * a) * self.sharing;
        let new_a = select(rest_b <= 0.0, alone_a, select(is_only_b, 0.0, shared_a));
        let new_b = select(rest_b <= 0.0, 0.0, select(is_only_b, alone_b, shared_b));
        self.apply(self.of_points([new_a - old_a, new_b - old_b]), velocities);
        (impulses[0], impulses[1]) = (new_a, new_b);
    }

    /// Changes the friction's impulse so that the slip stops, as far as Coulomb's law lets it.
    #[inline(always)]
    pub fn rub(&self, impulses: &mut [f64; 3], velocities: &mut [Vector; 2]) {
        let limit = self.friction * positive(impulses[0] + impulses[1]);
        let wanted = impulses[TANGENT] - self.slip(velocities) * self.masses[TANGENT];
        let above = select(wanted > -limit, wanted, -limit);
        let allowed = select(above < limit, above, limit);
        self.apply(self.of_friction(allowed - impulses[TANGENT]), velocities);
        impulses[TANGENT] = allowed;
    }
}

#[inline(always)]
fn positive(value: f64) -> f64 {
    select(value > 0.0, value, 0.0)
}
