//! Curves that follow one another: moving them, closing them, and cutting them into simple edges.

use std::f64::consts::FRAC_PI_6;

use super::broad_phase::Bounds;
use super::curve::{Curve, Form};
use super::fit::{Scrutiny, fit};
use crate::base::{Affine, Each, Vec2};
use crate::numerics::zero_between;

/// The most that an edge turns, in radians. Two edges then meet as nearly straight ones do.
const MOST_TURN: f64 = FRAC_PI_6 + 1e-9;
/// A curvature that is this share beyond those at both ends is a peak or a trough.
const PEAK: f64 = 0.01;
/// A bend below this angle over a whole curve, in radians, is rounding.
const NO_BEND: f64 = 1e-7;
/// An inflection this near an end, in the parameter, needs no cut.
const AT_END: f64 = 1e-4;
/// A curve is looked at in this many parts, and cut to this depth at most, as at a cusp.
const PARTS: usize = 16;
const DEEPEST: u32 = 12;
/// A map keeps circles round if its axes agree within this share.
const ROUND: f64 = 1e-12;

/// The curves, moved by `map`. An arc that it stretches becomes part of an ellipse.
pub(crate) fn mapped(curves: &[Curve], map: Affine) -> Result<Vec<Curve>, String> {
    let (x, y) = (map.matrix2.x_axis, map.matrix2.y_axis);
    let hand = x.perp_dot(y).signum();
    let is_similar = (x.perp() * hand).distance(y) <= ROUND * x.length();
    let mut all = Vec::with_capacity(curves.len());
    for curve in curves {
        let ends @ [from, to] = curve.ends.each(|end| map.transform_point2(end));
        match curve.form {
            Form::Line => all.push(Curve::line(from, to)),
            Form::Arc(angle) if is_similar => all.push(Curve::arc(from, to, 2.0 * hand * angle)),
            Form::Arc(_) => {
                let path = |u: f64| map.transform_point2(curve.point(2.0 * u - 1.0));
                all.extend(fit(&path, Scrutiny::SMOOTH)?);
            }
            Form::Polynomial(ref it) => {
                let turned = it.coefficients.iter().map(|&it| map.matrix2 * it);
                let mut coefficients: Vec<Vec2> = turned.collect();
                coefficients[0] += map.translation;
                all.push(Curve::polynomial(coefficients, ends));
            }
        }
    }
    Ok(all)
}

pub(crate) fn reverse(curves: &mut [Curve]) {
    curves.reverse();
    curves.iter_mut().for_each(|it| *it = it.reversed());
}

/// The longer side of a box around the curves, roughly.
pub(crate) fn size_of<'c>(curves: impl IntoIterator<Item = &'c Curve>) -> f64 {
    Bounds::around(curves.into_iter().flat_map(Curve::samples)).size()
}

/// Closes the hairline gaps in a loop. Where there is a line, it is the line that gives way.
pub(crate) fn weld(curves: &mut [Curve]) {
    for index in 0..curves.len() {
        let next = (index + 1) % curves.len();
        let ([from, end], [start, to]) = (curves[index].ends, curves[next].ends);
        if end != start && curves[index].is_line() {
            curves[index] = Curve::line(from, start);
        } else if end != start {
            curves[next] = curves[next].with_ends([end, to]);
        }
    }
}

/// Adds `curve` as edges that each turn a little and one way, with a curvature that only rises or
/// only falls. A circle then touches an edge at one point at most.
pub(super) fn push_edges(curve: Curve, edges: &mut Vec<Curve>) {
    match curve.form {
        Form::Line => edges.push(curve),
        Form::Arc(angle) => {
            let count = (2.0 * angle.abs() / MOST_TURN).ceil();
            let cut = |n: u32| 2.0 * f64::from(n) / count - 1.0;
            edges.extend((0..count as u32).map(|n| curve.part([cut(n), cut(n + 1)])));
        }
        Form::Polynomial(_) => push_spirals(curve, DEEPEST, edges),
    }
}

fn push_spirals(curve: Curve, depth: u32, edges: &mut Vec<Curve>) {
    match cut_of(&curve).filter(|_| depth > 0) {
        Some(cut) => {
            push_spirals(curve.part([-1.0, cut]), depth - 1, edges);
            push_spirals(curve.part([cut, 1.0]), depth - 1, edges);
        }
        None => edges.push(curve),
    }
}

fn cut_of(curve: &Curve) -> Option<f64> {
    let stations: [_; PARTS + 1] = std::array::from_fn(|n| {
        curve.station((2.0 * n as f64 / PARTS as f64 - 1.0) * (1.0 - AT_END))
    });
    let least = NO_BEND / size_of([curve]);
    let bent = || stations.iter().filter(|it| it.curvature.abs() > least);
    let mut pairs = bent().zip(bent().skip(1));
    if let Some((a, b)) = pairs.find(|(a, b)| a.curvature * b.curvature < 0.0) {
        let bend = |t| {
            let [_, velocity, bend] = curve.at(t);
            velocity.perp_dot(bend)
        };
        let range = [a.parameter, b.parameter];
        return Some(zero_between(bend, range, range.each(bend)));
    }
    let [first, last] = [0, PARTS].each(|end| stations[end].curvature.abs());
    let excess = |bend: f64| (bend - first.max(last)).max(first.min(last) - bend) / (bend + least);
    let excesses = bent().map(|it| (it.parameter, excess(it.curvature.abs())));
    let peak = excesses.max_by(|a, b| a.1.total_cmp(&b.1));
    let turns = (stations.windows(2)).map(|it| it[0].tangent.angle_to(it[1].tangent).abs());
    let peak = peak.filter(|peak| peak.1 > PEAK).map(|peak| peak.0);
    peak.or((turns.sum::<f64>() > MOST_TURN).then_some(0.0))
}
