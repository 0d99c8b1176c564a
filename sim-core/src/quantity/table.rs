//! A number that is given at some times, and linear between them.

use std::sync::Arc;

use super::parameter::Limit;

/// Times and values, with the times in order.
#[derive(Clone, Debug)]
pub(crate) struct Table(pub Arc<[(f64, f64)]>);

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

    pub fn problem(&self, label: &str) -> Option<String> {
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
