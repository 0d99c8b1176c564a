//! The HTML page.

use super::animation::{self, Film};
use super::markup::{Text, put};
use super::{Report, plot};
use crate::drawing::chart::Chart;
use crate::drawing::marks::Marks;
use crate::drawing::ticks::significant;
use crate::findings::Findings;

/// In bytes: for all the plots, and for each list or table.
pub(super) const PLOTS_BUDGET: usize = 1_500_000;
const LIST_BUDGET: usize = 150_000;
const LEAST_DETAIL: usize = 64;
const LONGEST_NAME: usize = 200;
const LONGEST_SENTENCE: usize = 2000;

/// The page as far as its title.
pub(super) fn opening(title: &str) -> String {
    let title = Text(title, LONGEST_NAME);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<h1>{title}</h1>\n",
        include_str!("page.css")
    )
}

pub(super) fn notices<'t>(out: &mut String, texts: impl Iterator<Item = &'t String>) {
    let notice =
        |text: &String| format!("<p class=\"notice\">{}</p>", Text(text, LONGEST_SENTENCE));
    let left_out = fill(out, texts.map(notice), LIST_BUDGET);
    mention(out, left_out, "warnings");
}

pub(super) fn findings(out: &mut String, findings: &Findings) {
    let (heading, summary) = (findings.heading, Text(&findings.summary, LONGEST_SENTENCE));
    put!(
        out,
        "<h2>{heading}</h2>\n<p class=\"aside\">{summary}</p>\n"
    );
    put!(out, "<div class=\"findings\"><table class=\"list\">\n");
    let rows = findings.rows.iter().enumerate().map(|(index, row)| {
        let tag = if index == 0 { "th" } else { "td" };
        let cells = row
            .iter()
            .map(|it| format!("<{tag}>{}</{tag}>", Text(it, LONGEST_NAME)));
        format!("<tr>{}</tr>", cells.collect::<String>())
    });
    let left_out = fill(out, rows, LIST_BUDGET);
    put!(out, "</table></div>\n");
    mention(out, left_out, "rows");
}

/// Figures side by side. `what` they are is also their class.
pub(super) fn gallery(out: &mut String, figures: impl Iterator<Item = String>, what: &str) {
    put!(out, "<div class=\"{what}\">\n");
    let left_out = fill(out, figures, PLOTS_BUDGET);
    put!(out, "</div>\n");
    mention(out, left_out, what);
}

pub(super) fn html(report: &Report) -> String {
    let film = animation::film(report, Some(report.studies.len()));
    let mut out = opening(&report.title);
    summary(&mut out, report, &film);
    notices(&mut out, report.notes.iter().chain(&report.warnings));
    if !report.studies.is_empty() {
        put!(out, "{}<h2>The run</h2>\n", report.studies);
    }
    player(&mut out, &film);
    plots(&mut out, &report.charts, &report.marks);

    let events = report.marks.tallies().map(|it| {
        let times: Vec<_> = it.times.iter().map(|&time| significant(time, 9)).collect();
        let more = match it.count > times.len() {
            true => format!(" … {} ({} in all)", significant(it.last, 9), it.count),
            false => String::new(),
        };
        let (name, times) = (Text(&it.name, LONGEST_NAME), times.join(", "));
        format!("<tr><td>{name}</td><td>{times}{more}</td></tr>")
    });
    table(&mut out, "Events", ["Event", "Fired at (s)"], events);
    let variables = report.variables.iter().map(|(name, values)| {
        let (name, [first, last]) = (
            Text(name, LONGEST_NAME),
            values.map(|it| significant(it, 10)),
        );
        format!("<tr><td>{name}</td><td>{first} → {last}</td></tr>")
    });
    table(
        &mut out,
        "Variables",
        ["Variable", "First and last value"],
        variables,
    );

    let inputs = report.inputs.iter().map(|(name, value)| {
        let (name, value) = (Text(name, LONGEST_NAME), significant(*value, 10));
        format!("<tr><td>{name}</td><td>{value}</td></tr>")
    });
    table(&mut out, "Inputs", ["Input", "Value at the start"], inputs);
    let formulas = report.formulas.iter().map(|it| {
        let formula = it.text.as_ref().map_or("a Rust closure".into(), |text| {
            let with = if it.captures.is_empty() { "" } else { " with " };
            let [text, captures] = [text, &it.captures].map(|it| Text(it, LONGEST_SENTENCE));
            format!("<code>{text}</code>{with}{captures}")
        });
        let role = Text(it.role.trim_start_matches("the "), 2 * LONGEST_NAME);
        format!("<tr><td>{role}</td><td>{formula}</td></tr>")
    });
    table(&mut out, "Formulas", ["What it gives", "Formula"], formulas);
    let script = concat!(include_str!("view.js"), include_str!("player.js"));
    out + &format!("<script type=\"module\">\n{script}</script>\n</body>\n</html>\n")
}

