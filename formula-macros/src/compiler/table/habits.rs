//! What other languages and programs call things, and how this language says the same.

use super::{Kind, Type};

fn find(rows: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    let has_name = |names: &str| names.split(' ').any(|known| known == name);
    rows.iter()
        .find(|(names, _)| has_name(names))
        .map(|&(_, ours)| ours)
}

/// Our spelling of a name that stands alone.
pub fn constant(name: &str) -> Option<&'static str> {
    const ROWS: &[(&str, &str)] = &[
        ("true", "1"),
        ("false", "0"),
        ("e", "exp(1)"),
        ("inf infinity", "(1/0)"),
        ("this me", "self"),
        ("background world", "ground"),
        ("random", "rand()"),
        ("now", "time"),
        ("m_pi", "pi"),
    ];
    find(ROWS, name)
}

/// Our name for a word that is followed by brackets.
pub fn synonym(name: &str) -> Option<&'static str> {
    const ROWS: &[(&str, &str)] = &[
        ("bodies object particle circle rectangle polygon b", "body"),
        (
            "spring damper rod rope joint pin motor actuator pulley gear separator",
            "constraint",
        ),
        ("meter out", "output"),
        ("slider control button in", "input"),
        ("arccos", "acos"),
        ("arcsin", "asin"),
        ("arctan atn", "atan"),
        ("arctan2", "atan2"),
        ("fabs", "abs"),
        ("ceiling", "ceil"),
        ("log10 lg", "log"),
        ("power powf powi", "pow"),
        ("sgn signum", "sign"),
        ("square sq", "sqr"),
        ("root", "sqrt"),
        ("norm magnitude len", "mag"),
        ("fmod rem remainder modulo", "mod"),
        ("fmax maximum", "max"),
        ("fmin minimum", "min"),
        ("random rnd", "rand"),
        ("iif ifelse where select", "if"),
        ("vec vec2 vector2", "vector"),
        ("distance dist", "length"),
        ("kineticenergy", "kinetic"),
    ];
    find(ROWS, name)
}

/// A call of `name` with `count` arguments, in this language. `$0` is the first argument, and
/// `#0` the same in parentheses if it needs them beside an operator.
pub fn rewrite(name: &str, count: usize) -> Option<String> {
    if matches!(name, "max" | "min" | "and" | "or") && (3..=9).contains(&count) {
        return Some((1..count).fold("$0".to_owned(), |inner, next| {
            format!("{name}({inner}, ${next})")
        }));
    }
    let template = match (name, count) {
        ("atan", 2) => "atan2($0, $1)",
        ("if", 2) => "if($0, $1, 0)",
        ("length", 1) => "mag($0)",
        ("log", 2) => "(ln($0)/ln($1))",
        ("log2", 1) => "(ln($0)/ln(2))",
        ("hypot" | "mag", 2) => "mag(vector($0, $1))",
        ("angle", 2) => "angle(vector($0, $1))",
        ("rand", 2) => "(#0 + (#1 - #0)*rand())",
        ("groupcofm", 0) => "groupcofm(0)",
        ("round", 1) => "floor(#0 + 0.5)",
        ("trunc" | "int", 1) => "(#0 - mod($0, 1))",
        ("clamp", 3) => "min(max($0, $1), $2)",
        ("cbrt", 1) => "(sign($0)*pow(abs($0), 1/3))",
        ("cot", 1) => "(1/tan($0))",
        ("sec", 1) => "(1/cos($0))",
        ("csc", 1) => "(1/sin($0))",
        ("radians" | "rad", 1) => "(#0*pi/180)",
        ("degrees" | "deg", 1) => "(#0*180/pi)",
        ("step" | "heaviside", 1) => "(#0 >= 0)",
        ("xor", 2) => "(not($0) <> not($1))",
        ("normalize" | "unit", 1) => "(#0*(1/mag($0)))",
        _ => return None,
    };
    Some(template.to_owned())
}

/// How to read the field `name` from an `owner`, which is `#0`.
pub fn field(owner: Type, name: &str) -> Option<&'static str> {
    const MOTION: &[(&str, &str)] = &[
        ("position pos location", "#0.p"),
        ("velocity vel linvel", "#0.v"),
        ("acceleration acc accel", "#0.a"),
        ("x px", "#0.p.x"),
        ("y py", "#0.p.y"),
        ("r pr angle rotation theta orientation", "#0.p.r"),
        ("vx", "#0.v.x"),
        ("vy", "#0.v.y"),
        ("vr spin omega w angvel angularvelocity", "#0.v.r"),
        ("ax", "#0.a.x"),
        ("ay", "#0.a.y"),
        ("ar alpha angularacceleration", "#0.a.r"),
        ("speed", "|#0.v|"),
    ];
    const BODY: &[(&str, &str)] = &[
        ("m", "#0.mass"),
        ("q", "#0.charge"),
        ("i inertia momentofinertia", "#0.moment"),
        ("friction staticfriction", "#0.staticfric"),
        ("kineticfriction", "#0.kineticfric"),
        ("restitution bounce", "#0.elasticity"),
        ("com cm cog center centre", "#0.cofm"),
        ("force f", "#0.cofm.force"),
        ("torque", "#0.cofm.force.r"),
        ("offset", "#0.cofm.offset"),
        ("momentum", "(#0.mass*#0.v)"),
    ];
    const POINT: &[(&str, &str)] = &[
        ("f", "#0.force"),
        ("mass", "#0.body.mass"),
        ("moment", "#0.body.moment"),
        ("charge", "#0.body.charge"),
    ];
    const CONSTRAINT: &[(&str, &str)] = &[
        ("l len distance", "#0.length"),
        ("p position", "#0.dp"),
        ("v velocity", "#0.dv"),
        ("a acceleration", "#0.da"),
        ("f", "#0.force"),
        ("tension", "(-#0.force.x)"),
        ("torque", "#0.force.r"),
        ("point1 start", "#0.p1"),
        ("point2 end", "#0.p2"),
    ];
    const VECTOR: &[(&str, &str)] = &[
        ("z t theta rotation", "#0.r"),
        ("mag magnitude length len norm abs", "mag($0)"),
        ("angle", "angle($0)"),
    ];
    let name = &name.replace('_', "");
    match owner {
        Type::Object(Kind::Body) => find(BODY, name).or_else(|| find(MOTION, name)),
        Type::Object(Kind::Point) => find(POINT, name).or_else(|| find(MOTION, name)),
        Type::Object(Kind::Constraint) => find(CONSTRAINT, name),
        Type::Object(Kind::Output) => find(&[("y y0 value", "#0.y1")], name),
        Type::Vector => find(VECTOR, name),
        Type::Number => find(&[("value", "#0")], name),
        Type::Vertex | Type::Object(Kind::Input) => None,
    }
}
