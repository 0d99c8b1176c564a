//! What each module defines and mentions, and where a path leads.

use std::collections::{BTreeMap, BTreeSet};

/// The segments of a path. A full path begins with its crate's name.
pub type Path = Vec<String>;

/// Imports may lead in a circle, as two globs of each other do.
const MOST_HOPS: u32 = 8;

pub fn path(text: &str) -> Path {
    text.split("::").map(String::from).collect()
}

#[derive(Default)]
pub struct Module {
    pub file: String,
    /// Whether it has any item but `use` and `mod`.
    pub has_code: bool,
    pub types: BTreeSet<String>,
    /// The names that imports and type aliases give, with the paths as written.
    pub aliases: BTreeMap<String, Path>,
    pub globs: Vec<Path>,
    /// Every path as written, with its line. A glob ends in `*`.
    pub mentions: Vec<(Path, usize)>,
    /// The type of each `impl` block that has a method.
    pub implemented: Vec<Path>,
    /// Each identifier of the file, with its first line. Empty for an inline module.
    pub identifiers: BTreeMap<String, usize>,
}

/// By full path.
#[derive(Default)]
pub struct Modules(pub BTreeMap<Path, Module>);

impl Modules {
    /// `parent` and all that is below it.
    pub fn within(&self, parent: &[String]) -> impl Iterator<Item = (&Path, &Module)> {
        self.0
            .iter()
            .filter(move |(path, _)| path.starts_with(parent))
    }

    pub fn children(&self, parent: &[String]) -> BTreeSet<&str> {
        let names = self
            .within(parent)
            .filter_map(|(path, _)| path.get(parent.len()));
        names.map(String::as_str).collect()
    }

    /// The full path of what `written` names in the module `from`. Imports are followed only in
    /// the modules for which `sees_through` holds.
    pub fn resolve(
        &self,
        from: &Path,
        written: &[String],
        sees_through: &dyn Fn(&Path) -> bool,
    ) -> Path {
        Search {
            modules: self,
            sees_through,
        }
        .resolve(from, written, MOST_HOPS)
    }
}

struct Search<'a> {
    modules: &'a Modules,
    sees_through: &'a dyn Fn(&Path) -> bool,
}

impl Search<'_> {
    fn resolve(&self, from: &Path, written: &[String], hops: u32) -> Path {
        let mut here = from.clone();
        for (index, segment) in written.iter().enumerate() {
            let alone = vec![segment.clone()];
            match segment.as_str() {
                "crate" => here.truncate(1),
                "super" => _ = here.pop(),
                "self" => {}
                _ if index == 0 && self.modules.0.contains_key(&alone) => here = alone,
                // What a macro defines is not found, but still has this path.
                _ => {
                    here = self
                        .find(&here, segment, hops)
                        .unwrap_or([here, alone].concat())
                }
            }
        }
        here
    }

    fn find(&self, place: &Path, name: &String, hops: u32) -> Option<Path> {
        let module = self.modules.0.get(place)?;
        let own = [place.as_slice(), std::slice::from_ref(name)].concat();
        if module.types.contains(name) || self.modules.0.contains_key(&own) {
            return Some(own);
        }
        let hops = hops.checked_sub(1).filter(|_| (self.sees_through)(place))?;
        if let Some(alias) = module.aliases.get(name) {
            return Some(self.resolve(place, alias, hops));
        }
        // A glob's own path is given one hop only, which keeps this search short.
        let mut globs = module.globs.iter().filter(|glob| glob[0] != *name);
        globs.find_map(|glob| self.find(&self.resolve(place, glob, hops.min(1)), name, hops))
    }
}
