//! Finds the object and the formula behind a force that has gone wrong.

use super::Dynamics;
use crate::constraints::Installed;
use crate::error::{ErrorKind, Fault, Rounded};
use crate::id::{ConstraintId, FORCE_FIELDS};
use crate::vector::Vector;

impl Dynamics {
    /// The fault for an acceleration that is not finite.
    #[cold]
    pub(super) fn blame_for_bad_force(&self) -> Fault {
        let is_bad = |a: &Vector| !(a.x + a.y + a.r).is_finite();
        let row = self.acceleration.iter().rposition(is_bad).unwrap_or(0);
        let (label, cause) = (&self.model.members[row].label, self.strongest_on(row));
        let state = match self.force[row] {
            force if force.is_finite() => "too large for its mass",
            _ => "not finite (infinite or NaN)",
        };
        let problem = format!("the force on {label} is {state}{cause}");
        Fault::new(ErrorKind::Value, problem)
    }

    /// One number that changes when any applied force, or any acceleration drive, does.
    pub fn blend_of_applied_forces(&self) -> f64 {
        let rows = self.mechanism.solver.equations.rows.iter();
        let drives = rows.filter(|row| row.sets_acceleration).map(|row| row.bias);
        let values = self
            .force
            .iter()
            .flat_map(|&force| <[f64; 3]>::from(force))
            .chain(drives);
        // Unequal weights keep equal and opposite forces from cancelling.
        values
            .zip(1..)
            .map(|(value, place)| value * f64::from(place).sqrt())
            .sum()
    }

    /// Says what puts the greatest force on the body in `row`, as the end of a sentence.
    pub fn strongest_on(&self, row: usize) -> String {
        self.strongest_among(row, |force, _| force != Vector::ZERO)
    }

    /// Likewise, among the fields and constraints that have formulas.
    pub fn formula_on(&self, row: usize) -> String {
        self.strongest_among(row, |_, id| {
            self.model.formulas.iter().any(|f| f.place.object() == id)
        })
    }

    /// `counts` takes a source's force and its ID.
    fn strongest_among(&self, row: usize, counts: impl Fn(Vector, u32) -> bool) -> String {
        let fields = self.model.fields.iter().zip(&self.field_forces);
        let fields = fields.map(|((index, _), forces)| {
            let (id, name) = FORCE_FIELDS[*index];
            (forces[row], id.0, name, Some(*index))
        });
        let is_attached = |c: &&Installed| c.bodies(&self.now.world).any(|body| body == row);
        let constraints = self
            .model
            .constraints
            .iter()
            .filter(is_attached)
            .map(|installed| {
                let ends = installed
                    .ends
                    .clone()
                    .filter(|&end| self.ends[end].body == row);
                let force = ends.fold(Vector::ZERO, |sum, end| sum + self.loads[end]);
                (force, installed.id, installed.label.as_str(), None)
            });
        let sources = fields.chain(constraints).filter(|s| counts(s.0, s.1));
        let strongest = sources.max_by(|a, b| size(a.0).total_cmp(&size(b.0)));
        let Some((force, id, name, field)) = strongest else {
            return self.formulas_of(self.now.world.body_in(row).id().map_or(0, u32::from), None);
        };
        let partner = field.and_then(|field| self.strongest_partner(field, row));
        let is_one_body_law = id == ConstraintId::FORCE_FIELD.0 && partner.is_none();
        let bad_component = <[f64; 3]>::from(force).iter().position(|c| !c.is_finite());
        let formulas = self.formulas_of(id, bad_component.filter(|_| is_one_body_law));
        format!(
            "; it comes from {name}{formulas}{}",
            partner.unwrap_or_default()
        )
    }

    /// The formulas of the object `id`, or only its `index`th.
    fn formulas_of(&self, id: u32, index: Option<usize>) -> String {
        let own = self
            .model
            .formulas
            .iter()
            .filter(|f| f.place.object() == id);
        let chosen = own
            .enumerate()
            .filter(|(i, _)| index.is_none_or(|index| index == *i));
        let sources = chosen.filter_map(|(_, formula)| formula.source);
        let sources: Vec<String> = sources.map(|source| source.to_string()).collect();
        if sources.is_empty() {
            return String::new();
        }
        format!(" ({})", sources.join(", "))
    }

    fn strongest_partner(&self, field: usize, row: usize) -> Option<String> {
        let world = &self.now.world;
        let law = world.pair_forces[field].as_ref()?;
        let strength = |other: usize| law.between(world, [row.min(other), row.max(other)]).abs();
        let others = world.bodies.rows().filter(|&other| other != row);
        let partner = others.max_by(|&a, &b| strength(a).total_cmp(&strength(b)))?;
        let distance = Rounded(world.body_in(row).length_to(world.body_in(partner)));
        let label = &self.model.members[partner].label;
        Some(format!(", between it and {label}, {distance} m away"))
    }
}

/// `total_cmp` ranks a NaN, once `abs` has cleared its sign, above infinity.
fn size(force: Vector) -> f64 {
    (force.x.abs() + force.y.abs() + force.r.abs()).abs()
}
