//! Finds the object and the formula behind a force that has gone wrong.

use super::Workspace;
use crate::base::{ConstraintId, ErrorKind, FORCE_FIELDS, Fault, Rounded, Vector};
use crate::model::Model;
use crate::world::World;

/// The fault for an acceleration that is not finite.
#[cold]
pub(super) fn bad_force(model: &Model, work: &Workspace) -> Fault {
    let is_bad = |a: &Vector| !(a.x + a.y + a.r).is_finite();
    let row = work.acceleration.iter().rposition(is_bad).unwrap_or(0);
    let (label, cause) = (model.label(row), strongest_on(model, work, row));
    let state = match work.forces.total[row].is_finite() {
        true => "too large for its mass",
        false => "not finite (infinite or NaN)",
    };
    let problem = format!("the force on {label} is {state}{cause}");
    Fault::new(ErrorKind::Value, problem)
}

/// Says what puts the greatest force on the body in `row`, as the end of a sentence.
pub(crate) fn strongest_on(model: &Model, work: &Workspace, row: usize) -> String {
    strongest_among(model, work, row, |force, _| force != Vector::ZERO)
}

/// Likewise, among the fields and constraints that have formulas.
pub(crate) fn formula_on(model: &Model, work: &Workspace, row: usize) -> String {
    let has_formulas = |_, id| model.staged.iter().any(|f| f.place.object() == id);
    strongest_among(model, work, row, has_formulas)
}

/// `counts` takes a source's force and its ID.
fn strongest_among(
    model: &Model,
    work: &Workspace,
    row: usize,
    counts: impl Fn(Vector, u32) -> bool,
) -> String {
    if let Some(variable) = model.variable(row) {
        let quoted = variable.rate.as_ref().and_then(|it| it.formula()?.quoted());
        return quoted.map_or(String::new(), |it| format!("; it is {it}"));
    }
    let fields = model.fields.iter().zip(&work.forces.fields);
    let fields = fields.map(|((index, _), forces)| {
        let (id, name) = FORCE_FIELDS[*index];
        (forces[row], id.0, name, Some(*index))
    });
    let attached = model.constraints.iter().filter(|c| c.bodies.contains(&row));
    let constraints = attached.map(|it| {
        let ends = it.ends.clone().zip(&it.bodies).filter(|end| *end.1 == row);
        let force = ends.fold(Vector::ZERO, |sum, (end, _)| sum + work.forces.loads[end]);
        (force, it.id, it.label.as_str(), None)
    });
    let sources = fields.chain(constraints).filter(|s| counts(s.0, s.1));
    // `total_cmp` ranks a NaN, once `abs` has cleared its sign, above infinity.
    let size = |force: Vector| (force.x.abs() + force.y.abs() + force.r.abs()).abs();
    let strongest = sources.max_by(|a, b| size(a.0).total_cmp(&size(b.0)));
    let Some((force, id, name, field)) = strongest else {
        return formulas_of(model, model.members[row].id, None);
    };
    let partner = field.and_then(|field| strongest_partner(model, work.world(), field, row));
    let is_one_body_law = id == ConstraintId::FORCE_FIELD.0 && partner.is_none();
    let bad_component = <[f64; 3]>::from(force).iter().position(|c| !c.is_finite());
    let formulas = formulas_of(model, id, bad_component.filter(|_| is_one_body_law));
    let partner = partner.unwrap_or_default();
    format!("; it comes from {name}{formulas}{partner}")
}

/// The formulas of the object `id`, or only its `index`th.
fn formulas_of(model: &Model, id: u32, index: Option<usize>) -> String {
    let own = model.staged.iter().filter(|f| f.place.object() == id);
    let chosen = (own.enumerate()).filter(|(i, _)| index.is_none_or(|index| index == *i));
    let sources: Vec<String> = chosen.filter_map(|it| it.1.quoted()).collect();
    match sources.is_empty() {
        true => String::new(),
        false => format!(" ({})", sources.join(", ")),
    }
}

fn strongest_partner(model: &Model, world: &World, field: usize, row: usize) -> Option<String> {
    let law = world.pair_forces[field].as_ref()?;
    let strength = |other: usize| law.between(world, [row.min(other), row.max(other)]).abs();
    let others = world
        .bodies
        .rows()
        .filter(|&other| other != row && !world.bodies.waits(other));
    let partner = others.max_by(|&a, &b| strength(a).total_cmp(&strength(b)))?;
    let distance = Rounded(world.body_in(row).length_to(world.body_in(partner)));
    let label = model.label(partner);
    Some(format!(", between it and {label}, {distance} m away"))
}
