//! What `Scene::add` takes.

use std::sync::Arc;

use super::body::Body;
use super::constraints::{Common, ConstraintPlan};
use super::event::Event;
use super::input::Input;
use super::meter::Meter;
use super::point::Point;
use super::variable::Variable;
use crate::base::{BodyId, EventId, InputId, ObjectKind, OutputId, PointId, VariableId};

/// Something that can be added to a scene: a body, point, constraint, input, meter, variable
/// or event.
///
/// Only this library implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an object that a scene can hold",
    note = "`add` takes a body, point, constraint, input, meter, variable or event; force fields \
            have methods of their own, such as `scene.gravity(..)`"
)]
pub trait Object {
    /// The handle that `add` returns.
    type Handle: Copy;

    #[doc(hidden)]
    fn handle(id: u32) -> Self::Handle;

    #[doc(hidden)]
    fn into_entry(self) -> Entry;
}

/// Any object. No path outside the crate names it, which seals `Object`.
#[derive(Clone, Debug)]
pub struct Entry(pub(crate) Item);

#[derive(Clone, Debug)]
pub(crate) enum Item {
    Body(Box<Body>),
    Point(Point),
    Constraint(Box<Common>, Arc<dyn ConstraintPlan>),
    Input(Input),
    Meter(Meter),
    Variable(Variable),
    Event(Event),
}

impl Entry {
    pub(crate) fn kind(&self) -> ObjectKind {
        match self.0 {
            Item::Body(_) => ObjectKind::Body,
            Item::Point(_) => ObjectKind::Point,
            Item::Constraint(..) => ObjectKind::Constraint,
            Item::Input(_) => ObjectKind::Input,
            Item::Meter(_) => ObjectKind::Output,
            Item::Variable(_) => ObjectKind::Variable,
            Item::Event(_) => ObjectKind::Event,
        }
    }

    /// How messages name the object: `body[3] "ball"`, or `constraint[4] (spring)`.
    pub(crate) fn label(&self, id: u32) -> String {
        let (kind, name) = match &self.0 {
            Item::Body(body) => (None, body.name.as_deref()),
            Item::Point(_) => (None, None),
            Item::Constraint(common, _) => (Some(common.kind), common.name.as_deref()),
            Item::Input(input) => (None, Some(input.name())),
            Item::Meter(meter) => (None, Some(meter.name.as_str())),
            Item::Variable(variable) => (None, Some(variable.name.as_str())),
            Item::Event(event) => (None, event.name.as_deref()),
        };
        let kind = kind.map_or(String::new(), |kind| format!(" ({kind})"));
        let name = name.map_or(String::new(), |name| format!(" {name:?}"));
        format!("{}[{id}]{name}{kind}", self.kind())
    }

    pub(crate) fn as_input_mut(&mut self) -> Option<&mut Input> {
        match &mut self.0 {
            Item::Input(input) => Some(input),
            _ => None,
        }
    }
}

macro_rules! objects {
    ($($object:ident => $handle:ident;)*) => {$(
        impl Object for $object {
            type Handle = $handle;

            fn handle(id: u32) -> $handle {
                $handle(id)
            }

            fn into_entry(self) -> Entry {
                Entry(Item::$object(self.into()))
            }
        }
    )*};
}

objects! {
    Body => BodyId;
    Point => PointId;
    Input => InputId;
    Meter => OutputId;
    Variable => VariableId;
    Event => EventId;
}
