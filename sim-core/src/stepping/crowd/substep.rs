//! One substep of a crowd.

use super::colours::Colours;
use super::contact::{Contact, FAR, SLACK, WarmStart};
use super::joints::JointImpulses;
use super::membership::Crowd;
use super::pace;
use super::relaxation::{Effort, Relaxation};
use super::rows::TANGENT;
use crate::base::{Each, ErrorKind, Fault, Topic, Vec2, Vector, largest, refill};
use crate::dynamics::{
    Occasion, Reactions, Workspace, blame, factor_without_friction, switch_joints,
};
use crate::geometry::Frame;
use crate::numerics::{Choice, Row};
use crate::stepping::Run;
use crate::world::{ContactReading, Motion};

const SUBSTEP: Effort = Effort {
    most_sweeps: 40,
    tolerance: 1e-6,
};
/// Frame 0 has no earlier forces to start from. Any error in them sets a tall pile swaying.
const FIRST: Effort = Effort {
    most_sweeps: 2000,
    tolerance: 1e-8,
};
/// Passes of bounces, and of easing bodies out of each other.
const BOUNCE_PASSES: u32 = 8;
const EASING_PASSES: u32 = 8;
/// A pair bounces only if it closes this many times faster than applied forces add in a substep.
pub(super) const SLOWEST_BOUNCE: f64 = 4.0;
/// Below this share of that speed, a slip is the solver's error and friction is still static.
pub(super) const SLOWEST_SLIP: f64 = 0.02;
/// As shares of a body's size: the gap within which any pair is a contact, the most that a pair
/// is eased apart in a substep, and the overlap that earns a warning.
const ALWAYS_NEAR: f64 = 0.05;
const MOST_EASING: f64 = 0.1;
const CRUSHED: f64 = 0.3;

#[derive(Default)]
pub(super) struct Substep {
    /// In seconds.
    length: f64,
    /// By body row.
    velocity: Vec<Vector>,
    contacts: Vec<Contact>,
    colours: Colours,
    joints: JointImpulses,
    relaxation: Relaxation,
}

/// Poses the bodies at the start of a substep, and finds what the applied forces do to them.
pub(super) fn apply_forces(run: &mut Run<'_>, time: f64, motion: &mut [f64]) -> Result<(), Fault> {
    pose(run, time, motion)?;
    run.work.apply_forces(run.model)
}

pub(super) fn pose(run: &mut Run<'_>, time: f64, motion: &mut [f64]) -> Result<(), Fault> {
    let (kinematics, switching) = (&mut run.work.kinematics, &mut run.settler.switching);
    kinematics.now.look_ahead_from(time);
    kinematics.now.enter(time, motion);
    switching.choose(run.model, kinematics, Occasion::Step)?;
    switching.watch(run.model, &mut kinematics.now);
    kinematics.read_driven(run.model, motion);
    Ok(())
}

impl Substep {
    /// Finds the velocities with which the bodies, with their forces applied, go through a substep.
    pub fn solve(
        &mut self,
        run: &mut Run<'_>,
        crowd: &Crowd,
        warm_start: &mut Vec<WarmStart>,
        length: f64,
        is_taken: bool,
    ) -> Result<(), Fault> {
        let (model, work, active) = (run.model, &mut *run.work, &mut run.progress.active);
        self.length = length;
        switch_joints(model, work, active)?;
        factor_without_friction(model, work, active.joints_with(&[]))?;
        work.world().bodies.velocities(&mut self.velocity);
        for &row in &active.waiting {
            self.velocity[row] = Vector::ZERO;
        }
        for row in model.rows().filter(|&row| !work.moves(row)) {
            self.velocity[row] += work.acceleration[row] * (0.5 * length);
        }
        self.find_contacts(run, length);
        let work = &mut *run.work;
        if is_taken {
            run.settler.ledger.impacts += self.bounce(work, length);
        }
        self.joints.begin(model, work, &self.velocity, length)?;
        let (mut pull, mut fastest) = (0.0_f64, 0.0_f64);
        for &row in &crowd.bodies {
            self.velocity[row] += work.acceleration[row] * length;
            pull = pull.max(work.acceleration[row].magnitude());
            fastest = fastest.max(self.velocity[row].magnitude());
        }
        self.recall(warm_start, length);
        self.colours.arrange(&self.contacts, self.velocity.len());
        (self.colours).load(&self.contacts, |it| (it.rows, it.impulses));
        let effort = if is_taken { SUBSTEP } else { FIRST };
        (self.relaxation).solve(
            &mut self.colours,
            &mut self.joints,
            work,
            &mut self.velocity,
            (pull * length).max(fastest),
            effort,
        );
        self.colours.unload(&mut self.contacts);
        let loaded = self.contacts.iter().filter(|it| it.impulses != [0.0; 3]);
        let forces = |it: &Contact| WarmStart {
            pieces: it.pieces,
            forces: it.impulses.each(|impulse| impulse / length),
        };
        refill(warm_start, loaded.map(forces));
        self.joints.check(model, run.work, &mut run.log.warnings)
    }

