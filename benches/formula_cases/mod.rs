//! Ten formulas, each beside the closure that a careful programmer would write for it, and
//! three that capture other formulas.

use formula_sim::Query;
use formula_sim::prelude::*;

/// A formula or a closure that gives a number.
pub trait Side: Query<Gives = f64> + Copy {}
impl<T: Query<Gives = f64> + Copy> Side for T {}

/// What a benchmark does with each pair.
pub trait Compare {
    fn compare(&mut self, name: &str, sim: &Simulation, formula: impl Side, closure: impl Side);
}

/// Hands `$then` the list of `name: "formula", closure;`. They capture `$k` and `$ball`.
#[macro_export]
macro_rules! with_cases {
    ($then:ident, $k:ident, $ball:ident) => {
        $then! {
            weight: "-9.81*body[1].mass", |w: &World| -9.81 * w.body(1).mass();
            drive: "input[4]*sin(5*t)", |w: &World| w.input(4) * (5.0 * w.time()).sin();
            pulse: "if(and(0 < t, t <= 1), 50, 100)",
                |w: &World| if 0.0 < w.time() && w.time() <= 1.0 { 50.0 } else { 100.0 };
            spring: "-{k}*body[{ball}].p.x - 0.1*body[{ball}].v.x" (k = $k, ball = $ball),
                move |w: &World| {
                    let body = w.body($ball);
                    -$k * body.p().x - 0.1 * body.v().x
                };
            distance: "|body[1].p - body[2].p|",
                |w: &World| (w.body(1).p() - w.body(2).p()).magnitude();
            gravity: "-6.67e-11*body[1].mass*body[2].mass/sqr(body[1].p - body[2].p)",
                |w: &World| {
                    let (a, b) = (w.body(1), w.body(2));
                    -6.67e-11 * a.mass() * b.mass() / (a.p() - b.p()).magnitude_squared()
                };
            hardening: "-40*((constraint[5].length - 1)^3) - 2*constraint[5].dv.x",
                |w: &World| {
                    let spring = w.constraint(5);
                    -40.0 * (spring.length() - 1.0).powi(3) - 2.0 * spring.dv().x
                };
            drag: "-0.3*section(2, body[2].v)*|body[2].v|*body[2].v.x",
                |w: &World| {
                    let (body, v) = (w.body(2), w.body(2).v());
                    -0.3 * body.section(v) * v.magnitude() * v.x
                };
            chosen: "body[input[4]].mass*exp(-t/2)*sign(body[3].v.y)",
                |w: &World| {
                    let sign = if w.body(3).v().y >= 0.0 { 1.0 } else { -1.0 };
                    w.body(w.input(4)).mass() * (-w.time() / 2.0).exp() * sign
                };
            longest: "0.5*body[1].mass*sqr(body[1].v) + 0.5*body[2].mass*sqr(body[2].v) \
+ 0.5*body[2].moment*sqr(body[2].v.r) + 9.81*(body[1].mass*body[1].p.y \
+ body[2].mass*body[2].p.y) + 25*sqr(max(constraint[5].length - 1.25, 0)) \
- input[4]*cos(body[2].p.r - 0.125*t + pi/4)",
                |w: &World| {
                    let (a, b) = (w.body(1), w.body(2));
                    let stretch = (w.constraint(5).length() - 1.25).max(0.0);
                    0.5 * a.mass() * a.v().magnitude_squared()
                        + 0.5 * b.mass() * b.v().magnitude_squared()
                        + 0.5 * b.moment() * (b.v().r * b.v().r)
                        + 9.81 * (a.mass() * a.p().y + b.mass() * b.p().y)
                        + 25.0 * (stretch * stretch)
                        - w.input(4) * (b.p().r - 0.125 * w.time() + std::f64::consts::FRAC_PI_4).cos()
                };
        }
    };
}

/// Checks that the two sides of each pair give the same bits, and hands them to `bench`.
pub fn compare_all(bench: &mut impl Compare) {
    let mut scene = Scene::new();
    let ball = scene.add(Body::circle(0.1).mass(2.0).at(1.0, 2.0).velocity(3.0, -1.0));
    let plank = scene.add(
        Body::rectangle(2.0, 1.0)
            .at(-4.0, 6.0)
            .velocity(1.0, 2.0)
            .spin(0.5),
    );
    scene.add(Body::circle(0.5).at(8.0, -5.0).velocity(0.25, 4.0));
    scene.add(Input::slider("choice", 1.0..=3.0, 2.0));
    scene.add(Spring::new(ball, plank).stiffness(12.0));
    let mut sim = scene.start().expect("the scene is valid");
    sim.run_until(0.1).expect("the scene runs");

    let k = 50.0;
    macro_rules! compare {
        ($($name:ident: $text:literal $(($($named:tt)*))?, $closure:expr;)*) => {$(
            let (formula, closure) = (formula!($text $(, $($named)*)?), $closure);
            assert_eq!(sim.eval(formula), sim.eval(closure), "{formula}");
            bench.compare(stringify!($name), &sim, formula, closure);
        )*};
    }
    with_cases!(compare, k, ball);

    // Here the other side is the same text, written out in one formula.
    let pull = formula!("-{k}*body[{ball}].p.x");
    let drag = formula!("-0.3*|body[2].v|*body[2].v.x");
    compare! {
        composed: "2*{pull} + {drag}*input[4]" (pull = pull, drag = drag),
            formula!("2*(-{k}*body[{ball}].p.x) + (-0.3*|body[2].v|*body[2].v.x)*input[4]");
        untaken: "if(t > 1, {drag}, 0)" (drag = drag),
            formula!("if(t > 1, -0.3*|body[2].v|*body[2].v.x, 0)");
        shared: "{drag}/body[2].mass" (drag = drag),
            formula!("-0.3*|body[2].v|*body[2].v.x/body[2].mass");
    }
}

/// The work that is measured. Neither the world nor the captures are known to the optimiser here.
#[inline(never)]
pub fn evaluate_once(sim: &Simulation, side: &impl Side) -> f64 {
    sim.eval(*side)
}
