//! The equations of an active set, and the forces that their multipliers stand for.

use std::ops::Range;

use super::active_set::{Active, ActiveSet, ClosedPoint, FrictionState, Origin, Unilateral};
use super::kinematics::Kinematics;
use crate::base::{Fault, Vec2, Vector};
use crate::elements::Joint;
use crate::geometry::{Pair, Touch};
use crate::model::Model;
use crate::numerics::{Cone, Equations, Row, Solver, Term};
use crate::world::{Bodies, ContactReading};

/// A relative speed below this share of the bodies' own is left by rounding and by a step's error.
const SPEED_NOISE: f64 = 1e-8;
/// As multiples of `sqrt(acceleration * resolution)`: the speed of a fall through far less than a
/// contact can resolve, and that of a bounce 8 resolutions high.
const STILL: f64 = 1e-4;
const LOWEST_BOUNCE: f64 = 4.0;

#[derive(Default)]
pub(crate) struct Constraints {
    pub solver: Solver,
    /// In the order of their rows, which come before the contacts'.
    pub joints: Vec<JointRows>,
    /// Follows `Active::unilaterals`.
    pub unilaterals: Vec<UnilateralRows>,
    /// By row, for the warning of redundancy.
    pub(super) self_stress: Vec<f64>,
}

/// The equations of a joint that is engaged.
#[derive(Clone, Debug)]
pub(crate) struct JointRows {
    /// Its place in `Model::constraints`.
    pub index: usize,
    pub rows: Range<usize>,
    pub is_one_sided: bool,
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
        let is_engaged = |&&index: &&usize| active.joints[index].is_engaged;
        for &index in kinematics.joints.iter().filter(is_engaged) {
            let installed = &model.constraints[index];
            let (first, mut travel) = (equations.rows.len(), active.joints[index].travel);
            installed.constraint.equations(&mut Joint {
                ends: &kinematics.ends[installed.ends.clone()],
                travel: &mut travel,
                now: &mut kinematics.now,
                equations,
            })?;
            let is_one_sided = installed.elasticity().is_some();
            equations.rows[first].is_enforced = !is_one_sided;
            self.joints.push(JointRows {
                index,
                rows: first..equations.rows.len(),
                is_one_sided,
                travel,
            });
        }
        self.unilaterals.clear();
        for unilateral in active.unilaterals {
            self.write_unilateral(model, kinematics, unilateral);
        }
        Ok(())
    }

    fn write_unilateral(&mut self, model: &Model, posed: &Kinematics, unilateral: &Unilateral) {
        let (equations, bodies) = (&mut self.solver.equations, &posed.now.world.bodies);
        let rows = match unilateral.origin {
            Origin::Joint(index) => {
                let found = self.joints.binary_search_by_key(&index, |it| it.index);
                let normals = found.map_or(0..0, |place| self.joints[place].rows.clone());
                let size = normals.clone().map(|row| equations.rows[row].size).sum();
                let [resolution, slop] = posed.tolerance.resolution_and_slop(size);
                UnilateralRows {
                    cone: Cone {
                        normals,
                        ..Cone::default()
                    },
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
        let friction = match unilateral.friction {
            FrictionState::Impending { sign } => sign * rows.cone.coefficients[0],
            FrictionState::Sliding { sign, .. } => sign * rows.cone.coefficients[1],
            _ => 0.0,
        };
        for (row, point) in rows.cone.normals.clone().zip(unilateral.points()) {
            let row = &mut equations.rows[row];
            row.error -= point.gap;
            (row.is_enforced, row.friction) = (point.is_pressed, friction);
        }
        if let Some(tangent) = rows.cone.tangent {
            let is_loaded = unilateral.pressed().next().is_some();
            equations.rows[tangent].is_enforced =
                is_loaded && unilateral.friction == FrictionState::Sticking;
        }
        self.unilaterals.push(rows);
    }

    /// Each one-sided joint's place in `Model::constraints`, and its row.
    pub fn ropes(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let ropes = self.joints.iter().filter(|joint| joint.is_one_sided);
        ropes.map(|joint| (joint.index, joint.rows.start))
    }

    /// Keeps how far each joint had travelled in these equations.
    pub fn store_travel(&self, active: &mut ActiveSet) {
        for joint in &self.joints {
            active.joints[joint.index].travel = joint.travel;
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

    /// What `multipliers` put on the two bodies of each contact.
    pub fn contact_readings(&self, multipliers: &[f64]) -> impl Iterator<Item = ContactReading> {
        let on_each = |row: usize| {
            let terms = self.solver.equations.terms_of(row);
            [0, 1].map(|side| terms[side].jacobian * multipliers[row])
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
        SPEED_NOISE * speeds + LOWEST_BOUNCE * (accelerations * self.resolution).sqrt()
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
    let (rows, first) = (pair.pieces.map(|piece| piece.body), equations.rows.len());
    let touch = |point: Option<ClosedPoint>| Some(pair.touch(point?.feature?));
    let touches = contact.points.map(touch);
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
        },
        bodies: Some(rows),
        room: touches.map(|touch| touch.map_or(0.0, |touch| touch.room)),
        resolution: pair.resolution(),
        slop: pair.slop(),
    }
}
