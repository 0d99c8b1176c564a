//! Traces the formulas that a step evaluates into one graph, and works out what that says.

use std::sync::Arc;

use super::properties::Varying;
use super::{Model, lag};
use crate::base::{ConstraintId, Each};
use crate::graph::{Dependence, Graph, Leaf, Node, ReadClass, Root};
use crate::quantity::{
    Analysis, Mover, Pace, Parameter, Placed, Reads, SwitchFacts, Traced, Usage,
};
use crate::world::{FIRST_BODY, FIRST_CONSTRAINT, NULL_ROW, World};

/// A field's switches are located while it acts on at most this many bodies, or between this many
/// pairs, which are those of 12 bodies.
const MOST_BODIES: usize = 64;
const MOST_PAIRS: usize = 66;

/// One law of the custom field, for one body or pair.
pub(crate) struct FieldTerm {
    /// Its place in `Analysis::formulas`.
    pub formula: usize,
    pub target: FieldTarget,
}

#[derive(Clone, Copy)]
pub(crate) enum FieldTarget {
    /// A row, and the x, y or angle.
    Body(usize, usize),
    Pair([usize; 2]),
}

/// A traced formula, the row of a body that it acts on, and whether its branches can be held.
type Entry = (Traced, usize, bool);

/// Sets the model's `analysis`, and all that follows from it.
pub(super) fn trace(model: &mut Model, world: &World, usages: &[(usize, Usage)]) {
    model.reads_own_instant = model.settings.is_without_lag && model.forces_read(Reads::LAST_FRAME);
    if model.reads_own_instant {
        model.instant_columns =
            lag::instant_columns(model, world, model.staged.iter().map(AsRef::as_ref));
    }
    let reads_forces = |it: &&Placed| it.reads.any_of(Reads::LAST_FRAME);
    model.present_columns =
        lag::instant_columns(model, world, model.prompt_formulas().filter(reads_forces));
    let watches_forces = model.watchers().any(|it| reads_forces(&it));
    model.watches_forces = watches_forces;
    let has_rates = model.variables.iter().any(|it| it.rate.is_some());
    model.note_whether_it_changes_by_itself();
    let followed = usages
        .iter()
        .filter(|it| matches!(it.1, Usage::Position | Usage::Velocity));
    let closures = followed
        .map(|it| model.formulas[it.0].clone())
        .filter(|it| it.is_closure() && !model.settings.holds_the_clock);
    model.followed_closures = closures.map(Parameter::Formula).collect();

    let (mut graph, mut entries) = (Graph::default(), Vec::new());
    entries.resize_with(model.formulas.len(), || None);
    let is_law = |it: &Placed| it.place.object() == ConstraintId::FORCE_FIELD.0;
    let meters = model
        .instant_columns
        .iter()
        .map(|&index| &model.columns[index].value);
    let others = model
        .staged
        .iter()
        .map(AsRef::as_ref)
        .filter(|it| !is_law(it));
    for formula in others
        .chain(meters.filter_map(Parameter::formula))
        .chain(model.watchers())
    {
        let usage = usages.binary_search_by_key(&formula.index, |it| it.0);
        let usage = usage.map_or(Usage::Force, |found| usages[found].1);
        graph.reads_present = matches!(usage, Usage::Rate | Usage::Condition);
        let Some(mut root) = formula.trace(&mut graph, world, [None; 2]) else {
            continue;
        };
        if usage == Usage::Condition {
            // Leaving 0 is a switch too.
            let ([no, yes], value) = ([0.0, 1.0].each(|it| graph.constant(it)), root.outputs()[0]);
            let holds = graph.compare(value, no, [yes, no, yes, value]);
            root = Root::new(&graph, &[holds]);
        }
        let traced = Traced {
            root,
            usage,
            switches: Vec::new(),
        };
        entries[formula.index] = Some((traced, row_of(model, world, formula), true));
    }
    graph.reads_present = false;
    let laws: Vec<_> = model
        .staged
        .iter()
        .filter(|it| is_law(it))
        .cloned()
        .collect();
    for (axis, law) in laws.iter().enumerate() {
        let is_pair_wise = world.pair_forces.last().is_some_and(Option::is_some);
        trace_law(
            model,
            world,
            law,
            (!is_pair_wise).then_some(axis),
            &mut graph,
            &mut entries,
        );
    }
    model.analysis = Arc::new(analyse(model, world, graph, entries));
    let is_switched = |term: &FieldTerm| {
        (model.analysis.formula(term.formula)).is_some_and(|it| !it.switches.is_empty())
    };
    let terms = std::mem::take(&mut model.field_terms);
    model.field_terms = terms.into_iter().filter(is_switched).collect();
    model.follows_free_bodies = (model.analysis.formulas.iter().flatten())
        .any(|it| needs_accelerations(model, world, it))
        || has_rates && !model.followed_closures.is_empty();
    model.is_coupled = model.reads_own_instant || model.follows_free_bodies;
    // Their switches stay in the graph, so that a rest can hand its branches on to a run.
    (model.triggers).retain(|_| !model.settings.holds_the_clock);
}

