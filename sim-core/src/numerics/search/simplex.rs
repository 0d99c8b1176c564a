//! Nelder and Mead's simplex, for a minimum on a kink, at a jump, or beside points that fail.

use super::{Batch, CalledOff, Interval, Point, inside, scales, shifted};
use crate::base::sort_seldom;

/// The simplex's first and last size, in scales.
const SIZES: [f64; 2] = [0.02, 1e-9];
const ITERATIONS_FOR_A_COORDINATE: usize = 200;
/// A simplex can collapse short of the minimum, so it starts again until it stays within this many
/// scales of where it started.
const SAME_PLACE: f64 = 1e-6;
const MOST_STARTS: u32 = 6;

/// Improves `best`, and returns whether it has converged.
pub(super) fn descend(
    evaluate: &mut Batch<'_, f64>,
    intervals: &[Interval],
    best: &mut (Point, f64),
) -> Result<bool, CalledOff> {
    for _ in 0..MOST_STARTS {
        let (start, scales) = (best.0.clone(), scales(intervals, &best.0));
        if !collapse(evaluate, intervals, best)? {
            return Ok(false);
        }
        if (&best.0 - start).component_div(&scales).amax() <= SAME_PLACE {
            return Ok(true);
        }
    }
    Ok(false)
}

fn collapse(
    evaluate: &mut Batch<'_, f64>,
    intervals: &[Interval],
    best: &mut (Point, f64),
) -> Result<bool, CalledOff> {
    let mut visit = |points: Vec<Point>| -> Result<Vec<(Point, f64)>, CalledOff> {
        let points: Vec<Point> = points.iter().map(|it| inside(intervals, it)).collect();
        let values = evaluate(&points)?.into_iter();
        Ok((points
            .into_iter()
            .zip(values.map(|it| it.unwrap_or(f64::INFINITY))))
        .collect())
    };
    let (count, scales) = (best.0.len(), scales(intervals, &best.0));
    let offset = |i: usize| intervals[i].offsets(best.0[i], SIZES[0] * scales[i])[0];
    let mut corners = visit((0..count).map(|i| shifted(&best.0, i, offset(i))).collect())?;
    corners.insert(0, best.clone());
    for _ in 0..ITERATIONS_FOR_A_COORDINATE * count {
        sort_seldom(&mut corners, |a, b| a.1.total_cmp(&b.1));
        best.clone_from(&corners[0]);
        let distance = |corner: &(Point, f64)| (&corner.0 - &best.0).component_div(&scales).amax();
        if corners.iter().all(|corner| distance(corner) <= SIZES[1]) {
            return Ok(true);
        }
        let (worst, others) = (&corners[count], &corners[..count]);
        let middle = others.iter().map(|it| &it.0).sum::<Point>() / count as f64;
        let mut along = |share: f64| Ok(visit(vec![middle.lerp(&worst.0, share)])?.remove(0));
        let reflected = along(-1.0)?;
        let next = if reflected.1 < best.1 {
            let expanded = along(-2.0)?;
            Some(if expanded.1 < reflected.1 {
                expanded
            } else {
                reflected
            })
        } else if reflected.1 < others[count - 1].1 {
            Some(reflected)
        } else {
            let contracted = along(if reflected.1 < worst.1 { -0.5 } else { 0.5 })?;
            (contracted.1 < reflected.1.min(worst.1)).then_some(contracted)
        };
        match next {
            Some(next) => corners[count] = next,
            None => {
                let halfway = corners.drain(1..).map(|it| it.0.lerp(&best.0, 0.5));
                let halfway = visit(halfway.collect())?;
                corners.extend(halfway);
            }
        }
    }
    Ok(false)
}
