//! A line, an arc or a polynomial path between two points. Its parameter runs from -1 to 1.

use std::f64::consts::{FRAC_PI_2, PI};

use super::polynomial::{self, Polynomial, horner};
use super::spline::Station;
use super::strip::Strip;
use crate::base::{Digest, Each, Vec2};
use crate::numerics::{downhill, zero_between};

/// A curve that strays from its chord by less than this share of it is a line.
const FLAT: f64 = 1e-12;
/// The search for a nearest point starts from the best of these parameters.
pub(super) const STARTS: [f64; 5] = [-1.0, -0.5, 0.0, 0.5, 1.0];

#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub ends: [Vec2; 2],
    pub(super) form: Form,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Line,
    /// Half the angle by which it turns left.
    Arc(f64),
    Polynomial(Polynomial),
}

impl Curve {
    pub fn line(from: Vec2, to: Vec2) -> Self {
        let (ends, form) = ([from, to], Form::Line);
        Self { ends, form }
    }

    /// An arc that turns left by `sweep`, which is well short of a whole turn.
    pub fn arc(from: Vec2, to: Vec2, sweep: f64) -> Self {
        let form = match sweep.abs() <= FLAT {
            true => Form::Line,
            false => Form::Arc(0.5 * sweep),
        };
        let ends = [from, to];
        Self { ends, form }
    }

    /// Quarter turns or less of the unit circle, from the angle `start` and through `sweep`.
    pub fn unit_arcs(start: f64, sweep: f64) -> impl Iterator<Item = Self> {
        let count = (sweep.abs() / FRAC_PI_2).ceil().min(4.0);
        let point = move |n: u32| Vec2::from_angle(start + sweep * f64::from(n) / count);
        (0..count as u32).map(move |n| Self::arc(point(n), point(n + 1), sweep / count))
    }

    /// The Bézier curve of two or more control points.
    pub fn bezier(controls: &[Vec2]) -> Self {
        let degree = controls.len() - 1;
        let (mut powers, mut binomial) = (controls.to_vec(), 1.0);
        for order in 1..=degree {
            for index in (order..=degree).rev() {
                powers[index] = powers[index] - powers[index - 1];
            }
        }
        for (order, power) in powers.iter_mut().enumerate() {
            *power *= binomial;
            binomial *= (degree - order) as f64 / (order + 1) as f64;
        }
        let ends = [controls[0], controls[degree]];
        Self::polynomial(polynomial::between(&powers, [0.0, 1.0]), ends)
    }

    /// The path with these coefficients, sheared so that it has these `ends`.
    pub(super) fn polynomial(mut coefficients: Vec<Vec2>, ends: [Vec2; 2]) -> Self {
        coefficients.resize(coefficients.len().max(2), Vec2::ZERO);
        let [start, end] = [-1.0, 1.0].each(|t| horner(&coefficients, t)[0]);
        coefficients[0] += 0.5 * ((ends[1] - end) + (ends[0] - start));
        coefficients[1] += 0.5 * ((ends[1] - end) - (ends[0] - start));
        let chord = ends[1] - ends[0];
        let is_along = |it: &Vec2| it.perp_dot(chord).abs() < FLAT * chord.length_squared();
        let form = match coefficients[2..].iter().all(is_along) {
            true => Form::Line,
            false => Form::Polynomial(Polynomial::new(coefficients)),
        };
        Self { ends, form }
    }

    pub fn is_line(&self) -> bool {
        matches!(self.form, Form::Line)
    }

    pub fn chord(&self) -> Vec2 {
        self.ends[1] - self.ends[0]
    }

    /// The point and its first two derivatives. It goes on smoothly past the ends.
    #[inline]
    pub fn at(&self, t: f64) -> [Vec2; 3] {
        let (middle, half) = (self.ends[0].midpoint(self.ends[1]), 0.5 * self.chord());
        match self.form {
            Form::Line => [middle + half * t, half, Vec2::ZERO],
            Form::Arc(angle) => {
                // In this form a nearly straight arc keeps its digits.
                let (heading, radial) = (Vec2::from_angle(angle * t), half / angle.sin());
                let sag = 2.0 * (0.5 * angle * (1.0 + t)).sin() * (0.5 * angle * (1.0 - t)).sin();
                let (point, velocity) =
                    (Vec2::new(heading.y, -sag), radial.rotate(heading) * angle);
                [
                    middle + radial.rotate(point),
                    velocity,
                    velocity.perp() * angle,
                ]
            }
            Form::Polynomial(ref polynomial) => polynomial.at(t),
        }
    }

    /// At an end it has that end's very bits.
    pub fn point(&self, t: f64) -> Vec2 {
        match t {
            -1.0 => self.ends[0],
            1.0 => self.ends[1],
            _ => self.at(t)[0],
        }
    }

