//! The strokes of each SVG shape. Errors are the end of a sentence about the element.

use std::f64::consts::{FRAC_PI_2, TAU};

use roxmltree::Node;
use svgtypes::{Length, LengthUnit, NumberListParser};

use super::path;
use crate::base::{Affine, Each, Vec2};
use crate::files::drawing::sketch::Stroke;
use crate::files::text::quoted;
use crate::geometry::{Curve, chain};

pub(super) const KINDS: [&str; 7] = [
    "path", "rect", "circle", "ellipse", "line", "polyline", "polygon",
];

pub(super) fn pixels_in(unit: LengthUnit) -> Option<f64> {
    match unit {
        LengthUnit::None | LengthUnit::Px => Some(1.0),
        LengthUnit::In => Some(96.0),
        LengthUnit::Cm => Some(96.0 / 2.54),
        LengthUnit::Mm => Some(96.0 / 25.4),
        LengthUnit::Pt => Some(96.0 / 72.0),
        LengthUnit::Pc => Some(16.0),
        _ => None,
    }
}

/// It is 0 unless it is given.
pub(super) fn length(node: Node<'_, '_>, name: &str) -> Result<f64, String> {
    let text = node.attribute(name).unwrap_or("0").trim();
    let pixels = text
        .parse()
        .ok()
        .and_then(|it: Length| Some(it.number * pixels_in(it.unit)?));
    pixels.ok_or_else(|| format!("has {name}={}, which is no fixed length", quoted(text)))
}

pub(super) fn strokes(node: Node<'_, '_>) -> Result<Vec<Stroke>, String> {
    let pair = |x, y| Ok::<_, String>(Vec2::new(length(node, x)?, length(node, y)?));
    let radii = || match ["rx", "ry"].each(|it| node.attribute(it).is_some_and(|it| it != "auto")) {
        [true, true] => pair("rx", "ry"),
        [true, false] => pair("rx", "rx"),
        [false, true] => pair("ry", "ry"),
        [false, false] => Ok(Vec2::ZERO),
    };
    let stroke = match node.tag_name().name() {
        "path" => return path::strokes(node.attribute("d").unwrap_or_default()),
        "rect" => rectangle(pair("x", "y")?, pair("width", "height")?, radii()?)?,
        "circle" => oval(pair("cx", "cy")?, pair("r", "r")?, 0.0, TAU)?,
        "ellipse" => oval(pair("cx", "cy")?, radii()?, 0.0, TAU)?,
        "line" => vec![Curve::line(pair("x1", "y1")?, pair("x2", "y2")?)],
        kind => {
            let numbers =
                NumberListParser::from(node.attribute("points").unwrap_or_default().trim());
            let numbers = numbers.collect::<Result<Vec<_>, _>>().ok();
            let numbers = numbers
                .filter(|it| it.len() % 2 == 0)
                .ok_or("has faulty points")?;
            let mut points: Vec<_> = numbers.chunks(2).map(Vec2::from_slice).collect();
            points.extend(points.first().copied().filter(|_| kind == "polygon"));
            points
                .windows(2)
                .map(|it| Curve::line(it[0], it[1]))
                .collect()
        }
    };
    Ok(vec![stroke])
}

fn oval(centre: Vec2, radii: Vec2, start: f64, sweep: f64) -> Result<Stroke, String> {
    let arcs = Curve::unit_arcs(start, sweep).filter(|_| radii.min_element() > 0.0);
    let map = Affine::from_scale_angle_translation(radii, 0.0, centre);
    chain::mapped(&Vec::from_iter(arcs), map)
}

fn rectangle(corner: Vec2, size: Vec2, radii: Vec2) -> Result<Stroke, String> {
    let (mut stroke, half) = (Vec::new(), 0.5 * size);
    let radii = if radii.min_element() > 0.0 {
        radii.min(half)
    } else {
        Vec2::ZERO
    };
    let sides = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
        .into_iter()
        .zip(0..);
    for (outward, quarter) in sides.filter(|_| size.min_element() > 0.0) {
        let [from, to] = [-1.0, 1.0]
            .each(|way| corner + half + (outward + outward.perp() * way) * (half - radii));
        stroke.push(Curve::line(from + outward * radii, to + outward * radii));
        stroke.extend(oval(to, radii, FRAC_PI_2 * f64::from(quarter), FRAC_PI_2)?);
    }
    Ok(stroke)
}
