//! The contact of two parts of boundaries, at the one point where they can touch.
//!
//! The point is a stationary point of their distance. Let the lower part have the outward normal
//! `n`, the tangent `t` and the curvature `κ₁`, and the upper one the curvature `κ₂`, a gap `g`
//! away. With a slip `u` along `t`, the normals stay opposed only if the point runs along the lower
//! part at `σ = (ω₂ - ω₁ + κ₂u) / (κ₁ + κ₂ + gκ₁κ₂)`. Then the normal turns at `ω₁ + κ₁σ`, and the
//! point runs along the upper part at `σ(1 + gκ₁) - u`. At a corner, `κ₂` is infinite.

use super::boundary::{Boundary, Corner, Edge, SMOOTH};
use super::curve::Form;
use super::distance::{Edges, WHOLE};
use super::piece::Frame;
use super::spline::Station;
use super::touch::Touch;
use crate::base::{Each, Vec2};

/// Curves whose curvatures cancel to this share fit each other, and touch at their joins.
const CONFORMING: f64 = 1e-8;
/// Beside an edge that cannot roll on the other part, a corner may lean this far past lying flat,
/// in radians. It then still holds where an overlap has tilted the edge.
const LEAN: f64 = 0.25;
/// Edges that lie flat within this angle, in radians, have met once they are in each other's skin,
/// which is this share of the size thick. Where their ends are flush, no edges ever cross.
const FLAT: f64 = 1e-2;
const SKIN: f64 = 1e-5;
/// A hollow may seem this many times more curved to a disc that nearly fills it.
const SNUG: f64 = 1e3;

#[derive(Clone, Copy, Debug)]
pub(super) enum Part<'p> {
    /// At the start of this edge.
    Corner(&'p Edge),
    /// About the mass centre, with this radius.
    Disc(f64),
    Edge(&'p Boundary, &'p Edge),
}

/// Two parts in the world. The lower has the surface on which the upper one's point stands.
pub(super) struct Parts<'p> {
    pub lower: Part<'p>,
    pub upper: Part<'p>,
    /// The lower one's, then the upper one's.
    pub frames: [Frame; 2],
    /// Whether the lower is the second of its pair.
    pub is_swapped: bool,
    /// See `Pair::size` and `Pair::slop`.
    pub size: f64,
    pub slop: f64,
}

/// Where two parts are nearest, in the lower one's axes.
pub(super) struct Nearest {
    pub foot: Station,
    pub gap: f64,
    /// The upper part's, in its own axes. A corner has none.
    pub top: Option<Station>,
    /// The upper one's axes.
    pub frame: Frame,
}

impl Part<'_> {
    /// Of two parts, the one of higher rank is the lower. It is quicker to project onto.
    pub fn rank(&self) -> u8 {
        match self {
            Self::Corner(..) => 0,
            Self::Disc(_) => 1,
            Self::Edge(_, edge) => match edge.curve.form {
                Form::Polynomial(_) => 2,
                Form::Arc(_) => 3,
                Form::Line => 4,
            },
        }
    }
}

/// The place on a circle about the origin that has this outward `normal`.
fn on_circle(radius: f64, normal: Vec2) -> Station {
    Station {
        parameter: 0.0,
        point: normal * radius,
        tangent: normal.perp(),
        curvature: radius.recip(),
    }
}

