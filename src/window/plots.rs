//! A live plot of each meter.

use eframe::egui::{ScrollArea, Ui, vec2};
use egui_plot::{GridInput, GridMark, Line, LineStyle, Plot, Points, VLine};

use super::ink;
use super::session::Session;
use crate::drawing::chart::Chart;
use crate::drawing::ticks::{multiples, round_step, significant, tick_label};
use crate::drawing::{Colour, nth_colour, shortened};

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
                    ui.colored_label(ink(nth_colour(place)), format!("{label} = {value}"));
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
        .x_grid_spacer(round_marks)
        .y_grid_spacer(round_marks)
        .grid_spacing(1.0..=2.0)
        .grid_color(ink(Colour::GRID))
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
            let (colour, label) = (ink(nth_colour(place)), shortened(&curve.label, 30));
            let style = match chart.hides_another(place) {
                true => LineStyle::Dashed { length: 6.0 },
                false => LineStyle::Solid,
            };
            for piece in curve.points(DETAIL).split(|point| !is_plottable(point)) {
                let line = Line::new(&label, piece.to_vec()).style(style);
                plot.line(line.color(colour).width(1.8));
            }
            let now = [chart.x.map_or(time, |x| readings[x]), readings[curve.y]];
            if is_plottable(&now) {
                plot.points(Points::new(label, vec![now]).color(colour).radius(3.5));
            }
        }
        for tally in session.marks.drawn().filter(|_| chart.x.is_none()) {
            for &time in &tally.times {
                plot.vline(
                    VLine::new(shortened(&tally.name, 30), time).color(ink(Colour::FAINT_INK)),
                );
            }
        }
        if chart.x.is_none() && session.cursor() < session.last_frame() {
            plot.vline(VLine::new("now", time).color(ink(Colour::FORCE)));
        }
    });
}

/// egui_plot's own marks are powers of ten, which can leave an axis with a single label.
fn round_marks(input: GridInput) -> Vec<GridMark> {
    let (low, high) = input.bounds;
    let step_size = round_step((high - low) / 7.0);
    let mark = |value| GridMark { value, step_size };
    multiples(step_size, low, high).map(mark).collect()
}
