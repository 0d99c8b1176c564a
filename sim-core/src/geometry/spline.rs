//! The course of a slot or an outline: a cubic spline whose parameter is the length along its chords.

use crate::base::{Each, Vec2};
use crate::numerics::GAUSS_RULE;

/// Each sweep at least halves the error of the second derivatives, so this many leave rounding.
const SWEEPS: usize = 64;
/// Samples of each span, for a picture and for a first guess.
const SAMPLES: usize = 8;
/// The last point closes a loop if it is this near the first, as a share of the length.
const CLOSED: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(crate) struct Spline {
    knots: Vec<f64>,
    points: Vec<Vec2>,
    /// The second derivative at each point.
    bends: Vec<Vec2>,
    /// The length along the curve to each point.
    lengths: Vec<f64>,
    is_loop: bool,
}

/// A place on a curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Station {
    pub parameter: f64,
    pub point: Vec2,
    /// A unit vector.
    pub tangent: Vec2,
    /// Positive where the curve turns left.
    pub curvature: f64,
}

impl Station {
    /// From the point and its first two derivatives.
    #[inline]
    pub(super) fn new(parameter: f64, [point, velocity, bend]: [Vec2; 3]) -> Self {
        let speed = velocity.length();
        Self {
            parameter,
            point,
            tangent: velocity / speed,
            curvature: velocity.perp_dot(bend) / speed.powi(3),
        }
    }

    /// To the right, which is outward on a boundary.
    #[inline]
    pub(super) fn normal(&self) -> Vec2 {
        -self.tangent.perp()
    }

    /// How far `point` is outside the tangent.
    #[inline]
    pub(super) fn height_of(&self, point: Vec2) -> f64 {
        self.normal().dot(point - self.point)
    }
}

impl Default for Spline {
    /// The x axis.
    fn default() -> Self {
        Self {
            knots: vec![0.0, 1.0],
            points: vec![Vec2::ZERO, Vec2::X],
            bends: vec![Vec2::ZERO; 2],
            lengths: vec![0.0, 1.0],
            is_loop: false,
        }
    }
}

impl Spline {
    /// The spline through `points`, or what is wrong with them, as the end of a sentence.
    pub fn through(mut points: Vec<Vec2>) -> Result<Self, String> {
        let count = points.len();
        if count < 2 {
            return Err(format!(
                "needs a path of at least 2 points, and has {count}"
            ));
        }
        let mut knots = vec![0.0];
        for (index, pair) in points.windows(2).enumerate() {
            knots.push(knots[index] + pair[0].distance(pair[1]));
            if knots[index + 1] <= knots[index] {
                let (first, second) = (index + 1, index + 2);
                return Err(format!(
                    "has points {first} and {second} of its path in one place"
                ));
            }
        }
        let turns_back = |three: &[Vec2]| {
            let (arriving, leaving) = (three[1] - three[0], three[2] - three[1]);
            arriving.perp_dot(leaving) == 0.0 && arriving.dot(leaving) < 0.0
        };
        if let Some(index) = points.windows(3).position(turns_back) {
            return Err(format!(
                "has a path that doubles back at point {}",
                index + 2
            ));
        }
        let is_loop =
            count > 3 && points[0].distance(points[count - 1]) <= CLOSED * knots[count - 1];
        if is_loop {
            points[count - 1] = points[0];
        }
        let bends = vec![Vec2::ZERO; count];
        let mut spline = Self {
            knots,
            points,
            bends,
            lengths: vec![0.0],
            is_loop,
        };
        if count > 2 {
            (0..SWEEPS).for_each(|_| spline.smooth());
        }
        for span in 0..count - 1 {
            let length = spline.length_along(span, spline.knots[span + 1]);
            spline.lengths.push(length);
        }
        Ok(spline)
    }

    /// The length along the curve from its first point. On a loop it counts the laps.
    pub fn length_to(&self, parameter: f64) -> f64 {
        let (last, (span, within)) = (self.points.len() - 1, self.span_of(parameter));
        let pace = match self.is_loop {
            _ if last == 1 => return parameter,
            true => self.lengths[last] / self.knots[last],
            false => self.at(within).0[1].length(),
        };
        self.length_along(span, within) + (parameter - within) * pace
    }

    fn length_along(&self, span: usize, parameter: f64) -> f64 {
        let (from, half) = (self.knots[span], 0.5 * (parameter - self.knots[span]));
        let part = |&(node, weight): &(f64, f64)| {
            weight * self.at(from + half * (1.0 + node)).0[1].length()
        };
        self.lengths[span] + half * GAUSS_RULE.iter().map(part).sum::<f64>()
    }

