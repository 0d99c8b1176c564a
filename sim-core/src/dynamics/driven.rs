//! Anchored bodies that follow formulas.

use super::instant::Instant;
use crate::error::Fault;
use crate::quantity::parameter::Parameter;
use crate::vector::{Vec2, Vector};

/// What drives one of a body's x, y and angle.
pub(crate) enum Coordinate {
    /// The position of the body's own frame.
    Position(Parameter),
    /// The velocity of its mass centre, from which the integrator finds the position.
    Velocity(Parameter),
}

pub(crate) struct Driven {
    pub row: usize,
    pub coordinates: [Coordinate; 3],
}

impl Driven {
    /// Sets the body's position, velocity and expected acceleration.
    pub fn follow_formulas(&self, now: &mut Instant) -> Result<(), Fault> {
        let integrated: [f64; 3] = now.world.bodies.p(self.row).into();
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
        let carried = [
            arm,
            arm.perp() * spin,
            arm.perp() * spin_rate - arm * spin * spin,
        ];
        for axis in 0..2 {
            if let Coordinate::Position(_) = self.coordinates[axis] {
                motion[axis] = [0, 1, 2].map(|order| motion[axis][order] + carried[order][axis]);
            }
        }
        let [p, v, a] = [0, 1, 2].map(|order| Vector::from(motion.map(|axis| axis[order])));
        now.world.bodies.set_motion(self.row, p, v);
        now.expected_acceleration[self.row] = a;
        Ok(())
    }
}