    /// The forces of the contacts in the latest solve.
    pub fn contact_forces(&self) -> impl Iterator<Item = ContactReading> {
        self.contacts
            .iter()
            .filter_map(|it| it.reading(self.length))
    }

    pub fn has_converged(&self) -> bool {
        self.relaxation.has_converged
    }

    fn find_contacts(&mut self, run: &mut Run<'_>, length: f64) {
        let (model, work, active) = (run.model, &mut *run.work, &run.progress.active);
        let (bodies, rows) = (&work.kinematics.now.world.bodies, 0..self.velocity.len());
        let frames: Vec<Frame> = rows.clone().map(|row| bodies.frame(row)).collect();
        let paths: Vec<f64> = (self.velocity.iter().zip(&work.acceleration))
            .map(|(v, a)| (v.magnitude() + a.magnitude() * length) * length)
            .collect();
        // Any body may be knocked to the fastest one's speed, and must not then pass a wall.
        let longest = 2.0 * largest(rows.filter(|&row| work.moves(row)).map(|row| paths[row]));
        let allowance = |body: usize, size: f64| match model.members[body].is_free {
            true => ALWAYS_NEAR * size,
            false => longest,
        };
        work.near.search(model, active, |piece| {
            let (frame, body) = (&frames[piece.body], piece.body);
            let stray = paths[body] + allowance(body, piece.size);
            frame.moving(Vec2::ZERO, stray, frame.spin.abs() * length)
        });

        self.contacts.clear();
        for &pieces in &work.near.pairs {
            let rows = model.pieces.bodies(pieces);
            // If the crowd meets a free body outside it, the frame starts again with that body in.
            if (rows.iter()).any(|&row| model.members[row].is_free && !work.moves(row)) {
                continue;
            }
            let pair = model.pieces.pair(pieces, |body| frames[body]);
            let reach = pair.pieces.iter().map(|piece| {
                let turn = frames[piece.body].spin.abs() * length * piece.reach;
                paths[piece.body] + turn + allowance(piece.body, pair.size())
            });
            let masses = &work.kinematics.inverse_mass;
            let overlap = active.allowed_overlap(model, pieces);
            let Some(mut contact) = Contact::between(pieces, &pair, masses, reach.sum(), overlap)
            else {
                continue;
            };
            let slip = contact.rows.slip(&contact.velocities(&self.velocity));
            let is_sliding = slip.abs() > SLOWEST_SLIP * kick(work, rows, length);
            contact.rows.friction = bodies.friction_between(rows)[usize::from(is_sliding)];
            contact.rows.floors = contact.gaps.each(|gap| -gap.max(0.0) / length);
            self.contacts.push(contact);
        }
    }

    /// Bounces, pair by pair, the points that would close within the substep. Each bounce comes
    /// up to a substep early, and none can add energy. Returns how many there were.
    fn bounce(&mut self, work: &Workspace, length: f64) -> u64 {
        let mut impacts = 0;
        for _ in 0..BOUNCE_PASSES {
            let before = impacts;
            for contact in &mut self.contacts {
                let mut velocities = contact.velocities(&self.velocity);
                let (speeds, floors) = (contact.rows.speeds(&velocities), contact.rows.floors);
                if speeds[0] >= floors[0] && speeds[1] >= floors[1] {
                    continue;
                }
                let slowest = SLOWEST_BOUNCE * kick(work, contact.bodies, length);
                let strikes = [0, 1].each(|point| speeds[point] < floors[point].min(-slowest));
                let elasticity = work.world().bodies.elasticity_between(contact.bodies);
                if strikes == [false; 2] || elasticity == 0.0 {
                    continue;
                }
                let (mut rows, mut impulses) = (contact.rows, [0.0; 3]);
                rows.floors = strikes.each(|strikes| if strikes { 0.0 } else { -FAR });
                rows.press(&mut impulses, &mut velocities);
                let rebound = [elasticity * impulses[0], elasticity * impulses[1]];
                rows.apply(rows.of_points(rebound), &mut velocities);
                impulses = [impulses[0] + rebound[0], impulses[1] + rebound[1], 0.0];
                rows.rub(&mut impulses, &mut velocities);
                contact.store(velocities, &mut self.velocity);
                contact.bounces = [0, 1, 2].each(|row| contact.bounces[row] + impulses[row]);
                impacts += 1;
            }
            if impacts == before {
                break;
            }
        }
        impacts
    }

