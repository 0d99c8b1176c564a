//! The state inside a step, as a polynomial in the share `s` of the step.

/// For each component, `c₀ + s(c₁ + (1-s)(c₂ + s(c₃ + …)))`: the form of Hairer, Nørsett and
/// Wanner, whose first four terms are Hermite's cubic.
#[derive(Debug, Default)]
pub(crate) struct DenseOutput {
    pub(super) terms: Vec<[f64; 8]>,
}

impl DenseOutput {
    #[inline]
    pub fn at(&self, component: usize, share: f64) -> f64 {
        let (terms, factors) = (&self.terms[component], [share, 1.0 - share]);
        let nest = |sum, i: usize| terms[i] + sum * factors[i % 2];
        (0..7).rev().fold(terms[7], nest)
    }

    pub fn write(&self, share: f64, state: &mut [f64]) {
        for (component, value) in state.iter_mut().enumerate() {
            *value = self.at(component, share);
        }
    }
}
