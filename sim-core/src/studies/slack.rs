//! Keeps a step toward rest within the lengths of the ropes, where it would overstretch a slack one.
//!
//! With the step's own matrix `A` and load `f`, it becomes the `u` with the least `½·uᵀ·A·u - fᵀ·u`
//! that overstretches no rope. So one step draws any number of ropes taut or lets them go, and
//! those that stay slack have no part in it. The stops of joints are met in the same way.

use std::ops::Range;

use super::coordinates::NO_LENGTH;
use super::linearised::Linearised;
use super::relaxation::Relaxation;
use super::tension::{path_length, stiffen, stiffen_levers, stiffen_lines};
use crate::base::Fault;
use crate::dynamics::{Origin, Unilateral};
use crate::elements::Catch;
use crate::numerics::{Entries, InteriorPoint, SaddlePoint};

/// A thousand ropes take 10 to 30.
const MOST_ITERATIONS: u32 = 80;
/// As shares of a row's slop: the least slack that the method aims for, and the gap that it may leave.
const FLOOR: f64 = 0.02;
const CLOSED: f64 = 0.2;

/// The length of a rope, pulley or separator, or the stop of a joint, as it is at the start of the step.
struct Limit {
    origin: Origin,
    row: usize,
    /// Its part of `World::ends`: none for a stop, which is taken to be straight.
    ends: Range<usize>,
    gap: f64,
    /// Its length and its gap together, or infinite if it has no length.
    span: f64,
    /// The gap that it has no need to tell from 0.
    slop: f64,
    /// If it is taut.
    tension: Option<f64>,
}

/// A limit's room, as `e - e²/2L` for a gap `e` and a span `L`. Unlike the gap, that is smooth where
/// the ends of a rope meet.
struct Room {
    value: f64,
    /// Its derivative by the gap, and the gap's by coordinate.
    slope: f64,
    gradient: Vec<(usize, f64)>,
}

/// These are all of the state that was last visited.
impl Limit {
    fn all(here: &Linearised<'_>) -> Vec<Self> {
        let (work, rows) = (&*here.work, &here.work.equations().rows);
        let limits = work
            .constraints
            .all_catches()
            .filter_map(|(origin, (catch, cone))| {
                let ends = match (catch, origin) {
                    (Catch::Length, Origin::Joint(index, _)) => {
                        here.model.constraints[index].ends.clone()
                    }
                    (Catch::Stop, _) => 0..0,
                    _ => return None,
                };
                let row = cone.normals.start;
                let span = path_length(&work.kinematics.ends[ends.clone()]) + rows[row].error;
                let has_span = !ends.is_empty() && span > NO_LENGTH * here.coordinates.size;
                let mut terms = work.equations().terms_of(row).iter();
                terms.any(|term| work.moves(term.block)).then(|| Self {
                    origin,
                    row,
                    ends,
                    gap: rows[row].error,
                    span: if has_span { span } else { f64::INFINITY },
                    slop: slop(here, row),
                    tension: rows[row].is_enforced.then(|| here.multipliers[row]),
                })
            });
        limits.collect()
    }

    fn gradient(&self, here: &Linearised<'_>) -> Vec<(usize, f64)> {
        let terms = here.work.equations().terms_of(self.row).iter();
        (here.coordinates).weighted(terms.map(|term| (term.block, term.jacobian)))
    }

    /// Takes its tension out of the `load` of a step, and the stiffness of that out of its `entries`.
    fn release(&self, here: &Linearised<'_>, load: &mut [f64], entries: &mut Entries) {
        let Some(tension) = self.tension else { return };
        pull(&self.gradient(here), -tension, load);
        let ends = &here.work.kinematics.ends[self.ends.clone()];
        // A separator pushes its ends apart, which does not stiffen it.
        if let ([from, to, ..], [term, ..]) = (ends, here.work.equations().terms_of(self.row))
            && term.jacobian.linear().dot(to.p - from.p) > 0.0
        {
            stiffen_lines(entries, &here.coordinates, ends, -tension, 0.0);
        }
    }

    /// Also adds to `entries` its stiffness, for this tension and this weight of its gradient.
    fn room(
        &self,
        here: &Linearised<'_>,
        tension: f64,
        weight: f64,
        entries: &mut Entries,
    ) -> Room {
        let (coordinates, gradient) = (&here.coordinates, self.gradient(here));
        let gap = gap(here, self.row).min(self.span);
        let spare = gap.max(0.0);
        let slope = 1.0 - spare / self.span;
        stiffen(
            entries,
            &gradient,
            weight * slope * slope + tension / self.span,
        );
        let ends = &here.work.kinematics.ends[self.ends.clone()];
        stiffen_levers(entries, coordinates, ends, tension);
        stiffen_lines(entries, coordinates, ends, tension, spare);
        Room {
            value: gap - 0.5 * spare * spare / self.span,
            slope,
            gradient,
        }
    }
}

impl Room {
    fn gain(&self, step: &[f64]) -> f64 {
        let parts = self.gradient.iter().map(|&(i, part)| part * step[i]);
        self.slope * parts.sum::<f64>()
    }

    /// How far a unit tension could change the gap, against these shifts alone.
    fn compliance(&self, shifts: &[f64]) -> f64 {
        (self
            .gradient
            .iter()
            .map(|&(i, part)| part * part / shifts[i]))
        .sum()
    }
}

