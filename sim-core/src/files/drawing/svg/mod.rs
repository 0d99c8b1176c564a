//! Reads the paths and shapes of an SVG file, through its groups and clones.

mod path;
mod shapes;

use std::collections::HashMap;

use roxmltree::{Document, Node, ParsingOptions};
use svgtypes::{Align, AspectRatio, Length, LengthUnit, Transform, ViewBox};

use self::shapes::{length, pixels_in};
use super::sketch::Sketch;
use crate::base::{Affine, Vec2};
use crate::files::text::quoted;

const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";
const INKSCAPE: &str = "http://www.inkscape.org/namespaces/inkscape";
/// In bytes. Illustrator defines short ones for its namespaces.
const LONGEST_ENTITY: usize = 200;
/// In metres.
const PIXEL: f64 = 0.0254 / 96.0;

struct Reader<'t, 's, 'd> {
    sketch: &'s mut Sketch<'d>,
    by_id: HashMap<&'t str, Node<'t, 't>>,
    /// They are drawn only once all are counted, so that too many are refused quickly.
    placed: Vec<(Node<'t, 't>, Affine)>,
}

/// What an element takes from those around it.
#[derive(Clone, Copy)]
struct Context {
    map: Affine,
    depth: usize,
    is_visible: bool,
    /// Whether it is in a layer that was asked for, if any were.
    is_chosen: Option<bool>,
}

/// Adds the file's strokes to `sketch`, and returns the map to metres if it states a unit.
pub(super) fn read(text: &str, sketch: &mut Sketch<'_>) -> Result<Option<Affine>, String> {
    // An entity can multiply the text before anything here has counted it.
    let entities = text.split("<!ENTITY").skip(1);
    let mut values = entities.map(|rest| rest.split_once('>').map_or(rest, |it| it.0));
    if values.any(|value| value.len() > LONGEST_ENTITY || value.contains(['&', '<'])) {
        return Err("it defines long or nested XML entities: save it as plain SVG".into());
    }
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    let document = Document::parse_with_options(text.trim_start(), options)
        .map_err(|error| format!("it is not well-formed XML: {error}"))?;
    let root = document.root_element();
    if root.tag_name().name() != "svg" {
        return Err("it is XML, but not an SVG file".into());
    }
    let ids = root
        .descendants()
        .filter_map(|it| Some((it.attribute("id")?, it)));
    let context = Context {
        map: Affine::IDENTITY,
        depth: 0,
        is_visible: true,
        is_chosen: sketch.chooses_layers().then_some(false),
    };
    let mut reader = Reader {
        sketch,
        by_id: ids.collect(),
        placed: Vec::new(),
    };
    reader.place(root, context, false)?;
    for (node, map) in reader.placed {
        let strokes = shapes::strokes(node);
        let drawn = strokes.and_then(|all| all.iter().try_for_each(|it| sketch.add(it, map)));
        drawn.map_err(|fault| blame(node, &fault))?;
    }
    Ok(page(root))
}

fn blame(node: Node<'_, '_>, fault: &str) -> String {
    let (kind, line) = (
        node.tag_name().name(),
        node.document().text_pos_at(node.range().start).row,
    );
    let id = (node.attribute("id")).map_or(String::new(), |id| format!(" {}", quoted(id)));
    format!("the <{kind}>{id} on line {line} {fault}")
}

/// A property from an element's style.
fn styled<'t>(node: Node<'t, '_>, name: &str) -> Option<&'t str> {
    let declarations = node.attribute("style")?.rsplit(';');
    let mut declarations = declarations.filter_map(|it| it.split_once(':'));
    declarations
        .find(|it| it.0.trim() == name)
        .map(|it| it.1.trim())
}

fn property<'t>(node: Node<'t, '_>, name: &str) -> Option<&'t str> {
    styled(node, name).or(node.attribute(name))
}

