//! A run as a web page, or as pictures.

mod animation;
mod markup;
mod page;
mod plot;

use std::path::Path;

use sim_core::plumbing::view::View;
use sim_core::plumbing::write_whole;
use sim_core::{Error, Simulation, Source};

use crate::drawing::chart::Chart;
use crate::drawing::{Bounds, Layout, Pose, Reach};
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
    formulas: Vec<(String, Option<Source>)>,
    /// Their values on the first frame.
    inputs: Vec<(String, f64)>,
    warnings: Vec<String>,
    notes: Vec<String>,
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
            formulas: view.formulas().map(|(r, s)| (r.to_owned(), s)).collect(),
            inputs: view.inputs().map(|(n, v)| (n.to_owned(), v)).collect(),
            warnings: Vec::new(),
            notes: Vec::new(),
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
        let new_warnings = sim.warnings().iter().skip(self.warnings.len());
        self.warnings.extend(new_warnings.map(ToString::to_string));
    }

    /// Adds a notice to the top of the page, such as why the run ended early.
    pub fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// The page. It needs no other file and no network.
    pub fn html(&self) -> String {
        page::html(self)
    }

    /// The animation, as an SVG picture that plays in a browser.
    pub fn animation_svg(&self) -> String {
        animation::film(self).svg
    }

    /// Each meter's name, and its plot as an SVG picture.
    pub fn plot_svgs(&self) -> impl Iterator<Item = (&str, String)> {
        (self.charts.iter()).map(|chart| (&*chart.name, plot::svg(chart, plot::FULL_DETAIL)))
    }

    /// Writes the page, or only the animation if `path` ends in `.svg`.
    ///
    /// # Errors
    /// If the file cannot be written. An older file is then left as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        let text = match path.extension() {
            Some(extension) if extension.eq_ignore_ascii_case("svg") => self.animation_svg(),
            _ => self.html(),
        };
        write_whole(path, text.as_bytes())
    }
}
