//! The stiffness that tension gives a constraint, against turning it.

use super::coordinates::{Coordinates, NO_LENGTH};
use super::linearised::Linearised;
use crate::base::{Each, Vec2, Vector};
use crate::elements::End;
use crate::numerics::Entries;

/// Adds `stiffness` along a gradient, which is by coordinate.
pub(super) fn stiffen(entries: &mut Entries, gradient: &[(usize, f64)], stiffness: f64) {
    for &(i, a) in gradient {
        entries.extend(gradient.iter().map(|&(j, b)| (i, j, stiffness * a * b)));
    }
}

/// Adds the most stiffness that `tension` can give the lever of each of the `ends`.
pub(super) fn stiffen_levers(
    entries: &mut Entries,
    coordinates: &Coordinates,
    ends: &[End],
    tension: f64,
) {
    for end in ends.iter().filter(|end| end.arm != Vec2::ZERO) {
        let turn = coordinates.weighted([(end.body, Vector::new(0.0, 0.0, 1.0))]);
        stiffen(entries, &turn, tension * end.arm.length());
    }
}

/// Adds the stiffness that `tension` gives each line from one of the `ends` to the next, were it
/// longer by `spare`.
pub(super) fn stiffen_lines(
    entries: &mut Entries,
    coordinates: &Coordinates,
    ends: &[End],
    tension: f64,
    spare: f64,
) {
    for [from, to] in ends.array_windows() {
        let length = from.p.distance(to.p) + spare;
        if length > NO_LENGTH * coordinates.size {
            let along = (to.p - from.p).normalize_or(Vec2::from_angle(from.angle));
            let across = Vector::from_parts(along.perp(), 0.0);
            let parts = [(from, -across), (to, across)];
            let parts = parts.each(|(end, force)| (end.body, force.about_centre(end.arm)));
            stiffen(entries, &coordinates.weighted(parts), tension / length);
        }
    }
}

/// The stiffness that the constraints would have if each carried the unbalanced force as tension.
/// With it a long chain bends as a whole. Without it, a kink takes a step for each link it passes.
pub(super) fn against_kinks(state: &Linearised<'_>, firmness: f64) -> Entries {
    let (coordinates, mut entries, mut total) = (&state.coordinates, Entries::new(), 0.0);
    for (index, installed) in state.model.constraints.iter().enumerate() {
        if !installed.is_one_sided() || state.active.all().ties(state.model, index) {
            let ends = &state.work.kinematics.ends[installed.ends.clone()];
            stiffen_levers(&mut entries, coordinates, ends, 1.0);
            stiffen_lines(&mut entries, coordinates, ends, 1.0, 0.0);
            total += path_length(ends) + ends.iter().map(|end| end.arm.length()).sum::<f64>();
        }
    }
    let forces = coordinates.all.iter().zip(&state.forces);
    let forces = forces.filter(|it| matches!(it.0.axis, Some(0 | 1)));
    let unbalanced: f64 = forces.map(|(it, force)| it.weight * force.abs()).sum();
    // Links that add up to several scenes stand side by side, and share it.
    let tension = firmness * unbalanced * (coordinates.size / total).min(1.0);
    entries.iter_mut().for_each(|entry| entry.2 *= tension);
    entries
}

pub(super) fn path_length(ends: &[End]) -> f64 {
    (ends.array_windows().map(|[from, to]| from.p.distance(to.p))).sum()
}