fn summary(out: &mut String, report: &Report, film: &Film) {
    let count =
        |count: usize, one, many| format!("{count} {}", if count == 1 { one } else { many });
    let bodies = count(report.layout.bodies.len(), "body", "bodies");
    let constraints = match report.layout.constraints.len() {
        0 => String::new(),
        some => format!(" and {}", count(some, "constraint", "constraints")),
    };
    let [start, end] = [0, film.times.len() - 1].map(|frame| significant(film.times[frame], 7));
    let frames = count(report.poses.seen() as usize, "frame", "frames");
    put!(out, "<p class=\"aside\">{bodies}{constraints}, ");
    put!(out, "from {start} s to {end} s in {frames}.");
    if (film.times.len() as u64) < report.poses.seen() {
        put!(
            out,
            " The animation shows {} of the frames.",
            film.times.len()
        );
    }
    if !film.is_complete {
        put!(
            out,
            " It draws only a sample of the objects, to keep this page small."
        );
    }
    put!(out, "</p>\n");
}

fn player(out: &mut String, film: &Film) {
    let times: Vec<String> = film.times.iter().map(|&t| significant(t, 7)).collect();
    let [x, y, scale] = film.view;
    let (last, times, seconds) = (times.len() - 1, times.join(" "), film.seconds);
    put!(
        out,
        "<figure id=\"film\" data-seconds=\"{seconds:.3}\" data-times=\"{times}\" \
         data-view=\"{x:e} {y:e} {scale:e}\">\n{}{}\
         <div id=\"controls\" hidden><button id=\"play\">Pause</button>\
         <input id=\"frame\" type=\"range\" max=\"{last}\" value=\"0\" aria-label=\"Frame\">\
         <output id=\"clock\"></output><select id=\"speed\" aria-label=\"Speed\">\
         <option value=\"0.1\">0.1×</option><option value=\"0.25\">0.25×</option>\
         <option value=\"1\" selected>1×</option><option value=\"4\">4×</option>\
         </select><span><button id=\"zoom-out\" aria-label=\"Zoom out\">−</button> \
         <button id=\"zoom-in\" aria-label=\"Zoom in\">+</button> \
         <button id=\"fit\">Fit view</button> <select id=\"follow\" aria-label=\"Follow\">\
         <option value=\"\">Follow nothing</option></select></span></div>\n</figure>\n",
        film.svg,
        film.close_ups
    );
}

fn plots(out: &mut String, charts: &[Chart], marks: &Marks) {
    if charts.is_empty() {
        return;
    }
    let (mut detail, mut figures) = (plot::FULL_DETAIL, String::new());
    let left_out = loop {
        let all = charts.iter().map(|chart| figure(chart, marks, detail));
        let left_out = fill(&mut figures, all, PLOTS_BUDGET);
        if left_out == 0 || detail <= LEAST_DETAIL {
            break left_out;
        }
        (detail, figures) = (detail / 2, String::new());
    };
    put!(
        out,
        "<h2>Meters</h2>\n<div class=\"plots\">\n{figures}</div>\n"
    );
    mention(out, left_out, "meters");
}

fn figure(chart: &Chart, marks: &Marks, detail: usize) -> String {
    let mut out = format!(
        "<figure>{}<table class=\"numbers\">",
        plot::svg(chart, marks, detail)
    );
    put!(
        out,
        "<tr><td></td><th>lowest</th><th>highest</th><th>last</th></tr>"
    );
    for curve in &chart.curves {
        put!(out, "<tr><th>{}</th>", Text(&curve.label, LONGEST_NAME));
        for value in curve.extremes().into_iter().chain([curve.last()]) {
            put!(out, "<td>{}</td>", significant(value, 6));
        }
        put!(out, "</tr>");
    }
    out + "</table></figure>"
}

fn table(
    out: &mut String,
    heading: &str,
    [left, right]: [&str; 2],
    rows: impl ExactSizeIterator<Item = String>,
) {
    if rows.len() > 0 {
        put!(out, "<h2>{heading}</h2>\n<table class=\"list\">\n");
        put!(out, "<tr><th>{left}</th><th>{right}</th></tr>\n");
        let left_out = fill(out, rows, LIST_BUDGET);
        put!(out, "</table>\n");
        mention(out, left_out, &heading.to_lowercase());
    }
}

/// Appends items until one no longer fits in `budget` bytes. Returns how many are left out.
fn fill(out: &mut String, mut items: impl Iterator<Item = String>, budget: usize) -> usize {
    let limit = out.len() + budget;
    while let Some(item) = items.next() {
        if out.len() + item.len() >= limit {
            return 1 + items.size_hint().0;
        }
        put!(out, "{item}\n");
    }
    0
}

fn mention(out: &mut String, left_out: usize, what: &str) {
    if left_out > 0 {
        put!(
            out,
            "<p class=\"aside\">{left_out} more {what} are left out, "
        );
        put!(out, "to keep this page small.</p>\n");
    }
}
