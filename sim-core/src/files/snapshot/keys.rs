//! The IDs by which a snapshot knows what the solver keeps in rows.

use std::collections::BTreeMap;

use super::schema::PiecePair;
use crate::base::{Digest, Each, GROUND, inserted};
use crate::graph::SwitchId;
use crate::model::{Model, Varying};
use crate::simulation::Simulation;
use crate::world::{IdTable, NULL_ROW, World};

/// The key of each row of one list. Rows that nothing can name have none.
pub(super) struct RowKeys<Key>(Vec<Option<Key>>);

impl<Key: Ord + Copy> RowKeys<Key> {
    pub fn keyed<T>(&self, values: impl IntoIterator<Item = T>) -> BTreeMap<Key, T> {
        let pairs = self.0.iter().zip(values);
        inserted(pairs.filter_map(|(&key, it)| Some((key?, it))))
    }

    /// Rows with no value get zeros.
    pub fn rows<T: Copy + Default>(&self, values: &BTreeMap<Key, T>) -> Vec<T> {
        let value = |key: &Option<Key>| values.get(key.as_ref()?).copied();
        (self.0.iter().map(value).map(Option::unwrap_or_default)).collect()
    }
}

pub(super) struct Keys<'s> {
    pub model: &'s Model,
    pub world: &'s World,
    pub bodies: RowKeys<u32>,
    pub inputs: RowKeys<u32>,
    pub meters: RowKeys<u32>,
    /// By the world's rows, and by place in `Model::constraints`.
    pub links: RowKeys<u32>,
    pub constraints: RowKeys<u32>,
    pub points: RowKeys<(u32, u32)>,
    pub ends: RowKeys<(u32, u32)>,
    pub properties: RowKeys<(u32, u32)>,
}

impl<'s> Keys<'s> {
    pub fn of(sim: &'s Simulation) -> Self {
        let (model, world) = (&sim.model, sim.world());
        let ids_in = |table: &IdTable, rows: usize| {
            let mut ids = vec![None; rows];
            for &id in model.fingerprints.keys().chain([&GROUND.0]) {
                ids[table.row::<()>(id)] = Some(id);
            }
            ids[NULL_ROW] = None;
            RowKeys(ids)
        };
        let bodies = ids_in(&world.ids.bodies, model.members.len());
        let ends = (model.constraints.iter())
            .flat_map(|it| (1..=it.ends.len() as u32).map(|n| Some((it.id, n))));
        let ends: Vec<_> = ends.collect();
        let mut points = ids_in(&world.ids.points, world.points.len()).0;
        points[..bodies.0.len()].copy_from_slice(&bodies.0);
        let mut points: Vec<_> = points.into_iter().map(|id| Some((id?, 0))).collect();
        for (&point, &end) in world.ends.iter().zip(&ends) {
            points[point] = points[point].or(end);
        }
        let property = |it: &Varying| Some((model.members[it.row].id, it.property as u32 + 1));
        Self {
            model,
            world,
            bodies,
            inputs: ids_in(&world.ids.inputs, world.inputs.len()),
            meters: ids_in(&world.ids.outputs, world.outputs.len()),
            links: ids_in(&world.ids.constraints, world.links.len()),
            constraints: RowKeys(model.constraints.iter().map(|it| Some(it.id)).collect()),
            points: RowKeys(points),
            ends: RowKeys(ends),
            properties: RowKeys(model.varying.iter().map(property).collect()),
        }
    }

    pub fn body_id(&self, row: usize) -> u32 {
        self.model.members[row].id
    }

    pub fn body_row(&self, id: u32) -> Option<usize> {
        Some(self.world.ids.bodies.row::<()>(id)).filter(|&row| row != NULL_ROW)
    }

    pub fn piece_keys(&self, pieces: [usize; 2]) -> PiecePair {
        pieces.each(|piece| {
            let body = self.model.pieces.body(piece);
            let number = match self.model.pieces.of(body) {
                [convex, _] if convex.contains(&piece) => piece - convex.start,
                [convex, parts] => convex.len() + piece - parts.start,
            };
            (self.body_id(body), number)
        })
    }

    pub fn pieces(&self, keys: PiecePair) -> Option<[usize; 2]> {
        let [a, b] = keys.each(|(id, number)| {
            let [convex, parts] = self.model.pieces.of(self.body_row(id)?);
            convex.chain(parts).nth(number)
        });
        Some([a?, b?]).filter(|&pieces| self.model.pieces.can_pair(pieces))
    }

    pub fn graph_digest(&self) -> u64 {
        let graph = &self.model.analysis.graph;
        let arguments =
            (0..graph.switch_count() as u32).map(|it| graph.switch(SwitchId::at(it)).argument);
        (arguments.fold(Digest::new(), |digest, it| digest.whole(it.index() as u64))).0
    }

    pub fn pieces_digest(&self) -> u64 {
        self.model.pieces.digest(|row| self.body_id(row)).0
    }
}
