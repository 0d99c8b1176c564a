//! Formulas and their values in one scene, as an independent evaluator computed them.

mod scene;

use formula_sim::__private::graph::{Graph, Scratch};
use formula_sim::plumbing::Place;
use formula_sim::prelude::*;
use formula_sim::{Compiled, NeedsNothing};

/// The table has 15 significant digits.
const TOLERANCE: f64 = 1e-12;

trait Components {
    fn components(self) -> Vec<f64>;
}

impl Components for f64 {
    fn components(self) -> Vec<f64> {
        vec![self]
    }
}

impl Components for Vector {
    fn components(self) -> Vec<f64> {
        vec![self.x, self.y, self.r]
    }
}

/// A formula's text and value.
type Evaluated = (&'static str, Vec<f64>);

/// How a formula is evaluated.
#[derive(Clone, Copy)]
enum Way {
    Compiled,
    /// Through the solver's graph, with its branches chosen and then held.
    Traced,
}

fn components<Gives: Components>(
    sim: &Simulation,
    way: Way,
    formula: Formula<Gives, NeedsNothing, impl Compiled<Gives>>,
) -> Vec<f64> {
    if let Way::Compiled = way {
        return sim.eval(formula).components();
    }
    let (mut graph, mut scratch, world) = (Graph::default(), Scratch::default(), sim.world());
    let root = formula.trace(&mut graph, world, Place::default(), [None; 2]);
    let mut branches = vec![0.0; graph.switch_count()];
    root.choose(&graph, world, &mut branches, &mut Scratch::default());
    root.value(&graph, world, &branches, &mut scratch);
    root.outputs()
        .iter()
        .map(|&node| scratch.value(node))
        .collect()
}

// Many of the formulas are random, and make no physical sense.
macro_rules! evaluated {
    ($sim:ident, $way:expr, $($formula:tt)*) => {{
        let formula = formula!(
            #[allow(power_precedence, chained_comparison, dimension_mismatch, always_zero)]
            #[allow(instant_equality, not_a_number, fractional_power, percent_sign)]
            $($formula)*
        );
        (formula.text(), components($sim, $way, formula))
    }};
}

macro_rules! evaluate {
    ($($text:literal { $($tokens:tt)* })*) => {
        fn quoted(sim: &Simulation, way: Way) -> Vec<Evaluated> {
            vec![$(evaluated!(sim, way, $text)),*]
        }

        fn unquoted(sim: &Simulation) -> Vec<Evaluated> {
            vec![$(evaluated!(sim, Way::Compiled, $($tokens)*)),*]
        }
    };
}
include!("formulas.rs");

#[test]
fn every_line_of_the_table_holds() {
    assert_table_holds(|sim| quoted(sim, Way::Compiled));
}

#[test]
fn every_line_of_the_table_holds_in_the_graph() {
    assert_table_holds(|sim| quoted(sim, Way::Traced));
}

#[test]
fn every_line_of_the_table_holds_without_quotes() {
    assert_table_holds(unquoted);
}

fn assert_table_holds(form: fn(&Simulation) -> Vec<Evaluated>) {
    let evaluated = form(&scene::conformance_scene().start().unwrap());
    let lines: Vec<&str> = include_str!("values.tsv").lines().collect();
    assert_eq!(evaluated.len(), lines.len());

    let mut wrong = Vec::new();
    for ((text, found), line) in evaluated.into_iter().zip(lines) {
        let mut columns = line.split('\t');
        assert_eq!(columns.next(), Some(text), "formulas.rs is out of step");
        let expected: Vec<f64> = columns.map(|value| value.parse().unwrap()).collect();
        let agrees = |(found, expected): (&f64, &f64)| {
            (found - expected).abs() <= TOLERANCE * expected.abs().max(1.0)
        };
        if found.len() != expected.len() || !found.iter().zip(&expected).all(agrees) {
            wrong.push(format!("{text} is {found:?}, not {expected:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
