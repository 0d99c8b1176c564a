//! From an ID to a row, by indexing alone.

use crate::base::IdOf;

/// The row of every kind's null object.
pub(crate) const NULL_ROW: usize = 0;

/// IDs below this always go in the flat table: 64 KiB at most, and the reserved IDs fit.
const ALWAYS_FLAT: usize = 1 << 14;
/// The flat table may be this many times longer than the count of objects.
const FLAT_SLACK: usize = 16;
const DIGIT_BITS: u32 = 4;
const FANOUT: usize = 1 << DIGIT_BITS;

/// The rows of one kind of object.
///
/// Ordinary IDs index a flat table. An ID far above the count of objects goes in a radix trie,
/// so `add_as(4_000_000_000, ..)` costs eight small nodes.
#[derive(Clone, Debug, Default)]
pub(crate) struct IdTable {
    flat: Vec<u32>,
    /// Node 0 is empty and leads to itself; node 1 is the root.
    trie: Vec<[u32; FANOUT]>,
}

impl IdTable {
    /// An empty table, sized for `ids`, in a scene of `population` objects.
    pub fn for_ids(ids: impl Iterator<Item = u32>, population: usize) -> Self {
        let limit = ALWAYS_FLAT.max(FLAT_SLACK * population);
        let highest = ids.map(|id| id as usize).filter(|&id| id < limit).max();
        Self {
            flat: vec![NULL_ROW as u32; highest.map_or(0, |id| id + 1)],
            trie: Vec::new(),
        }
    }

    pub fn insert(&mut self, id: u32, row: usize) {
        if let Some(entry) = self.flat.get_mut(id as usize) {
            *entry = row as u32;
            return;
        }
        if self.trie.is_empty() {
            self.trie.resize(2, [0; FANOUT]);
        }
        let mut node = 1;
        for level in (1..u32::BITS / DIGIT_BITS).rev() {
            if self.trie[node][digit(id, level)] == 0 {
                self.trie[node][digit(id, level)] = self.trie.len() as u32;
                self.trie.push([0; FANOUT]);
            }
            node = self.trie[node][digit(id, level)] as usize;
        }
        self.trie[node][digit(id, 0)] = row as u32;
    }

    /// The object's row, or `NULL_ROW`.
    #[inline(always)]
    pub fn row<Handle>(&self, id: impl IdOf<Handle>) -> usize {
        let Some(id) = id.whole() else {
            return NULL_ROW;
        };
        match self.flat.get(id as usize) {
            Some(&row) => row as usize,
            None => self.row_in_trie(id),
        }
    }

    // `inline` gives the caller's crate the body, so that it sees the look-up has no effects.
    #[cold]
    #[inline]
    fn row_in_trie(&self, id: u32) -> usize {
        (0..u32::BITS / DIGIT_BITS).rev().fold(1, |node, level| {
            let children = self.trie.get(node);
            children.map_or(0, |children| children[digit(id, level)] as usize)
        })
    }
}

#[inline(always)]
fn digit(id: u32, level: u32) -> usize {
    (id >> (level * DIGIT_BITS)) as usize % FANOUT
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::BodyId;

    #[test]
    fn huge_ids_are_found_and_cost_little() {
        let ids = [1, 7, 20_000, 4_000_000_000, u32::MAX];
        let mut table = IdTable::for_ids(ids.into_iter(), ids.len());
        for (index, id) in ids.into_iter().enumerate() {
            table.insert(id, index + 1);
        }
        for (index, id) in ids.into_iter().enumerate() {
            assert_eq!(table.row::<BodyId>(id), index + 1);
            assert_eq!(table.row::<BodyId>(id - 1), NULL_ROW);
        }
        assert!(table.flat.len() + FANOUT * table.trie.len() < 500);
    }

    #[test]
    fn ids_that_nothing_can_have_are_null() {
        let mut table = IdTable::for_ids([0, 1].into_iter(), 2);
        table.insert(0, 1);
        table.insert(1, 2);
        table.insert(u32::MAX, 3);
        for id in [1.5, -1.0, -0.5, f64::NAN, f64::INFINITY, 1e20] {
            assert_eq!(table.row::<BodyId>(id), NULL_ROW, "{id}");
        }
    }
}
