//! The lint `dimension_mismatch`.

use crate::compiler::check::{Stage, TermId, Typed};
use crate::compiler::diagnostic::wording::quote;
use crate::compiler::diagnostic::{Diagnostic, MAX_MISTAKES};
use crate::compiler::dimension::{Dimension, Meeting, PURE, Rule};
use crate::compiler::levels::Lint;

/// What is known of the dimension of a number, or of one component of a vector.
#[derive(Clone, Copy)]
enum Known {
    Nothing,
    Is(Dimension),
    /// The `r` of two vectors that were added. `force - mass*a` is right in `x` and `y` alone, so
    /// this is a mistake only once it is read.
    Mixed(Dimension, Dimension),
}

/// `x`, `y` and `r`. A number is three of the same, so that it scales a vector by the same rule.
type Components = [Known; 3];

impl Known {
    fn raised(self, power: f64) -> Self {
        match self {
            Self::Is(dimension) => Self::Is(dimension.raised(power)),
            _ if power == 1.0 => self,
            _ => Self::Nothing,
        }
    }

    fn times(self, other: Self) -> Self {
        match (self, other) {
            (Self::Is(a), Self::Is(b)) => Self::Is(a.times(b)),
            (Self::Mixed(a, b), Self::Is(by)) | (Self::Is(by), Self::Mixed(a, b)) => {
                Self::Mixed(a.times(by), b.times(by))
            }
            _ => Self::Nothing,
        }
    }

    fn meet(self, other: Self) -> Self {
        match (self, other) {
            (Self::Is(a), Self::Is(b)) if !a.agrees_with(b) => Self::Mixed(a, b),
            (Self::Nothing, known) | (_, known @ Self::Mixed(..)) | (known, _) => known,
        }
    }
}

struct Analysis<'a> {
    text: &'a str,
    typed: &'a Typed,
    known: Vec<Components>,
    findings: Vec<Diagnostic>,
}

pub fn mismatches(text: &str, typed: &Typed) -> Vec<Diagnostic> {
    let known = vec![[Known::Nothing; 3]; typed.terms.len()];
    let mut analysis = Analysis {
        text,
        typed,
        known,
        findings: Vec::new(),
    };
    // What is made of literals and Rust values alone, such as `ln(2)`, is as free as they are.
    for (term, entry, arguments) in typed
        .applications()
        .filter(|&(term, ..)| typed.terms[term].stage > Stage::Fixed)
    {
        if analysis.findings.len() < MAX_MISTAKES {
            analysis.known[term] = analysis.follow(term, entry.dimension, arguments);
        }
    }
    analysis.findings
}

impl Analysis<'_> {
    fn follow(&mut self, term: TermId, rule: Rule, arguments: &[TermId]) -> Components {
        let of = |place: usize| self.known[arguments[place]];
        match rule {
            Rule::Any => [Known::Nothing; 3],
            Rule::Fixed(dimension) => [Known::Is(dimension); 3],
            Rule::Vector(linear, rotary) => [
                Known::Is(linear),
                Known::Is(linear),
                rotary.map_or(Known::Nothing, Known::Is),
            ],
            Rule::Alike(meeting) => self.meet(term, meeting, &arguments[arguments.len() - 2..]),
            // `chained_comparison` has said what is wrong with comparing a comparison.
            Rule::Compared
                if self
                    .typed
                    .applied(arguments[0])
                    .is_some_and(|(left, _)| left.is_test) =>
            {
                [Known::Is(PURE); 3]
            }
            Rule::Compared => {
                self.meet(term, Meeting::Comparison, arguments);
                [Known::Is(PURE); 3]
            }
            Rule::Product => [0, 1, 2].map(|axis| of(0)[axis].times(of(1)[axis])),
            Rule::Paired(axis) => [of(0)[0].times(of(1)[axis]); 3],
            Rule::Quotient => [of(0)[0].times(of(1)[0].raised(-1.0)); 3],
            Rule::Raised(power) => of(0).map(|known| known.raised(power)),
            Rule::Power => match (of(0)[0], self.typed.terms[arguments[1]].constant) {
                (base, Some(power)) if power.is_finite() => [base.raised(power); 3],
                (Known::Is(base), _) if base.agrees_with(PURE) => of(0),
                _ => [Known::Nothing; 3],
            },
            Rule::Norm(power) => {
                let length = self.read(
                    term,
                    of(0)[0].meet(of(0)[1]),
                    "this vector's `x` and `y` differ in dimension",
                );
                [if power == 0.0 {
                    Known::Is(PURE)
                } else {
                    length.raised(power)
                }; 3]
            }
            Rule::Component(axis) => {
                [self.read(
                    term,
                    of(0)[axis],
                    "the vectors that are added differ in their `r`",
                ); 3]
            }
            Rule::Composed => [of(0)[0], of(1)[0], Known::Nothing],
        }
    }

    fn meet(&mut self, term: TermId, meeting: Meeting, operands: &[TermId]) -> Components {
        let met =
            [0, 1, 2].map(|axis| self.known[operands[0]][axis].meet(self.known[operands[1]][axis]));
        let ([Known::Mixed(a, b), ..] | [_, Known::Mixed(a, b), _]) = met else {
            return met;
        };
        let message = match meeting {
            Meeting::Sum => format!("this adds {a} and {b}"),
            Meeting::Difference => format!("this subtracts {b} from {a}"),
            Meeting::Remainder => format!("this takes {a} modulo {b}"),
            Meeting::Comparison => format!("this compares {a} with {b}"),
            Meeting::Choice => format!("this chooses between {a} and {b}"),
        };
        let written = |place: usize| quote(self.typed.terms[operands[place]].span.of(self.text));
        let finding = self
            .finding(term, message)
            .note(format!("{} is {a}", written(0)))
            .note(format!("{} is {b}", written(1)));
        self.findings.push(finding);
        [Known::Nothing; 3]
    }

    fn read(&mut self, term: TermId, known: Known, reason: &str) -> Known {
        let Known::Mixed(a, b) = known else {
            return known;
        };
        self.findings.push(
            self.finding(term, format!("this mixes {a} with {b}"))
                .note(reason),
        );
        Known::Nothing
    }

    fn finding(&self, term: TermId, message: String) -> Diagnostic {
        Diagnostic::lint(
            Lint::DimensionMismatch,
            self.typed.terms[term].span,
            message,
        )
        .help("a coefficient may be missing; any one, even `1*`, silences this")
    }
}
