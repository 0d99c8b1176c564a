//! Orders of elimination that keep the factors sparse.

/// With this few rows, no order of elimination is much better than another.
const FEW: usize = 8;

/// Pairs of nodes, which can be gone through more than once.
pub(in crate::numerics) trait Pairs:
    Iterator<Item = [usize; 2]> + Clone
{
}

impl<T: Iterator<Item = [usize; 2]> + Clone> Pairs for T {}

/// For each node, the nodes that it leads to: rising, and each once.
pub(super) struct Adjacency {
    starts: Vec<usize>,
    nodes: Vec<usize>,
}

impl Adjacency {
    /// By a counting sort on the first of each pair, so the work is in proportion to the pairs.
    pub fn new(count: usize, pairs: impl Pairs) -> Self {
        let mut starts = vec![0; count + 1];
        pairs.clone().for_each(|[from, _]| starts[from] += 1);
        (0..count).for_each(|node| starts[node + 1] += starts[node]);
        let mut given = vec![0; starts[count]];
        pairs.for_each(|[from, to]| {
            starts[from] -= 1;
            given[starts[from]] = to;
        });
        let (mut nodes, mut seen_from) = (Vec::new(), vec![usize::MAX; count]);
        for from in 0..count {
            let list = &given[starts[from]..starts[from + 1]];
            let is_new = |&&to: &&usize| std::mem::replace(&mut seen_from[to], from) != from;
            starts[from] = nodes.len();
            nodes.extend(list.iter().filter(is_new));
            nodes[starts[from]..].sort_unstable();
        }
        starts[count] = nodes.len();
        Self { starts, nodes }
    }

    pub fn of(&self, node: usize) -> &[usize] {
        &self.nodes[self.starts[node]..self.starts[node + 1]]
    }
}

/// The approximate minimum degree order of Amestoy, Davis and Duff. A chain gets no fill.
pub(super) fn minimum_degree_order(count: usize, neighbours: impl Pairs) -> Vec<usize> {
    let sparse = (count > FEW && neighbours.clone().any(|[a, b]| a != b)).then(|| {
        // The library wants each column's diagonal, too.
        let both_ways = neighbours.flat_map(|[a, b]| [[a, b], [b, a]]);
        let matrix = Adjacency::new(count, both_ways.chain((0..count).map(|row| [row, row])));
        let control = amd::Control::default();
        amd::order(count, &matrix.starts, &matrix.nodes, &control).ok()
    });
    (sparse.flatten()).map_or_else(|| (0..count).collect(), |(order, ..)| order)
}

/// The nodes of a forest in which each comes before its parent, so ordered that each subtree is
/// together, and the largest goes first among its siblings. Then at most log₂ n subtrees that are
/// done are waiting for a sibling's.
pub(super) fn postorder(parents: &[Option<usize>]) -> Vec<usize> {
    let root = parents.len();
    let parent = |node: usize| parents[node].unwrap_or(root);
    let mut sizes = vec![1; root + 1];
    (0..root).for_each(|node| sizes[parent(node)] += sizes[node]);
    // A parent is larger than its children, so it gets its part of the order before they do.
    let mut by_size: Vec<usize> = (0..root).collect();
    by_size.sort_by_key(|&node| std::cmp::Reverse(sizes[node]));
    let (mut order, mut next) = (vec![0; root], vec![0; root + 1]);
    for node in by_size {
        next[node] = next[parent(node)];
        next[parent(node)] += sizes[node];
        order[next[node] + sizes[node] - 1] = node;
    }
    order
}

/// The place of each node in `order`.
pub(super) fn places(order: &[usize]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    (order.iter().zip(0..)).for_each(|(&node, place)| places[node] = place);
    places
}
