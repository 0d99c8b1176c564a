//! Which parts of the motion each part's rates can depend on: the sparsity of its Jacobian.
//!
//! A joint or a closed contact passes a force on at once, so the bodies that those link form one
//! dense group. Springs and other loads only make one group read another.

use std::collections::{BTreeMap, BTreeSet};

use super::Workspace;
use super::active_set::Active;
use crate::base::{Each, ObjectKind, inserted};
use crate::elements::Neighbours;
use crate::model::{Islands, Model};
use crate::numerics::Sparsity;
use crate::quantity::{Parameter, Placed, Reads};
use crate::world::{COMPONENTS, FIRST_BODY, World, first_component};

/// The places of a body's angle and spin among its components.
const TURNING: [usize; 2] = [2, 5];

/// Who reads whom, by `Model::owner`.
#[derive(Default)]
struct Dependence {
    /// Bodies that are not moved by forces, but whose formulas read the motion.
    followers: Vec<usize>,
    /// Sets of bodies whose rates are found together.
    ties: Vec<Vec<usize>>,
    /// Each is some bodies, then those that their rates read.
    reads: Vec<[Vec<usize>; 2]>,
    /// The bodies whose rates may read any other.
    read_all: Vec<usize>,
    is_dense: bool,
}

/// Of the rates that `work` gives in this active set.
pub(crate) fn sparsity(model: &Model, work: &Workspace, active: Active<'_>) -> Sparsity {
    let mut dependence = Dependence::of_constraints(model, work, active);
    dependence.add_formulas(model, work.world());
    let owners = FIRST_BODY..model.members.len() + model.variables.len();
    let everyone: Vec<usize> = owners.clone().collect();
    if dependence.is_dense {
        dependence.ties.push(everyone);
    } else {
        dependence.ties.push(dependence.read_all.clone());
        dependence
            .reads
            .push([dependence.read_all.clone(), everyone]);
    }
    dependence.followers.sort_unstable();
    let follows = |row: usize| dependence.followers.binary_search(&row).is_ok();
    let mut islands = Islands::apart(model, |row| match model.variable(row) {
        Some(variable) => variable.rate.is_some(),
        None => work.moves(row) || follows(row),
    });
    for bodies in &dependence.ties {
        islands.join_all(bodies);
    }

    let (mut sparsity, mut group_of) = (Sparsity::default(), vec![None; owners.end]);
    for row in owners {
        let Some(root) = islands.root(row) else {
            continue;
        };
        let group = *group_of[root].get_or_insert_with(|| {
            sparsity.groups.push(Vec::new());
            sparsity.groups.len() - 1
        });
        group_of[row] = Some(group);
        if model.variable(row).is_some() {
            sparsity.groups[group].extend(model.rated(row));
            continue;
        }
        let turns = work.kinematics.inverse_mass[row].angular > 0.0 || follows(row);
        let answering = (0..COMPONENTS).filter(|i| turns || !TURNING.contains(i));
        sparsity.groups[group].extend(answering.map(|i| first_component(row) + i));
    }
    for sides in &dependence.reads {
        let [readers, read] = sides.each_ref().each(|rows| {
            let mut groups: Vec<usize> = rows.iter().filter_map(|&row| group_of[row]).collect();
            groups.sort_unstable();
            groups.dedup();
            groups
        });
        for reader in readers {
            (sparsity.reads).extend(read.iter().map(|&read| [reader, read]));
        }
    }
    sparsity
}

impl Dependence {
    fn of_constraints(model: &Model, work: &Workspace, active: Active<'_>) -> Self {
        let mut dependence = Self::default();
        for installed in &model.constraints {
            (dependence.reads).push([installed.bodies.clone(), installed.bodies.clone()]);
        }
        for &index in &work.kinematics.joints {
            if active.ties(model, index) {
                dependence
                    .ties
                    .push(model.constraints[index].bodies.clone());
            }
        }
        let touching = active.unilaterals.iter().filter_map(|it| it.pieces());
        (dependence.ties).extend(touching.map(|pieces| model.pieces.bodies(pieces).into()));
        dependence.add_pair_fields(model, work.world());
        dependence
    }

    fn add_pair_fields(&mut self, model: &Model, world: &World) {
        for (_, field) in (model.fields.iter()).filter(|it| world.pair_forces[it.0].is_some()) {
            // A fresh list depends on the state alone.
            let mut neighbours = Neighbours::default();
            let near = field.cut_off().and_then(|it| neighbours.pairs(world, it));
            self.is_dense |= near.is_none();
            for pair in near.unwrap_or_default() {
                let rows = pair.each(|row| row as usize);
                self.reads.push([rows.into(), rows.into()]);
            }
        }
    }

    fn add_formulas(&mut self, model: &Model, world: &World) {
        let ends: BTreeMap<u32, &[usize]> = inserted(
            (model.constraints.iter()).map(|installed| (installed.id, &installed.bodies[..])),
        );
        for (owner, variable) in (model.members.len()..).zip(&model.variables) {
            let Some(rate) = variable.rate.as_ref().and_then(Parameter::formula) else {
                continue;
            };
            match bodies_read(rate, world, &ends).filter(|_| !rate.reads.any_of(Reads::LAST_FRAME))
            {
                Some(read) => self.reads.push([vec![owner], [read, vec![owner]].concat()]),
                None => self.read_all.push(owner),
            }
        }
        // Without lag, a force or an acceleration that is read may answer any body.
        let results = if model.reads_own_instant {
            Reads::LAST_FRAME
        } else {
            Reads::NOTHING
        };
        let answering = Reads::STATE | results;
        // No body enters or leaves during a step.
        let gates = model.gates.iter().filter_map(|it| it.1.formula());
        let gates: BTreeSet<usize> = inserted(gates.map(|it| it.index));
        let answers = |it: &Placed| it.reads.any_of(answering) && !gates.contains(&it.index);
        for formula in model.staged.iter().filter(|it| answers(it)) {
            let read =
                bodies_read(formula, world, &ends).filter(|_| !formula.reads.any_of(results));
            let owner = formula.place.object();
            let row = world.body(f64::from(owner)).row();
            self.followers.extend((row >= FIRST_BODY).then_some(row));
            match (ends.get(&owner), read) {
                (Some(&ends), Some(read)) => self.reads.push([ends.into(), read]),
                (Some(&ends), None) => self.read_all.extend(ends),
                // Whoever reads a body's drive or property reads all that it does.
                (None, Some(read)) if row >= FIRST_BODY => {
                    self.ties.push([read, vec![row]].concat())
                }
                // A field acts on every body.
                (None, Some(read)) => self.reads.push([model.rows().collect(), read]),
                (None, None) => self.is_dense = true,
            }
        }
    }
}

/// The bodies and variables that a formula reads besides `self`, unless it may read any.
fn bodies_read(
    formula: &Placed,
    world: &World,
    ends: &BTreeMap<u32, &[usize]>,
) -> Option<Vec<usize>> {
    let facts = formula.facts(world);
    if formula.is_closure() || facts.computes_ids || facts.reads_any_body {
        return None;
    }
    let mut rows = formula.named_bodies(world);
    for (kind, id) in facts.objects {
        if kind == ObjectKind::Variable {
            let index = world.ids.variables.row::<()>(id).checked_sub(1);
            rows.extend(index.map(|index| world.bodies.rows().end + index));
        } else if kind == ObjectKind::Constraint {
            rows.extend(ends.get(&(id as u32)).copied().unwrap_or_default());
        }
    }
    Some(rows)
}
