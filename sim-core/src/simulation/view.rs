//! What a picture, a report or a window needs to know of a simulation.
#![allow(missing_docs, reason = "only formula-sim itself uses these")]

use std::ops::RangeInclusive;

use super::Simulation;
use crate::base::{BodyId, ConstraintId, InputId, OutputId, VariableId, Vec2, Vector};
use crate::elements::picture::Figure;
use crate::elements::{Control, Input, Item};
use crate::scene::Scene;
use crate::world::{COLUMNS, FIRST_BODY};

/// Above this many constraints, they are drawn at this size.
const FEW: usize = 40;
const SMALL: f64 = 0.45;

/// What does not change in a run.
#[derive(Clone, Debug)]
pub struct Layout {
    pub bodies: Vec<BodyView>,
    pub constraints: Vec<ConstraintView>,
    /// The size at which the constraints are drawn: 1, or less if they are many.
    pub size: f64,
}

#[derive(Clone, Debug)]
pub struct BodyView {
    pub id: BodyId,
    pub name: Option<String>,
    /// 0 unless it is a circle.
    pub radius: f64,
    /// The rim and then the holes, from the mass centre and in the body's axes. A circle has none.
    pub loops: Vec<Vec<Vec2>>,
    pub is_anchored: bool,
}

#[derive(Clone, Debug)]
pub struct ConstraintView {
    pub id: ConstraintId,
    pub name: Option<String>,
    /// Such as `spring`.
    pub kind: String,
    pub ends: Vec<EndView>,
    pub figures: Vec<Figure>,
}

#[derive(Clone, Copy, Debug)]
pub struct EndView {
    /// The index in `Layout::bodies`, or `None` on the ground.
    pub body: Option<usize>,
    /// From the mass centre, in the body's axes.
    pub arm: Vec2,
}

/// Where everything is on one frame. Its lists follow those of the `Layout`.
#[derive(Clone, Debug)]
pub struct Pose {
    pub time: f64,
    pub bodies: Vec<Vector>,
    /// The indices of the bodies that wait, rising.
    pub waiting: Vec<usize>,
    /// Each constraint's `constraintforce`, or `None` while it is switched off.
    pub forces: Vec<Option<Vector>>,
}

impl Pose {
    /// Where the body at `index` is, unless it waits.
    pub fn shown(&self, index: usize) -> Option<Vector> {
        (self.waiting.binary_search(&index).is_err()).then(|| self.bodies[index])
    }
}

#[derive(Clone, Debug)]
pub struct FormulaView {
    /// The ID of the object that has it.
    pub object: u32,
    pub role: String,
    /// On one line. A closure has none.
    pub text: Option<String>,
    /// The Rust values in its text, such as `k = 3`.
    pub captures: String,
}

#[derive(Clone, Debug)]
pub struct InputView {
    pub id: InputId,
    pub name: String,
    pub kind: InputKind,
    /// At the start.
    pub value: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub enum InputKind {
    Slider(RangeInclusive<f64>),
    Text,
    Button,
    Table,
}

impl InputView {
    fn of(id: u32, input: &Input) -> Self {
        Self {
            id: InputId(id),
            name: input.name().to_owned(),
            kind: match &input.control {
                Control::Slider(range) => InputKind::Slider(range.clone()),
                Control::Text => InputKind::Text,
                Control::Button => InputKind::Button,
                Control::Table(_) => InputKind::Table,
            },
            value: input.value,
        }
    }
}

pub fn inputs_of(scene: &Scene) -> Vec<InputView> {
    let inputs = scene.objects.iter().map(|(id, entry)| match &entry.0 {
        Item::Input(input) => Some(InputView::of(*id, input)),
        _ => None,
    });
    inputs.flatten().collect()
}

#[derive(Clone, Debug)]
pub struct ColumnView {
    pub output: OutputId,
    /// 0 for `x`, and 1 to 4 for `y1` to `y4`.
    pub index: usize,
    pub meter: String,
    pub label: String,
}

pub fn columns_of(scene: &Scene) -> Vec<ColumnView> {
    let mut columns = Vec::new();
    for (id, entry) in &scene.objects {
        if let Item::Meter(meter) = &entry.0 {
            let all = (meter.x.iter().zip(0..)).chain(meter.y.iter().zip(1..COLUMNS));
            columns.extend(all.map(|((label, _), index)| ColumnView {
                output: OutputId(*id),
                index,
                meter: meter.name.clone(),
                label: label.clone(),
            }));
        }
    }
    columns
}

pub fn duration_of(scene: &Scene) -> f64 {
    scene.settings.duration
}

pub fn frame_time_of(scene: &Scene) -> f64 {
    scene.settings.frame_time
}

/// Looks into a simulation, without adding to its public methods.
#[derive(Clone, Copy, Debug)]
pub struct View<'s>(pub &'s Simulation);

