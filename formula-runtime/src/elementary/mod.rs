//! Elementary functions without branches, tables or calls, so that a loop around them vectorises.
//! Rare arguments are left to the C library, in a careful pass.
//!
//! Nothing is fused, so every instruction set gives the same bits. The minimax polynomials are from
//! Remez's exchange, weighted for the relative error of the whole function.

mod atan2;
mod exp;
mod ln;
mod sine;
#[cfg(test)]
mod tests;

pub use self::atan2::atan2;
pub use self::exp::exp;
pub use self::ln::ln;
pub use self::sine::{cos, sin};

/// ln 2 in two parts. The first has 21 trailing zero bits, so its product with an exponent is exact.
const LN_2_HIGH: f64 = f64::from_bits(0x3fe6_2e42_fee0_0000);
const LN_2_LOW: f64 = 1.908_214_929_270_587_7e-10;
const EXPONENT_BIAS: f64 = 1023.0;
/// Adding 1.5 * 2^52 rounds to a whole number, and leaves that number in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;

/// The polynomial with these coefficients, lowest first. It is grouped as a tree, which has a
/// shorter chain of dependent operations than Horner's rule.
#[inline(always)]
fn quintic(c: [f64; 6], x: f64) -> f64 {
    let square = x * x;
    ((c[0] + c[1] * x) + (c[2] + c[3] * x) * square) + (c[4] + c[5] * x) * (square * square)
}
