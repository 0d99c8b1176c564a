//! The one or two points at which two pieces touch, or are about to.

use super::pair::{Axis, Pair};
use super::touch::{Feature, Touch};
use crate::base::{Each, Vec2};

/// One point of a manifold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub feature: Feature,
    pub point: Vec2,
    pub gap: f64,
}

impl Patch {
    fn some(feature: Feature, point: Vec2, gap: f64) -> Option<Self> {
        Some(Self {
            feature,
            point,
            gap,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Manifold {
    /// From the first piece to the second.
    pub normal: Vec2,
    pub patches: [Option<Patch>; 2],
}

impl Manifold {
    fn at(feature: Feature, touch: Touch) -> Self {
        Self {
            normal: touch.normal,
            patches: [Patch::some(feature, touch.point, touch.gap), None],
        }
    }
}

impl Pair<'_> {
    /// The nearest features, unless they are more than `reach` apart. Between polygons, a face of
    /// the second is used only if it is better by `preference`.
    pub fn manifold(&self, reach: f64, preference: f64) -> Option<Manifold> {
        if let Some(parts) = self.as_parts() {
            return Some(Manifold::at(Feature::Nearest, parts.approaching(reach)?));
        }
        if let Some((feature, gap)) = self.nearest_to_circle() {
            return (gap <= reach).then(|| Manifold::at(feature, self.convex_touch(feature)));
        }
        let first = Some(self.best_face(0)).filter(|axis| axis.separation <= reach)?;
        let second = Some(self.best_face(1)).filter(|axis| axis.separation <= reach)?;
        let is_second = second.separation > first.separation + preference;
        Some(self.clip(if is_second { second } else { first }))
    }

    /// Sutherland and Hodgman's clipping: cuts the face that most opposes `axis` down to the part
    /// that lies over it.
    fn clip(&self, Axis { side, face, .. }: Axis) -> Manifold {
        let (other, normal, slop) = (1 - side, self.normal(side, face), self.slop());
        let (own, normals) = (self.frames[other].own(normal), &self.pieces[other].normals);
        let facing = |face: usize| normals[face].dot(own);
        let better = |best, i| if facing(i) < facing(best) { i } else { best };
        let opposed = (1..normals.len()).fold(0, better);
        let (origin, tangent) = (self.vertex(side, face), normal.perp());
        let far_corner = self.pieces[side].next(face);
        let length = tangent.dot(self.vertex(side, far_corner) - origin);
        // The opposed face runs backward along this one.
        let vertices = [opposed, self.pieces[other].next(opposed)];
        let points = vertices.each(|vertex| self.vertex(other, vertex));
        let along = points.each(|point| tangent.dot(point - origin));
        let patch = |feature, point: Vec2| Patch::some(feature, point, normal.dot(point - origin));
        let whole = |end: usize| {
            let vertex = vertices[end];
            patch(Feature::OnFace { side, face, vertex }, points[end])
        };
        let clipped = |end: usize, corner: usize, corner_along: f64| {
            if (-slop..=length + slop).contains(&along[end]) {
                return whole(end);
            }
            let share = (along[0] - corner_along) / (along[0] - along[1]);
            let feature = Feature::OnFace {
                side: other,
                face: opposed,
                vertex: corner,
            };
            patch(feature, points[0].lerp(points[1], share))
        };
        let patches = if along[0] >= -slop && along[1] <= length + slop {
            [clipped(0, far_corner, length), clipped(1, face, 0.0)]
        } else {
            // Corner to corner: the nearer end stands for the whole.
            [whole(usize::from(along[0] >= -slop)), None]
        };
        Manifold {
            normal: if side == 0 { normal } else { -normal },
            patches,
        }
    }

    /// The features that touch now. `held` are those that bore a load until now.
    pub fn touching(&self, held: impl Fn(Feature) -> bool) -> [Option<Feature>; 2] {
        if let Some(parts) = self.as_parts() {
            let touch = parts.touching(held(Feature::Nearest), self.resolution());
            return [touch.map(|_| Feature::Nearest), None];
        }
        let slop = self.slop();
        let Some(manifold) = self.manifold(slop, 0.0) else {
            return [None; 2];
        };
        let patches = || manifold.patches.into_iter().flatten();
        let deepest = patches().fold(0.0, |deepest, patch| patch.gap.min(deepest));
        // A step's error may have sunk the point that arrives below the one that bore the load.
        let is_closed =
            |it: &Patch| it.gap <= deepest + slop || it.gap.abs() <= slop || held(it.feature);
        let mut touching =
            patches().filter(|it| is_closed(it) && self.touch(it.feature).room >= -slop);
        match (touching.next(), touching.next()) {
            (Some(a), Some(b)) if a.point.distance(b.point) > 2.0 * slop => {
                [Some(a.feature), Some(b.feature)]
            }
            (Some(only), _) => [self.at_one_point(only, &held), None],
            _ => [None; 2],
        }
    }

    /// Where two corners meet, they stay apart if they part across any one of their faces. So a
    /// box does not trip on the seam between two tiles.
    fn at_one_point(&self, patch: Patch, held: impl Fn(Feature) -> bool) -> Option<Feature> {
        let slop = self.slop();
        let corner = |side: usize| {
            let mut vertices = 0..self.pieces[side].normals.len();
            vertices.find(|&vertex| self.vertex(side, vertex).distance(patch.point) <= 3.0 * slop)
        };
        let (Some(first), Some(second)) = (corner(0), corner(1)) else {
            return Some(patch.feature);
        };
        let (corners, nearly) = ([first, second], self.separation() - slop);
        let axes = self.faces(0).chain(self.faces(1));
        let features =
            axes.filter(|axis| axis.separation >= nearly)
                .map(|Axis { side, face, .. }| Feature::OnFace {
                    side,
                    face,
                    vertex: corners[1 - side],
                });
        let [a, b] = self.frames.each(|frame| frame.velocity_at(patch.point));
        // Rounding leaves this much speed between bodies that are at rest together.
        let still = 1e-8 * (a.length() + b.length()) + self.resolution();
        let mut best: Option<(Feature, f64)> = None;
        for feature in features {
            let touch = self.touch(feature);
            if touch.room < -slop {
                continue;
            }
            if held(feature) {
                return Some(feature);
            }
            let parting = touch.normal.dot(b - a);
            if best.is_none_or(|(_, fastest)| parting > fastest) {
                best = Some((feature, parting));
            }
        }
        best.and_then(|(feature, parting)| (parting < -still).then_some(feature))
    }
}
