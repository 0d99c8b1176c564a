//! The equations of an active set, and the forces that their multipliers stand for.

use std::ops::Range;

use super::active_set::{Active, ActiveSet, ClosedPoint, Origin, Unilateral};
use super::kinematics::Kinematics;
use crate::base::{Each, Fault, Vec2, Vector};
use crate::elements::{Catch, Joint};
use crate::geometry::{Pair, Touch};
use crate::model::Model;
use crate::numerics::{
    Choice, Cone, Equations, Heading, InverseMass, Load, Problem, Rank, Row, Sides, Solver, Term,
    Unknown,
};
use crate::world::{Bodies, ContactReading};

/// A relative speed below this share of the bodies' own is left by rounding and by a step's error.
const SPEED_NOISE: f64 = 1e-8;
/// As multiples of `sqrt(acceleration * resolution)`: the speed of a fall through far less than a
/// contact can resolve, and that of a bounce 8 resolutions high.
const STILL: f64 = 1e-4;
const LOWEST_BOUNCE: f64 = 4.0;
/// In seconds: a slip on a floor that is younger than this has no direction of its own yet. The
/// slower the slip, the stiffer the equation for its direction.
const FIRST_INSTANT: f64 = 1e-6;

#[derive(Default)]
pub(crate) struct Constraints {
    pub solver: Solver,
    /// In the order of their rows, which come before the contacts'.
    pub joints: Vec<JointRows>,
    /// Those of the joints, in their order.
    pub catches: Vec<(Catch, Cone)>,
    /// Follows `Active::unilaterals`.
    pub unilaterals: Vec<UnilateralRows>,
    /// By row, for the warning of redundancy.
    pub(super) self_stress: Vec<f64>,
    /// The joints' frictions, and where each comes from.
    frictions: (Vec<Unknown>, Vec<Origin>),
    /// Their headings in the latest solution.
    headings: Vec<(Origin, Heading)>,
    /// By body row: the accelerations without constraints.
    free: Vec<Vector>,
}

/// The equations of a joint that is engaged.
#[derive(Clone, Debug)]
pub(crate) struct JointRows {
    /// Its place in `Model::constraints`.
    pub index: usize,
    pub rows: Range<usize>,
    /// Its part of `Constraints::catches`.
    pub catches: Range<usize>,
    travel: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct UnilateralRows {
    pub cone: Cone,
    /// The bodies' rows, for a contact.
    pub bodies: Option<[usize; 2]>,
    /// For each point, see `Touch::room`.
    pub room: [f64; 2],
    /// See `Pair::resolution` and `Pair::slop`.
    pub resolution: f64,
    pub slop: f64,
}

impl Constraints {
    pub(super) fn write(
        &mut self,
        model: &Model,
        kinematics: &mut Kinematics,
        active: Active<'_>,
    ) -> Result<(), Fault> {
        let equations = &mut self.solver.equations;
        equations.clear();
        self.joints.clear();
        self.catches.clear();
        let is_engaged = |&&index: &&usize| active.joints[index].is_engaged;
        for &index in kinematics.joints.iter().filter(is_engaged) {
            let installed = &model.constraints[index];
            let (first, mut travel) = (equations.rows.len(), active.joints[index].travel);
            let first_catch = self.catches.len();
            installed.constraint.equations(&mut Joint {
                ends: &kinematics.ends[installed.ends.clone()],
                travel: &mut travel,
                offset: active.joints[index].offset,
                now: &mut kinematics.now,
                catches: &mut self.catches,
                equations,
            })?;
            self.joints.push(JointRows {
                index,
                rows: first..equations.rows.len(),
                catches: first_catch..self.catches.len(),
                travel,
            });
        }
        self.unilaterals.clear();
        self.frictions.0.clear();
        self.frictions.1.clear();
        for unilateral in active.unilaterals {
            self.write_unilateral(model, kinematics, unilateral);
        }
        Ok(())
    }

