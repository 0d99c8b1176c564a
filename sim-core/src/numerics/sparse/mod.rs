//! Finds the multipliers that make a set of constraint equations hold.
//!
//! With the Jacobian `J`, the masses `M` and the directions `W` in which the multipliers push,
//! they solve `G·λ = -(J·motion + constant)` for the Delassus matrix `G = J·M⁻¹·Wᵀ`. `W` is `J`
//! unless a row has sliding friction.
//! The motion may be a displacement, a velocity or an acceleration, so one solver closes gaps,
//! resolves impacts and finds forces.

mod equations;
mod factors;
mod hubs;
mod layout;
mod null_space;
mod ordering;
mod pattern;
mod saddle;
#[cfg(test)]
mod tests;

pub(crate) use self::equations::{Equations, InverseMass, Row, Term};
use self::factors::Factors;
pub(crate) use self::factors::Rank;
use self::layout::{Layout, Shelf};
use self::null_space::NullSpace;
pub(super) use self::pattern::Pattern;
pub(crate) use self::saddle::{Entries, Restraint, SaddleFactors, SaddlePoint, row_sizes};
use crate::base::{Vector, refill, reset};

/// Where the applied forces cancel exactly, all that is left is the square of a speed's rounding, and
/// no choice should turn on that. In SI units.
const LEAST_SCALE: f64 = 1e-20;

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
    layout: Layout,
    shelf: Shelf,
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
            (self.shelf).fit(&mut self.layout, &self.equations, inverse_mass);
            self.factors.mass_ratio = mass_ratio(terms, inverse_mass);
        }
        self.response.resize(terms.len(), Vector::ZERO);
        self.diagonal.resize(rows.len(), 0.0);
        self.factors.is_symmetric = true;
        let response = &mut self.response[..terms.len()];
        for (row, diagonal) in rows.iter().zip(&mut self.diagonal) {
            let mut sum = 0.0;
            let responses = &mut response[row.terms.clone()];
            for (term, response) in terms[row.terms.clone()].iter().zip(&mut *responses) {
                *response = inverse_mass[term.block].times(term.jacobian);
                sum += term.jacobian.dot(*response);
            }
            *diagonal = sum;
            if row.friction != 0.0 {
                self.factors.is_symmetric = false;
                for (term, response) in self.equations.terms_of(row.tangent).iter().zip(responses) {
                    *response += inverse_mass[term.block].times(term.jacobian) * row.friction;
                }
            }
        }
        let redundancy = self.eliminate(inverse_mass, rank, false);
        // A redundant row may serve better than a weak one, as when a box is about to leave a tile
        // and its two points there have all but met.
        if rank != Rank::Keep
            && redundancy > 0
            && self.factors.has_weak_row
            && self.eliminate(inverse_mass, rank, true) != redundancy
        {
            self.eliminate(inverse_mass, rank, false);
        }
    }

    /// Returns how many rows it has left out.
    #[inline]
    fn eliminate(&mut self, inverse_mass: &[InverseMass], rank: Rank, is_strict: bool) -> usize {
        let (Equations { rows, terms }, factors) = (&self.equations, &mut self.factors);
        factors.assemble(&self.layout, terms, &self.response, inverse_mass);
        factors.eliminate(&self.layout.pattern, rows, &self.diagonal, rank, is_strict);
        factors.dependent.len()
    }

    /// Changes `motion`, by block, so that `J·motion + constant` is 0 on each enforced row.
    pub fn enforce(&mut self, motion: &mut [Vector], constant: impl Fn(&Row) -> f64, pick: Choice) {
        self.solve_for(|row, along| along + constant(row), motion);
        // With sliding friction, the choice changes the motion too.
        if self.is_redundant() && (pick == Choice::LeastNorm || !self.factors.is_symmetric) {
            let excess = (self.null_space).part_of(&self.factors, &self.layout, &self.work);
            for (multiplier, excess) in self.work.iter_mut().zip(excess) {
                *multiplier -= excess;
            }
        }
        self.push_all(motion);
        let (places, work) = (&self.layout.pattern.place, &self.work[..]);
        refill(
            &mut self.multipliers,
            places[..self.equations.rows.len()]
                .iter()
                .map(|&it| work[it]),
        );
        if !self.factors.is_symmetric {
            for index in 0..self.multipliers.len() {
                self.add_friction(index, self.work[self.layout.pattern.place[index]]);
            }
        }
    }

    /// Takes from `motion` its part across the rows that are `chosen`, and keeps `J·motion` on the
    /// others. It leaves the multipliers as they are.
    pub fn project(&mut self, motion: &mut [Vector], chosen: impl Fn(&Row) -> bool) {
        self.solve_for(|row, along| if chosen(row) { along } else { 0.0 }, motion);
        self.push_all(motion);
    }

    /// Adds to `motion` what the multipliers in `work` give.
    #[inline(never)]
    fn push_all(&self, motion: &mut [Vector]) {
        for (row, &place) in (0..self.equations.rows.len()).zip(&self.layout.pattern.place) {
            if self.work[place] != 0.0 {
                self.push(row, self.work[place], motion);
            }
        }
    }

    /// Leaves in `work` the multipliers that cancel each enforced row's `miss`, given its `J·motion`.
    #[inline]
    fn solve_for(&mut self, miss: impl Fn(&Row, f64) -> f64, motion: &[Vector]) {
        let (equations, pattern) = (&self.equations, &self.layout.pattern);
        reset(&mut self.work, pattern.order.len());
        for (index, (row, &place)) in equations.rows.iter().zip(&pattern.place).enumerate() {
            if row.is_enforced {
                self.work[place] = -miss(row, equations.along(index, motion));
            }
        }
        self.factors.solve(&self.layout, &mut self.work, None);
    }

    /// Adds to `motion` what `multiplier` on one row gives.
    #[inline(always)]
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
        let own = |row: &Row| constant(row).abs() + LEAST_SCALE;
        let scale = |row: &Row| (terms[row.terms.clone()].iter()).fold(own(row), part);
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

    /// Whether the equations have been near a singular position since their rank was decided, with
    /// each multiplier pushing along its own row.
    pub fn has_neared_singularity(&self) -> bool {
        self.factors.has_neared_singularity && self.factors.is_symmetric
    }

    /// The enforced rows that were left out because they depend on others.
    pub fn dependent_rows(&self) -> impl Iterator<Item = usize> {
        (self.factors.dependent.iter()).map(|&place| self.layout.pattern.order[place])
    }

    /// Projects `values`, by row, onto the self-stresses: the multipliers that balance each other.
    pub fn self_stress(&mut self, values: &mut [f64]) {
        let ordered =
            (self.layout.pattern.order.iter()).map(|&row| values.get(row).map_or(0.0, |&it| it));
        refill(&mut self.work, ordered);
        let part = (self.null_space).part_of(&self.factors, &self.layout, &self.work);
        for (value, &place) in values.iter_mut().zip(&self.layout.pattern.place) {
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
