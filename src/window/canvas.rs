//! The picture of the scene: pan, zoom, follow and click.

use eframe::egui::{self, Align2, FontId, Painter, Response, Sense, Stroke, Ui, pos2};

use super::camera::Camera;
use super::ink;
use super::paint::Placed;
use super::session::Session;
use crate::drawing::ticks::{multiples, round_step, tick_label};
use crate::drawing::{Colour, Owner, Stage, Vec2, typical_size};

pub(super) const VELOCITY: Colour = Colour([0x00, 0x5A, 0xB5]);
/// In pixels, for the greatest speed or force of late.
const LONGEST_ARROW: f64 = 90.0;
/// In m/s or N. Less than this is taken for the rounding left on a body at rest.
const FAINTEST: f64 = 1e-7;
/// In pixels: following a body zooms in until a typical one is this large.
const CLEAR_RADIUS: f64 = 30.0;
const TRAIL_FRAMES: usize = 600;

#[derive(Default)]
pub(super) struct Canvas {
    /// Until the user pans or zooms, the view widens to hold the action.
    pub chosen_view: Option<Camera>,
    /// The body that stays in the middle, until the user pans.
    pub followed: Option<usize>,
    /// The view last drawn.
    pub view: Option<Camera>,
    /// Whether velocities, and resultant forces, are shown.
    pub arrows: [bool; 2],
    pub selection: Option<Owner>,
}

impl Canvas {
    pub fn show(&mut self, ui: &mut Ui, session: &Session) {
        let (response, painter) = ui.allocate_painter(ui.available_size(), Sense::click_and_drag());
        let camera = self.aim(ui, &response, session);
        let stage = Stage {
            layout: &session.layout,
            reach: &session.reach,
            scale: camera.scale,
        };
        painter.rect_filled(response.rect, 0.0, ink(Colour::PAPER));
        grid(&painter, &camera);
        trails(&painter, &camera, &stage, session);

        let click = response
            .interact_pointer_pos()
            .filter(|_| response.clicked());
        let mut clicked = None;
        for sprite in stage.sprites() {
            let Some(placement) = sprite.place(session.pose(), &stage) else {
                continue;
            };
            for (index, mark) in sprite.marks.iter().enumerate() {
                let placed = Placed::new(mark, placement, &camera);
                let is_body = matches!(sprite.owner, Owner::Body(_));
                let is_selected = self.selection == Some(sprite.owner);
                placed.paint(&painter, is_selected && (index == 0 || !is_body));
                if click.is_some_and(|pointer| placed.is_at(pointer)) {
                    clicked = Some(self.prefer(clicked, sprite.owner));
                }
            }
        }
        if click.is_some() {
            self.selection = clicked;
            ui.ctx().request_repaint();
        }
        self.draw_arrows(&painter, &camera, session);
    }

    /// A body comes before the joints on it, and a second click goes on to the other object.
    fn prefer(&self, behind: Option<Owner>, in_front: Owner) -> Owner {
        let rank = |owner| {
            (
                self.selection != Some(owner),
                matches!(owner, Owner::Body(_)),
            )
        };
        (behind.filter(|&behind| rank(behind) > rank(in_front))).unwrap_or(in_front)
    }

    fn aim(&mut self, ui: &Ui, response: &Response, session: &Session) -> Camera {
        let screen = response.rect;
        let mut camera = self.chosen_view.unwrap_or_else(|| {
            let bounds = session.action.with_scenery(&session.layout, session.pose());
            Camera::fitting(bounds, screen)
        });
        camera.screen = screen;
        if let Some(pointer) = response.hover_pos().or(response.interact_pointer_pos()) {
            let zoom = ui.input(|i| i.zoom_delta() * (i.smooth_scroll_delta().y / 300.0).exp());
            if zoom != 1.0 || response.dragged() {
                camera = camera.steered(response.drag_delta(), zoom.into(), pointer);
                self.chosen_view = Some(camera);
            }
        }
        self.followed
            .take_if(|_| response.drag_delta() != egui::Vec2::ZERO);
        if let Some(p) = self
            .followed
            .and_then(|body| session.pose().bodies.get(body))
        {
            if self.chosen_view.is_none() {
                let size = typical_size(&session.layout, session.pose());
                camera.scale = camera.scale.max(size.map_or(0.0, |it| CLEAR_RADIUS / it));
            }
            camera.centre = Vec2::new(p.x, p.y);
            self.chosen_view = Some(camera);
        }
        *self.view.insert(camera)
    }

    fn draw_arrows(&self, painter: &Painter, camera: &Camera, session: &Session) {
        for body in session.sim().world().bodies().filter(|it| !it.is_waiting()) {
            let centre = Vec2::new(body.p().x, body.p().y);
            let arrows = [
                (body.v(), ink(VELOCITY)),
                (body.cofm().force(), ink(Colour::FORCE)),
            ];
            for (kind, (vector, colour)) in arrows.into_iter().enumerate() {
                let arrow = Vec2::new(vector.x, vector.y) / session.peaks()[kind].max(FAINTEST)
                    * LONGEST_ARROW;
                if self.arrows[kind] && arrow.length() >= 3.0 {
                    let at = |offset| camera.pixel(centre, offset);
                    let back = arrow.normalize() * arrow.length().min(11.0);
                    let (neck, side) = (arrow - back, 0.4 * back.perp());
                    painter.line_segment([at(Vec2::ZERO), at(neck)], Stroke::new(2.2, colour));
                    let head = vec![at(arrow), at(neck - side), at(neck + side)];
                    painter.add(egui::Shape::convex_polygon(head, colour, Stroke::NONE));
                }
            }
        }
    }
}

fn grid(painter: &Painter, camera: &Camera) {
    let (screen, step) = (camera.screen, round_step(70.0 / camera.scale));
    let [low, high] = [screen.left_bottom(), screen.right_top()].map(|pixel| camera.point(pixel));
    let stroke = Stroke::new(1.0, ink(Colour::GRID));
    let label = |at, anchor, value| {
        let (text, font) = (tick_label(value) + " m", FontId::proportional(11.0));
        painter.text(at, anchor, text, font, ink(Colour::FAINT_INK));
    };
    let corner = 30.0 / camera.scale;
    for value in multiples(step, low.x + corner, high.x) {
        let x = camera.pixel(Vec2::splat(value), Vec2::ZERO).x;
        painter.vline(x, screen.top()..=screen.bottom() - 18.0, stroke);
        label(pos2(x, screen.bottom() - 3.0), Align2::CENTER_BOTTOM, value);
    }
    for value in multiples(step, low.y + corner, high.y) {
        let y = camera.pixel(Vec2::splat(value), Vec2::ZERO).y;
        painter.hline(screen.x_range(), y, stroke);
        label(
            pos2(screen.left() + 5.0, y - 2.0),
            Align2::LEFT_BOTTOM,
            value,
        );
    }
}

fn trails(painter: &Painter, camera: &Camera, stage: &Stage<'_>, session: &Session) {
    for (index, colour) in stage.trails() {
        let centres = session
            .poses()
            .take(TRAIL_FRAMES)
            .map_while(|pose| pose.shown(index));
        let path = centres.map(|p| camera.pixel(Vec2::new(p.x, p.y), Vec2::ZERO));
        let faint = ink(colour).gamma_multiply(0.45);
        painter.line(path.collect(), Stroke::new(1.3, faint));
    }
}
