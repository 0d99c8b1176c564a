//! A tree, printed with only the parentheses that it needs, parses back to itself.

use proptest::prelude::*;
use proptest::sample::select;

use super::seeded;
use crate::compiler::syntax::{NodeId, NodeKind, Tree, parse, tokenize};

#[derive(Clone, Debug, PartialEq)]
enum Expression {
    Number(f64),
    Capture(String),
    Word(String, Vec<Expression>),
    Field(Box<Expression>, String),
    Sign(&'static str, Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
    Magnitude(Box<Expression>),
}

/// The language's levels, loosest first, written apart from the parser's.
const LEVELS: [&[&str]; 4] = [
    &["=", "<>"],
    &["<", "<=", ">", ">="],
    &["+", "-"],
    &["*", "/", "^", "%"],
];
const SIGN: usize = LEVELS.len();

impl Expression {
    fn level(&self) -> usize {
        match self {
            Self::Binary(_, operator, _) => LEVELS
                .iter()
                .position(|level| level.contains(operator))
                .unwrap(),
            Self::Sign(..) => SIGN,
            _ => SIGN + 1,
        }
    }

    fn printed(&self, loosest: usize, gap: &str) -> String {
        let text = match self {
            Self::Number(value) => format!("{value:?}"),
            Self::Capture(name) => format!("{{{name}}}"),
            Self::Word(name, arguments) => {
                let arguments: Vec<_> = arguments
                    .iter()
                    .map(|argument| argument.printed(0, gap))
                    .collect();
                match (name.as_str(), arguments.join(&format!(",{gap}"))) {
                    ("time", _) => "Time".to_owned(),
                    ("body", id) => format!("body{gap}[{id}]"),
                    (_, arguments) => format!("{}{gap}({arguments})", name.to_uppercase()),
                }
            }
            // The parser reads `|v|.x` and `1.x` as mistakes of their own.
            Self::Field(base, name) if matches!(**base, Self::Magnitude(_) | Self::Number(_)) => {
                format!("({}).{name}", base.printed(0, gap))
            }
            Self::Field(base, name) => format!("{}{gap}.{gap}{name}", base.printed(SIGN + 1, gap)),
            Self::Sign(sign, operand) => format!("{sign}{gap}{}", operand.printed(SIGN, gap)),
            Self::Binary(left, operator, right) => {
                let (left, right) = (
                    left.printed(self.level(), gap),
                    right.printed(self.level() + 1, gap),
                );
                format!("{left}{gap}{operator}{gap}{right}")
            }
            Self::Magnitude(inner) => format!("|{}|", inner.printed(0, gap)),
        };
        if self.level() < loosest {
            format!("({text})")
        } else {
            text
        }
    }

    fn of(text: &str, tree: &Tree, node: NodeId) -> Self {
        let child = |node: &NodeId| Box::new(Self::of(text, tree, *node));
        match tree.kind(node) {
            NodeKind::Number(value) => Self::Number(*value),
            NodeKind::Capture(name) => Self::Capture(name.of(text).to_owned()),
            NodeKind::Word(word) => Self::Word(
                word.name.clone(),
                word.values().iter().map(|value| *child(value)).collect(),
            ),
            NodeKind::Field(base, word) => Self::Field(child(base), word.name.clone()),
            NodeKind::Sign(sign, operand) => Self::Sign(sign.symbol(), child(operand)),
            NodeKind::Binary {
                operator,
                left,
                right,
                ..
            } => Self::Binary(child(left), operator.symbol(), child(right)),
            NodeKind::Parentheses(inner) => *child(inner),
            NodeKind::Magnitude(inner) => Self::Magnitude(child(inner)),
            NodeKind::Invalid => panic!("{text} has a mistake"),
        }
    }
}

fn expressions() -> impl Strategy<Value = Expression> {
    use Expression::{Binary, Capture, Field, Magnitude, Number, Sign, Word};
    let leaf = prop_oneof![
        (prop::num::f64::POSITIVE | prop::num::f64::NORMAL).prop_map(Number),
        (0..100).prop_map(|whole| Number(f64::from(whole))),
        "[a-zA-Z][a-z_0-9]{0,2}".prop_map(Capture),
        Just(Word("time".to_owned(), Vec::new())),
    ];
    leaf.prop_recursive(6, 40, 3, |inner| {
        let boxed = || inner.clone().prop_map(Box::new);
        prop_oneof![
            6 => (boxed(), select(LEVELS.concat()), boxed()).prop_map(|(left, operator, right)| Binary(left, operator, right)),
            2 => (select(&["-", "+"][..]), boxed()).prop_map(|(sign, operand)| Sign(sign, operand)),
            1 => (boxed(), select(&["x", "mass", "p1"][..])).prop_map(|(base, name)| Field(base, name.to_owned())),
            1 => boxed().prop_map(Magnitude),
            1 => inner.clone().prop_map(|id| Word("body".to_owned(), vec![id])),
            1 => prop::collection::vec(inner.clone(), 3).prop_map(|arguments| Word("if".to_owned(), arguments)),
        ]
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_printed_tree_parses_back_to_itself(expression in expressions(), gap in select(&["", " ", "\n\t"][..])) {
        let text = expression.printed(0, gap);
        let mut mistakes = Vec::new();
        let tree = parse(&text, &tokenize(&text, &mut mistakes), &mut mistakes).ok();
        prop_assert!(mistakes.is_empty(), "{text}: {mistakes:?}");
        prop_assert_eq!(tree.map(|tree| Expression::of(&text, &tree, tree.root())), Some(expression), "{}", text);
    }
}
