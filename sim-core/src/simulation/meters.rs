//! Evaluates the meters' columns, each after those that it reads.

use crate::error::Rounded;
use crate::order::DependencyOrder;
use crate::quantity::description::Facts;
use crate::quantity::parameter::Parameter;
use crate::warning::Warnings;
use crate::world::{COLUMNS, World};

/// One column that the user gave a meter.
pub(crate) struct Column {
    /// The meter's ID and row.
    pub id: u32,
    pub row: usize,
    /// 0 for `x`, and 1 to 4 for `y1` to `y4`.
    pub index: usize,
    pub meter: String,
    pub label: String,
    pub value: Parameter,
}

pub(super) struct Meters {
    columns: Vec<Column>,
    /// By meter row and column index: the place in `columns`, if the user gave it.
    places: Vec<[Option<usize>; COLUMNS]>,
    dependencies: Vec<Vec<usize>>,
    search: DependencyOrder,
    /// Whether which meters are read can change from frame to frame.
    order_varies: bool,
    facts: Facts,
}

impl Meters {
    pub fn new(columns: Vec<Column>, world: &World) -> Self {
        let mut places = vec![[None; COLUMNS]; world.outputs.len()];
        for (place, column) in columns.iter().enumerate() {
            places[column.row][column.index] = Some(place);
        }
        Self {
            dependencies: vec![Vec::new(); columns.len()],
            columns,
            places,
            search: DependencyOrder::default(),
            order_varies: true,
            facts: Facts::default(),
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &Parameter> {
        self.columns.iter().map(|column| &column.value)
    }

    /// The columns' present values, in the order added.
    pub fn readings(&self, world: &World) -> impl Iterator<Item = f64> {
        (self.columns.iter()).map(|column| world.outputs[column.row][column.index])
    }

    /// Brings every meter up to the present frame.
    pub fn read(&mut self, world: &mut World, warnings: &mut Warnings) {
        for (output, places) in world.outputs.iter_mut().zip(&self.places).skip(1) {
            if places[0].is_none() {
                output[0] = world.time;
            }
        }
        if self.order_varies {
            self.sort(world);
        }
        for &place in &self.search.order {
            let column = &self.columns[place];
            let value = column.value.unchecked(world);
            world.outputs[column.row][column.index] = value;
            if let Some(formula) = column.value.formula().filter(|_| !value.is_finite()) {
                let message = || format!("{} is {}", formula.subject(), Rounded(value));
                warnings.once(&formula.role, world.time, message);
            }
        }
    }

    fn sort(&mut self, world: &World) {
        self.order_varies = false;
        for (column, dependencies) in self.columns.iter().zip(&mut self.dependencies) {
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
            let formula = self.columns[*place].value.formula();
            formula.is_some_and(|formula| formula.source.is_none())
        };
        let all = 0..self.columns.len();
        let roots = all.clone().filter(|place| !is_closure(place)).chain(all);
        self.search.sort(&self.dependencies, roots);
    }
}
