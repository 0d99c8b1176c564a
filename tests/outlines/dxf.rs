//! DXF files, written here group by group.

use std::f64::consts::{FRAC_1_SQRT_2, PI, TAU};

use formula_sim::prelude::*;

use crate::support::{assert_mentions, assert_near};
use crate::{assert_properties, properties, read};

/// A file in metres. Each word of `sections` is a group, as `code:value`, or the start of a record.
fn file(sections: &str) -> String {
    let words = format!("SECTION 2:HEADER 9:$INSUNITS 70:6 ENDSEC {sections} EOF");
    let groups = words
        .split_whitespace()
        .map(|it| it.split_once(':').unwrap_or(("0", it)));
    groups
        .map(|(code, value)| format!("{code:>3}\r\n{value}\r\n"))
        .collect()
}

fn with_blocks(blocks: &str, entities: &str) -> String {
    file(&format!(
        "SECTION 2:BLOCKS {blocks} ENDSEC SECTION 2:ENTITIES {entities} ENDSEC"
    ))
}

fn drawing(entities: &str) -> String {
    with_blocks("", entities)
}

fn part(text: &str) -> Result<Outline, Error> {
    read(text, |it| it.outline())
}

const SQUARE: &str = "LWPOLYLINE 70:1 10:0 20:0 10:4 20:0 10:4 20:4 10:0 20:4";
/// The area, centroid and polar moment of the upper half of the unit disc.
const HALF_DISC: [f64; 4] = [
    0.5 * PI,
    0.0,
    4.0 / (3.0 * PI),
    0.25 * PI - 8.0 / (9.0 * PI),
];

#[test]
fn every_way_to_draw_a_half_disc_gives_the_same() {
    let (base, w) = ("LINE 10:4 20:0 11:2 21:0", FRAC_1_SQRT_2);
    let ways = [
        format!("{base} ARC 10:3 20:0 40:1 50:0 51:180"),
        format!("ARC 10:3 20:0 40:1 50:90 51:180 {base} ARC 10:3 20:0 40:1 50:360 51:90"),
        format!("{base} ARC 10:-3 20:0 40:1 50:0 51:180 210:0 220:0 230:-1"),
        format!("{base} ELLIPSE 10:3 20:0 11:1 21:0 40:1 41:0 42:{PI}"),
        format!("{base} ELLIPSE 10:3 20:0 11:1 21:0 40:1 41:{PI} 42:{TAU} 230:-1"),
        format!(
            "{base} SPLINE 71:2 40:0 40:0 40:0 40:1 40:1 40:2 40:2 40:2 41:1 41:{w} 41:1 41:{w} \
             41:1 10:4 20:0 10:4 20:1 10:3 20:1 10:2 20:1 10:2 20:0"
        ),
        "LWPOLYLINE 70:1 10:4 20:0 42:1 10:2 20:0".into(),
        "LWPOLYLINE 70:0 10:-2 20:0 42:1 10:-4 20:0 10:-2 20:0 230:-1".into(),
        "POLYLINE 70:1 10:0 20:0 VERTEX 10:4 20:0 VERTEX 10:2 20:0 42:-1 SEQEND".into(),
        // With a line drawn twice, text, a dimension, a centre line and the paper's frame.
        format!(
            "{base} LINE 10:2 20:0 11:4 21:0 ARC 10:3 20:0 40:1 50:0 51:180 TEXT 10:3 20:0 1:R1 \
             DIMENSION 2:*D1 LINE 10:3 20:-1 11:3 21:2 {SQUARE} 67:1"
        ),
    ];
    for way in ways {
        let outline = part(&drawing(&way)).unwrap_or_else(|error| panic!("{way}: {error}"));
        assert_properties(outline.shifted(-3.0, 0.0), HALF_DISC, 1e-12);
    }
}

#[test]
fn blocks_are_nested_scaled_turned_mirrored_and_repeated() {
    let blocks = "BLOCK 2:Half 10:3 20:0 LWPOLYLINE 70:1 10:4 20:0 42:1 10:2 20:0 ENDBLK \
                  BLOCK 2:Oval 10:0 20:0 INSERT 2:HALF 10:0 20:0 41:2 42:-3 ENDBLK";
    let turned = with_blocks(blocks, "INSERT 2:Oval 10:1 20:5 50:90 230:-1");
    let (area, depth) = (3.0 * PI, 4.0 / PI);
    let expected = [area, -1.0 - depth, 5.0, area * (13.0 / 4.0 - depth * depth)];
    assert_properties(part(&turned).unwrap(), expected, 1e-12);

    let grid = with_blocks(blocks, "INSERT 2:Half 10:0 20:0 70:3 71:2 44:5 45:7");
    let parts = read(&grid, |it| it.outlines()).unwrap();
    assert_eq!(parts.len(), 6);
    assert_properties(parts[5].clone().shifted(-10.0, -7.0), HALF_DISC, 1e-12);
}

#[test]
fn loops_inside_loops_are_holes_and_then_parts() {
    let rings = drawing(&format!(
        "CIRCLE 10:2 20:2 40:0.5 CIRCLE 10:2 20:2 40:1 {SQUARE} CIRCLE 10:2 20:2 40:0.25"
    ));
    let parts = read(&rings, |it| it.outlines()).unwrap();
    let areas: Vec<f64> = parts.into_iter().map(|it| properties(it)[0]).collect();
    assert_eq!(areas.len(), 2);
    assert_near(areas[0], 16.0 - PI, 1e-13);
    assert_near(areas[1], PI * 3.0 / 16.0, 1e-13);
    assert_mentions(
        part(&rings).unwrap_err(),
        &["2 parts", "(0, 0)", "all_in_file"],
    );
}

