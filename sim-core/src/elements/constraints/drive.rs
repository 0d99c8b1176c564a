//! What a motor or an actuator is told to do.

use super::joint::{Joint, Target};
use crate::base::Fault;
use crate::elements::site::Site;
use crate::quantity::{Instant, Limit, Number, Parameter, Quantity, Usage};

/// What a [`Motor`](crate::Motor) or an [`Actuator`](crate::Actuator) controls.
///
/// All but [`force`](Self::force) are kept exactly, with whatever force that takes. Formulas read
/// that force with `constraintforce`.
#[derive(Clone, Debug)]
#[must_use = "give it to a motor or an actuator"]
pub struct Drive {
    controls: Controls,
    value: Quantity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Controls {
    Force,
    Position,
    Velocity,
    Acceleration,
}

impl Drive {
    fn new(controls: Controls, value: impl Number) -> Self {
        let value = Quantity::new(value);
        Self { controls, value }
    }

    /// A motor's torque on `b`, or the force with which an actuator pushes its ends apart.
    pub fn force(force: impl Number) -> Self {
        Self::new(Controls::Force, force)
    }

    /// A motor's rotation since the start, or an actuator's length.
    pub fn position(position: impl Number) -> Self {
        Self::new(Controls::Position, position)
    }

    /// The rate of a motor's rotation, or of an actuator's length.
    pub fn velocity(velocity: impl Number) -> Self {
        Self::new(Controls::Velocity, velocity)
    }

    /// The second derivative of a motor's rotation, or of an actuator's length.
    pub fn acceleration(acceleration: impl Number) -> Self {
        Self::new(Controls::Acceleration, acceleration)
    }

    /// `positions` limits the values of a position drive.
    pub(super) fn build(&self, site: &mut Site<'_>, positions: Limit) -> Driving {
        let (name, limit, usage) = match self.controls {
            Controls::Force => ("force_drive", Limit::Finite, Usage::Force),
            Controls::Position => ("position_drive", positions, Usage::Position),
            Controls::Velocity => ("velocity_drive", Limit::Finite, Usage::Velocity),
            Controls::Acceleration => ("acceleration_drive", Limit::Finite, Usage::Force),
        };
        let (controls, value) = (self.controls, site.parameter(name, &self.value, limit));
        let value = site.used_as(usage, value);
        Driving { controls, value }
    }
}

/// A drive in a running scene.
pub(super) struct Driving {
    controls: Controls,
    value: Parameter,
}

impl Driving {
    pub fn sets_the_motion(&self) -> bool {
        self.controls != Controls::Force
    }

    /// The force that it applies, if that is what it controls.
    pub fn force(&self, now: &mut Instant) -> Result<f64, Fault> {
        match self.controls {
            Controls::Force => now.value(&self.value),
            _ => Ok(0.0),
        }
    }

    /// The motion that it keeps, if that is what it controls.
    pub fn target(&self, joint: &mut Joint<'_>) -> Result<Option<Target>, Fault> {
        Ok(Some(match self.controls {
            Controls::Force => return Ok(None),
            Controls::Position => joint.following(&self.value)?,
            Controls::Velocity => {
                let [velocity, acceleration, _] = joint.now.with_derivatives(&self.value)?;
                Target::Velocity([velocity, acceleration])
            }
            Controls::Acceleration => Target::Acceleration(joint.now.value(&self.value)?),
        }))
    }
}
