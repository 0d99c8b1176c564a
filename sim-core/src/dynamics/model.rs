//! What a scene is made of, once it is built.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::driven::Driven;
use super::properties::Varying;
use crate::constraints::Installed;
use crate::fields::Field;
use crate::quantity::parameter::Placed;
use crate::scene::input::Table;
use crate::vector::Vector;
use crate::world::World;
use crate::world::storage::{GROUND_ROW, Property};

/// What the physics knows of a body beyond its numbers.
#[derive(Clone, Debug, Default)]
pub(crate) struct Member {
    pub label: String,
    /// Whether forces move it.
    pub is_free: bool,
    pub collides: bool,
}

/// The parts of a scene that do not change as it runs.
#[derive(Default)]
pub(crate) struct Model {
    /// By body row.
    pub members: Vec<Member>,
    pub driven: Vec<Driven>,
    pub varying: Vec<Varying>,
    /// Each with its index in `FORCE_FIELDS`.
    pub fields: Vec<(usize, Arc<dyn Field>)>,
    pub constraints: Vec<Installed>,
    /// Each with its input's row.
    pub tables: Vec<(usize, Table)>,
    /// The formulas that are evaluated at every stage.
    pub formulas: Vec<Arc<Placed>>,
    /// Rows of bodies that pass through each other, the lower first.
    pub exempt_pairs: BTreeSet<[usize; 2]>,
}

impl Model {
    pub fn with_room(rows: usize) -> Self {
        let mut members = vec![Member::default(); rows];
        members[GROUND_ROW].label = "the ground".into();
        Self {
            members,
            ..Self::default()
        }
    }

    pub fn exempt(&mut self, [a, b]: [usize; 2]) {
        self.exempt_pairs.insert([a.min(b), a.max(b)]);
    }
}

/// The inverses of a body's mass and moment: 0 where forces do not move it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mobility {
    pub linear: f64,
    pub angular: f64,
}

impl Mobility {
    pub(super) fn of(world: &World, row: usize, is_moved: bool) -> Self {
        let inverse = |property| match world.bodies.property(row, property) {
            value if value > 0.0 && is_moved => value.recip(),
            _ => 0.0,
        };
        Self {
            linear: inverse(Property::Mass),
            angular: inverse(Property::Moment),
        }
    }

    /// The acceleration that a force gives, or the change of velocity that an impulse does.
    #[inline(always)]
    pub fn times(self, force: Vector) -> Vector {
        Vector::from_parts(force.linear() * self.linear, force.r * self.angular)
    }
}
