//! Checks a polygon and finds its mass properties.

use super::boundary::Boundary;
use super::region::FLAT;
use super::shape::Shape;
use crate::base::{Each, Vec2};

impl Shape {
    /// A simple polygon of either winding, or what is wrong with it, as the end of a sentence.
    pub fn polygon(mut corners: Vec<Vec2>) -> Result<Self, String> {
        // Drawing programs close an outline by repeating its first vertex.
        if corners.len() > 3 && corners.first() == corners.last() {
            corners.pop();
        }
        let count = corners.len();
        if count < 3 {
            return Err(format!(
                "is a degenerate polygon: it has {count} vertices, and needs at least 3"
            ));
        }
        if let Some(index) = (0..count).find(|&i| corners[i] == corners[(i + 1) % count]) {
            let (first, second) = (index + 1, (index + 1) % count + 1);
            return Err(format!(
                "is a degenerate polygon: vertices {first} and {second} are in one place"
            ));
        }
        if is_flat(&corners) {
            return Err("is a degenerate polygon: all vertices lie on one line".into());
        }
        if let Some([first, second]) = crossing_edges(&corners) {
            let edge = |from: usize| format!("vertex {} to {}", from + 1, (from + 1) % count + 1);
            let (first, second) = (edge(first), edge(second));
            return Err(format!(
                "is a polygon that crosses itself: the edge from {first} meets the edge from {second}"
            ));
        }
        Ok(with_mass_properties(corners))
    }
}

fn is_flat(corners: &[Vec2]) -> bool {
    let spans = || corners.iter().map(|&corner| corner - corners[0]);
    let longest = spans().max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()));
    let longest = longest.unwrap_or_default();
    spans().all(|span| longest.perp_dot(span).abs() <= FLAT * longest.length_squared())
}

/// Two edges, by their first corners, that meet anywhere but at a shared corner.
fn crossing_edges(corners: &[Vec2]) -> Option<[usize; 2]> {
    let count = corners.len();
    let edge = |index: usize| [corners[index], corners[(index + 1) % count]];
    let mut crossing = None;
    Boundary::of_polygon(corners).any_near_pair(|[i, j]| {
        let ([a, b], [c, d]) = (edge(i), edge(j));
        let meet = match i + 1 == j || (j + 1) % count == i {
            true => (b - a).perp_dot(d - c) == 0.0 && (b - a).dot(d - c) < 0.0,
            false => segments_meet([a, b], [c, d]),
        };
        crossing = meet.then_some([i, j]);
        meet
    });
    crossing
}

fn segments_meet([a, b]: [Vec2; 2], [c, d]: [Vec2; 2]) -> bool {
    let straddles = |from: Vec2, to: Vec2, ends: [Vec2; 2]| {
        let [first, second] = ends.each(|end| (to - from).perp_dot(end - from));
        first.min(second) <= 0.0 && first.max(second) >= 0.0
    };
    let boxes_overlap = a.min(b).cmple(c.max(d)).all() && c.min(d).cmple(a.max(b)).all();
    boxes_overlap && straddles(a, b, [c, d]) && straddles(c, d, [a, b])
}

/// Sums the signed triangles that fan out from the first corner, which holds for concave
/// polygons too. A triangle (0, a, b) has area a×b/2, centroid (a+b)/3, and polar second moment
/// area·(a² + a·b + b²)/6.
fn with_mass_properties(corners: Vec<Vec2>) -> Shape {
    let (mut area, mut first_moment, mut second_moment) = (0.0, Vec2::ZERO, 0.0);
    for pair in corners[1..].windows(2) {
        let (a, b) = (pair[0] - corners[0], pair[1] - corners[0]);
        let triangle = 0.5 * a.perp_dot(b);
        area += triangle;
        first_moment += triangle * (a + b) / 3.0;
        second_moment += triangle * (a.dot(a) + a.dot(b) + b.dot(b)) / 6.0;
    }
    let centre = first_moment / area;
    Shape {
        radius: 0.0,
        centre: corners[0] + centre,
        area: area.abs(),
        gyration_squared: second_moment / area - centre.length_squared(),
        corners,
        boundary: None,
    }
}
