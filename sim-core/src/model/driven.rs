//! Anchored bodies that follow formulas.

use crate::base::{Each, Fault, Vec2, Vector};
use crate::numerics::by_named_keys;
use crate::quantity::{Instant, Parameter};
use crate::world::World;

/// What drives one of a body's x, y and angle.
#[derive(Clone)]
pub(crate) enum Coordinate {
    /// The position of the body's own frame.
    Position(Parameter),
    /// The velocity of its mass centre, from which the integrator finds the position.
    Velocity(Parameter),
}

#[derive(Clone)]
pub(crate) struct Driven {
    pub row: usize,
    pub coordinates: [Coordinate; 3],
}

impl Driven {
    /// Puts each body after the driven bodies that its formulas name, or name a point of.
    pub fn sort_by_dependency(all: &mut Vec<Self>, world: &World) {
        let names = |driven: &Self| {
            let formulas = driven.coordinates.iter().filter_map(|coordinate| {
                let (Coordinate::Position(it) | Coordinate::Velocity(it)) = coordinate;
                it.formula()
            });
            formulas.flat_map(|f| f.named_bodies(world)).collect()
        };
        let ordered = by_named_keys(all, |driven| driven.row, names);
        *all = ordered.into_iter().cloned().collect();
    }

    /// Sets the body's position, velocity and expected acceleration, unless it waits.
    pub fn follow_formulas(&self, now: &mut Instant) -> Result<(), Fault> {
        if now.world.bodies.waits(self.row) {
            return Ok(());
        }
        let integrated: [f64; 3] = now.world.bodies.p(self.row).into();
        // A velocity that reads the body's own position changes at a rate that depends on itself.
        let mut velocity: [f64; 3] = now.world.bodies.v(self.row).into();
        for (velocity, coordinate) in velocity.iter_mut().zip(&self.coordinates) {
            if let Coordinate::Velocity(formula) = coordinate {
                *velocity = now.value(formula)?;
            }
        }
        (now.world.bodies).set_motion(self.row, integrated.into(), velocity.into());
        // For each coordinate: its value, then its first and second derivatives.
        let mut motion = [[0.0; 3]; 3];
        for (axis, coordinate) in self.coordinates.iter().enumerate() {
            motion[axis] = match coordinate {
                Coordinate::Position(position) => now.with_derivatives(position)?,
                Coordinate::Velocity(velocity) => {
                    let [velocity, acceleration, _] = now.with_derivatives(velocity)?;
                    [integrated[axis], velocity, acceleration]
                }
            };
        }
        // The mass centre is carried round the origin of the body's frame.
        let [angle, spin, spin_rate] = motion[2];
        let arm = Vec2::from_angle(angle).rotate(now.world.shapes[self.row].centre);
        let across = arm.perp();
        let carried = [arm, across * spin, across * spin_rate - arm * spin * spin];
        for axis in 0..2 {
            if let Coordinate::Position(_) = self.coordinates[axis] {
                motion[axis] = [0, 1, 2].each(|order| motion[axis][order] + carried[order][axis]);
            }
        }
        let [p, v, a] = [0, 1, 2].each(|order| Vector::from(motion.each(|axis| axis[order])));
        now.world.bodies.set_motion(self.row, p, v);
        now.expected_acceleration[self.row] = a;
        Ok(())
    }
}
