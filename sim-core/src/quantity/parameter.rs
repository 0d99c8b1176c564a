//! A number in a running scene: it knows whose it is and what values it may take.

use std::sync::Arc;

use super::AnyNumber;
use super::description::{Description, Facts, Reads, Source};
use super::expression::{Place, Traceable};
use crate::base::{BodyId, ErrorKind, Fault, ObjectKind, Rounded};
use crate::graph::{Graph, Root};
use crate::world::World;

/// The values that a parameter may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Finite,
    Positive,
    NotNegative,
    Fraction,
    /// Zero for false and anything else for true.
    Condition,
    /// A meter shows whatever it reads.
    Any,
}

impl Limit {
    #[inline]
    pub fn allows(self, value: f64) -> bool {
        match self {
            Self::Finite => value.is_finite(),
            Self::Positive => value >= f64::MIN_POSITIVE && value.is_finite(),
            Self::NotNegative => value >= 0.0 && value.is_finite(),
            Self::Fraction => (0.0..=1.0).contains(&value),
            Self::Condition => !value.is_nan(),
            Self::Any => true,
        }
    }

    /// The sentence that says `subject` may not be `value`.
    pub fn complaint(self, subject: &str, value: f64) -> String {
        let demand = match self {
            Self::Finite => "finite",
            Self::Positive => "positive and finite",
            Self::NotNegative => "finite and not negative",
            Self::Fraction => "from 0 to 1",
            Self::Condition | Self::Any => "a number",
        };
        format!("{subject} is {}, but must be {demand}", Rounded(value))
    }
}

/// A formula or closure in its place in a scene.
pub(crate) struct Placed {
    pub number: Arc<dyn AnyNumber>,
    pub place: Place,
    /// Its place among the scene's formulas.
    pub index: usize,
    /// Such as `the mass of body[3]`.
    pub role: String,
    pub limit: Limit,
    pub source: Option<Source>,
    pub reads: Reads,
}

impl Placed {
    /// What it says of itself in `world`.
    pub fn facts(&self, world: &World) -> Facts {
        let mut facts = Facts::default();
        self.refresh_facts(world, &mut facts);
        facts
    }

    /// Like `facts`, in memory already held.
    pub fn refresh_facts(&self, world: &World, facts: &mut Facts) {
        facts.objects.clear();
        facts.columns.clear();
        let mut description = Description::new(world, self.place);
        std::mem::swap(&mut description.facts, facts);
        self.number.tell(&mut description);
        *facts = description.facts;
    }

    /// The rows of the bodies that it names, or names a point of.
    pub fn named_bodies(&self, world: &World) -> Vec<usize> {
        let body = |(kind, id)| match kind {
            ObjectKind::Body => Some(world.body(id).row()),
            ObjectKind::Point => Some(world.point(id).body().row()),
            _ => None,
        };
        let objects = self.facts(world).objects;
        objects.into_iter().filter_map(body).collect()
    }

    pub fn is_closure(&self) -> bool {
        self.source.is_none() && self.reads != Reads::NOTHING
    }

    /// Adds it to `graph`, unless it is a closure.
    pub fn trace(
        &self,
        graph: &mut Graph,
        world: &World,
        bodies: [Option<BodyId>; 2],
    ) -> Option<Root> {
        Some((self.number.as_formula()?).trace(graph, world, self.place, bodies))
    }

    /// The Rust values in its text. Empty if there are none.
    pub fn captures(&self) -> String {
        (self.number.as_formula()).map_or(String::new(), Traceable::captures)
    }

    /// A formula's text and line, and what it captured.
    pub fn quoted(&self) -> Option<String> {
        let (source, captures) = (self.source?, self.captures());
        let with = if captures.is_empty() { "" } else { ", with " };
        Some(format!("{source}{with}{captures}"))
    }

    /// Its role, and the formula if it is one.
    pub fn subject(&self) -> String {
        match self.quoted() {
            Some(formula) => format!("{} ({formula})", self.role),
            None => self.role.clone(),
        }
    }

    #[cold]
    pub fn fault(&self, value: f64) -> Fault {
        let problem = self.limit.complaint(&self.subject(), value);
        Fault::new(ErrorKind::Value, problem)
    }
}

/// A constant that has been checked, or a formula that is checked each time it is evaluated.
#[derive(Clone)]
pub(crate) enum Parameter {
    Constant(f64),
    Formula(Arc<Placed>),
}

impl Parameter {
    pub const ZERO: Self = Self::Constant(0.0);

    #[inline]
    pub fn value(&self, world: &World) -> Result<f64, Fault> {
        let value = self.unchecked(world);
        match self {
            Self::Formula(formula) if !formula.limit.allows(value) => Err(formula.fault(value)),
            _ => Ok(value),
        }
    }

    #[inline]
    pub fn unchecked(&self, world: &World) -> f64 {
        match self {
            Self::Constant(constant) => *constant,
            Self::Formula(formula) => formula.number.evaluate(world, formula.place),
        }
    }

    /// Whether a condition holds.
    #[inline]
    pub fn holds(&self, world: &World) -> Result<bool, Fault> {
        Ok(self.value(world)? != 0.0)
    }

    pub fn formula(&self) -> Option<&Placed> {
        match self {
            Self::Constant(_) => None,
            Self::Formula(formula) => Some(formula),
        }
    }

    #[inline]
    pub fn reads(&self) -> Reads {
        self.formula().map_or(Reads::NOTHING, |it| it.reads)
    }

    pub fn varies(&self) -> bool {
        self.reads() != Reads::NOTHING
    }
}
