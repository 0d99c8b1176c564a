//! The live window.

mod camera;
mod canvas;
mod controls;
mod inspector;
mod paint;
mod plots;
mod session;
#[cfg(all(test, feature = "_window-tests"))]
mod tests;
mod toolbar;

use eframe::egui::{self, CentralPanel, Color32, Panel, ScrollArea, Ui};
use sim_core::{Error, ErrorKind, InputId};

use self::canvas::Canvas;
use self::controls::Controls;
use self::session::Session;
use crate::drawing::Colour;
use crate::launch::Launch;

const SIZE: [f32; 2] = [1280.0, 780.0];

/// Shows the scene until the user closes the window.
pub(crate) fn open(launch: Launch, settings: &[(InputId, f64)], title: &str) -> Result<(), Error> {
    let window = Window::new(Session::new(launch, settings)?);
    let failure = |reason: &str| {
        let problem = format!("cannot open a window: {reason}. --report shows a run without one");
        Error::new(ErrorKind::Argument, problem)
    };
    let needs_x11 = cfg!(all(unix, not(target_vendor = "apple")));
    if needs_x11 && std::env::var_os("DISPLAY").is_none_or(|display| display.is_empty()) {
        return Err(failure("there is no display, as DISPLAY is not set"));
    }
    let options = eframe::NativeOptions {
        viewport: egui::ViewportBuilder::default().with_inner_size(SIZE),
        ..Default::default()
    };
    let shown = eframe::run_native(
        title,
        options,
        Box::new(|creation| {
            creation.egui_ctx.set_theme(egui::Theme::Light);
            creation.egui_ctx.all_styles_mut(|style| {
                style.visuals.widgets.noninteractive.fg_stroke.color = ink(Colour::INK);
            });
            Ok(Box::new(window))
        }),
    );
    shown.map_err(|error| {
        // Before its last colon, the message names a source file of the windowing library.
        let error = error.to_string();
        let cause = error.rsplit(": ").next().unwrap_or_default();
        failure(&format!("the display does not answer ({cause})"))
    })
}

struct Window {
    session: Session,
    canvas: Canvas,
    controls: Controls,
}

impl eframe::App for Window {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl Window {
    fn new(session: Session) -> Self {
        Self {
            session,
            canvas: Canvas::default(),
            controls: Controls::default(),
        }
    }

    fn show(&mut self, ui: &mut Ui) {
        let Self {
            session,
            canvas,
            controls,
        } = self;
        session.play(ui.input(|input| input.stable_dt).into());
        Panel::top("toolbar").show(ui, |ui| toolbar::show(ui, session, canvas));
        if session.problem.is_some() || !session.sim().warnings().is_empty() {
            Panel::bottom("messages").show(ui, |ui| messages(ui, session));
        }
        Panel::left("inputs").default_size(250.0).show(ui, |ui| {
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                controls.show(ui, session);
                inspector::show(ui, session, canvas.selection);
            });
        });
        if !session.charts.is_empty() {
            let panel = Panel::right("plots").default_size(380.0);
            panel.show(ui, |ui| plots::show(ui, session));
        }
        CentralPanel::no_frame().show(ui, |ui| canvas.show(ui, session));
        if session.is_running {
            ui.ctx().request_repaint();
        }
    }
}

fn messages(ui: &mut Ui, session: &Session) {
    ScrollArea::vertical().max_height(90.0).show(ui, |ui| {
        if let Some(problem) = &session.problem {
            ui.colored_label(ink(Colour::FORCE), format!("Error: {problem}"));
        }
        for warning in session.sim().warnings() {
            ui.colored_label(ink(Colour::ROPE), format!("Warning: {warning}"));
        }
    });
}

fn ink(Colour([red, green, blue]): Colour) -> Color32 {
    Color32::from_rgb(red, green, blue)
}
