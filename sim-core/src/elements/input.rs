//! The description of an input: a slider, text box, button or table.

use std::ops::RangeInclusive;

use crate::base::{Error, ErrorKind, InputId, Rounded};
use crate::quantity::Table;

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

impl Input {
    fn new(name: impl Into<String>, control: Control, value: f64) -> Self {
        Self {
            name: name.into(),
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

    pub(crate) fn as_table(&self) -> Option<&Table> {
        match &self.control {
            Control::Table(table) => Some(table),
            _ => None,
        }
    }

    /// Says why it cannot be set to `value`, if it cannot.
    pub(crate) fn check(&self, id: u32, value: f64) -> Result<(), String> {
        let refusal = match self.unmet_demand(value) {
            _ if self.as_table().is_some() => "is a table, so it cannot be set".into(),
            Some(demand) => format!("cannot be {}: it must be {demand}", Rounded(value)),
            None => return Ok(()),
        };
        Err(format!("{} {:?} {refusal}", InputId(id), self.name))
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

pub(crate) fn missing_input(id: f64) -> Error {
    Error::new(ErrorKind::Argument, format!("the scene has no input[{id}]"))
}
