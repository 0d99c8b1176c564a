//! The sparse solver against nalgebra's dense factorisations, on seeded random equations.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};

use super::hubs::MOST_TERMS;
use super::*;

struct Case {
    solver: Solver,
    inverse_mass: Vec<InverseMass>,
    free: Vec<Vector>,
    rng: Rng,
}

fn vector(rng: &mut Rng) -> Vector {
    Vector::from([(); 3].map(|()| 2.0 * rng.f64() - 1.0))
}

fn flat(motion: &[Vector]) -> DVector<f64> {
    DVector::from_vec(motion.iter().flat_map(|&v| <[f64; 3]>::from(v)).collect())
}

#[track_caller]
fn assert_near(found: &[f64], expected: &DVector<f64>) {
    let error = (DVector::from_column_slice(found) - expected).amax();
    assert!(error < 1e-9 * (1.0 + expected.amax()), "off by {error:e}");
}

/// By the eigenvectors of a symmetric matrix.
fn pseudo_inverse(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    let mut eigen = matrix.clone().symmetric_eigen();
    (eigen.eigenvalues).apply(|value| *value = if *value > 1e-10 { value.recip() } else { 0.0 });
    eigen.recompose()
}

impl Case {
    /// Block 0 cannot move. Each other has two rows, each with some earlier block, so loops form.
    /// For every third seed, the earlier block is mostly one of a few hubs.
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let hubs = (seed % 3 == 2).then(|| rng.usize(1..4));
        let blocks = rng.usize(3..16) + MOST_TERMS * hubs.unwrap_or(0);
        let inverse = |block| InverseMass {
            linear: if block > 0 { 0.2 + rng.f64() } else { 0.0 },
            angular: if block > 0 { 0.2 + rng.f64() } else { 0.0 },
        };
        let mut case = Self {
            solver: Solver::default(),
            inverse_mass: (0..blocks).map(inverse).collect(),
            free: (0..blocks).map(|_| vector(&mut rng)).collect(),
            rng,
        };
        for block in (1..blocks).flat_map(|block| [block; 2]) {
            let hub = hubs.filter(|&hubs| block > hubs && case.rng.f64() < 0.8);
            let earlier = case.rng.usize(hub.map_or(0..block, |hubs| 1..hubs + 1));
            let terms = [earlier, block].map(|it| (it, vector(&mut case.rng)));
            let bias = case.rng.f64();
            case.add_row(&terms, bias);
        }
        case
    }

    fn add_row(&mut self, parts: &[(usize, Vector)], bias: f64) {
        let Equations { rows, terms } = &mut self.solver.equations;
        rows.push(Row {
            terms: terms.len()..terms.len() + parts.len(),
            bias,
            is_enforced: true,
            ..Row::default()
        });
        terms.extend(parts.iter().map(|&(block, jacobian)| Term {
            block,
            jacobian,
            couple: 0.0,
        }));
    }

    /// Adds three rows that are each a weighted sum of two others.
    fn with_redundant_rows(mut self) -> Self {
        let count = self.solver.equations.rows.len();
        for _ in 0..3 {
            let (equations, mut parts, mut bias) = (&self.solver.equations, Vec::new(), 0.0);
            for _ in 0..2 {
                let (row, weight) = (self.rng.usize(..count), 0.5 + self.rng.f64());
                let terms = equations.terms_of(row).iter();
                parts.extend(terms.map(|term| (term.block, term.jacobian * weight)));
                bias += equations.rows[row].bias * weight;
            }
            self.add_row(&parts, bias);
        }
        self
    }

    /// The dense Jacobian of the enforced rows, `M⁻¹·Wᵀ`, and the right-hand side.
    fn dense(&self) -> (DMatrix<f64>, DMatrix<f64>, DVector<f64>) {
        let equations = &self.solver.equations;
        let gradient = |row: usize| {
            let mut blocks = vec![Vector::ZERO; self.free.len()];
            for term in equations.terms_of(row) {
                blocks[term.block] += term.jacobian;
            }
            flat(&blocks)
        };
        let inverse = (self.inverse_mass.iter()).flat_map(|it| [it.linear, it.linear, it.angular]);
        let inverse = DVector::from_vec(inverse.collect());
        let mut jacobian = DMatrix::zeros(equations.rows.len(), inverse.len());
        let (mut response, mut wanted) = (jacobian.transpose(), DVector::zeros(jacobian.nrows()));
        for (i, row) in equations
            .rows
            .iter()
            .enumerate()
            .filter(|it| it.1.is_enforced)
        {
            let push = gradient(i) + gradient(row.tangent) * row.friction;
            jacobian.set_row(i, &gradient(i).transpose());
            response.set_column(i, &push.component_mul(&inverse));
            wanted[i] = -gradient(i).dot(&flat(&self.free)) - row.bias;
        }
        (jacobian, response, wanted)
    }

    fn solve(&mut self, rank: Rank, choice: Choice) -> DVector<f64> {
        let mut motion = self.free.clone();
        self.solver.factor(&self.inverse_mass, rank);
        self.solver.enforce(&mut motion, |row| row.bias, choice);
        flat(&motion)
    }

    /// The least-norm multipliers, and the motion that they give.
    fn expected(&self) -> (DVector<f64>, DVector<f64>) {
        let (jacobian, response, wanted) = self.dense();
        let multipliers = pseudo_inverse(&(jacobian * &response)) * wanted;
        let motion = flat(&self.free) + response * &multipliers;
        (multipliers, motion)
    }

    #[track_caller]
    fn assert_least_norm(&mut self, rank: Rank) {
        let (multipliers, motion) = self.expected();
        assert_near(self.solve(rank, Choice::LeastNorm).as_slice(), &motion);
        assert_near(&self.solver.multipliers, &multipliers);
    }
}

