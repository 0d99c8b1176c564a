//! Reads the model space of a DXF file, with its blocks in their places.

mod entities;
mod nurbs;
mod records;

use std::collections::{HashMap, HashSet};

use self::records::{Record, records};
use super::sketch::Sketch;
use crate::base::{Affine, Vec2};
use crate::files::text::quoted;

/// The metres in each unit, by its number in `$INSUNITS` from 1.
const UNITS: [f64; 21] = [
    0.0254,
    0.3048,
    1609.344,
    1e-3,
    1e-2,
    1.0,
    1e3,
    2.54e-8,
    2.54e-5,
    0.9144,
    1e-10,
    1e-9,
    1e-6,
    0.1,
    10.0,
    100.0,
    1e9,
    1.495_978_707e11,
    9.460_730_472_580_8e15,
    3.085_677_581_491_367e16,
    1200.0 / 3937.0,
];
/// About the length of one group in a file.
const BYTES_IN_A_GROUP: usize = 10;

/// An entity's record, and then those of its vertices.
type Entity<'r> = &'r [Record<'r>];

struct Reader<'r, 's, 'd> {
    sketch: &'s mut Sketch<'d>,
    /// By their names in lower case. Each starts with its `BLOCK` record.
    blocks: HashMap<String, &'r [Record<'r>]>,
    hidden_layers: HashSet<String>,
    /// They are drawn only once all are counted, so that too many are refused quickly.
    placed: Vec<(Entity<'r>, Affine)>,
}

/// Adds the file's strokes to `sketch`, and returns the map to metres if it states a unit.
pub(super) fn read(text: &str, sketch: &mut Sketch<'_>) -> Result<Option<Affine>, String> {
    let records = records(text)?;
    let section = |name: &str| {
        let mut sections = records.chunk_by(|_, next| next.kind != "SECTION");
        (sections.find(|it| it[0].text(2) == Some(name))).unwrap_or_default()
    };
    let name = |record: &Record<'_>| record.text(2).unwrap_or_default().to_lowercase();
    let blocks = section("BLOCKS").chunk_by(|_, next| next.kind != "BLOCK");
    // A layer is frozen by its first flag, and switched off by a negative colour.
    let is_hidden = |it: &&Record<'_>| {
        it.kind == "LAYER"
            && (it.whole(70).is_ok_and(|it| it & 1 != 0) || it.whole(62).is_ok_and(|it| it < 0))
    };
    let mut reader = Reader {
        sketch,
        blocks: blocks.skip(1).map(|it| (name(&it[0]), it)).collect(),
        hidden_layers: section("TABLES")
            .iter()
            .filter(is_hidden)
            .map(name)
            .collect(),
        placed: Vec::new(),
    };
    reader.place(section("ENTITIES"), Affine::IDENTITY, "0", 0)?;
    for (entity, map) in reader.placed {
        let drawn = entities::stroke(entity).and_then(|(it, own)| sketch.add(&it, map * own));
        drawn.map_err(|fault| entity[0].blame(fault))?;
    }
    let header = section("HEADER").first().map_or(&[][..], |it| &it.groups);
    let unit = header.windows(2).find(|it| it[0] == (9, "$INSUNITS"));
    let unit = unit.and_then(|it| UNITS.get(it[1].1.parse::<usize>().ok()?.checked_sub(1)?));
    Ok(unit.map(|&unit| Affine::from_scale(Vec2::splat(unit))))
}

impl<'r> Reader<'r, '_, '_> {
    /// Places the entities of a section or block. Those on layer 0 take the `outer` layer.
    fn place(
        &mut self,
        records: &'r [Record<'r>],
        map: Affine,
        outer: &'r str,
        depth: usize,
    ) -> Result<(), String> {
        for entity in records.chunk_by(|_, next| next.kind == "VERTEX") {
            let (head, groups) = (&entity[0], entity.iter().map(|it| 1 + it.groups.len()));
            self.sketch
                .count(groups.sum::<usize>() * BYTES_IN_A_GROUP, depth)?;
            // Groups 60 and 67 mark what is invisible, and what is on the paper around the model.
            let is_shown = [60, 67].iter().all(|&code| head.whole(code) != Ok(1));
            if !is_shown || head.kind != "INSERT" && !entities::has_a_shape(head.kind) {
                continue;
            }
            let layer = head.text(8).filter(|&it| it != "0").unwrap_or(outer);
            let is_visible = !self.hidden_layers.contains(&layer.to_lowercase());
            let is_chosen = self.sketch.is_chosen(layer);
            if head.kind != "INSERT" {
                (self.placed).extend(is_chosen.unwrap_or(is_visible).then_some((entity, map)));
            } else if is_visible || is_chosen.is_some() {
                let (block, copies) = self.copies(head).map_err(|fault| head.blame(fault))?;
                for copy in copies {
                    self.place(block, map * copy, layer, depth + 1)?;
                }
            }
        }
        Ok(())
    }

    /// The block that an `INSERT` names, and the map to each of its copies.
    fn copies(
        &self,
        insert: &Record<'_>,
    ) -> Result<(&'r [Record<'r>], impl Iterator<Item = Affine> + use<>), String> {
        let name = insert.text(2).unwrap_or_default();
        let missing = || {
            format!(
                "names the block {}, which the file does not hold",
                quoted(name)
            )
        };
        let block = *self.blocks.get(&name.to_lowercase()).ok_or_else(missing)?;
        if block[0].whole(70)? & 4 != 0 {
            return Err(format!(
                "refers to another file, {}: bind it into this one",
                quoted(name)
            ));
        }
        let scale = Vec2::new(insert.number_or(41, 1.0)?, insert.number_or(42, 1.0)?);
        let inner = Affine::from_scale(scale) * Affine::from_translation(-block[0].offset(10)?);
        let angle = insert.number_or(50, 0.0)?.to_radians();
        let outer =
            entities::own_axes(insert)? * Affine::from_angle_translation(angle, insert.offset(10)?);
        let spacing = Vec2::new(insert.number_or(44, 0.0)?, insert.number_or(45, 0.0)?);
        let (columns, rows) = (insert.whole(70)?.max(1), insert.whole(71)?.max(1));
        let cells = (0..rows).flat_map(move |y| (0..columns).map(move |x| (x as f64, y as f64)));
        let copy = move |cell| outer * Affine::from_translation(spacing * Vec2::from(cell)) * inner;
        Ok((block, cells.map(copy)))
    }
}
