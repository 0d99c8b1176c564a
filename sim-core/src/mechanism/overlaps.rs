//! Bodies that overlap without having collided: from the start, or since a joint let them go.

use crate::collision::{Bounds, Exemptions, Frame, Piece};
use crate::dynamics::Dynamics;
use crate::error::Rounded;
use crate::vector::Vec2;
use crate::warning::Warnings;
use crate::world::World;

/// The overlap, as a share of the smaller body's size, that contacts keep as they find it.
pub(crate) const TOLERATED_OVERLAP: f64 = 2e-3;
/// An overlap below this share is how a user rounds a position, and earns no warning.
const ROUNDED: f64 = 1e-6;
/// Overlaps past this many are only counted.
const MOST_NAMED: usize = 20;

impl Dynamics {
    /// Sets `Collider::near` to the pieces that may be touching now.
    pub fn find_near_pieces(&mut self) {
        self.search_pieces(|world, piece| {
            piece.swept(&Frame::of(world, piece.body), Vec2::ZERO, 0.0, 0.0)
        });
    }

    /// Sets `Collider::near` to the pieces that may collide and whose `bounds` overlap.
    pub fn search_pieces(&mut self, bounds: impl Fn(&World, &Piece) -> Bounds) {
        let exemptions = Exemptions {
            model: &self.model,
            is_on: &self.mechanism.modes.is_on,
            ghosts: &self.mechanism.modes.ghosts,
        };
        (self.collider).search(exemptions, |piece| bounds(&self.now.world, piece));
    }

    /// Lets the bodies that overlap at the start stay as deep as they are, and warns of them.
    pub fn allow_first_overlaps(&mut self, warnings: &mut Warnings) {
        self.find_near_pieces();
        let (world, mut named) = (&self.now.world, Vec::new());
        for &pieces in &self.collider.near {
            let pair = self.collider.pair(pieces, |body| Frame::of(world, body));
            let depth = -pair.separation();
            if depth > pair.slop() + ROUNDED * pair.size() {
                self.mechanism.modes.skins.push((pieces, depth));
                named.push((self.collider.bodies(pieces), depth));
            }
        }
        named.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        named.dedup_by_key(|overlap| overlap.0);
        for &(bodies, depth) in named.iter().take(MOST_NAMED) {
            let ([a, b], depth) = (
                bodies.map(|body| &self.model.members[body].label),
                Rounded(depth),
            );
            let message = format!(
                "{a} and {b} overlap by {depth} m at the start. They will sink no deeper, and are \
                 not pushed apart"
            );
            warnings.add(0.0, message);
        }
        if let Some(more) = named.len().checked_sub(MOST_NAMED).filter(|&more| more > 0) {
            warnings.add(
                0.0,
                format!("{more} more pairs of bodies overlap at the start"),
            );
        }
    }

    /// Takes back as much of each allowed overlap as the bodies have given up.
    pub fn shed_overlaps(&mut self) {
        let (collider, world) = (&self.collider, &self.now.world);
        self.mechanism.modes.skins.retain_mut(|(pieces, depth)| {
            let pair = collider.pair(*pieces, |body| Frame::of(world, body));
            *depth = depth.min(-pair.separation());
            *depth > 0.0
        });
        self.forget_parted_ghosts();
    }

    pub(super) fn forget_parted_ghosts(&mut self) {
        let (collider, world) = (&self.collider, &self.now.world);
        (self.mechanism.modes.ghosts).retain(|&bodies| collider.overlap(world, bodies) > ROUNDED);
    }
}
