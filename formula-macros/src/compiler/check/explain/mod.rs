//! The message for each mistake that the checker finds, and what it offers in its place.

pub mod arguments;
mod borrowed;
pub mod fields;
pub mod names;
pub mod operators;
mod suggest;
pub mod words;
