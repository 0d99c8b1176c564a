//! From a time and a state to the accelerations: one evaluation of every force.

mod blame;
mod derivative;
pub(crate) mod driven;
pub(crate) mod instant;
mod model;
pub(crate) mod properties;
mod publish;

use std::collections::BTreeSet;

pub(crate) use model::{Member, Mobility, Model};

use self::driven::Driven;
use self::instant::Instant;
use crate::collision::Collider;
use crate::constraints::End;
use crate::error::Fault;
use crate::fields::Machine;
use crate::integrator::{Allowance, Motion};
use crate::mechanism::Mechanism;
use crate::scene::Settings;
use crate::solver::{Choice, Rank};
use crate::vector::{Vec2, Vector};
use crate::world::World;
use crate::world::storage::FIRST_BODY;

/// A model with its world, and the results of the latest evaluation.
pub(crate) struct Dynamics {
    pub now: Instant,
    pub model: Model,
    pub machine: Machine,
    pub mechanism: Mechanism,
    pub collider: Collider,
    pub allowance: Allowance,
    pub evaluations: u64,
    /// These five lists are by body row.
    pub in_crowd: Vec<bool>,
    /// 0 also for the bodies that are not in hand.
    pub mobility: Vec<Mobility>,
    /// The resultant, with the torque about the mass centre.
    pub force: Vec<Vector>,
    pub acceleration: Vec<Vector>,
    /// The direction of each body's own x axis, for those in `turning`.
    heading: Vec<Vec2>,
    /// The rows of the bodies that have an end away from their mass centre.
    turning: Vec<usize>,
    /// Each field's forces, in the order of `model.fields`.
    field_forces: Vec<Vec<Vector>>,
    /// These two lists follow `World::ends`.
    pub ends: Vec<End>,
    /// The force and the couple at each end.
    pub loads: Vec<Vector>,
    /// The value of each of `model.varying` on the last completed frame.
    pub settled_properties: Vec<f64>,
}

impl Dynamics {
    pub fn new(world: World, mut model: Model, settings: &Settings) -> Self {
        let rows = model.members.len();
        let members = model.members.iter().enumerate();
        let attachments = world.ends.iter().map(|&point| &world.points[point]);
        let off_centre = attachments.filter(|point| point.arm != Vec2::ZERO);
        let turning: BTreeSet<usize> = off_centre.map(|point| point.body).collect();
        Self {
            machine: Machine::new(settings.threads),
            mechanism: Mechanism::new(&model),
            collider: Collider::new(&world, &model),
            allowance: Allowance {
                tolerance: settings.tolerance,
                length: 1.0,
            },
            in_crowd: vec![false; rows],
            evaluations: 0,
            mobility: members
                .map(|(row, m)| Mobility::of(&world, row, m.is_free))
                .collect(),
            force: vec![Vector::ZERO; rows],
            acceleration: vec![Vector::ZERO; rows],
            heading: vec![Vec2::X; rows],
            turning: turning.into_iter().collect(),
            field_forces: vec![vec![Vector::ZERO; rows]; model.fields.len()],
            ends: vec![End::default(); world.ends.len()],
            loads: vec![Vector::ZERO; world.ends.len()],
            settled_properties: model.varying.iter().map(|v| v.current(&world)).collect(),
            now: Instant::new(
                world,
                std::mem::take(&mut model.tables),
                settings.frame_time,
            ),
            model,
        }
    }

    /// Evaluates every force, and writes how fast each part of `state` changes.
    pub fn rates(
        &mut self,
        time: f64,
        state: &[Motion],
        rates: &mut [Motion],
    ) -> Result<(), Fault> {
        self.pose(time, state)?;
        self.apply_forces()?;
        if !self.mechanism.is_idle() {
            self.solve_mechanism(Rank::Keep, Choice::Any)?;
            self.watch_stage()?;
        }
        self.write_rates(rates);
        Ok(())
    }

    /// Puts the world in `state`, with all that follows from it but the forces.
    pub fn pose(&mut self, time: f64, state: &[Motion]) -> Result<(), Fault> {
        self.now.enter(time, state);
        for driven in &self.model.driven {
            driven.follow_formulas(&mut self.now)?;
        }
        self.update_properties()?;
        self.locate_ends();
        Ok(())
    }

    /// Returns the world to a completed frame, after the next one has failed.
    pub fn restore(&mut self, time: f64, frame: u64, state: &[Motion]) {
        self.now.enter(time, state);
        let world = &mut self.now.world;
        world.frame = frame;
        for row in world.bodies.rows() {
            self.now.expected_acceleration[row] = world.bodies.a(row);
        }
        for (varying, &settled) in self.model.varying.iter().zip(&self.settled_properties) {
            varying.set(world, settled);
        }
        self.set_crowd(&[]);
    }

    /// Makes the bodies in `rows` the crowd, and takes the others in hand.
    pub fn set_crowd(&mut self, rows: &[usize]) {
        self.in_crowd.fill(false);
        rows.iter().for_each(|&row| self.in_crowd[row] = true);
        self.take_in_hand(false);
    }

    /// Lets forces move only the crowd, or only the other free bodies.
    pub fn take_in_hand(&mut self, crowd: bool) {
        let world = &self.now.world;
        for (row, member) in self.model.members.iter().enumerate() {
            self.mobility[row] =
                Mobility::of(world, row, member.is_free && self.in_crowd[row] == crowd);
        }
        for &index in &self.mechanism.joints {
            let is_in_crowd = self.model.constraints[index].has_end_among(world, &self.in_crowd);
            self.mechanism.is_in_hand[index] = is_in_crowd == crowd;
        }
    }

