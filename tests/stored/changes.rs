//! Which changes to its scene make an old file foreign.

use formula_sim::ErrorKind;
use formula_sim::prelude::*;

use crate::files::{self, Stored};
use crate::reading::{changed, kept};
use crate::scenes::editable::{Edit, editable_with};

fn files_of_the_editable_scene() -> Vec<Stored> {
    let mut files = files::all();
    files.retain(|stored| stored.case.name == "editable");
    assert!(!files.is_empty());
    files
}

fn is_refused(stored: &Stored, scene: &Scene) -> bool {
    stored.open_in(scene).is_err_and(|error| {
        error.kind() == ErrorKind::Data && error.to_string().contains("another scene")
    })
}

#[test]
fn an_added_object_or_another_setting_is_refused_for_every_file() {
    type Change = fn(&mut Scene);
    let changes: [(&str, Change); 6] = [
        ("a body", |s| {
            _ = s.add_as(500, Body::particle(1.0).at(70.0, 70.0))
        }),
        ("an input", |s| _ = s.add_as(500, Input::text("new", 1.0))),
        ("a meter", |s| {
            _ = s.add_as(500, Meter::new("new").y("one", 1.0))
        }),
        ("the seed", |s| _ = s.seed(999)),
        ("the frame time", |s| _ = s.frame_time(0.003)),
        ("the tolerance", |s| _ = s.tolerance(3e-8)),
    ];
    let mut accepted = Vec::new();
    for stored in files::all() {
        for (what, change) in changes {
            let mut scene = (stored.case.scene)();
            change(&mut scene);
            if !is_refused(&stored, &scene) {
                accepted.push(format!("{}: {what}", stored.label()));
            }
        }
    }
    assert!(accepted.is_empty(), "not refused: {accepted:#?}");
}

#[test]
fn a_changed_constant_formula_captured_value_or_object_is_refused() {
    let mut listing = Edit::of(&[]);
    editable_with(&mut listing);
    let places = listing
        .offered
        .iter()
        .filter(|place| !HARMLESS.contains(place));
    for stored in files_of_the_editable_scene() {
        let is_accepted =
            |place: &&&'static str| !is_refused(&stored, &editable_with(&mut Edit::of(&[place])));
        let accepted: Vec<_> = places.clone().filter(is_accepted).collect();
        assert!(
            accepted.is_empty(),
            "{} is not refused after a change of {accepted:#?}",
            stored.label()
        );
    }
}

const HARMLESS: [&str; 6] = [
    "a body's name",
    "a constraint's name",
    "a formula's spacing and case",
    "an input's starting value",
    "the duration",
    "the threads",
];

#[test]
fn a_renamed_body_and_other_harmless_changes_are_accepted() {
    for stored in files_of_the_editable_scene() {
        for place in HARMLESS {
            let mut edit = Edit::of(&[place]);
            let opened = stored.open_in(&editable_with(&mut edit));
            assert!(edit.offered.contains(&place), "the scene lacks {place}");
            let sim = opened.unwrap_or_else(|error| panic!("{place}: {error}"));
            assert_eq!(
                changed(&kept(&sim), &stored.reading("kept")),
                [""; 0],
                "{place}"
            );
        }
    }
}
