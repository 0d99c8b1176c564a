//! A polynomial path in the plane, whose parameter runs from -1 to 1.

use crate::base::{Each, Vec2};

/// A path has stalled at an end where its speed is below this share of the mean, as a Bézier curve
/// does whose handle has no length. Its direction is then taken from this far inside.
const STALLED: f64 = 1e-5;
/// How far a path may be followed past its ends, as values of the parameter.
const LIMITS: [f64; 10] = [1.05, 1.2, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0, 16.0, 32.0];
/// It is followed while its velocity stays within this share of that at the end.
const TAME: f64 = 0.6;

#[derive(Clone, Debug)]
pub(super) struct Polynomial {
    /// Of the rising powers.
    pub coefficients: Vec<Vec2>,
    /// A step of the motion looks past the ends, and needs a smooth path there. Beyond these
    /// parameters the powers run wild, and a parabola takes over.
    limits: [f64; 2],
    /// Half the distance between its ends.
    pace: f64,
}

impl Polynomial {
    pub fn new(coefficients: Vec<Vec2>) -> Self {
        let at = |t: f64| horner(&coefficients, t);
        let pace = 0.5 * at(1.0)[0].distance(at(-1.0)[0]);
        let limits = [-1.0, 1.0].each(|end: f64| {
            let velocity = at(end)[1];
            if velocity.length() <= STALLED * pace {
                return end * (1.0 - STALLED);
            }
            let is_tame = |&t: &f64| at(end * t)[1].distance(velocity) <= TAME * velocity.length();
            end * LIMITS.into_iter().take_while(is_tame).last().unwrap_or(1.0)
        });
        Self {
            coefficients,
            limits,
            pace,
        }
    }

    /// The point and its first two derivatives.
    #[inline]
    pub fn at(&self, t: f64) -> [Vec2; 3] {
        let within = t.max(self.limits[0]).min(self.limits[1]);
        let exact @ [point, velocity, bend] = horner(&self.coefficients, within);
        if within == t {
            return exact;
        }
        let beyond = (t.abs() - within.abs().max(1.0)).max(0.0).copysign(t);
        let tangent = velocity.normalize_or_zero();
        let turn =
            tangent.perp_dot(bend) / velocity.length_squared().max(f64::MIN_POSITIVE) * self.pace;
        let velocity = tangent * self.pace;
        let bend = velocity.perp() * turn.clamp(-1.0, 1.0);
        let point = point + (velocity + 0.5 * bend * beyond) * beyond;
        [point, velocity + bend * beyond, bend]
    }

    /// The parameters between which `at` is of any use.
    pub fn domain(&self) -> [f64; 2] {
        self.limits.each(|limit| 2.0 * limit)
    }
}

#[inline]
pub(super) fn horner(coefficients: &[Vec2], t: f64) -> [Vec2; 3] {
    (coefficients.iter().rev()).fold([Vec2::ZERO; 3], |[point, velocity, bend], &next| {
        [
            point * t + next,
            velocity * t + point,
            bend * t + 2.0 * velocity,
        ]
    })
}

/// The coefficients of the same path between two parameters, as these run from -1 to 1.
pub(super) fn between(coefficients: &[Vec2], [from, to]: [f64; 2]) -> Vec<Vec2> {
    let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
    let mut result = vec![Vec2::ZERO; coefficients.len()];
    for &next in coefficients.iter().rev() {
        for power in (1..result.len()).rev() {
            result[power] = result[power] * middle + result[power - 1] * half;
        }
        result[0] = result[0] * middle + next;
    }
    result
}
