//! The types of the language.

/// A kind of object in a scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Body,
    Point,
    Constraint,
    Output,
    Input,
    Variable,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self::Body,
        Self::Point,
        Self::Constraint,
        Self::Output,
        Self::Input,
        Self::Variable,
    ];

    pub fn name(self) -> &'static str {
        super::lookup(self).name
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Number,
    Vector,
    /// `vertex[n]`, which has only an `x` and a `y`.
    Vertex,
    Object(Kind),
}

impl Type {
    pub fn with_article(self) -> &'static str {
        match self {
            Self::Number => "a number",
            Self::Vector => "a vector",
            Self::Vertex => "a vertex",
            Self::Object(Kind::Body) => "a body",
            Self::Object(Kind::Point) => "a point",
            Self::Object(Kind::Constraint) => "a constraint",
            Self::Object(Kind::Output) => "a meter",
            Self::Object(Kind::Input) => "an input",
            Self::Object(Kind::Variable) => "a variable",
        }
    }
}

/// What one argument must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parameter {
    Value(Type),
    /// A number that is only tested against 0. Its Rust is a `bool`.
    Condition,
    /// The number in the brackets of `body[n]`.
    Id(Kind),
    /// An object, or its ID. Its Rust is the object.
    ObjectOrId(Kind),
}

pub const NUMBER: Parameter = Parameter::Value(Type::Number);
pub const VECTOR: Parameter = Parameter::Value(Type::Vector);

impl Parameter {
    pub fn accepts(self, given: Type) -> bool {
        match self {
            Self::Value(wanted) => given == wanted,
            Self::Condition | Self::Id(_) => given == Type::Number,
            Self::ObjectOrId(kind) => given == Type::Number || given == Type::Object(kind),
        }
    }

    pub fn with_article(self) -> String {
        match self {
            Self::Value(wanted) => wanted.with_article().to_owned(),
            Self::Condition => "a number".to_owned(),
            Self::Id(_) => "an ID, which is a number".to_owned(),
            Self::ObjectOrId(kind) => format!("{} or its ID", Type::Object(kind).with_article()),
        }
    }

    /// What stands for the argument where a message shows how a function is called.
    pub fn placeholder(self) -> &'static str {
        match self {
            Self::Value(Type::Vector) => "vector",
            Self::Value(_) => "number",
            Self::Condition => "condition",
            Self::Id(_) => "n",
            Self::ObjectOrId(kind) => kind.name(),
        }
    }
}
