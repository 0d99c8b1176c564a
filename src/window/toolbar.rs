//! Run, pause, step, reset and scrub.

use eframe::egui::{Button, Checkbox, ComboBox, Key, RichText, Slider, Ui};

use super::canvas::{Canvas, VELOCITY};
use super::ink;
use super::session::Session;
use crate::drawing::ticks::significant;
use crate::drawing::{Colour, Owner};

const SPEEDS: [f64; 6] = [0.05, 0.25, 0.5, 1.0, 4.0, 20.0];

pub(super) fn show(ui: &mut Ui, session: &mut Session, canvas: &mut Canvas) {
    let is_typing = ui.memory(|memory| memory.focused().is_some());
    let is_space = !is_typing && ui.input(|input| input.key_pressed(Key::Space));
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        let mut button = |text| ui.add_sized([60.0, 24.0], Button::new(text)).clicked();
        if button(if session.is_running { "Pause" } else { "Run" }) || is_space {
            session.is_running = !session.is_running;
        }
        if button("Step") {
            session.is_running = false;
            session.step();
        }
        if button("Reset") {
            session.reset();
        }
        ui.separator();
        let speed = ComboBox::from_label("Speed").width(60.0);
        (speed.selected_text(format!("{}×", session.speed))).show_ui(ui, |ui| {
            for speed in SPEEDS {
                ui.selectable_value(&mut session.speed, speed, format!("{speed}×"));
            }
        });
        ui.separator();
        let [velocities, forces] = &mut canvas.arrows;
        ui.checkbox(velocities, RichText::new("Velocities").color(ink(VELOCITY)));
        ui.checkbox(forces, RichText::new("Forces").color(ink(Colour::FORCE)));
        if ui.button("Fit view").clicked() {
            (canvas.chosen_view, canvas.followed) = (None, None);
        }
        follow(ui, canvas);
        ui.separator();
        scrubber(ui, session);
    });
    ui.add_space(2.0);
}

fn follow(ui: &mut Ui, canvas: &mut Canvas) {
    let body = match canvas.selection {
        Some(Owner::Body(index)) => Some(index),
        _ => canvas.followed,
    };
    let mut is_on = body.is_some() && body == canvas.followed;
    let checkbox = ui.add_enabled(body.is_some(), Checkbox::new(&mut is_on, "Follow"));
    if checkbox
        .on_disabled_hover_text("Click a body first")
        .changed()
    {
        canvas.followed = body.filter(|_| is_on);
    }
}

fn scrubber(ui: &mut Ui, session: &mut Session) {
    ui.spacing_mut().slider_width = (ui.available_width() - 190.0).max(80.0);
    let (mut frame, label) = (session.cursor(), ui.label("Frame"));
    let slider = Slider::new(&mut frame, 0..=session.last_frame()).show_value(false);
    let slider = ui.add(slider.smart_aim(false).trailing_fill(true));
    if slider.labelled_by(label.id).changed() {
        session.seek(frame);
    }
    ui.monospace(format!("t = {} s", significant(session.sim().time(), 7)));
}
