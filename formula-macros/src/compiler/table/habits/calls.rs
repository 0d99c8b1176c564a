//! The functions of other languages.

use super::Origin::{Library, Mathematica, Spreadsheet};
use super::{Habit, Origin, is, is_among, perhaps};

const FLOORED: &str = "(#0 - #1*floor(#0/#1))";
const FLOORED_NOTE: &str =
    "there the result has the sign of the divisor; that of our `mod` has the sign of the dividend";
const SIGN_OR_ZERO: &str = "((#0 > 0) - (#0 < 0))";
const SIGN_NOTE: &str = "our `sign` is 1 at 0, and never 0";
const TRUNCATED: &str = "(#0 - mod($0, 1))";
const HALVES: &str = "this rounds a half upwards";
const RADIANS: &str = "angles are in radians";
const TO_RADIANS: &str = "(#0*pi/180)";
const TO_DEGREES: &str = "(#0*180/pi)";

/// The first row that fits is taken, so those for one origin come first.
#[rustfmt::skip]
static CALLS: &[Habit] = &[
    // Our own names, which mean something else there.
    is("log", "n", &["ln($0)"]).from(&[Library, Mathematica]).note("our `log` is to base 10, and `ln` is the natural logarithm"),
    is("log", "nn", &["(ln($1)/ln($0))"]).from(&[Mathematica]),
    is("log", "nn", &["(ln($0)/ln($1))"]).from(&[Library, Spreadsheet]),
    is("mod", "nn", &[FLOORED]).from(&[Library, Mathematica]).note(FLOORED_NOTE),
    is("sign", "n", &[SIGN_OR_ZERO]).from(&[Library, Mathematica]).note(SIGN_NOTE),
    is("signum", "n", &["sign($0)"]).from(&[Library]),
    is("square", "n", &["sqr($0)"]).from(&[Library]),
    perhaps("abs", "v", &["mag($0)", "vector(abs(#0.x), abs(#0.y))"]).from(&[Library, Mathematica]),
    is("arctan", "nn", &["atan2($1, $0)"]).from(&[Mathematica]).note("Mathematica gives x first, and our `atan2` takes y first"),
    is("round", "nn", &["(floor(#0/#1 + 0.5)*#1)"]).from(&[Mathematica]).note(HALVES),
    is("round", "nn", &["(sign($0)*floor(abs($0)*(10^#1) + 0.5)/(10^#1))"]).from(&[Spreadsheet]),
    is("floor", "nn", &["(floor(#0/#1)*#1)"]).from(&[Mathematica, Spreadsheet]),
    is("ceiling", "nn", &["(ceil(#0/#1)*#1)"]).from(&[Mathematica, Spreadsheet]),
    is("int", "n", &["floor($0)"]).from(&[Spreadsheet]).note("a spreadsheet's `INT` rounds negative numbers down, not towards 0"),
    is("true", "", &["1"]),
    is("false", "", &["0"]),

    // Our own names, with other arguments.
    is("abs", "v", &["mag($0)"]),
    is("mag magnitude norm", "n", &["abs($0)"]),
    is("length len norm magnitude hypot", "v", &["mag($0)"]),
    is("hypot hypotf mag", "nn", &["mag(vector($0, $1))"]),
    is("length distance dist distanceto", "bb", &["length($0, $1)"]),
    is("length distance dist distanceto", "oo", &["|#0.p - #1.p|"]),
    is("length distance dist distanceto euclideandistance", "vv", &["|#0 - #1|"]),
    perhaps("length distance dist", "ob", &["|#0.p - body[$1].p|", "|#0.p - point[$1].p|"]),
    perhaps("length distance dist", "bo", &["|body[$0].p - #1.p|", "|point[$0].p - #1.p|"]),
    perhaps("distance dist", "nn", &["abs(#0 - #1)", "mag(vector($0, $1))"]),
    perhaps("angle", "b", &["@0.p.r"]),
    perhaps("angle", "nn", &["angle(vector($0, $1))"]),
    perhaps("angle", "vv", &["(angle($1) - angle($0))", "angle(#1 - #0)"]),
    perhaps("log", "nn", &["(ln($0)/ln($1))", "(ln($1)/ln($0))"]).note("some languages give the base last, and some first"),
    is("if", "nn", &["if($0, $1, 0)"]),
    perhaps("if", "nvv", &["vector(if($0, #1.x, #2.x), if($0, #1.y, #2.y))"]).note("`if` chooses between numbers, so each component is chosen by itself, and `r` is lost"),
    perhaps("rand random", "n", &["(#0*rand())", "rand()"]),
    perhaps("rand random", "nn", &["(#0 + (#1 - #0)*rand())"]),
    is("groupcofm", "", &["groupcofm(0)"]),

    // Powers and logarithms.
    is("power powf powi", "nn", &["pow($0, $1)"]),
    is("sq squared", "n", &["sqr($0)"]),
    perhaps("square", "n", &["sqr($0)", "sign(sin($0))"]),
    is("sqrtf squareroot root", "n", &["sqrt($0)"]),
    is("cbrt cuberoot", "n", &["(sign($0)*pow(abs($0), 1/3))"]),
    perhaps("nthroot root surd", "nn", &["pow($0, 1/#1)"]),
    is("recip reciprocal", "n", &["(1/#0)"]),
    is("expf", "n", &["exp($0)"]),
    is("exp2", "n", &["(2^#0)"]),
    is("exp10", "n", &["(10^#0)"]),
    is("expm1", "n", &["(exp($0) - 1)"]),
    is("logf loge", "n", &["ln($0)"]),
    is("log10 log10f", "n", &["log($0)"]),
    is("log2 log2f", "n", &["(ln($0)/ln(2))"]),
    is("log1p ln1p", "n", &["ln(1 + #0)"]),
    perhaps("lg", "n", &["log($0)", "(ln($0)/ln(2))"]),
    perhaps("pow2", "n", &["(2^#0)", "sqr($0)"]),
    is("sigmoid expit logistic", "n", &["(1/(1 + exp(-#0)))"]),

    // Angles.
    is("sinf sine", "n", &["sin($0)"]),
    is("cosf cosine", "n", &["cos($0)"]),
    is("tanf tangent tg", "n", &["tan($0)"]),
    is("arcsin asinf", "n", &["asin($0)"]),
    is("arccos acosf", "n", &["acos($0)"]),
    is("arctan atanf atn arctg", "n", &["atan($0)"]),
    is("atan arctan arctan2 atan2f", "nn", &["atan2($0, $1)"]),
    is("arcsinh arsinh", "n", &["asinh($0)"]),
    is("arccosh arcosh", "n", &["acosh($0)"]),
    is("arctanh artanh", "n", &["atanh($0)"]),
    is("cot cotan ctg", "n", &["(1/tan($0))"]),
    is("sec", "n", &["(1/cos($0))"]),
    is("csc cosec", "n", &["(1/sin($0))"]),
    is("coth", "n", &["(1/tanh($0))"]),
    is("sech", "n", &["(1/cosh($0))"]),
    is("csch", "n", &["(1/sinh($0))"]),
    is("asec arcsec", "n", &["acos(1/#0)"]),
    is("acsc arccsc", "n", &["asin(1/#0)"]),
    perhaps("acot arccot", "n", &["atan(1/#0)", "(pi/2 - atan($0))"]),
    is("sind", "n", &["sin(#0*pi/180)"]).note(RADIANS),
    is("cosd", "n", &["cos(#0*pi/180)"]).note(RADIANS),
    is("tand", "n", &["tan(#0*pi/180)"]).note(RADIANS),
    is("asind", "n", &["(asin($0)*180/pi)"]).note(RADIANS),
    is("acosd", "n", &["(acos($0)*180/pi)"]).note(RADIANS),
    is("atand", "n", &["(atan($0)*180/pi)"]).note(RADIANS),
    is("atan2d", "nn", &["(atan2($0, $1)*180/pi)"]).note(RADIANS),
    is("sinpi", "n", &["sin(pi*#0)"]),
    is("cospi", "n", &["cos(pi*#0)"]),
    perhaps("sinc", "n", &["(sin($0)/#0)", "(sin(pi*#0)/(pi*#0))"]).note("`sinc` has two definitions, and either quotient is NaN at 0"),
    is("radians toradians deg2rad degtorad", "n", &[TO_RADIANS]),
    is("degrees todegrees rad2deg radtodeg", "n", &[TO_DEGREES]),
    perhaps("rad deg", "n", &[TO_RADIANS, TO_DEGREES]).note(RADIANS),

    // Rounding, remainders and signs.
    is("fabs fabsf", "n", &["abs($0)"]),
    is("floorf", "n", &["floor($0)"]),
    is("ceiling ceilf", "n", &["ceil($0)"]),
    is("round roundf rint around", "n", &["floor(#0 + 0.5)"]).note(HALVES),
    is("round around", "nn", &["(floor(#0*(10^#1) + 0.5)/(10^#1))"]).note(HALVES),
    is("trunc truncf fix integerpart", "n", &[TRUNCATED]),
    perhaps("int", "n", &[TRUNCATED, "floor($0)"]).note("Python and C round negative numbers towards 0, and a spreadsheet rounds them down"),
    perhaps("fract frac", "n", &["mod($0, 1)", "(#0 - floor($0))"]).note("the two differ for negative numbers"),
    is("float double", "n", &["#0"]),
    is("fmod fmodf rem", "nn", &["mod($0, $1)"]),
    is("floormod", "nn", &[FLOORED]).note(FLOORED_NOTE),
    is("remeuclid", "nn", &["(#0 - abs($1)*floor(#0/abs($1)))"]),
    is("floordiv floordivide", "nn", &["floor(#0/#1)"]),
    perhaps("modulo modulus remainder", "nn", &["mod($0, $1)", FLOORED]).note("the two differ for negative numbers"),
    is("sgn signum", "n", &[SIGN_OR_ZERO]).note(SIGN_NOTE),
    is("copysign", "nn", &["(abs($0)*sign($1))"]),

    // Choices.
    is("fmax fmaxf maximum", "nn", &["max($0, $1)"]),
    is("fmin fminf minimum", "nn", &["min($0, $1)"]),
    is("clamp clip constrain", "nnn", &["min(max($0, $1), $2)"]),
    is("relu ramp", "n", &["max($0, 0)"]),
    is("lerp mix", "nnn", &["(#0 + (#1 - #0)*#2)"]),
    is("muladd fma", "nnn", &["(#0*#1 + #2)"]),
    is("iif iff ifelse where", "nnn", &["if($0, $1, $2)"]),
    is("step unitstep", "n", &["(#0 >= 0)"]),
    perhaps("heaviside heavisidetheta", "n", &["(#0 >= 0)", "((#0 > 0) + (#0 = 0)/2)"]).note("the two differ only at 0"),
    is("heaviside", "nn", &["if(#0 = 0, $1, #0 > 0)"]),
    is("logicaland", "nn", &["and($0, $1)"]),
    is("logicalor", "nn", &["or($0, $1)"]),
    is("logicalnot", "n", &["not($0)"]),
    is("xor logicalxor", "nn", &["(not($0) <> not($1))"]),
    is("random rnd randomreal", "", &["rand()"]),
    is("uniform", "nn", &["(#0 + (#1 - #0)*rand())"]),

    // Vectors and bodies.
    is("vec vec2 vector2 dvec2", "nn", &["vector($0, $1)"]),
    is("normsquared lengthsquared magnitudesquared sqrmagnitude", "v", &["sqr($0)"]),
    is("normalize normalise normalized unit", "v", &["(#0*(1/mag($0)))"]),
    is("dotproduct inner", "vv", &["dot($0, $1)"]),
    is("crossproduct perpdot", "vv", &["cross($0, $1)"]),
    is("kineticenergy", "", &["kinetic()"]),
];

