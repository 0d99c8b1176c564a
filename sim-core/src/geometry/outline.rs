//! The true outline of a body, as a user describes it.

use std::f64::consts::TAU;

use super::broad_phase::Bounds;
use super::chain::{mapped, size_of, weld};
use super::curve::Curve;
use super::fit::{Scrutiny, fit};
use super::region::{Loop, place, shape_of};
use super::shape::Shape;
use super::spline::Spline;
use crate::base::{Affine, Digest, Each, Vec2};

/// Two points that should be one may differ by this share of the outline's size.
const HAIRLINE: f64 = 1e-7;
/// A line shorter than this share of it joins two points that differ only by rounding.
const ROUNDING: f64 = 1e-12;
/// Three points whose path turns by less than this, in radians, are on one line.
const IN_LINE: f64 = 1e-12;

/// A closed outline of lines, arcs and smooth curves, with any holes, for
/// [`Body::outline`](crate::Body::outline).
///
/// It may run either way round, and must not cross or touch itself. What is wrong with one is
/// reported when its scene starts, with the body's name.
#[derive(Clone, Debug)]
#[must_use = "an outline does nothing until it is given to a body"]
pub struct Outline {
    /// The rim and then the holes, or the first mistake, as the end of a sentence.
    pub(crate) loops: Result<Vec<Loop>, String>,
}

/// An [`Outline`] that is being drawn, from [`Outline::start`].
#[derive(Clone, Debug)]
#[must_use = "call `close` to get the outline"]
pub struct OpenOutline {
    first: Vec2,
    last: Vec2,
    curves: Result<Vec<Curve>, String>,
    has_curves: bool,
}

impl Outline {
    fn of(curves: Result<Vec<Curve>, String>, has_given_vertices: bool) -> Self {
        let loops = curves.map(|mut curves| {
            weld(&mut curves);
            vec![Loop {
                curves,
                has_given_vertices,
            }]
        });
        Self { loops }
    }

    /// A circle about the origin.
    pub fn circle(radius: f64) -> Self {
        let quarters = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].each(|it| it * radius);
        let arcs = quarters.each(|from| Curve::arc(from, from.perp(), 0.25 * TAU));
        let curves = match radius > 0.0 && radius.is_finite() {
            true => Ok(arcs.to_vec()),
            false => Err(format!("has a radius of {radius}, which must be positive")),
        };
        Self::of(curves, false)
    }

    /// Straight lines through the points, and back to the first.
    pub fn polygon(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let mut points = points.into_iter();
        let (x, y) = points.next().unwrap_or_default();
        (points.fold(Self::start(x, y), |path, (x, y)| path.line_to(x, y))).close()
    }

    /// A closed cubic spline through three or more points. Its curvature has no jumps.
    pub fn spline(points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().map(|it| finite(it.into()));
        let curves = points
            .collect::<Result<Vec<_>, _>>()
            .and_then(|mut points| {
                let size = Bounds::around(points.iter().copied()).size();
                if let [first, .., last] = points[..]
                    && first.distance(last) <= HAIRLINE * size
                {
                    points.pop();
                }
                if points.len() < 3 {
                    let count = points.len();
                    return Err(format!("has {count} points, and a spline needs at least 3"));
                }
                points.push(points[0]);
                let spline = Spline::through(points)?;
                Ok(spline.beziers().map(|it| Curve::bezier(&it)).collect())
            });
        Self::of(curves, false)
    }

    /// The closed curve of the points `(x, y)` for `u` from 0 to 1, such as a cam from its lift law.
    ///
    /// The function is called here and now. Its corners, and the jumps in its curvature, are found.
    pub fn curve(point: impl Fn(f64) -> (f64, f64)) -> Self {
        let curves = fitted(&point).and_then(|curves| {
            let [start, end] = [0.0, 1.0].each(|u| Vec2::from(point(u)));
            if curves.is_empty() || start.distance(end) <= HAIRLINE * size_of(&curves) {
                return Ok(curves);
            }
            let (start, end) = (place(start), place(end));
            Err(format!(
                "is not closed: u = 0 gives {start}, and u = 1 gives {end}"
            ))
        });
        Self::of(curves, false)
    }

    /// Starts an outline of lines, arcs and curves at this point.
    pub fn start(x: f64, y: f64) -> OpenOutline {
        let first = Vec2::new(x, y);
        OpenOutline {
            first,
            last: first,
            curves: finite(first).map(|_| Vec::new()),
            has_curves: false,
        }
    }

    /// Cuts a hole, which must lie inside the rim and clear of the other holes.
    pub fn hole(self, hole: Self) -> Self {
        let loops = self.loops.and_then(|mut loops| {
            let hole = hole.loops.map_err(|it| format!("has a hole that {it}"))?;
            if hole.len() > 1 {
                return Err("has a hole with a hole in it: make the island another body".into());
            }
            loops.extend(hole);
            Ok(loops)
        });
        Self { loops }
    }

    /// Moves it by this much.
    pub fn shifted(self, x: f64, y: f64) -> Self {
        let map = Affine::from_translation(Vec2::new(x, y));
        self.moved(map, || format!("is shifted by ({x}, {y})"))
    }

    /// Enlarges it about the origin.
    pub fn scaled(self, factor: f64) -> Self {
        let map = Affine::from_scale(Vec2::splat(factor));
        self.moved(map, || format!("is scaled by {factor}"))
    }

    /// Turns it counter-clockwise about the origin.
    pub fn rotated(self, radians: f64) -> Self {
        let map = Affine::from_angle(radians);
        self.moved(map, || format!("is rotated by {radians}"))
    }

    /// Moves it so that its centroid is at the origin, wherever on the page it was drawn.
    pub fn centred(self) -> Self {
        match self.shape() {
            Ok(shape) => self.shifted(-shape.centre.x, -shape.centre.y),
            Err(fault) => Self { loops: Err(fault) },
        }
    }

    /// The `fault` is what a map that flattens it, or is not finite, is reported as.
    pub(crate) fn moved(self, map: Affine, fault: impl Fn() -> String) -> Self {
        let loops = self.loops.and_then(|mut loops| {
            if !map.is_finite() || map.matrix2.determinant() == 0.0 {
                return Err(fault());
            }
            for it in &mut loops {
                it.curves = mapped(&it.curves, map)?;
            }
            Ok(loops)
        });
        Self { loops }
    }

    /// Its shape, or what is wrong with it, as the end of a sentence.
    pub(crate) fn shape(&self) -> Result<Shape, String> {
        let loops = self.loops.as_ref()?;
        let shape = shape_of(loops)?;
        match &loops[..] {
            [only]
                if only.curves.iter().all(Curve::is_line)
                    && only.curves.len() == shape.corners.len() =>
            {
                Shape::polygon(shape.corners)
            }
            _ => Ok(shape),
        }
    }

    pub(crate) fn added_to(&self, digest: Digest) -> Digest {
        let curves = self.loops.iter().flatten().flat_map(|it| &it.curves);
        curves.fold(digest, |digest, curve| curve.added_to(digest))
    }
}

