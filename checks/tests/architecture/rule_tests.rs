//! The rules, on small crates whose faults are known.

use crate::modules::Modules;
use crate::parsing::{add_file, module_of};
use crate::rules::{against_the_layers, cycles, lists_in_order, names_with, scattered_types};

const NONE: [&str; 0] = [];

fn add_crate(modules: &mut Modules, name: &str, files: &[(&str, &str)]) {
    for (file, text) in files {
        add_file(modules, module_of(name, file), file, text);
    }
}

fn demo(files: &[(&str, &str)]) -> Modules {
    let mut modules = Modules::default();
    add_crate(&mut modules, "demo", files);
    modules
}

/// What is wrong when `text` stands in a file inside the lower of two layers.
fn in_the_lower_layer(text: &str) -> Vec<String> {
    let root = "mod low; mod high; pub use high::Top as Peak; pub use low::Base;
        pub mod facade { pub use crate::high::*; pub use crate::low::Base; }";
    let modules = demo(&[
        ("lib.rs", root),
        (
            "low/mod.rs",
            "mod inner; mod high { fn own() {} } pub struct Base;",
        ),
        ("low/inner.rs", text),
        ("high.rs", "use crate::low::Base; pub struct Top;"),
    ]);
    against_the_layers(&modules, "demo", &["low", "high"])
}

#[test]
fn every_way_to_name_a_later_layer_is_found() {
    for text in [
        "use crate::high::Top;",
        "use crate::{low::Base, high::{self as h}};",
        "use {crate::high::*, std::fmt};",
        "use super::super::high;",
        "use crate::*;",
        "use crate::Peak;",
        "use crate::facade::Top;",
        "fn f(_: Vec<crate::high::Top>) {}",
        "fn f() { use crate::high::Top; }",
        "fn f() { assert!(crate::high::g::<u8>()); }",
        "fn f() { crate::high::shout!(); }",
        "macro_rules! m { () => { let _: $crate::high::Top; } }",
        "macro_rules! m { () => { use $crate::{low::Base, high::Top}; } }",
        "#[cfg(test)] mod tests { use super::super::super::high::Top; }",
    ] {
        assert_eq!(
            in_the_lower_layer(text),
            ["low/inner.rs:1: `low` imports `high`"],
            "{text}"
        );
    }
}

#[test]
fn comments_strings_and_paths_inside_a_layer_are_no_imports() {
    for text in [
        "/// See [`crate::high::Top`].\nfn f() {} // crate::high",
        "const TEXT: &str = \"crate::high\";",
        "use super::high;",
        "use crate::{Base, facade::Base as Again};",
        "use other::high::Top;",
        "pub(crate) fn high(high: u8) { assert!(high > 0); }",
        "mod tests { use super::*; use super::super::high; }",
        "macro_rules! m { () => { pub(crate) struct S { high: u8 } } }",
    ] {
        assert_eq!(in_the_lower_layer(text), NONE, "{text}");
    }
}

#[test]
fn the_list_of_layers_must_match_the_modules() {
    let root = "mod listed; mod stray; mod inline { fn f() {} }";
    let modules = demo(&[("lib.rs", root), ("listed.rs", ""), ("stray/mod.rs", "")]);
    assert_eq!(
        against_the_layers(&modules, "demo", &["listed", "gone"]),
        [
            "`inline` is not in the list of layers",
            "`stray` is not in the list of layers",
            "there is no module demo::gone",
        ]
    );
}

#[test]
fn a_cycle_is_reported_at_each_of_its_imports() {
    let with_last = |last| {
        let modules = demo(&[
            ("top/mod.rs", "use a::First; struct Shared;"),
            ("top/a.rs", "use super::{b, c}; pub struct First;"),
            ("top/b/deep.rs", "\nuse crate::top::c;"),
            ("top/c.rs", last),
            ("top/bystander.rs", "use super::a;"),
        ]);
        cycles(&modules, "demo::top")
    };
    assert_eq!(with_last("use super::Shared;"), NONE);
    assert_eq!(
        with_last("use super::First;"),
        [
            "top/a.rs:1: a -> b -> c -> a",
            "top/a.rs:1: a -> c -> a",
            "top/b/deep.rs:2: b -> c -> a -> b",
            "top/c.rs:1: c -> a -> c",
        ]
    );
    assert_eq!(
        cycles(&demo(&[]), "demo::top"),
        ["there is no module demo::top"]
    );
}

#[test]
fn methods_are_counted_through_imports_aliases_and_crates() {
    let mut modules = demo(&[
        ("lib.rs", "pub use a::Wide;"),
        (
            "a.rs",
            "pub struct Wide<T>(T); impl Wide<u8> { fn f() {} } impl Wide<i8> { fn f() {} }",
        ),
        (
            "b.rs",
            "use crate::Wide as W; impl<T> Tr for &W<T> { fn f() {} }",
        ),
        (
            "c.rs",
            "use crate::a::*; use crate::d::*; impl Wide<u16> { fn f() {} }",
        ),
        (
            "d.rs",
            "use crate::c::*; type Same = super::a::Wide<u32>; impl Same { fn f() {} }",
        ),
        (
            "namesake.rs",
            "use crate::a::*; struct Wide; impl Wide { fn f() {} }",
        ),
        ("marker.rs", "impl Marker for crate::Wide<u8> {}"),
        (
            "blanket.rs",
            "use crate::a::*; impl<Wide> Tr for Wide { fn f() {} }",
        ),
    ]);
    add_crate(
        &mut modules,
        "user",
        &[("e.rs", "impl Tr for demo::Wide<u8> { fn f() {} }")],
    );
    assert_eq!(scattered_types(&modules, 5), NONE);
    assert_eq!(
        scattered_types(&modules, 4),
        ["demo::a::Wide has methods in a.rs, b.rs, c.rs, d.rs, e.rs"]
    );
}

#[test]
fn a_word_is_found_in_identifiers_only() {
    let text = "/// A body.\nstruct RigidBody;\nfn f(bodies: u8) { m!(MOST_JOINTS, \"joint\"); }";
    let modules = demo(&[("pure/step.rs", text), ("other.rs", "struct Body;")]);
    assert_eq!(
        names_with(&modules, "demo::pure", &["body", "joint"]),
        [
            "pure/step.rs:3: `MOST_JOINTS`",
            "pure/step.rs:2: `RigidBody`",
            "pure/step.rs:3: `bodies`"
        ]
    );
    assert_eq!(
        names_with(&modules, "demo::gone", &["body"]),
        ["there is no module demo::gone"]
    );
}

#[test]
fn a_page_lists_the_layers_at_the_starts_of_lines() {
    for (page, is_in_order) in [
        (
            "| `low` | below high |\n| `mid`, `high` | above low |",
            true,
        ),
        ("high is last:\n1. low\n   │\n2. mid\n3. high", true),
        ("low -> mid -> high", true),
        ("low\nhigh\nmid", false),
        ("low\nhigh", false),
        ("Say low, then mid, then high.", false),
    ] {
        assert_eq!(
            lists_in_order(page, &["low", "mid", "high"]),
            is_in_order,
            "{page}"
        );
    }
}
