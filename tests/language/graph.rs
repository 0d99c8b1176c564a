//! What the graph of a formula tells the solver.

use std::f64::consts::PI;

use formula_sim::__private::graph::{
    Choice, Dependence, Enclosure, Graph, Interval, Jet, Leaf, Node, Property, ReadClass, Root,
    Scratch, SwitchKind,
};
use formula_sim::Compiled;
use formula_sim::plumbing::{FieldExpression, Place};
use formula_sim::prelude::*;

use crate::{assert_close, three_bodies};

/// A graph over `three_bodies`, at the start.
struct Bench {
    sim: Simulation,
    graph: Graph,
    branches: Vec<f64>,
    scratch: Scratch,
}

/// The jet of a leaf, with the time set to `time` and all else at rest.
fn at(time: f64) -> impl Fn(Node, Leaf, f64) -> Jet {
    move |_, leaf, value| match leaf {
        Leaf::Time => Jet::new(time, 1.0, 0.0),
        _ => Jet::constant(value),
    }
}

impl Bench {
    fn new() -> Self {
        let mut scene = three_bodies();
        scene.add_as(5, Point::local(BodyId::new(1), 0.1, 0.0));
        scene.add_as(
            6,
            Spring::new(PointId::new(5), BodyId::new(2)).stiffness(1.0),
        );
        Self {
            sim: scene.start().unwrap(),
            graph: Graph::default(),
            branches: Vec::new(),
            scratch: Scratch::default(),
        }
    }

    fn trace<Gives, Needs>(
        &mut self,
        formula: Formula<Gives, Needs, impl Compiled<Gives>>,
    ) -> Root {
        let root = formula.trace(
            &mut self.graph,
            self.sim.world(),
            Place::default(),
            [None; 2],
        );
        self.branches.resize(self.graph.switch_count(), 0.0);
        root
    }

    fn choose(&mut self, root: &Root, time: f64, decide: impl FnMut(&Choice) -> f64) -> Jet {
        let (world, branches) = (self.sim.world(), &mut self.branches);
        root.choose_with(
            &self.graph,
            world,
            branches,
            &mut self.scratch,
            at(time),
            decide,
        )
    }

    fn held(&mut self, root: &Root, time: f64) -> Jet {
        root.jet(
            &self.graph,
            self.sim.world(),
            &self.branches,
            &mut self.scratch,
            at(time),
        )
    }

    fn live_count(&mut self, root: &Root, time: f64) -> usize {
        self.choose(root, time, Choice::present);
        let world = self.sim.world();
        root.live_switches(&self.graph, world, &self.branches, &mut self.scratch)
            .count()
    }

    fn enclose(&mut self, root: &Root, times: Interval) -> Enclosure {
        let slope = Interval::point(1.0);
        let time = |_, _, _| Enclosure {
            value: times,
            slope,
        };
        root.enclose(
            &self.graph,
            self.sim.world(),
            &self.branches,
            &mut self.scratch,
            time,
        )
    }
}

#[test]
fn formulas_share_a_switch_however_it_is_spelled() {
    let mut bench = Bench::new();
    let speed = formula!("body[1].v.x");
    bench.trace(formula!("sign(body[1].v.x)"));
    bench.trace(formula!(
        "abs({speed}) + (0 < body[1].cofm.v.x) + max(-{speed}, 0)"
    ));
    assert_eq!(bench.graph.switch_count(), 1);
    bench.trace(formula!(
        "sign({speed} - body[2].v.x) + sign(body[2].v.x - {speed})"
    ));
    bench.trace(formula!("min(body[2].v.x, {speed})"));
    assert_eq!(bench.graph.switch_count(), 2);
}

#[test]
fn what_holds_still_between_switches_adds_none() {
    let mut bench = Bench::new();
    for (root, count) in [
        (bench.trace(formula!("if(and(t > 1, not(t > 2)), 5, t)")), 2),
        (
            bench.trace(formula!("(t > 1) + (t > 2) + (t > 3) > 1.5")),
            3,
        ),
        (bench.trace(formula!("if(mod(floor(t), 2), 1, -1)")), 1),
        (
            bench.trace(formula!(
                "if(rand < 0.5, floor(frame/2), sign(body[1].radius))"
            )),
            0,
        ),
        (bench.trace(formula!("if({k} > 1, t, abs(t))", k = 2)), 0),
        (bench.trace(formula!("1*|body[1].v| + atan2(1, t)")), 0),
    ] {
        assert_eq!(root.switches().count(), count, "{root:?}");
    }
}

#[test]
fn a_switch_in_an_arm_not_taken_is_not_live() {
    let mut bench = Bench::new();
    let root = bench.trace(formula!("if(t > 1, floor(t), 0)"));
    let kinds: Vec<SwitchKind> = root.switches().map(|(_, switch)| switch.kind).collect();
    assert_eq!(kinds, [SwitchKind::Sign, SwitchKind::Floor]);
    assert_eq!([0.5, 1.5].map(|time| bench.live_count(&root, time)), [1, 2]);
    let arguments = root
        .switches()
        .map(|(_, switch)| bench.graph.as_leaf(switch.argument));
    assert_eq!(arguments.collect::<Vec<_>>(), [None, Some(Leaf::Time)]);
}

