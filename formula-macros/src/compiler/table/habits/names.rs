//! Names that stand alone, and words that are no misspelling of ours.

use super::Origin::Library;
use super::{Habit, Origin, calls, fields, is, is_among, perhaps};
use crate::compiler::table::types::Kind;

#[rustfmt::skip]
static NAMES: &[Habit] = &[
    is("e", "", &["exp(1)"]).from(&[Library]),
    is("tau", "", &["(2*pi)"]).from(&[Library]),
    is("true", "", &["1"]),
    is("false", "", &["0"]),
    is("inf infinity", "", &["(1/0)"]),
    is("nan", "", &["(0/0)"]),
    is("mpi", "", &["pi"]),
    is("mpi2 fracpi2 halfpi", "", &["(pi/2)"]),
    is("mpi4 fracpi4", "", &["(pi/4)"]),
    is("twopi", "", &["(2*pi)"]),
    is("sqrt2 msqrt2", "", &["sqrt(2)"]),
    is("this", "", &["self"]),
    is("background", "", &["ground"]),
    is("random rnd", "", &["rand()"]),
    perhaps("e me", "", &["exp(1)"]),
    perhaps("world", "", &["ground"]),
    perhaps("now elapsed seconds", "", &["time"]),
    perhaps("degree degrees deg", "", &["(pi/180)"]).note("angles are in radians"),
    perhaps("ke kineticenergy", "", &["kinetic()"]),
];

/// Functions, quantities and plain words that the language has nothing for.
const UNTRANSLATED: &str = "
    erf erfc gamma lgamma gammaln beta factorial fact besselj bessel sawtooth triangle pulse rect tri
    dirac delta smoothstep interp interp1 diff deriv derivative grad gradient integral integrate quad
    cumsum prod median std var mode gcd lcm det inv trace real imag conj arg expm logm sqrtm modf frexp
    ldexp logb ilogb logit randn randi randint randrange randbetween normal gauss choice range linspace
    arange array zeros ones any all isnan isinf isfinite nand nor ifs switch case select piecewise
    roundup rounddown mround sqrtpi sumsq count index sort argmax argmin amax amin nanmax nanmin
    cotd secd cscd acoth asech acsch sincos cis wrap unwrap sat saturate div quotient
    area volume density energy potential work impulse pressure temperature gravity drag lift thrust
    stiffness damping restlength extension strain stress frequency period amplitude phase rate
    depth right left top bottom name color colour shape id
    times plus minus over of per by squared cubed none null nil eps epsilon end";

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega";

/// What `name` means where no brackets follow it.
pub fn name(name: &str, origin: Origin) -> Option<&'static Habit> {
    NAMES
        .iter()
        .find(|habit| habit.holds_in(origin) && habit.is_called(name))
}

/// The kind of object that `name[n]` looks up.
pub fn kind(name: &str) -> Option<Kind> {
    const KINDS: [(&str, Kind); 6] = [
        (
            "bodies object particle circle rectangle polygon",
            Kind::Body,
        ),
        ("points", Kind::Point),
        (
            "constraints spring damper rod rope joint pin motor actuator pulley gear separator",
            Kind::Constraint,
        ),
        ("outputs meter", Kind::Output),
        ("inputs slider control button", Kind::Input),
        ("variables var state", Kind::Variable),
    ];
    let found = KINDS.iter().find(|(names, _)| is_among(names, name));
    found.map(|&(_, kind)| kind)
}

/// Whether `name` is a word in its own right, however close it is to one of ours.
pub fn is_known_elsewhere(name: &str) -> bool {
    is_among(UNTRANSLATED, name)
        || is_among(GREEK, name)
        || calls::has_name(name)
        || fields::has_name(name)
}

/// Whether `name` stands for something that changes during a run, as no Rust value does.
pub fn names_motion(name: &str) -> bool {
    is_among(
        "x y v vx vy ax ay theta pos position vel velocity speed acceleration",
        name,
    )
}

/// Whether mathematics would multiply by `name` without a sign: `k`, `omega`, `v_0` or `m1`.
pub fn is_symbol(name: &str) -> bool {
    let stem = name.split('_').next().unwrap_or(name);
    let stem = stem.trim_end_matches(|letter: char| letter.is_ascii_digit());
    !name.ends_with('_') && (stem.chars().count() == 1 || is_among(GREEK, stem))
}

/// Whether `name`, in this letter case, can stand before the `.` of a function.
pub fn is_module(name: &str) -> bool {
    const MODULES: &str = "math Math Mathf MathF System cmath np numpy jnp torch sp sympy scipy linalg random special constants";
    MODULES.split(' ').any(|module| module == name)
}
