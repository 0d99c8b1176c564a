//! What collides of every body, under one numbering.
//!
//! Circles and polygons of few corners meet each other as convex pieces, which is quickest and
//! still makes sense of a deep overlap. Every other body meets others along its boundary, part by
//! part, and a tree finds the parts that are near.

use std::f64::consts::SQRT_2;
use std::ops::Range;
use std::sync::Arc;

use super::boundary::{Boundary, Edge, SMOOTH};
use super::convex::{convex_parts, is_convex, tidied};
use super::distance::WHOLE;
use super::pair::Pair;
use super::part::Part;
use super::piece::{Frame, Movement, Piece};
use super::shape::Shape;
use super::strip::Strip;
use crate::base::{Digest, Each, Vec2};

/// A polygon with more corners than the first is not cut into convex pieces, and one with more than
/// the second is not kept as one. About there, a tree over its edges becomes quicker.
const MOST_TO_CUT: usize = 32;
const MOST_TO_KEEP: usize = 100;

#[derive(Default)]
pub(crate) struct Pieces {
    /// The convex pieces in the order of the bodies' rows. A body that has none has its hull here.
    pub all: Vec<Piece>,
    /// By body row, if any body lacks convex pieces.
    rims: Vec<Option<Rim>>,
    /// The end of each body's parts, and its row. Parts are numbered on from `all`.
    owners: Vec<(usize, usize)>,
}

/// A body's boundary as parts: each edge and then the corner at its start, or one disc.
#[derive(Clone)]
struct Rim {
    /// A circle or a box around the body.
    hull: Piece,
    /// A circle has none.
    boundary: Option<Arc<Boundary>>,
    parts: Range<usize>,
    has_convex_pieces: bool,
}

impl Rim {
    fn part(&self, number: usize) -> Part<'_> {
        let number = number - self.parts.start;
        match &self.boundary {
            None => Part::Disc(self.hull.radius),
            Some(it) if number.is_multiple_of(2) => Part::Edge(it, &it.edges[number / 2]),
            Some(it) => Part::Corner(&it.edges[number / 2]),
        }
    }

    /// The number of the edge at a leaf of its tree, and of the corner there unless it is a notch.
    fn parts_at(&self, leaf: usize) -> (usize, Option<usize>) {
        let edge = self.parts.start + 2 * leaf;
        let sticks_out = |it: &Arc<Boundary>| it.edges[leaf].corner.turn >= -SMOOTH;
        let has_corner = self.boundary.as_ref().is_some_and(sticks_out);
        (edge, has_corner.then_some(edge + 1))
    }
}

