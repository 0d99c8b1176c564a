//! Reads outlines from drawings, as CAD programs and Inkscape save them.

mod dxf;
mod loops;
mod sketch;
mod svg;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use self::sketch::Sketch;
use super::text::text_of;
use crate::base::{Affine, Error, ErrorKind, Vec2, listed, sort_seldom};
use crate::geometry::{Outline, place};

/// A larger file is refused unread.
const MOST_MEGABYTES: u64 = 32;
/// How the drawings that are not text start, and what they are.
const FOREIGN: [(&[u8], &str); 4] = [
    (b"AutoCAD Binary DXF", "a binary DXF file"),
    (b"AC10", "a DWG file"),
    (b"\x1F\x8B", "compressed"),
    (b"%PDF", "a PDF file"),
];

/// A DXF or SVG file, and how to read [`Outline`]s from it.
///
/// Each closed loop is the rim of a part, or a hole in the part around it. The outlines are in
/// metres, about the drawing's origin, with y upward.
#[derive(Clone, Debug)]
#[must_use = "the file is read by `outline` or `outlines`"]
pub struct Drawing {
    path: PathBuf,
    layers: Vec<String>,
    unit: Option<f64>,
    gap: Option<f64>,
}

impl Outline {
    /// The one part in a DXF or SVG file. [`Drawing`] can also choose a layer and give the unit.
    ///
    /// # Errors
    /// As for [`Drawing::outline`].
    pub fn file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Drawing::new(path).outline()
    }

    /// Every part in a DXF or SVG file, the largest first.
    ///
    /// # Errors
    /// As for [`Drawing::outlines`].
    pub fn all_in_file(path: impl AsRef<Path>) -> Result<Vec<Self>, Error> {
        Drawing::new(path).outlines()
    }
}

impl Drawing {
    /// All that is visible in the file, in the unit that it states.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self {
            path: path.as_ref().to_owned(),
            layers: Vec::new(),
            unit: None,
            gap: None,
        }
    }

    /// Reads only this layer, even if it is hidden. Call it again to add another.
    pub fn layer(mut self, name: impl Into<String>) -> Self {
        self.layers.push(name.into());
        self
    }

    /// Gives the length of the drawing's unit, whatever the file says: 0.001 for millimetres.
    pub fn unit(mut self, metres: f64) -> Self {
        self.unit = Some(metres);
        self
    }

    /// Joins ends that are up to this far apart, in the drawing's unit. The default is 1e-5 of the
    /// drawing's size.
    pub fn join_within(mut self, gap: f64) -> Self {
        self.gap = Some(gap);
        self
    }

    /// Reads the one part.
    ///
    /// # Errors
    /// As for [`outlines`](Self::outlines), and if there are several parts.
    pub fn outline(&self) -> Result<Outline, Error> {
        let mut parts = self.read().map_err(|problem| self.error(problem))?;
        if parts.len() == 1 {
            return Ok(parts.remove(0).0);
        }
        let places = listed(&Vec::from_iter(parts.iter().map(|part| place(part.1))));
        Err(self.error(format!(
            "it has {} parts, with points at {places}: take them all with \
             `Outline::all_in_file`, or choose a layer with `Drawing::layer`",
            parts.len()
        )))
    }

    /// Reads every part, the largest first.
    ///
    /// # Errors
    /// If the file cannot be read, is too large, states no unit or has no part, or if an outline has
    /// a gap or a crossing. The message gives the place and the remedy.
    pub fn outlines(&self) -> Result<Vec<Outline>, Error> {
        let parts = self.read().map_err(|problem| self.error(problem))?;
        Ok(parts.into_iter().map(|part| part.0).collect())
    }

    fn error(&self, problem: String) -> Error {
        Error::new(
            ErrorKind::Data,
            format!("{}: {problem}", self.path.display()),
        )
    }

    /// Each part, with a point of it in the drawing's own coordinates.
    fn read(&self) -> Result<Vec<(Outline, Vec2)>, String> {
        for (name, value) in [("unit", self.unit), ("gap to join", self.gap)] {
            if let Some(value) = value.filter(|it| !(*it > 0.0 && it.is_finite())) {
                return Err(format!("the {name} is {value}, and must be positive"));
            }
        }
        let (text, mut sketch) = (self.text()?, Sketch::new(&self.layers));
        let (stated, up) = match text.trim_start().starts_with('<') {
            true => (svg::read(&text, &mut sketch)?, -1.0),
            false => (dxf::read(&text, &mut sketch)?, 1.0),
        };
        let parts = loops::parts(sketch.strokes()?, self.gap)?;
        let given = self.unit.map(|unit| Affine::from_scale(Vec2::splat(unit)));
        let to_metres = given.or(stated).ok_or(
            "it states no unit of length: give one, as `Drawing::new(path).unit(0.001)` does for \
             millimetres",
        )?;
        let map = Affine::from_scale(Vec2::new(1.0, up)) * to_metres;
        let outlines = parts.into_iter().map(|loops| {
            let (point, loops) = (loops[0].curves[0].ends[0], Ok(loops));
            let outline = Outline { loops }.moved(map, || "has no size in metres".into());
            match outline.shape() {
                Ok(shape) => Ok((shape.area, outline, point)),
                Err(fault) => Err(format!("the part at {} {fault}", place(point))),
            }
        });
        let mut outlines: Vec<_> = outlines.collect::<Result<_, _>>()?;
        // Rounding must not shuffle parts that are alike.
        sort_seldom(&mut outlines, |a, b| (b.0 as f32).total_cmp(&(a.0 as f32)));
        Ok(outlines.into_iter().map(|it| (it.1, it.2)).collect())
    }

    fn text(&self) -> Result<String, String> {
        let (mut bytes, most) = (Vec::new(), MOST_MEGABYTES * 1_000_000);
        let read = File::open(&self.path).and_then(|it| it.take(most + 1).read_to_end(&mut bytes));
        if read.map_err(|error| format!("cannot read it: {error}"))? as u64 > most {
            return Err(format!(
                "it is larger than {MOST_MEGABYTES} MB: save the part in a file of its own"
            ));
        }
        let foreign = FOREIGN.iter().find(|(start, _)| bytes.starts_with(start));
        (foreign.map_or_else(|| text_of(&bytes), |it| Err(it.1)))
            .map_err(|what| format!("it is {what}: save it as ASCII DXF or as plain SVG"))
    }
}
