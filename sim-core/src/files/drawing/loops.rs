//! Joins strokes in any order into closed loops, and sorts those into parts and their holes.

use std::collections::{HashMap, HashSet};

use super::sketch::Stroke;
use crate::base::{Each, Rounded, Vec2};
use crate::geometry::chain::{reverse, size_of, weld};
use crate::geometry::{Bounds, Curve, Loop, nesting, place};

/// Ends within this share of the drawing's size are one point, unless the user says otherwise.
const HAIRLINE: f64 = 1e-5;
/// An open chain is a centre line or a mark, and is passed over, if its ends are the first share of
/// its length apart, and no other loose end is within the second share of it.
const STRAY: (f64, f64) = (0.9, 0.05);
/// The most loops, and the most open chains. Sorting either can take the square of their number.
const MOST_CHAINS: usize = 10_000;

/// Numbers the points, with one number for all that are within `gap` of the first of them.
struct Nodes {
    gap: f64,
    points: Vec<Vec2>,
    cells: HashMap<[i64; 2], Vec<usize>>,
}

impl Nodes {
    fn new(gap: f64) -> Self {
        let (points, cells) = Default::default();
        Self { gap, points, cells }
    }

    fn number(&mut self, point: Vec2) -> usize {
        let [x, y] = point.to_array().each(|it| (it / self.gap).floor() as i64);
        let around = (0..9).map(|n| [x.saturating_add(n % 3 - 1), y.saturating_add(n / 3 - 1)]);
        let mut near = around.filter_map(|cell| self.cells.get(&cell)).flatten();
        if let Some(&node) = near.find(|&&node| self.points[node].distance(point) <= self.gap) {
            return node;
        }
        self.cells
            .entry([x, y])
            .or_default()
            .push(self.points.len());
        self.points.push(point);
        self.points.len() - 1
    }
}

/// Strokes, and the nodes at which they meet.
struct Graph {
    nodes: Nodes,
    /// Each with the nodes at its ends, until it is taken.
    strokes: Vec<Option<(Stroke, [usize; 2])>>,
    /// By node.
    meeting: Vec<Vec<usize>>,
}

impl Graph {
    fn new(strokes: Vec<Stroke>, gap: f64) -> Self {
        let (mut nodes, mut meeting) = (Nodes::new(gap), Vec::<Vec<usize>>::new());
        let strokes = strokes.into_iter().enumerate().map(|(index, stroke)| {
            let ends = ends_of(&stroke).each(|end| nodes.number(end));
            meeting.resize(nodes.points.len(), Vec::new());
            ends.iter().for_each(|&node| meeting[node].push(index));
            Some((stroke, ends))
        });
        let strokes = strokes.collect();
        Self {
            nodes,
            strokes,
            meeting,
        }
    }

    /// Takes the strokes that lead on from `node`, as far as a loose end or a fork.
    fn follow(&mut self, mut node: usize) -> Stroke {
        let mut chain = Vec::new();
        while let Some(index) = self.meeting[node].pop()
            && let Some((mut stroke, [first, last])) = self.strokes[index].take()
        {
            if first != node {
                reverse(&mut stroke);
            }
            chain.append(&mut stroke);
            node = first + last - node;
            if let Some(place) = self.meeting[node].iter().position(|&it| it == index) {
                self.meeting[node].swap_remove(place);
            }
            if self.meeting[node].len() != 1 {
                break;
            }
        }
        chain
    }
}

fn ends_of(stroke: &[Curve]) -> [Vec2; 2] {
    [stroke[0].ends[0], stroke[stroke.len() - 1].ends[1]]
}

fn length_of(stroke: &[Curve]) -> f64 {
    let length = |it: [Vec2; 5]| it.windows(2).map(|it| it[0].distance(it[1])).sum::<f64>();
    stroke.iter().map(Curve::samples).map(length).sum()
}

