//! A value over a grid of two inputs, as an SVG picture of coloured cells.

use std::collections::BTreeMap;

use super::markup::{FONT, Short, Text, put};
use crate::drawing::ticks::significant;
use crate::drawing::{Colour, Vec2};

/// In pixels: the top left corner of the cells, and their extent.
const CORNER: Vec2 = Vec2::new(78.0, 44.0);
const AREA: Vec2 = Vec2::new(370.0, 244.0);
/// A finer grid is sampled.
const MOST_CELLS: usize = 100;
const MOST_LABELS: usize = 7;
/// Points along van der Walt and Smith's viridis, which rises evenly in lightness.
const RAMP: [[u8; 3]; 5] = [
    [68, 1, 84],
    [59, 82, 139],
    [33, 145, 140],
    [94, 201, 98],
    [253, 231, 37],
];
const SHADES: u8 = 64;

/// Each cell is an x, a y and a value. One that is missing or not finite stays grey.
pub(super) fn svg(name: &str, labels: [&str; 2], cells: &[[f64; 3]]) -> String {
    let axes = [0, 1].map(|axis| {
        let mut values: Vec<f64> = cells.iter().map(|cell| cell[axis]).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        let step = values.len().div_ceil(MOST_CELLS).max(1);
        values.into_iter().step_by(step).collect::<Vec<_>>()
    });
    let size = AREA / Vec2::new(axes[0].len() as f64, axes[1].len() as f64);
    let corner = |[i, j]: [f64; 2]| CORNER + Vec2::new(i * size.x, AREA.y - (j + 1.0) * size.y);
    let finite = || cells.iter().filter(|cell| cell[2].is_finite());
    let range =
        [f64::min, f64::max].map(|pick| finite().map(|it| it[2]).reduce(pick).unwrap_or(0.0));

    let mut paths = BTreeMap::<u8, String>::new();
    let mut paint = |shade: u8, at: Vec2, size: Vec2| {
        let [x, y, w, h] = [at.x, at.y, size.x, size.y].map(|it| Short(it, 2));
        put!(paths.entry(shade).or_default(), "M{x} {y}h{w}v{h}H{x}z");
    };
    paint(0, CORNER, AREA);
    for cell in finite() {
        let place = |axis: usize| axes[axis].binary_search_by(|it| it.total_cmp(&cell[axis]));
        if let (Ok(i), Ok(j)) = (place(0), place(1)) {
            let share = (0.5 * cell[2] - 0.5 * range[0]) / (0.5 * range[1] - 0.5 * range[0]);
            let shade = 1 + (share * f64::from(SHADES - 1)).round() as u8;
            paint(shade, corner([i as f64, j as f64]), size);
        }
    }
    let (end, band) = (CORNER + AREA, AREA.y / f64::from(SHADES));
    for shade in 1..=SHADES {
        paint(
            shade,
            Vec2::new(end.x + 14.0, end.y - band * f64::from(shade)),
            Vec2::new(14.0, band),
        );
    }

    let (name, ink) = (Text(name, 60), Colour::INK);
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 560 340\" width=\"560\" \
         height=\"340\" role=\"img\" aria-label=\"Map: {name}\" font-family=\"{FONT}\" \
         font-size=\"12\" fill=\"{ink}\" shape-rendering=\"crispEdges\">\
         <rect width=\"560\" height=\"340\" fill=\"#fff\"/>\
         <text x=\"{}\" y=\"26\" font-size=\"16\">{name}</text>",
        CORNER.x
    );
    for (shade, path) in paths {
        put!(out, "<path d=\"{path}\" fill=\"{}\"/>", colour(shade));
    }
    let mut label = |at: Vec2, anchor: &str, turn: i32, text: &str| {
        let (x, y, text) = (Short(at.x, 1), Short(at.y, 1), Text(text, 36));
        put!(
            out,
            "<text transform=\"translate({x} {y}) rotate({turn})\" dy=\"4\" "
        );
        put!(out, "text-anchor=\"{anchor}\">{text}</text>");
    };
    for (axis, values) in axes.iter().enumerate() {
        for (index, &value) in values
            .iter()
            .enumerate()
            .step_by(values.len().div_ceil(MOST_LABELS).max(1))
        {
            let (middle, text) = (
                corner([index as f64; 2]) + 0.5 * size,
                significant(value, 4),
            );
            match axis {
                0 => label(Vec2::new(middle.x, end.y + 12.0), "middle", 0, &text),
                _ => label(Vec2::new(CORNER.x - 6.0, middle.y), "end", 0, &text),
            }
        }
    }
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        let value = significant(range[0] * (1.0 - share) + range[1] * share, 5);
        label(
            Vec2::new(end.x + 34.0, end.y - share * AREA.y),
            "start",
            0,
            &value,
        );
    }
    let middle = CORNER + 0.5 * AREA;
    label(Vec2::new(middle.x, end.y + 34.0), "middle", 0, labels[0]);
    label(Vec2::new(16.0, middle.y), "middle", -90, labels[1]);
    out + "</svg>"
}

/// Shade 0 stands for no value.
fn colour(shade: u8) -> Colour {
    let Some(shade) = shade.checked_sub(1) else {
        return Colour::GRID;
    };
    let along = f64::from(shade) / f64::from(SHADES - 1) * (RAMP.len() - 1) as f64;
    let first = (along as usize).min(RAMP.len() - 2);
    let mix = |channel: usize| {
        let [from, to] = [first, first + 1].map(|stop| f64::from(RAMP[stop][channel]));
        (from + (to - from) * (along - first as f64)).round() as u8
    };
    Colour([0, 1, 2].map(mix))
}
