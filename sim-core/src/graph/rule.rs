//! What a graph needs to know of a smooth function of one number.

use std::fmt;
use std::hash::{Hash, Hasher};

use super::interval::Interval;

/// A function that is smooth inside its domain, and NaN outside it.
pub struct Rule {
    /// Rules of one name are taken to be the same.
    pub name: &'static str,
    /// Whether it is a sine of some phase, which samples cannot miss a part of for long.
    pub is_wave: bool,
    /// Its value.
    pub value: fn(f64) -> f64,
    /// Its first and second derivative, from the argument and the value.
    pub derivatives: fn(f64, f64) -> [f64; 2],
    /// Bounds on its value.
    pub range: fn(Interval) -> Interval,
    /// Bounds on its first derivative, from those on the argument and the value.
    pub slopes: fn(Interval, Interval) -> Interval,
}

impl fmt::Debug for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Rule {}

impl Hash for Rule {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}