    pub fn station(&self, parameter: f64) -> Station {
        Station::new(parameter, self.at(parameter))
    }

    /// The parameters between which it may be followed past its ends.
    pub(super) fn domain(&self) -> [f64; 2] {
        match self.form {
            Form::Line => [f64::NEG_INFINITY, f64::INFINITY],
            Form::Arc(angle) => [-PI, PI].each(|turn| turn / angle.abs()),
            Form::Polynomial(ref polynomial) => polynomial.domain(),
        }
    }

    /// The place nearest to `target`, between two parameters.
    pub(super) fn nearest(&self, target: Vec2, range: [f64; 2]) -> Station {
        let half = 0.5 * self.chord();
        let parameter = match self.form {
            Form::Line => half.dot(target - self.ends[0]) / half.length_squared() - 1.0,
            Form::Arc(angle) => {
                let apex = self.ends[0] + half - half.perp() * (0.5 * angle).tan();
                let radial = half * (angle.sin() / half.length_squared());
                (radial.dot(target - apex)).atan2(1.0 - radial.perp_dot(target - apex)) / angle
            }
            Form::Polynomial(ref polynomial) => {
                let slopes = |t| {
                    let [point, velocity, bend] = polynomial.at(t);
                    let miss = point - target;
                    [
                        miss.dot(velocity),
                        velocity.length_squared() + miss.dot(bend),
                    ]
                };
                let start = best_of(STARTS, |t| self.point(t).distance_squared(target));
                downhill(slopes, start, range)
            }
        };
        self.station(parameter.max(range[0]).min(range[1]))
    }

    /// Where it is furthest along or against `direction` between its ends, if it bends one way.
    pub(super) fn turning_point(&self, direction: Vec2) -> Option<f64> {
        let slope = |t| self.at(t)[1].dot(direction);
        let slopes = [-1.0, 1.0].each(slope);
        (slopes[0] * slopes[1] < 0.0).then(|| zero_between(slope, [-1.0, 1.0], slopes))
    }

    /// Its least and greatest coordinate along `direction`, if it bends one way.
    pub(super) fn extent(&self, direction: Vec2) -> [f64; 2] {
        let between = self.turning_point(direction).unwrap_or(1.0);
        let [a, b, c] = [-1.0, between, 1.0].each(|t| self.point(t).dot(direction));
        [a.min(b).min(c), a.max(b).max(c)]
    }

    pub(super) fn strip(&self) -> Strip {
        Strip::along(self.chord().normalize_or(Vec2::X), |it| self.extent(it))
    }

    /// The stretch between two parameters. It runs backward if they fall.
    pub fn part(&self, range: [f64; 2]) -> Self {
        let ends @ [from, to] = range.each(|t| self.point(t));
        match self.form {
            Form::Line => Self::line(from, to),
            Form::Arc(angle) => Self::arc(from, to, angle * (range[1] - range[0])),
            Form::Polynomial(ref it) => {
                Self::polynomial(polynomial::between(&it.coefficients, range), ends)
            }
        }
    }

    /// Itself, or its halves if it is an arc so long that moving an end would swing it round.
    pub fn in_short_arcs(&self) -> Vec<Self> {
        match self.form {
            Form::Arc(angle) if angle.abs() > FRAC_PI_2 => {
                vec![self.part([-1.0, 0.0]), self.part([0.0, 1.0])]
            }
            _ => vec![self.clone()],
        }
    }

    pub fn reversed(&self) -> Self {
        self.part([1.0, -1.0])
    }

    /// The same, with its ends moved a little.
    pub fn with_ends(&self, ends: [Vec2; 2]) -> Self {
        match self.form {
            Form::Polynomial(ref it) => Self::polynomial(it.coefficients.clone(), ends),
            _ => Self {
                ends,
                form: self.form.clone(),
            },
        }
    }

    /// Points along it from end to end, which show its size and course roughly.
    pub fn samples(&self) -> [Vec2; 5] {
        STARTS.map(|t| self.point(t))
    }

    pub fn added_to(&self, digest: Digest) -> Digest {
        // Only the leading bits count, since the last ones depend on the machine's sines.
        let scale = self.chord().length() + self.ends[0].length();
        let coordinates = self.samples().into_iter().flat_map(<[f64; 2]>::from);
        digest.numbers(coordinates.map(|x| f64::from((x + PI * scale) as f32)))
    }
}

/// The parameter with the least `value`.
pub(super) fn best_of(
    parameters: impl IntoIterator<Item = f64>,
    value: impl Fn(f64) -> f64,
) -> f64 {
    let values = parameters.into_iter().map(|t| (t, value(t)));
    values
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0.0, |it| it.0)
}
