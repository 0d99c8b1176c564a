//! The language's functions that neither `f64` nor the world has a method for.

use sim_core::plumbing::{Pass, Place};
use sim_core::{BodyRef, Vector, World};

use crate::elementary::atan2;

/// `angle(v)`
#[inline(always)]
pub fn angle(v: Vector) -> f64 {
    v.y.atan2(v.x)
}

/// `angle(v)`, in a loop that is to vectorise.
#[inline(always)]
pub fn angle_in_loop(v: Vector, pass: &mut Pass) -> f64 {
    atan2(v.y, v.x, pass)
}

/// `cross(u, v)`
#[inline(always)]
pub fn cross(u: Vector, v: Vector) -> f64 {
    u.x * v.y - u.y * v.x
}

/// `dot(u, v)`
#[inline(always)]
pub fn dot(u: Vector, v: Vector) -> f64 {
    u.x * v.x + u.y * v.y
}

/// `x^(HALVES/2)`, for exponents of less than 16 in size.
#[inline(always)]
pub fn power_in_halves<const HALVES: i32>(x: f64) -> f64 {
    let factor = |bit: u32, power: f64| {
        if HALVES.unsigned_abs() >> bit & 1 == 1 {
            power
        } else {
            1.0
        }
    };
    let square = x * x;
    let fourth = square * square;
    let power = factor(1, x)
        * factor(2, square)
        * factor(3, fourth)
        * factor(4, fourth * fourth)
        * factor(0, x.sqrt());
    if HALVES < 0 { 1.0 / power } else { power }
}

/// `if(condition, a, b)`, in a loop that is to vectorise.
#[inline(always)]
pub fn select(condition: bool, a: f64, b: f64) -> f64 {
    std::hint::select_unpredictable(condition, a, b)
}

/// `sign(x)`, which is never 0.
#[inline(always)]
pub fn sign(x: f64) -> f64 {
    if x >= 0.0 { 1.0 } else { -1.0 }
}

/// `sqr(x)`
#[inline(always)]
pub fn sqr(x: f64) -> f64 {
    x * x
}

/// `vector(x, y)`
#[inline(always)]
pub fn vector(x: f64, y: f64) -> Vector {
    Vector::new(x, y, 0.0)
}

/// The part of the formula's `call`th `rand()` that is the same for all bodies.
#[inline(always)]
pub fn stream(world: &World, place: Place, call: u64) -> u64 {
    let of_scene = stir(stir(0, world.seed()), place.key());
    stir(stir(of_scene, call), world.frame().to_bits())
}

/// Where the formula that is capture `index` of the one at `place` stands, so that its calls of
/// `rand()` have streams of their own.
#[inline(always)]
pub(crate) fn place_of_capture(place: Place, index: usize) -> Place {
    let key = stir(stir(0, place.key()), index as u64);
    Place::new((key >> 32) as u32, key as u32)
}

/// `rand()`
#[inline(always)]
pub fn rand(stream: u64, this: BodyRef<'_>, other: BodyRef<'_>) -> f64 {
    let bits = stir(stir(stream, this.random_key()), other.random_key());
    // Random digits under the exponent of 1 make a number in [1, 2).
    f64::from_bits(1.0_f64.to_bits() | bits >> 12) - 1.0
}

/// One step of SplitMix64 (Steele, Lea and Flood), after `key` has been mixed into `state`.
#[inline(always)]
fn stir(state: u64, key: u64) -> u64 {
    let bits = (state ^ key).wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}
