//! What a study has found, in the words that the terminal and the report both use.

use sim_core::{Fit, Mode, Optimum};

use crate::drawing::ticks::significant;

pub(crate) struct Findings {
    pub heading: &'static str,
    pub summary: String,
    /// The first is the header.
    pub rows: Vec<Vec<String>>,
}

fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

fn ending(has_converged: bool, runs: u64) -> String {
    let not = if has_converged { "" } else { "not " };
    format!("The search has {not}converged after {runs} runs.")
}

impl Findings {
    pub fn of_fit(quantity: &str, fit: &Fit) -> Self {
        let inputs = fit.inputs().map(|(id, name, value)| {
            let error = match fit.standard_error(id) {
                error if error.is_finite() => significant(error, 5),
                _ if fit.undetermined().contains(&id) => "undetermined".into(),
                _ => "unknown".into(),
            };
            row([name, &significant(value, 8), &error])
        });
        let (rows, squares) = (fit.rows().len(), significant(fit.sum_of_squares(), 8));
        let ending = ending(fit.converged(), fit.runs());
        Self {
            heading: "Fit",
            summary: format!(
                "{quantity} against {rows} rows leaves a sum of squares of {squares}. {ending}"
            ),
            rows: [row(["input", "value", "standard error"])]
                .into_iter()
                .chain(inputs)
                .collect(),
        }
    }

    pub fn of_optimum(quantity: &str, optimum: &Optimum) -> Self {
        let inputs = (optimum.inputs()).map(|(_, name, value)| row([name, &significant(value, 8)]));
        let (value, ending) = (
            significant(optimum.value(), 10),
            ending(optimum.converged(), optimum.runs()),
        );
        Self {
            heading: "Optimum",
            summary: format!("The best {quantity} is {value}. {ending}"),
            rows: [row(["input", "value"])]
                .into_iter()
                .chain(inputs)
                .collect(),
        }
    }

    pub fn of_modes(modes: &[Mode]) -> Self {
        let rows = (1..).zip(modes).map(|(number, mode): (usize, _)| {
            let [frequency, ratio] =
                [mode.frequency(), mode.damping_ratio()].map(|it| significant(it, 7));
            row([&number.to_string(), &frequency, &ratio, character(mode)])
        });
        let summary = match modes {
            [] => "Nothing can move.",
            _ => "Small motions about the first frame, with their undamped frequencies.",
        };
        let header = row(["mode", "frequency (Hz)", "damping ratio", "motion"]);
        Self {
            heading: "Modes",
            summary: summary.into(),
            rows: [header].into_iter().chain(rows).collect(),
        }
    }

    /// Where the free bodies are on the present frame.
    #[cfg(feature = "cli")]
    pub fn of_rest(sim: &sim_core::Simulation) -> Self {
        let view = sim_core::plumbing::view::View(sim);
        let bodies = view.layout().bodies.into_iter().zip(view.pose().bodies);
        let bodies: Vec<_> = bodies.filter(|(body, _)| !body.is_anchored).collect();
        let size = (bodies.iter()).fold(0.0, |most, (_, p)| p.magnitude().max(most));
        // Less than this share is what the search has left over.
        let tidy =
            |value: f64, size: f64| significant(value * f64::from(value.abs() > 1e-10 * size), 8);
        let rows = bodies.into_iter().map(|(body, p)| {
            let name = body.name.unwrap_or(body.id.to_string());
            row([&name, &tidy(p.x, size), &tidy(p.y, size), &tidy(p.r, 1.0)])
        });
        Self {
            heading: "Equilibrium",
            summary: "The run starts at rest, with these mass centres.".into(),
            rows: [row(["body", "x (m)", "y (m)", "angle (rad)"])]
                .into_iter()
                .chain(rows)
                .collect(),
        }
    }
}

pub(crate) fn character(mode: &Mode) -> &'static str {
    match (
        mode.is_unstable(),
        mode.is_free(),
        mode.damped_frequency() > 0.0,
    ) {
        (true, ..) => "unstable",
        (_, true, _) => "free",
        (.., true) => "swings",
        _ => "creeps",
    }
}
