//! The formula compiler of formula-sim. Depend on `formula-sim`, and use its `formula!`.

mod compiler;
mod expand;
mod invocation;
mod tokens;
mod unquoted;

use proc_macro::TokenStream;

/// Compiles one formula. The first token is the path of the `formula-sim` crate.
#[doc(hidden)]
#[proc_macro]
pub fn compile_formula(input: TokenStream) -> TokenStream {
    match invocation::Invocation::parse(input) {
        Ok(invocation) => expand::expand(&invocation),
        Err(misuse) => tokens::error(&misuse.message, [misuse.span; 2]),
    }
}