/// What a call of `name` with `count` arguments may be, for the types of its arguments to decide.
pub fn calls(name: &str, count: usize, origin: Origin) -> impl Iterator<Item = &'static Habit> {
    CALLS.iter().filter(move |habit| {
        habit.takes.len() == count && habit.holds_in(origin) && habit.is_called(name)
    })
}

/// The reading of a function that elsewhere takes any count of numbers.
pub fn folded(name: &str, count: usize) -> Option<String> {
    // A template counts its arguments with one digit.
    if !(2..=10).contains(&count) {
        return None;
    }
    let sum = || Vec::from_iter((0..count).map(|place| format!("#{place}"))).join(" + ");
    match name {
        _ if count > 2 && is_among("max min and or", name) => {
            Some((1..count).fold("$0".to_owned(), |inner, next| {
                format!("{name}({inner}, ${next})")
            }))
        }
        "sum" => Some(format!("({})", sum())),
        "average" | "avg" | "mean" => Some(format!("(({})/{count})", sum())),
        _ => None,
    }
}

/// Whether any language calls `name` with so many arguments.
pub fn takes_count(name: &str, count: usize) -> bool {
    folded(name, count).is_some()
        || CALLS
            .iter()
            .any(|habit| habit.takes.len() == count && habit.is_called(name))
}

pub(super) fn has_name(name: &str) -> bool {
    CALLS.iter().any(|habit| habit.is_called(name))
}