impl Parts<'_> {
    /// Whether they can bear on each other at all. Straight edges do so only at their corners.
    pub fn can_touch(&self) -> bool {
        !matches!(self.upper, Part::Edge(_, edge) if edge.curve.is_line())
    }

    pub fn nearest(&self) -> Nearest {
        let frame = self.frames[0].view_of(&self.frames[1]);
        let foot_of = |point: Vec2| match self.lower {
            Part::Edge(_, edge) | Part::Corner(edge) => {
                edge.curve.nearest(point, edge.curve.domain())
            }
            Part::Disc(radius) => on_circle(radius, point.normalize_or(Vec2::Y)),
        };
        let (foot, top, point) = match (self.lower, self.upper) {
            (Part::Edge(_, lower), Part::Edge(_, upper)) => {
                let (lower, upper) = (&lower.curve, &upper.curve);
                let [top, foot] = Edges::new(lower, upper, frame).lowest();
                (foot, Some(top), top.point)
            }
            (_, Part::Disc(radius)) => {
                let foot = foot_of(frame.p);
                let top = on_circle(radius, frame.own(-foot.normal()));
                (foot, Some(top), top.point)
            }
            (_, Part::Corner(edge) | Part::Edge(_, edge)) => {
                let point = edge.curve.ends[0];
                (foot_of(frame.place(point)), None, point)
            }
        };
        Nearest {
            gap: foot.height_of(frame.place(point)),
            foot,
            top,
            frame,
        }
    }

    /// The curvatures' sum, unless it is too small for the two to roll on each other.
    pub fn rolling(&self, a: f64, b: f64) -> Option<f64> {
        (a + b > self.least_curvature(a, b)).then_some(a + b)
    }

    fn least_curvature(&self, a: f64, b: f64) -> f64 {
        CONFORMING * (a.abs() + b.abs() + self.size.recip())
    }

    pub fn touch(&self, nearest: &Nearest) -> Touch {
        let (&Nearest { foot, gap, top, .. }, [lower, upper]) = (nearest, &self.frames);
        let normal = lower.heading.rotate(foot.normal());
        let point = lower.place(foot.point) + normal * gap;
        let slip = normal.perp_dot(upper.velocity_at(point) - lower.velocity_at(point));
        let (bend, spread) = (foot.curvature, (1.0 + gap * foot.curvature).max(CONFORMING));
        let run = top.map_or(slip / spread, |top| {
            let both =
                (bend + top.curvature * spread).max(self.least_curvature(bend, top.curvature));
            (upper.spin - lower.spin + top.curvature * slip) / both
        });
        Touch {
            normal: if self.is_swapped { -normal } else { normal },
            point,
            gap,
            room: self.room(nearest, |_| 0.0, 0.0),
            turn: lower.spin + bend * run,
            drift: upper.velocity_at(point) + normal.perp() * (run * spread - slip),
        }
    }

    /// See `Touch::room`. An edge reaches past each corner by its `overhang`, and a corner may lean
    /// by `lean` beside any edge.
    pub fn room(&self, nearest: &Nearest, overhang: impl Fn(&Corner) -> f64, lean: f64) -> f64 {
        let Nearest {
            foot,
            gap,
            top,
            frame,
        } = *nearest;
        let rolling = top.map(|top| self.rolling(foot.curvature, top.curvature));
        let along = |part: Part<'_>, station: Station| {
            let Part::Edge(boundary, edge) = part else {
                return self.size;
            };
            let corners = [&edge.corner, &boundary.edges[edge.next].corner];
            let [before, after] = corners.each(|corner| {
                overhang(corner)
                    + match corner.turn {
                        // A point that has sunk under a notch is past the ends of both its edges.
                        turn if turn < -SMOOTH => (-gap).max(0.0) * (-corner.turn).min(1.0),
                        // No corner takes over at a smooth join, so the edges cover its kink.
                        ..=SMOOTH => {
                            2.0 * corner.turn.abs() * rolling.flatten().map_or(0.0, f64::recip)
                        }
                        _ => 0.0,
                    }
            });
            let half = 0.5 * edge.curve.chord().length();
            let from_middle = station.parameter * half;
            half + f64::min(before + from_middle, after - from_middle)
        };
        let upper = match (self.upper, top) {
            (Part::Corner(edge), _) => {
                let margins = edge.corner.margins(frame.own(-foot.normal()));
                let rolls = (edge.corner.curvatures).each(|it| self.rolling(it, foot.curvature));
                // A bulge that fits a hollow bears on the hollow's joins, and needs none of its own.
                let bulges = (edge.corner.curvatures).each(|it| self.rolling(it, 0.0));
                if edge.corner.turn <= SMOOTH
                    && [rolls, bulges].iter().any(|it| !it.contains(&None))
                {
                    return -self.size;
                }
                let leeway = rolls.each(|rolls| rolls.map_or(LEAN, |_| lean));
                f64::min(margins[0] + leeway[0], margins[1] + leeway[1]) * self.size
            }
            (upper, Some(top)) if rolling.flatten().is_some() => {
                match frame.heading.rotate(top.tangent).dot(foot.tangent) < 0.0 {
                    true => along(upper, top),
                    false => -self.size,
                }
            }
            _ => -self.size,
        };
        upper.min(along(self.lower, foot))
    }

    /// Their distance, or minus the depth to which they cross. A corner's is left to its edges.
    pub fn separation(&self) -> f64 {
        let frame = self.frames[0].view_of(&self.frames[1]);
        match (self.lower, self.upper) {
            (Part::Edge(_, edge), Part::Disc(radius)) => {
                edge.curve.nearest(frame.p, WHOLE).point.distance(frame.p) - radius
            }
            (Part::Edge(_, lower), Part::Edge(_, upper)) => {
                let (lower, upper) = (&lower.curve, &upper.curve);
                let edges = Edges::new(lower, upper, frame);
                let (separation, skin) = (edges.separation().0, SKIN * self.size);
                let depth = edges.depth_lying_flat(FLAT, self.slop);
                separation.min(depth.map_or(f64::INFINITY, |depth| (-depth).max(depth - skin)))
            }
            _ => f64::INFINITY,
        }
    }

    /// How sharply their separation can bend downward along a straight path, in 1/m.
    pub fn hollowness(&self) -> f64 {
        match (self.lower, self.upper) {
            (Part::Edge(_, edge), Part::Disc(radius)) => {
                edge.hollow / (1.0 - edge.hollow * radius).abs().max(SNUG.recip())
            }
            (Part::Edge(_, lower), Part::Edge(_, upper)) => {
                let bulge = |edge: &Edge| edge.corner.curvatures[1].max(0.0);
                let seen = |hollow: f64, bulge: f64| match bulge > hollow {
                    true => hollow / (1.0 - hollow / bulge).max(SNUG.recip()),
                    false => hollow,
                };
                seen(lower.hollow, bulge(upper)) + seen(upper.hollow, bulge(lower))
            }
            _ => 0.0,
        }
    }
}
