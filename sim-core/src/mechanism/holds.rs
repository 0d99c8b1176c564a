//! Finds the ropes that are taut and the shapes that touch.

use super::modes::HoldPoint;
use super::{Grip, Halt, Hold, Source, TOLERATED_OVERLAP};
use crate::collision::Frame;
use crate::dynamics::Dynamics;
use crate::islands::Islands;

/// An island with more contacts than this is a crowd from the outset.
pub(crate) const MOST_CONTACTS: usize = 64;

impl Dynamics {
    /// Sets `Modes::holds`. Those that were among the `previous` keep their modes as a first guess.
    /// The joints' equations must be current.
    pub(super) fn find_holds(&mut self, previous: &[Hold]) -> Result<(), Halt> {
        let mechanism = &mut self.mechanism;
        for acting in mechanism.acting.iter().filter(|a| a.is_one_sided) {
            let row = &mechanism.solver.equations.rows[acting.rows.start];
            let [_, slop] = self.allowance.grain_and_slop(row.size);
            if row.error <= slop {
                let was_taut = Hold::find(previous, Source::Joint(acting.index)).is_some();
                (mechanism.modes.holds).push(Hold::of_joint(
                    acting.index,
                    kept(row.error, slop),
                    was_taut,
                ));
            }
        }

        self.find_near_pieces();
        let (modes, world) = (&mut self.mechanism.modes, &self.now.world);
        let mut crowded = Vec::new();
        for &pieces in &self.collider.near {
            let bodies = self.collider.bodies(pieces);
            let is_ours = |&body: &usize| self.mobility[body].linear > 0.0;
            if !bodies.iter().any(is_ours) {
                continue;
            }
            let (source, pair) = (
                Source::Contact(pieces),
                self.collider.pair(pieces, |b| Frame::of(world, b)),
            );
            let before = Hold::find(previous, source);
            let was_pressed = |feature| {
                before.is_some_and(|hold| hold.pressed().any(|p| p.feature == Some(feature)))
            };
            let points = pair.touching(was_pressed).map(|feature| {
                feature.map(|feature| HoldPoint {
                    feature: Some(feature),
                    gap: kept(pair.touch(feature).gap, pair.slop()),
                    is_pressed: was_pressed(feature),
                })
            });
            let Some(first) = points[0] else { continue };
            // Only a body that has leapt gets this deep, and a crowd's solver can ease it out.
            let is_too_deep = -first.gap > modes.skin(pieces) + TOLERATED_OVERLAP * pair.size();
            if is_too_deep || bodies.iter().any(|&body| self.in_crowd[body]) {
                crowded.extend(bodies.into_iter().filter(is_ours));
            }
            let grip = before.map_or(Grip::Idle, |hold| hold.grip);
            modes.holds.push(Hold {
                source,
                points,
                grip,
            });
        }
        crowded.extend(self.bodies_in_large_islands());
        if crowded.is_empty() {
            Ok(())
        } else {
            Err(Halt::Crowded(crowded))
        }
    }

    fn bodies_in_large_islands(&self) -> Vec<usize> {
        let holds = &self.mechanism.modes.holds;
        if holds.len() <= MOST_CONTACTS {
            return Vec::new();
        }
        let contacts = holds
            .iter()
            .filter_map(Hold::pieces)
            .map(|p| self.collider.bodies(p));
        Islands::of_constraints(self).with_more_contacts_than(MOST_CONTACTS, contacts)
    }
}

/// The gap that a hold keeps. One as small as `slop` is error, which would add up if it were kept.
/// Undoing a deeper overlap would add energy.
fn kept(gap: f64, slop: f64) -> f64 {
    if gap < -slop { gap } else { 0.0 }
}
