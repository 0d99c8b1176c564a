//! A number that a scene remembers.

use super::site::Site;
use crate::quantity::{Limit, Number, Parameter, Quantity, Usage};

/// A number that formulas read as `variable[n]`. [`Scene::rate`](crate::Scene::rate) makes it
/// change smoothly, and an [`Event`](crate::Event) sets it.
#[derive(Clone, Debug)]
#[must_use = "add it to a scene"]
pub struct Variable {
    pub(crate) name: String,
    start: Quantity,
    scale: Quantity,
}

/// A variable in a running scene.
#[derive(Clone)]
pub(crate) struct Register {
    pub id: u32,
    pub name: String,
    pub label: String,
    pub scale: f64,
    pub rate: Option<Parameter>,
}

impl Variable {
    /// A variable whose value at time 0 is `start`.
    pub fn new(name: impl Into<String>, start: impl Number) -> Self {
        Self {
            name: name.into(),
            start: Quantity::new(start),
            scale: Quantity::Default(1.0),
        }
    }

    number_setters! {
        /// Sets the size below which its error counts as absolute; 1 by default.
        scale(size) => scale;
    }

    /// Puts it in the world, with the `rates` that the scene gives it.
    pub(crate) fn build(&self, site: &mut Site<'_>, rates: &[Quantity]) -> Register {
        site.note("kind", |digest| digest.text("variable"));
        let start = site.once("start", &self.start, Limit::Finite);
        let scale = site.once("scale", &self.scale, Limit::Positive);
        let world = &mut site.draft.world;
        world.ids.variables.insert(site.id, world.variables.len());
        world.variables.push(start);
        if rates.len() > 1 {
            site.problem(&format!(
                "has {} rates, but takes one: add them up in one formula",
                rates.len()
            ));
        }
        let rate = rates
            .first()
            .map(|it| site.on_frames("rate".into(), it, Limit::Finite));
        Register {
            id: site.id,
            name: self.name.clone(),
            label: site.label.clone(),
            scale,
            rate: rate.map(|it| site.used_as(Usage::Rate, it)),
        }
    }
}
