//! A body's mass, charge and the like, where they are formulas.

use crate::error::Fault;
use crate::id::ObjectKind;
use crate::order::by_named_bodies;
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
        let named_by = |varying: &Self| match &varying.rule {
            Rule::Formula(Parameter::Formula(formula)) => formula.facts(world).objects,
            _ => Vec::new(),
        };
        let names = |body: &&[Self]| {
            let named = body.iter().flat_map(named_by);
            let ids = named.filter_map(|(kind, id)| (kind == ObjectKind::Body).then_some(id));
            ids.map(|id| world.body(id).row()).collect()
        };
        let ordered = by_named_bodies(&bodies, |body| body[0].row, names);
        *all = ordered.into_iter().copied().flatten().cloned().collect();
    }
}
