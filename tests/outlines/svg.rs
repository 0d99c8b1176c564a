//! SVG files, in the forms that Inkscape writes.

use std::f64::consts::PI;

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near};
use crate::{assert_properties, properties, read};

fn page(size: &str, content: &str) -> String {
    format!(
        "<?xml version='1.0'?>\n<svg {size} xmlns='http://www.w3.org/2000/svg' \
         xmlns:xlink='http://www.w3.org/1999/xlink' \
         xmlns:inkscape='http://www.inkscape.org/namespaces/inkscape'>\n{content}</svg>"
    )
}

/// One unit is a metre.
fn drawing(content: &str) -> String {
    page(
        "width='1000cm' height='1000cm' viewBox='0 0 10 10'",
        content,
    )
}

fn part(text: &str) -> Result<Outline, Error> {
    read(text, |it| it.outline())
}

#[test]
fn every_way_to_draw_an_ellipse_gives_the_same_with_y_upward() {
    let ways = [
        "<ellipse cx='3' cy='4' rx='2' ry='1'/>",
        "<rect x='1' y='3' width='4' height='2' rx='2' ry='5'/>",
        "<path d='M5,4 A2,1 0 0 1 3,5 2,1 0 1 1 5,4 Z'/>",
        "<path d='m1,4 a.1,.2 90 0 0 4,0 a.2,.1 0 0 0-4,0z'/>",
        "<g transform='translate(3,4)'><circle r='1' transform='rotate(90) scale(-1,2)'/></g>",
        "<defs><circle id='c' r='96px'/></defs><use xlink:href='#c' x='144' y='384' \
         transform='scale(2,1) matrix(0.010416666666666666,0,0,0.010416666666666666,0,0)'/>",
        "<ellipse cx='3' cy='4' rx='2' ry='1'/><text>2</text><line x1='0' y1='4' x2='6' y2='4'/>\
         <circle r='5' style='fill:red;display:none'/><g visibility='hidden'><circle r='5'/></g>",
    ];
    for way in ways {
        let outline = part(&drawing(way)).unwrap_or_else(|error| panic!("{way}: {error}"));
        assert_properties(outline, [2.0 * PI, 3.0, -4.0, 2.5 * PI], 1e-12);
    }
}

#[test]
fn lines_and_bezier_curves_enclose_their_closed_forms() {
    // Under a parabola lie two thirds of its box.
    let cases = [
        ("<polygon points='0,0 3,0 0,2'/>", 3.0),
        ("<polyline points='0,0 3,0 0,2 0,0'/>", 3.0),
        ("<rect width='4' height='2' ry='0.5'/>", 7.0 + 0.25 * PI),
        ("<path d='M0,0 H4 v4 h-4 z m1,1 1,0 V2 L1,2 z'/>", 15.0),
        ("<path d='M0,0 Q1,2 2,0 Z'/>", 4.0 / 3.0),
        ("<path d='M0,0 q1,2 2,0 t2,0 V-3 H0 Z'/>", 12.0),
        ("<path d='M0,0 C1,2 2,2 3,0 Z'/>", 3.0),
        ("<path d='M0,0 c1,2 2,2 3,0 s2,-2 3,0 V-3 H0 Z'/>", 18.0),
        // A handle of no length: x = t², y = t³.
        ("<path d='M0,0 C0,0 0.3333333333333333,0 1,1 V0 Z'/>", 0.4),
    ];
    for (content, area) in cases {
        let outline = part(&drawing(content)).unwrap_or_else(|error| panic!("{content}: {error}"));
        assert_near(properties(outline)[0], area, 1e-9);
    }
}

#[test]
fn the_page_gives_the_unit() {
    let square = |size| part(&page(size, "<rect x='10' y='10' width='2' height='2'/>"));
    let pixel = 0.0254 / 96.0;
    let cases = [
        (
            "width='210mm' height='297mm' viewBox='0 0 210 297'",
            1e-3,
            11.0,
        ),
        (
            "width='2in' height='1in' viewBox='10 0 200 100'",
            2.54e-4,
            1.0,
        ),
        (
            "width='200mm' height='100mm' viewBox='0 0 100 100'",
            1e-3,
            61.0,
        ),
        ("width='72pt' height='72pt'", pixel, 11.0),
        (
            "width='50' height='50' viewBox='0 0 50 50' inkscape:version='1.2'",
            pixel,
            11.0,
        ),
    ];
    for (size, unit, x) in cases {
        let expected = [
            4.0 * unit * unit,
            x * unit,
            -11.0 * unit,
            8.0 / 3.0 * f64::powi(unit, 4),
        ];
        assert_properties(square(size).unwrap(), expected, 1e-12);
    }
    for size in [
        "viewBox='0 0 9 9'",
        "width='100%' height='100%'",
        "width='50' height='50'",
    ] {
        assert_mentions(square(size).unwrap_err(), &["no unit"]);
    }
}

#[test]
fn a_layer_is_chosen_by_its_label_even_if_it_is_hidden() {
    let text = drawing(
        "<g inkscape:groupmode='layer' inkscape:label='Cam'><circle r='2'/></g>\
         <g inkscape:groupmode='layer' inkscape:label='Bore' style='display:none'><circle r='1'/></g>",
    );
    let area = |choose: fn(Drawing) -> Drawing| {
        properties(read(&text, |it| choose(it).outline()).unwrap())[0]
    };
    assert_near(area(|it| it), 4.0 * PI, 1e-13);
    assert_near(area(|it| it.layer("Bore")), PI, 1e-13);
    assert_near(area(|it| it.layer("Bore").layer("Cam")), 3.0 * PI, 1e-13);
}

#[test]
fn a_faulty_file_is_refused_with_the_place_and_the_cause() {
    let fan = |n: u32| {
        format!(
            "<g id='g{n}'>{}</g>",
            format!("<use href='#g{}'/>", n + 1).repeat(10)
        )
    };
    let bomb = String::from_iter((0..12).map(fan)) + "<circle id='g12' r='1'/>";
    let cases = [
        (
            drawing("<path id='cam' d='M0,0 L1'/>"),
            "<path> \"cam\" on line 3 has faulty data",
        ),
        (
            drawing("<path d='M0,0 H4 V4 H0'/>"),
            "gap of 4 from (0, 0) to (0, 4)",
        ),
        (drawing("<circle r='50%'/>"), "no fixed length"),
        (
            drawing("<circle r='1' transform='spin(3)'/>"),
            "faulty transform",
        ),
        (drawing("<circle r='1' clip-path='url(#c)'/>"), "clipped"),
        (drawing("<use href='#lost'/>"), "does not hold"),
        (
            drawing("<g id='a'><use href='#a'/></g>"),
            "more than 64 deep",
        ),
        (
            drawing(&("<g>".repeat(50_000) + &"</g>".repeat(50_000))),
            "more than 64 deep",
        ),
        (drawing(&bomb), "more than 200000"),
        (drawing("<circle r='1'>"), "not well-formed"),
        (
            "<!DOCTYPE svg [<!ENTITY a '&b;&b;'>]><svg/>".into(),
            "entities",
        ),
        ("<html/>".into(), "not an SVG"),
    ];
    for (text, cause) in cases {
        assert_mentions(part(&text).expect_err(cause), &[cause]);
    }
}
