//! The modes of a linearised state.
//!
//! The equations are written in the undamped modes of the motions that the restraints allow. There
//! a free motion has an exact 0, and most modes stand alone. Only the groups that damping or
//! feedback couples need the eigenvectors of a matrix that is not symmetric.

use std::sync::Arc;

use nalgebra::{Complex, ComplexField, DMatrix, DVector};

use super::coordinates::{Coordinate, scene_size};
use super::linearised::{Derivatives, Linearised, Links};
use super::mode::Mode;
use crate::base::{Error, ErrorKind, Fault, largest, sort_seldom};
use crate::numerics::{Eigenpair, Restraint, eigenpairs, product};
use crate::simulation::Simulation;
use crate::stepping::{Log, Stepper};
use crate::world::FIRST_BODY;

/// The work grows as the cube of these. Either takes about a minute.
const MOST_COORDINATES: usize = 3000;
const MOST_COUPLED: usize = 600;
/// What a dense factorisation leaves in place of 0, as a share of the largest entry.
const ROUNDING: f64 = 1e-13;
/// Critical damping has a double root, which rounding splits by up to this share.
const REAL: f64 = 1e-6;
/// A damping ratio below this is the error of the derivatives.
const UNDAMPED: f64 = 1e-9;

/// The eigenvalues of a mode, and its shape in the coordinates of its group.
type Root = ([Complex<f64>; 2], DVector<Complex<f64>>);

pub(super) fn of_simulation(sim: &Simulation) -> Result<Vec<Mode>, Error> {
    let (model, mut physics) = (&sim.model, sim.state.physics.clone());
    let (mut stepper, _) = Stepper::new(model, sim.world().clone(), Log::default());
    stepper.load(model, &physics);
    // A frame of no length fits the active set to any input that has been set.
    (stepper.frame(model, &mut physics, sim.time())).map_err(|(fault, time)| fault.at(time))?;
    let (work, links) = (&mut stepper.work, &mut Links::default());
    let size = scene_size(model, work);
    let found =
        Linearised::new(model, work, &physics.progress, size, links).and_then(|mut state| {
            refuse_above(MOST_COORDINATES, state.forces.len(), "coordinates")?;
            let stiffness = state.stiffness()?;
            modes(&mut state, &stiffness)
        });
    found.map_err(|fault| fault.at(sim.time()))
}

fn refuse_above(most: usize, count: usize, what: &str) -> Result<(), Fault> {
    let problem = format!("modes are found for up to {most} {what}, and this scene has {count}");
    (count <= most)
        .then_some(())
        .ok_or(Fault::new(ErrorKind::Argument, problem))
}

fn unsolved() -> Fault {
    let problem = "the modes cannot be told apart: the forces are too large or too rough here";
    Fault::new(ErrorKind::Accuracy, problem.into())
}

pub(super) fn modes(
    state: &mut Linearised<'_>,
    stiffness: &Derivatives,
) -> Result<Vec<Mode>, Fault> {
    let damping = state.damping()?;
    let all = &state.coordinates.all;
    let basis = Basis::new(all, &state.restraints, stiffness).ok_or_else(unsolved)?;
    let (stiffness, damping) = (basis.reduce(stiffness), basis.reduce(&damping));
    let members = &state.model.members[FIRST_BODY..];
    let bodies: Arc<[u32]> = members.iter().map(|member| member.id).collect();
    let variables: Arc<[u32]> = state.model.variables.iter().map(|it| it.id).collect();
    let mut modes = Vec::new();
    for group in coupled_groups(&stiffness, &damping) {
        refuse_above(
            MOST_COUPLED,
            group.len(),
            "motions that damping or feedback couples",
        )?;
        let part = |matrix: &DMatrix<f64>| matrix.select_rows(&group).select_columns(&group);
        let second_order = group.partition_point(|&index| index < basis.second_order);
        let columns = basis.right.select_columns(&group).map(Complex::from);
        let roots = roots(&part(&stiffness), &part(&damping), second_order).ok_or_else(unsolved)?;
        modes.extend(roots.into_iter().map(|(eigenvalues, shape)| Mode {
            eigenvalues,
            shape: unweighted(all, &(&columns * shape), [bodies.len(), variables.len()]),
            bodies: bodies.clone(),
            variables: variables.clone(),
        }));
    }
    sort_seldom(&mut modes, |a, b| a.frequency().total_cmp(&b.frequency()));
    Ok(modes)
}

/// The undamped modes, and then the variables.
struct Basis {
    /// A column for each, by coordinate.
    right: DMatrix<f64>,
    /// A row for each, which takes its part of a force, and none of a restraint's.
    left: DMatrix<f64>,
    second_order: usize,
}

