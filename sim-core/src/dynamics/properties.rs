//! A body's mass, charge and the like, where they are formulas.

use std::collections::BTreeMap;

use crate::error::Fault;
use crate::id::ObjectKind;
use crate::order::DependencyOrder;
use crate::quantity::parameter::Parameter;
use crate::world::World;
use crate::world::storage::Property;

#[derive(Clone)]
pub(crate) enum Rule {
    Formula(Parameter),
    /// The moment of a uniform shape, which follows its mass.
    TimesMass(f64),
}

/// A property that is worked out at every stage.
#[derive(Clone)]
pub(crate) struct Varying {
    pub row: usize,
    pub property: Property,
    pub rule: Rule,
}

impl Varying {
    pub fn current(&self, world: &World) -> f64 {
        world.bodies.property(self.row, self.property)
    }

    pub fn set(&self, world: &mut World, value: f64) {
        world.bodies.set_property(self.row, self.property, value);
    }

    pub fn update(&self, world: &mut World) -> Result<(), Fault> {
        let value = match &self.rule {
            Rule::Formula(formula) => formula.value(world)?,
            Rule::TimesMass(factor) => factor * world.bodies.property(self.row, Property::Mass),
        };
        self.set(world, value);
        Ok(())
    }

    /// Puts each body's properties after those of the bodies that their formulas name.
    pub fn sort_by_dependency(all: &mut Vec<Self>, world: &World) {
        let bodies: Vec<&[Self]> = all.chunk_by(|a, b| a.row == b.row).collect();
        let index_of: BTreeMap<usize, usize> = bodies.iter().map(|b| b[0].row).zip(0..).collect();
        let named_by = |varying: &Self| match &varying.rule {
            Rule::Formula(Parameter::Formula(formula)) => formula.facts(world).objects,
            _ => Vec::new(),
        };
        let dependencies_of = |body: &&[Self]| {
            let named = body.iter().flat_map(named_by);
            let ids = named.filter_map(|(kind, id)| (kind == ObjectKind::Body).then_some(id));
            ids.filter_map(|id| index_of.get(&world.body(id).row()).copied())
                .collect()
        };
        let dependencies: Vec<Vec<usize>> = bodies.iter().map(dependencies_of).collect();
        let mut search = DependencyOrder::default();
        search.sort(&dependencies, 0..bodies.len());
        *all = (search
            .order
            .iter()
            .flat_map(|&index| bodies[index])
            .cloned())
        .collect();
    }
}