/// Each part's rim and then its holes.
pub(super) fn parts(strokes: Vec<Stroke>, gap: Option<f64>) -> Result<Vec<Vec<Loop>>, String> {
    let size = size_of(strokes.iter().flatten());
    let gap = gap.unwrap_or(HAIRLINE * size).max(f64::EPSILON * size);
    let is_closed = |stroke: &Stroke| ends_of(stroke)[0].distance(ends_of(stroke)[1]) <= gap;
    let (mut closed, open): (Vec<_>, Vec<_>) = distinct(strokes, gap).partition(is_closed);
    let (mut graph, mut loose) = (Graph::new(open, gap), Vec::new());
    for node in 0..graph.meeting.len() {
        if graph.meeting[node].len() == 1 {
            loose.push(graph.follow(node));
        }
    }
    if let Some(fork) = graph.meeting.iter().position(|it| it.len() > 2) {
        let (count, point) = (graph.meeting[fork].len(), place(graph.nodes.points[fork]));
        return Err(format!(
            "{count} lines meet at {point}, so the outline could go either way: delete those that \
             are no part of it, or choose a layer with `Drawing::layer`"
        ));
    }
    closed.extend((0..graph.meeting.len()).map(|node| graph.follow(node)));
    closed.retain(|stroke| !stroke.is_empty());
    if closed.len().max(loose.len()) > MOST_CHAINS {
        return Err(format!(
            "it has more than {MOST_CHAINS} loops or loose lines: choose a layer with \
             `Drawing::layer`"
        ));
    }
    check_for_gaps(&loose)?;
    if closed.is_empty() {
        return Err("it has no closed outline. Text, dimensions and hatching do not count".into());
    }
    let loops = closed.into_iter().map(|mut curves| {
        weld(&mut curves);
        Loop {
            curves,
            has_given_vertices: false,
        }
    });
    sorted(loops.collect())
}

/// The strokes without their specks, and without those that are drawn over an earlier one.
fn distinct(strokes: Vec<Stroke>, gap: f64) -> impl Iterator<Item = Stroke> {
    let (mut nodes, mut seen) = (Nodes::new(gap), HashSet::new());
    strokes.into_iter().filter_map(move |mut stroke| {
        let mut reached = stroke.first()?.ends[0];
        stroke.retain(|curve| {
            let goes_on = curve.samples().iter().any(|it| it.distance(reached) > gap);
            let is_kept = goes_on && size_of([curve]) > 0.0;
            reached = if is_kept { curve.ends[1] } else { reached };
            is_kept
        });
        stroke.first()?;
        let points = || stroke.iter().flat_map(Curve::samples);
        let (Bounds { low, high }, count) = (Bounds::around(points()), points().count() as f64);
        let [a, b] = ends_of(&stroke).each(|end| nodes.number(end));
        let marks = [low, high, points().sum::<Vec2>() / count].each(|it| nodes.number(it));
        (seen.insert(((a != b).then_some([a.min(b), a.max(b)]), marks))).then_some(stroke)
    })
}

/// Fails if any of these open chains seems meant to be closed.
fn check_for_gaps(chains: &[Stroke]) -> Result<(), String> {
    let ends = chains
        .iter()
        .map(|chain| (ends_of(chain), length_of(chain)));
    let ends: Vec<_> = ends
        .flat_map(|([a, b], it)| [(a, b, it), (b, a, it)])
        .collect();
    let gaps = ends
        .iter()
        .enumerate()
        .filter_map(|(index, &(end, own, length))| {
            let others = ends.iter().enumerate().filter(|other| other.0 != index);
            let others =
                others.map(|(_, &(other, _, its))| (other.distance_squared(end), other, its));
            let (squared, other, its_length) = others.min_by(|a, b| a.0.total_cmp(&b.0))?;
            let is_bent = end.distance(own) < STRAY.0 * length;
            (is_bent || squared.sqrt() < STRAY.1 * length.min(its_length)).then_some((
                squared.sqrt(),
                end,
                other,
            ))
        });
    gaps.min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or(Ok(()), |(gap, from, to)| {
            let (gap, from, to) = (Rounded(gap), place(from), place(to));
            Err(format!(
                "an outline has a gap of {gap} from {from} to {to}: join those ends, allow the gap \
             with `Drawing::join_within`, or choose a layer with `Drawing::layer`"
            ))
        })
}

/// A loop inside an odd number of others is a hole in the innermost.
fn sorted(loops: Vec<Loop>) -> Result<Vec<Vec<Loop>>, String> {
    let nests = nesting(&loops).map_err(|([a, b], point)| {
        let what = if a == b {
            "an outline crosses or touches itself"
        } else {
            "two outlines cross or touch"
        };
        format!(
            "{what} at {}: trim or merge the lines there, or choose a layer with `Drawing::layer`",
            place(point)
        )
    })?;
    let mut parts = vec![Vec::new(); loops.len()];
    for (index, (it, nest)) in loops.into_iter().zip(nests).enumerate() {
        match nest.parent.filter(|_| nest.depth % 2 == 1) {
            Some(rim) => parts[rim].push(it),
            None => parts[index].insert(0, it),
        }
    }
    parts.retain(|part| !part.is_empty());
    Ok(parts)
}