    fn update_properties(&mut self) -> Result<(), Fault> {
        let (world, varying) = (&mut self.now.world, &self.model.varying);
        // A formula that reads its own result gets the last frame's, as a meter does.
        for (varying, &settled) in varying.iter().zip(&self.settled_properties) {
            varying.set(world, settled);
        }
        for varying in varying {
            varying.update(world)?;
            let row = varying.row;
            self.mobility[row] = Mobility::of(world, row, self.mobility[row].linear > 0.0);
        }
        Ok(())
    }

    fn locate_ends(&mut self) {
        let world = &self.now.world;
        for &row in &self.turning {
            self.heading[row] = world.bodies.heading(row);
        }
        for (end, &point) in self.ends.iter_mut().zip(&world.ends) {
            let body = world.points[point].body;
            let (p, v) = (world.bodies.p(body), world.bodies.v(body));
            let arm = self.heading[body].rotate(world.points[point].arm);
            *end = End {
                body,
                arm,
                p: p.linear() + arm,
                v: v.linear() + arm.perp() * v.r,
                angle: p.r,
                spin: v.r,
            };
        }
    }

    /// Adds up the forces of fields, springs and loads, and finds the accelerations they give.
    pub fn apply_forces(&mut self) -> Result<(), Fault> {
        self.evaluations += 1;
        let world = &self.now.world;
        self.force.fill(Vector::ZERO);
        for ((_, field), forces) in self.model.fields.iter().zip(&mut self.field_forces) {
            field.apply(world, &mut self.machine, forces)?;
            for (total, force) in self.force.iter_mut().zip(forces) {
                *total += *force;
            }
        }
        self.loads.fill(Vector::ZERO);
        for installed in &self.model.constraints {
            if installed.is_wanted(world)? {
                let ends = &self.ends[installed.ends.clone()];
                let loads = &mut self.loads[installed.ends.clone()];
                installed.constraint.loads(world, ends, loads)?;
                for (end, load) in ends.iter().zip(loads) {
                    self.force[end.body] += load.about_centre(end.arm);
                }
            }
        }
        // Infinity times a mobility of 0 is NaN, so one sum finds a bad force on any body.
        let mut all = 0.0;
        let bodies = self.force.iter().zip(&self.mobility);
        for (acceleration, (&force, mobility)) in self.acceleration.iter_mut().zip(bodies) {
            *acceleration = mobility.times(force);
            all += (acceleration.x + acceleration.y + acceleration.r) * 0.0;
        }
        if all != 0.0 {
            return Err(self.blame_for_bad_force());
        }
        for driven in &self.model.driven {
            self.acceleration[driven.row] = self.now.expected_acceleration[driven.row];
        }
        Ok(())
    }

    /// Lets the derivatives of formulas that read other bodies go by the latest accelerations.
    pub fn expect_latest_accelerations(&mut self) {
        if !self.model.driven.is_empty() || !self.mechanism.joints.is_empty() {
            self.now
                .expected_acceleration
                .clone_from(&self.acceleration);
        }
    }

    pub fn write_rates(&self, rates: &mut [Motion]) {
        let bodies = &self.now.world.bodies;
        for (row, rate) in bodies.rows().zip(rates.iter_mut()) {
            *rate = Motion::new(bodies.v(row), self.acceleration[row]);
        }
        // A formula sets these velocities. Their rates could only add noise to the step's error.
        for driven in &self.model.driven {
            let row = driven.row;
            rates[row - FIRST_BODY] = Motion::new(bodies.v(row), Vector::ZERO);
        }
    }

    /// Whether the `index`th of `model.constraints` is switched on.
    pub fn is_acting(&self, index: usize) -> bool {
        let installed = &self.model.constraints[index];
        installed.is_wanted(&self.now.world).unwrap_or(false)
    }

    /// The state that the world is in.
    pub fn state(&self) -> impl Iterator<Item = Motion> {
        let bodies = &self.now.world.bodies;
        (bodies.rows()).map(|row| Motion::new(bodies.p(row), bodies.v(row)))
    }

    /// Copies into `state` where the formulas have put the driven bodies. Returns whether one has
    /// leapt, in its position or its velocity.
    pub fn read_driven(&self, state: &mut [Motion]) -> bool {
        let (bodies, mut has_leapt) = (&self.now.world.bodies, false);
        for &Driven { row, .. } in &self.model.driven {
            let motion = Motion::new(bodies.p(row), bodies.v(row));
            let before = std::mem::replace(&mut state[row - FIRST_BODY], motion);
            has_leapt |= (0..6).any(|i| {
                (motion.0[i] - before.0[i]).abs() > 0.1 * self.allowance.of(i, motion.0[i].abs())
            });
        }
        has_leapt
    }

    /// The greatest size or distance from the origin of any body or end, in metres.
    pub fn extent(&self) -> f64 {
        let world = &self.now.world;
        let bodies = world.bodies.rows().map(|row| {
            let size = world.shapes[row].area.sqrt();
            size.max(world.bodies.p(row).linear().abs().max_element())
        });
        let ends = self.ends.iter().map(|end| end.p.abs().max_element());
        bodies.chain(ends).fold(0.0, f64::max)
    }
}