/// Whether the derivatives of a formula that sets a motion depend on free bodies' accelerations,
/// or on variables' rates.
fn needs_accelerations(model: &Model, world: &World, traced: &Traced) -> bool {
    let lowest = match traced.usage {
        Usage::Position => 0,
        Usage::Velocity => 3,
        _ => return false,
    };
    let moves = (model.analysis.graph.varies_with(traced.root.outputs()[0])).any_of(
        Dependence::POSITIONS
            | Dependence::VELOCITIES
            | Dependence::SAMPLED
            | Dependence::VARIABLES,
    );
    moves
        && traced
            .root
            .leaves()
            .any(|(node, _)| match model.analysis.movers[node.index()] {
                Mover::Motion(body, component, _) => {
                    component >= lowest && model.members[world.body(body).row()].is_free
                }
                Mover::Sampled(_) | Mover::Variable(_) => true,
                _ => false,
            })
}

/// Traces a law for each body or pair if they are few, and otherwise for the first alone.
fn trace_law(
    model: &mut Model,
    world: &World,
    law: &Placed,
    axis: Option<usize>,
    graph: &mut Graph,
    entries: &mut Vec<Option<Entry>>,
) {
    let (rows, count) = (model.rows(), model.rows().len());
    let pairs = rows
        .clone()
        .flat_map(|a| (a + 1..rows.end).map(move |b| FieldTarget::Pair([a, b])));
    let (targets, is_few): (Box<dyn Iterator<Item = _>>, _) = match axis {
        Some(axis) => (
            Box::new(rows.clone().map(move |row| FieldTarget::Body(row, axis))),
            count <= MOST_BODIES,
        ),
        None => (
            Box::new(pairs),
            count * count.saturating_sub(1) / 2 <= MOST_PAIRS,
        ),
    };
    for target in targets {
        let (row, other) = match target {
            FieldTarget::Body(row, _) => (row, NULL_ROW),
            FieldTarget::Pair([a, b]) => (a, b),
        };
        let bodies = [row, other].each(|row| world.body_in(row).id());
        let Some(mut root) = law.trace(graph, world, bodies) else {
            return;
        };
        if let (Some(cut_off), [Some(a), Some(b)], true) = (model.cut_off(), bodies, is_few) {
            root = cut_off.around(&root, graph, [a, b]);
        }
        let is_held = is_few && root.switches().next().is_some();
        let formula = entries.len();
        entries.push(Some((
            Traced {
                root,
                usage: Usage::Force,
                switches: Vec::new(),
            },
            row,
            is_held,
        )));
        if !is_held {
            return;
        }
        model.field_terms.push(FieldTerm { formula, target });
    }
}

/// The row of a body that a formula's object acts on, or its variable's: see `Model::owner`.
fn row_of(model: &Model, world: &World, formula: &Placed) -> usize {
    let id = formula.place.object();
    if let Some(index) = world.ids.variables.row::<()>(id).checked_sub(1) {
        return model.members.len() + index;
    }
    let constraint = world
        .ids
        .constraints
        .row::<()>(id)
        .checked_sub(FIRST_CONSTRAINT);
    let ends = constraint
        .into_iter()
        .flat_map(|index| &model.constraints[index].bodies);
    let free = ends.rev().find(|&&row| model.members[row].is_free);
    free.map_or(world.body(id).row().max(FIRST_BODY), |&row| row)
        .min(model.members.len() - 1)
}

