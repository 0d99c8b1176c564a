//! Holds the source to the shape that docs/architecture.md describes.

#[path = "architecture/modules.rs"]
mod modules;
#[path = "architecture/parsing.rs"]
mod parsing;
#[path = "architecture/rule_tests.rs"]
mod rule_tests;
#[path = "architecture/rules.rs"]
mod rules;

use std::fs;
use std::path::Path;

use modules::Modules;

/// A top-level module of sim-core may import only from those before it.
const LAYERS: [&str; 14] = [
    "base",
    "numerics",
    "geometry",
    "world",
    "graph",
    "quantity",
    "elements",
    "scene",
    "model",
    "dynamics",
    "stepping",
    "simulation",
    "studies",
    "files",
];
const MOST_FILES_FOR_A_TYPE: usize = 3;
const WORDS_OF_PHYSICS: [&str; 4] = ["body", "joint", "contact", "crowd"];

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
const CRATES: [(&str, &str); 4] = [
    ("formula_sim", "src"),
    ("formula_macros", "formula-macros/src"),
    ("formula_runtime", "formula-runtime/src"),
    ("sim_core", "sim-core/src"),
];

/// The paths of the Rust files under `folder`, relative to the root.
fn rust_files(folder: &str) -> Vec<String> {
    let mut files = Vec::new();
    for entry in fs::read_dir(Path::new(ROOT).join(folder)).unwrap() {
        let entry = entry.unwrap();
        let path = format!("{folder}/{}", entry.file_name().display());
        if entry.path().is_dir() {
            files.extend(rust_files(&path));
        } else if path.ends_with(".rs") {
            files.push(path);
        }
    }
    files
}

fn read(path: &str) -> String {
    fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

/// Parsed anew for each test, because tokens cannot be shared between threads.
fn workspace() -> Modules {
    let mut modules = Modules::default();
    for (name, folder) in CRATES {
        for file in rust_files(folder) {
            let module = parsing::module_of(name, &file[folder.len() + 1..]);
            parsing::add_file(&mut modules, module, &file, &read(&file));
        }
    }
    modules
}

#[track_caller]
fn assert_none(offenders: &[String]) {
    let (count, list) = (offenders.len(), offenders.join("\n"));
    assert!(count == 0, "{count} against the rule:\n{list}");
}

#[test]
fn sim_core_imports_in_one_direction() {
    assert_none(&rules::against_the_layers(
        &workspace(),
        "sim_core",
        &LAYERS,
    ));
}

#[test]
fn the_docs_list_the_layers_in_the_same_order() {
    assert!(
        rules::lists_in_order(&read("docs/architecture.md"), &LAYERS),
        "docs/architecture.md needs a picture or table whose lines begin with {LAYERS:?}"
    );
}

#[test]
fn the_compiler_has_no_import_cycle() {
    assert_none(&rules::cycles(&workspace(), "formula_macros::compiler"));
}

#[test]
fn the_main_crate_has_no_import_cycle() {
    assert_none(&rules::cycles(&workspace(), "formula_sim"));
}

#[test]
fn no_type_has_methods_in_more_than_three_files() {
    assert_none(&rules::scattered_types(&workspace(), MOST_FILES_FOR_A_TYPE));
}

#[test]
fn the_numerics_name_nothing_physical() {
    assert_none(&rules::names_with(
        &workspace(),
        "sim_core::numerics",
        &WORDS_OF_PHYSICS,
    ));
}
