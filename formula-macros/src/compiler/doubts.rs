//! Parts of a mistaken formula that are valid, but mean something else where the formula came from.
//!
//! Mending the rest would let them pass in silence, so a formula with one gets no offer.

use super::diagnostic::MAX_MISTAKES;
use super::diagnostic::wording::quote;
use super::syntax::{NodeId, NodeKind, Operator, Tree, Word};
use super::table::habits::Origin;

/// Spellings of Python and MATLAB, whose `mod` and `sign` are not ours.
const NUMERICAL_MARKS: [&str; 8] = ["**", "np.", "numpy.", "math.", ").*", ".^", "~=", " else "];

struct Formula<'a> {
    /// Before any mending.
    as_written: &'a str,
    /// With its syntax mended.
    text: &'a str,
    tree: &'a Tree,
    is_numerical: bool,
}

/// A note for each doubt, which shows both readings.
pub fn doubts(as_written: &str, text: &str, tree: &Tree) -> Vec<String> {
    let is_numerical = NUMERICAL_MARKS.iter().any(|mark| as_written.contains(mark));
    let formula = Formula {
        as_written,
        text,
        tree,
        is_numerical,
    };
    let found = (0..tree.nodes.len()).filter_map(|node| match *tree.kind(node) {
        NodeKind::Word(ref word) => formula.of_word(word),
        NodeKind::Binary {
            operator,
            left,
            right,
            ..
        } => formula.of_operator(node, operator, left, right),
        _ => None,
    });
    let mut found: Vec<String> = found.take(MAX_MISTAKES).collect();
    found.dedup();
    found.truncate(2);
    found
}

impl Formula<'_> {
    fn written(&self, node: NodeId) -> &str {
        self.tree.span(node).of(self.text)
    }

    fn atom(&self, node: NodeId) -> String {
        match self.tree.is_atom(node) {
            true => self.written(node).to_owned(),
            false => format!("({})", self.written(node)),
        }
    }

    fn of_word(&self, word: &Word) -> Option<String> {
        let call = quote(word.whole_span().of(self.text));
        let spelled = word.span.of(self.text);
        let is_in_capitals = !spelled.contains(char::is_lowercase);
        let is_from_spreadsheet = match word.origin {
            Origin::Spreadsheet => true,
            Origin::Unknown => is_in_capitals,
            // The checker translates these.
            Origin::Library | Origin::Mathematica => return None,
        };
        let is_foreign = is_from_spreadsheet || self.is_numerical;
        Some(match (word.name.as_str(), word.values(), word.origin) {
            ("log", &[x], Origin::Unknown) => format!(
                "{call} is to base 10 here; the natural logarithm, \
                 which most languages call `log`, is {}",
                quote(&format!("ln({})", self.written(x)))
            ),
            ("atan2", &[x, y], _) if is_from_spreadsheet => format!(
                "a spreadsheet gives x first, and this language y: its {call} is {} here",
                quote(&format!("atan2({}, {})", self.written(y), self.written(x)))
            ),
            ("mod", &[a, b], _) if is_foreign => self.remainder(&call, a, b),
            ("sign", &[x], _) if is_foreign => format!(
                "{call} is 1 at 0 here; the sign that is 0 there, \
                 as in a spreadsheet, Python and MATLAB, is {}",
                quote(&format!("({0} > 0) - ({0} < 0)", self.atom(x)))
            ),
            ("t", [], Origin::Unknown)
                if spelled == "T" && self.as_written.contains(char::is_lowercase) =>
            {
                "`T` is the time, since letter case does not matter; a Rust variable is `{T}`"
                    .to_owned()
            }
            _ => return None,
        })
    }

    fn of_operator(
        &self,
        node: NodeId,
        operator: Operator,
        left: NodeId,
        right: NodeId,
    ) -> Option<String> {
        let whole = || quote(self.written(node));
        let is_literal = |node| self.tree.signed_number(node).is_some();
        let is_chain = matches!(
            self.tree.kind(left),
            NodeKind::Binary {
                operator: Operator::Power,
                ..
            }
        );
        let ends_in = |node, name| self.written(self.tree.last_operand(node)) == name;
        Some(match operator {
            // The time is never negative, so there the two agree.
            Operator::Remainder
                if self.is_numerical && !(self.written(left) == "t" && is_literal(right)) =>
            {
                self.remainder(&whole(), left, right)
            }
            Operator::Power
                if is_chain
                    && !self.tree.is_from_spreadsheet
                    && !self.as_written.contains("**") =>
            {
                format!(
                    "{} goes left to right here and in MATLAB, \
                     but right to left in mathematics: write its parentheses",
                    whole()
                )
            }
            Operator::Divide if ends_in(left, "m") && ends_in(right, "s") => {
                "if `m/s` is a unit, leave it out: units are SI; Rust variables are `{m}/{s}`"
                    .to_owned()
            }
            Operator::Equal
                if node == self.tree.root()
                    && !is_literal(right)
                    && !self.written(node).contains("==") =>
            {
                format!(
                    "`=` compares, and gives 1 or 0; it neither assigns nor solves, \
                     so for a value write only {}",
                    quote(self.written(right))
                )
            }
            _ => return None,
        })
    }

    fn remainder(&self, whole: &str, dividend: NodeId, divisor: NodeId) -> String {
        let (a, b) = (self.atom(dividend), self.atom(divisor));
        format!(
            "for negative numbers {whole} has the sign of the dividend here, \
             but that of the divisor in a spreadsheet, Python and MATLAB, which is {}",
            quote(&format!("{a} - {b}*floor({a}/{b})"))
        )
    }
}
