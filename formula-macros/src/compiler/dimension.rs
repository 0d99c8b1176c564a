//! Physical dimensions, and the ways in which an operation combines them.

use std::fmt;

/// The powers of mass, length, time and charge. Angles have none.
#[derive(Clone, Copy, Debug)]
pub struct Dimension([f64; 4]);

pub const PURE: Dimension = Dimension([0.0; 4]);
pub const MASS: Dimension = Dimension([1.0, 0.0, 0.0, 0.0]);
pub const LENGTH: Dimension = Dimension([0.0, 1.0, 0.0, 0.0]);
pub const TIME: Dimension = Dimension([0.0, 0.0, 1.0, 0.0]);
pub const CHARGE: Dimension = Dimension([0.0, 0.0, 0.0, 1.0]);
pub const MOMENT: Dimension = MASS.times(LENGTH).times(LENGTH);
pub const ENERGY: Dimension = FORCE.times(LENGTH);
const SPEED: Dimension = LENGTH.over(TIME);
const SPIN: Dimension = PURE.over(TIME);
const FORCE: Dimension = MASS.times(SPEED).over(TIME);

const NAMES: [(Dimension, &str); 14] = [
    (MASS, "a mass"),
    (LENGTH, "a length"),
    (TIME, "a time"),
    (CHARGE, "a charge"),
    (LENGTH.times(LENGTH), "an area"),
    (SPEED, "a velocity"),
    (SPEED.over(TIME), "an acceleration"),
    (SPIN, "an angular velocity"),
    (SPIN.over(TIME), "an angular acceleration"),
    (MOMENT, "a moment of inertia"),
    (MASS.times(SPEED), "a momentum"),
    (FORCE, "a force"),
    (ENERGY, "an energy or torque"),
    (ENERGY.over(TIME), "a power"),
];

/// Powers such as 1/3 are inexact, and a user may write them as 0.333.
const POWER_TOLERANCE: f64 = 0.01;

impl Dimension {
    pub const fn times(self, other: Self) -> Self {
        let (Self(a), Self(b)) = (self, other);
        Self([a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]])
    }

    pub const fn over(self, other: Self) -> Self {
        self.times(other.raised(-1.0))
    }

    pub const fn raised(self, power: f64) -> Self {
        let Self(a) = self;
        Self([a[0] * power, a[1] * power, a[2] * power, a[3] * power])
    }

    pub fn agrees_with(self, other: Self) -> bool {
        !self
            .over(other)
            .0
            .iter()
            .any(|power| power.abs() > POWER_TOLERANCE)
    }

    /// The base dimensions whose powers have the given sign.
    fn factors(self, sign: f64) -> Vec<String> {
        let powers = self.0.map(|power| (power * sign * 1000.0).round() / 1000.0);
        let bases = ["mass", "length", "time", "charge"].into_iter().zip(powers);
        bases
            .filter(|&(_, power)| power > 0.0)
            .map(|(base, power)| {
                if power == 1.0 {
                    base.to_owned()
                } else {
                    format!("{base}^{power}")
                }
            })
            .collect()
    }

    fn in_base_dimensions(self) -> String {
        let above = self.factors(1.0);
        let above = if above.is_empty() {
            "1".to_owned()
        } else {
            above.join("*")
        };
        match self.factors(-1.0).as_slice() {
            [] => above,
            [below] => format!("{above}/{below}"),
            below => format!("{above}/({})", below.join("*")),
        }
    }
}

impl fmt::Display for Dimension {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spelled = self.in_base_dimensions();
        match NAMES.iter().find(|(named, _)| named.agrees_with(*self)) {
            _ if self.agrees_with(PURE) => out.write_str("a dimensionless number or angle"),
            Some((_, name)) if name.ends_with(&spelled) => out.write_str(name),
            Some((_, name)) => write!(out, "{name} ({spelled})"),
            None => write!(out, "a quantity of dimension {spelled}"),
        }
    }
}

/// How the dimension of a result follows from those of the arguments.
#[derive(Clone, Copy, Debug)]
pub enum Rule {
    /// It may have any.
    Any,
    Fixed(Dimension),
    /// That of `x` and `y`, and that of `r` if it has one.
    Vector(Dimension, Option<Dimension>),
    /// The last two arguments must agree, and the result agrees with them.
    Alike(Meeting),
    /// The two arguments must agree, and the result is dimensionless.
    Compared,
    Product,
    /// The first vector's `x` times this component of the second.
    Paired(usize),
    Quotient,
    /// The first argument, to the power of the second.
    Power,
    /// The argument, to this power.
    Raised(f64),
    /// The length of a vector, to this power.
    Norm(f64),
    /// This component of a vector.
    Component(usize),
    /// A vector of the two arguments.
    Composed,
}

pub const POSITIONS: Rule = Rule::Vector(LENGTH, Some(PURE));
pub const VELOCITIES: Rule = Rule::Vector(SPEED, Some(SPIN));
pub const ACCELERATIONS: Rule = Rule::Vector(SPEED.over(TIME), Some(SPIN.over(TIME)));
pub const FORCES: Rule = Rule::Vector(FORCE, Some(ENERGY));

/// What brings together two quantities that must have one dimension.
#[derive(Clone, Copy, Debug)]
pub enum Meeting {
    Sum,
    Difference,
    Remainder,
    Comparison,
    Choice,
}
