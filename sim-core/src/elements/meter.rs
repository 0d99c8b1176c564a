//! The description of a meter.

use crate::quantity::{Number, Quantity};

/// Up to four labelled values, recorded on every frame. Formulas read it as `output[n]`.
#[derive(Clone, Debug)]
#[must_use = "a meter records nothing until it is added to a scene"]
pub struct Meter {
    pub(crate) name: String,
    pub(crate) x: Option<(String, Quantity)>,
    pub(crate) y: Vec<(String, Quantity)>,
}

impl Meter {
    /// A meter with no `y` columns yet, whose `x` is the time.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            x: None,
            y: Vec::new(),
        }
    }

    /// Sets the `x` column, against which the others are plotted.
    pub fn x(mut self, label: impl Into<String>, value: impl Number) -> Self {
        self.x = Some((label.into(), Quantity::new(value)));
        self
    }

    /// Adds the next of the columns `y1` to `y4`.
    pub fn y(mut self, label: impl Into<String>, value: impl Number) -> Self {
        self.y.push((label.into(), Quantity::new(value)));
        self
    }
}
