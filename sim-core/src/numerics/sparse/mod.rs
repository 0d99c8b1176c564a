//! Finds the multipliers that make a set of constraint equations hold.
//!
//! With the Jacobian `J`, the masses `M` and the directions `W` in which the multipliers push,
//! they solve `G·λ = -(J·motion + constant)` for the Delassus matrix `G = J·M⁻¹·Wᵀ`. `W` is `J`
//! unless a row has sliding friction.
//! The motion may be a displacement, a velocity or an acceleration, so one solver closes gaps,
//! resolves impacts and finds forces.

mod equations;
mod factors;
mod null_space;
mod pattern;
mod saddle;
#[cfg(test)]
mod tests;

pub(crate) use self::equations::{Equations, InverseMass, Row, Term};
use self::factors::Factors;
pub(crate) use self::factors::Rank;
use self::null_space::NullSpace;
pub(super) use self::pattern::Pattern;
pub(crate) use self::saddle::{Entries, Restraint, SaddleFactors, SaddlePoint, row_sizes};
use crate::base::{Vector, refill};

/// Which multipliers to give where many would do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    Any,
    LeastNorm,
}

#[derive(Default)]
pub(crate) struct Solver {
    pub equations: Equations,
    /// By row: the latest solution.
    pub multipliers: Vec<f64>,
    /// By row: the diagonal of the Delassus matrix, without friction.
    pub diagonal: Vec<f64>,
    /// By row: the size of what was added up in its result. `measure` sets it.
    pub scale: Vec<f64>,
    /// By term: the motion of its block for a unit multiplier.
    response: Vec<Vector>,
    /// By block: the sum of the sizes of its linear and angular motions.
    effort: Vec<[f64; 2]>,
    pattern: Pattern,
    factors: Factors,
    null_space: NullSpace,
    /// A vector in the order of elimination.
    work: Vec<f64>,
}

impl Solver {
    /// Prepares to solve the enforced rows of `equations`.
    pub fn factor(&mut self, inverse_mass: &[InverseMass], rank: Rank) {
        let Equations { rows, terms } = &self.equations;
        if rank != Rank::Keep {
            self.pattern.fit(&self.equations, inverse_mass);
            self.factors.mass_ratio = mass_ratio(terms, inverse_mass);
        }
        self.response.resize(terms.len(), Vector::ZERO);
        self.diagonal.resize(rows.len(), 0.0);
        self.factors.is_symmetric = true;
        for (row, diagonal) in rows.iter().zip(&mut self.diagonal) {
            *diagonal = 0.0;
            let responses = &mut self.response[row.terms.clone()];
            for (term, response) in terms[row.terms.clone()].iter().zip(&mut *responses) {
                *response = inverse_mass[term.block].times(term.jacobian);
                *diagonal += term.jacobian.dot(*response);
            }
            if row.friction != 0.0 {
                self.factors.is_symmetric = false;
                for (term, response) in self.equations.terms_of(row.tangent).iter().zip(responses) {
                    *response += inverse_mass[term.block].times(term.jacobian) * row.friction;
                }
            }
        }
        self.factors.assemble(&self.pattern, terms, &self.response);
        (self.factors).eliminate(&self.pattern, rows, &self.diagonal, rank);
    }

    /// Changes `motion`, by block, so that `J·motion + constant` is 0 on each enforced row.
    pub fn enforce(&mut self, motion: &mut [Vector], constant: impl Fn(&Row) -> f64, pick: Choice) {
        let equations = &self.equations;
        let misses = self.pattern.order.iter().map(|&index| {
            let row = &equations.rows[index];
            match row.is_enforced {
                true => -(equations.along(index, motion) + constant(row)),
                false => 0.0,
            }
        });
        refill(&mut self.work, misses);
        self.factors.solve(&self.pattern, &mut self.work, None);
        // With sliding friction, the choice changes the motion too.
        if self.is_redundant() && (pick == Choice::LeastNorm || !self.factors.is_symmetric) {
            let excess = (self.null_space).part_of(&self.factors, &self.pattern, &self.work);
            for (multiplier, excess) in self.work.iter_mut().zip(excess) {
                *multiplier -= excess;
            }
        }
        self.multipliers.clear();
        (self.multipliers).extend(self.pattern.place.iter().map(|&place| self.work[place]));
        for index in 0..self.multipliers.len() {
            let multiplier = self.work[self.pattern.place[index]];
            if multiplier != 0.0 {
                self.push(index, multiplier, motion);
                self.add_friction(index, multiplier);
            }
        }
    }

