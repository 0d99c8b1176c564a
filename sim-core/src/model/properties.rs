//! A body's mass, charge and the like, where they are formulas.

use std::borrow::Cow;

use crate::numerics::by_named_keys;
use crate::quantity::{Parameter, Placed};
use crate::world::{Property, World};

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

    pub fn formula(&self) -> Option<&Placed> {
        match &self.rule {
            Rule::Formula(parameter) => parameter.formula(),
            Rule::TimesMass(_) => None,
        }
    }

    pub fn set(&self, world: &mut World, value: f64) {
        world.bodies.set_property(self.row, self.property, value);
    }

    /// What gives its value in `world`, where the properties before it are current.
    pub fn parameter(&self, world: &World) -> Cow<'_, Parameter> {
        match &self.rule {
            Rule::Formula(formula) => Cow::Borrowed(formula),
            Rule::TimesMass(factor) => {
                let mass = world.bodies.property(self.row, Property::Mass);
                Cow::Owned(Parameter::Constant(factor * mass))
            }
        }
    }

    /// Puts each body's properties after those of the bodies that their formulas name.
    pub fn sort_by_dependency(all: &mut Vec<Self>, world: &World) {
        let bodies: Vec<&[Self]> = all.chunk_by(|a, b| a.row == b.row).collect();
        let names = |body: &&[Self]| {
            let formulas = body.iter().filter_map(Self::formula);
            formulas.flat_map(|f| f.named_bodies(world)).collect()
        };
        let ordered = by_named_keys(&bodies, |body| body[0].row, names);
        *all = ordered.into_iter().copied().flatten().cloned().collect();
    }
}
