//! Whether the nearest points of two parts are a contact, which can bear a load.
//!
//! A part knows only its own stretch of a boundary. So a point behind an edge may be on the far
//! side of a thin wall, and a corner at the end of an edge may be only grazing it.

use super::boundary::{Corner, SMOOTH};
use super::distance::WHOLE;
use super::part::{Nearest, Part, Parts};
use super::touch::Touch;
use crate::base::{Each, Vec2};

/// In a crowd: the angle by which a corner may turn toward an edge within a substep, in radians.
const SWING: f64 = 0.25;
/// In a crowd: corners this near each other, as a share of the size, and edges this nearly
/// parallel, in radians, are flush. That is well above the overlaps of a crowd at rest.
const FLUSH: (f64, f64) = (2e-3, 0.05);
/// A corner that turns by less than this, in radians, is a bend in a surface.
const BLUNT: f64 = 0.5;
/// A sunken point leaves by another edge if that is nearer than this share of its depth.
const SHORTCUT: f64 = 0.9;
/// The share of their speeds that rounding leaves between bodies that are at rest together.
const SPEED_NOISE: f64 = 1e-8;

impl Parts<'_> {
    /// Their contact, if they touch now. It `is_held` if it bore a load until now. Speeds below
    /// `still` are rest.
    pub fn touching(&self, is_held: bool, still: f64) -> Option<Touch> {
        let nearest = self.can_touch().then(|| self.nearest())?;
        let touch = (nearest.gap <= self.slop).then(|| self.touch(&nearest))?;
        if touch.room < -self.slop || !self.is_sound(&nearest) {
            return None;
        }
        // Two corners stay apart if they part across any one of their faces.
        let [a, b] = self.frames.each(|frame| frame.velocity_at(touch.point));
        let (velocity, own) = (self.frames[0].own(b - a), nearest.foot.normal());
        let closes = own.dot(velocity) < -SPEED_NOISE * (a.length() + b.length()) - still;
        let mut others = self.other_ways_to_part(&nearest, 3.0 * self.slop, SMOOTH);
        (is_held || others.all(|other| closes && (other - own).dot(velocity) <= 0.0))
            .then_some(touch)
    }

    /// Their contact in a crowd, if they are within `reach`.
    pub fn approaching(&self, reach: f64) -> Option<Touch> {
        let nearest = self.can_touch().then(|| self.nearest())?;
        let is_corner = nearest.top.is_none() && matches!(self.lower, Part::Edge(..));
        // Something fast must find a surface wherever it is now, or it would pass.
        let overhang = |corner: &Corner| match corner.turn {
            turn if turn < -SMOOTH => reach * (-corner.turn).min(1.0),
            SMOOTH..BLUNT if is_corner => nearest.gap.max(0.0) * corner.turn,
            _ => 0.0,
        };
        let is_smooth = matches!(self.upper, Part::Corner(it) if it.corner.turn <= SMOOTH);
        let swing = if is_corner && !is_smooth { SWING } else { 0.0 };
        // Corners that would only graze must not stop a box at the seam between two tiles.
        let grazes = || {
            let mut others = self.other_ways_to_part(&nearest, FLUSH.0 * self.size, FLUSH.1);
            reach < self.size && others.next().is_some()
        };
        (nearest.gap <= reach
            && self.room(&nearest, overhang, swing) >= -self.slop
            && !grazes()
            && self.is_sound(&nearest))
        .then(|| self.touch(&nearest))
    }

    /// If the upper part is a corner `within` some distance of one of the lower: the normals of the
    /// other faces that part the two, with a `leeway` in radians.
    fn other_ways_to_part(
        &self,
        &Nearest { foot, frame, .. }: &Nearest,
        within: f64,
        leeway: f64,
    ) -> impl Iterator<Item = Vec2> {
        let corners = match (self.lower, self.upper) {
            (Part::Edge(boundary, edge), Part::Corner(upper)) => {
                let lower = [edge, &boundary.edges[edge.next]][usize::from(foot.parameter > 0.0)];
                let inside = (1.0 - foot.parameter.abs()) * 0.5 * edge.curve.chord().length();
                (inside <= within && lower.corner.turn > leeway)
                    .then_some((lower.corner, upper.corner))
            }
            _ => None,
        };
        corners.into_iter().flat_map(move |(lower, upper)| {
            let opposed = upper.normals.each(|it| -frame.heading.rotate(it));
            (lower.normals.into_iter().chain(opposed)).filter(move |&normal| {
                normal.distance(foot.normal()) > 2.0 * leeway
                    && lower.faces(normal, leeway)
                    && upper.faces(frame.own(-normal), leeway)
            })
        })
    }

    /// Whether a point that is behind the lower edge has sunk in through that edge.
    fn is_sound(
        &self,
        &Nearest {
            foot, gap, frame, ..
        }: &Nearest,
    ) -> bool {
        let depth = match self.upper {
            Part::Disc(radius) => -gap - radius,
            _ => -gap,
        };
        let Part::Edge(boundary, _) = self.lower else {
            return true;
        };
        let point = foot.point - foot.normal() * depth;
        depth <= self.slop
            || !boundary.any_near(point, depth + self.slop, |edge| {
                let other = edge.curve.nearest(point, WHOLE);
                let distance = other.point.distance(point);
                let is_a_way_out = || match self.upper {
                    Part::Corner(it) => it.corner.faces(frame.own(-other.normal()), SWING),
                    _ => true,
                };
                distance <= depth + self.slop && other.height_of(point) > self.slop
                    || distance < SHORTCUT * depth && is_a_way_out()
            })
    }
}