#[test]
fn held_branches_continue_smoothly() {
    let mut bench = Bench::new();
    let root = bench.trace(formula!("abs(t - 1) + mod(t, 0.75) + ceil(t)"));
    bench.choose(&root, 0.5, Choice::present);
    assert_eq!(bench.held(&root, 3.0), Jet::new(-2.0 + 3.0 + 1.0, 0.0, 0.0));

    for turn in [1.0, -1.0] {
        let root = bench.trace(formula!("atan2({turn}*sin(t), cos(t))"));
        bench.choose(&root, 3.0, Choice::present);
        assert_close(bench.held(&root, 4.0).value, 4.0 * turn, 1e-15);
        assert_close(bench.held(&root, 4.0).rate, turn, 1e-15);
    }
}

#[test]
fn an_angle_along_the_axis_switches_at_the_origin() {
    let mut bench = Bench::new();
    let root = bench.trace(formula!("angle(vector(1 - t, 1*body[2].v.y))"));
    assert_eq!(bench.live_count(&root, 0.0), 2);
    assert_eq!(bench.held(&root, 2.0).value, 0.0);
    assert_eq!(bench.choose(&root, 2.0, Choice::present).value, PI);
}

#[test]
fn on_a_boundary_the_derivatives_can_decide() {
    let mut bench = Bench::new();
    let ahead = |choice: &Choice| match choice.is_on_boundary(0.0) {
        true => choice.ahead(),
        false => choice.present(),
    };
    // 0.1 + 0.2 lies one unit in the last place above 0.3.
    for (root, present, after) in [
        (bench.trace(formula!("t > 0.1 + 0.2")), 0.0, 1.0),
        (bench.trace(formula!("sign(-sqr(t - 0.3))")), 1.0, -1.0),
        (bench.trace(formula!("floor(2 - t/0.3)")), 1.0, 0.0),
        (bench.trace(formula!("abs(t - 0.3) > 0")), 0.0, 1.0),
        (bench.trace(formula!("t > 0.31")), 0.0, 0.0),
    ] {
        assert_eq!(bench.choose(&root, 0.3, Choice::present).value, present);
        assert_eq!(bench.choose(&root, 0.3, ahead).value, after);
    }
}

#[test]
fn a_length_of_0_has_the_derivatives_of_the_instant_after() {
    let mut bench = Bench::new();
    let root = bench.trace(formula!("|vector(3*t, -4*t)|*t + sqrt(body[2].v.x)"));
    assert_eq!(bench.held(&root, 0.0), Jet::new(0.0, 0.0, 10.0));
}

#[test]
fn it_tells_what_each_node_depends_on() {
    use Dependence as On;
    let mut bench = Bench::new();
    for (root, held, in_all) in [
        (
            bench.trace(formula!("t*sign(body[1].v.x)")),
            On::TIME,
            On::VELOCITIES,
        ),
        (
            bench.trace(formula!("constraint[6].length/length(1, 2)")),
            On::POSITIONS,
            On::NOTHING,
        ),
        (
            bench.trace(formula!("point[5].v.x")),
            On::POSITIONS | On::VELOCITIES,
            On::NOTHING,
        ),
        (
            bench.trace(formula!("body[input[4]].p.x")),
            On::SAMPLED | On::INPUTS,
            On::NOTHING,
        ),
        (
            bench.trace(formula!("body[1].mass*body[1].a.x")),
            On::PROPERTIES | On::LAGGED,
            On::NOTHING,
        ),
        (
            bench.trace(formula!("ground.p.x + body[9].p.x + body[1].radius")),
            On::NOTHING,
            On::NOTHING,
        ),
    ] {
        assert_eq!(bench.graph.varies_with(root.outputs()[0]), held);
        assert_eq!(bench.graph.depends_on(root.outputs()[0]), held | in_all);
    }
}

#[test]
fn it_tells_what_each_leaf_reads() {
    use ReadClass::{Held, Lagged, Meter, Sampled, Vertex};
    let mut bench = Bench::new();
    let root = bench.trace(formula!(
        #[allow(dimension_mismatch)]
        "point[5].body.width + body[2].vertex[3].x + output[7].y2 + frame + kinetic + constraintforce(6).x"
    ));
    let mut leaves = root.leaves().map(|(_, leaf)| leaf);
    let (body, which) = (BodyId::new(1), Property::Width);
    assert_eq!(leaves.nth(1), Some(Leaf::Property { body, which }));
    let classes: Vec<ReadClass> = root
        .leaves()
        .filter_map(|(_, leaf)| match leaf {
            Leaf::Read(id) => Some(bench.graph.read(id).class),
            _ => None,
        })
        .collect();
    let meter = Meter(OutputId::new(7), 2);
    assert_eq!(
        classes,
        [Sampled, Vertex(BodyId::new(2)), meter, Held, Lagged]
    );
}

