//! The identifier and values of the object that was clicked, as formulas name them.

use eframe::egui::{Grid, Ui};
use sim_core::Vector;

use super::session::Session;
use crate::drawing::ticks::significant;
use crate::drawing::{Owner, shortened};

pub(super) fn show(ui: &mut Ui, session: &Session, selection: Option<Owner>) {
    ui.add_space(4.0);
    let world = session.sim().world();
    let (identifier, name, values) = match selection {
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
            (view.id.to_string(), view.name.clone(), values)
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
    let grid = Grid::new("values").striped(true).min_col_width(100.0);
    grid.show(ui, |ui| {
        for (field, value) in values {
            ui.monospace(field);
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
