//! Gravity, electrostatics and air resistance.

use std::sync::Arc;

use super::machine::Machine;
use super::{Field, FieldPlan, each_body, each_pair};
use crate::base::{Each, Vector};
use crate::elements::site::Site;
use crate::quantity::{Limit, Number, Parameter, Quantity};
use crate::world::{BodyRef, PairForce, World};

/// Gravity, for [`Scene::gravity`](crate::Scene::gravity).
#[derive(Clone, Debug)]
#[must_use = "give it to `Scene::gravity`"]
pub struct Gravity {
    pub(crate) plan: Arc<dyn FieldPlan>,
}

impl Gravity {
    /// Each body weighs `mass * g`, downward.
    pub fn vertical(g: impl Number) -> Self {
        let plan = Law::Weight.plan(Quantity::new(g));
        Self { plan }
    }

    /// Each pair of bodies attracts with `big_g*m1*m2/r²`. In SI units `big_g` is 6.674e-11.
    pub fn planetary(big_g: impl Number) -> Self {
        let plan = Law::Newton.plan(Quantity::new(big_g));
        Self { plan }
    }
}

/// Air resistance, for [`Scene::air_resistance`](crate::Scene::air_resistance).
///
/// It acts at the mass centre, and grows with the body's width across its velocity. A particle has
/// no width.
#[derive(Clone, Debug)]
#[must_use = "give it to `Scene::air_resistance`"]
pub struct AirResistance {
    pub(crate) plan: Arc<dyn FieldPlan>,
}

impl AirResistance {
    /// The force `-k * section * v`.
    pub fn linear(k: impl Number) -> Self {
        let plan = Law::LinearDrag.plan(Quantity::new(k));
        Self { plan }
    }

    /// The force `-k * section * |v| * v`.
    pub fn quadratic(k: impl Number) -> Self {
        let plan = Law::QuadraticDrag.plan(Quantity::new(k));
        Self { plan }
    }
}

pub(crate) fn electrostatics(k: Quantity) -> Arc<dyn FieldPlan> {
    Law::Coulomb.plan(k)
}

/// Snapshots know each by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Law {
    Weight = 1,
    Newton = 2,
    Coulomb = 3,
    LinearDrag = 4,
    QuadraticDrag = 5,
}

impl Law {
    fn plan(self, constant: Quantity) -> Arc<dyn FieldPlan> {
        let law = self;
        Arc::new(BuiltIn { law, constant })
    }
}

#[derive(Debug)]
struct BuiltIn<Constant> {
    law: Law,
    constant: Constant,
}

impl FieldPlan for BuiltIn<Quantity> {
    fn build(&self, site: &mut Site<'_>) -> Arc<dyn Field> {
        let constant = site.parameter("constant", &self.constant, Limit::Finite);
        let law = self.law;
        site.note("law", |digest| digest.whole(law as u8));
        Arc::new(BuiltIn { law, constant })
    }
}

impl Field for BuiltIn<Parameter> {
    fn apply(&self, world: &World, k: f64, machine: &mut Machine, out: &mut [Vector]) {
        match self.law {
            Law::Weight => each_body::apply(world, machine, out, move |body, _| {
                Vector::new(0.0, -k * body.mass(), 0.0)
            }),
            Law::LinearDrag => each_body::apply(world, machine, out, move |body, _| drag(k, body)),
            Law::QuadraticDrag => each_body::apply(world, machine, out, move |body, _| {
                drag(k * body.v().magnitude(), body)
            }),
            Law::Newton => each_pair::apply(world, machine, out, move |a, b, _| newton(k, a, b)),
            Law::Coulomb => each_pair::apply(world, machine, out, move |a, b, _| coulomb(k, a, b)),
        }
    }

    fn constant(&self) -> &Parameter {
        &self.constant
    }

    fn pair_force(self: Arc<Self>) -> Option<Arc<dyn PairForce>> {
        matches!(self.law, Law::Newton | Law::Coulomb).then_some(self)
    }
}

impl PairForce for BuiltIn<Parameter> {
    fn between(&self, world: &World, rows: [usize; 2]) -> f64 {
        let k = self.constant.unchecked(world);
        let [a, b] = rows.each(|row| world.body_in(row));
        match self.law {
            Law::Newton => newton(k, a, b),
            _ => coulomb(k, a, b),
        }
    }
}

#[inline(always)]
fn drag(k: f64, body: BodyRef<'_>) -> Vector {
    let v = body.v();
    Vector::from_parts(-k * body.section(v) * v.linear(), 0.0)
}

#[inline(always)]
fn newton(big_g: f64, a: BodyRef<'_>, b: BodyRef<'_>) -> f64 {
    inverse_square(-big_g * a.mass() * b.mass(), a, b)
}

#[inline(always)]
fn coulomb(k: f64, a: BodyRef<'_>, b: BodyRef<'_>) -> f64 {
    inverse_square(k * a.charge() * b.charge(), a, b)
}

/// Uncharged bodies feel nothing even in one place, where the quotient alone would be NaN.
#[inline(always)]
fn inverse_square(strength: f64, a: BodyRef<'_>, b: BodyRef<'_>) -> f64 {
    let force = strength / (a.p() - b.p()).magnitude_squared();
    if strength == 0.0 { 0.0 } else { force }
}
