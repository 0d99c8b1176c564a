//! The variables, the latest events, and the object that was clicked, as formulas name them.

use eframe::egui::{Grid, Ui};
use sim_core::Vector;
use sim_core::plumbing::view::View;

use super::session::Session;
use crate::drawing::ticks::significant;
use crate::drawing::{Owner, shortened};

/// The most variables, and the most firings, that are listed.
const MOST: [usize; 2] = [200, 8];

pub(super) fn show(ui: &mut Ui, session: &Session, selection: Option<Owner>) {
    let variables = View(session.sim()).variables().take(MOST[0]);
    let variables = variables.map(|(id, name, value)| (format!("{id} {name}"), value));
    section(ui, "Variables", variables.collect());
    let firings = session.firings().take(MOST[1]);
    section(
        ui,
        "Latest events (s)",
        firings.map(|it| (it.name().into(), it.time())).collect(),
    );
    object(ui, session, selection);
}

fn section(ui: &mut Ui, heading: &str, values: Vec<(String, f64)>) {
    if !values.is_empty() {
        ui.strong(heading);
        table(ui, heading, values);
        ui.separator();
    }
}

fn object(ui: &mut Ui, session: &Session, selection: Option<Owner>) {
    ui.add_space(4.0);
    let world = session.sim().world();
    let (id, identifier, name, values) = match selection {
        None => {
            ui.weak("Click an object to see its values. Drag to pan, and scroll to zoom.");
            return;
        }
        Some(Owner::Body(index)) => {
            let view = &session.layout.bodies[index];
            let body = world.body(view.id);
            let mut values = components([("p", body.p()), ("v", body.v()), ("a", body.a())]);
            let properties = [
                ("mass", body.mass()),
                ("moment", body.moment()),
                ("charge", body.charge()),
                ("staticfric", body.staticfric()),
                ("kineticfric", body.kineticfric()),
                ("elasticity", body.elasticity()),
            ];
            values.extend(properties.map(|(field, value)| (field.to_owned(), value)));
            (view.id.id(), view.id.to_string(), view.name.clone(), values)
        }
        Some(Owner::Constraint(index)) => {
            let view = &session.layout.constraints[index];
            let link = world.constraint(view.id);
            let vectors = [
                ("force", link.force()),
                ("dp", link.dp()),
                ("dv", link.dv()),
            ];
            let mut values = components(vectors);
            values.insert(0, ("length".into(), link.length()));
            let name = view
                .name
                .as_ref()
                .map(|name| format!("{name} ({})", view.kind));
            (
                view.id.id(),
                view.id.to_string(),
                name.or(Some(view.kind.clone())),
                values,
            )
        }
    };
    ui.heading(identifier);
    if let Some(name) = name {
        ui.label(shortened(&name, 80));
    }
    table(ui, "values", values);
    for formula in session
        .formulas
        .iter()
        .filter(|it| it.object == id)
        .take(MOST[0])
    {
        ui.add_space(4.0);
        ui.weak(shortened(&formula.role, 120));
        ui.monospace(shortened(
            formula.text.as_deref().unwrap_or("a Rust closure"),
            400,
        ));
        if !formula.captures.is_empty() {
            ui.label(shortened(&format!("with {}", formula.captures), 400));
        }
    }
}

fn table(ui: &mut Ui, key: &str, values: Vec<(String, f64)>) {
    let grid = Grid::new(key).striped(true).min_col_width(100.0);
    grid.show(ui, |ui| {
        for (field, value) in values {
            ui.monospace(shortened(&field, 28));
            ui.monospace(significant(value, 6));
            ui.end_row();
        }
    });
}

fn components(vectors: [(&str, Vector); 3]) -> Vec<(String, f64)> {
    let parts = vectors.into_iter().flat_map(|(field, vector)| {
        let axes = [("x", vector.x), ("y", vector.y), ("r", vector.r)];
        axes.map(|(axis, value)| (format!("{field}.{axis}"), value))
    });
    parts.collect()
}
