//! Whether a step toward rest would make or break a contact on its way.

use crate::base::{Each, Vector};
use crate::dynamics::{ActiveSet, Origin, Workspace};
use crate::geometry::Frame;
use crate::model::Model;
use crate::world::{FIRST_BODY, Motion};

/// Shapes that close by less than this share of the smaller one's size cannot pass through each
/// other, so it is enough to look at where they end.
const TOO_SHORT_TO_PASS: f64 = 0.25;

/// The pairs of pieces that a step may bring together, each with the least separation allowed.
pub(super) struct Obstacles(Vec<([usize; 2], f64)>);

impl Obstacles {
    /// For a step from where `work` is posed to `end`. `None` if shapes might pass each other.
    pub fn along(
        model: &Model,
        work: &mut Workspace,
        active: &ActiveSet,
        end: &[f64],
    ) -> Option<Self> {
        let bodies = &work.kinematics.now.world.bodies;
        let travel = |row| {
            if row < FIRST_BODY {
                Vector::ZERO
            } else {
                end.p(row) - bodies.p(row)
            }
        };
        work.near.search(model, active, |piece| {
            let travel = travel(piece.body);
            // Projection may bend the path.
            let stray = (0.1 * travel.magnitude()).min(piece.size);
            (bodies.frame(piece.body)).moving(travel.linear(), stray, travel.r.abs())
        });
        let may_meet = |pieces: &&[usize; 2]| {
            let [a, b] = model.pieces.pair(**pieces, |_| Frame::IDENTITY).pieces;
            let distance = (bodies.p(a.body) - bodies.p(b.body)).magnitude();
            let closing = (travel(a.body) - travel(b.body)).magnitude();
            distance <= closing + 2.0 * (a.reach + a.radius + b.reach + b.radius)
        };
        let limits = work.near.pairs.iter().filter(may_meet).map(|&pieces| {
            let pair = model.pieces.pair(pieces, |body| bodies.frame(body));
            let [a, b] = pair.pieces.each(|piece| travel(piece.body));
            let sweep = pair
                .pieces
                .each(|piece| piece.reach * travel(piece.body).r.abs());
            let (closing, separation) =
                ((a - b).magnitude() + sweep[0] + sweep[1], pair.separation());
            let is_held = active.all().find(Origin::Contact(pieces)).is_some();
            (is_held || closing <= separation.max(0.0) + TOO_SHORT_TO_PASS * pair.size())
                .then_some((pieces, separation.min(0.0) - 0.5 * pair.slop()))
        });
        limits.collect::<Option<_>>().map(Self)
    }

    /// Whether nothing has sunk in or slid off, as `work` is posed and its equations are written.
    pub fn are_clear(&self, model: &Model, work: &Workspace) -> bool {
        let bodies = &work.world().bodies;
        let is_apart = |&(pieces, least): &([usize; 2], f64)| {
            model
                .pieces
                .pair(pieces, |body| bodies.frame(body))
                .separation()
                >= least
        };
        let mut contacts = work.constraints.unilaterals.iter();
        self.0.iter().all(is_apart)
            && contacts.all(|it| it.room.iter().all(|&room| room >= -it.slop))
    }
}