#[test]
fn layers_and_units_are_read_or_chosen() {
    let text = file(&format!(
        "SECTION 2:TABLES LAYER 2:Old 70:0 62:-7 ENDSEC SECTION 2:ENTITIES {SQUARE} 8:Plate \
         CIRCLE 8:Bore 10:2 20:2 40:1 CIRCLE 8:Old 10:0 20:0 40:2 ENDSEC"
    ));
    let area = |text: &str, choose: fn(Drawing) -> Drawing| {
        read(text, |it| choose(it).outline()).map(|it| properties(it)[0])
    };
    assert_near(area(&text, |it| it).unwrap(), 16.0 - PI, 1e-13);
    assert_near(area(&text, |it| it.layer("plate")).unwrap(), 16.0, 0.0);
    assert_near(area(&text, |it| it.layer("Old")).unwrap(), 4.0 * PI, 1e-13);
    assert_mentions(
        area(&text, |it| it.layer("Cut")).unwrap_err(),
        &["\"Cut\"", "\"Bore\""],
    );

    let in_unit =
        |number: &str| drawing(SQUARE).replacen("\r\n6\r\n", &format!("\r\n{number}\r\n"), 1);
    assert_near(
        area(&in_unit("1"), |it| it).unwrap(),
        16.0 * 0.0254 * 0.0254,
        1e-17,
    );
    assert_mentions(
        area(&in_unit("0"), |it| it).unwrap_err(),
        &["no unit", ".unit(0.001)"],
    );
    assert_near(area(&in_unit("0"), |it| it.unit(0.5)).unwrap(), 4.0, 0.0);
    assert_mentions(
        area(&text, |it| it.unit(-1.0)).unwrap_err(),
        &["must be positive"],
    );
}

#[test]
fn a_gap_is_named_unless_it_is_allowed() {
    let text = drawing(
        "LWPOLYLINE 10:0 20:0 10:4 20:0 10:4 20:4 10:0 20:4 10:0 20:0.01 CIRCLE 10:2 20:2 40:1",
    );
    assert_mentions(
        part(&text).unwrap_err(),
        &["gap of 0.01", "(0, 0)", "(0, 0.01)", "join_within"],
    );
    let joined = read(&text, |it| it.join_within(0.02).outline()).unwrap();
    assert_near(properties(joined)[0], 16.0 - PI, 1e-13);
}

#[test]
fn a_faulty_file_is_refused_with_the_place_and_the_cause() {
    let fork =
        "LINE 10:0 20:0 11:2 21:0 ARC 10:1 20:0 40:1 50:0 51:180 ARC 10:1 20:0 40:1 50:180 51:0";
    let dot = "BLOCK 2:Dot CIRCLE 10:0 20:0 40:1 ENDBLK";
    let grid = "INSERT 2:Dot 70:101 71:100 44:3 45:3";
    let looping = "BLOCK 2:A INSERT 2:A ENDBLK";
    let fan = |n: u32| {
        format!(
            "BLOCK 2:B{n} {} ENDBLK ",
            format!("INSERT 2:B{} ", n + 1).repeat(10)
        )
    };
    let bomb = String::from_iter((0..12).map(fan)) + "BLOCK 2:B12 CIRCLE 10:0 20:0 40:1 ENDBLK";
    let cases = [
        (
            drawing(&format!("{SQUARE} CIRCLE 10:4 20:0 40:1")),
            "cross or touch at (4, 1)",
        ),
        (
            drawing("LWPOLYLINE 70:1 10:0 20:0 10:2 20:2 10:2 20:0 10:0 20:2"),
            "itself at (1, 1)",
        ),
        (drawing(fork), "3 lines meet at (0, 0)"),
        (drawing("TEXT 1:empty"), "no closed outline"),
        (
            drawing("CIRCLE 10:0 20:0 40:1,5"),
            "CIRCLE on line 22 has \"1,5\"",
        ),
        (drawing("CIRCLE 10:0 20:0 40:1e200"), "out of range"),
        (drawing("CIRCLE 10:0 20:0 40:1 210:1 230:1"), "not flat"),
        (drawing("SPLINE 71:3 11:0 21:0 11:1 21:1"), "control points"),
        (
            drawing("SPLINE 71:1 40:0 40:1 10:0 20:0 10:1 20:1"),
            "needs 4 knots",
        ),
        (drawing("REGION"), "explode"),
        (with_blocks(dot, grid), "more than 10000 loops"),
        (drawing("INSERT 2:Lost"), "\"Lost\""),
        (with_blocks(looping, "INSERT 2:A"), "more than 64 deep"),
        (with_blocks(&bomb, "INSERT 2:B0"), "more than 200000"),
        (
            with_blocks("BLOCK 2:A ENDBLK", "INSERT 2:A 70:1e9 71:1e9"),
            "more than 200000",
        ),
        (drawing(SQUARE)[..190].into(), "cut off"),
        ("AutoCAD Binary DXF\r\n".into(), "ASCII DXF"),
        ("time,value\n".into(), "neither a DXF nor an SVG"),
        (" ".repeat(32_000_001), "larger than 32 MB"),
    ];
    for (text, cause) in cases {
        assert_mentions(part(&text).expect_err(cause), &["drawing", cause]);
    }
    assert_mentions(
        Outline::file("absent.dxf").unwrap_err(),
        &["absent.dxf", "cannot read"],
    );
}
