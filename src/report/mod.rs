//! A run as a web page, or as pictures.

mod animation;
#[cfg(feature = "cli")]
mod map;
mod markup;
mod modes;
mod page;
mod plot;
#[cfg(feature = "cli")]
mod sweep;

use std::path::Path;

use sim_core::plumbing::view::{FormulaView, View};
use sim_core::plumbing::write_whole;
use sim_core::{Error, Fit, Mode, Optimum, Simulation};

#[cfg(feature = "cli")]
pub(crate) use self::sweep::SweepReport;
use crate::drawing::chart::{Chart, Curve};
use crate::drawing::marks::Marks;
use crate::drawing::{Bounds, Layout, Pose, Reach};
use crate::findings::Findings;
use crate::thinned::Thinned;

/// How many places of objects are held for the animation, and the limits on its frames.
const PLACES: usize = 400_000;
const FRAMES: [usize; 2] = [16, 1600];

/// The animation, plots and formulas of a run, as one HTML page or as SVG pictures.
///
/// Give it each frame. It thins a long run, so its memory is bounded and the page stays under
/// 5 MB. Plots keep their peaks.
///
/// ```
/// use formula_sim::prelude::*;
///
/// # fn main() -> Result<(), Error> {
/// let mut scene = Scene::new();
/// scene.gravity(Gravity::vertical(9.81));
/// let ball = scene.add(Body::circle(0.1).velocity(2.0, 5.0));
/// scene.add(Meter::new("ball").y("height (m)", formula!("body[{ball}].p.y")));
///
/// let mut sim = scene.start()?;
/// let mut report = Report::new(&sim).title("A throw");
/// while sim.time() < 1.0 {
///     sim.step()?;
///     report.record(&sim);
/// }
/// assert!(report.html().contains("height (m)"));
/// # Ok(())
/// # }
/// ```
#[derive(Clone, Debug)]
pub struct Report {
    title: String,
    layout: Layout,
    first: Pose,
    poses: Thinned<Pose>,
    action: Bounds,
    reach: Reach,
    charts: Vec<Chart>,
    columns: usize,
    formulas: Vec<FormulaView>,
    /// Their values on the first frame.
    inputs: Vec<(String, f64)>,
    /// Their values on the first frame and the last.
    variables: Vec<(String, [f64; 2])>,
    marks: Marks,
    /// The simulation's count at the last frame recorded.
    firings: u64,
    warnings: Vec<String>,
    notes: Vec<String>,
    /// The parts of the page that studies have added.
    studies: String,
}

impl Report {
    /// A report that starts at the simulation's present frame.
    pub fn new(sim: &Simulation) -> Self {
        let (view, layout) = (View(sim), View(sim).layout());
        let objects = 1 + layout.bodies.len() + layout.constraints.len();
        let mut report = Self {
            title: "Simulation".into(),
            layout,
            first: view.pose(),
            poses: Thinned::new((PLACES / objects).clamp(FRAMES[0], FRAMES[1]), 2),
            action: Bounds::default(),
            reach: Reach::default(),
            charts: Chart::for_meters(sim.recording()),
            columns: sim.recording().series().len(),
            formulas: view.formulas().collect(),
            variables: view
                .variables()
                .map(|(id, name, value)| (format!("{id} {name}"), [value; 2]))
                .collect(),
            marks: Marks::default(),
            firings: view.firings().saturating_sub(sim.events().len() as u64),
            inputs: view.inputs().map(|(n, v)| (n.to_owned(), v)).collect(),
            warnings: Vec::new(),
            notes: Vec::new(),
            studies: String::new(),
        };
        report.record(sim);
        report
    }

    /// Sets the page's title.
    #[must_use]
    pub fn title(mut self, title: impl Into<String>) -> Self {
        self.title = title.into();
        self
    }

