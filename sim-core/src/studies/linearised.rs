//! The equations of small motions about a state: `ü + C·u̇ + K·u = Wᵀ·λ + f`, with `J·u = 0`.
//!
//! `K` and `C` are central differences of the forces, with each multiplier held. So `K` includes
//! the stiffness that tension gives, and no constraint has to know its second derivatives. A
//! variable has `u̇` in place of `ü`.

use std::collections::{BTreeMap, BTreeSet};

use super::coordinates::{Coordinate, Coordinates};
use crate::base::{Each, Fault, Vector, largest};
use crate::dynamics::{ActiveSet, FrictionState, Origin, Workspace, follow_forces};
use crate::model::Model;
use crate::numerics::{Choice, Entries, Rank, Restraint, Row, row_sizes};
use crate::stepping::Progress;

/// A nudge, as a share of a coordinate's detail. Its own error and rounding are then near 1e-11.
const NUDGE: f64 = 5e-6;
/// It is at least this share of the coordinate, or rounding would swallow it.
const LEAST_NUDGE: f64 = 1e-11;
/// A derivative below this share of those that were added up in it is only their error.
const NOISE: f64 = 1e-9;
/// A force that misses its prediction by this share feels something that it was not known to.
const SURPRISE: f64 = 1e-5;

/// What formulas and fields have been found to link, beyond what the model says.
#[derive(Default)]
pub(super) struct Links {
    pairs: BTreeSet<[usize; 2]>,
    /// Whether a search for more has found none. A kink in a force also surprises.
    is_complete: bool,
}

/// A matrix of derivatives.
pub(super) struct Derivatives {
    pub entries: Entries,
    /// By coordinate: the size of the errors in its row.
    pub noise: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum By {
    Position,
    Velocity,
}

/// A state, with its forces worked out. Every list is by coordinate, and weighted.
pub(super) struct Linearised<'a> {
    pub model: &'a Model,
    pub work: &'a mut Workspace,
    pub coordinates: Coordinates,
    /// The active set, with friction that is not needed yet ready to hold.
    pub active: ActiveSet,
    pub restraints: Vec<Restraint>,
    /// For the first of those: its row among the equations, and what that was divided by.
    pub rows: Vec<(usize, f64)>,
    /// The resultant force, or the rate of a variable.
    pub forces: Vec<f64>,
    /// The sum of the sizes of the forces in that.
    pub gross: Vec<f64>,
    /// By row of the equations.
    pub multipliers: Vec<f64>,
    time: f64,
    state: Vec<f64>,
    neighbours: Vec<Vec<usize>>,
    links: &'a mut Links,
}

impl<'a> Linearised<'a> {
    /// Any crowd is held still. `size` is the scene's.
    pub fn new(
        model: &'a Model,
        work: &'a mut Workspace,
        progress: &Progress,
        size: f64,
        links: &'a mut Links,
    ) -> Result<Self, Fault> {
        let mut active = progress.active.clone();
        for unilateral in &mut active.unilaterals {
            if unilateral.friction == FrictionState::Unused {
                unilateral.friction = FrictionState::Sticking;
            }
        }
        let is_in_crowd = |row| progress.crowd.bodies.binary_search(&row).is_ok();
        work.kinematics.take_in_hand(model, is_in_crowd, false);
        (work.kinematics.now.branches).clone_from(&active.branches);
        work.kinematics
            .pose(model, progress.time, &progress.motion)?;
        work.accelerate(model, active.all(), Rank::Decide, Choice::LeastNorm)?;
        if release_idle(model, work, &mut active) {
            work.accelerate(model, active.all(), Rank::Decide, Choice::LeastNorm)?;
        }
        let coordinates = Coordinates::new(model, work, &progress.motion, size);
        let has_equations = !active.all().is_empty(model);
        let enforced = has_equations.then(|| restraints(work, &coordinates));
        let (restraints, rows) = enforced.unwrap_or_default();
        let mut new = Self {
            restraints,
            rows,
            multipliers: if has_equations {
                work.constraints.solver.multipliers.clone()
            } else {
                Vec::new()
            },
            neighbours: coordinates.neighbours(model, work, &links.pairs),
            forces: Vec::new(),
            gross: Vec::new(),
            time: progress.time,
            state: progress.motion.clone(),
            model,
            work,
            coordinates,
            active,
            links,
        };
        new.gross = new.gross_forces();
        new.forces = new.forces_in(&progress.motion)?;
        for slide in 0..new.active.branches.sliding.len() {
            let restraint = new.along_switch(slide)?;
            new.restraints.extend(restraint);
        }
        Ok(new)
    }

