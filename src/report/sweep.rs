//! A sweep's page: a curve or a map of each meter's last value.

use std::path::Path;

use sim_core::Error;

use super::markup::put;
use super::{map, page, plot, save_as};
use crate::drawing::chart::{Chart, Curve};
use crate::drawing::ticks::significant;
use crate::findings::Findings;

/// A curve of no more runs than this also has a dot for each.
const FEW_RUNS: usize = 60;
/// No page has room for more rows than this.
const MOST_ROWS: usize = 5000;

pub(crate) struct SweepReport<'a> {
    pub title: &'a str,
    /// Of the `swept` inputs, the time, and the meters.
    pub headings: &'a [String],
    pub swept: usize,
    /// One that is short has failed.
    pub rows: &'a [Vec<f64>],
    /// How many runs there were to be.
    pub wanted: u64,
    pub notes: &'a [String],
}

impl SweepReport<'_> {
    /// Writes the page, or only its first picture if `path` ends in `.svg`.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        let empty = || {
            plot::svg(
                &Chart::of("No run has ended", "", Vec::new()),
                &Default::default(),
                1,
            )
        };
        save_as(
            path,
            || self.html(),
            || self.pictures().next().unwrap_or_else(empty),
        )
    }

    fn html(&self) -> String {
        let mut out = page::opening(self.title);
        let has_failed = |row: &&Vec<f64>| row.len() < self.headings.len();
        let (done, failed) = (self.rows.len(), self.rows.iter().filter(has_failed).count());
        put!(
            out,
            "<p class=\"aside\">A sweep, with {done} of {} runs done. ",
            self.wanted
        );
        put!(
            out,
            "{} failed.</p>\n",
            if failed == 0 {
                "None".into()
            } else {
                failed.to_string()
            }
        );
        page::notices(&mut out, self.notes.iter());
        let figures = self.pictures().map(|it| format!("<figure>{it}</figure>"));
        page::gallery(&mut out, figures, "plots");
        let rows = self.rows.iter().take(MOST_ROWS).map(|row| {
            let cell = |index| {
                row.get(index)
                    .map_or("failed".into(), |&it| significant(it, 7))
            };
            (0..self.headings.len()).map(cell).collect()
        });
        let findings = Findings {
            heading: "Runs",
            summary: "The time at which each ended, and the meters' last values.".into(),
            rows: [self.headings.to_vec()].into_iter().chain(rows).collect(),
        };
        page::findings(&mut out, &findings);
        out + "</body>\n</html>\n"
    }

    /// With three inputs or more, there is a map of the last two for each value of the others.
    fn pictures(&self) -> impl Iterator<Item = String> {
        let held = self.swept.saturating_sub(2);
        let groups: Vec<_> = self.rows.chunk_by(|a, b| a[..held] == b[..held]).collect();
        // The time matters only if it differs, or is all there is.
        let times = || self.rows.iter().filter_map(|row| row.get(self.swept));
        let has_time = times().zip(times().skip(1)).any(|(a, b)| a != b)
            || self.headings.len() == self.swept + 1;
        let columns = (self.swept + 1..self.headings.len()).chain(has_time.then_some(self.swept));
        let (columns, count): (Vec<usize>, _) = (columns.collect(), groups.len());
        (0..columns.len() * count)
            .map(move |it| self.picture(groups[it % count], held, columns[it / count]))
    }

    fn picture(&self, rows: &[Vec<f64>], held: usize, column: usize) -> String {
        let value = |row: &Vec<f64>| row.get(column).copied().unwrap_or(f64::NAN);
        let mut name = self.headings[column].clone();
        if self.swept == 1 {
            let points = || rows.iter().map(|row| (row[0], value(row)));
            let dots = (rows.len() <= FEW_RUNS).then(|| Curve::through("runs", true, points()));
            let curves = [Curve::through("last value", false, points())]
                .into_iter()
                .chain(dots);
            let chart = Chart::of(&name, &self.headings[0], curves.collect());
            return plot::svg(&chart, &Default::default(), plot::FULL_DETAIL / 4);
        }
        for (heading, &value) in self.headings.iter().zip(&rows[0][..held]) {
            put!(name, ", {heading} = {}", significant(value, 5));
        }
        let cells: Vec<_> = rows
            .iter()
            .map(|row| [row[held], row[held + 1], value(row)])
            .collect();
        map::svg(
            &name,
            [&self.headings[held], &self.headings[held + 1]],
            &cells,
        )
    }
}
