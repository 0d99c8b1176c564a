//! How near two edges come, whether they cross, and where they run side by side.
//!
//! All follows from the height of one edge over the other, as a function along the first.

use super::curve::{Curve, STARTS, best_of};
use super::piece::Frame;
use super::spline::Station;
use crate::base::{Each, Vec2};
use crate::numerics::{downhill, zero_between};

/// The parameters of an edge's own stretch.
pub(super) const WHOLE: [f64; 2] = [-1.0, 1.0];

/// Two edges, seen in the axes of the lower one. It is quickest if that is the simpler.
pub(super) struct Edges<'c> {
    lower: &'c Curve,
    upper: &'c Curve,
    /// The upper one's axes.
    frame: Frame,
}

/// A point of the upper edge, over its `foot` on the lower.
#[derive(Clone, Copy)]
struct Height {
    t: f64,
    foot: Station,
    point: Vec2,
    value: f64,
    slopes: [f64; 2],
}

impl Height {
    fn is_over_the_edge(&self) -> bool {
        self.foot.parameter.abs() < 1.0
    }

    fn distance(&self) -> f64 {
        self.point.distance(self.foot.point)
    }
}

impl<'c> Edges<'c> {
    pub fn new(lower: &'c Curve, upper: &'c Curve, frame: Frame) -> Self {
        Self {
            lower,
            upper,
            frame,
        }
    }

    fn height(&self, t: f64, range: [f64; 2]) -> Height {
        let [point, velocity, bend] = self.upper.at(t);
        let point = self.frame.place(point);
        let foot = self.lower.nearest(point, range);
        let (value, normal) = (foot.height_of(point), self.frame.own(foot.normal()));
        let spread = foot.curvature / (1.0 + foot.curvature * value);
        let second = normal.dot(bend) + spread * normal.perp_dot(velocity).powi(2);
        Height {
            t,
            foot,
            point,
            value,
            slopes: [normal.dot(velocity), second],
        }
    }

    /// The place on the upper edge that is nearest to a point in the lower one's axes.
    fn over(&self, point: Vec2) -> Station {
        self.upper.nearest(self.frame.local(point), WHOLE)
    }

    /// The upper edge's lowest place, and the foot of that. Both may be past the ends.
    pub fn lowest(&self) -> [Station; 2] {
        // A short edge may lie between two of a long one's samples.
        let starts = STARTS
            .into_iter()
            .chain([self.over(self.lower.point(0.0)).parameter]);
        let start = best_of(starts, |t| match self.height(t, WHOLE) {
            it if it.is_over_the_edge() => it.value,
            it => it.distance(),
        });
        let height = |t| self.height(t, self.lower.domain());
        let t = downhill(|t| height(t).slopes, start, self.upper.domain());
        [self.upper.station(t), height(t).foot]
    }

    /// Their distance, and a place where they are nearest. If they cross, it is minus the depth of
    /// a bulge, or else of the end that is nearest to the other edge, and the place of crossing.
    pub fn separation(&self) -> (f64, Vec2) {
        let (mut least, mut place, mut crossing) = (f64::INFINITY, Vec2::ZERO, None);
        let mut note = |point: Vec2, distance: f64| {
            if distance < least {
                (least, place) = (distance, point);
            }
        };
        let [a, b] = self.lower.ends.each(|end| {
            let over = self.over(end);
            note(end, self.frame.place(over.point).distance(end));
            over.parameter
        });
        // Between these the height has one peak or trough at most.
        let mut samples = [1.0, 0.5, 0.0, -0.5, a, b, 0.5 * (a + b)];
        let are_lines = self.lower.is_line() && self.upper.is_line();
        let samples = &mut samples[..if are_lines { 1 } else { 7 }];
        samples.sort_unstable_by(f64::total_cmp);

        let height = |t| self.height(t, WHOLE);
        let mut cross = |a: &Height, b: &Height| {
            if (a.value > 0.0) != (b.value > 0.0) {
                let t = zero_between(|t| height(t).value, [a.t, b.t], [a.value, b.value]);
                crossing = crossing.or(Some(height(t)).filter(Height::is_over_the_edge));
            }
        };
        let (mut last, mut sunk) = (height(-1.0), 0.0_f64);
        note(last.point, last.distance());
        for &t in &*samples {
            if t == last.t {
                continue;
            }
            let next = height(t);
            let slopes = [last.slopes[0], next.slopes[0]];
            if (slopes[0] > 0.0) != (slopes[1] > 0.0) {
                let level = height(zero_between(|t| height(t).slopes[0], [last.t, t], slopes));
                let faces = self.frame.own(level.foot.tangent).dot(self.upper.chord()) < 0.0;
                if faces && slopes[1] > 0.0 && level.is_over_the_edge() {
                    sunk = sunk.max(-level.value);
                }
                note(level.point, level.distance());
                cross(&last, &level);
                last = level;
            }
            cross(&last, &next);
            last = next;
        }
        note(last.point, last.distance());
        crossing.map_or((least, place), |it| (-least.max(sunk), it.point))
    }

    /// How far an end of one is behind the other, if they face each other there within an `angle`
    /// and run side by side for more than `slop`.
    pub fn depth_lying_flat(&self, angle: f64, slop: f64) -> Option<f64> {
        let inverse = self.frame.view_of(&Frame::IDENTITY);
        let views = [
            (self.lower, self.upper, self.frame),
            (self.upper, self.lower, inverse),
        ];
        let ends = views
            .into_iter()
            .flat_map(|view| WHOLE.each(|end| (view, end)));
        let depths = ends.filter_map(|((lower, upper, frame), end)| {
            let (top, point) = (upper.station(end), frame.place(upper.point(end)));
            let foot = lower.nearest(point, WHOLE);
            let is_flat = frame.heading.rotate(top.tangent).distance(-foot.tangent) < angle;
            // Facing edges run opposite ways, so each leads from its end toward the other's end.
            let is_beside = foot.tangent.dot(point - foot.point).abs() <= slop
                && foot.point.distance(lower.point(end)) > 3.0 * slop;
            (is_flat && is_beside).then(|| -foot.height_of(point))
        });
        depths.filter(|&depth| depth > 0.0).min_by(f64::total_cmp)
    }
}