    pub fn stiffness(&mut self) -> Result<Derivatives, Fault> {
        self.derivatives(By::Position)
    }

    pub fn damping(&mut self) -> Result<Derivatives, Fault> {
        self.derivatives(By::Velocity)
    }

    /// Poses the bodies in another state, and writes its equations.
    pub fn visit(&mut self, state: &[f64]) -> Result<(), Fault> {
        self.work.kinematics.pose(self.model, self.time, state)?;
        self.work.write_equations(self.model, self.active.all())
    }

    /// For some of `rows`: the `J·u` that would close their gaps in the state last visited.
    pub fn gaps(&self, rows: &[(usize, f64)]) -> Vec<f64> {
        let all = &self.work.equations().rows;
        (rows.iter().map(|&(row, scale)| -all[row].error / scale)).collect()
    }

    fn gross_forces(&self) -> Vec<f64> {
        let mut sums = vec![[0.0; 2]; self.coordinates.owned.len()];
        let mut add = |row: usize, force: Vector| {
            sums[row] = [
                sums[row][0] + force.magnitude(),
                sums[row][1] + force.r.abs(),
            ];
        };
        let (forces, ends) = (&self.work.forces, &self.work.kinematics.ends);
        (forces.total.iter().enumerate()).for_each(|(row, &force)| add(row, force));
        (ends.iter().zip(&forces.loads))
            .for_each(|(end, load)| add(end.body, load.about_centre(end.arm)));
        for (row, &multiplier) in self.multipliers.iter().enumerate() {
            let terms = self.work.equations().terms_of(row).iter();
            terms.for_each(|term| add(term.block, term.jacobian * multiplier));
        }
        let all = &self.coordinates.all;
        let gross = all.iter().map(|it| {
            let ([force, torque], along) =
                (sums[it.owner], all[self.coordinates.owned[it.owner].start]);
            force / along.weight
                + if it.axis == Some(2) {
                    torque / it.weight
                } else {
                    0.0
                }
        });
        gross.collect()
    }

    fn forces_in(&mut self, state: &[f64]) -> Result<Vec<f64>, Fault> {
        let (model, work) = (self.model, &mut *self.work);
        work.kinematics.pose(model, self.time, state)?;
        // Forces that read their own effects must be solved anew, and the multipliers with them.
        let multipliers = if model.reads_own_instant {
            work.accelerate(model, self.active.all(), Rank::Keep, Choice::LeastNorm)?;
            &work.constraints.solver.multipliers
        } else if model.watches_forces {
            work.accelerate(model, self.active.all(), Rank::Keep, Choice::LeastNorm)?;
            &self.multipliers
        } else {
            work.apply_forces(model)?;
            work.write_equations(model, self.active.all())?;
            follow_forces(model, work, self.active.all())?;
            &self.multipliers
        };
        let mut totals = work.forces.total.clone();
        if !self.multipliers.is_empty() {
            work.constraints.solver.add_forces(multipliers, &mut totals);
        }
        let mut rates = vec![0.0; state.len()];
        work.write_rates(model, &mut rates);
        let force = |it: &Coordinate| match it.axis {
            Some(_) => it.part_of(totals[it.owner]) / it.weight,
            None => rates[it.component] * it.weight,
        };
        Ok(self.coordinates.all.iter().map(force).collect())
    }

    /// A formula that sticks on its switch, as friction does on `sign(v)`, restrains the motion. The
    /// difference between its two sides is the force that does it.
    fn along_switch(&mut self, place: usize) -> Result<Option<Restraint>, Fault> {
        let (model, mut state, slide) = (
            self.model,
            self.state.clone(),
            self.active.branches.sliding[place],
        );
        self.work.kinematics.now.branches.sliding[place].weight += 1.0;
        let pushed = self.forces_in(&state);
        self.work.kinematics.now.branches.sliding[place] = slide;
        let pushes: Vec<f64> = pushed?
            .iter()
            .zip(&self.forces)
            .map(|(a, b)| a - b)
            .collect();
        let felt = (0..pushes.len()).filter(|&i| pushes[i].abs() > NOISE * self.gross[i]);
        let near = felt.flat_map(|i| &self.neighbours[self.coordinates.all[i].owner]);
        let near: BTreeSet<usize> = near
            .flat_map(|&it| self.coordinates.owned[it].clone())
            .collect();
        let (mut terms, facts) = (Vec::new(), model.analysis.facts(slide.switch));
        for (i, facts) in near.into_iter().filter_map(|i| Some((i, facts?))) {
            let by_velocity = self
                .nudged(i, By::Velocity)
                .filter(|_| !slide.is_second_order);
            let it = self.coordinates.all[i];
            let (component, detail) = by_velocity.unwrap_or((it.component, it.detail));
            let mut slope = 0.0;
            for nudge in [NUDGE * detail, -NUDGE * detail] {
                state[component] = self.state[component] + nudge;
                self.work.kinematics.pose(model, self.time, &state)?;
                let now = &mut self.work.kinematics.now;
                let (graph, held) = (&model.analysis.graph, &now.branches.held);
                slope += facts.root.value(graph, &now.world, held, &mut now.scratch) / nudge;
            }
            state[component] = self.state[component];
            terms.push((i, [slope / it.weight, pushes[i]]));
        }
        let sum = |side: usize| terms.iter().map(|it| it.1[0] * it.1[side]).sum::<f64>();
        let scales = [sum(0).sqrt().recip(), sum(0).sqrt() / sum(1)];
        let scaled = terms
            .iter()
            .map(|&(i, [a, b])| (i, [a * scales[0], b * scales[1]]));
        Ok(scales[1].is_normal().then(|| Restraint(scaled.collect())))
    }

