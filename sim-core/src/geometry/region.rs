//! Checks closed loops of curves, and finds the shape that they bound.

use std::sync::Arc;

use super::boundary::{Boundary, SMOOTH};
use super::chain::{mapped, push_edges, reverse, size_of, weld};
use super::curve::{Curve, Form};
use super::shape::Shape;
use crate::base::{Affine, Each, Rounded, Vec2};
use crate::numerics::GAUSS_RULE;

/// An area below this share of the bounding square is rounding error, not a shape.
pub(super) const FLAT: f64 = 1e-12;
/// Arcs whose centres agree within this share of their coordinates make one circle.
const ROUND: f64 = 1e-13;

/// Curves that each start where the last one ends, either way round.
#[derive(Clone, Debug, Default)]
pub(crate) struct Loop {
    pub curves: Vec<Curve>,
    /// Whether each join is a vertex even if it is smooth, since the user gave that point.
    pub has_given_vertices: bool,
}

/// The integrals of 1, of the place and of its square over an area.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    pub area: f64,
    pub first: Vec2,
    pub second: f64,
}

impl Moments {
    /// About `origin`, by Green's theorem. They are negative for a clockwise loop.
    pub fn of<'c>(curves: impl IntoIterator<Item = &'c Curve>, origin: Vec2) -> Self {
        let mut sums = Self::default();
        for curve in curves {
            for &(t, weight) in GAUSS_RULE.iter() {
                let [point, velocity, _] = curve.at(t);
                let (arm, swept) = (point - origin, weight * (point - origin).perp_dot(velocity));
                sums.area += swept / 2.0;
                sums.first += arm * swept / 3.0;
                sums.second += arm.length_squared() * swept / 4.0;
            }
        }
        sums
    }
}

/// A point, as messages give it.
pub(crate) fn place(point: Vec2) -> String {
    let [x, y] = point.to_array().each(|it| {
        let is_rounding = it.abs() < FLAT * point.length();
        Rounded(if is_rounding { 0.0 } else { it })
    });
    format!("({x}, {y})")
}

impl Loop {
    fn edges(&self) -> Vec<Curve> {
        let mut edges = Vec::new();
        (self.curves.iter()).for_each(|curve| push_edges(curve.clone(), &mut edges));
        edges
    }

    fn vertices(&self) -> impl Iterator<Item = Vec2> {
        let arriving = self.curves.last().into_iter().chain(&self.curves);
        arriving.zip(&self.curves).filter_map(|(before, after)| {
            let turn = (before.station(1.0).tangent).distance(after.station(-1.0).tangent);
            (self.has_given_vertices || turn > SMOOTH).then_some(after.ends[0])
        })
    }

    /// The centre and radius, if it is one circle.
    fn as_circle(&self) -> Option<(Vec2, f64)> {
        let circle = |curve: &Curve| match curve.form {
            Form::Arc(angle) => {
                let half = 0.5 * curve.chord();
                let centre = curve.ends[0] + half + half.perp() / angle.tan();
                Some((centre, half.length() / angle.sin().abs()))
            }
            _ => None,
        };
        let (centre, radius) = circle(self.curves.first()?)?;
        let is_same = |it: (Vec2, f64)| it.0.distance(centre) <= ROUND * (radius + centre.length());
        (self.curves.iter().all(|it| circle(it).is_some_and(is_same))).then_some((centre, radius))
    }
}

/// Where a loop lies among others.
pub(crate) struct Nest {
    /// How many lie around it, and the innermost of those.
    pub depth: usize,
    pub parent: Option<usize>,
}

/// Where each loop lies. The error is two loops that cross or touch, and the place.
pub(crate) fn nesting(loops: &[Loop]) -> Result<Vec<Nest>, ([usize; 2], Vec2)> {
    let boundary = Boundary::new(loops.iter().map(Loop::edges));
    let mut crossings = Vec::new();
    let nest = |(index, it): (usize, &Loop)| {
        crossings.clear();
        boundary.cast_ray(it.curves[0].ends[0], |ring, x| crossings.push((ring, x)));
        // A ray leaves each loop around its start an odd number of times, and the innermost first.
        let rings = crossings.chunk_by(|a, b| a.0 == b.0);
        let around = rings.filter(|it| it.len() % 2 == 1 && it[0].0 != index);
        let first = around.clone().flatten().min_by(|a, b| a.1.total_cmp(&b.1));
        Nest {
            depth: around.count(),
            parent: first.map(|it| it.0),
        }
    };
    (boundary.crossing()).map_or_else(|| Ok(loops.iter().enumerate().map(nest).collect()), Err)
}

/// The shape inside the first loop and outside the others, or what is wrong with them, as the end
/// of a sentence about an outline.
pub(super) fn shape_of(loops: &[Loop]) -> Result<Shape, String> {
    let name = |index: usize| match index {
        0 => "its rim".into(),
        _ => format!("its hole {index}"),
    };
    let mut sizes = loops.iter().map(|it| size_of(&it.curves));
    if let Some(index) = sizes.position(|size| !(size > 0.0 && size.powi(4).is_normal())) {
        return Err(format!("has no usable size in {}", name(index)));
    }
    let nests = nesting(loops).map_err(|([a, b], point)| match a == b {
        true => format!("has {} crossing itself at {}", name(a), place(point)),
        false => format!("has {} crossing {} at {}", name(b), name(a), place(point)),
    })?;
    for (index, nest) in nests.iter().enumerate().skip(1) {
        match nest.parent {
            Some(0) => {}
            Some(other) => return Err(format!("has {} inside {}", name(index), name(other))),
            None => return Err(format!("has {} outside its rim", name(index))),
        }
    }
    let (origin, mut all) = (loops[0].curves[0].ends[0], Vec::new());
    for (index, it) in loops.iter().enumerate() {
        let mut edges = it.edges();
        let area = Moments::of(&edges, edges[0].ends[0]).area;
        if area.abs() <= FLAT * size_of(&edges).powi(2) {
            return Err(format!("has no area in {}", name(index)));
        } else if (area > 0.0) != (index == 0) {
            reverse(&mut edges);
        }
        all.push(edges);
    }
    let corners = loops.iter().flat_map(Loop::vertices).collect();
    if let [only] = loops
        && let Some((centre, radius)) = only.as_circle()
    {
        return Ok(Shape {
            centre,
            corners,
            ..Shape::circle(radius)
        });
    }
    let Moments {
        area,
        first,
        second,
    } = Moments::of(all.iter().flatten(), origin);
    let centre = origin + first / area;
    for edges in &mut all {
        *edges = mapped(edges, Affine::from_translation(-centre))?;
        edges.retain(|edge| edge.chord() != Vec2::ZERO);
        weld(edges);
    }
    Ok(Shape {
        radius: 0.0,
        corners,
        centre,
        area,
        gyration_squared: second / area - (first / area).length_squared(),
        boundary: Some(Arc::new(Boundary::new(all))),
    })
}
