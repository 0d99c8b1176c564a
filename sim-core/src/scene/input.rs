//! The description of an input: a slider, text box, button or table.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::error::{Error, ErrorKind, Rounded};
use crate::id::InputId;
use crate::quantity::parameter::Limit;

/// A number that comes from outside the physics. Formulas read it as `input[n]`.
#[derive(Clone, Debug)]
#[must_use = "an input does nothing until it is added to a scene"]
pub struct Input {
    name: String,
    pub(crate) control: Control,
    /// Its value at the start, unless it is a table.
    pub(crate) value: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Control {
    Slider(RangeInclusive<f64>),
    Text,
    Button,
    Table(Table),
}

/// Times and values, with the times in order.
#[derive(Clone, Debug)]
pub(crate) struct Table(pub Arc<[(f64, f64)]>);

impl Input {
    fn new(name: impl Into<String>, control: Control, value: f64) -> Self {
        let name = name.into();
        Self {
            name,
            control,
            value,
        }
    }

    /// A value that stays within `range`.
    pub fn slider(name: impl Into<String>, range: RangeInclusive<f64>, value: f64) -> Self {
        Self::new(name, Control::Slider(range), value)
    }

    /// Any finite value.
    pub fn text(name: impl Into<String>, value: f64) -> Self {
        Self::new(name, Control::Text, value)
    }

    /// 1 while it is pressed, and otherwise 0.
    pub fn button(name: impl Into<String>) -> Self {
        Self::new(name, Control::Button, 0.0)
    }

    /// A value that follows `(time, value)` rows: linear between them, and held before the first
    /// and after the last. The times must rise.
    pub fn table(name: impl Into<String>, rows: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::new(name, Control::Table(Table(rows.into_iter().collect())), 0.0)
    }

    /// The name that it was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Takes a new value, or says why it cannot.
    pub(crate) fn set(&mut self, id: u32, value: f64) -> Result<(), String> {
        let label = || format!("{} {:?}", InputId(id), self.name);
        if let Control::Table(_) = self.control {
            return Err(format!("{} is a table, so it cannot be set", label()));
        }
        if let Some(demand) = self.unmet_demand(value) {
            let value = Rounded(value);
            return Err(format!(
                "{} cannot be {value}: it must be {demand}",
                label()
            ));
        }
        self.value = value;
        Ok(())
    }

    fn unmet_demand(&self, value: f64) -> Option<String> {
        match &self.control {
            Control::Slider(range) if !range.contains(&value) => {
                let (low, high) = (Rounded(*range.start()), Rounded(*range.end()));
                Some(format!("from {low} to {high}"))
            }
            Control::Button if value != 0.0 && value != 1.0 => Some("0 or 1".into()),
            _ => (!value.is_finite()).then(|| "finite".into()),
        }
    }

    /// What is wrong with the input that `label` names, if anything.
    pub(crate) fn problem(&self, label: &str) -> Option<String> {
        match &self.control {
            Control::Table(table) => table.problem(label),
            Control::Slider(range)
                if range.is_empty() || !(range.end() - range.start()).is_finite() =>
            {
                let (low, high) = (Rounded(*range.start()), Rounded(*range.end()));
                Some(format!(
                    "the range of {label} is {low} to {high}, but must be finite and run upward"
                ))
            }
            _ => self.unmet_demand(self.value).map(|demand| {
                let value = Rounded(self.value);
                format!("the value of {label} is {value}, but must be {demand}")
            }),
        }
    }
}

impl Table {
    pub fn value_at(&self, time: f64) -> f64 {
        let rows = &self.0;
        let after = rows.partition_point(|&(knot, _)| knot <= time);
        match (rows.get(after.wrapping_sub(1)), rows.get(after)) {
            (Some(&(t0, v0)), Some(&(t1, v1))) => v0 + (v1 - v0) * ((time - t0) / (t1 - t0)),
            (Some(&(_, value)), None) | (None, Some(&(_, value))) => value,
            (None, None) => 0.0,
        }
    }

    fn problem(&self, label: &str) -> Option<String> {
        if self.0.is_empty() {
            return Some(format!("the table of {label} has no rows"));
        }
        let mut previous = f64::NEG_INFINITY;
        self.0.iter().zip(1..).find_map(|(&(time, value), row)| {
            let subject = |what| format!("the {what} in row {row} of {label}");
            let before = std::mem::replace(&mut previous, time);
            if !time.is_finite() {
                Some(Limit::Finite.complaint(&subject("time"), time))
            } else if !value.is_finite() {
                Some(Limit::Finite.complaint(&subject("value"), value))
            } else {
                (time <= before).then(|| {
                    let subject = subject("time");
                    format!("{subject} is {time}, but must be later than the {before} before it")
                })
            }
        })
    }
}

pub(crate) fn missing(id: f64) -> Error {
    Error::new(ErrorKind::Argument, format!("the scene has no input[{id}]"))
}