    /// Starts each contact from its forces in the last substep.
    fn recall(&mut self, warm_start: &[WarmStart], length: f64) {
        let mut remembered = warm_start.iter().peekable();
        for contact in &mut self.contacts {
            let is_earlier = |old: &&WarmStart| old.pieces < contact.pieces;
            while remembered.next_if(is_earlier).is_some() {}
            let Some(old) = remembered.next_if(|old| old.pieces == contact.pieces) else {
                continue;
            };
            let mut velocities = contact.velocities(&self.velocity);
            let (rows, impulse) = (&contact.rows, |row: usize| old.forces[row] * length);
            let points = [impulse(0), f64::from(rows.has_two_points()) * impulse(1)];
            rows.apply(rows.of_points(points), &mut velocities);
            rows.apply(rows.of_friction(impulse(TANGENT)), &mut velocities);
            contact.impulses = [points[0], points[1], impulse(TANGENT)];
            contact.store(velocities, &mut self.velocity);
        }
    }

    /// Adds the substep's impulses, spread over `duration`, to `reactions`.
    pub fn tally(&self, run: &Run<'_>, reactions: &mut Reactions, duration: f64) {
        let (on_bodies, loads) = (&mut reactions.on_bodies, &mut reactions.loads);
        for reading in self.contacts.iter().filter_map(|it| it.reading(duration)) {
            for (side, body) in reading.pair.into_iter().enumerate() {
                on_bodies[body] += reading.normal[side] + reading.friction[side];
            }
            reactions.contacts.push(reading);
        }
        if run.work.constraints.joints.is_empty() {
            return;
        }
        let impulses = run.work.constraints.solver.multipliers.iter();
        let forces: Vec<f64> = impulses.map(|impulse| impulse / duration).collect();
        (run.work.constraints).add_forces(run.model, &forces, on_bodies, loads);
    }

    /// Moves the bodies to `time`, and eases them out of each other without changing their speeds.
    pub fn move_to(
        &mut self,
        run: &mut Run<'_>,
        motion: &mut [f64],
        time: f64,
    ) -> Result<(), Fault> {
        let mut shifts: Vec<Vector> = self.velocity.iter().map(|&v| v * self.length).collect();
        self.ease_apart(run, &mut shifts)?;
        let (model, work) = (run.model, &mut *run.work);
        for row in model.rows() {
            let v = [motion.v(row), self.velocity[row]][usize::from(work.moves(row))];
            motion.set(row, motion.p(row) + shifts[row], v);
            let is_bounded = || (0.0..1e100).contains(&pace::speed(work.world(), row, shifts[row]));
            if work.moves(row) && !is_bounded() {
                let (label, cause) = (model.label(row), blame::strongest_on(model, work, row));
                let problem = format!("the speed of {label} grows without bound in a crowd{cause}");
                return Err(Fault::new(ErrorKind::Accuracy, problem));
            }
        }
        if work.constraints.joints.is_empty() {
            return Ok(());
        }
        (run.settler.projection).assemble(model, work, &mut run.progress.active, time, motion)
    }

    fn ease_apart(&mut self, run: &mut Run<'_>, shifts: &mut [Vector]) -> Result<(), Fault> {
        let floors = |it: &Contact| {
            (it.gaps).each(|gap| (-gap - SLACK * it.size).min(MOST_EASING * it.size))
        };
        let is_sunk = |contact: &Contact| {
            let (opening, floors) = (
                contact.rows.speeds(&contact.velocities(shifts)),
                floors(contact),
            );
            (0..2).any(|point| opening[point] < floors[point] - SLACK * contact.size)
        };
        if !self.contacts.iter().any(is_sunk) {
            return Ok(());
        }
        if !run.work.constraints.catches.is_empty() {
            factor_without_friction(run.model, run.work, run.progress.active.joints_with(&[]))?;
        }
        self.colours.load(&self.contacts, |contact| {
            let mut rows = contact.rows;
            (rows.friction, rows.floors) = (0.0, floors(contact));
            (rows, [0.0; 3])
        });
        for _ in 0..EASING_PASSES {
            (self.colours).sweep(run.work.forces.machine.arch, shifts, 0.0);
            if !run.work.constraints.joints.is_empty() {
                let constant = |row: &Row| row.chord_rate(self.length) * self.length;
                (run.work.constraints.solver).enforce(shifts, constant, Choice::Any);
            }
        }
        let is_crushed = |c: &&Contact| c.gaps[0].min(c.gaps[1]) < -CRUSHED * c.size;
        if let Some(contact) = self.contacts.iter().find(is_crushed) {
            (run.log.warnings).once(Topic::Crushed, run.work.world().time, || {
                let [a, b] = contact.bodies.each(|body| run.model.label(body));
                format!("{a} and {b} are forced deep into each other, so their forces mean little")
            });
        }
        Ok(())
    }
}

/// The speed that the applied forces add to either body in a substep.
fn kick(work: &Workspace, bodies: [usize; 2], length: f64) -> f64 {
    let [a, b] = bodies.each(|body| work.acceleration[body].magnitude());
    a.max(b) * length
}