#[test]
fn independent_rows_match_a_dense_solve() {
    for mut case in (0..30).map(Case::new) {
        case.assert_least_norm(Rank::Decide);
        assert!(!case.solver.is_redundant());
    }
}

#[test]
fn a_row_that_is_not_enforced_is_skipped() {
    for mut case in (0..20).map(Case::new) {
        case.solve(Rank::Decide, Choice::Any);
        for row in case.solver.equations.rows.iter_mut().step_by(3) {
            row.is_enforced = false;
        }
        case.assert_least_norm(Rank::Keep);
        assert_eq!(case.solver.multipliers[0], 0.0);
    }
}

#[test]
fn redundant_rows_get_the_multipliers_of_least_norm() {
    for mut case in (0..30).map(|seed| Case::new(seed).with_redundant_rows()) {
        case.assert_least_norm(Rank::Decide);
        assert_eq!(case.solver.dependent_rows().count(), 3);
        let motion = case.solve(Rank::Keep, Choice::Any);
        assert_near(motion.as_slice(), &case.expected().1);
    }
}

#[test]
fn rows_stay_dependent_while_the_rank_is_kept() {
    let mut case = Case::new(1).with_redundant_rows();
    case.solve(Rank::Decide, Choice::Any);
    for term in &mut case.solver.equations.terms {
        term.jacobian += vector(&mut case.rng) * 0.01;
    }
    for (rank, dependent) in [
        (Rank::Once, 0),
        (Rank::Keep, 3),
        (Rank::Decide, 0),
        (Rank::Keep, 0),
    ] {
        case.solve(rank, Choice::Any);
        assert_eq!(case.solver.dependent_rows().count(), dependent, "{rank:?}");
    }
}

#[test]
fn self_stresses_are_the_null_space_of_the_delassus_matrix() {
    for mut case in (0..30).map(|seed| Case::new(seed).with_redundant_rows()) {
        let (jacobian, response, _) = case.dense();
        let delassus = jacobian * response;
        let mut values = DVector::from_fn(delassus.nrows(), |_, _| case.rng.f64());
        let expected = &values - pseudo_inverse(&delassus) * &delassus * &values;
        case.solver.factor(&case.inverse_mass, Rank::Decide);
        case.solver.self_stress(values.as_mut_slice());
        assert!(expected.amax() > 1e-3);
        assert_near(values.as_slice(), &expected);
    }
}

#[test]
fn sliding_friction_matches_a_dense_unsymmetric_solve() {
    for mut case in (0..30).map(Case::new) {
        let count = case.solver.equations.rows.len();
        for normal in (0..count).step_by(2) {
            let terms = case.solver.equations.terms_of(normal).iter();
            let parts: Vec<_> = terms.map(|it| (it.block, vector(&mut case.rng))).collect();
            case.add_row(&parts, 0.0);
            let rows = &mut case.solver.equations.rows;
            let tangent = rows.len() - 1;
            rows[tangent].is_enforced = false;
            (rows[normal].tangent, rows[normal].friction) = (tangent, case.rng.f64() - 0.5);
        }
        let (jacobian, response, wanted) = case.dense();
        let delassus = jacobian.rows(0, count) * response.columns(0, count);
        assert!((&delassus - delassus.transpose()).amax() > 1e-3);
        let normals = delassus.lu().solve(&wanted.rows(0, count)).unwrap();
        let motion = flat(&case.free) + response.columns(0, count) * &normals;
        assert_near(case.solve(Rank::Decide, Choice::Any).as_slice(), &motion);
        let Solver {
            multipliers,
            equations,
            ..
        } = &case.solver;
        assert_near(&multipliers[..count], &normals);
        for (normal, row) in equations.rows[..count].iter().enumerate().step_by(2) {
            assert_eq!(multipliers[row.tangent], row.friction * multipliers[normal]);
        }
    }
}

#[test]
fn the_factors_of_hubs_grow_in_proportion_to_their_rows() {
    /// The blocks that each of a spoke's rows joins. Block 0 cannot move, and 1 and 2 are hubs.
    type Spoke = fn(usize) -> Vec<[usize; 2]>;
    let spokes: [Spoke; 5] = [
        |tip| vec![[1, tip]],
        |_| vec![[0, 1]],
        |tip| vec![[1, tip], [2, tip]],
        |tip| vec![[1, tip], [tip - 1, tip]],
        |tip| vec![[1 + tip / 30 * 30, tip], [tip / 2, tip]],
    ];
    for (index, spoke) in spokes.into_iter().enumerate() {
        let [few, many] = [100, 1000].map(|count| {
            let mut case = Case::new(0);
            case.solver.equations.clear();
            case.inverse_mass.resize(count + 30, case.inverse_mass[1]);
            for blocks in (3..count).flat_map(spoke) {
                let terms = blocks.map(|block| (block, vector(&mut case.rng)));
                case.add_row(&terms, 0.0);
            }
            case.solver.factor(&case.inverse_mass, Rank::Decide);
            case.solver.layout.pattern.entry_rows.len()
        });
        // The last is a tree of hubs, whose separators grow.
        let most = if index == 4 { 30 } else { 12 };
        assert!(many < most * few, "{index}: {few} and {many} entries");
    }
}

#[test]
fn a_hub_that_is_held_many_times_over_has_three_independent_rows() {
    let mut case = Case::new(0);
    case.solver.equations.clear();
    for _ in 0..5 * MOST_TERMS {
        let term = (1, vector(&mut case.rng));
        case.add_row(&[term], 0.0);
    }
    case.assert_least_norm(Rank::Decide);
    assert_eq!(case.solver.dependent_rows().count(), 5 * MOST_TERMS - 3);
}
