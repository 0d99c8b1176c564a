//! The two kinds of bracket, which both the table of words and the parser name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
}

impl Bracket {
    pub fn opener(self) -> &'static str {
        match self {
            Self::Round => "(",
            Self::Square => "[",
        }
    }

    pub fn closer(self) -> &'static str {
        match self {
            Self::Round => ")",
            Self::Square => "]",
        }
    }
}
