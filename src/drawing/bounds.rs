//! Which part of the plane a picture should show.

use sim_core::plumbing::view::{EndView, Figure};

use super::rig::place_of;
use super::{Layout, Pose, Vec2};

/// How far beyond the action, as a share of its size, scenery is still shown.
const SURROUNDINGS: f64 = 0.35;

/// A rectangle, in metres.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Default for Bounds {
    /// Holds nothing.
    fn default() -> Self {
        Self {
            low: Vec2::INFINITY,
            high: Vec2::NEG_INFINITY,
        }
    }
}

impl Bounds {
    fn is_empty(self) -> bool {
        !self.low.cmple(self.high).all()
    }

    pub fn size(self) -> Vec2 {
        self.high - self.low
    }

    pub fn centre(self) -> Vec2 {
        self.low.midpoint(self.high)
    }

    fn with(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    fn around(point: Vec2, margin: f64) -> Self {
        Self {
            low: point - margin,
            high: point + margin,
        }
    }

    pub fn grown(self, margin: f64) -> Self {
        Self::around(self.low, margin).with(Self::around(self.high, margin))
    }

    fn of_body(layout: &Layout, pose: &Pose, index: usize) -> Self {
        let (body, p) = (&layout.bodies[index], pose.bodies[index]);
        let (centre, heading) = (Vec2::new(p.x, p.y), Vec2::from_angle(p.r));
        let corners = body
            .loops
            .iter()
            .flatten()
            .map(|&c| centre + heading.rotate(c));
        let corners = corners.map(|corner| Self::around(corner, 0.0));
        corners.fold(Self::around(centre, body.radius), Self::with)
    }

    /// Grows to hold the action: the constraints, and the bodies that can move or have moved.
    pub fn include(&mut self, layout: &Layout, first: &Pose, pose: &Pose) {
        for (index, body) in layout.bodies.iter().enumerate() {
            if pose
                .shown(index)
                .is_some_and(|p| !body.is_anchored || p != first.bodies[index])
            {
                *self = self.with(Self::of_body(layout, pose, index));
            }
        }
        for &end in layout.constraints.iter().flat_map(|c| &c.ends) {
            *self = self.with(Self::around(place_of(end, pose), 0.0));
        }
        for slot in &layout.constraints {
            let tracks = slot.figures.iter().filter_map(|figure| match figure {
                Figure::Groove(track) => Some(track),
                _ => None,
            });
            for &arm in tracks.flatten() {
                let point = place_of(
                    EndView {
                        arm,
                        ..slot.ends[0]
                    },
                    pose,
                );
                *self = self.with(Self::around(point, 0.0));
            }
        }
    }

    /// The action and the scenery near it, so that a long floor does not shrink all else to a dot.
    /// It is never empty or a point.
    pub fn with_scenery(self, layout: &Layout, first: &Pose) -> Self {
        let scenery = (0..layout.bodies.len()).map(|index| Self::of_body(layout, first, index));
        let whole = scenery.clone().fold(self, Self::with);
        if whole.is_empty() {
            return Self::around(Vec2::ZERO, 1.0);
        }
        let (action, all) = (self.size().max_element(), whole.size().max_element());
        let shown = if self.is_empty() || all <= 4.0 * action || action == 0.0 {
            whole
        } else {
            let near = self.grown(SURROUNDINGS * action);
            let clipped = scenery.map(|body| Self {
                low: body.low.max(near.low),
                high: body.high.min(near.high),
            });
            clipped.filter(|b| !b.is_empty()).fold(self, Self::with)
        };
        // Rounding is no motion worth a close-up.
        let noise = 1e-9 * shown.centre().abs().max_element();
        match shown.size().max_element() > noise.max(1e-200) {
            true => shown,
            false => shown.grown(noise.max(1.0)),
        }
    }

    /// The most pixels a metre at which it fits in `room`.
    pub fn scale_to_fit(self, room: Vec2) -> f64 {
        (room / self.size()).min_element().max(f64::MIN_POSITIVE)
    }
}

/// In metres: the lower median of the free bodies' radii and the constraints' half lengths.
pub(crate) fn typical_size(layout: &Layout, pose: &Pose) -> Option<f64> {
    let free = (0..layout.bodies.len()).filter(|&index| !layout.bodies[index].is_anchored);
    let bodies = free.map(|index| Bounds::of_body(layout, pose, index).size().max_element());
    let spans = layout.constraints.iter().flat_map(|it| it.ends.windows(2));
    let spans = spans.map(|ends| place_of(ends[0], pose).distance(place_of(ends[1], pose)));
    let mut sizes: Vec<f64> = bodies.chain(spans).collect();
    // A pin's two ends differ by rounding.
    let least = 1e-6 * sizes.iter().copied().fold(0.0, f64::max);
    sizes.retain(|&size| size > least);
    sizes.sort_by(f64::total_cmp);
    sizes
        .get(sizes.len().saturating_sub(1) / 2)
        .map(|size| 0.5 * size)
}
