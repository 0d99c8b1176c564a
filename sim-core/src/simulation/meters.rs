//! Evaluates the meters' columns, each after those that it reads.

use crate::base::{Rounded, Topic, Warnings};
use crate::model::Column;
use crate::numerics::DependencyOrder;
use crate::quantity::Facts;
use crate::world::{COLUMNS, World};

pub(super) struct Meters {
    /// By meter row and column index: the place in `Model::columns`, if the user gave it.
    places: Vec<[Option<usize>; COLUMNS]>,
    dependencies: Vec<Vec<usize>>,
    search: DependencyOrder,
    /// Whether which meters are read can change from frame to frame.
    order_varies: bool,
    facts: Facts,
}

impl Meters {
    pub fn new(columns: &[Column], world: &World) -> Self {
        let mut places = vec![[None; COLUMNS]; world.outputs.len()];
        for (place, column) in columns.iter().enumerate() {
            places[column.row][column.index] = Some(place);
        }
        Self {
            dependencies: vec![Vec::new(); columns.len()],
            places,
            search: DependencyOrder::default(),
            order_varies: true,
            facts: Facts::default(),
        }
    }

    /// Brings every meter up to the present frame.
    pub fn read(&mut self, columns: &[Column], world: &mut World, warnings: &mut Warnings) {
        for (output, places) in world.outputs.iter_mut().zip(&self.places).skip(1) {
            if places[0].is_none() {
                output[0] = world.time;
            }
        }
        if self.order_varies {
            self.sort(columns, world);
        }
        for &place in &self.search.order {
            let column = &columns[place];
            let value = column.value.unchecked(world);
            world.outputs[column.row][column.index] = value;
            if let Some(formula) = column.value.formula().filter(|_| !value.is_finite()) {
                let message = || format!("{} is {}", formula.subject(), Rounded(value));
                warnings.once(Topic::Formula(formula.place.key()), world.time, message);
            }
        }
    }

    fn sort(&mut self, columns: &[Column], world: &World) {
        self.order_varies = false;
        for (column, dependencies) in columns.iter().zip(&mut self.dependencies) {
            let Some(formula) = column.value.formula() else {
                continue;
            };
            formula.refresh_facts(world, &mut self.facts);
            self.order_varies |= self.facts.computes_ids && !self.facts.columns.is_empty();
            dependencies.clear();
            dependencies.extend(self.facts.columns.iter().filter_map(|&(id, index)| {
                *self.places[world.ids.outputs.row::<()>(id)].get(index)?
            }));
        }
        // A closure cannot say what it reads, so closures go as late as they can.
        let is_closure = |place: &usize| {
            let formula = columns[*place].value.formula();
            formula.is_some_and(|formula| formula.source.is_none())
        };
        let all = 0..columns.len();
        let roots = all.clone().filter(|place| !is_closure(place)).chain(all);
        self.search.sort(&self.dependencies, roots);
    }
}
