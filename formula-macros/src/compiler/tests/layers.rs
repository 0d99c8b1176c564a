//! The compiler's modules import in one direction.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may import only from those before it.
const LAYERS: &str = "span bracket levels request dimension table diagnostic syntax check lint \
    generate balance doubts analysis mend";

fn files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(folder) => folder
            .flat_map(|entry| files(entry.unwrap().path()))
            .collect(),
        Err(_) => vec![path],
    }
}

/// The words of each `use` in `source` that follow `prefix`.
fn imported<'a>(source: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    source.split(prefix).skip(1).flat_map(|rest| {
        let names = match rest.strip_prefix('{') {
            Some(list) => list.split('}').next(),
            None => rest.split([':', ';']).next(),
        };
        names
            .into_iter()
            .flat_map(|names| names.split(',').map(str::trim))
    })
}

#[test]
fn no_module_imports_from_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/compiler");
    let layer = |name: &str| LAYERS.split(' ').position(|layer| layer == name);
    for file in files(root.clone()) {
        let inside = file.strip_prefix(&root).unwrap().with_extension("");
        let module = inside.iter().next().unwrap().to_str().unwrap();
        if matches!(module, "mod" | "tests") {
            continue;
        }
        let own = layer(module).unwrap_or_else(|| panic!("`{module}` has no place in LAYERS"));
        let source = fs::read_to_string(&file).unwrap();
        let is_child_of_root =
            inside == Path::new(module) || inside == Path::new(module).join("mod");
        let siblings = imported(&source, "use super::").filter(|_| is_child_of_root);
        for other in imported(&source, "crate::compiler::").chain(siblings) {
            assert!(
                layer(other).is_some_and(|other| other <= own),
                "{} imports `{other}`",
                inside.display()
            );
        }
    }
}
