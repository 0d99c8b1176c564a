//! Which formulas read the results of the last frame, and which meters can be read without lag.

use super::{Column, Model};
use crate::base::Each;
use crate::graph::{Graph, Leaf, ReadClass, Root};
use crate::numerics::DependencyOrder;
use crate::quantity::{Placed, Reads};
use crate::world::World;

/// For each of the model's columns, the places of those that it reads.
pub(crate) fn column_dependencies(model: &Model, world: &World) -> Vec<Vec<usize>> {
    let read_by = |it: &Column| {
        it.value
            .formula()
            .map_or(Vec::new(), |it| columns_read_by(it, model, world))
    };
    model.columns.iter().map(read_by).collect()
}

fn columns_read_by(formula: &Placed, model: &Model, world: &World) -> Vec<usize> {
    let place = |(id, index)| {
        (model.columns.iter()).position(|it| f64::from(it.id) == id && it.index == index)
    };
    formula
        .facts(world)
        .columns
        .into_iter()
        .filter_map(place)
        .collect()
}

/// By place: whether a column may read itself, and so is a memory. A closure cannot tell.
fn memories(model: &Model, dependencies: &[Vec<usize>]) -> Vec<bool> {
    let mut search = DependencyOrder::default();
    let is_memory = |(place, column): (usize, &Column)| {
        search.sort(dependencies, dependencies[place].iter().copied());
        search.order.contains(&place) || column.value.formula().is_some_and(Placed::is_closure)
    };
    model.columns.iter().enumerate().map(is_memory).collect()
}

/// The places of the columns that `readers` need and that are no memories, each after those that it
/// reads.
pub(super) fn instant_columns<'f>(
    model: &Model,
    world: &World,
    readers: impl Iterator<Item = &'f Placed>,
) -> Vec<usize> {
    let mut dependencies = column_dependencies(model, world);
    let is_memory = memories(model, &dependencies);
    (dependencies.iter_mut().zip(&is_memory).filter(|it| *it.1)).for_each(|it| it.0.clear());
    let needed = readers.flat_map(|it| match it.is_closure() || it.facts(world).computes_ids {
        true => (0..model.columns.len()).collect(),
        false => columns_read_by(it, model, world),
    });
    let mut search = DependencyOrder::default();
    search.sort(&dependencies, needed);
    search.order.retain(|&place| !is_memory[place]);
    search.order
}

/// The formulas of forces, drives and properties that read an acceleration, a force, or a meter
/// that is no memory.
pub(crate) fn lagging<'m>(model: &'m Model, world: &World) -> Vec<&'m Placed> {
    let readers = model
        .staged
        .iter()
        .filter(|it| it.reads.any_of(Reads::LAST_FRAME));
    let lags = |formula: &&Placed| {
        let is_force = |class| class == ReadClass::Lagged;
        let (graph, leaves) = leaves_of(formula, model, world, None);
        let reads_force = (leaves.iter())
            .any(|leaf| matches!(leaf, &Leaf::Read(id) if is_force(graph.read(id).class)));
        let reads_time = |&(id, index): &(f64, usize)| {
            index == 0
                && model
                    .timed_meters
                    .contains(&world.ids.outputs.row::<()>(id))
        };
        let reads_meter = || !instant_columns(model, world, [*formula].into_iter()).is_empty();
        !formula.is_closure()
            && (reads_force || formula.facts(world).columns.iter().any(reads_time) || reads_meter())
    };
    readers.map(AsRef::as_ref).filter(lags).collect()
}

/// What a formula reads, with the body in `row`, or else the first, for `self`.
pub(super) fn leaves_of(
    formula: &Placed,
    model: &Model,
    world: &World,
    row: Option<usize>,
) -> (Graph, Vec<Leaf>) {
    let (mut graph, mut rows) = (Graph::default(), row.into_iter().chain(model.rows()));
    let bodies = [(); 2].each(|()| world.body_in(rows.next()?).id());
    let root = formula.trace(&mut graph, world, bodies);
    let leaves = root
        .iter()
        .flat_map(Root::leaves)
        .map(|(_, leaf)| leaf)
        .collect();
    (graph, leaves)
}
