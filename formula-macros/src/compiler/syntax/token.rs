//! The words of the language, and those of other languages that the parser can correct.

pub use crate::compiler::bracket::Bracket;
use crate::compiler::span::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TokenKind {
    Number(f64),
    Name,
    /// `{name}`; the span is that of the name alone.
    Capture(Span),
    Operator(Operator),
    Open(Bracket),
    Close(Bracket),
    Bar,
    Dot,
    Comma,
    End,
    /// Braces around anything but one name.
    Braces,
    /// `**`
    DoubleStar,
    /// `&&` or `&`
    Ampersand,
    /// `!` or `~`
    Not,
    /// Raised digits, as in `t²`.
    Superscript,
    /// `°`
    Degree,
    Question,
    Colon,
    Semicolon,
    /// Text that the lexer has already reported.
    Invalid,
}

impl TokenKind {
    /// Whether it can only be the start of an operand.
    pub fn starts_operand(self) -> bool {
        matches!(
            self,
            Self::Number(_) | Self::Name | Self::Capture(_) | Self::Braces | Self::Open(_)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Times,
    Divide,
    Power,
    Remainder,
    Plus,
    Minus,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
}

/// Loosest first. The language has no `Or` and `And` levels: they serve to correct `||` and `&&`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    Or,
    And,
    Equality,
    Order,
    Sum,
    Product,
    Operand,
}

impl Precedence {
    pub fn tighter(self) -> Self {
        match self {
            Self::Or => Self::And,
            Self::And => Self::Equality,
            Self::Equality => Self::Order,
            Self::Order => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Operand => Self::Operand,
        }
    }
}

impl Operator {
    pub fn precedence(self) -> Precedence {
        match self {
            Self::Times | Self::Divide | Self::Power | Self::Remainder => Precedence::Product,
            Self::Plus | Self::Minus => Precedence::Sum,
            Self::Less | Self::LessOrEqual | Self::Greater | Self::GreaterOrEqual => {
                Precedence::Order
            }
            Self::Equal | Self::NotEqual => Precedence::Equality,
        }
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Times => "*",
            Self::Divide => "/",
            Self::Power => "^",
            Self::Remainder => "%",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Equal => "=",
            Self::NotEqual => "<>",
        }
    }
}