    /// Adds to `motion` what `multiplier` on one row gives.
    #[inline]
    pub fn push(&self, row: usize, multiplier: f64, motion: &mut [Vector]) {
        let terms = self.equations.rows[row].terms.clone();
        let responses = &self.response[terms.clone()];
        for (term, &response) in self.equations.terms[terms].iter().zip(responses) {
            motion[term.block] += response * multiplier;
        }
    }

    /// Adds to `forces`, by block, those of `multipliers`.
    pub fn add_forces(&self, multipliers: &[f64], forces: &mut [Vector]) {
        for (row, &multiplier) in multipliers.iter().enumerate() {
            for term in self.equations.terms_of(row) {
                forces[term.block] += term.jacobian * multiplier;
            }
        }
    }

    /// Credits a row's tangent with the sliding friction that `multiplier` on the row brings.
    #[inline]
    pub fn add_friction(&mut self, row: usize, multiplier: f64) {
        let row = &self.equations.rows[row];
        if row.friction != 0.0 {
            self.multipliers[row.tangent] += row.friction * multiplier;
        }
    }

    /// Sets `scale` for the latest solution, whose result is `motion`.
    pub fn measure(&mut self, motion: &[Vector], constant: impl Fn(&Row) -> f64) {
        let Equations { rows, terms } = &self.equations;
        let sizes = |v: Vector| [v.x.abs() + v.y.abs(), v.r.abs()];
        self.effort.resize(motion.len(), [0.0; 2]);
        for term in terms {
            self.effort[term.block] = sizes(motion[term.block]);
        }
        for (row, &multiplier) in rows.iter().zip(&self.multipliers) {
            for index in row.terms.clone() {
                let [linear, angular] = sizes(self.response[index] * multiplier);
                let effort = &mut self.effort[terms[index].block];
                *effort = [effort[0] + linear, effort[1] + angular];
            }
        }
        let part = |sum: f64, term: &Term| {
            let ([linear, angular], effort) = (sizes(term.jacobian), self.effort[term.block]);
            sum + linear * effort[0] + angular * effort[1]
        };
        let scale = |row: &Row| (terms[row.terms.clone()].iter()).fold(constant(row).abs(), part);
        refill(&mut self.scale, rows.iter().map(scale));
    }

    /// The multiplier on a row that would give a motion as large as its `scale`.
    pub fn force_scale(&self, row: usize) -> f64 {
        match self.diagonal[row] {
            diagonal if diagonal > 0.0 => self.scale[row] / diagonal,
            _ => 0.0,
        }
    }

    /// Whether some enforced rows repeat, or contradict, the others.
    pub fn is_redundant(&self) -> bool {
        !self.factors.dependent.is_empty()
    }

    /// The enforced rows that were left out because they depend on others.
    pub fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        (self.factors.dependent.iter()).map(|&place| self.pattern.order[place])
    }

    /// Projects `values`, by row, onto the self-stresses: the multipliers that balance each other.
    pub fn self_stress(&mut self, values: &mut [f64]) {
        let ordered = self.pattern.order.iter().map(|&row| values[row]);
        refill(&mut self.work, ordered);
        let part = (self.null_space).part_of(&self.factors, &self.pattern, &self.work);
        for (value, &place) in values.iter_mut().zip(&self.pattern.place) {
            *value = part[place];
        }
    }
}

/// The heaviest block's mass, over the least mass that any term feels. A force far from a small
/// block feels very little, since it mostly turns the block.
fn mass_ratio(terms: &[Term], inverse_mass: &[InverseMass]) -> f64 {
    let (mut least, mut most) = (f64::MAX, 0.0_f64);
    for term in terms.iter().filter(|term| inverse_mass[term.block].moves()) {
        let (inverse_mass, jacobian) = (inverse_mass[term.block], term.jacobian);
        let force = jacobian.magnitude_squared();
        least = least.min(inverse_mass.linear);
        if force > 0.0 {
            most = most.max(jacobian.dot(inverse_mass.times(jacobian)) / force);
        }
    }
    most / least
}