fn analyse(model: &Model, world: &World, graph: Graph, entries: Vec<Option<Entry>>) -> Analysis {
    let mover = |node| {
        (graph.as_leaf(node)).map_or(Mover::Nothing, |leaf| {
            mover(model, world, &graph, node, leaf)
        })
    };
    let movers: Vec<Mover> = graph.nodes().map(mover).collect();
    let paces = graph.greatest_below(|node| movers[node.index()].pace());
    let mut switches: Vec<Option<SwitchFacts>> = Vec::new();
    switches.resize_with(graph.switch_count(), || None);
    let output = |it: &Option<Entry>| Some(it.as_ref()?.0.root.outputs()[0]);
    let (mut formulas, outputs) = (Vec::new(), entries.iter().map(output).collect());
    for entry in entries {
        formulas.push(entry.and_then(|(mut traced, row, is_held)| {
            let all = || traced.root.switches();
            let moves = all().any(|(_, switch)| paces[switch.argument.index()] > Pace::Steady);
            let is_followed = matches!(
                traced.usage,
                Usage::Position | Usage::Velocity | Usage::Rate
            );
            for (id, switch) in all().filter(|_| moves || is_followed) {
                let facts = switches[id.index()].get_or_insert_with(|| {
                    let root = Root::new(&graph, &[switch.argument]);
                    let (pace, is_nested) = (
                        paces[switch.argument.index()],
                        root.switches().next().is_some(),
                    );
                    SwitchFacts {
                        root,
                        pace,
                        is_nested,
                        is_kinematic: false,
                        is_sampled: true,
                        row,
                    }
                });
                facts.is_kinematic |= traced.usage.is_kinematic();
                facts.is_sampled &= !is_held;
            }
            traced.switches = all().filter(|_| moves && is_held).map(|it| it.0).collect();
            (moves || is_followed).then_some(traced)
        }));
    }
    let spiky = graph.spiky(|node| paces[node.index()] == Pace::Steady);
    let spiky: Vec<_> = spiky
        .filter(|it| paces[it.0.index()] == Pace::Timed)
        .collect();
    let count = formulas.len();
    let mut analysis = Analysis {
        holds_the_clock: model.settings.holds_the_clock,
        formulas: formulas.into(),
        outputs,
        switches: switches.into(),
        movers: movers.into(),
        spiky,
        graph: Arc::new(graph),
        ..Analysis::default()
    };
    analysis.watch(0..count);
    analysis
}

fn mover(model: &Model, world: &World, graph: &Graph, node: Node, leaf: Leaf) -> Mover {
    let sampled = || Mover::Sampled(Root::new(graph, &[node]));
    match leaf {
        Leaf::Time | Leaf::Input(_) if model.settings.holds_the_clock => Mover::Nothing,
        Leaf::Time => Mover::Time,
        Leaf::Motion { body, component } => {
            let row = world.body(body).row();
            let is_driven =
                !model.members[row].is_free && model.driven.iter().any(|it| it.row == row);
            Mover::Motion(body, component.into(), is_driven)
        }
        Leaf::Input(id) => {
            let found = model
                .tables()
                .position(|(row, _)| row == world.ids.inputs.row(id));
            found.map_or(Mover::Nothing, Mover::Table)
        }
        Leaf::Variable(id) => {
            let row = world.ids.variables.row(id);
            let rate = model
                .variables
                .get(row.wrapping_sub(1))
                .and_then(|it| it.rate.as_ref());
            rate.map_or(Mover::Nothing, |_| Mover::Variable(id))
        }
        Leaf::Property { body, which } => {
            let is_it = |it: &Varying| {
                it.row == world.body(body).row() && it.property as usize == which as usize
            };
            if model.varying.iter().any(is_it) {
                sampled()
            } else {
                Mover::Nothing
            }
        }
        Leaf::Read(id) => match graph.read(id).class {
            ReadClass::Sampled => sampled(),
            ReadClass::Present => Mover::Forces,
            ReadClass::Lagged | ReadClass::Meter(..) if model.settings.is_without_lag => {
                Mover::Forces
            }
            _ => Mover::Nothing,
        },
    }
}