    /// The component that is nudged for coordinate `i`, and its detail.
    fn nudged(&self, i: usize, by: By) -> Option<(usize, f64)> {
        let it = &self.coordinates.all[i];
        let pace = (self.gross[i] / (it.weight * it.detail)).sqrt().max(1.0);
        match by {
            By::Position => Some((it.component, it.detail)),
            By::Velocity => it.axis.map(|_| (it.component + 3, it.detail * pace)),
        }
    }

    /// How much the forces fall across nudges of these multiples, and the weighted nudges.
    fn difference(&mut self, multiples: &[(usize, f64)], by: By) -> Result<[Vec<f64>; 2], Fault> {
        let mut nudges = vec![0.0; self.forces.len()];
        let mut across = |times: f64| -> Result<Vec<f64>, Fault> {
            let [mut low, mut high] = [self.state.clone(), self.state.clone()];
            for &(i, multiple) in multiples {
                let Some((component, detail)) = self.nudged(i, by) else {
                    continue;
                };
                let nudge = (NUDGE * detail).max(LEAST_NUDGE * low[component].abs());
                low[component] -= times * multiple * nudge;
                high[component] += times * multiple * nudge;
                nudges[i] = (high[component] - low[component]) * self.coordinates.all[i].weight;
            }
            let (low, high) = (self.forces_in(&low)?, self.forces_in(&high)?);
            Ok(low.iter().zip(high).map(|(low, high)| low - high).collect())
        };
        let falls = match by {
            By::Position => across(1.0)?,
            // Extrapolation takes out a drag like `v·|v|`, which has no slope at rest.
            By::Velocity => {
                let (far, near) = (across(2.0)?, across(1.0)?);
                near.iter()
                    .zip(far)
                    .map(|(near, far)| 2.0 * near - 0.5 * far)
                    .collect()
            }
        };
        Ok([falls, nudges])
    }

    fn derivatives(&mut self, by: By) -> Result<Derivatives, Fault> {
        let (count, mut entries) = (self.forces.len(), Entries::new());
        for group in self.coordinates.groups(&self.neighbours) {
            let multiples: Vec<_> = group.iter().map(|&j| (j, 1.0)).collect();
            let [falls, nudges] = self.difference(&multiples, by)?;
            for j in group.into_iter().filter(|&j| nudges[j] != 0.0) {
                let near = self.neighbours[self.coordinates.all[j].owner].iter();
                let rows = near.flat_map(|&owner| self.coordinates.owned[owner].clone());
                entries.extend(
                    rows.filter(|&i| falls[i] != 0.0)
                        .map(|i| (i, j, falls[i] / nudges[j])),
                );
            }
        }
        if !self.links.is_complete && !self.predicts(&entries, by)? {
            self.find_links(by)?;
            return self.derivatives(by);
        }
        (self.work.kinematics).pose(self.model, self.time, &self.state)?;
        let (sizes, coordinates) = (row_sizes(count, &entries), &self.coordinates);
        let noise = coordinates.all.iter().enumerate().map(|(i, it)| {
            let detail = self.nudged(i, by).map_or(f64::INFINITY, |it| it.1);
            let beside = largest(coordinates.owned[it.owner].clone().map(|j| sizes[j]));
            // A nudge across a spring stretches it, by the nudge's square.
            NOISE * (sizes[i] + self.gross[i] / (it.weight * detail)) + 2.0 * NUDGE * NUDGE * beside
        });
        Ok(Derivatives {
            noise: noise.collect(),
            entries,
        })
    }

