//! The graph's values, derivatives and bounds, on seeded random formulas.
//!
//! `formula!` takes no text at run time. So one formula holds every operation, and a captured number
//! chooses among them; tracing folds that choice away. A random formula is a tree of these.

use formula_sim::__private::graph::{Enclosure, Graph, Interval, Jet, Leaf, Node, Root, Scratch};
use formula_sim::plumbing::{Expression, Place};
use formula_sim::prelude::*;
use formula_sim::{Compiled, NeedsNothing};

const OPERATIONS: usize = 54;
const LEAVES: usize = 14;
const FRAME_TIME: f64 = 1.0 / 1024.0;
const FRAMES: usize = 1024;
const GRAVITY: f64 = 2.0;

type Part<Code> = Formula<f64, NeedsNothing, Code>;

fn operation(
    n: usize,
    a: Part<impl Compiled<f64>>,
    b: Part<impl Compiled<f64>>,
) -> Part<impl Compiled<f64>> {
    formula!(
        #[allow(too_long)]
        "if({n}<1, {a}+{b}, if({n}<2, {a}-{b}, if({n}<3, {a}*{b}, if({n}<4, {a}/{b},
        if({n}<5, {a}%{b}, if({n}<6, {a}^{b}, if({n}<7, -{a}, if({n}<8, {a}<{b},
        if({n}<9, {a}<={b}, if({n}<10, {a}>{b}, if({n}<11, {a}>={b}, if({n}<12, {a}={b},
        if({n}<13, {a}<>{b}, if({n}<14, abs({a}), if({n}<15, acos({a}), if({n}<16, acosh({a}),
        if({n}<17, angle(vector({a}, {b})), if({n}<18, asin({a}), if({n}<19, asinh({a}),
        if({n}<20, atan({a}), if({n}<21, atan2({a}, {b}), if({n}<22, atanh({a}),
        if({n}<23, ceil({a}), if({n}<24, cos({a}), if({n}<25, cosh({a}),
        if({n}<26, cross(vector({a}, 2), vector({b}, {a})),
        if({n}<27, dot(vector({a}, 2), vector({b}, {a})), if({n}<28, exp({a}),
        if({n}<29, floor({a}), if({n}<30, ln({a}), if({n}<31, log({a}),
        if({n}<32, mag(vector({a}, {b})), if({n}<33, max({a}, {b}), if({n}<34, min({a}, {b}),
        if({n}<35, mod({a}, 0.1), if({n}<36, pow({a}, 3), if({n}<37, sign({a}),
        if({n}<38, sin(pi*{a}), if({n}<39, sinh({a}), if({n}<40, sqr({a}),
        if({n}<41, sqr(vector({a}, {b})), if({n}<42, sqrt({a}), if({n}<43, tan({a}),
        if({n}<44, tanh({a}), if({n}<45, and({a}, {b}), if({n}<46, or({a} > 0, {b}),
        if({n}<47, not({a}), if({n}<48, if({a} > 0.5, {b}, +{a}), if({n}<49, {a}^(-2),
        if({n}<50, abs({a})^1.5, if({n}<51, {a}^15, if({n}<52, sign({a} - {b}),
        if({n}<53, |{a}*vector({b}, 1) - vector(1, {a})*{b}|,
        (-vector({a}, {b}) + (+vector({b}, 1))).x
        )))))))))))))))))))))))))))))))))))))))))))))))))))))"
    )
}

fn leaf(random: &mut fastrand::Rng) -> Part<impl Compiled<f64> + use<>> {
    formula!(
        #[allow(too_long, dimension_mismatch)]
        "if({n}<1, {c}, if({n}<2, t, if({n}<3, {c}*time + 1, if({n}<4, body[1].p.x,
        if({n}<5, body[1].p.y, if({n}<6, body[2].v.y, if({n}<7, body[2].p.r,
        if({n}<8, point[3].p.x, if({n}<9, point[3].p.y - 5, if({n}<10, point[3].v.x,
        if({n}<11, point[3].v.y, if({n}<12, length(1, 2)/4, if({n}<13, constraint[4].length/8,
        input[5]*body[1].mass)))))))))))))",
        n = random.usize(..LEAVES),
        c = 4.0 * random.f64() - 2.0,
    )
}

