//! Names the constraints that cannot all hold, or that repeat each other.

use super::Workspace;
use super::active_set::Active;
use super::constraints::Constraints;
use crate::base::{Each, ErrorKind, Fault, Topic, Warnings, largest, listed, reset};
use crate::elements::Catch;
use crate::model::Model;
use crate::numerics::Failure;

/// A row with less than this share of a self-stress has only its rounding.
const TAKES_PART: f64 = 1e-4;
/// Joint forces this many times the applied ones mean that a lock is near.
const STRAINED: f64 = 1e6;

/// The fault for a self-stress, by row, that would have to be infinite.
#[cold]
pub(super) fn lock(model: &Model, work: &Workspace, self_stress: &[f64]) -> Fault {
    let names = names_among(model, &work.constraints, self_stress);
    let verb = match names.len() {
        1 => "cannot hold",
        2 => "cannot both hold",
        _ => "cannot all hold",
    };
    let mut rows = work.equations().rows.iter();
    let is_driven = !model.driven.is_empty()
        || rows.any(|row| row.rate != 0.0 || row.sets_acceleration)
        || (model.constraints.iter()).any(|c| c.has_formulas && c.joins_bodies);
    let slack = ". If they lie in a straight line, a load across it needs an infinite force: give \
                 them some slack";
    let (state, hint) = match work.world().time > f64::MIN_POSITIVE {
        true => ("is locked", if is_driven { "" } else { slack }),
        false => ("cannot be assembled", ""),
    };
    let problem = format!("the mechanism {state}: {} {verb}{hint}", listed(&names));
    Fault::new(ErrorKind::Mechanism, problem)
}

/// The fault, if the failure is a lock that joints take part in. A wedge is one only if it is driven.
pub(crate) fn lock_for(model: &Model, work: &Workspace, failure: &Failure) -> Option<Fault> {
    let (Failure::Infeasible(self_stress) | Failure::Wedged(self_stress)) = failure else {
        return None;
    };
    let (takes_part, rows) = (part_of(self_stress), &work.equations().rows);
    let is_driven = work.constraints.joints.iter().any(|joint| {
        let has_formulas = model.constraints[joint.index].has_formulas;
        let drives =
            |row: usize| has_formulas || rows[row].rate != 0.0 || rows[row].sets_acceleration;
        joint.rows.clone().any(|row| takes_part(row) && drives(row))
    });
    let is_lock = match failure {
        Failure::Wedged(_) => is_driven,
        _ => has_joints_among(&work.constraints, self_stress),
    };
    is_lock.then(|| lock(model, work, self_stress))
}

/// The fault for friction in joints that no finite force agrees with.
#[cold]
pub(super) fn seizure(model: &Model, work: &Workspace) -> Fault {
    lock(model, work, &work.constraints.solver.multipliers)
}

fn names_among(model: &Model, constraints: &Constraints, self_stress: &[f64]) -> Vec<String> {
    let takes_part = part_of(self_stress);
    let joints = constraints.joints.iter().filter_map(|joint| {
        let label = &model.constraints[joint.index].label;
        let mut catches = constraints.catches[joint.catches.clone()].iter();
        let part = catches.find_map(|(catch, cone)| match catch {
            _ if !cone.rows().any(&takes_part) => None,
            Catch::Length => None,
            Catch::Stop => Some(format!("{label} at its stop")),
            Catch::Knot(_) => Some(format!("{label} with two of its points in one place")),
            Catch::Friction => Some(format!("{label} with its friction")),
        });
        part.or_else(|| joint.rows.clone().any(&takes_part).then(|| label.clone()))
    });
    let contacts = (constraints.unilaterals.iter()).filter(|it| it.cone.rows().any(&takes_part));
    let contacts = contacts.filter_map(|it| it.bodies).map(|bodies| {
        let [a, b] = bodies.each(|body| model.label(body));
        format!("the contact of {a} with {b}")
    });
    let mut names = Vec::new();
    for name in joints.chain(contacts) {
        // Two bodies may touch in several places.
        if !names.contains(&name) {
            names.push(name);
        }
    }
    names
}

fn has_joints_among(constraints: &Constraints, self_stress: &[f64]) -> bool {
    (0..constraints.joints.last().map_or(0, |joint| joint.rows.end)).any(part_of(self_stress))
}

/// Tells whether a row takes part in a self-stress. With none to go by, every row does.
pub(super) fn part_of(self_stress: &[f64]) -> impl Fn(usize) -> bool {
    let least = TAKES_PART * largest(self_stress.iter().copied());
    move |row| (self_stress.get(row)).is_none_or(|value| value.abs() >= least || value.is_nan())
}

/// The fault of a lock, if the constraints' latest forces dwarf those that are applied.
pub(crate) fn lock_ahead(model: &Model, work: &Workspace, active: Active<'_>) -> Option<Fault> {
    let multipliers = &work.constraints.solver.multipliers;
    let applied = largest(work.forces.total.iter().map(|f| f.magnitude() + f.r.abs()));
    let is_strained = largest(multipliers.iter().copied()) > STRAINED * applied;
    (is_strained && !active.is_empty(model)).then(|| lock(model, work, multipliers))
}

/// Warns, once, if the latest evaluation could not tell how joints share their load.
pub(crate) fn warn_of_redundancy(model: &Model, work: &mut Workspace, warnings: &mut Warnings) {
    let (time, constraints) = (work.world().time, &mut work.constraints);
    let solver = &mut constraints.solver;
    let has_warned = || warnings.topics.contains(&Topic::Redundancy);
    if model.joints.is_empty() || !solver.is_redundant() || has_warned() {
        return;
    }
    reset(&mut constraints.self_stress, solver.multipliers.len());
    for (row, weight) in solver.dependent_rows().zip(1..) {
        // Unequal weights keep two self-stresses from cancelling on a row.
        constraints.self_stress[row] = f64::from(weight).sqrt();
    }
    solver.self_stress(&mut constraints.self_stress);
    // Frictions share their loads as contacts do.
    let is_shared = {
        let takes_part = part_of(&constraints.self_stress);
        let mut rows = constraints.joints.iter().flat_map(|joint| {
            let catches = &constraints.catches[joint.catches.clone()];
            (joint.rows.clone())
                .filter(|row| catches.iter().all(|it| !it.1.tangents().contains(row)))
        });
        rows.any(takes_part)
    };
    if is_shared {
        let names = listed(&names_among(model, constraints, &constraints.self_stress));
        let message = format!(
            "the forces of {names} are indeterminate, because the constraints are redundant or at \
             a singular position. The least-norm forces are reported"
        );
        warnings.once(Topic::Redundancy, time, || message);
    }
}
