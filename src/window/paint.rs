//! Paints the marks of the drawing description, and tells which one a click is on.

use eframe::egui::{self, Align2, Color32, FontId, Mesh, Painter, Pos2, Stroke};

use super::camera::Camera;
use super::ink;
use crate::drawing::{Mark, Placement, Trace, Vec2};

/// How many pixels a click may miss a line by.
const LEEWAY: f32 = 4.0;
const HIGHLIGHT: Color32 = Color32::from_rgb(0xFF, 0xD7, 0x5E);

/// A mark, on the screen.
pub(super) struct Placed<'m> {
    mark: &'m Mark,
    /// A polygon's loops, a line, or the centre of a circle or a label.
    paths: Vec<Vec<Pos2>>,
}

impl<'m> Placed<'m> {
    pub fn new(mark: &'m Mark, placement: Placement, camera: &Camera) -> Self {
        let pixels = |points: &[Vec2]| camera.pixels(placement, points);
        let paths = match &mark.shape {
            Trace::Polygon(loops) => loops.iter().map(|it| pixels(it)).collect(),
            Trace::Line(points) => vec![pixels(points)],
            Trace::Circle(_) => vec![pixels(&[Vec2::ZERO])],
            Trace::Label(height, _) => vec![pixels(&[Vec2::Y * height])],
        };
        Self { mark, paths }
    }

    pub fn paint(&self, painter: &Painter, is_selected: bool) {
        let (mark, width) = (self.mark, self.mark.width as f32);
        if is_selected {
            self.outline(painter, Stroke::new(width + 7.0, HIGHLIGHT));
        }
        match (&mark.shape, mark.fill) {
            (Trace::Circle(radius), Some(fill)) => {
                painter.circle_filled(self.paths[0][0], *radius as f32, ink(fill));
            }
            (Trace::Polygon(_), Some(fill)) => {
                painter.add(filled(&self.paths, ink(fill)));
            }
            (Trace::Label(_, text), _) => {
                let (font, colour) = (FontId::proportional(13.0), ink(mark.stroke));
                painter.text(self.paths[0][0], Align2::CENTER_CENTER, text, font, colour);
            }
            _ => {}
        }
        self.outline(painter, Stroke::new(width, ink(mark.stroke)));
    }

    fn outline(&self, painter: &Painter, stroke: Stroke) {
        painter.extend(self.paths.iter().map(|points| match self.mark.shape {
            Trace::Circle(radius) => egui::Shape::circle_stroke(points[0], radius as f32, stroke),
            Trace::Polygon(_) => egui::Shape::line(opened(points), stroke),
            Trace::Line(_) => egui::Shape::line(points.clone(), stroke),
            Trace::Label(..) => egui::Shape::Noop,
        }));
    }

    pub fn is_at(&self, pointer: Pos2) -> bool {
        let points = &self.paths[0];
        let edges = || (self.paths.iter()).flat_map(|it| it.iter().zip(it.iter().cycle().skip(1)));
        let is_near = |(&from, &to): (&Pos2, &Pos2)| {
            let along = (pointer - from).dot(to - from) / from.distance_sq(to).max(1e-6);
            let nearest = from.lerp(to, along.clamp(0.0, 1.0));
            nearest.distance(pointer) <= LEEWAY + 0.5 * self.mark.width as f32
        };
        let is_crossed = |(from, to): &(&Pos2, &Pos2)| {
            let along = (pointer.y - from.y) / (to.y - from.y);
            (from.y > pointer.y) != (to.y > pointer.y) && from.lerp(**to, along).x > pointer.x
        };
        match self.mark.shape {
            Trace::Circle(radius) => points[0].distance(pointer) <= radius as f32 + 0.5 * LEEWAY,
            Trace::Polygon(_) => {
                edges().filter(is_crossed).count() % 2 == 1 || edges().any(is_near)
            }
            Trace::Line(_) => points.iter().zip(points.iter().skip(1)).any(is_near),
            Trace::Label(..) => false,
        }
    }
}

/// A loop as a line from the middle of an edge. egui blunts a line's sharp corners, but draws a
/// loop's out into spikes.
fn opened(corners: &[Pos2]) -> Vec<Pos2> {
    let ends = corners.first().zip(corners.last());
    let middle = ends.map(|(first, last)| first.lerp(*last, 0.5));
    (middle.iter().chain(corners).chain(&middle))
        .copied()
        .collect()
}

/// egui fills only convex polygons, so this one is cut into triangles.
fn filled(loops: &[Vec<Pos2>], colour: Color32) -> Mesh {
    let (mut mesh, mut starts) = (Mesh::default(), Vec::new());
    for corners in loops {
        starts.push(mesh.vertices.len() as u32);
        (corners.iter()).for_each(|&corner| mesh.colored_vertex(corner, colour));
    }
    let corners = loops.iter().flatten().map(|corner| [corner.x, corner.y]);
    earcut::Earcut::new().earcut(corners, &starts[1..], &mut mesh.indices);
    mesh
}