/// Each frame of two bodies in free flight.
fn flight() -> Vec<World> {
    let mut scene = Scene::new();
    scene
        .frame_time(FRAME_TIME)
        .gravity(Gravity::vertical(GRAVITY));
    let ball = scene.add(Body::circle(0.1).mass(2.0).at(-0.8, 0.3).velocity(2.1, 0.2));
    let plank = Body::polygon([(0.0, 0.0), (1.0, 0.0), (0.0, 0.5)]).at(0.1, 5.0);
    let plank = scene.add(plank.velocity(-0.4, 1.1).angle(-0.9).spin(2.3));
    let tip = scene.add(Point::local(plank, 0.7, -0.2));
    scene.add(Spring::new(ball, tip).stiffness(0.0));
    scene.add(Input::slider("gain", 0.0..=2.0, 1.0));
    let mut sim = scene.start().unwrap();
    let frame = |_| {
        let world = sim.world().clone();
        sim.step().unwrap();
        world
    };
    (0..FRAMES).map(frame).collect()
}

fn leaf_jet(world: &World, leaf: Leaf, value: f64) -> Jet {
    match leaf {
        Leaf::Time => Jet::new(value, 1.0, 0.0),
        Leaf::Motion { body, component } => {
            let v = world.body(body).v();
            let rates = [v.x, v.y, v.r, 0.0, -GRAVITY, 0.0, 0.0, 0.0, 0.0];
            Jet::new(
                value,
                rates[usize::from(component)],
                rates[usize::from(component) + 3],
            )
        }
        _ => Jet::constant(value),
    }
}

/// A formula's root, with the branches of one frame held.
struct Held {
    graph: Graph,
    root: Root,
    branches: Vec<f64>,
    scratch: Scratch,
}

impl Held {
    fn new(formula: Part<impl Compiled<f64>>, world: &World) -> Self {
        let (mut graph, mut scratch) = (Graph::default(), Scratch::default());
        let root = formula.trace(&mut graph, world, Place::default(), [None; 2]);
        let mut branches = vec![0.0; graph.switch_count()];
        root.choose(&graph, world, &mut branches, &mut scratch);
        Self {
            graph,
            root,
            branches,
            scratch,
        }
    }

    fn value(&mut self, world: &World) -> f64 {
        self.root
            .value(&self.graph, world, &self.branches, &mut self.scratch)
    }

    fn jet(&mut self, world: &World) -> Jet {
        let leaves = |_, leaf, value| leaf_jet(world, leaf, value);
        self.root.jet(
            &self.graph,
            world,
            &self.branches,
            &mut self.scratch,
            leaves,
        )
    }

    /// Bounds each leaf by its values on these frames.
    fn enclose(&mut self, frames: &[World]) -> Enclosure {
        let mut bounds: Vec<(Node, Enclosure)> = Vec::new();
        for world in frames {
            self.jet(world);
            for (place, (node, _)) in self.root.leaves().enumerate() {
                let jet = self.scratch.jet(node);
                let (value, slope) = (Interval::point(jet.value), Interval::point(jet.rate));
                match bounds.get_mut(place) {
                    Some((_, known)) => {
                        (known.value, known.slope) =
                            (known.value.hull(value), known.slope.hull(slope))
                    }
                    None => bounds.push((node, Enclosure { value, slope })),
                }
            }
        }
        let leaves = |node, _, _| bounds.iter().find(|known| known.0 == node).unwrap().1;
        self.root.enclose(
            &self.graph,
            &frames[0],
            &self.branches,
            &mut self.scratch,
            leaves,
        )
    }
}

fn agree(found: f64, expected: f64, tolerance: f64) -> bool {
    let are_close =
        expected.is_finite() && (found - expected).abs() <= tolerance * expected.abs().max(1.0);
    are_close || found == expected || (found.is_nan() && expected.is_nan())
}

