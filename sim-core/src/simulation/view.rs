//! What a picture, a report or a window needs to know of a simulation.
#![allow(missing_docs, reason = "only formula-sim itself uses these")]

use std::ops::RangeInclusive;

pub use glamx::DVec2 as Vec2;

use super::Simulation;
use crate::id::{BodyId, ConstraintId, InputId};
use crate::quantity::description::Source;
use crate::scene::Scene;
use crate::scene::input::{Control, Input};
use crate::scene::object::Item;
use crate::vector::Vector;
use crate::world::storage::FIRST_BODY;

/// What does not change in a run.
#[derive(Clone, Debug)]
pub struct Layout {
    pub bodies: Vec<BodyView>,
    pub constraints: Vec<ConstraintView>,
}

#[derive(Clone, Debug)]
pub struct BodyView {
    pub id: BodyId,
    pub name: Option<String>,
    /// 0 unless it is a circle.
    pub radius: f64,
    /// From the mass centre, in the body's axes.
    pub corners: Vec<Vec2>,
    pub is_anchored: bool,
}

#[derive(Clone, Debug)]
pub struct ConstraintView {
    pub id: ConstraintId,
    pub name: Option<String>,
    /// Such as `spring`.
    pub sort: &'static str,
    pub ends: Vec<EndView>,
    /// A slot's path, from the mass centre of the first end's body and in its axes.
    pub track: Vec<Vec2>,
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
    /// Each constraint's `constraintforce`, or `None` while it is switched off.
    pub forces: Vec<Option<Vector>>,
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
        let (world, model) = (self.0.world(), &self.0.dynamics.model);
        let body = |row: usize| {
            let (shape, member) = (&world.shapes[row], &model.members[row]);
            BodyView {
                id: world.body_in(row).id().unwrap_or(crate::GROUND),
                name: name_in(&member.label),
                radius: shape.radius,
                corners: shape.corners.iter().map(|&c| c - shape.centre).collect(),
                is_anchored: !member.is_free,
            }
        };
        let end = |&point: &usize| EndView {
            body: world.points[point].body.checked_sub(FIRST_BODY),
            arm: world.points[point].arm,
        };
        let constraints = model.constraints.iter().map(|installed| ConstraintView {
            id: ConstraintId(installed.id),
            name: installed.name.clone(),
            sort: installed.sort,
            ends: world.ends[installed.ends.clone()].iter().map(end).collect(),
            track: installed.track.clone(),
        });
        Layout {
            bodies: world.bodies.rows().map(body).collect(),
            constraints: constraints.collect(),
        }
    }

    pub fn pose(self) -> Pose {
        let (world, dynamics) = (self.0.world(), &self.0.dynamics);
        let constraints = dynamics.model.constraints.iter().enumerate();
        let forces = constraints.map(|(index, installed)| {
            (dynamics.is_acting(index)).then(|| world.constraint(installed.id).force())
        });
        Pose {
            time: self.0.time(),
            bodies: world.bodies().map(|body| body.p()).collect(),
            forces: forces.collect(),
        }
    }

    /// The meters' present values, in the order of the recording's series.
    pub fn readings(self) -> impl Iterator<Item = f64> + 's {
        self.0.meters.readings(self.0.world())
    }

    /// Each input's name and present value.
    pub fn inputs(self) -> impl Iterator<Item = (&'s str, f64)> {
        let inputs = self.0.inputs.iter();
        inputs.map(|(id, input)| (input.name(), self.0.world().input(*id)))
    }

    /// Each formula's role and source. A closure has no source.
    pub fn formulas(self) -> impl Iterator<Item = (&'s str, Option<Source>)> {
        (self.0.formulas.iter()).map(|formula| (formula.role.as_str(), formula.source))
    }
}

/// The name in a label such as `body[3] "ball"`, where it stands in its `Debug` form.
fn name_in(label: &str) -> Option<String> {
    let mut chars = label.split_once('"')?.1.strip_suffix('"')?.chars();
    let mut name = String::new();
    while let Some(c) = chars.next() {
        name.push(match (c, (c == '\\').then(|| chars.next()).flatten()) {
            (_, Some('u')) => {
                let code: String = chars.by_ref().skip(1).take_while(|&c| c != '}').collect();
                char::from_u32(u32::from_str_radix(&code, 16).ok()?)?
            }
            (_, Some('n' | 'r' | 't' | '0')) => ' ',
            (_, Some(c)) | (c, None) => c,
        });
    }
    Some(name)
}
