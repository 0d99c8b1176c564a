//! Solves `A·x + Wᵀ·y = b` with `J·x = c`, and tells whether `A` is positive wherever `J·x = 0`.
//!
//! The elimination is right-looking, for a symmetric pattern, without pivoting. Each
//! equation comes right after its last unknown, as Tůma proposes, so its pivot is not 0. By
//! Sylvester's law, `A` is then positive if only as many pivots are negative as there are equations.

use std::rc::Rc;

use super::ordering::{minimum_degree_order, places};
use super::pattern::Pattern;
use crate::base::Each;

/// A matrix, as the rows, columns and values that add up to it.
pub(crate) type Entries = Vec<(usize, usize, f64)>;

/// `Wᵀ·J` is added to `A` this many times as strongly as `A` is there. It changes no solution, and
/// keeps the pivots of the unknowns away from 0.
const AUGMENTATION: f64 = 10.0;

/// A row of `J` and of `W`: each unknown with its two coefficients. That of `J` has length 1.
#[derive(Clone, Debug)]
pub(crate) struct Restraint(pub Vec<(usize, [f64; 2])>);

/// The pattern of such a system.
pub(crate) struct SaddlePoint<'a> {
    restraints: &'a [Restraint],
    /// Of the unknowns, and then the equations.
    pattern: Rc<Pattern>,
}

pub(crate) struct SaddleFactors {
    pub is_positive: bool,
    pattern: Rc<Pattern>,
    /// By entry: that of the unit lower triangle, and its mirror image in the upper. On the
    /// diagonal, the first is the pivot.
    values: Vec<[f64; 2]>,
}

pub(crate) fn row_sizes(count: usize, entries: &Entries) -> Vec<f64> {
    let mut sizes = vec![0.0; count];
    entries
        .iter()
        .for_each(|&(row, _, value)| sizes[row] += value.abs());
    sizes
}

impl<'a> SaddlePoint<'a> {
    /// For `count` unknowns, and any `A` that has only these entries and a diagonal.
    pub fn new(count: usize, entries: &Entries, restraints: &'a [Restraint]) -> Self {
        let mut neighbours: Vec<_> = entries.iter().map(|&(i, j, _)| [i, j]).collect();
        for Restraint(terms) in restraints {
            for (index, a) in terms.iter().enumerate() {
                neighbours.extend(terms[..index].iter().map(|b| [a.0, b.0]));
            }
        }
        let mut turns = places(&minimum_degree_order(count, neighbours.iter().copied()));
        for (Restraint(terms), equation) in restraints.iter().zip(count..) {
            turns.push(terms.iter().map(|term| turns[term.0]).max().unwrap_or(0));
            neighbours.extend(terms.iter().map(|term| [equation, term.0]));
        }
        let mut order: Vec<usize> = (0..turns.len()).collect();
        order.sort_by_key(|&index| turns[index]);
        Self {
            restraints,
            pattern: Rc::new(Pattern::in_order(order, neighbours.iter().copied())),
        }
    }

    /// Factors the system in which `A` is `entries`, with `shifts` added to its diagonal.
    pub fn factor(&self, entries: &Entries, shifts: &[f64]) -> SaddleFactors {
        let (count, pattern) = (shifts.len(), &*self.pattern);
        let mut values = vec![[0.0; 2]; pattern.entry_rows.len()];
        let mut add = |i: usize, j: usize, value: f64| {
            let [row, column] = [pattern.place[i], pattern.place[j]];
            let entry = pattern.entry(row.max(column), row.min(column));
            values[entry][usize::from(row < column)] += value;
        };
        (0..count).for_each(|i| add(i, i, shifts[i]));
        entries.iter().for_each(|&(i, j, value)| add(i, j, value));
        let sizes = row_sizes(count, entries);
        for (Restraint(terms), equation) in self.restraints.iter().zip(count..) {
            let strength = |&(i, [gradient, _]): &(usize, [f64; 2])| {
                AUGMENTATION * (sizes[i] + shifts[i]) * gradient * gradient
            };
            let strength: f64 = terms.iter().map(strength).sum();
            for &(i, [gradient, push]) in terms {
                add(equation, i, gradient);
                add(i, equation, push);
                terms
                    .iter()
                    .for_each(|&(j, [other, _])| add(i, j, strength * push * other));
            }
        }
        eliminate(pattern, &mut values);
        let mut pivots = (0..pattern.order.len()).map(|place| values[pattern.column(place).0][0]);
        SaddleFactors {
            is_positive: pivots.clone().filter(|&it| it < 0.0).count() == self.restraints.len()
                && pivots.all(f64::is_normal),
            pattern: self.pattern.clone(),
            values,
        }
    }
}

fn eliminate(pattern: &Pattern, values: &mut [[f64; 2]]) {
    for place in 0..pattern.order.len() {
        let (diagonal, entries) = pattern.column(place);
        let [pivot, _] = values[diagonal];
        for entry in entries.clone() {
            let [down, across] = values[entry].each(|it| it / pivot);
            pattern.for_each_target(entry..entries.end, |below, target| {
                let ([lower, upper], target) = (values[below], &mut values[target]);
                *target = [target[0] - lower * across, target[1] - upper * down];
            });
            values[entry] = [down, across];
        }
    }
}

impl SaddleFactors {
    /// `x`. The last of `c` may be left out if they are 0.
    pub fn solve(&self, b: &[f64], c: &[f64]) -> Vec<f64> {
        let (pattern, rows) = (&*self.pattern, &self.pattern.entry_rows);
        let mut x = vec![0.0; pattern.place.len()];
        (pattern.place.iter().zip(b.iter().chain(c))).for_each(|(&place, &value)| x[place] = value);
        for place in 0..x.len() {
            for entry in pattern.column(place).1 {
                x[rows[entry] as usize] -= self.values[entry][0] * x[place];
            }
        }
        for place in (0..x.len()).rev() {
            let (diagonal, entries) = pattern.column(place);
            let known = entries.map(|entry| self.values[entry][1] * x[rows[entry] as usize]);
            x[place] = x[place] / self.values[diagonal][0] - known.sum::<f64>();
        }
        let places = pattern.place[..b.len()].iter();
        places.map(|&place| x[place]).collect()
    }
}
