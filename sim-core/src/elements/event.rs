//! What happens at an instant, and when.

use std::sync::Arc;

use super::site::Site;
use crate::base::{BodyId, ObjectKind, Rounded, VariableId};
use crate::quantity::{Limit, Number, Parameter, Quantity, Usage};
use crate::world::{NULL_ROW, first_component};

/// The most periods in one frame.
const MOST_PERIODS: f64 = 1e6;

/// Actions that are taken at an instant. Every right side is read before any is written.
#[derive(Clone, Debug)]
#[must_use = "add it to a scene"]
pub struct Event {
    pub(crate) name: Option<String>,
    cue: Cue<Quantity, Quantity>,
    actions: Vec<(Target, Quantity)>,
    stops: bool,
    is_once: bool,
}

/// What makes an event fire.
#[derive(Clone, Debug)]
pub(crate) enum Cue<Condition = Parameter, Period = f64> {
    When(Condition),
    Every(Period),
}

#[derive(Clone, Copy, Debug)]
enum Target {
    Variable(VariableId),
    /// A body, and the x, y or angle.
    Velocity(BodyId, usize),
}

/// An event in a running scene.
#[derive(Clone)]
pub(crate) struct Trigger {
    pub id: u32,
    /// Its label, if it was given none.
    pub name: Arc<str>,
    pub label: String,
    pub cue: Cue,
    /// Each is a component of the motion, and its new value.
    pub actions: Vec<(usize, Parameter)>,
    pub stops: bool,
    pub is_once: bool,
}

impl Event {
    /// Fires at each instant at which `condition` turns from 0 to not 0. One that holds at the
    /// start has not turned.
    pub fn when(condition: impl Number) -> Self {
        Self::on(Cue::When(Quantity::new(condition)))
    }

    /// Fires at time 0, and at each multiple of `period` seconds.
    pub fn every(period: impl Number) -> Self {
        Self::on(Cue::Every(Quantity::new(period)))
    }

    fn on(cue: Cue<Quantity, Quantity>) -> Self {
        Self {
            name: None,
            cue,
            actions: Vec::new(),
            stops: false,
            is_once: false,
        }
    }

    /// Gives a variable a new value.
    pub fn set(self, variable: VariableId, value: impl Number) -> Self {
        self.with(Target::Variable(variable), value)
    }

    /// Gives a body's mass centre a new velocity. Joints and contacts take it as an impact.
    pub fn set_velocity(self, body: BodyId, vx: impl Number, vy: impl Number) -> Self {
        (self.with(Target::Velocity(body, 0), vx)).with(Target::Velocity(body, 1), vy)
    }

    /// Gives a body a new spin. Joints and contacts take it as an impact.
    pub fn set_spin(self, body: BodyId, spin: impl Number) -> Self {
        self.with(Target::Velocity(body, 2), spin)
    }

    fn with(mut self, target: Target, value: impl Number) -> Self {
        self.actions.push((target, Quantity::new(value)));
        self
    }

    /// Ends the run, on a short frame at that instant.
    pub fn stop(mut self) -> Self {
        self.stops = true;
        self
    }

    /// Fires only the first time.
    pub fn once(mut self) -> Self {
        self.is_once = true;
        self
    }

    /// Names it in [`Simulation::events`](crate::Simulation::events), messages and plots.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Every body and variable is built already.
    pub(crate) fn build(&self, site: &mut Site<'_>, frame_time: f64) -> Trigger {
        site.note("kind", |digest| {
            digest.text("event").whole(self.stops).whole(self.is_once)
        });
        let cue = match &self.cue {
            Cue::When(condition) => {
                let condition = site.on_frames("condition".into(), condition, Limit::Condition);
                Cue::When(site.used_as(Usage::Condition, condition))
            }
            Cue::Every(period) => {
                let period = site.once("period", period, Limit::Positive);
                if period * MOST_PERIODS < frame_time {
                    site.problem(&format!(
                        "has a period of {} s, and would fire over a million times in a frame",
                        Rounded(period)
                    ));
                }
                Cue::Every(period)
            }
        };
        let actions = self.actions.iter().filter_map(|(target, value)| {
            let (component, words) = target.locate(site)?;
            Some((
                component,
                site.on_frames(("action", &*words).into(), value, Limit::Finite),
            ))
        });
        Trigger {
            actions: actions.collect(),
            id: site.id,
            name: self.name.as_ref().unwrap_or(&site.label).as_str().into(),
            label: site.label.clone(),
            cue,
            stops: self.stops,
            is_once: self.is_once,
        }
    }
}

impl Target {
    /// Its component of the motion, and what messages call its new value.
    fn locate(self, site: &mut Site<'_>) -> Option<(usize, String)> {
        match self {
            Self::Variable(variable) => {
                let row = site.world().ids.variables.row(variable);
                let index = site
                    .refer_to(ObjectKind::Variable, variable.0, row)
                    .checked_sub(1)?;
                let first = first_component(site.draft.members.len());
                Some((first + index, format!("new {variable}")))
            }
            Self::Velocity(body, axis) => {
                let row = Some(site.body_row(body)).filter(|&row| row != NULL_ROW)?;
                let member = &site.draft.members[row];
                if !member.is_free {
                    let problem = format!(
                        "sets the motion of {}, which is anchored: drive it by a variable instead",
                        member.label
                    );
                    // A velocity is two actions, but one mistake.
                    (axis != 1).then(|| site.problem(&problem));
                    return None;
                }
                site.note("axes", |digest| digest.whole(axis as u64));
                let words = format!("new {body}.v.{}", ["x", "y", "r"][axis]);
                Some((first_component(row) + 3 + axis, words))
            }
        }
    }
}
