//! From a time and a motion to all that follows without forces: the world that formulas read.

use super::tolerance::Tolerance;
use crate::base::{Fault, Vec2, largest, refill, reset};
use crate::elements::End;
use crate::model::{Driven, Model};
use crate::numerics::InverseMass;
use crate::quantity::{Instant, Tables};
use crate::world::{COMPONENTS, FIRST_BODY, Motion, Property, World, first_component};

/// A driven body that is further than this share of the allowed error from its last place has leapt.
const LEAP: f64 = 0.1;

pub(crate) struct Kinematics {
    pub now: Instant,
    pub tolerance: Tolerance,
    /// By body row. 0 also for the bodies that wait, or are not in hand.
    pub inverse_mass: Vec<InverseMass>,
    /// By body row.
    pub(super) is_in_hand: Vec<bool>,
    /// The places in `Model::constraints` of the joints in hand.
    pub joints: Vec<usize>,
    /// Follows `World::ends`.
    pub ends: Vec<End>,
    /// The value of each of `Model::varying` on the last completed frame.
    pub(super) last_properties: Vec<f64>,
    /// The rows of the bodies that have an end away from their mass centre.
    turning: Vec<usize>,
    /// By row: the direction of the body's own x axis, for those in `turning`.
    heading: Vec<Vec2>,
}

impl Kinematics {
    pub(super) fn new(model: &Model, world: World) -> Self {
        let mut kinematics = Self {
            tolerance: Tolerance::new(model.settings.tolerance, 0.0),
            inverse_mass: Vec::new(),
            is_in_hand: Vec::new(),
            joints: Vec::new(),
            ends: Vec::new(),
            last_properties: model.varying.iter().map(|v| v.current(&world)).collect(),
            turning: Vec::new(),
            heading: Vec::new(),
            now: Instant::new(
                world,
                model.analysis.clone(),
                Tables::new(model.tables()),
                model.settings.frame_time,
            ),
        };
        kinematics.refit(model);
        kinematics.take_in_hand(model, |_| false, false);
        kinematics
    }

    /// Sizes its lists for the model that its world now stands for.
    pub(super) fn refit(&mut self, model: &Model) {
        let (now, turning) = (&mut self.now, &mut self.turning);
        let attachments = now.world.ends.iter().map(|&point| &now.world.points[point]);
        let off_centre = attachments.filter(|point| point.arm != Vec2::ZERO);
        refill(turning, off_centre.map(|point| point.body));
        turning.sort_unstable();
        turning.dedup();
        refill(&mut self.heading, model.members.iter().map(|_| Vec2::X));
        reset(&mut self.ends, now.world.ends.len());
        reset(&mut now.rates, now.world.variables.len());
        now.analysis.clone_from(&model.analysis);
        now.branches.held.clear();
        now.branches.sliding.clear();
    }

    /// Lets forces move only the free bodies that `is_marked`, or only the others, with their joints.
    pub fn take_in_hand(&mut self, model: &Model, is_marked: impl Fn(usize) -> bool, marked: bool) {
        let rows = 0..model.members.len();
        refill(
            &mut self.is_in_hand,
            rows.map(|row| is_marked(row) == marked),
        );
        self.invert_masses(model);
        let is_marked = |&i: &usize| model.constraints[i].bodies.iter().any(|&b| is_marked(b));
        let joints = model.joints.iter().filter(|i| is_marked(i) == marked);
        refill(&mut self.joints, joints.copied());
    }

    pub(super) fn invert_masses(&mut self, model: &Model) {
        let moves = |row: usize| model.members[row].is_free && self.is_in_hand[row];
        let inverse = |row| inverse_mass(&self.now.world, row, moves(row));
        refill(
            &mut self.inverse_mass,
            (0..model.members.len()).map(inverse),
        );
    }

    /// Puts the bodies in `motion`, or where their formulas say.
    #[inline]
    pub fn pose(&mut self, model: &Model, time: f64, motion: &[f64]) -> Result<(), Fault> {
        self.now.enter(time, motion);
        self.follow_formulas(model)
    }

    /// Works out all that follows from the time and motion that the world has.
    #[inline]
    pub fn follow_formulas(&mut self, model: &Model) -> Result<(), Fault> {
        for driven in &model.driven {
            driven.follow_formulas(&mut self.now)?;
        }
        // A formula that reads its own result gets the last frame's, as a meter does.
        self.recall_properties(model);
        for varying in &model.varying {
            let value = self.now.value(&varying.parameter(&self.now.world))?;
            varying.set(&mut self.now.world, value);
            let inverse = &mut self.inverse_mass[varying.row];
            *inverse = inverse_mass(&self.now.world, varying.row, inverse.moves());
        }
        self.locate_ends();
        Ok(())
    }

    pub(super) fn recall_properties(&mut self, model: &Model) {
        for (varying, &value) in model.varying.iter().zip(&self.last_properties) {
            varying.set(&mut self.now.world, value);
        }
    }

    fn locate_ends(&mut self) {
        let world = &self.now.world;
        for &row in &self.turning {
            self.heading[row] = Vec2::from_angle(world.bodies.p(row).r);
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

    /// Copies into `motion` where the formulas have put the driven bodies. Returns whether one has
    /// leapt, in its position or its velocity.
    pub fn read_driven(&self, model: &Model, motion: &mut [f64]) -> bool {
        let (bodies, mut has_leapt) = (&self.now.world.bodies, false);
        for &Driven { row, .. } in &model.driven {
            let before = motion.as_chunks::<COMPONENTS>().0[row - FIRST_BODY];
            motion.set(row, bodies.p(row), bodies.v(row));
            let after = motion[first_component(row)..].iter();
            let mut changes = after.zip(before).zip(self.tolerance.scales());
            has_leapt |=
                changes.any(|((&new, old), scale)| (new - old).abs() > LEAP * scale.allowed(new));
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
        largest(bodies.chain(self.ends.iter().map(|end| end.p.abs().max_element())))
    }
}

pub(super) fn inverse_mass(world: &World, row: usize, moves: bool) -> InverseMass {
    let moves = moves && !world.bodies.waits(row);
    let inverse = |property| match world.bodies.property(row, property) {
        value if value > 0.0 && moves => value.recip(),
        _ => 0.0,
    };
    InverseMass {
        linear: inverse(Property::Mass),
        angular: inverse(Property::Moment),
    }
}