    fn write_unilateral(&mut self, model: &Model, posed: &Kinematics, unilateral: &Unilateral) {
        let cone = self.catch(unilateral.origin).map(|it| it.1.clone());
        let (equations, bodies) = (&mut self.solver.equations, &posed.now.world.bodies);
        let rows = match unilateral.origin {
            Origin::Joint(..) => {
                let cone = cone.unwrap_or_default();
                let size = cone.rows().map(|row| equations.rows[row].size).sum();
                let [resolution, slop] = posed.tolerance.resolution_and_slop(size);
                UnilateralRows {
                    cone,
                    bodies: None,
                    room: [slop; 2],
                    resolution,
                    slop,
                }
            }
            Origin::Contact(pieces) => {
                let pair = model.pieces.pair(pieces, |body| bodies.frame(body));
                write_contact(equations, bodies, &pair, unilateral)
            }
        };
        for (row, point) in rows.cone.normals.clone().zip(unilateral.points()) {
            equations.rows[row].error -= point.gap;
        }
        let mut unknown = unilateral.as_unknown(rows.cone.clone());
        if let (Load::Fixed, Some(tangent)) = (&rows.cone.load, rows.cone.tangent) {
            let speed = |row: usize| {
                let parts = equations.terms_of(row).iter();
                parts.map(|it| it.jacobian.dot(bodies.v(it.block))).sum()
            };
            // Past the end of a slide the force keeps its sense, so that the step stays smooth.
            let (held, slip) = (unknown.heading.0, rows.cone.along_tangents(speed));
            if unknown.keeps_sign {
                unknown.heading.0 = (slip * slip.dot(held).signum()).normalize_or(held);
            }
            equations.turn(tangent, unknown.heading.0);
        }
        unknown.impose(equations);
        if rows.cone.load != Load::Normals {
            self.frictions.0.push(unknown);
            self.frictions.1.push(unilateral.origin);
        }
        self.unilaterals.push(rows);
    }

    /// Adds the constraints' part to the `acceleration` of the applied forces. Returns whether the
    /// joints' friction has a solution.
    #[inline]
    pub(super) fn enforce(
        &mut self,
        inverse_mass: &[InverseMass],
        acceleration: &mut Vec<Vector>,
        (rank, choice): (Rank, Choice),
    ) -> bool {
        let (unknowns, origins) = &mut self.frictions;
        self.headings.clear();
        if unknowns.is_empty() {
            self.solver.factor(inverse_mass, rank);
            self.solver.enforce(acceleration, |row| row.bias, choice);
            return true;
        }
        self.free.clone_from(acceleration);
        let mut problem = Problem {
            solver: &mut self.solver,
            inverse_mass,
            free: &self.free,
            outcome: acceleration,
            constant: |row| row.bias,
        };
        let solved = problem.solve(unknowns, (rank, choice), Sides::Held);
        let headings = unknowns.iter().map(|it| it.heading);
        self.headings.extend(origins.iter().copied().zip(headings));
        solved.is_ok()
    }

    /// The heading to which the rows of this friction have been turned.
    pub(super) fn heading(&self, origin: Origin) -> Heading {
        let found = self.frictions.1.binary_search(&origin);
        found.map_or(Heading::default(), |place| self.frictions.0[place].heading)
    }

    pub fn catch(&self, origin: Origin) -> Option<&(Catch, Cone)> {
        let Origin::Joint(index, part) = origin else {
            return None;
        };
        let place = self
            .joints
            .binary_search_by_key(&index, |it| it.index)
            .ok()?;
        self.catches[self.joints[place].catches.clone()].get(part)
    }

    pub fn all_catches(&self) -> impl Iterator<Item = (Origin, &(Catch, Cone))> + Clone {
        let joints = self.joints.iter().filter(|_| !self.catches.is_empty());
        joints.flat_map(|joint| {
            let parts = self.catches[joint.catches.clone()].iter().enumerate();
            parts.map(|(part, catch)| (Origin::Joint(joint.index, part), catch))
        })
    }

    /// The joints' one-sided rows.
    pub fn limits(&self) -> impl Iterator<Item = (Origin, usize)> + Clone {
        (self.all_catches())
            .filter_map(|(origin, (_, cone))| Some((origin, cone.normals.clone().next()?)))
    }

    /// Keeps how far each joint had travelled in these equations.
    pub fn store_travel(&self, active: &mut ActiveSet) {
        for joint in &self.joints {
            active.joints[joint.index].travel = joint.travel;
        }
    }

    /// Keeps the headings of the latest solution, from which the next ones are sought.
    pub fn store_headings(&self, active: &mut ActiveSet) {
        for (origin, heading) in &self.headings {
            if let Ok(place) = active
                .unilaterals
                .binary_search_by_key(origin, |it| it.origin)
            {
                active.unilaterals[place].heading = *heading;
            }
        }
    }

    /// Adds the forces of `multipliers` to `totals`, by body, and the joints' to `loads`, by end.
    pub fn add_forces(
        &self,
        model: &Model,
        multipliers: &[f64],
        totals: &mut [Vector],
        loads: &mut [Vector],
    ) {
        self.solver.add_forces(multipliers, totals);
        for joint in &self.joints {
            let loads = &mut loads[model.constraints[joint.index].ends.clone()];
            for row in joint.rows.clone() {
                for (load, term) in loads.iter_mut().zip(self.solver.equations.terms_of(row)) {
                    *load +=
                        Vector::from_parts(term.jacobian.linear(), term.couple) * multipliers[row];
                }
            }
        }
    }