/// Central differences over 1, 2 and 4 frames, extrapolated twice. `None` where they have not
/// converged, as beside a pole.
fn richardson(mut value: impl FnMut(isize) -> f64) -> Option<[f64; 2]> {
    let centre = value(0);
    let [fine, middle, coarse] = [1, 2, 4].map(|frames| {
        let (after, before, h) = (value(frames), value(-frames), frames as f64 * FRAME_TIME);
        [
            (after - before) / (2.0 * h),
            (after - 2.0 * centre + before) / (h * h),
        ]
    });
    let [first, second] = [0, 1].map(|order| {
        let better = (4.0 * fine[order] - middle[order]) / 3.0;
        let worse = (4.0 * middle[order] - coarse[order]) / 3.0;
        (centre.abs() < 1e3 && (better - worse).abs() < 1e-5 * better.abs().max(1.0))
            .then_some((16.0 * better - worse) / 15.0)
    });
    Some([first?, second?])
}

/// Checks a formula around one frame. Tells whether finite differences gave a verdict.
fn check(formula: Part<impl Compiled<f64>>, frames: &[World], random: &mut fastrand::Rng) -> bool {
    let now = random.usize(64..FRAMES - 64);
    let mut held = Held::new(formula, &frames[now]);
    let case = |held: &Held| format!("on frame {now} of {:?}", held.root);

    let compiled = formula.value(&frames[now], Place::default());
    let (value, jet) = (held.value(&frames[now]), held.jet(&frames[now]));
    assert!(
        agree(value, compiled, 1e-10),
        "{value} for {compiled} {}",
        case(&held)
    );
    assert!(
        agree(jet.value, value, 0.0),
        "{jet:?} for {value} {}",
        case(&held)
    );

    let reach = 1 << random.usize(..7);
    let stretch = &frames[now - reach..=now + reach];
    let bounds = held.enclose(stretch);
    for world in stretch {
        let jet = held.jet(world);
        let slack = Interval::new(-1e-12, 1e-12) * jet.rate.abs().max(1.0);
        let is_inside = bounds.value.contains(jet.value)
            && (!jet.rate.is_finite() || (bounds.slope + slack).contains(jet.rate));
        assert!(
            is_inside || !jet.value.is_finite(),
            "{jet:?} outside {bounds:?} {}",
            case(&held)
        );
    }

    let differences = richardson(|offset| held.value(&frames[now.strict_add_signed(offset)]));
    let Some([rate, acceleration]) = differences else {
        return false;
    };
    assert!(
        agree(jet.rate, rate, 1e-7) && agree(jet.acceleration, acceleration, 1e-5),
        "{jet:?} for {rate} and {acceleration} {}",
        case(&held)
    );
    true
}

#[test]
fn derivatives_agree_with_finite_differences_and_bounds_hold_every_sample() {
    let (frames, mut random) = (flight(), fastrand::Rng::with_seed(11));
    for n in 0..OPERATIONS {
        let mut verdicts = 0;
        for _ in 0..24 {
            let shallow = operation(n, leaf(&mut random), leaf(&mut random));
            verdicts += usize::from(check(shallow, &frames, &mut random));
            let [a, b] = [(); 2].map(|()| {
                operation(
                    random.usize(..OPERATIONS),
                    leaf(&mut random),
                    leaf(&mut random),
                )
            });
            verdicts += usize::from(check(operation(n, a, b), &frames, &mut random));
        }
        assert!(verdicts >= 5, "operation {n} was checked {verdicts} times");
    }
}

#[test]
fn every_operation_has_the_compiled_value_on_awkward_numbers() {
    const INFINITY: f64 = f64::INFINITY;
    let awkward = [
        0.0,
        -0.0,
        1.0,
        -1.0,
        0.1,
        -2.5,
        1e20,
        INFINITY,
        -INFINITY,
        f64::NAN,
    ];
    let sim = Scene::new().start().unwrap();
    // Multiplying by a function of the time, which is 1, keeps the graph from folding them.
    let moving = |x: f64, rate: f64| formula!("{x}*(1 + {rate}*t)");
    for n in 0..OPERATIONS {
        for (a, b) in awkward.into_iter().flat_map(|a| awkward.map(|b| (a, b))) {
            let formula = operation(n, moving(a, 1.0), moving(b, 2.0));
            let (found, expected) = (
                Held::new(formula, sim.world()).value(sim.world()),
                sim.eval(formula),
            );
            assert!(
                agree(found, expected, 1e-14),
                "operation {n} of {a} and {b}: {found} for {expected}"
            );
        }
    }
}
