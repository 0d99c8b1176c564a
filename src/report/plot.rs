//! A meter's plot, as an SVG picture.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::markup::{FONT, Text};
use crate::drawing::chart::{Chart, is_finite};
use crate::drawing::marks::Marks;
use crate::drawing::ticks::{round_step, tick_label};
use crate::drawing::{Colour, nth_colour, shortened};

/// The most stretches of a run that a curve is drawn from.
pub(super) const FULL_DETAIL: usize = 2048;
const SIZE: (u32, u32) = (560, 340);
/// plotters rounds to whole pixels, so it draws this much larger, and the picture is shrunk.
const ZOOM: u32 = 4;
const LABEL_SIZE: u32 = 12 * ZOOM;

/// plotters is given each axis in units of its round step, so no data can upset its arithmetic.
struct Axis {
    step: f64,
    /// In steps.
    start: f64,
    length: f64,
}

impl Axis {
    fn holding(values: impl Iterator<Item = f64> + Clone, is_tight: bool) -> Self {
        let mut low = values.clone().reduce(f64::min).unwrap_or(0.0);
        let mut high = values.reduce(f64::max).unwrap_or(0.0);
        let size = low.abs().max(high.abs());
        // A constant with some rounding on it should look constant.
        if high - low <= 1e-7 * size || size < 1e-290 {
            let margin = if size < 1e-290 { 1.0 } else { 0.1 * size };
            (low, high) = ((low - margin).max(f64::MIN), (high + margin).min(f64::MAX));
        }
        let step = round_step(high / 7.0 - low / 7.0);
        let (start, end) = ((low / step + 1e-6).floor(), high / step);
        let end = if is_tight { end } else { (end - 1e-6).ceil() };
        Self {
            step,
            start,
            length: end - start + 1e-9,
        }
    }

    fn position(&self, value: f64) -> f64 {
        value / self.step - self.start
    }

    fn label(&self, position: f64) -> String {
        let value = (self.start + position.round()) * self.step;
        match (position - position.round()).abs() < 1e-6 && value.is_finite() {
            true => tick_label(value),
            false => String::new(),
        }
    }

    fn ticks(&self) -> usize {
        self.length as usize + 1
    }
}

pub(super) fn svg(chart: &Chart, marks: &Marks, detail: usize) -> String {
    let mut drawn = String::new();
    let cursor = draw(chart, marks, detail, &mut drawn).unwrap_or_default();
    // plotters would write each dash as an element of its own.
    for index in (0..chart.curves.len()).filter(|&index| chart.hides_another(index)) {
        let stroke = format!(
            "stroke=\"{}\"",
            nth_colour(index).to_string().to_uppercase()
        );
        drawn = drawn.replace(&stroke, &format!("{stroke} stroke-dasharray=\"22\""));
    }
    let body = drawn.split_once('>').map_or("</svg>", |(_, body)| body);
    let ((width, height), name) = (SIZE, Text(&chart.name, 200));
    let (full_width, full_height) = (width * ZOOM, height * ZOOM);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {full_width} {full_height}\" \
         width=\"{width}\" height=\"{height}\" role=\"img\" aria-label=\"Plot: {name}\" \
         stroke-linejoin=\"round\"{cursor}>{body}"
    )
}

fn rgb(Colour([red, green, blue]): Colour) -> RGBColor {
    RGBColor(red, green, blue)
}