    /// By body row: the sizes of the accelerations that its unilaterals gave it in the latest solution.
    pub(super) fn efforts(&self, inverse_mass: &[InverseMass]) -> Vec<Vector> {
        let mut efforts = vec![Vector::ZERO; inverse_mass.len()];
        for row in self.unilaterals.iter().flat_map(|it| it.cone.rows()) {
            for term in self.solver.equations.terms_of(row) {
                let force = term.jacobian * self.solver.multipliers[row];
                let Vector { x, y, r } = inverse_mass[term.block].times(force);
                efforts[term.block] += Vector::new(x.abs(), y.abs(), r.abs());
            }
        }
        efforts
    }

    /// What `multipliers` put on the two bodies of each contact.
    pub fn contact_readings(&self, multipliers: &[f64]) -> impl Iterator<Item = ContactReading> {
        let on_each = |row: usize| {
            let terms = self.solver.equations.terms_of(row);
            [0, 1].each(|side| terms[side].jacobian * multipliers[row])
        };
        let add = |[a, b]: [Vector; 2], [c, d]: [Vector; 2]| [a + c, b + d];
        self.unilaterals.iter().filter_map(move |rows| {
            Some(ContactReading {
                pair: rows.bodies?,
                normal: (rows.cone.normals.clone().map(on_each)).fold([Vector::ZERO; 2], add),
                friction: on_each(rows.cone.tangent?),
            })
        })
    }
}

impl UnilateralRows {
    /// The relative speed that counts as none, among bodies with these speeds and accelerations.
    pub fn still(&self, speeds: f64, accelerations: f64) -> f64 {
        SPEED_NOISE * speeds + STILL * (accelerations * self.resolution).sqrt()
    }

    /// The speed of a bounce too low to tell from rest.
    pub fn lowest_bounce(&self, speeds: f64, accelerations: f64) -> f64 {
        let lowest =
            SPEED_NOISE * speeds + LOWEST_BOUNCE * (accelerations * self.resolution).sqrt();
        lowest.max(f64::from(self.cone.load == Load::Fixed) * FIRST_INSTANT * accelerations)
    }

    /// The speed along its tangents, and the sum of the sizes of its parts.
    pub fn slip(&self, equations: &Equations, velocity: &[Vector]) -> (Vec2, f64) {
        let speeds = self
            .cone
            .tangents()
            .map(|row| equations.magnitude(row, velocity));
        (
            self.cone
                .along_tangents(|row| equations.speed(row, velocity)),
            speeds.sum(),
        )
    }

    /// The sign of the friction, if the contact is slipping. `pull` is the acceleration around it.
    pub fn against_slip(&self, solver: &Solver, velocity: &[Vector], pull: f64) -> Option<f64> {
        let (equations, tangent) = (&solver.equations, self.cone.tangent?);
        let slip = equations.speed(tangent, velocity);
        let still = self.still(equations.magnitude(tangent, velocity), pull);
        (slip.abs() > still).then_some(-slip.signum())
    }
}

/// A row for each point, then one for the tangent that they share.
fn write_contact(
    equations: &mut Equations,
    bodies: &Bodies,
    pair: &Pair<'_>,
    contact: &Unilateral,
) -> UnilateralRows {
    let (rows, first) = (pair.pieces.each(|piece| piece.body), equations.rows.len());
    let touch = |point: Option<ClosedPoint>| Some(pair.touch(point?.feature?));
    let touches = contact.points.each(touch);
    let tangent = first + touches.iter().flatten().count();
    let mut write = |touch: &Touch, direction: Vec2, error: f64| {
        let terms = equations.terms.len()..equations.terms.len() + 2;
        let parts = rows.into_iter().zip(pair.jacobians(touch.point, direction));
        equations.terms.extend(parts.map(|(block, jacobian)| Term {
            block,
            jacobian,
            couple: 0.0,
        }));
        equations.rows.push(Row {
            terms,
            error,
            bias: pair.bias(touch, direction),
            size: touch.point.abs().max_element() + pair.pieces[0].reach + pair.pieces[1].reach,
            tangent,
            ..Row::default()
        });
    };
    for touch in touches.iter().flatten() {
        write(touch, touch.normal, touch.gap);
    }
    if let Some(touch) = &touches[0] {
        write(touch, touch.normal.perp(), 0.0);
    }
    UnilateralRows {
        cone: Cone {
            normals: first..tangent,
            tangent: Some(tangent),
            coefficients: bodies.friction_between(rows),
            load: Load::Normals,
        },
        bodies: Some(rows),
        room: touches.each(|touch| touch.map_or(0.0, |touch| touch.room)),
        resolution: pair.resolution(),
        slop: pair.slop(),
    }
}