    /// Whether the entries foretell what an uneven nudge of everything does.
    fn predicts(&mut self, entries: &Entries, by: By) -> Result<bool, Fault> {
        let multiples: Vec<_> = (0..self.forces.len()).map(|i| (i, uneven(i))).collect();
        let [mut misses, nudges] = self.difference(&multiples, by)?;
        let mut allowed: Vec<f64> = self.gross.iter().map(|it| SURPRISE * NUDGE * it).collect();
        for &(i, j, value) in entries {
            misses[i] -= value * nudges[j];
            allowed[i] += SURPRISE * (value * nudges[j]).abs();
        }
        Ok(misses
            .iter()
            .zip(allowed)
            .all(|(miss, allowed)| miss.abs() <= allowed))
    }

    /// Nudges each owner alone, and notes who feels it.
    fn find_links(&mut self, by: By) -> Result<(), Fault> {
        let known = self.links.pairs.len();
        for (owner, owned) in self.coordinates.owned.clone().into_iter().enumerate() {
            let multiples: Vec<_> = owned.map(|i| (i, uneven(i))).collect();
            let [falls, _] = self.difference(&multiples, by)?;
            let felt = self
                .coordinates
                .all
                .iter()
                .zip(falls)
                .filter(|it| it.1 != 0.0);
            let others = felt.map(|(it, _)| it.owner);
            let new = others.filter(|other| self.neighbours[owner].binary_search(other).is_err());
            (self.links.pairs).extend(new.map(|other| [owner.min(other), owner.max(other)]));
        }
        self.links.is_complete = self.links.pairs.len() == known;
        self.neighbours = (self.coordinates).neighbours(self.model, self.work, &self.links.pairs);
        Ok(())
    }
}

/// Lets go of the contacts and stops that bear only rounding. Held, they would hide a balance that
/// can topple away from them. Returns whether there were any.
fn release_idle(model: &Model, work: &mut Workspace, active: &mut ActiveSet) -> bool {
    let (count, constraints) = (active.unilaterals.len(), &mut work.constraints);
    if count == 0 {
        return false;
    }
    (constraints.solver).measure(&work.acceleration, |row| row.bias);
    let (solver, mut cones) = (
        &constraints.solver,
        constraints.unilaterals.iter().map(|it| &it.cone),
    );
    active.unilaterals.retain(|unilateral| {
        let is_rope = matches!(unilateral.origin, Origin::Joint(index, _) if model.constraints[index].is_one_sided());
        let mut normals = cones.next().map_or(0..0, |cone| cone.normals.clone());
        is_rope || normals.is_empty() || normals.any(|row| solver.multipliers[row] > NOISE * solver.force_scale(row))
    });
    active.unilaterals.len() < count
}

/// A sequence from 0.5 to 1.5 that has no pattern which a scene could share.
pub(super) fn uneven(index: usize) -> f64 {
    0.5 + ((index + 1).pow(2) as f64 * std::f64::consts::GOLDEN_RATIO).fract()
}

/// The rows that are enforced, without those that repeat others.
fn restraints(work: &Workspace, coordinates: &Coordinates) -> (Vec<Restraint>, Vec<(usize, f64)>) {
    let (solver, equations) = (&work.constraints.solver, work.equations());
    let dependent: BTreeSet<usize> = solver.dependent_rows().collect();
    let rows = equations.rows.iter().enumerate();
    let rows = rows.filter(|(index, row)| row.is_enforced && !dependent.contains(index));
    let restraint = |(index, row): (usize, &Row)| {
        let mut terms = BTreeMap::<usize, [f64; 2]>::new();
        for (along, shares) in [(index, [1.0, 1.0]), (row.tangent, [0.0, row.friction])] {
            for term in equations
                .terms_of(along)
                .iter()
                .filter(|_| shares[1] != 0.0)
            {
                for i in coordinates.owned[term.block].clone() {
                    let (it, sum) = (&coordinates.all[i], terms.entry(i).or_default());
                    let part = it.part_of(term.jacobian) / it.weight;
                    *sum = [sum[0] + shares[0] * part, sum[1] + shares[1] * part];
                }
            }
        }
        let length = terms.values().map(|it| it[0] * it[0]).sum::<f64>().sqrt();
        let terms = terms
            .into_iter()
            .map(|(i, both)| (i, both.each(|it| it / length)));
        (Restraint(terms.collect()), (index, length))
    };
    rows.map(restraint).unzip()
}