impl Basis {
    fn new(all: &[Coordinate], restraints: &[Restraint], stiffness: &Derivatives) -> Option<Self> {
        let count = all.partition_point(|it| it.axis.is_some());
        let (second_order, others) = (count.checked_sub(restraints.len())?, all.len() - count);
        let null_space = |side: usize| {
            let (mut rows, mut basis) = (
                DMatrix::zeros(count, restraints.len()),
                DMatrix::identity(count, count),
            );
            for (column, Restraint(terms)) in restraints.iter().enumerate() {
                terms
                    .iter()
                    .for_each(|&(i, both)| rows[(i, column)] = both[side]);
            }
            if !rows.is_empty() {
                rows.qr().q_tr_mul(&mut basis);
            }
            basis.rows(restraints.len(), second_order).into_owned()
        };
        let mut allowed = null_space(0).transpose();
        let reduced = product(&allowed.transpose(), &times(stiffness, &allowed));
        if !reduced.sum().is_finite() {
            return None;
        } else if second_order > 0 {
            let symmetric = reduced.symmetric_part();
            let eigen = symmetric.try_symmetric_eigen(f64::EPSILON, 100 * count)?;
            allowed = product(&allowed, &eigen.eigenvectors);
        }
        let mut left = allowed.transpose();
        if restraints
            .iter()
            .flat_map(|it| &it.0)
            .any(|(_, [gradient, push])| gradient != push)
        {
            let unpushed = null_space(1);
            left = product(&product(&unpushed, &allowed).lu().try_inverse()?, &unpushed);
        }
        let mut right = allowed.resize(all.len(), second_order + others, 0.0);
        left = left.resize(second_order + others, all.len(), 0.0);
        for other in 0..others {
            right[(count + other, second_order + other)] = 1.0;
            left[(second_order + other, count + other)] = 1.0;
        }
        Some(Self {
            right,
            left,
            second_order,
        })
    }

    /// The matrix in this basis, with 0 for each entry that is only error.
    fn reduce(&self, matrix: &Derivatives) -> DMatrix<f64> {
        let reduced = product(&self.left, &times(matrix, &self.right));
        let count = self.second_order;
        let rounding = ROUNDING * largest(reduced.view((0, 0), (count, count)).iter().copied());
        let noise = self.right.column_iter().map(|column| {
            let noise: f64 = column
                .iter()
                .zip(&matrix.noise)
                .map(|(u, noise)| u * u * noise)
                .sum();
            (noise + rounding).sqrt()
        });
        let noise: Vec<f64> = noise.collect();
        reduced.map_with_location(|i, j, entry| {
            // A variable has a unit of its own.
            let error = match (i < count, j < count) {
                (true, true) => noise[i] * noise[j],
                (true, false) => UNDAMPED * reduced.view((0, j), (count, 1)).amax(),
                (false, true) => UNDAMPED * reduced.view((i, 0), (1, count)).amax(),
                (false, false) => 0.0,
            };
            if entry.abs() <= error { 0.0 } else { entry }
        })
    }
}

/// The product with a matrix that may have rows for only the first coordinates.
fn times(sparse: &Derivatives, dense: &DMatrix<f64>) -> DMatrix<f64> {
    let (count, mut product) = (dense.nrows(), dense * 0.0);
    for (from, mut to) in dense.column_iter().zip(product.column_iter_mut()) {
        for &(i, j, value) in sparse.entries.iter().filter(|it| it.0.max(it.1) < count) {
            to[i] += value * from[j];
        }
    }
    product
}

/// The connected components of the two matrices' graph, each sorted.
fn coupled_groups(stiffness: &DMatrix<f64>, damping: &DMatrix<f64>) -> Vec<Vec<usize>> {
    let acts = |i, j| stiffness[(i, j)] != 0.0 || damping[(i, j)] != 0.0;
    let (mut left, mut groups) = ((0..stiffness.nrows()).rev().collect::<Vec<_>>(), Vec::new());
    while let Some(first) = left.pop() {
        let (mut group, mut next) = (vec![first], 0);
        while let Some(&i) = group.get(next) {
            group.extend(left.extract_if(.., |&mut j| acts(i, j) || acts(j, i)));
            next += 1;
        }
        group.sort_unstable();
        groups.push(group);
    }
    groups
}

