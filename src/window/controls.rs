//! A slider, text box or button for each input.

use std::collections::BTreeMap;

use eframe::egui::{Button, Slider, SliderClamping, TextEdit, Ui};
use sim_core::InputId;
use sim_core::plumbing::view::{InputKind, InputView};

use super::ink;
use super::session::Session;
use crate::drawing::ticks::significant;
use crate::drawing::{Colour, shortened};

#[derive(Default)]
pub(super) struct Controls {
    /// What is being typed, which need not be a number yet.
    drafts: BTreeMap<InputId, String>,
}

impl Controls {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session) {
        if session.inputs.is_empty() {
            return;
        }
        ui.add_space(4.0);
        ui.heading("Inputs");
        ui.spacing_mut().slider_width = (ui.available_width() - 80.0).max(60.0);
        for input in session.inputs.clone() {
            ui.add_space(4.0);
            ui.push_id(input.id, |ui| self.control(ui, session, &input));
        }
        ui.add_space(8.0);
        ui.separator();
    }

    fn control(&mut self, ui: &mut Ui, session: &mut Session, input: &InputView) {
        let (name, mut value) = (shortened(&input.name, 80), session.value(input.id));
        match &input.kind {
            InputKind::Slider(range) => {
                let label = ui.label(name);
                // Clamping at all times would also round a value that nobody has touched.
                let slider = Slider::new(&mut value, range.clone()).clamping(SliderClamping::Edits);
                let slider = slider.custom_formatter(|value, _| significant(value, 6));
                if ui.add(slider).labelled_by(label.id).changed() {
                    session.set(input.id, value.clamp(*range.start(), *range.end()));
                }
            }
            InputKind::Text => self.text_box(ui, session, input.id, name),
            InputKind::Button => {
                let button = Button::new(name).selected(value != 0.0);
                let button = ui.add_sized([ui.available_width(), 24.0], button);
                let is_down = button.is_pointer_button_down_on() || button.clicked();
                session.hold(input.id, is_down);
            }
            InputKind::Table => {
                ui.label(format!("{name}: {}", significant(value, 6)));
            }
        }
    }

    /// The number counts when the box is left, so that typing 150 does not pass through 1 and 15.
    fn text_box(&mut self, ui: &mut Ui, session: &mut Session, input: InputId, name: String) {
        let (label, draft) = (ui.label(name), self.drafts.remove(&input));
        let was_edited = draft.is_some();
        let mut text = draft.unwrap_or_else(|| significant(session.value(input), 15));
        let field = ui.add(TextEdit::singleline(&mut text).desired_width(f32::INFINITY));
        let field = field.labelled_by(label.id);
        if !was_edited && !field.changed() {
            return;
        }
        match text.trim().parse().ok().filter(|n: &f64| n.is_finite()) {
            Some(number) if !field.has_focus() => return session.set(input, number),
            None if !field.has_focus() => {
                ui.colored_label(ink(Colour::FORCE), "This is not a number.");
            }
            _ => {}
        }
        self.drafts.insert(input, text);
    }
}
