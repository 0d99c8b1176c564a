//! Finds the boxes that overlap, with parry's bounding volume hierarchy.

use parry2d_f64::bounding_volume::{Aabb, BoundingVolume};
use parry2d_f64::partitioning::{Bvh, BvhBuildStrategy, BvhWorkspace};

use crate::base::Vec2;

/// An axis-aligned box.
pub(crate) type Bounds = Aabb;

/// With this few boxes, trying every pair is faster than a tree.
const FEW: usize = 24;
/// The tree compares the boxes' areas, which must not overflow.
const FARTHEST: f64 = 1e100;

#[derive(Default)]
pub(crate) struct BroadPhase {
    boxes: Vec<Bounds>,
    /// The boxes as the tree has them.
    leaves: Vec<Bounds>,
    tree: Bvh,
    workspace: BvhWorkspace,
}

impl BroadPhase {
    /// Calls `found` with each two of `boxes` that overlap, the lower first, in any order.
    pub fn overlaps(
        &mut self,
        boxes: impl Iterator<Item = Bounds>,
        mut found: impl FnMut([usize; 2]),
    ) {
        let finite = |corner: Vec2| corner.map(|x| x.max(-FARTHEST)).map(|x| x.min(FARTHEST));
        self.boxes.clear();
        (self.boxes)
            .extend(boxes.map(|bounds| Bounds::new(finite(bounds.mins), finite(bounds.maxs))));
        if self.boxes.len() > FEW {
            self.update_tree();
        }
        let boxes = &self.boxes;
        let mut check = |a: usize, b: usize| {
            if boxes[a].intersects(&boxes[b]) {
                found([a.min(b), a.max(b)]);
            }
        };
        if boxes.len() > FEW {
            let mut check = |a: u32, b: u32| check(a as usize, b as usize);
            (self.tree).traverse_bvtt_single_tree::<false>(&mut self.workspace, &mut check);
        } else {
            (0..boxes.len()).for_each(|a| (0..a).for_each(|b| check(a, b)));
        }
    }

    fn update_tree(&mut self) {
        if self.leaves.len() != self.boxes.len() {
            self.leaves.clone_from(&self.boxes);
            self.tree = Bvh::from_leaves(BvhBuildStrategy::Binned, &self.boxes);
            return;
        }
        let mut has_changed = false;
        for (index, (leaf, bounds)) in self.leaves.iter_mut().zip(&self.boxes).enumerate() {
            // A leaf a little too large lets a body that barely moves leave the tree alone.
            let spare = 0.05 * bounds.extents().min_element().max(0.0);
            if !leaf.contains(bounds) || !bounds.loosened(4.0 * spare).contains(leaf) {
                *leaf = bounds.loosened(spare);
                (self.tree).insert_or_update_partially(*leaf, index as u32, 0.0);
                has_changed = true;
            }
        }
        if has_changed {
            self.tree.refit(&mut self.workspace);
            self.tree.optimize_incremental(&mut self.workspace);
        }
    }
}