/// The modes of a group, whose first `second_order` members have velocities.
fn roots(
    stiffness: &DMatrix<f64>,
    damping: &DMatrix<f64>,
    second_order: usize,
) -> Option<Vec<Root>> {
    let count = stiffness.nrows();
    let unit = |i: usize| DVector::from_fn(count, |j, _| Complex::from(f64::from(i == j)));
    if (count, second_order) == (1, 1) {
        let (square, half) = (stiffness[(0, 0)], -0.5 * damping[(0, 0)]);
        let spread = match half * half - square {
            negative if negative < 0.0 => Complex::new(0.0, (-negative).sqrt()),
            other => Complex::from(other.sqrt()),
        };
        // The smaller of two real roots would be lost in a difference.
        let first = half + spread * if spread.im == 0.0 { half.signum() } else { 1.0 };
        let second = match spread.im {
            0.0 if square == 0.0 => Complex::ZERO,
            0.0 => square / first,
            _ => first.conj(),
        };
        return Some(vec![([first, second], unit(0))]);
    }
    // The state is the velocities, the variables, and the positions that are felt.
    let (felt, unfelt): (Vec<usize>, Vec<usize>) =
        (0..second_order).partition(|&j| stiffness.column(j).amax() > 0.0);
    let size = count + felt.len();
    let matrix = DMatrix::from_fn(size, size, |i, j| match (i < count, j < count) {
        (true, true) if j < second_order => -damping[(i, j)],
        (true, true) => -stiffness[(i, j)],
        (true, false) => -stiffness[(i, felt[j - count])],
        (false, _) => f64::from(felt[i - count] == j),
    });
    let pairs = matrix.sum().is_finite().then(|| eigenpairs(matrix))??;
    let rounding = ROUNDING * largest(pairs.iter().map(|pair| pair.0.modulus()));
    let mut real: Vec<Eigenpair> = unfelt
        .into_iter()
        .map(|i| (Complex::ZERO, unit(i)))
        .collect();
    let mut roots = Vec::new();
    for (mut root, vector) in pairs {
        let size = root.modulus();
        root.re *= f64::from(root.re.abs() > UNDAMPED * size + rounding);
        let shape = DVector::from_fn(count, |i, _| match felt.binary_search(&i) {
            Ok(place) => vector[count + place],
            Err(_) if i < second_order && size > rounding => vector[i] / root,
            Err(_) => vector[i],
        });
        if root.im.abs() <= REAL * size + rounding {
            real.push((root.re.into(), shape.normalize()));
        } else if root.im > 0.0 {
            roots.push(([root, root.conj()], shape));
        }
    }
    roots.extend(paired(real, count - second_order));
    Some(roots)
}

/// Pairs the real roots that have the most alike shapes, until only `lags` are left alone.
fn paired(real: Vec<Eigenpair>, lags: usize) -> Vec<Root> {
    let pairs = (0..real.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
    let likeness = |[a, b]: [usize; 2]| (real[a].1.dotc(&real[b].1).modulus(), [a, b]);
    let mut pairs: Vec<_> = pairs.map(likeness).collect();
    sort_seldom(&mut pairs, |a, b| b.0.total_cmp(&a.0));
    let (mut is_taken, mut roots) = (vec![false; real.len()], Vec::new());
    for (_, [a, b]) in pairs {
        if real.len() >= 2 * roots.len() + 2 + lags && !is_taken[a] && !is_taken[b] {
            (is_taken[a], is_taken[b]) = (true, true);
            // The one that lasts gives the shape.
            let lasting = if real[a].0.re > real[b].0.re { a } else { b };
            roots.push(([real[a].0, real[b].0], real[lasting].1.clone()));
        }
    }
    let alone = real.into_iter().zip(is_taken).filter(|it| !it.1);
    roots.extend(alone.map(|((root, shape), _)| ([root; 2], shape)));
    roots
}

/// A shape as `Mode` keeps it: in metres and radians, with its largest part 1.
fn unweighted(
    all: &[Coordinate],
    weighted: &DVector<Complex<f64>>,
    [bodies, variables]: [usize; 2],
) -> Vec<Complex<f64>> {
    let mut shape = vec![Complex::ZERO; 3 * bodies + variables];
    let least = REAL * weighted.camax();
    let mut greatest = (0, 0.0, Complex::ONE);
    for (it, part) in all.iter().zip(weighted) {
        let (place, rank) = match it.axis {
            Some(axis) => (
                3 * (it.owner - FIRST_BODY) + axis,
                if axis < 2 { 3 } else { 2 },
            ),
            None => (2 * bodies + it.owner - FIRST_BODY, 1),
        };
        shape[place] = part / it.weight;
        // Of two that only rounding tells apart, the first.
        if part.modulus() > least && (rank, shape[place].modulus()) > (greatest.0, greatest.1) {
            greatest = (
                rank,
                (1.0 + UNDAMPED) * shape[place].modulus(),
                shape[place],
            );
        }
    }
    shape.into_iter().map(|part| part / greatest.2).collect()
}
