//! The parts of the state that forces move, and which of them act on which.
//!
//! Each is weighted by the root of its mass, so that the mass matrix is the identity.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::base::{Vec2, Vector, largest};
use crate::dynamics::Workspace;
use crate::model::Model;
use crate::world::{Property, first_component};

/// A constraint that is shorter than this share of the scene has no length to speak of.
pub(super) const NO_LENGTH: f64 = 1e-5;

#[derive(Clone, Copy, Debug)]
pub(super) struct Coordinate {
    /// Its place in the flat state.
    pub component: usize,
    /// See `Model::owner`.
    pub owner: usize,
    /// 0 to 2 for x, y and the angle, or `None` for a variable.
    pub axis: Option<usize>,
    pub weight: f64,
    /// The change, in its own unit, over which the forces are taken to bend.
    pub detail: f64,
    /// The change that is like a move across the whole scene.
    pub span: f64,
}

impl Coordinate {
    pub fn part_of(&self, vector: Vector) -> f64 {
        self.axis.map_or(0.0, |axis| <[f64; 3]>::from(vector)[axis])
    }
}

/// The furthest that weighted changes move anything, in scenes.
pub(super) fn length_of(all: &[Coordinate], changes: &[f64]) -> f64 {
    largest((all.iter().zip(changes)).map(|(it, change)| change / (it.weight * it.span)))
}

pub(super) struct Coordinates {
    pub all: Vec<Coordinate>,
    /// By owner: its part of `all`.
    pub owned: Vec<Range<usize>>,
    /// The scene's, in metres.
    pub size: f64,
}

/// The size of what moves and what it is tied to, in metres, or 1 if that is a point.
pub(super) fn scene_size(model: &Model, work: &Workspace) -> f64 {
    let (world, ends) = (work.world(), work.kinematics.ends.iter().map(|end| end.p));
    let free = || {
        model
            .rows()
            .filter(|&row| model.members[row].is_free && !world.bodies.waits(row))
    };
    let points = free().map(|row| world.bodies.p(row).linear()).chain(ends);
    let (low, high) = points.fold((Vec2::MAX, Vec2::MIN), |(low, high), p| {
        (low.min(p), high.max(p))
    });
    let bodies = free().map(|row| world.shapes[row].area.sqrt());
    let size = bodies.fold((high - low).max_element(), f64::max);
    if size > 1e-9 * high.abs().max_element() {
        size
    } else {
        1.0
    }
}

impl Coordinates {
    /// Of the bodies in hand, as `work` is posed in `state`.
    pub fn new(model: &Model, work: &Workspace, state: &[f64], size: f64) -> Self {
        let world = work.world();
        let mut details = vec![size; model.members.len()];
        for installed in &model.constraints {
            for ends in work.kinematics.ends[installed.ends.clone()].windows(2) {
                let length = ends[0].p.distance(ends[1].p);
                for end in ends.iter().filter(|_| length > NO_LENGTH * size) {
                    details[end.body] = details[end.body].min(length);
                }
            }
        }
        for row in (work.constraints.unilaterals.iter())
            .filter_map(|it| it.bodies)
            .flatten()
        {
            details[row] = details[row].min(world.shapes[row].area.sqrt());
        }
        let (mut all, mut owned) = (Vec::new(), Vec::new());
        for (row, detail) in details.into_iter().enumerate() {
            let property = |property| world.bodies.property(row, property);
            let (first, mass, moment) = (
                all.len(),
                property(Property::Mass),
                property(Property::Moment),
            );
            let along = (mass, detail, size);
            let axes = [along, along, (moment, 1.0, size * (mass / moment).sqrt())];
            let axes = (0..)
                .zip(axes)
                .filter(|(_, it)| work.moves(row) && it.0 > 0.0);
            all.extend(axes.map(|(axis, (mass, detail, span))| Coordinate {
                component: first_component(row) + axis,
                owner: row,
                axis: Some(axis),
                weight: mass.sqrt(),
                detail,
                span,
            }));
            owned.push(first..all.len());
        }
        for variable in &model.variables {
            let (first, component) = (all.len(), model.rated(owned.len()).start);
            let scale = state[component].abs().max(variable.scale);
            all.extend(variable.rate.is_some().then_some(Coordinate {
                component,
                owner: owned.len(),
                axis: None,
                weight: scale.recip(),
                detail: scale,
                span: scale,
            }));
            owned.push(first..all.len());
        }
        Self { all, owned, size }
    }

    /// The state after a share of a weighted step.
    pub fn moved(&self, state: &[f64], step: &[f64], share: f64) -> Vec<f64> {
        let mut state = state.to_vec();
        (self.all.iter().zip(step))
            .for_each(|(it, change)| state[it.component] += share * change / it.weight);
        state
    }

    /// A gradient by coordinate, from its parts by owner.
    pub fn weighted(&self, parts: impl IntoIterator<Item = (usize, Vector)>) -> Vec<(usize, f64)> {
        let by_coordinate = parts.into_iter().flat_map(|(owner, part)| {
            let owned = self.owned[owner].clone();
            owned.map(move |i| (i, self.all[i].part_of(part) / self.all[i].weight))
        });
        by_coordinate.collect()
    }

    /// By owner: those that it may share a force with, itself among them. They are its partners in
    /// constraints, their formulas and contacts, and the `others` that are known.
    pub fn neighbours(
        &self,
        model: &Model,
        work: &Workspace,
        others: &BTreeSet<[usize; 2]>,
    ) -> Vec<Vec<usize>> {
        let constraints = model
            .constraints
            .iter()
            .map(|it| (it.id, it.bodies.clone()));
        let mut groups: BTreeMap<u32, Vec<usize>> = constraints.collect();
        for formula in &model.staged {
            if let Some(group) = groups.get_mut(&formula.place.object()) {
                group.extend(formula.named_bodies(work.world()));
            }
        }
        let contacts = work
            .constraints
            .unilaterals
            .iter()
            .filter_map(|it| it.bodies.as_ref());
        let pairs = contacts.chain(others).map(|pair| &pair[..]);
        let mut neighbours: Vec<Vec<usize>> = (0..self.owned.len()).map(|it| vec![it]).collect();
        for group in groups.values().map(Vec::as_slice).chain(pairs) {
            let moving = || group.iter().filter(|&&owner| !self.owned[owner].is_empty());
            moving().for_each(|&owner| neighbours[owner].extend(moving()));
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        neighbours
    }

    /// Groups of coordinates that can be nudged together, since no force feels two of one group:
    /// the greedy colouring of Curtis, Powell and Reid.
    pub fn groups(&self, neighbours: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let (mut groups, mut colours) = (Vec::<[Vec<usize>; 3]>::new(), Vec::new());
        let mut taken_for = vec![usize::MAX; neighbours.len()];
        for (owner, near) in neighbours.iter().enumerate() {
            let rivals = near.iter().flat_map(|&other| &neighbours[other]);
            (rivals.filter_map(|&rival| colours.get(rival)))
                .for_each(|&it: &usize| taken_for[it] = owner);
            let colour = taken_for
                .iter()
                .position(|&it| it != owner)
                .unwrap_or(owner);
            colours.push(colour);
            groups.resize(groups.len().max(colour + 1), Default::default());
            (groups[colour].iter_mut().zip(self.owned[owner].clone()))
                .for_each(|(group, i)| group.push(i));
        }
        groups
            .into_iter()
            .flatten()
            .filter(|group| !group.is_empty())
            .collect()
    }
}
