//! The curves of each kind of DXF entity. Errors are the end of a sentence about the entity.

use std::f64::consts::TAU;

use super::nurbs;
use super::records::{Record, number};
use crate::base::{Affine, Each, Vec2};
use crate::files::drawing::sketch::Stroke;
use crate::geometry::{Curve, chain};

const CURVES: [&str; 7] = [
    "LINE",
    "ARC",
    "CIRCLE",
    "ELLIPSE",
    "LWPOLYLINE",
    "POLYLINE",
    "SPLINE",
];
/// These may well be the part, so they are refused and not passed over.
const SOLIDS: [&str; 6] = ["REGION", "3DSOLID", "BODY", "3DFACE", "MESH", "MLINE"];
/// An entity is flat in the x-y plane if it tilts by less than this, in radians.
const LEVEL: f64 = 1e-6;
/// Two angles within this many radians are the same, as 6.283185 is a whole turn.
const SAME_ANGLE: f64 = 1e-6;
const NOT_FLAT: &str = "is not flat in the x-y plane: flatten the drawing";
const EXPLODE: &str = "cannot be read: explode it into lines and arcs";

pub(super) fn has_a_shape(kind: &str) -> bool {
    CURVES.contains(&kind) || SOLIDS.contains(&kind)
}

/// An entity's curves, and the map from their axes to those of its block.
pub(super) fn stroke(entity: &[Record<'_>]) -> Result<(Stroke, Affine), String> {
    let head = &entity[0];
    let (stroke, heights) = match head.kind {
        "LINE" => {
            let heights = vec![head.number_or(30, 0.0)?, head.number_or(31, 0.0)?];
            (vec![Curve::line(head.point(10)?, head.point(11)?)], heights)
        }
        "SPLINE" => (nurbs::stroke(head)?, head.numbers(30)?),
        "ARC" | "CIRCLE" => return circle(head),
        "ELLIPSE" => return ellipse(head),
        "LWPOLYLINE" => return Ok((polyline(head, light_vertices(head)?)?, own_axes(head)?)),
        // Its flags are 8 if it is in space, and 16 or 64 if it is a mesh.
        "POLYLINE" if head.whole(70)? & (16 | 64) == 0 => {
            let (mut vertices, mut heights) = (Vec::new(), Vec::new());
            // A vertex with the flag 16 only steers the others.
            for vertex in entity[1..]
                .iter()
                .filter(|it| it.whole(70).unwrap_or(0) & 16 == 0)
            {
                vertices.push((vertex.point(10)?, vertex.number_or(42, 0.0)?));
                heights.push(vertex.number_or(30, 0.0)?);
            }
            match head.whole(70)? & 8 {
                0 => return Ok((polyline(head, vertices)?, own_axes(head)?)),
                _ => (polyline(head, vertices)?, heights),
            }
        }
        _ => return Err(EXPLODE.into()),
    };
    let size = chain::size_of(&stroke);
    match size <= 0.0
        || heights
            .iter()
            .all(|z| (z - heights[0]).abs() <= LEVEL * size)
    {
        true => Ok((stroke, Affine::IDENTITY)),
        false => Err(NOT_FLAT.into()),
    }
}

/// Whether an entity is seen from the front, 1, or from the back, -1, as a mirrored one is.
fn facing(record: &Record<'_>) -> Result<f64, String> {
    let (tilt, z) = (record.offset(210)?, record.number_or(230, 1.0)?);
    (tilt.length() <= LEVEL * z.abs())
        .then_some(z.signum())
        .ok_or(NOT_FLAT.into())
}

/// From the axes in which an entity's points are given.
pub(super) fn own_axes(record: &Record<'_>) -> Result<Affine, String> {
    Ok(Affine::from_scale(Vec2::new(facing(record)?, 1.0)))
}

/// The unit circle, counter-clockwise from one angle to another. The same angle means all of it.
fn arcs(start: f64, end: f64) -> Stroke {
    let sweep = (end - start).rem_euclid(TAU);
    let is_whole = sweep.min(TAU - sweep) <= SAME_ANGLE;
    Curve::unit_arcs(start, if is_whole { TAU } else { sweep }).collect()
}

fn circle(record: &Record<'_>) -> Result<(Stroke, Affine), String> {
    let (radius, centre) = (Vec2::splat(record.number(40)?.abs()), record.point(10)?);
    let stroke = match record.kind {
        "CIRCLE" => arcs(0.0, TAU),
        _ => match [record.number(50)?, record.number(51)?].each(f64::to_radians) {
            [start, end] if (end - start).abs() <= SAME_ANGLE => Vec::new(),
            [start, end] => arcs(start, end),
        },
    };
    let map = Affine::from_scale_angle_translation(radius, 0.0, centre);
    Ok((stroke, own_axes(record)? * map))
}

fn ellipse(record: &Record<'_>) -> Result<(Stroke, Affine), String> {
    let major = record.point(11)?;
    let minor = major.perp() * (record.number(40)? * facing(record)?);
    let stroke = arcs(record.number_or(41, 0.0)?, record.number_or(42, TAU)?);
    Ok((stroke, Affine::from_cols(major, minor, record.point(10)?)))
}

/// The points and bulges of an `LWPOLYLINE`.
fn light_vertices(record: &Record<'_>) -> Result<Vec<(Vec2, f64)>, String> {
    let mut vertices = Vec::<(Vec2, f64)>::new();
    for &(code, value) in &record.groups {
        match (code, vertices.last_mut()) {
            (10, _) => vertices.push((Vec2::new(number(value)?, f64::NAN), 0.0)),
            (20, Some(vertex)) => vertex.0.y = number(value)?,
            (42, Some(vertex)) => vertex.1 = number(value)?,
            _ => {}
        }
    }
    let is_whole = vertices.iter().all(|vertex| vertex.0.is_finite());
    is_whole
        .then_some(vertices)
        .ok_or("has a vertex with no y".into())
}

/// A bulge is the tangent of a quarter of the turn from its vertex to the next.
fn polyline(record: &Record<'_>, mut vertices: Vec<(Vec2, f64)>) -> Result<Stroke, String> {
    if record.whole(70)? & 1 != 0 {
        vertices.extend(vertices.first().copied());
    }
    let segments = vertices.windows(2).filter(|it| it[0].0 != it[1].0);
    Ok((segments.map(|it| Curve::arc(it[0].0, it[1].0, 4.0 * it[0].1.atan()))).collect())
}