/// Returns the attribute that tells the page's script where each time lies.
fn draw(chart: &Chart, marks: &Marks, detail: usize, out: &mut String) -> Option<String> {
    let curves: Vec<_> = chart.curves.iter().map(|c| c.points(detail)).collect();
    let finite = || curves.iter().flatten().filter(|&&point| is_finite(point));
    let x = Axis::holding(finite().map(|point| point[0]), chart.x.is_none());
    let y = Axis::holding(finite().map(|point| point[1]), false);
    let widest = (0..y.ticks()).map(|n| y.label(n as f64).len()).max()? as u32;

    let area = SVGBackend::with_string(out, (SIZE.0 * ZOOM, SIZE.1 * ZOOM)).into_drawing_area();
    area.fill(&WHITE).ok()?;
    let mut plot = ChartBuilder::on(&area)
        .margin(8 * ZOOM)
        .margin_top(if curves.len() > 1 { 58 } else { 40 } * ZOOM)
        .margin_right(24 * ZOOM)
        .x_label_area_size(40 * ZOOM)
        .y_label_area_size((30 + 7 * widest) * ZOOM)
        .build_cartesian_2d(0.0..x.length, 0.0..y.length)
        .ok()?;
    let text = |size: u32, colour| (FONT, size * 5 / 4).into_font().color(&rgb(colour));
    let labels: Vec<&str> = chart.curves.iter().map(|curve| &*curve.label).collect();
    plot.configure_mesh()
        .x_labels(x.ticks())
        .y_labels(y.ticks())
        .x_label_formatter(&|&position| x.label(position))
        .y_label_formatter(&|&position| y.label(position))
        .x_desc(shortened(&chart.x_label, 60))
        .y_desc(shortened(&labels.join(", "), 44))
        .max_light_lines(0)
        .bold_line_style(rgb(Colour::GRID).stroke_width(ZOOM))
        .axis_style(rgb(Colour::FAINT_INK).stroke_width(ZOOM))
        .set_all_tick_mark_size(4 * ZOOM)
        .label_style(text(LABEL_SIZE, Colour::FAINT_INK))
        .axis_desc_style(text(13 * ZOOM, Colour::INK))
        .draw()
        .ok()?;

    let (across, down) = plot.plotting_area().get_pixel_range();
    let zoom = ZOOM as i32;
    let (title, heading) = (shortened(&chart.name, 50), text(16 * ZOOM, Colour::INK));
    (area.draw_text(&title, &heading, (across.start, 12 * zoom))).ok()?;
    for (line, tally) in (0..).zip(marks.drawn().filter(|_| chart.x.is_none())) {
        let places = tally.times.iter().map(|&time| x.position(time));
        let places = places.filter(|it| (0.0..=x.length).contains(it));
        for (index, at) in places
            .map(|it| plot.backend_coord(&(it, 0.0)).0)
            .enumerate()
        {
            let pen = rgb(Colour::FAINT_INK).stroke_width(ZOOM / 2);
            area.draw(&PathElement::new([(at, down.start), (at, down.end)], pen))
                .ok()?;
            if index == 0 {
                // The name goes on the side that has room for it.
                let is_left = 2 * at > across.start + across.end;
                let (side, gap) = if is_left {
                    (HPos::Right, -3)
                } else {
                    (HPos::Left, 3)
                };
                let style = text(10 * ZOOM, Colour::FAINT_INK).pos(Pos::new(side, VPos::Top));
                let corner = (at + gap * zoom, down.start + (3 + 12 * (line % 8)) * zoom);
                area.draw_text(&shortened(&tally.name, 24), &style, corner)
                    .ok()?;
            }
        }
    }
    let mut left = across.start;
    for (index, (curve, points)) in chart.curves.iter().zip(&curves).enumerate() {
        let pen = rgb(nth_colour(index)).stroke_width(2 * ZOOM);
        let place = |point: &[f64; 2]| (x.position(point[0]), y.position(point[1]));
        let is_scattered = chart.x.is_some() && curve.is_thinned(detail) && {
            let is_leap = |leg: &&[[f64; 2]]| (leg[1][0] - leg[0][0]).abs() > 0.5 * x.step;
            10 * points.windows(2).filter(is_leap).count() > points.len()
        };
        for piece in points.split(|&point| !is_finite(point)) {
            if curve.is_dotted {
                let radius = if points.len() > 200 { 6 } else { 12 };
                plot.draw_series(
                    piece
                        .iter()
                        .map(|at| Circle::new(place(at), radius, pen.filled())),
                )
            } else if piece.len() == 1 || is_scattered {
                let dots = piece.iter().step_by(3).map(place);
                plot.draw_series(dots.map(|at| Circle::new(at, 6, pen.filled())))
            } else {
                plot.draw_series(LineSeries::new(piece.iter().map(place), pen))
            }
            .ok()?;
        }
        if curves.len() > 1 {
            let key = vec![(left, 44 * zoom), (left + 16 * zoom, 44 * zoom)];
            match curve.is_dotted {
                true => area.draw(&Circle::new((left + 8 * zoom, 44 * zoom), 12, pen.filled())),
                false => area.draw(&PathElement::new(key, pen)),
            }
            .ok()?;
            let label = shortened(&curve.label, 60 / curves.len() - 3);
            let style = text(LABEL_SIZE, Colour::INK);
            (area.draw_text(&label, &style, (left + 21 * zoom, 39 * zoom))).ok()?;
            left += (34 + 7 * label.chars().count() as i32) * zoom;
        }
    }
    area.present().ok()?;
    let [start, end] = [x.start, x.start + x.length].map(|steps| steps * x.step);
    let (left, right, top, bottom) = (across.start, across.end, down.start, down.end);
    let cursor = format!(" data-time=\"{start:e} {end:e} {left} {right} {top} {bottom}\"");
    chart.x.is_none().then_some(cursor)
}