impl<'t> Reader<'t, '_, '_> {
    fn place(&mut self, node: Node<'t, 't>, outer: Context, is_cloned: bool) -> Result<(), String> {
        let kind = node.tag_name().name();
        let is_group =
            matches!(kind, "svg" | "g" | "a" | "switch") || kind == "symbol" && is_cloned;
        let is_svg = node.tag_name().namespace().is_none_or(|it| it == SVG);
        let is_drawn = is_svg && (is_group || kind == "use" || shapes::KINDS.contains(&kind));
        let bytes = node
            .attributes()
            .filter(|_| is_drawn)
            .map(|it| it.value().len());
        self.sketch.count(bytes.sum(), outer.depth)?;
        if !is_drawn {
            return Ok(());
        }
        let name =
            (node.attribute((INKSCAPE, "label")).or(node.attribute("id"))).filter(|_| kind == "g");
        let is_named = name.and_then(|name| self.sketch.is_chosen(name)) == Some(true);
        let is_chosen = outer.is_chosen.map(|it| it || is_named);
        if property(node, "display") == Some("none") && !is_named && is_chosen != Some(false) {
            return Ok(());
        }
        let context = Context {
            map: outer.map * own_map(node, is_chosen).map_err(|fault| blame(node, &fault))?,
            depth: outer.depth + 1,
            is_visible: is_named
                || match property(node, "visibility") {
                    Some("hidden" | "collapse") => false,
                    Some("visible") => true,
                    _ => outer.is_visible,
                },
            is_chosen,
        };
        if is_group {
            let mut children = node.children().filter(Node::is_element);
            return children.try_for_each(|child| self.place(child, context, false));
        } else if kind == "use" {
            let link = node.attribute((XLINK, "href")).or(node.attribute("href"));
            let original = link.and_then(|it| self.by_id.get(it.strip_prefix('#')?));
            let missing = || blame(node, "is a clone of something that the file does not hold");
            return self.place(*original.ok_or_else(missing)?, context, true);
        }
        let is_wanted = context.is_visible && is_chosen != Some(false);
        self.placed.extend(is_wanted.then_some((node, context.map)));
        Ok(())
    }
}

/// From an element's axes to its parent's. The error is the end of a sentence about it.
fn own_map(node: Node<'_, '_>, is_chosen: Option<bool>) -> Result<Affine, String> {
    let (kind, is_root) = (node.tag_name().name(), node.parent_element().is_none());
    let is_set = |name| property(node, name).is_some_and(|it| it != "none");
    if is_chosen != Some(false) && (is_set("clip-path") || is_set("mask")) {
        return Err("is clipped or masked: release that, or intersect the paths".into());
    } else if styled(node, "transform").is_some_and(|it| it != "none")
        || is_set("transform-origin") && node.has_attribute("transform")
        || !is_root && node.has_attribute("viewBox")
    {
        return Err("is placed by a style or a viewBox of its own: ungroup it".into());
    }
    let text = node.attribute("transform").unwrap_or_default();
    let Transform { a, b, c, d, e, f } =
        (text.parse()).map_err(|_| format!("has the faulty transform {}", quoted(text)))?;
    let shift = match kind == "use" || kind == "svg" && !is_root {
        true => Vec2::new(length(node, "x")?, length(node, "y")?),
        false => Vec2::ZERO,
    };
    Ok(Affine::from_cols_array(&[a, b, c, d, e, f]) * Affine::from_translation(shift))
}

/// From the drawing's coordinates to metres on its page, if the page has a size.
fn page(root: Node<'_, '_>) -> Option<Affine> {
    // Programs have differed on the size of a pixel, and Inkscape's changed with version 0.92.
    let version = root.attribute((INKSCAPE, "version"));
    let is_old = version.is_some_and(|it| it < "0.92");
    let metres = |name: &str| {
        let Length { number, unit } = root.attribute(name)?.trim().parse().ok()?;
        let is_certain = match unit {
            LengthUnit::None => version.is_some() && !is_old,
            LengthUnit::Px => !is_old,
            _ => true,
        };
        Some(number * pixels_in(unit)? * PIXEL).filter(|&it| is_certain && it > 0.0)
    };
    let (width, height) = (metres("width"), metres("height"));
    let Some(view) = root.attribute("viewBox") else {
        return (width.or(height).filter(|_| !is_old))
            .map(|_| Affine::from_scale(Vec2::splat(PIXEL)));
    };
    let ViewBox { x, y, w, h } = view.parse().ok()?;
    let scales = [width.map(|it| it / w), height.map(|it| it / h)];
    let fill = Vec2::new(scales[0].or(scales[1])?, scales[1].or(scales[0])?);
    let ratio = root.attribute("preserveAspectRatio");
    let AspectRatio { align, slice, .. } = ratio.and_then(|it| it.parse().ok()).unwrap_or_default();
    let scale = match (align, slice) {
        (Align::None, _) => fill,
        (_, true) => Vec2::splat(fill.max_element()),
        (_, false) => Vec2::splat(fill.min_element()),
    };
    let share = |least: &str, most: &str| match ratio.unwrap_or_default() {
        it if it.contains(least) => 0.0,
        it if it.contains(most) => 1.0,
        _ => 0.5,
    };
    let spare = (fill - scale) * Vec2::new(w * share("xMin", "xMax"), h * share("YMin", "YMax"));
    Some(Affine::from_scale_angle_translation(
        scale,
        0.0,
        spare - scale * Vec2::new(x, y),
    ))
}
