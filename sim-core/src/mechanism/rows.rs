//! Writes the equations of the joints and holds, and solves them for the accelerations.

use super::{Acting, Grip, Held, Hold, Source};
use crate::collision::{Frame, Pair, Touch};
use crate::constraints::Joint;
use crate::dynamics::Dynamics;
use crate::error::Fault;
use crate::solver::{Choice, Equations, Rank, Row, Term};
use crate::vector::Vec2;
use crate::world::World;

impl Dynamics {
    /// Adds the joints' and holds' share to `acceleration`.
    pub fn solve_mechanism(&mut self, rank: Rank, choice: Choice) -> Result<(), Fault> {
        self.write_equations()?;
        let solver = &mut self.mechanism.solver;
        solver.factor(&self.mobility, rank);
        solver.enforce(&mut self.acceleration, |row| row.bias, choice);
        if solver.multipliers.iter().sum::<f64>().is_finite() {
            return Ok(());
        }
        Err(self.lock_among(&self.mechanism.solver.multipliers))
    }

    /// Writes every equation for the world as it is posed.
    pub fn write_equations(&mut self) -> Result<(), Fault> {
        self.write_joints()?;
        self.write_holds();
        Ok(())
    }

    fn write_joints(&mut self) -> Result<(), Fault> {
        let mechanism = &mut self.mechanism;
        let equations = &mut mechanism.solver.equations;
        equations.clear();
        mechanism.acting.clear();
        for &index in &mechanism.joints {
            let installed = &self.model.constraints[index];
            let ends = &self.ends[installed.ends.clone()];
            if !mechanism.modes.is_on[index] || !mechanism.is_in_hand[index] {
                continue;
            }
            let (first, mut memory) = (equations.rows.len(), mechanism.modes.memory[index]);
            installed.constraint.equations(&mut Joint {
                ends,
                memory: &mut memory,
                now: &mut self.now,
                equations,
            })?;
            let is_one_sided = installed.elasticity().is_some();
            if is_one_sided {
                equations.rows[first].is_enforced = false;
            }
            let rows = first..equations.rows.len();
            mechanism.acting.push(Acting {
                index,
                rows,
                is_one_sided,
                memory,
            });
        }
        Ok(())
    }

    fn write_holds(&mut self) {
        let (mechanism, world) = (&mut self.mechanism, &self.now.world);
        let equations = &mut mechanism.solver.equations;
        mechanism.held.clear();
        for hold in &mechanism.modes.holds {
            let held = match hold.source {
                Source::Joint(index) => {
                    let found = mechanism.acting.binary_search_by_key(&index, |a| a.index);
                    let normals = found.map_or(0..0, |place| mechanism.acting[place].rows.clone());
                    let size = normals.clone().map(|row| equations.rows[row].size).sum();
                    let [grain, slop] = self.allowance.grain_and_slop(size);
                    Held {
                        normals,
                        grain,
                        slop,
                        room: [slop; 2],
                        ..Held::default()
                    }
                }
                Source::Contact(pieces) => {
                    let pair = self.collider.pair(pieces, |body| Frame::of(world, body));
                    write_contact(equations, world, &pair, hold)
                }
            };
            let drag = match hold.grip {
                Grip::Frictionless | Grip::Idle | Grip::Stuck => 0.0,
                Grip::AtLimit { push } => push * held.friction[0],
                Grip::Sliding { push, .. } => push * held.friction[1],
            };
            for (row, point) in held.normals.clone().zip(hold.points()) {
                let row = &mut equations.rows[row];
                row.error -= point.gap;
                (row.is_enforced, row.drag) = (point.is_pressed, drag);
            }
            if let Some(tangent) = held.tangent {
                let is_loaded = hold.pressed().next().is_some();
                equations.rows[tangent].is_enforced = is_loaded && hold.grip == Grip::Stuck;
            }
            mechanism.held.push(held);
        }
    }
}

/// A row for each point, then one for the tangent that they share.
fn write_contact(equations: &mut Equations, world: &World, pair: &Pair<'_>, hold: &Hold) -> Held {
    let (bodies, first) = (pair.pieces.map(|piece| piece.body), equations.rows.len());
    let features = hold
        .points
        .map(|point| point.and_then(|point| point.feature));
    let touches = features.map(|feature| feature.map(|feature| pair.touch(feature)));
    let tangent = first + touches.iter().flatten().count();
    let mut write = |touch: &Touch, direction: Vec2, error: f64| {
        let terms = equations.terms.len()..equations.terms.len() + 2;
        let parts = bodies
            .into_iter()
            .zip(pair.jacobians(touch.point, direction));
        (equations.terms).extend(parts.map(|(body, jacobian)| Term {
            body,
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
    Held {
        normals: first..tangent,
        tangent: Some(tangent),
        bodies: Some(bodies),
        friction: world.bodies.friction_between(bodies),
        room: touches.map(|touch| touch.map_or(0.0, |touch| touch.room)),
        grain: pair.grain(),
        slop: pair.slop(),
    }
}