impl OpenOutline {
    /// Draws a straight line to this point.
    pub fn line_to(self, x: f64, y: f64) -> Self {
        let (from, to) = (self.last, Vec2::new(x, y));
        let line = (from != to).then(|| Curve::line(from, to));
        self.then(to, finite(to).map(|_| Vec::from_iter(line)))
    }

    /// Draws a circular arc that passes `through` the first point and ends at the second.
    pub fn arc_through(self, through: (f64, f64), end: (f64, f64)) -> Self {
        let (from, through, to) = (self.last, Vec2::from(through), Vec2::from(end));
        let arc = finite(through).and(finite(to)).and_then(|_| {
            // An arc turns by twice the angle between its chords to and from any of its points.
            let (arriving, leaving) = (through - from, to - through);
            let turn = arriving.perp_dot(leaving).atan2(arriving.dot(leaving));
            if from == through || through == to || turn.abs() > 0.5 * TAU - IN_LINE {
                let [from, through, to] = [from, through, to].each(place);
                return Err(format!(
                    "has no arc from {from} through {through} to {to}: the three must differ, \
                     and not double back along one line"
                ));
            }
            Ok(vec![Curve::arc(from, to, 2.0 * turn)])
        });
        self.then(to, arc)
    }

    /// Draws the curve of the points `(x, y)` for `u` from 0 to 1, such as the flank of a tooth.
    /// A straight line leads to its start, if that is elsewhere.
    pub fn curve(mut self, point: impl Fn(f64) -> (f64, f64)) -> Self {
        let (curves, [start, end]) = (fitted(&point), [0.0, 1.0].each(|u| Vec2::from(point(u))));
        if start.distance(self.last) > HAIRLINE * curves.as_ref().map_or(0.0, size_of) {
            self = self.line_to(start.x, start.y);
        }
        self.has_curves = true;
        self.then(end, curves)
    }

    /// Ends the outline, with a straight line back to its start if it is not there yet.
    pub fn close(self) -> Outline {
        let (first, has_given_vertices) = (self.first, !self.has_curves);
        let size = self.curves.as_ref().map_or(0.0, size_of);
        let closed = match first.distance(self.last) > HAIRLINE * size {
            true => self.line_to(first.x, first.y),
            false => self,
        };
        let curves = closed.curves.map(|mut curves| {
            curves.retain(|it| size_of([it]) > ROUNDING * size);
            curves
        });
        Outline::of(curves, has_given_vertices)
    }

    fn then(mut self, last: Vec2, more: Result<Vec<Curve>, String>) -> Self {
        self.last = last;
        self.curves = self.curves.and_then(|mut curves| {
            curves.extend(more?);
            Ok(curves)
        });
        self
    }
}

fn fitted(point: &dyn Fn(f64) -> (f64, f64)) -> Result<Vec<Curve>, String> {
    fit(&|u| point(u).into(), Scrutiny::UNKNOWN)
}

fn finite(point: Vec2) -> Result<Vec2, String> {
    match point.is_finite() {
        true => Ok(point),
        false => Err(format!(
            "has the point ({}, {}), which is not finite",
            point.x, point.y
        )),
    }
}
