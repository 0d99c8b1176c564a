//! Where a Jacobian can have entries, and what follows from that alone: which of its columns can be
//! found together, and the order of elimination.

use std::collections::HashSet;
use std::ops::Range;

use crate::base::Each;
use crate::numerics::sparse::Pattern;

/// The most entries in a factor. With all its copies that takes about 500 MB.
const MOST_ENTRIES: f64 = 8e6;
/// An evaluation takes about as long as so many complex multiplications for each component, and
/// so many for each entry of the Jacobian.
const EVALUATION: [f64; 2] = [8.0, 1.0 / 32.0];
/// Likewise the handling of one block, however small.
const BLOCK: f64 = 32.0;

/// The components in groups, and the groups that each one's rates read. A component in no group
/// does not answer the others, so it cannot be stiff.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sparsity {
    pub groups: Vec<Vec<usize>>,
    /// Each is a group, then one that it reads. Every group reads itself without saying so.
    pub reads: Vec<[usize; 2]>,
}

impl Sparsity {
    pub fn dense(components: usize) -> Self {
        Self {
            groups: vec![(0..components).collect()],
            reads: Vec::new(),
        }
    }
}

/// A `Sparsity`, analysed. It knows each group by its place in the order of elimination.
#[derive(Debug, Default)]
pub(super) struct Structure {
    fitted_to: Sparsity,
    pattern: Pattern,
    /// By entry of the pattern: where its block is stored, and its mirror image.
    blocks: Vec<[Range<usize>; 2]>,
    /// The components, group after group, and each group's part of that list.
    pub components: Vec<usize>,
    pub parts: Vec<Range<usize>>,
    /// By group: those that read it.
    pub readers: Vec<Vec<usize>>,
    /// Sets of groups, no two of which have a reader in common.
    pub colours: Vec<Vec<usize>>,
    pub costs: Costs,
}

/// Rough times, in evaluations of the system.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Costs {
    pub jacobian: f64,
    /// Of one factorisation. It is infinite if memory would not hold it.
    pub factor: f64,
    pub solve: f64,
}

impl Structure {
    /// Works everything out afresh, unless `sparsity` is what it was.
    pub fn fit(&mut self, sparsity: Sparsity, components: usize) {
        if sparsity == self.fitted_to {
            return;
        }
        let Sparsity { groups, reads } = &sparsity;
        self.pattern = Pattern::new(groups.len(), reads.iter().copied());
        self.components.clear();
        self.parts.clear();
        for &group in &self.pattern.order {
            let first = self.components.len();
            self.components.extend(&groups[group]);
            self.parts.push(first..self.components.len());
        }
        self.readers = (0..groups.len()).map(|place| vec![place]).collect();
        for pair in reads {
            let [reader, read] = pair.each(|group| self.pattern.place[group]);
            self.readers[read].push(reader);
        }
        for readers in &mut self.readers {
            readers.sort_unstable();
            readers.dedup();
        }
        self.lay_out_blocks();
        self.colour();
        self.costs = self.estimate_costs(components);
        self.fitted_to = sparsity;
    }

    pub fn group(&self, place: usize) -> &[usize] {
        &self.components[self.parts[place].clone()]
    }

    /// How many numbers the blocks of the factors hold.
    pub fn entries(&self) -> usize {
        self.blocks.last().map_or(0, |[_, beside]| beside.end)
    }

    /// Where the block in this row and column is stored.
    pub fn block(&self, row: usize, column: usize) -> Range<usize> {
        let entry = self.pattern.entry(row.max(column), row.min(column));
        self.blocks[entry][usize::from(row < column)].clone()
    }

    /// The later groups that a pivot meets, each with the block below the pivot and that beside it.
    pub fn later(&self, place: usize) -> impl Iterator<Item = (usize, [Range<usize>; 2])> {
        let entries = self.pattern.column(place).1;
        entries.map(|it| {
            (
                self.pattern.entry_rows[it] as usize,
                self.blocks[it].clone(),
            )
        })
    }

    /// The size of the largest group of a colour: the evaluations that it needs.
    pub fn width(&self, colour: &[usize]) -> usize {
        let sizes = colour.iter().map(|&place| self.parts[place].len());
        sizes.max().unwrap_or(0)
    }

    fn lay_out_blocks(&mut self) {
        self.blocks.clear();
        for (place, part) in self.parts.iter().enumerate() {
            let (diagonal, below) = self.pattern.column(place);
            for &row in &self.pattern.entry_rows[diagonal..below.end] {
                let (start, size) = (self.entries(), part.len() * self.parts[row as usize].len());
                let mirror = if row as usize == place {
                    start
                } else {
                    start + size
                };
                self.blocks
                    .push([start..start + size, mirror..mirror + size]);
            }
        }
    }

    /// The greedy colouring of Curtis, Powell and Reid.
    fn colour(&mut self) {
        self.colours.clear();
        let (mut taken, mut lowest_free) = (HashSet::new(), vec![0; self.parts.len()]);
        for &place in &self.pattern.place {
            let readers = &self.readers[place];
            let mut colour = readers
                .iter()
                .fold(0, |most, &it| lowest_free[it].max(most));
            while readers.iter().any(|&it| taken.contains(&(it, colour))) {
                colour += 1;
            }
            for &reader in readers {
                taken.insert((reader, colour));
                while taken.contains(&(reader, lowest_free[reader])) {
                    lowest_free[reader] += 1;
                }
            }
            if colour == self.colours.len() {
                self.colours.push(Vec::new());
            }
            self.colours[colour].push(place);
        }
    }

    fn estimate_costs(&self, components: usize) -> Costs {
        let size = |place: usize| self.parts[place].len() as f64;
        let (entries, [mut evaluation, mut factor, mut solve]) = (self.entries() as f64, [0.0; 3]);
        for (place, readers) in self.readers.iter().enumerate() {
            let (own, blocks) = (size(place), self.later(place).count() as f64);
            let later: f64 = self.later(place).map(|(row, _)| size(row)).sum();
            evaluation += EVALUATION[1] * own * readers.iter().map(|&it| size(it)).sum::<f64>();
            factor += own * (own * own + own * later + later * later);
            factor += BLOCK * (1.0 + blocks).powi(2);
            solve += BLOCK * (1.0 + 2.0 * blocks);
        }
        evaluation += EVALUATION[0] * components as f64;
        Costs {
            jacobian: self.colours.iter().map(|it| self.width(it) as f64).sum(),
            factor: match entries <= MOST_ENTRIES {
                true => factor / evaluation,
                false => f64::INFINITY,
            },
            solve: (solve + entries) / evaluation,
        }
    }
}
