//! Warns of formulas that run, but hardly mean what their author does.

use crate::graph::Property as BodyNumber;

use super::{Model, lag};
use crate::base::{ConstraintId, Warnings};
use crate::graph::{Dependence, Leaf, ReadClass};
use crate::quantity::{Placed, Usage};
use crate::world::{BodyRef, NULL_ROW, World};

pub(super) fn warn(model: &Model, world: &World, warnings: &mut Warnings) {
    for formula in lag::lagging(model, world)
        .into_iter()
        .filter(|_| !model.settings.is_without_lag)
    {
        let message = format!(
            "{} reads an acceleration, a force or a meter from the last frame, so the motion \
             depends on the frame time. Call `scene.without_lag()` to solve them together",
            formula.subject()
        );
        warnings.add(0.0, message);
    }
    for formula in model.formulas.iter().filter(|it| it.source.is_some()) {
        warn_of_missing_parts(formula, model, world, warnings);
        let Some(traced) = model.analysis.formula(formula.index) else {
            continue;
        };
        let reads = model.analysis.graph.varies_with(traced.root.outputs()[0]);
        if traced.usage == Usage::Position && reads.any_of(Dependence::VELOCITIES) {
            let message = format!(
                "{} sets a position from a velocity. Its acceleration leaves out how fast that \
                 velocity's own acceleration changes",
                formula.subject()
            );
            warnings.add(0.0, message);
        }
    }
}

/// A field's law meets every body, so it is warned of only if none has the size that it reads.
fn warn_of_missing_parts(formula: &Placed, model: &Model, world: &World, warnings: &mut Warnings) {
    let (graph, leaves) = lag::leaves_of(formula, model, world, None);
    let named = formula.named_bodies(world);
    let is_law = formula.place.object() == ConstraintId::FORCE_FIELD.0;
    for leaf in leaves {
        let (body, word, has): (_, _, fn(BodyRef<'_>) -> bool) = match leaf {
            Leaf::Property { body, which } => match which {
                BodyNumber::Width => (body, "width", |it| it.width() > 0.0),
                BodyNumber::Height => (body, "height", |it| it.height() > 0.0),
                BodyNumber::Radius => (body, "radius", |it| it.radius() > 0.0),
                _ => continue,
            },
            Leaf::Read(id) => match graph.read(id).class {
                ReadClass::Vertex(body) => (body, "vertex", |it| it.vertex(1.0) != it.vertex(2.0)),
                ReadClass::NoTable(input) if world.ids.inputs.row(input) != NULL_ROW => {
                    let problem =
                        format!("looks up {input}, which is no table, so it reads its value");
                    warnings.add(0.0, format!("{} {problem}", formula.subject()));
                    continue;
                }
                _ => continue,
            },
            _ => continue,
        };
        let body = world.body(body);
        let whose = match is_law && !named.contains(&body.row()) {
            true if !world.bodies().any(has) => "each body, but none has one".into(),
            false if !has(body) => format!("{}, which has none", model.label(body.row())),
            _ => continue,
        };
        let subject = formula.subject();
        warnings.add(
            0.0,
            format!("{subject} reads the `{word}` of {whose}, so it reads 0"),
        );
    }
}
