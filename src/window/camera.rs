//! From metres to the screen, and back.

use eframe::egui::{Pos2, Rect, pos2};

use crate::drawing::{Bounds, Placement, Vec2};

/// In pixels, around the scene when it is fitted.
const MARGIN: f64 = 70.0;
/// Screen coordinates are single precision, so the farthest are pulled in to this many pixels.
const FARTHEST: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Camera {
    pub centre: Vec2,
    /// Pixels in a metre.
    pub scale: f64,
    pub screen: Rect,
}

impl Camera {
    pub fn fitting(bounds: Bounds, screen: Rect) -> Self {
        let size = Vec2::new(screen.width().into(), screen.height().into());
        Self {
            centre: bounds.centre(),
            scale: bounds.scale_to_fit((size - 2.0 * MARGIN).max(Vec2::ONE)),
            screen,
        }
    }

    /// The pixel that is `offset` pixels, with y upward, from a point of the scene.
    pub fn pixel(&self, point: Vec2, offset: Vec2) -> Pos2 {
        let reach = (point - self.centre) * self.scale + offset;
        let reach = reach.max(Vec2::splat(-FARTHEST)).min(Vec2::splat(FARTHEST));
        let middle = self.screen.center();
        pos2(middle.x + reach.x as f32, middle.y - reach.y as f32)
    }

    /// The pixels of a sprite's points.
    pub fn pixels(&self, placement: Placement, points: &[Vec2]) -> Vec<Pos2> {
        let heading = Vec2::from_angle(placement.angle);
        let offsets = points
            .iter()
            .map(|&p| heading.rotate(p * placement.stretch));
        offsets
            .map(|offset| self.pixel(placement.origin, offset))
            .collect()
    }

    pub fn point(&self, pixel: Pos2) -> Vec2 {
        let reach = pixel - self.screen.center();
        self.centre + Vec2::new(reach.x.into(), (-reach.y).into()) / self.scale
    }

    /// Moves the scene by `drag`, and enlarges it about `pointer`.
    pub fn steered(mut self, drag: eframe::egui::Vec2, zoom: f64, pointer: Pos2) -> Self {
        let held = self.point(pointer - drag);
        self.scale = (self.scale * zoom).clamp(1e-100, 1e100);
        self.centre += held - self.point(pointer);
        self
    }
}
