//! A live plot of each meter.

use eframe::egui::{ScrollArea, Ui, vec2};
use egui_plot::{Line, Plot, Points, VLine};

use super::session::Session;
use crate::drawing::chart::Chart;
use crate::drawing::ticks::{significant, tick_label};
use crate::drawing::{Colour, shortened};

const DETAIL: usize = 1024;
const HEIGHTS: [f32; 2] = [150.0, 300.0];
/// The height of a meter's name and values.
const CAPTION: f32 = 62.0;
/// egui_plot cannot scale an axis that reaches farther than this.
const FARTHEST: f64 = 1e100;

pub(super) fn show(ui: &mut Ui, session: &Session) {
    let share = ui.available_height() / session.charts.len() as f32 - CAPTION;
    let height = share.clamp(HEIGHTS[0], HEIGHTS[1]);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (index, chart) in session.charts.iter().enumerate() {
            ui.add_space(4.0);
            ui.strong(shortened(&chart.name, 60));
            ui.horizontal_wrapped(|ui| {
                for (place, curve) in chart.curves.iter().enumerate() {
                    let value = significant(session.readings()[curve.y], 5);
                    let label = shortened(&curve.label, 30);
                    ui.colored_label(Colour::nth(place), format!("{label} = {value}"));
                }
            });
            if ui.is_rect_visible(ui.cursor().with_max_y(ui.cursor().top() + height)) {
                plot(ui, session, (index, chart), height);
            } else {
                ui.allocate_space(vec2(1.0, height));
            }
        }
    });
}

fn plot(ui: &mut Ui, session: &Session, (index, chart): (usize, &Chart), height: f32) {
    let is_plottable = |point: &[f64; 2]| point.iter().all(|value| value.abs() < FARTHEST);
    let mut plot = Plot::new(index)
        .height(height)
        .allow_scroll(false)
        .x_axis_label(shortened(&chart.x_label, 60))
        .x_axis_formatter(|mark, _| tick_label(mark.value))
        .y_axis_formatter(|mark, _| tick_label(mark.value))
        .grid_color(Colour::ANCHORED.into())
        .y_axis_min_width(36.0);
    // A constant with some rounding on it should look constant.
    for [low, high] in chart.curves.iter().map(|curve| curve.extremes()) {
        if high - low <= 1e-7 * high.abs() && is_plottable(&[low, high]) {
            plot = plot.include_y(0.95 * low).include_y(1.05 * high);
        }
    }
    plot.show(ui, |plot| {
        let (time, readings) = (session.sim().time(), session.readings());
        for (place, curve) in chart.curves.iter().enumerate() {
            let (colour, label) = (Colour::nth(place), shortened(&curve.label, 30));
            for piece in curve.points(DETAIL).split(|point| !is_plottable(point)) {
                plot.line(Line::new(&label, piece.to_vec()).color(colour).width(1.8));
            }
            let now = [chart.x.map_or(time, |x| readings[x]), readings[curve.y]];
            if is_plottable(&now) {
                plot.points(Points::new(label, vec![now]).color(colour).radius(3.5));
            }
        }
        if chart.x.is_none() && session.cursor() < session.last_frame() {
            plot.vline(VLine::new("now", time).color(Colour::FORCE));
        }
    });
}
