//! Text to tokens to a tree. After a mistake, parsing goes on as if it had been mended.

mod braces;
mod commas;
mod cursor;
mod foreign;
mod groups;
mod joints;
mod latex;
mod lexer;
mod number;
mod operands;
mod parser;
mod quantities;
mod shorthand;
mod statements;
mod token;
mod tree;

pub use groups::Imbalance;
pub use latex::latex;
pub use lexer::{is_rust_name, tokenize};
pub use parser::{Stop, parse};
pub use statements::wrapping_quotes;
pub use token::{Bracket, Operator, Precedence, TokenKind};
pub use tree::{Arguments, Node, NodeId, NodeKind, Tree, Word};