/// Corrects the `end` of the step from `state`, if it can, and returns the unilaterals to hold there.
pub(super) fn keep_within_lengths(
    here: &mut Linearised<'_>,
    state: &[f64],
    end: &mut Vec<f64>,
    relaxation: &Relaxation,
) -> Result<Vec<Unilateral>, Fault> {
    let mut held = here.active.unilaterals.clone();
    if here.work.constraints.limits().next().is_none() {
        return Ok(held);
    }
    here.visit(state)?;
    let limits = Limit::all(here);
    here.visit(end)?;
    let Some(method) = first_guess(here, relaxation, &limits) else {
        return Ok(held);
    };
    let Some(found) = least(here, state, relaxation, &limits, method)? else {
        return Ok(held);
    };
    *end = found;
    for limit in &limits {
        let place = held.binary_search_by_key(&limit.origin, |it| it.origin);
        match (place, gap(here, limit.row) <= limit.slop) {
            (Err(place), true) => held.insert(place, Unilateral::of_joint(limit.origin, 0.0, true)),
            (Ok(place), false) => drop(held.remove(place)),
            _ => {}
        }
    }
    Ok(held)
}

/// `None` unless the state last visited overstretches a rope that was slack.
fn first_guess(
    here: &Linearised<'_>,
    relaxation: &Relaxation,
    limits: &[Limit],
) -> Option<InteriorPoint> {
    let excess = |it: &Limit| it.gap.min(0.0) - gap(here, it.row) - CLOSED * it.slop;
    let overstretched = (limits.iter()).filter(|it| it.tension.is_none() && excess(it) > 0.0);
    let worst = overstretched.max_by(|a, b| excess(a).total_cmp(&excess(b)))?;
    // About the most tension that it could need: the whole step's work, over its own stroke.
    let stroke = worst.gap - gap(here, worst.row);
    let work: f64 = (relaxation.load.iter().zip(&relaxation.step))
        .map(|(force, change)| force * change)
        .sum();
    let slack = |it: &Limit| it.gap.max(0.5 * stroke.min(it.span));
    let product = work.abs() / stroke * slack(worst);
    let tension = |it: &Limit| product / slack(it) + it.tension.map_or(0.0, f64::abs);
    Some(InteriorPoint {
        slacks: limits.iter().map(slack).collect(),
        multipliers: limits.iter().map(tension).collect(),
        floors: limits.iter().map(|it| FLOOR * it.slop).collect(),
    })
}

/// The end of the step, which it leaves visited, or `None` if the method does not converge.
fn least(
    here: &mut Linearised<'_>,
    state: &[f64],
    relaxation: &Relaxation,
    limits: &[Limit],
    mut method: InteriorPoint,
) -> Result<Option<Vec<f64>>, Fault> {
    // Taut ropes are limits like the others here, and not restraints.
    let is_limit = |&(row, _): &_| limits.binary_search_by_key(&row, |it| it.row).is_ok();
    let others = (0..here.restraints.len()).filter(|&i| !here.rows.get(i).is_some_and(is_limit));
    let restraints = Vec::from_iter(others.map(|i| here.restraints[i].clone()));
    let rows = Vec::from_iter(here.rows.iter().copied().filter(|row| !is_limit(row)));
    let (mut step, mut system) = (vec![0.0; relaxation.step.len()], None);
    let (mut whole_load, mut matrix) = (relaxation.load.clone(), relaxation.entries.clone());
    here.visit(state)?;
    (limits.iter()).for_each(|limit| limit.release(here, &mut whole_load, &mut matrix));
    for iteration in 0..MOST_ITERATIONS {
        let end = here.coordinates.moved(state, &step, 1.0);
        here.visit(&end)?;
        let mut entries = matrix.clone();
        let mut is_found =
            (rows.iter()).all(|it| gap(here, it.0).abs() <= CLOSED * slop(here, it.0));
        let mut rooms = Vec::new();
        for (i, (limit, &tension)) in limits.iter().zip(&method.multipliers).enumerate() {
            let room = limit.room(here, tension, method.weight(i), &mut entries);
            let drawn = tension * room.slope * room.compliance(&relaxation.shifts);
            is_found &= room.value.min(drawn).abs() <= CLOSED * limit.slop;
            rooms.push(room);
        }
        if is_found && iteration > 0 {
            return Ok(Some(end));
        }

        let system =
            system.get_or_insert_with(|| SaddlePoint::new(step.len(), &entries, &restraints));
        let (factors, gaps) = (
            system.factor(&entries, &relaxation.shifts),
            here.gaps(&rows),
        );
        let shifted = (0..step.len()).map(|i| whole_load[i] - relaxation.shifts[i] * step[i]);
        let mut load: Vec<f64> = shifted.collect();
        (matrix.iter()).for_each(|&(i, j, value)| load[i] -= value * step[j]);
        let values: Vec<f64> = rooms.iter().map(|room| room.value).collect();
        let change = method.step(&values, |tensions| {
            let mut forces = load.clone();
            for (room, tension) in rooms.iter().zip(tensions) {
                pull(&room.gradient, tension * room.slope, &mut forces);
            }
            let change = factors.solve(&forces, &gaps);
            let gains = rooms.iter().map(|room| room.gain(&change)).collect();
            [change, gains]
        });
        if !change.iter().sum::<f64>().is_finite() {
            break;
        }
        (step.iter_mut().zip(change)).for_each(|(step, change)| *step += change);
    }
    Ok(None)
}

fn pull(gradient: &[(usize, f64)], tension: f64, forces: &mut [f64]) {
    (gradient.iter()).for_each(|&(i, part)| forces[i] += tension * part);
}

fn gap(here: &Linearised<'_>, row: usize) -> f64 {
    here.work.equations().rows[row].error
}

fn slop(here: &Linearised<'_>, row: usize) -> f64 {
    let size = here.work.equations().rows[row].size;
    here.work.kinematics.tolerance.resolution_and_slop(size)[1]
}