impl<'s> View<'s> {
    pub fn layout(self) -> Layout {
        let (world, model) = (self.0.world(), &self.0.model);
        let body = |row: usize| {
            let (shape, member) = (&world.shapes[row], &model.members[row]);
            BodyView {
                id: BodyId(member.id),
                name: member.name.clone(),
                radius: shape.radius,
                loops: shape.picture(),
                is_anchored: !member.is_free,
            }
        };
        let is_busy = model.constraints.len() > FEW;
        let size = if is_busy { SMALL } else { 1.0 };
        let end = |&point: &usize| EndView {
            body: world.points[point].body.checked_sub(FIRST_BODY),
            arm: world.points[point].arm,
        };
        let constraints = model.constraints.iter().map(|installed| ConstraintView {
            id: ConstraintId(installed.id),
            name: installed.name.clone(),
            kind: installed.kind.to_string(),
            ends: world.ends[installed.ends.clone()].iter().map(end).collect(),
            figures: installed.constraint.picture(size),
        });
        Layout {
            bodies: world.bodies.rows().map(body).collect(),
            constraints: constraints.collect(),
            size,
        }
    }

    pub fn pose(self) -> Pose {
        let world = self.0.world();
        let forces = self.0.model.constraints.iter().map(|installed| {
            let is_on =
                (installed.active_when.as_ref()).is_none_or(|it| it.holds(world).unwrap_or(false));
            let is_on = is_on && !world.bodies.any_waits(&installed.bodies);
            is_on.then(|| world.constraint(installed.id).force())
        });
        Pose {
            time: self.0.time(),
            bodies: world.bodies().map(|body| body.p()).collect(),
            waiting: (world.bodies.waiting().iter().map(|row| row - FIRST_BODY)).collect(),
            forces: forces.collect(),
        }
    }

    /// The meters' present values, in the order of the recording's series.
    pub fn readings(self) -> impl Iterator<Item = f64> + 's {
        (self.0.model.columns.iter()).map(move |column| column.reading(self.0.world()))
    }

    /// Each input's name and present value.
    pub fn inputs(self) -> impl Iterator<Item = (&'s str, f64)> {
        let inputs = self.0.model.inputs.iter();
        inputs.map(|(id, input)| (input.name(), self.0.world().input(*id)))
    }

    /// Each variable's handle, name and present value.
    pub fn variables(self) -> impl Iterator<Item = (VariableId, &'s str, f64)> {
        let variables = self.0.model.variables.iter();
        variables.map(|it| (VariableId(it.id), &*it.name, self.0.world().variable(it.id)))
    }

    /// How many events have fired since time 0, whether or not they are still recorded.
    pub fn firings(self) -> u64 {
        self.0
            .state
            .physics
            .progress
            .latches
            .iter()
            .map(|it| it.firings)
            .sum()
    }

    pub fn formulas(self) -> impl Iterator<Item = FormulaView> + 's {
        self.0.model.formulas.iter().map(|it| FormulaView {
            object: it.place.object(),
            role: it.role.clone(),
            text: it
                .source
                .map(|it| it.text.split_whitespace().collect::<Vec<_>>().join(" ")),
            captures: it.captures(),
        })
    }
}
