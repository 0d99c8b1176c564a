//! One row of the table.

use super::types::{Parameter, Type};
use crate::compiler::bracket::Bracket;
use crate::compiler::dimension::Rule;

#[derive(Debug)]
pub struct Entry {
    pub name: &'static str,
    pub form: Form,
    /// A field's first parameter is its owner.
    pub parameters: &'static [Parameter],
    pub gives: Type,
    pub dimension: Rule,
    /// What it becomes. `$0`, `$1` and `$2` are its arguments, `$w` is the world, `$rt` the
    /// runtime, and `$s` and `$o` are `self` and `other`. A method call can follow it.
    pub rust: &'static str,
    /// What it becomes in a field's loop over bodies, which must stay free of branches and calls.
    /// A function with a rare case that needs them takes `$p`, the loop's pass.
    pub rust_in_loop: &'static str,
    /// What it becomes in the solver's graph, in the primitives of formula-runtime's `trace`
    /// module. `None` if it is itself one of them, as each smooth function with a `Rule` is.
    pub lowering: Option<&'static str>,
    /// Whether the Rust is a `bool`, which stands for 1 or 0.
    pub is_test: bool,
    /// Whether the Rust is too large to be inlined.
    pub is_call: bool,
    pub reads: Reads,
    /// Its value, for arguments that are known at compile time.
    pub fold: Option<fn(&[f64]) -> f64>,
    pub role: Role,
}

/// How it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `time`, `.mass`
    Plain,
    /// `body[n]`, `.vertex[n]`
    Indexed,
    /// `sin(x)`. Without arguments, the parentheses are optional.
    Call,
    Operator,
}

/// What a value depends on, besides its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Nothing,
    Time,
    Frame,
    /// Only which objects the scene has.
    Objects,
    Input,
    /// Positions, velocities, and properties, which may be formulas themselves.
    State,
    /// Accelerations, forces and meters, which are known only once a frame is complete.
    Results,
}

/// Marks the rows that some stage treats in a way of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ordinary,
    This,
    Other,
    Random,
    Power,
    Group,
    /// A sum over all bodies.
    Total,
    /// The force in a constraint's own axes, which no field has.
    AxialForce,
    PairForce,
    /// A meter's column, counting `x` as 0.
    Column(u8),
}

impl Entry {
    pub(super) const fn new(
        form: Form,
        name: &'static str,
        parameters: &'static [Parameter],
        gives: Type,
        dimension: Rule,
        rust: &'static str,
    ) -> Self {
        Self {
            name,
            form,
            parameters,
            gives,
            dimension,
            rust,
            rust_in_loop: rust,
            lowering: None,
            is_test: false,
            is_call: false,
            reads: Reads::Nothing,
            fold: None,
            role: Role::Ordinary,
        }
    }

    pub(super) const fn in_loop(self, rust_in_loop: &'static str) -> Self {
        Self {
            rust_in_loop,
            ..self
        }
    }

    pub(super) const fn lowers(self, lowering: &'static str) -> Self {
        Self {
            lowering: Some(lowering),
            ..self
        }
    }

    pub(super) const fn test(self) -> Self {
        Self {
            is_test: true,
            ..self
        }
    }

    pub(super) const fn call(self) -> Self {
        Self {
            is_call: true,
            ..self
        }
    }

    pub(super) const fn reads(self, reads: Reads) -> Self {
        Self { reads, ..self }
    }

    pub(super) const fn fold(self, fold: fn(&[f64]) -> f64) -> Self {
        Self {
            fold: Some(fold),
            ..self
        }
    }

    pub(super) const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub fn accepts(&self, given: &[Type]) -> bool {
        given.len() == self.parameters.len()
            && self
                .parameters
                .iter()
                .zip(given)
                .all(|(parameter, &given)| parameter.accepts(given))
    }

    pub fn bracket(&self) -> Bracket {
        if self.form == Form::Indexed {
            Bracket::Square
        } else {
            Bracket::Round
        }
    }

    /// How a word is used, as in `section(body, vector)`.
    pub fn usage(&self) -> String {
        let placeholders: Vec<_> = self
            .parameters
            .iter()
            .map(|parameter| parameter.placeholder())
            .collect();
        match self.form {
            Form::Plain | Form::Operator => self.name.to_owned(),
            Form::Indexed => format!("{}[n]", self.name),
            Form::Call => format!("{}({})", self.name, placeholders.join(", ")),
        }
    }
}
