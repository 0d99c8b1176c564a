//! What a scene is made of. Each kind has its builder, and says how it is checked and how it acts.

/// Writes a builder's methods that each keep one number in a field, which may be an `Option`.
macro_rules! number_setters {
    ($($(#[$doc:meta])* $method:ident($number:ident) => $field:ident $([$index:literal])?;)*) => {$(
        $(#[$doc])*
        pub fn $method(mut self, $number: impl $crate::Number) -> Self {
            self.$field$([$index])? = $crate::quantity::Quantity::new($number).into();
            self
        }
    )*};
}

mod body;
mod constraints;
mod event;
mod fields;
mod input;
mod meter;
mod object;
pub(crate) mod picture;
mod point;
pub(crate) mod references;
mod site;
mod variable;

pub use self::body::Body;
pub(crate) use self::body::Form;
pub use self::constraints::{
    Actuator, Damper, Drive, FloorFriction, Force, Gear, Motor, Pin, Pulley, RigidJoint, Rod, Rope,
    Separator, Slot, Spring, Torque, TorsionDamper, TorsionSpring,
};
pub(crate) use self::constraints::{Catch, Common, ConstraintPlan, End, Installed, Joint, Role};
pub use self::event::Event;
pub(crate) use self::event::{Cue, Trigger};
pub use self::fields::{AirResistance, ForceField, Gravity, InstructionSet};
pub(crate) use self::fields::{
    CutOff, Field, FieldPlan, Machine, Neighbours, add_pair_force, electrostatics,
};
pub use self::input::Input;
pub(crate) use self::input::{Control, missing_input};
pub use self::meter::Meter;
pub use self::object::Object;
pub(crate) use self::object::{Entry, Item};
pub(crate) use self::point::Anchor;
pub use self::point::{EndPoint, Point};
pub(crate) use self::site::{Draft, Member, Name, Site};
pub(crate) use self::variable::Register;
pub use self::variable::Variable;
