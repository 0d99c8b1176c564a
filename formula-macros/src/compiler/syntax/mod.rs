//! Text to tokens to a tree. After a mistake, parsing goes on as if it had been mended.

mod braces;
mod commas;
mod cursor;
mod foreign;
mod groups;
mod lexer;
mod number;
mod operands;
mod parser;
mod statements;
mod token;
mod tree;

pub use groups::Imbalance;
pub use lexer::{is_rust_name, tokenize};
pub use parser::{Stop, parse};
pub use token::{Bracket, Operator, Precedence, TokenKind};
pub use tree::{Arguments, NodeId, NodeKind, Tree, Word};
