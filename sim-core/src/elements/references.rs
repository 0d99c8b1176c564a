//! Warns of formulas that name objects which are not there.

use crate::base::{FORCE_FIELDS, ObjectKind, Topic, Warnings};
use crate::quantity::Placed;
use crate::world::{NULL_ROW, World};

const KINDS: [ObjectKind; 6] = [
    ObjectKind::Body,
    ObjectKind::Point,
    ObjectKind::Constraint,
    ObjectKind::Input,
    ObjectKind::Output,
    ObjectKind::Variable,
];

pub(crate) fn exists(world: &World, kind: ObjectKind, id: f64) -> bool {
    let table = match kind {
        ObjectKind::Body => &world.ids.bodies,
        ObjectKind::Point => &world.ids.points,
        ObjectKind::Constraint => &world.ids.constraints,
        ObjectKind::Input => &world.ids.inputs,
        ObjectKind::Output => &world.ids.outputs,
        ObjectKind::Variable => &world.ids.variables,
        ObjectKind::Event => return false,
    };
    table.row::<()>(id) != NULL_ROW
}

/// Warns of each object that `formula` names and `world` lacks. `is_later` tells which of those are yet
/// to be built.
pub(crate) fn warn_of_missing(
    formula: &Placed,
    world: &World,
    is_later: impl Fn(ObjectKind, f64) -> bool,
    warnings: &mut Warnings,
) {
    let facts = formula.facts(world);
    for &(kind, id) in &facts.objects {
        if exists(world, kind, id) {
            continue;
        }
        let field = FORCE_FIELDS.iter().find(|(f, _)| f64::from(f.0) == id);
        let other_kind = KINDS.into_iter().find(|&other| exists(world, other, id));
        let cause = match (field, other_kind) {
            _ if is_later(kind, id) => "is added later".into(),
            (Some((_, name)), _) if kind == ObjectKind::Constraint => {
                format!("is {name} and is not turned on")
            }
            (_, Some(other)) => format!("does not exist (that ID belongs to {other}[{id}])"),
            _ => "does not exist".into(),
        };
        let subject = formula.subject();
        let message = format!("{subject} names {kind}[{id}], which {cause}, so it reads 0");
        if facts.computes_ids {
            // An ID that keeps changing would otherwise warn without end.
            warnings.once(Topic::Formula(formula.place.key()), world.time, || message);
        } else {
            warnings.add(world.time, message);
        }
    }
}