    /// Adds the simulation's present frame.
    ///
    /// # Panics
    /// If the simulation has more or fewer objects than the one that the report started with.
    pub fn record(&mut self, sim: &Simulation) {
        let (pose, readings) = (View(sim).pose(), View(sim).readings().collect::<Vec<_>>());
        let counts = |pose: &Pose| (pose.bodies.len(), pose.forces.len());
        assert!(
            counts(&pose) == counts(&self.first) && readings.len() == self.columns,
            "a report records one scene: make a new one for this simulation"
        );
        self.action.include(&self.layout, &self.first, &pose);
        self.reach.include(&self.layout, &pose);
        for chart in &mut self.charts {
            chart.push(pose.time, &readings);
        }
        self.poses.push(pose);
        for ((_, values), (.., value)) in self.variables.iter_mut().zip(View(sim).variables()) {
            values[1] = value;
        }
        let seen = std::mem::replace(&mut self.firings, View(sim).firings());
        let old = (sim.events().len()).saturating_sub(self.firings.saturating_sub(seen) as usize);
        sim.events()[old..]
            .iter()
            .for_each(|it| self.marks.push(it));
        let new_warnings = sim.warnings().iter().skip(self.warnings.len());
        self.warnings.extend(new_warnings.map(ToString::to_string));
    }

    /// Adds a notice to the top of the page, such as why the run ended early.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// Adds a fit of the `quantity` with this name: its inputs, its curve over the data, and its
    /// residuals.
    pub fn add_fit(&mut self, quantity: &str, fit: &Fit) {
        self.add_findings(&Findings::of_fit(quantity, fit));
        let mut rows: Vec<_> = fit.rows().iter().zip(fit.residuals()).collect();
        rows.sort_by(|a, b| a.0.0.total_cmp(&b.0.0));
        let data = Curve::through("data", true, rows.iter().map(|it| *it.0));
        let curve = Curve::through("fit", false, fit.curve().iter().copied());
        let residuals =
            Curve::through("data less fit", true, rows.iter().map(|it| (it.0.0, *it.1)));
        let charts = [
            (quantity, vec![data, curve]),
            ("Residuals", vec![residuals]),
        ];
        let charts = charts.map(|(name, curves)| Chart::of(name, "time (s)", curves));
        let figures = charts
            .iter()
            .map(|it| plot::svg(it, &self.marks, plot::FULL_DETAIL / 8));
        page::gallery(
            &mut self.studies,
            figures.map(|it| format!("<figure>{it}</figure>")),
            "plots",
        );
        self.add_warnings(fit.warnings());
    }

    /// Adds an optimum of the `quantity` with this name.
    pub fn add_optimum(&mut self, quantity: &str, optimum: &Optimum) {
        self.add_findings(&Findings::of_optimum(quantity, optimum));
        self.add_warnings(optimum.warnings());
    }

    /// Adds the modes about the simulation's present frame, with an animation of each.
    pub fn add_modes(&mut self, sim: &Simulation, modes: &[Mode]) {
        self.add_findings(&Findings::of_modes(modes));
        page::gallery(&mut self.studies, modes::figures(sim, modes), "modes");
    }

    pub(crate) fn add_findings(&mut self, findings: &Findings) {
        page::findings(&mut self.studies, findings);
    }

    /// A study repeats those of its best run.
    fn add_warnings(&mut self, warnings: &[String]) {
        let new = warnings.iter().filter(|it| !self.warnings.contains(it));
        self.notes.extend(new.cloned());
    }

    /// The page. It needs no other file and no network.
    pub fn html(&self) -> String {
        page::html(self)
    }

    /// The animation, as an SVG picture that plays in a browser.
    pub fn animation_svg(&self) -> String {
        animation::film(self, None).svg
    }

    /// Each meter's name, and its plot as an SVG picture.
    pub fn plot_svgs(&self) -> impl Iterator<Item = (&str, String)> {
        (self.charts.iter()).map(|chart| {
            (
                &*chart.name,
                plot::svg(chart, &self.marks, plot::FULL_DETAIL),
            )
        })
    }

    /// Writes the page, or only the animation if `path` ends in `.svg`.
    ///
    /// # Errors
    /// If the file cannot be written. An older file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        save_as(path.as_ref(), || self.html(), || self.animation_svg())
    }
}

/// Writes a page, or a picture if `path` ends in `.svg`.
fn save_as(
    path: &Path,
    page: impl Fn() -> String,
    picture: impl Fn() -> String,
) -> Result<(), Error> {
    let text = match path.extension() {
        Some(extension) if extension.eq_ignore_ascii_case("svg") => picture(),
        _ => page(),
    };
    write_whole(path, text.as_bytes())
}
