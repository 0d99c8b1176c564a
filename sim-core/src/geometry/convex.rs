//! Cuts a polygon of few corners into convex ones: ear clipping, then Hertel and Mehlhorn's merging.

use crate::base::{Each, Vec2};

/// A corner that turns by less than this, in radians, is no corner.
const STRAIGHT: f64 = 1e-12;
/// A corner within this angle of a cut, in radians, lies on it. That is well above the rounding of
/// corners that are meant to be in line.
const IN_LINE: f64 = 1e-9;

/// The polygon counter-clockwise, and with only the corners at which it turns.
pub(super) fn tidied(corners: &[Vec2]) -> Vec<Vec2> {
    let count = corners.len();
    let turns = |&corner: &usize| {
        let [before, here, after] = around(corners, corner);
        turn([before, here, after]).abs() > STRAIGHT || (here - before).dot(after - here) < 0.0
    };
    let mut kept: Vec<Vec2> = (0..count).filter(turns).map(|i| corners[i]).collect();
    let fan = (0..count).map(|i| corners[i].perp_dot(corners[(i + 1) % count]));
    if fan.sum::<f64>() < 0.0 {
        kept.reverse();
    }
    kept
}

/// The parts of a tidied polygon, unless it is too nearly degenerate to be cut with certainty.
pub(super) fn convex_parts(polygon: &[Vec2]) -> Option<Vec<Vec<Vec2>>> {
    if polygon.len() < 3 {
        return None;
    }
    let (mut rest, mut ears) = (polygon.to_vec(), Vec::new());
    while !is_convex(&rest) {
        let cut = |&corner: &usize| {
            let [before, _, after] = around(&rest, corner);
            before.distance_squared(after)
        };
        let corners = (0..rest.len()).filter(|&corner| is_ear(&rest, corner));
        let corner = corners.min_by(|a, b| cut(a).total_cmp(&cut(b)))?;
        ears.push(around(&rest, corner));
        rest.remove(corner);
    }
    // Each ear goes back on the part that it was cut from, if that stays convex.
    let mut parts = vec![rest];
    for [before, tip, after] in ears.into_iter().rev() {
        let (part, place) = parts.iter_mut().find_map(|part| {
            let is_cut = |&i: &usize| around(part, i)[..2] == [before, after];
            (0..part.len()).find(is_cut).map(|place| (part, place))
        })?;
        part.insert(place, tip);
        if !is_convex(part) {
            part.remove(place);
            parts.push(vec![before, tip, after]);
        }
    }
    let parts: Vec<_> = match parts.len() {
        1 => vec![polygon.to_vec()],
        _ => parts.iter().map(|part| tidied(part)).collect(),
    };
    parts.iter().all(|part| part.len() >= 3).then_some(parts)
}

fn around(polygon: &[Vec2], corner: usize) -> [Vec2; 3] {
    [polygon.len() - 1, 0, 1].each(|i| polygon[(corner + i) % polygon.len()])
}

/// The sine of the angle by which a path through three points turns left.
fn turn([before, here, after]: [Vec2; 3]) -> f64 {
    ((here - before).normalize()).perp_dot((after - here).normalize())
}

pub(super) fn is_convex(polygon: &[Vec2]) -> bool {
    (0..polygon.len()).all(|corner| turn(around(polygon, corner)) >= -STRAIGHT)
}

/// Whether the triangle at `corner` turns left, with no other corner in it or on the cut.
fn is_ear(polygon: &[Vec2], corner: usize) -> bool {
    let ear @ [a, b, c] = around(polygon, corner);
    let is_in_the_way = |&point: &Vec2| {
        let sides = [[a, b, point], [b, c, point], [c, a, point]];
        !ear.contains(&point) && sides.into_iter().all(|side| turn(side) >= -IN_LINE)
    };
    turn(ear) > IN_LINE && !polygon.iter().any(is_in_the_way)
}
