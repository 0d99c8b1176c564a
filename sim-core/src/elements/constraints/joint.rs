//! How a joint states its equations: in terms of its ends, never of the bodies behind them.

use super::end::{End, Line};
use crate::base::{Fault, Vec2, Vector};
use crate::numerics::{Equations, Row, Term};
use crate::quantity::{Instant, Parameter};

/// What an equation holds a quantity to.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    /// A value, with its first and second derivatives.
    Position([f64; 3]),
    /// A rate, with its derivative.
    Velocity([f64; 2]),
    /// A second derivative.
    Acceleration(f64),
}

impl Target {
    pub const ZERO: Self = Self::Position([0.0; 3]);
}

/// A function of the ends' positions and angles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Measure<Gradient> {
    pub value: f64,
    /// By each end's x, y and angle: the force and couple there for a unit multiplier.
    pub gradient: Gradient,
    /// Its second derivative in time, were no end to accelerate.
    pub curvature: f64,
}

/// One joint's view of an evaluation.
pub(crate) struct Joint<'a> {
    pub ends: &'a [End],
    /// How far it has gone along a path that may cross itself. It is kept from step to step.
    pub travel: &'a mut f64,
    pub now: &'a mut Instant,
    pub equations: &'a mut Equations,
}

impl Joint<'_> {
    /// Holds `measure` to `target`. For a one-sided joint, keeps it from falling below.
    #[inline(always)]
    pub fn hold(&mut self, measure: Measure<impl IntoIterator<Item = Vector>>, target: Target) {
        let first = self.equations.terms.len();
        let (mut bias, mut speed, mut size) = (measure.curvature, 0.0, measure.value.abs());
        for (end, gradient) in self.ends.iter().zip(measure.gradient) {
            let force = gradient.linear();
            // An end accelerates toward its body's mass centre as the body spins.
            bias -= force.dot(end.arm) * end.spin * end.spin;
            speed += force.dot(end.v) + gradient.r * end.spin;
            size += force.abs().dot(end.p.abs() + end.arm.abs()) + (gradient.r * end.angle).abs();
            self.equations.terms.push(Term {
                block: end.body,
                jacobian: gradient.about_centre(end.arm),
                couple: gradient.r,
            });
        }
        let (error, rate, acceleration) = match target {
            Target::Position([value, rate, second]) => (measure.value - value, rate, second),
            Target::Velocity([rate, acceleration]) => (0.0, rate, acceleration),
            Target::Acceleration(acceleration) => (0.0, speed, acceleration),
        };
        self.equations.rows.push(Row {
            terms: first..self.equations.terms.len(),
            error,
            rate: -rate,
            bias: bias - acceleration,
            size,
            sets_acceleration: matches!(target, Target::Acceleration(_)),
            is_enforced: true,
            ..Row::default()
        });
    }

    /// The target of following a parameter.
    #[inline]
    pub fn following(&mut self, position: &Parameter) -> Result<Target, Fault> {
        self.now.with_derivatives(position).map(Target::Position)
    }

    /// Keeps the two ends in one place.
    #[inline(always)]
    pub fn hold_together(&mut self) {
        let span = self.ends[1].p - self.ends[0].p;
        self.hold(along(Vec2::X, span.x, 0.0), Target::ZERO);
        self.hold(along(Vec2::Y, span.y, 0.0), Target::ZERO);
    }

    /// The second end's angle minus the first's, less `start`.
    #[inline]
    pub fn rotation_from(&self, start: f64) -> Measure<[Vector; 2]> {
        Measure {
            value: self.ends[1].angle - self.ends[0].angle - start,
            gradient: [Vector::new(0.0, 0.0, -1.0), Vector::new(0.0, 0.0, 1.0)],
            curvature: 0.0,
        }
    }

    /// The distance between the two ends.
    #[inline]
    pub fn distance(&self) -> Measure<[Vector; 2]> {
        let line = Line::between(&self.ends[0], &self.ends[1]);
        along(line.direction, line.length, line.curvature())
    }
}

#[inline(always)]
fn along(direction: Vec2, value: f64, curvature: f64) -> Measure<[Vector; 2]> {
    let on_second = Vector::from_parts(direction, 0.0);
    Measure {
        value,
        gradient: [-on_second, on_second],
        curvature,
    }
}
