//! Finds the multipliers that make a set of constraint equations hold.
//!
//! With the Jacobian `J`, the mobilities `M⁻¹` and the directions `W` in which the multipliers
//! push, they solve `J·M⁻¹·Wᵀ·λ = -(J·motion + constant)`. `W` is `J` unless a contact slides.
//! The motion may be a displacement, a velocity or an acceleration, so one solver closes gaps,
//! resolves impacts and finds forces.

mod equations;
mod factors;
mod null_space;
mod pattern;

pub(crate) use equations::{Equations, Row, Term};
pub(crate) use factors::Rank;

use self::factors::Factors;
use self::null_space::NullSpace;
use self::pattern::Pattern;
use crate::dynamics::Mobility;
use crate::vector::Vector;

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
    /// By row: the motion along it that its own unit multiplier gives, were it alone.
    pub compliance: Vec<f64>,
    /// By row: the size of what was added up in its result. `measure` sets it.
    pub scale: Vec<f64>,
    /// By term: the motion of its body for a unit multiplier.
    response: Vec<Vector>,
    /// By body: the sum of the sizes of its linear and angular motions.
    effort: Vec<[f64; 2]>,
    mass_ratio: f64,
    pattern: Pattern,
    factors: Factors,
    null_space: NullSpace,
    /// A vector in the order of elimination.
    work: Vec<f64>,
}

impl Solver {
    /// Prepares to solve the enforced rows of `equations`.
    pub fn factor(&mut self, mobility: &[Mobility], rank: Rank) {
        let Equations { rows, terms } = &self.equations;
        if rank != Rank::Keep {
            self.pattern.fit(&self.equations, mobility);
            self.mass_ratio = mass_ratio(terms, mobility);
        }
        self.response.resize(terms.len(), Vector::ZERO);
        self.compliance.resize(rows.len(), 0.0);
        let mut is_symmetric = true;
        for (row, compliance) in rows.iter().zip(&mut self.compliance) {
            *compliance = 0.0;
            let responses = &mut self.response[row.terms.clone()];
            for (term, response) in terms[row.terms.clone()].iter().zip(&mut *responses) {
                *response = mobility[term.body].times(term.jacobian);
                *compliance += term.jacobian.dot(*response);
            }
            if row.drag != 0.0 {
                is_symmetric = false;
                for (term, response) in self.equations.terms_of(row.tangent).iter().zip(responses) {
                    *response += mobility[term.body].times(term.jacobian) * row.drag;
                }
            }
        }
        (self.factors).assemble(&self.pattern, terms, &self.response, is_symmetric);
        (self.factors).eliminate(&self.pattern, rows, &self.compliance, self.mass_ratio, rank);
    }

    /// Changes `motion`, by body, so that `J·motion + constant` is 0 on each enforced row.
    pub fn enforce(
        &mut self,
        motion: &mut [Vector],
        constant: impl Fn(&Row) -> f64,
        choice: Choice,
    ) {
        let equations = &self.equations;
        self.work.clear();
        self.work.extend(self.pattern.order.iter().map(|&index| {
            let row = &equations.rows[index];
            match row.is_enforced {
                true => -(equations.along(index, motion) + constant(row)),
                false => 0.0,
            }
        }));
        self.factors.solve(&self.pattern, &mut self.work, None);
        // With sliding friction, the choice changes the motion too.
        if self.is_redundant() && (choice == Choice::LeastNorm || !self.factors.is_symmetric) {
            let excess = (self.null_space).part_of(&self.factors, &self.pattern, &self.work);
            self.work
                .iter_mut()
                .zip(excess)
                .for_each(|(x, excess)| *x -= excess);
        }
        self.multipliers.clear();
        (self.multipliers).extend(self.pattern.place.iter().map(|&place| self.work[place]));
        for index in 0..self.multipliers.len() {
            let multiplier = self.work[self.pattern.place[index]];
            if multiplier != 0.0 {
                self.push(index, multiplier, motion);
                self.add_drag(index, multiplier);
            }
        }
    }

    /// Adds to `motion` what `multiplier` on one row gives.
    #[inline]
    pub fn push(&self, row: usize, multiplier: f64, motion: &mut [Vector]) {
        let terms = self.equations.rows[row].terms.clone();
        for (term, &response) in self.equations.terms[terms.clone()]
            .iter()
            .zip(&self.response[terms])
        {
            motion[term.body] += response * multiplier;
        }
    }

    /// Adds to `forces`, by body, those of `multipliers`.
    pub fn add_forces(&self, multipliers: &[f64], forces: &mut [Vector]) {
        for (row, &multiplier) in multipliers.iter().enumerate() {
            for term in self.equations.terms_of(row) {
                forces[term.body] += term.jacobian * multiplier;
            }
        }
    }

    /// Credits a row's tangent with the sliding friction that `multiplier` on the row brings.
    #[inline]
    pub fn add_drag(&mut self, row: usize, multiplier: f64) {
        let row = &self.equations.rows[row];
        if row.drag != 0.0 {
            self.multipliers[row.tangent] += row.drag * multiplier;
        }
    }

    /// Sets `scale` for the latest solution, whose result is `motion`.
    pub fn measure(&mut self, motion: &[Vector], constant: impl Fn(&Row) -> f64) {
        let Equations { rows, terms } = &self.equations;
        let sizes = |v: Vector| [v.x.abs() + v.y.abs(), v.r.abs()];
        self.effort.resize(motion.len(), [0.0; 2]);
        for term in terms {
            self.effort[term.body] = sizes(motion[term.body]);
        }
        for (row, &multiplier) in rows.iter().zip(&self.multipliers) {
            for index in row.terms.clone() {
                let [linear, angular] = sizes(self.response[index] * multiplier);
                let effort = &mut self.effort[terms[index].body];
                *effort = [effort[0] + linear, effort[1] + angular];
            }
        }
        self.scale.clear();
        self.scale.extend(rows.iter().map(|row| {
            terms[row.terms.clone()]
                .iter()
                .fold(constant(row).abs(), |sum, term| {
                    let ([linear, angular], effort) =
                        (sizes(term.jacobian), self.effort[term.body]);
                    sum + linear * effort[0] + angular * effort[1]
                })
        }));
    }

    /// The multiplier on a row that would give a motion as large as its `scale`.
    pub fn force_scale(&self, row: usize) -> f64 {
        match self.compliance[row] {
            compliance if compliance > 0.0 => self.scale[row] / compliance,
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

    /// The part of `values`, by row, that as multipliers would change no enforced row: a set of
    /// forces in balance with each other.
    pub fn self_balanced_part(&mut self, values: &mut [f64]) {
        self.work.clear();
        (self.work).extend(self.pattern.order.iter().map(|&row| values[row]));
        let part = (self.null_space).part_of(&self.factors, &self.pattern, &self.work);
        for (value, &place) in values.iter_mut().zip(&self.pattern.place) {
            *value = part[place];
        }
    }
}

/// The heaviest body's mass, over the least mass that any term feels. A force far from a small
/// body feels very little, since it mostly turns the body.
fn mass_ratio(terms: &[Term], mobility: &[Mobility]) -> f64 {
    let (mut least, mut most) = (f64::MAX, 0.0_f64);
    for Term { body, jacobian, .. } in terms.iter().filter(|term| mobility[term.body].linear > 0.0)
    {
        let (mobility, force) = (mobility[*body], jacobian.magnitude_squared());
        least = least.min(mobility.linear);
        if force > 0.0 {
            most = most.max(jacobian.dot(mobility.times(*jacobian)) / force);
        }
    }
    most / least
}
