//! Solves `A·x + Wᵀ·y = b` with `J·x = c`, and tells whether `A` is positive wherever `J·x = 0`.
//!
//! The elimination is Davis's up-looking one, for a symmetric pattern, without pivoting. Each
//! equation comes right after its last unknown, as Tůma proposes, so its pivot is not 0. By
//! Sylvester's law, `A` is then positive if only as many pivots are negative as there are equations.

use super::pattern::minimum_degree_order;

/// A matrix, as the rows, columns and values that add up to it.
pub(crate) type Entries = Vec<(usize, usize, f64)>;

/// `Wᵀ·J` is added to `A` this many times as strongly as `A` is there. It changes no solution, and
/// keeps the pivots of the unknowns away from 0.
const AUGMENTATION: f64 = 10.0;

/// A row of `J` and of `W`: each unknown with its two coefficients. That of `J` has length 1.
#[derive(Clone, Debug)]
pub(crate) struct Restraint(pub Vec<(usize, [f64; 2])>);

pub(crate) struct SaddlePoint<'a> {
    entries: &'a Entries,
    restraints: &'a [Restraint],
    /// By unknown, and then by equation: its place in the elimination.
    places: Vec<usize>,
    /// By unknown: the sum of the sizes of its row of `A`.
    sizes: Vec<f64>,
}

pub(crate) struct SaddleFactors {
    pub is_positive: bool,
    places: Vec<usize>,
    pivots: Vec<f64>,
    /// By place: each later place, with the entries of the unit lower and upper triangles.
    columns: Vec<Vec<(usize, [f64; 2])>>,
}

pub(crate) fn row_sizes(count: usize, entries: &Entries) -> Vec<f64> {
    let mut sizes = vec![0.0; count];
    entries
        .iter()
        .for_each(|&(row, _, value)| sizes[row] += value.abs());
    sizes
}

impl<'a> SaddlePoint<'a> {
    pub fn new(count: usize, entries: &'a Entries, restraints: &'a [Restraint]) -> Self {
        let mut neighbours: Vec<[usize; 2]> = entries
            .iter()
            .flat_map(|&(i, j, _)| [[i, j], [j, i]])
            .collect();
        for Restraint(terms) in restraints {
            neighbours.extend(terms.iter().flat_map(|a| terms.iter().map(|b| [a.0, b.0])));
        }
        neighbours.retain(|[a, b]| a != b);
        neighbours.sort_unstable();
        neighbours.dedup();
        let (_, mut turns) = minimum_degree_order(count, &neighbours);
        for Restraint(terms) in restraints {
            turns.push(terms.iter().map(|term| turns[term.0]).max().unwrap_or(0));
        }
        let mut order: Vec<usize> = (0..turns.len()).collect();
        order.sort_by_key(|&index| turns[index]);
        let mut places = vec![0; order.len()];
        (order.iter().zip(0..)).for_each(|(&index, place)| places[index] = place);
        let sizes = row_sizes(count, entries);
        Self {
            entries,
            restraints,
            places,
            sizes,
        }
    }

    /// Factors the system with `shift` added to the diagonal of `A`.
    pub fn factor(&self, shift: impl Fn(usize) -> f64) -> SaddleFactors {
        let (count, places) = (self.sizes.len(), &self.places);
        let mut pivots = vec![0.0; places.len()];
        // By place: what stands left of its diagonal, and above it.
        let mut borders = vec![Vec::new(); places.len()];
        let mut add = |row: usize, column: usize, value: f64| match (places[row], places[column]) {
            (row, column) if row > column => borders[row].push((column, [value, 0.0])),
            (row, column) if row < column => borders[column].push((row, [0.0, value])),
            (place, _) => pivots[place] += value,
        };
        (0..count).for_each(|i| add(i, i, shift(i)));
        self.entries
            .iter()
            .for_each(|&(i, j, value)| add(i, j, value));
        for (Restraint(terms), equation) in self.restraints.iter().zip(count..) {
            let strength = |&(i, [gradient, _]): &(usize, [f64; 2])| {
                AUGMENTATION * (self.sizes[i] + shift(i)) * gradient * gradient
            };
            let strength: f64 = terms.iter().map(strength).sum();
            for &(i, [gradient, push]) in terms {
                add(equation, i, gradient);
                add(i, equation, push);
                terms
                    .iter()
                    .for_each(|&(j, [other, _])| add(i, j, strength * push * other));
            }
        }
        let columns = eliminate(&borders, &mut pivots);
        SaddleFactors {
            is_positive: pivots.iter().all(|pivot| pivot.is_normal())
                && pivots.iter().filter(|&&pivot| pivot < 0.0).count() == self.restraints.len(),
            places: places.clone(),
            pivots,
            columns,
        }
    }
}

fn eliminate(
    borders: &[Vec<(usize, [f64; 2])>],
    pivots: &mut [f64],
) -> Vec<Vec<(usize, [f64; 2])>> {
    let mut columns: Vec<Vec<(usize, [f64; 2])>> = vec![Vec::new(); pivots.len()];
    let (mut work, mut seen) = (vec![[0.0; 2]; pivots.len()], vec![usize::MAX; pivots.len()]);
    let mut reached = Vec::new();
    for (place, border) in borders.iter().enumerate() {
        seen[place] = place;
        for &(mut earlier, [left, above]) in border {
            work[earlier] = [work[earlier][0] + left, work[earlier][1] + above];
            // A column's first entry is its parent in the elimination tree.
            while std::mem::replace(&mut seen[earlier], place) != place {
                reached.push(earlier);
                earlier = columns[earlier].first().map_or(place, |entry| entry.0);
            }
        }
        reached.sort_unstable();
        for earlier in reached.drain(..) {
            let [left, above] = std::mem::take(&mut work[earlier]);
            for &(later, [lower, upper]) in &columns[earlier] {
                work[later] = [
                    work[later][0] - upper * left,
                    work[later][1] - lower * above,
                ];
            }
            let factors = [left / pivots[earlier], above / pivots[earlier]];
            pivots[place] -= factors[0] * above;
            columns[earlier].push((place, factors));
        }
    }
    columns
}

impl SaddleFactors {
    /// `x`. The last of `c` may be left out if they are 0.
    pub fn solve(&self, b: &[f64], c: &[f64]) -> Vec<f64> {
        let mut values = vec![0.0; self.places.len()];
        (self.places.iter().zip(b.iter().chain(c)))
            .for_each(|(&place, &value)| values[place] = value);
        for (place, column) in self.columns.iter().enumerate() {
            for &(later, [lower, _]) in column {
                values[later] -= lower * values[place];
            }
        }
        for (place, column) in self.columns.iter().enumerate().rev() {
            let known: f64 = column
                .iter()
                .map(|&(later, [_, upper])| upper * values[later])
                .sum();
            values[place] = values[place] / self.pivots[place] - known;
        }
        self.places[..b.len()]
            .iter()
            .map(|&place| values[place])
            .collect()
    }
}
