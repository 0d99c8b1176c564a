//! The strokes of a drawing as its reader finds them, and the limits on how many there may be.

use std::collections::BTreeSet;

use crate::base::{Affine, listed};
use crate::files::text::quoted;
use crate::geometry::{Curve, chain};

/// The most entities, and the most curves, once every block is in its place.
const MOST_ITEMS: usize = 200_000;
/// The deepest that blocks, groups and clones may be nested.
const DEEPEST: usize = 64;
/// A coordinate beyond this is damage, and its powers would overflow.
const FARTHEST: f64 = 1e30;

/// Curves that each start where the last one ends.
pub(super) type Stroke = Vec<Curve>;

pub(super) struct Sketch<'d> {
    strokes: Vec<Stroke>,
    /// The layers that are asked for, and those that have been met.
    chosen: &'d [String],
    met: BTreeSet<String>,
    entities: usize,
    curves: usize,
}

fn is_same(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

fn too_many(what: &str) -> String {
    format!(
        "it has more than {MOST_ITEMS} {what}, counting every copy: save the part in a file of its \
         own"
    )
}

impl<'d> Sketch<'d> {
    pub fn new(chosen: &'d [String]) -> Self {
        Self {
            strokes: Vec::new(),
            chosen,
            met: BTreeSet::new(),
            entities: 0,
            curves: 0,
        }
    }

    pub fn chooses_layers(&self) -> bool {
        !self.chosen.is_empty()
    }

    /// Whether a layer was asked for, if any were.
    pub fn is_chosen(&mut self, layer: &str) -> Option<bool> {
        if self.chosen.is_empty() {
            return None;
        }
        self.met.insert(layer.to_owned());
        Some(self.chosen.iter().any(|it| is_same(it, layer)))
    }

    /// Counts an entity of so many `bytes` that is nested to this `depth`. A long one counts as
    /// several, so that copies of it are refused as quickly.
    pub fn count(&mut self, bytes: usize, depth: usize) -> Result<(), String> {
        self.entities += 1 + bytes / 1000;
        if depth > DEEPEST {
            return Err(format!(
                "it has blocks or groups nested more than {DEEPEST} deep, or inside themselves: \
                 explode or ungroup them"
            ));
        }
        (self.entities <= MOST_ITEMS)
            .then_some(())
            .ok_or_else(|| too_many("entities"))
    }

    /// Adds a stroke where `map` puts it.
    pub fn add(&mut self, stroke: &[Curve], map: Affine) -> Result<(), String> {
        let stroke: Stroke = stroke.iter().flat_map(Curve::in_short_arcs).collect();
        let is_in_range = |curve: &Curve| {
            let points = curve.samples().map(|it| map.transform_point2(it));
            (points.iter()).all(|it| it.is_finite() && it.abs().max_element() < FARTHEST)
        };
        if !stroke.iter().all(is_in_range) {
            return Err("has a coordinate that is out of range".into());
        }
        let stroke = chain::mapped(&stroke, map)?;
        self.curves += stroke.len();
        self.strokes.push(stroke);
        (self.curves <= MOST_ITEMS)
            .then_some(())
            .ok_or_else(|| format!("is too much: {}", too_many("curves")))
    }

    pub fn strokes(self) -> Result<Vec<Stroke>, String> {
        let is_missing = |name: &&String| !self.met.iter().any(|it| is_same(it, name));
        let Some(missing) = self.chosen.iter().find(is_missing) else {
            return Ok(self.strokes);
        };
        let layers = match listed(&Vec::from_iter(self.met.iter().map(|it| quoted(it)))) {
            names if names.is_empty() => "It has no layers".into(),
            names => format!("Its layers are {names}"),
        };
        Err(format!(
            "it has nothing on a layer {}. {layers}",
            quoted(missing)
        ))
    }
}