impl Pieces {
    /// Of these shapes, with their bodies' rows in rising order.
    pub fn new<'s>(shapes: impl Iterator<Item = (usize, &'s Shape)>) -> Self {
        let cut = |(body, shape): (usize, &'s Shape)| {
            let is_polygon = shape.boundary.is_none() && !shape.is_round();
            let polygon = if is_polygon {
                tidied(&shape.picture()[0])
            } else {
                Vec::new()
            };
            let parts = match shape.is_round() {
                true => Some(vec![vec![Vec2::ZERO]]),
                false if polygon.len() <= MOST_TO_CUT => convex_parts(&polygon),
                false if polygon.len() <= MOST_TO_KEEP && is_convex(&polygon) => {
                    Some(vec![polygon.clone()])
                }
                false => None,
            };
            (body, shape, polygon, parts)
        };
        let bodies: Vec<_> = shapes.map(cut).collect();
        let mut pieces = Self::default();
        let needs_rims = bodies.iter().any(|(.., parts)| parts.is_none());
        let count = |parts: &Option<Vec<_>>| parts.as_ref().map_or(1, Vec::len);
        let first_part: usize = bodies.iter().map(|(.., parts)| count(parts)).sum();
        for (body, shape, polygon, parts) in bodies {
            if needs_rims {
                let boundary = (shape.boundary.clone()).or_else(|| {
                    // Tidying leaves nothing of a polygon that is all but flat.
                    let whole = shape.picture().pop()?;
                    let corners = if polygon.len() < 3 { &whole } else { &polygon };
                    Some(Arc::new(Boundary::of_polygon(corners)))
                });
                let first = pieces.owners.last().map_or(first_part, |it| it.0);
                let count = boundary.as_ref().map_or(1, |it| 2 * it.edges.len());
                pieces.owners.push((first + count, body));
                let hull = Piece::new(body, shape, hull_of(boundary.as_deref()));
                pieces.all.extend(parts.is_none().then(|| hull.clone()));
                pieces.rims.resize_with(body, || None);
                pieces.rims.push(Some(Rim {
                    hull,
                    boundary,
                    parts: first..first + count,
                    has_convex_pieces: parts.is_some(),
                }));
            }
            let parts = parts.into_iter().flatten();
            (pieces.all).extend(parts.map(|vertices| Piece::new(body, shape, vertices)));
        }
        pieces
    }

    /// The row of the body that owns a piece.
    #[inline]
    pub fn body(&self, piece: usize) -> usize {
        let owner = || self.owners[self.owners.partition_point(|it| it.0 <= piece)].1;
        self.all.get(piece).map_or_else(owner, |it| it.body)
    }

    /// Makes it hold the pieces of some bodies of `whole`, each given as its new row and its old.
    pub fn select(&mut self, whole: &Self, bodies: impl Iterator<Item = (usize, usize)> + Clone) {
        self.all.clear();
        self.rims.clear();
        self.owners.clear();
        for (body, row) in bodies.clone() {
            let [pieces, _] = whole.of(row);
            (self.all).extend(
                whole.all[pieces]
                    .iter()
                    .map(|it| Piece { body, ..it.clone() }),
            );
        }
        for (body, mut rim) in
            bodies.filter_map(|(body, row)| Some((body, whole.rim(row)?.clone())))
        {
            let first = self.owners.last().map_or(self.all.len(), |it| it.0);
            (rim.hull.body, rim.parts) = (body, first..first + rim.parts.len());
            self.owners.push((rim.parts.end, body));
            self.rims.resize_with(body, || None);
            self.rims.push(Some(rim));
        }
    }

    /// The number here of one of `other`'s pieces, whose body is in this `row` here.
    pub fn counterpart(&self, other: &Self, piece: usize, row: usize) -> Option<usize> {
        let sort = usize::from(piece >= other.all.len());
        let offset = piece - other.of(other.body(piece))[sort].start;
        self.of(row)[sort].nth(offset)
    }

    #[inline]
    pub fn bodies(&self, pieces: [usize; 2]) -> [usize; 2] {
        pieces.each(|piece| self.body(piece))
    }

    /// The convex pieces of the body in a row, and the parts of its boundary.
    pub fn of(&self, body: usize) -> [Range<usize>; 2] {
        let before = |body| self.all.partition_point(|piece| piece.body < body);
        let parts = self.rim(body).map_or(0..0, |rim| rim.parts.clone());
        [before(body)..before(body + 1), parts]
    }

    fn rim(&self, body: usize) -> Option<&Rim> {
        self.rims.get(body)?.as_ref()
    }

    /// The rims of two bodies, if it is along those that they meet.
    #[inline]
    fn rims(&self, [a, b]: [usize; 2]) -> Option<[&Rim; 2]> {
        let rims = [self.rim(a)?, self.rim(b)?];
        (!rims.iter().all(|rim| rim.has_convex_pieces)).then_some(rims)
    }

    /// If two bodies meet along their boundaries: the pair of parts that stands for all of theirs.
    #[inline]
    pub fn first_parts(&self, bodies: [usize; 2]) -> Option<[usize; 2]> {
        Some(self.rims(bodies)?.each(|rim| rim.parts.start))
    }

    /// The pair under which the overlap of these two is kept.
    pub fn overlap_key(&self, pieces: [usize; 2]) -> [usize; 2] {
        match pieces[0] < self.all.len() {
            true => pieces,
            false => self.first_parts(self.bodies(pieces)).unwrap_or(pieces),
        }
    }

    /// Whether two numbers name pieces of two bodies, of the sort with which those meet.
    pub fn can_pair(&self, pieces: [usize; 2]) -> bool {
        let are_parts = self.rims(self.bodies(pieces)).is_some();
        pieces.iter().all(|&it| (it >= self.all.len()) == are_parts)
    }

    /// Two pieces, with their bodies where `frame` puts them.
    #[inline]
    pub fn pair(&self, numbers: [usize; 2], frame: impl Fn(usize) -> Frame) -> Pair<'_> {
        let bodies = self.bodies(numbers);
        let rims = (numbers[0] >= self.all.len())
            .then(|| self.rims(bodies))
            .flatten();
        Pair {
            pieces: [0, 1].each(|i| rims.map_or_else(|| &self.all[numbers[i]], |it| &it[i].hull)),
            frames: bodies.each(frame),
            parts: rims.map(|rims| [0, 1].each(|i| rims[i].part(numbers[i]))),
        }
    }

    /// Searches the parts of two bodies that may come within `margin` as they move, until `found`
    /// returns true.
    pub fn any_near_parts(
        &self,
        bodies: [usize; 2],
        movement: impl Fn(&Piece) -> Movement,
        margin: f64,
        mut found: impl FnMut([usize; 2]) -> bool,
    ) -> bool {
        let Some(rims) = self.rims(bodies) else {
            return false;
        };
        let [a, b] = rims.each(|rim| movement(&rim.hull));
        let (mut view, half) = (a.frame.view_of(&b.frame), 0.5 * (b.travel - a.travel));
        view.p += a.frame.own(half);
        let strays = rims[0].hull.margin(&a) + rims[1].hull.margin(&b);
        let radii = rims[0].hull.radius + rims[1].hull.radius;
        let margin = margin + half.length() + SQRT_2 * strays + radii;
        let are_near = |first: &Strip, second: &Strip| {
            let swing = a.turn.min(2.0) * first.reach() + b.turn.min(2.0) * second.reach();
            let seen = Strip {
                centre: view.place(second.centre),
                axis: view.heading.rotate(second.axis),
                half: second.half,
            };
            first.is_near(&seen, margin + swing)
        };
        let mut report = |leaves: [usize; 2]| {
            let [(a, corner_a), (b, corner_b)] = [0, 1].each(|i| rims[i].parts_at(leaves[i]));
            found([a, b])
                || corner_b.is_some_and(|corner| found([a, corner]))
                || corner_a.is_some_and(|corner| found([corner, b]))
        };
        // As a boundary turns, a centre that it sees swings by its own distance times the angle.
        let near_centre = |boundary: &Movement, circle: &Movement| {
            let middle = |it: &Movement| it.frame.p + 0.5 * it.travel;
            let centre = boundary.frame.own(middle(circle) - middle(boundary));
            let room = margin + boundary.turn.min(2.0) * (centre.length() + margin);
            move |strip: &Strip| strip.is_near_point(centre, room)
        };
        match rims.each(|rim| rim.boundary.as_ref().map(|it| &it.tree)) {
            [Some(first), Some(second)] => first.any_pair_with(second, are_near, report),
            [Some(tree), None] => tree.any(near_centre(&a, &b), |leaf| report([leaf, 0])),
            [None, Some(tree)] => tree.any(near_centre(&b, &a), |leaf| report([0, leaf])),
            [None, None] => false,
        }
    }

    /// How deeply two bodies' boundaries cross, or infinity if one reaches further into the other
    /// than that shows.
    pub fn overlap(&self, bodies: [usize; 2], frame: impl Fn(usize) -> Frame) -> f64 {
        let crossing = self.deepest(bodies, &frame, 0.0, |pair| -pair.separation());
        let holds = |outer: &Rim, inner: &Rim| {
            let point =
                (inner.boundary.as_ref()).map_or(Vec2::ZERO, |it| it.edges[0].curve.point(0.0));
            let point = frame(outer.hull.body).local(frame(inner.hull.body).place(point));
            // A point on the other's boundary only touches it.
            let slop = self
                .pair([outer, inner].each(|rim| rim.parts.start), &frame)
                .slop();
            let touches = |edge: &Edge| {
                edge.curve.nearest(point, WHOLE).point.distance(point) <= crossing + slop
            };
            (outer.boundary.as_ref()).is_some_and(|it| {
                it.contains(point) && !it.any_near(point, crossing + slop, touches)
            })
        };
        let is_inside = (self.rims(bodies)).is_some_and(|[a, b]| holds(a, b) || holds(b, a));
        if is_inside { f64::INFINITY } else { crossing }
    }

    /// The depth of the deepest contact between two bodies' boundaries, if it is `within` this.
    pub fn sinking(&self, bodies: [usize; 2], frame: impl Fn(usize) -> Frame, within: f64) -> f64 {
        self.deepest(bodies, &frame, within, |pair| {
            let touch = pair.as_parts().and_then(|parts| parts.touching(true, 0.0));
            touch.map_or(0.0, |touch| -touch.gap)
        })
    }

    fn deepest(
        &self,
        bodies: [usize; 2],
        frame: &impl Fn(usize) -> Frame,
        margin: f64,
        depth: impl Fn(&Pair<'_>) -> f64,
    ) -> f64 {
        let at_rest = |piece: &Piece| frame(piece.body).moving(Vec2::ZERO, 0.0, 0.0);
        let mut deepest = 0.0_f64;
        self.any_near_parts(bodies, at_rest, margin, |parts| {
            deepest = deepest.max(depth(&self.pair(parts, frame)));
            false
        });
        deepest
    }

    /// A hash of how the bodies are cut up. `id` gives the ID of the body in a row.
    pub fn digest(&self, id: impl Fn(usize) -> u32) -> Digest {
        let mut digest = Digest::new();
        for piece in &self.all {
            let vertices = piece.vertices.iter().flat_map(Vec2::to_array);
            digest = digest.whole(id(piece.body)).numbers(vertices);
        }
        let boundaries = self.rims.iter().flatten().flat_map(|rim| &rim.boundary);
        let edges = boundaries.flat_map(|boundary| &boundary.edges);
        digest.numbers(edges.flat_map(|edge| edge.curve.ends[0].to_array()))
    }
}

/// The corners of a box around a boundary, or the centre of a circle.
fn hull_of(boundary: Option<&Boundary>) -> Vec<Vec2> {
    boundary.map_or(vec![Vec2::ZERO], |boundary| {
        let [[left, right], [bottom, top]] = [Vec2::X, Vec2::Y].each(|it| boundary.extent(it));
        let corners = [(right, top), (left, top), (left, bottom), (right, bottom)];
        corners.each(Vec2::from).to_vec()
    })
}
