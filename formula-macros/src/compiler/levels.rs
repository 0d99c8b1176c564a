//! The names of the lints, and how seriously one formula takes each.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    PowerPrecedence,
    ChainedComparison,
    DimensionMismatch,
    AlwaysZero,
    FractionalPower,
    PercentSign,
    CapitalTime,
    InstantEquality,
    NotANumber,
    TooLong,
}

impl Lint {
    pub const ALL: [Self; 10] = [
        Self::PowerPrecedence,
        Self::ChainedComparison,
        Self::DimensionMismatch,
        Self::AlwaysZero,
        Self::FractionalPower,
        Self::PercentSign,
        Self::CapitalTime,
        Self::InstantEquality,
        Self::NotANumber,
        Self::TooLong,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::PowerPrecedence => "power_precedence",
            Self::ChainedComparison => "chained_comparison",
            Self::DimensionMismatch => "dimension_mismatch",
            Self::AlwaysZero => "always_zero",
            Self::FractionalPower => "fractional_power",
            Self::PercentSign => "percent_sign",
            Self::CapitalTime => "capital_time",
            Self::InstantEquality => "instant_equality",
            Self::NotANumber => "not_a_number",
            Self::TooLong => "too_long",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// The level of each lint in one formula.
#[derive(Clone, Copy, Debug)]
pub struct Levels([Level; Lint::ALL.len()]);

impl Default for Levels {
    fn default() -> Self {
        Self(Lint::ALL.map(|lint| {
            if lint == Lint::TooLong {
                Level::Deny
            } else {
                Level::Warn
            }
        }))
    }
}

impl Levels {
    pub fn set(&mut self, lint: Lint, level: Level) {
        self.0[lint as usize] = level;
    }

    /// A mistake that is no lint is always denied.
    pub fn of(&self, lint: Option<Lint>) -> Level {
        lint.map_or(Level::Deny, |lint| self.0[lint as usize])
    }
}
