//! A number that is given at some times, and linear between them.

use std::sync::Arc;

use super::parameter::Limit;
use crate::base::{Each, sort_seldom};
use crate::world::interpolate;

/// Times and values, with the times in order.
#[derive(Clone, Debug)]
pub(crate) struct Table(pub Arc<[(f64, f64)]>);

impl Table {
    pub fn value_at(&self, time: f64) -> f64 {
        interpolate(&self.0, time)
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

/// The tables of a scene, each with the row that the present step is in.
pub(crate) struct Tables {
    /// Each with its input's row, and its slope.
    all: Vec<(usize, Table, f64)>,
    /// The times of all their rows, rising.
    knots: Vec<f64>,
}

impl Tables {
    pub fn new(tables: impl Iterator<Item = (usize, Table)>) -> Self {
        let all: Vec<_> = tables.map(|(row, table)| (row, table, 0.0)).collect();
        let mut knots: Vec<f64> =
            (all.iter().flat_map(|it| it.1.0.iter().map(|row| row.0))).collect();
        sort_seldom(&mut knots, f64::total_cmp);
        Self { all, knots }
    }

    #[inline]
    pub fn read(&self, time: f64, inputs: &mut [f64]) {
        for (row, table, _) in &self.all {
            inputs[*row] = table.value_at(time);
        }
    }

    pub fn value(&self, index: usize, time: f64) -> f64 {
        self.all[index].1.value_at(time)
    }

    pub fn slope(&self, index: usize) -> f64 {
        self.all[index].2
    }

    /// Takes the rows that `time` is in or at the start of, and returns the span that they share.
    #[inline]
    pub fn look_ahead_from(&mut self, time: f64) -> [f64; 2] {
        for (_, table, slope) in &mut self.all {
            let after = table.0.partition_point(|row| row.0 <= time);
            let rows = table.0.get(after.wrapping_sub(1)).zip(table.0.get(after));
            *slope = rows.map_or(0.0, |(from, to)| (to.1 - from.1) / (to.0 - from.0));
        }
        let next = self.knots.partition_point(|&knot| knot <= time);
        let [before, after] = [next.wrapping_sub(1), next].each(|it| self.knots.get(it).copied());
        [
            before.unwrap_or(f64::NEG_INFINITY),
            after.unwrap_or(f64::INFINITY),
        ]
    }
}