    /// The inverse of `length_to`, by Newton's method.
    pub fn at_length(&self, length: f64) -> Station {
        let improve = |guess: f64, _| {
            guess + (length - self.length_to(guess)) / self.at(guess).0[1].length().max(0.5)
        };
        let parameter = (0..SWEEPS).fold(length, improve);
        Station::new(parameter, self.at(parameter).0)
    }

    /// One Gauss-Seidel sweep toward a continuous slope. An open end takes its neighbour's second
    /// derivative, so that the curve does not flatten there.
    fn smooth(&mut self) {
        let last = self.points.len() - 1;
        for index in usize::from(!self.is_loop)..last {
            let before = (index + last - 1) % last;
            let ((left, arriving), (right, leaving)) = (self.chord(before), self.chord(index));
            let neighbours = self.bends[before] * left + self.bends[index + 1] * right;
            self.bends[index] = (6.0 * (leaving - arriving) - neighbours) / (2.0 * (left + right));
        }
        (self.bends[0], self.bends[last]) = match self.is_loop {
            true => (self.bends[0], self.bends[0]),
            false => (self.bends[1], self.bends[last - 1]),
        };
    }

    /// The length and direction of a span's chord.
    fn chord(&self, span: usize) -> (f64, Vec2) {
        let length = self.knots[span + 1] - self.knots[span];
        (length, (self.points[span + 1] - self.points[span]) / length)
    }

    /// The span of a parameter, and the parameter that stands for it there.
    #[inline]
    fn span_of(&self, parameter: f64) -> (usize, f64) {
        let last = self.points.len() - 1;
        let within = match self.is_loop {
            true => parameter.rem_euclid(self.knots[last]),
            false => parameter.clamp(0.0, self.knots[last]),
        };
        let after = self.knots.partition_point(|&knot| knot <= within);
        (after.clamp(1, last) - 1, within)
    }

    /// The point and its first two derivatives, and how far one may safely move from there.
    fn at(&self, parameter: f64) -> ([Vec2; 3], f64) {
        let (last, (span, within)) = (self.points.len() - 1, self.span_of(parameter));
        let ((length, chord), along) = (self.chord(span), within - self.knots[span]);
        let (first, second) = (self.bends[span], self.bends[span + 1]);
        let slope = chord - (2.0 * first + second) * (length / 6.0);
        let jerk = (second - first) / length;
        let point =
            self.points[span] + (slope + (first / 2.0 + jerk * (along / 6.0)) * along) * along;
        let tangent = slope + (first + jerk * (along / 2.0)) * along;
        let beyond = if self.is_loop {
            0.0
        } else {
            parameter - within
        };
        let bend = if beyond == 0.0 {
            first + jerk * along
        } else {
            Vec2::ZERO
        };
        let reach = if last == 1 {
            f64::INFINITY
        } else {
            length + beyond.abs()
        };
        ([point + tangent * beyond, tangent, bend], reach)
    }

    /// The nearest place to `target` that Newton's method reaches from `parameter`. So a slot may
    /// cross itself.
    pub fn nearest(&self, target: Vec2, mut parameter: f64) -> Station {
        for _ in 0..self.points.len() + SWEEPS {
            let ([point, tangent, bend], reach) = self.at(parameter);
            let (miss, speed) = (target - point, tangent.length_squared());
            let step = miss.dot(tangent) / (speed - miss.dot(bend)).max(0.5 * speed);
            parameter += step.min(reach).max(-reach);
            // The error left is about the square of the step.
            if step.abs() <= 1e-9 * reach || step.is_nan() {
                break;
            }
        }
        Station::new(parameter, self.at(parameter).0)
    }

    /// The control points of each span, as a Bézier curve.
    pub(super) fn beziers(&self) -> impl Iterator<Item = [Vec2; 4]> {
        (0..self.points.len() - 1).map(|span| {
            let (from, to) = (self.points[span], self.points[span + 1]);
            let [a, b] =
                [span, span + 1].each(|i| self.bends[i] * (self.chord(span).0.powi(2) / 18.0));
            let third = (to - from) / 3.0;
            [
                from,
                from + third - (2.0 * a + b),
                to - third - (a + 2.0 * b),
                to,
            ]
        })
    }

    pub fn nearest_anywhere(&self, target: Vec2) -> Station {
        let distance = |&parameter: &f64| self.at(parameter).0[0].distance(target);
        let guess = self
            .samples()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        self.nearest(target, guess.unwrap_or(0.0))
    }

    pub fn outline(&self) -> impl Iterator<Item = Vec2> {
        self.samples().map(|parameter| self.at(parameter).0[0])
    }

    fn samples(&self) -> impl Iterator<Item = f64> {
        let count = if self.knots.len() == 2 { 1 } else { SAMPLES };
        let spans = self.knots.windows(2).flat_map(move |span| {
            (0..count).map(move |i| span[0] + (span[1] - span[0]) * i as f64 / count as f64)
        });
        spans.chain(self.knots.last().copied())
    }
}
