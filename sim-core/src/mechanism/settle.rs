//! Brings the modes, and the velocities, into line with the state after an event.

use super::guards::OVERSTRETCHED;
use super::{Guard, Halt, Hold};
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::integrator::Motion;
use crate::solver::{Choice, Rank};

/// Rounds of Newton's method for a gap of any size: enough strides for several turns.
const ASSEMBLY_ROUNDS: u32 = 200;
/// Settling changes velocities a little, which can upset the modes that it chose.
const SETTLINGS: u32 = 4;

/// What to do about things that are touching and closing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Impacts {
    Resolve,
    /// Frame 0 shows the velocities that the user gave.
    Defer,
}

impl Dynamics {
    /// Evaluates the forces at the start of a step, or on a frame, in modes that fit `state`.
    pub fn evaluate_settled(
        &mut self,
        time: f64,
        state: &mut [Motion],
        impacts: Impacts,
    ) -> Result<(), Halt> {
        self.pose(time, state)?;
        let has_leapt = self.read_driven(state);
        let mut is_due = std::mem::take(&mut self.mechanism.modes.must_settle) || has_leapt;
        if !self.has_events() {
            return Ok(self.apply_forces()?);
        }
        for round in 0..SETTLINGS {
            self.apply_forces()?;
            if !self.mechanism.is_idle() {
                self.solve_mechanism(Rank::Decide, Choice::LeastNorm)?;
                is_due = is_due || round == 0 && self.has_jumped();
            }
            self.read_guards(true)?;
            if !is_due && !self.mechanism.guards.iter().any(Guard::fails) {
                return Ok(self.check_acceleration_drives()?);
            }
            self.settle(time, state, impacts)?;
            self.pose(time, state)?;
            is_due = false;
        }
        Err(Halt::Crowded(self.bodies_in_doubt()))
    }

    /// Whether the scene has joints, or bodies that can collide.
    pub fn has_events(&self) -> bool {
        !self.mechanism.joints.is_empty() || !self.collider.pieces.is_empty()
    }

    /// `acceleration` must be that of the old modes.
    fn settle(&mut self, time: f64, state: &mut [Motion], impacts: Impacts) -> Result<(), Halt> {
        self.mechanism.modes.must_settle = impacts == Impacts::Defer;
        let previous = std::mem::take(&mut self.mechanism.modes.holds);
        self.mechanism.work += 10 + 8 * state.len() as u64;
        self.fit_joints(time, state)?;
        self.find_holds(&previous)?;
        if self.mechanism.modes.holds.is_empty() {
            return Ok(());
        }
        self.write_equations()?;
        self.gather_velocities();
        self.mechanism.work += self.mechanism.solver.equations.rows.len() as u64;
        let accelerations = self.hold_accelerations();
        if impacts == Impacts::Resolve {
            self.resolve_impacts(&accelerations)?;
            self.store_velocities(state);
            self.pose(time, state)?;
        }
        self.choose_resting_modes(state, &accelerations)
    }

    /// Switches joints on and off, closes their gaps, and makes the velocities agree with them.
    /// The world must be posed, and there must be no holds.
    pub fn fit_joints(&mut self, time: f64, state: &mut [Motion]) -> Result<(), Fault> {
        if self.mechanism.joints.is_empty() {
            return Ok(());
        }
        self.switch_joints()?;
        self.assemble(time, state)?;
        self.remember();
        self.factor_without_friction()?;
        self.fit_velocities(state)?;
        self.pose(time, state)?;
        self.write_equations()
    }

    pub fn switch_joints(&mut self) -> Result<(), Fault> {
        let (modes, world) = (&mut self.mechanism.modes, &self.now.world);
        for &index in self
            .mechanism
            .joints
            .iter()
            .filter(|&&i| self.mechanism.is_in_hand[i])
        {
            let installed = &self.model.constraints[index];
            let is_wanted = installed.is_wanted(world)?;
            let is_let_go = std::mem::replace(&mut modes.is_on[index], is_wanted) && !is_wanted;
            if let Some(bodies) = installed.joined_bodies(world).filter(|_| is_let_go) {
                modes.ghosts.push(bodies);
            }
        }
        modes.ghosts.sort_unstable();
        modes.ghosts.dedup();
        self.forget_parted_ghosts();
        Ok(())
    }

    /// Closes the joints' gaps, and draws in ropes that are too short for where their ends are.
    pub fn assemble(&mut self, time: f64, state: &mut [Motion]) -> Result<(), Fault> {
        for _ in 0..ASSEMBLY_ROUNDS {
            let unmoved = (self.mechanism.modes.holds.len() > 1).then(|| state.to_vec());
            let mut closed = self.close_gaps(time, state, ASSEMBLY_ROUNDS);
            // Ropes that cannot all be taut at once may yet all be short enough.
            if let Some(unmoved) = unmoved.filter(|_| closed.is_err()) {
                state.copy_from_slice(&unmoved);
                self.mechanism.modes.holds.truncate(1);
                closed = self.close_gaps(time, state, ASSEMBLY_ROUNDS);
            }
            self.mechanism.modes.holds.clear();
            closed?;
            self.pose(time, state)?;
            self.write_equations()?;
            self.mechanism.modes.holds = self.overstretched_ropes();
            if self.mechanism.modes.holds.is_empty() {
                return Ok(());
            }
        }
        self.mechanism.modes.holds.clear();
        let rows = self.mechanism.solver.equations.rows.iter();
        let taut =
            rows.map(|row| !row.is_enforced && row.error < OVERSTRETCHED * self.allowance.length);
        Err(self.lock_among(&taut.map(f64::from).collect::<Vec<_>>()))
    }

    fn overstretched_ropes(&self) -> Vec<Hold> {
        let ropes = self.mechanism.acting.iter().filter(|acting| {
            let row = &self.mechanism.solver.equations.rows[acting.rows.start];
            let [_, slop] = self.allowance.grain_and_slop(row.size);
            acting.is_one_sided && row.error < -0.5 * (OVERSTRETCHED * self.allowance.length + slop)
        });
        ropes
            .map(|acting| Hold::of_joint(acting.index, 0.0, true))
            .collect()
    }

    /// The free bodies of every hold, and of every joint that can switch or go slack.
    pub fn bodies_in_doubt(&self) -> Vec<usize> {
        let switchable = self
            .mechanism
            .joints
            .iter()
            .map(|&i| &self.model.constraints[i]);
        let switchable = switchable.filter(|c| c.active_when.is_some() || c.elasticity().is_some());
        let ends = switchable
            .flat_map(|c| &self.ends[c.ends.clone()])
            .map(|end| end.body);
        let touching = self.mechanism.modes.holds.iter().filter_map(Hold::pieces);
        let bodies = ends.chain(touching.flat_map(|pieces| self.collider.bodies(pieces)));
        bodies
            .filter(|&body| self.mobility[body].linear > 0.0)
            .collect()
    }
}
