//! How a joint states its equations: in terms of its ends, never of the bodies behind them.

use std::ops::Range;

use super::end::{End, Line};
use crate::base::{Each, Fault, Vec2, Vector};
use crate::numerics::{Cone, Equations, Load, Row, Term};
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
    pub const STILL: Self = Self::Velocity([0.0; 2]);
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

impl Measure<[Vector; 2]> {
    pub fn times(self, factor: f64) -> Self {
        Self {
            value: self.value * factor,
            gradient: self.gradient.each(|it| it * factor),
            curvature: self.curvature * factor,
        }
    }
}

/// What a joint does in one direction only, or up to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Catch {
    /// The length of a rope or a separator.
    Length,
    Stop,
    /// This end, counted from 0, and the next keep from meeting.
    Knot(usize),
    Friction,
}

/// The distance at which two ends have met, as a share of their first distance: far enough above
/// a step's error that the line between them has a direction.
pub(super) const KNOT: f64 = 3e-8;
/// Without friction, a knot could rattle about its tiny circle.
const KNOT_FRICTION: f64 = 1.0;

/// One joint's view of an evaluation.
pub(crate) struct Joint<'a> {
    pub ends: &'a [End],
    /// How far it has gone along a path that may cross itself. It is kept from step to step.
    pub travel: &'a mut f64,
    /// See `Constraint::offset`.
    pub offset: Vector,
    pub now: &'a mut Instant,
    /// Those of every joint so far.
    pub catches: &'a mut Vec<(Catch, Cone)>,
    pub equations: &'a mut Equations,
}

impl Joint<'_> {
    /// Holds `measure` to `target`.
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
            sets_position: matches!(target, Target::Position(_)),
            sets_acceleration: matches!(target, Target::Acceleration(_)),
            is_enforced: true,
            ..Row::default()
        });
    }

    /// Keeps `measure` from falling below `least`, which comes with its first two derivatives.
    pub fn limit(
        &mut self,
        catch: Catch,
        measure: Measure<impl IntoIterator<Item = Vector>>,
        least: [f64; 3],
    ) {
        let normals = self.watch(measure, Target::Position(least));
        self.catches.push((
            catch,
            Cone {
                normals,
                ..Cone::default()
            },
        ));
    }

    /// Resists any change of `measure`, by `coefficients` times the force of the rows in `load`.
    pub fn rub(
        &mut self,
        measure: Measure<[Vector; 2]>,
        coefficients: [f64; 2],
        load: Range<usize>,
    ) {
        let tangent = Some(self.watch(measure, Target::STILL).start);
        let (normals, load) = (0..0, Load::Bearing(load));
        self.catches.push((
            Catch::Friction,
            Cone {
                normals,
                tangent,
                coefficients,
                load,
            },
        ));
    }

    /// Resists any motion of its only end, with a force of up to `limit`.
    pub fn rub_on_floor(&mut self, limit: f64) {
        let [first, _] = [Vec2::X, Vec2::Y].each(|axis| {
            let gradient = [Vector::from_parts(axis, 0.0)];
            self.watch(
                Measure {
                    value: 0.0,
                    gradient,
                    curvature: 0.0,
                },
                Target::STILL,
            )
        });
        let cone = Cone {
            normals: 0..0,
            tangent: Some(first.start),
            coefficients: [limit; 2],
            load: Load::Fixed,
        };
        self.catches.push((Catch::Friction, cone));
    }

    /// Keeps the end `from` and the next from meeting. `size` is of the order of their distance.
    pub fn knot(&mut self, from: usize, size: f64) {
        let (all, radius) = (self.ends, KNOT * size);
        let line = Line::between(&all[from], &all[from + 1]);
        let between = |measure: Measure<[Vector; 2]>| Measure {
            value: measure.value,
            gradient: std::iter::repeat_n(Vector::ZERO, from)
                .chain(measure.gradient)
                .chain(std::iter::repeat(Vector::ZERO)),
            curvature: measure.curvature,
        };
        // Within the knot the slip is taken along a direction that does not turn.
        let apart = along(line.direction, line.length, line.curvature());
        let normals = self.watch(between(apart), Target::Position([radius, 0.0, 0.0]));
        let across = self.watch(
            between(along(line.direction.perp(), 0.0, 0.0)),
            Target::STILL,
        );
        let cone = Cone {
            normals,
            tangent: Some(across.start),
            coefficients: [KNOT_FRICTION; 2],
            load: Load::Normals,
        };
        self.catches.push((Catch::Knot(from), cone));
    }

    /// Writes a row that acts only when the active set says so.
    fn watch(
        &mut self,
        measure: Measure<impl IntoIterator<Item = Vector>>,
        target: Target,
    ) -> Range<usize> {
        self.hold(measure, target);
        let row = self.last_rows(1);
        self.equations.rows[row.start].is_enforced = false;
        row
    }

    #[inline]
    pub fn last_rows(&self, count: usize) -> Range<usize> {
        self.equations.rows.len() - count..self.equations.rows.len()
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

    /// Keeps one end at the point of the other's body that is `offset` from the other end, in the
    /// axes of that body. `carrier` is the other end.
    pub fn hold_at_offset(&mut self, carrier: usize) {
        let (base, held) = (self.ends[carrier], self.ends[1 - carrier]);
        let lever = Vec2::from_angle(base.angle).rotate(self.offset.linear());
        for axis in [Vec2::X, Vec2::Y] {
            let mut gradient = [Vector::from_parts(axis, 0.0); 2];
            gradient[carrier] = -gradient[carrier].about_centre(lever);
            let measure = Measure {
                value: axis.dot(held.p - base.p - lever),
                gradient,
                curvature: axis.dot(lever) * base.spin * base.spin,
            };
            self.hold(measure, Target::ZERO);
        }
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
