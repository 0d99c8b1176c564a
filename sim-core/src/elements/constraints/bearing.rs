//! The stops and the friction that a hinge or a slot may have along its one free motion.

use std::ops::Range;

use super::joint::{Catch, Joint, Measure};
use crate::base::{Each, Fault, Rounded, Vec2, Vector};
use crate::elements::picture::{Colour, Figure, Mark};
use crate::elements::site::Site;
use crate::quantity::{Limit, Parameter, Quantity, Usage};

/// As the user described them.
#[derive(Clone, Debug, Default)]
pub(super) struct BearingPlan {
    pub limits: Option<[Quantity; 2]>,
    pub elasticity: Option<Quantity>,
    /// Static, then kinetic.
    pub friction: Option<[Quantity; 2]>,
    pub radius: Option<Quantity>,
}

/// Gives a builder with a `bearing` field its stops. The docs are those of `limits`.
macro_rules! stops_builder {
    ($(#[$doc:meta])* $builder:ident) => {
        impl $builder {
            $(#[$doc])*
            ///
            /// An infinite limit is no stop, and one that is a formula moves.
            pub fn limits(mut self, low: impl Number, high: impl Number) -> Self {
                self.bearing.limits = Some([Quantity::new(low), Quantity::new(high)]);
                self
            }

            /// Sets the share of the speed, from 0 to 1, that comes back from a stop. The default is 0.
            pub fn elasticity(mut self, elasticity: impl Number) -> Self {
                self.bearing.elasticity = Some(Quantity::new(elasticity));
                self
            }
        }
    };
}

/// Likewise for a hinge, with its friction.
macro_rules! hinge_builder {
    ($builder:ident) => {
        stops_builder! {
            /// Stops `b`'s rotation relative to `a` at `low` and `high`, in radians since the start.
            /// They may be many turns apart.
            $builder
        }

        impl $builder {
            /// Resists turning, with a torque of up to the static or the kinetic coefficient, times
            /// the journal's `radius`, times the whole force that the pin carries.
            pub fn friction(
                mut self,
                at_rest: impl Number,
                sliding: impl Number,
                radius: impl Number,
            ) -> Self {
                self.bearing.friction = Some([Quantity::new(at_rest), Quantity::new(sliding)]);
                self.bearing.radius = Some(Quantity::new(radius));
                self
            }
        }
    };
}

impl BearingPlan {
    pub fn build(&self, site: &mut Site<'_>) -> Bearing {
        let mut stop = |side: usize| {
            let (given, name) = (
                &self.limits.as_ref()?[side],
                ["low_limit", "high_limit"][side],
            );
            if matches!(*given, Quantity::Constant(it) if it == -SIGNS[side] * f64::INFINITY) {
                return None;
            }
            let limit = site.parameter(name, given, Limit::Finite);
            Some(site.used_as(Usage::Position, limit))
        };
        let stops = [stop(0), stop(1)];
        let places = (stops.each_ref()).each(|it| Some(it.as_ref()?.unchecked(site.world())));
        if let [Some(low), Some(high)] = places
            && low > high
            && stops.iter().flatten().all(|it| !it.varies())
        {
            let [low, high] = [low, high].each(Rounded);
            site.problem(&format!(
                "has a low limit of {low}, above its high limit of {high}"
            ));
        }
        if self.elasticity.is_some() && self.limits.is_none() {
            site.warn("has an elasticity but no stops: give it `limits`");
        }
        let mut given = |name, quantity: Option<&Quantity>, limit, default| match quantity {
            Some(quantity) => site.parameter(name, quantity, limit),
            None => Parameter::Constant(default),
        };
        Bearing {
            elasticity: given("elasticity", self.elasticity.as_ref(), Limit::Fraction, 0.0),
            friction: self.friction.as_ref().map(|[at_rest, sliding]| {
                let parts = [
                    ("static_friction", Some(at_rest)),
                    ("kinetic_friction", Some(sliding)),
                    ("radius", self.radius.as_ref()),
                ];
                parts.each(|(name, quantity)| given(name, quantity, Limit::NotNegative, 1.0))
            }),
            places: places.each(|it| it.filter(|place| place.is_finite())),
            stops,
        }
    }
}

/// What makes the room left positive, at the low and at the high stop.
const SIGNS: [f64; 2] = [1.0, -1.0];

/// In a running scene.
pub(super) struct Bearing {
    stops: [Option<Parameter>; 2],
    /// Where the stops are at the start.
    pub places: [Option<f64>; 2],
    pub elasticity: Parameter,
    /// The two coefficients, and the radius.
    friction: Option<[Parameter; 3]>,
}

impl Bearing {
    #[inline]
    pub fn is_plain(&self) -> bool {
        matches!((&self.stops, &self.friction), ([None, None], None))
    }

    /// Limits and resists the `free` motion of a joint whose force is that of the rows in `load`.
    pub fn equations(
        &self,
        joint: &mut Joint<'_>,
        free: Measure<[Vector; 2]>,
        load: Range<usize>,
    ) -> Result<(), Fault> {
        for (stop, sign) in self.stops.iter().zip(SIGNS) {
            if let Some(stop) = stop {
                let place = joint.now.with_derivatives(stop)?;
                joint.limit(
                    Catch::Stop,
                    free.times(sign),
                    place.each(|order| sign * order),
                );
            }
        }
        if let Some([at_rest, sliding, radius]) = &self.friction {
            let (sliding, radius) = (joint.now.value(sliding)?, joint.now.value(radius)?);
            let coefficients = [joint.now.value(at_rest)?.max(sliding), sliding];
            joint.rub(free, coefficients.each(|it| it * radius), load);
        }
        Ok(())
    }

    /// A hinge's stops: lugs on its first body, and a finger on the second that swings between them.
    /// The two angles are those at which the finger starts, in the axes of each body.
    pub fn hinge_picture(&self, [lugs, finger]: [f64; 2], size: f64) -> Vec<Figure> {
        let places = self.places;
        let spoke = |angle: f64, [from, to]: [f64; 2], colour, width| {
            let at = |radius: f64| (Vec2::from_angle(angle) * radius * size).into();
            Mark::line([at(from), at(to)], colour, width * size)
        };
        let lug = |place: &f64| spoke(lugs + place, [14.0, 27.0], Colour::FORCE, 3.5);
        let mut marks: Vec<Mark> = places.iter().flatten().map(lug).collect();
        if marks.is_empty() {
            return Vec::new();
        }
        if let [Some(low), Some(high)] = places {
            let sweep = (high - low).min(std::f64::consts::TAU);
            marks.insert(
                0,
                Mark::arc(20.0 * size, [lugs + low, sweep], Colour::FAINT_INK, 1.2),
            );
        }
        let finger = spoke(finger, [0.0, 23.0], Colour::INK, 2.0);
        vec![Figure::At(0, marks), Figure::At(1, vec![finger])]
    }
}

/// See `Bearing::hinge_picture`. The finger points toward the mass centre of the body that turns.
pub(super) fn finger_angles(site: &Site<'_>) -> [f64; 2] {
    let [p1, p2] = [site.constraint().p1(), site.constraint().p2()];
    let toward = Some(-p2.arm()).filter(|_| site.draft.members[p2.body().row()].is_free);
    let toward = toward.unwrap_or(-p1.arm()).normalize_or(Vec2::X);
    [p1, p2].each(|end| toward.to_angle() - end.p().r)
}
