//! The strokes of an SVG path's data. Errors are the end of a sentence about the path.

use std::f64::consts::TAU;

use svgtypes::{PathParser, PathSegment};

use crate::base::{Affine, Vec2};
use crate::files::drawing::sketch::Stroke;
use crate::geometry::{Curve, chain};

pub(super) fn strokes(data: &str) -> Result<Vec<Stroke>, String> {
    let (mut strokes, mut stroke) = (Vec::new(), Vec::new());
    let (mut start, mut pen, mut last_controls) = (Vec2::ZERO, Vec2::ZERO, Vec::<Vec2>::new());
    for segment in PathParser::from(data) {
        let segment = segment.map_err(|error| format!("has faulty data: {error}"))?;
        let origin = if segment.is_abs() { Vec2::ZERO } else { pen };
        let at = |x: f64, y: f64| origin + Vec2::new(x, y);
        // A smooth curve mirrors the last handle of one of its own degree.
        let mirrored = |degree: usize| match last_controls.len() == degree + 1 {
            true => 2.0 * pen - last_controls[degree - 1],
            false => pen,
        };
        let controls = match segment {
            PathSegment::MoveTo { x, y, .. } => {
                start = at(x, y);
                vec![start]
            }
            PathSegment::LineTo { x, y, .. } => vec![pen, at(x, y)],
            PathSegment::HorizontalLineTo { x, .. } => vec![pen, pen.with_x(origin.x + x)],
            PathSegment::VerticalLineTo { y, .. } => vec![pen, pen.with_y(origin.y + y)],
            PathSegment::ClosePath { .. } => vec![pen, start],
            PathSegment::Quadratic { x1, y1, x, y, .. } => vec![pen, at(x1, y1), at(x, y)],
            PathSegment::SmoothQuadratic { x, y, .. } => vec![pen, mirrored(2), at(x, y)],
            PathSegment::CurveTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
                ..
            } => vec![pen, at(x1, y1), at(x2, y2), at(x, y)],
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                vec![pen, mirrored(3), at(x2, y2), at(x, y)]
            }
            PathSegment::EllipticalArc {
                rx,
                ry,
                x_axis_rotation,
                large_arc,
                sweep,
                x,
                y,
                ..
            } => {
                let (radii, tilt) = (Vec2::new(rx, ry).abs(), x_axis_rotation.to_radians());
                stroke.extend(arc([pen, at(x, y)], radii, tilt, large_arc, sweep)?);
                vec![at(x, y)]
            }
        };
        if controls.iter().any(|&it| it != controls[0]) {
            stroke.push(Curve::bezier(&controls));
        }
        if let PathSegment::MoveTo { .. } | PathSegment::ClosePath { .. } = segment {
            strokes.push(std::mem::take(&mut stroke));
        }
        (pen, last_controls) = (controls[controls.len() - 1], controls);
    }
    strokes.push(stroke);
    strokes.retain(|stroke| !stroke.is_empty());
    Ok(strokes)
}

/// An arc of an ellipse, which grows if it is too small to join the `ends`. It is worked out in
/// axes that make the ellipse the unit circle.
fn arc(
    [from, to]: [Vec2; 2],
    radii: Vec2,
    tilt: f64,
    is_large: bool,
    turns_left: bool,
) -> Result<Stroke, String> {
    if from == to || radii.min_element() == 0.0 {
        return Ok(vec![Curve::line(from, to)]);
    }
    let half = Vec2::from_angle(-tilt).rotate(0.5 * (to - from)) / radii;
    let growth = half.length().max(1.0);
    let short = 2.0 * half.length().min(1.0).asin();
    let sweep = if is_large { TAU - short } else { short } * if turns_left { 1.0 } else { -1.0 };
    let map = Affine::from_scale_angle_translation(radii * growth, tilt, from.midpoint(to));
    chain::mapped(
        &Curve::arc(-half / growth, half / growth, sweep).in_short_arcs(),
        map,
    )
}
