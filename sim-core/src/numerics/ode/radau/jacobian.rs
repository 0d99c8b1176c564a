//! A sparse Jacobian by forward differences, with one evaluation for each column of each colour.

use crate::base::{Fault, reset};
use crate::numerics::ode::sparsity::Structure;
use crate::numerics::ode::spectral_radius::spectral_radius;
use crate::numerics::ode::{Span, System};

/// A rate is uncertain by what this relative change in all that it reads would do to it.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Debug, Default)]
pub(super) struct Jacobian {
    /// Each block by columns, where `Structure::block` says.
    pub entries: Vec<f64>,
    /// In 1/s.
    pub spectral_radius: f64,
    /// By component: the rounding error of its rate.
    pub noise: Vec<f64>,
    /// The entries that are not 0, each with the components of its row and its column.
    slopes: Vec<(usize, usize, f64)>,
    state: Vec<f64>,
    rates: Vec<f64>,
}

impl Jacobian {
    /// At the start of `span`, where the rates are `base`.
    pub fn evaluate(
        &mut self,
        system: &mut dyn System,
        structure: &Structure,
        span: Span<'_>,
        base: &[f64],
    ) -> Result<(), Fault> {
        span.state.clone_into(&mut self.state);
        reset(&mut self.entries, structure.entries());
        reset(&mut self.rates, base.len());
        self.slopes.clear();
        for colour in &structure.colours {
            for column in 0..structure.width(colour) {
                let member = |&place: &usize| Some((place, *structure.group(place).get(column)?));
                for (_, i) in colour.iter().filter_map(member) {
                    self.state[i] += span.scales[i].increment(span.state[i]);
                }
                system.rates(span.time, &self.state, &mut self.rates)?;
                for (place, i) in colour.iter().filter_map(member) {
                    let start = span.state[i];
                    let increment = std::mem::replace(&mut self.state[i], start) - start;
                    for &reader in &structure.readers[place] {
                        let rows = structure.group(reader);
                        let first = structure.block(reader, place).start + column * rows.len();
                        for (entry, &j) in self.entries[first..].iter_mut().zip(rows) {
                            if self.rates[j] != base[j] {
                                *entry = (self.rates[j] - base[j]) / increment;
                                self.slopes.push((j, i, *entry));
                            }
                        }
                    }
                }
            }
        }
        self.measure(span);
        Ok(())
    }

    /// Finds the noise and the spectral radius.
    fn measure(&mut self, span: Span<'_>) {
        reset(&mut self.noise, span.state.len());
        for &(row, column, slope) in &self.slopes {
            let size = span.scales[column].unit() + span.state[column].abs();
            self.noise[row] += ROUNDING * size * slope.abs();
        }
        let radius = spectral_radius(span, &mut self.state, |vector| {
            self.rates.fill(0.0);
            for &(row, column, slope) in &self.slopes {
                self.rates[row] += slope * vector[column];
            }
            vector.copy_from_slice(&self.rates);
            Some(())
        });
        self.spectral_radius = radius.unwrap_or(0.0);
    }
}