#[test]
fn a_field_is_traced_for_the_bodies_given() {
    let mut bench = Bench::new();
    let (world, place) = (bench.sim.world(), Place::new(3, 1));
    let noise = formula!("rand*other.mass");
    let law = formula!("{noise} + rand*self.mass/length(self, other) + body[other.mass].radius");
    let compiled = FieldExpression::<()>::prepare(&law, world, place);
    for ids in [[1, 2], [1, 3], [2, 3]] {
        let root = law.trace(
            &mut bench.graph,
            world,
            place,
            ids.map(|id| Some(BodyId::new(id))),
        );
        let expected = compiled(world.body(ids[0]), world.body(ids[1]));
        assert_eq!(
            root.free_value(&bench.graph, world, &mut bench.scratch),
            expected
        );
    }
}

#[test]
fn objects_with_computed_ids_have_the_compiled_values() {
    let mut bench = Bench::new();
    let [one, five, six] = [1, 5, 6].map(|id| formula!("input[4] - 2.5 + {id}"));
    macro_rules! compare {
        ($($text:literal)*) => {$(
            let formula = formula!($text);
            let root = bench.trace(formula);
            root.free_value(&bench.graph, bench.sim.world(), &mut bench.scratch);
            let found: Vec<f64> = root.outputs().iter().map(|&node| bench.scratch.value(node)).collect();
            assert_eq!(found, <[f64; 3]>::from(bench.sim.eval(formula)), "{formula}");
        )*};
    }
    compare! {
        "body[{one}].p + 2*point[{five}].body.v + 3*constraint[{six}].p2.body.cofm.p"
        "point[{five}].offset + 2*point[{five}].v + 3*constraint[{six}].p1.p*body[{one}].mass"
        "vector(length({one}, point[{five} + 9].body), constraint[{six}].length*input[{one} + 3])"
        "point[{five}].body.cofm.offset + vector(length({one}, 2), section({one}, constraint[{six}].dv))"
    }
}

/// Halves a stretch of time until each piece is clear of `level`, or is a nanosecond long. Gives
/// the first piece that is not clear, and the count of enclosures.
fn first_crossing(
    bench: &mut Bench,
    root: &Root,
    level: f64,
    times: Interval,
) -> (Option<f64>, usize) {
    let (mut pending, mut count) = (vec![times], 0);
    while let Some(piece) = pending.pop() {
        count += 1;
        if !bench.enclose(root, piece).value.contains(level) {
            continue;
        }
        let middle = piece.low.midpoint(piece.high);
        if piece.high - piece.low < 1e-9 {
            return (Some(middle), count);
        }
        pending.extend([
            Interval::new(middle, piece.high),
            Interval::new(piece.low, middle),
        ]);
    }
    (None, count)
}

#[test]
fn bisection_on_bounds_finds_a_narrow_feature_quickly() {
    let mut bench = Bench::new();
    let spike = formula!("exp(-sqr((t - 1.007)/0.0001))");
    for (root, level, expected) in [
        (bench.trace(formula!("abs(t - 5)")), 0.001, 4.999),
        (bench.trace(formula!("sqr(t - 5)")), 1e-6, 4.999),
        (
            bench.trace(formula!("sin(200*t)")),
            0.99,
            0.99_f64.asin() / 200.0,
        ),
        (bench.trace(spike), (-1.0_f64).exp(), 1.0069),
    ] {
        bench.choose(&root, 0.0, Choice::present);
        let (found, count) = first_crossing(&mut bench, &root, level, Interval::new(0.0, 10.0));
        assert!(
            (found.unwrap() - expected).abs() < 1e-9 && count < 80,
            "{found:?} after {count}"
        );
    }
}

#[test]
fn bounds_across_a_pole_or_out_of_a_domain_are_the_whole_line() {
    let mut bench = Bench::new();
    for root in [
        bench.trace(formula!("1/(t - 1)")),
        bench.trace(formula!("tan(t)")),
        bench.trace(formula!("sqrt(t - 1)")),
        bench.trace(formula!("(t - 1)^(-3)")),
    ] {
        let Enclosure { value, slope } = bench.enclose(&root, Interval::new(0.0, 2.0));
        assert_eq!([value, slope], [Interval::WHOLE; 2]);
    }
}

#[test]
fn evaluating_allocates_nothing() {
    let mut bench = Bench::new();
    let root = bench.trace(formula!("if(t > 1, mod(t, 2), 1*kinetic)*point[5].p.x"));
    bench.scratch = Scratch::new(&bench.graph);
    let allocations = allocation_counter::measure(|| {
        assert_eq!(bench.live_count(&root, 1.5), 3);
        bench.held(&root, 1.5);
        bench.enclose(&root, Interval::new(1.0, 2.0));
    });
    assert_eq!(allocations.count_total, 0);
}
