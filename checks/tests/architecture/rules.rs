//! The rules. Each gives one line for every offender.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use crate::modules::{Modules, Path, path};

/// For each child that imports a sibling, the places where it does.
type Imports<'m> = BTreeMap<(&'m str, &'m str), BTreeSet<(&'m str, usize)>>;

fn imports_among_children<'m>(modules: &'m Modules, parent: &'m Path) -> Imports<'m> {
    let (children, mut imports) = (modules.children(parent), Imports::new());
    let child_of = |full: &Path| {
        let name = full.strip_prefix(parent.as_slice())?.first()?;
        children.iter().copied().find(|child| child == name)
    };
    // A name that comes by way of the parent belongs to the child that it came from.
    let sees_through = |full: &Path| child_of(full).is_none_or(|c| is_facade(modules, parent, c));
    for (place, module) in modules
        .within(parent)
        .filter(|(place, _)| !sees_through(place))
    {
        let from = child_of(place).unwrap();
        for (written, line) in &module.mentions {
            let full = modules.resolve(place, written, &sees_through);
            let is_glob_of_parent = full
                .split_last()
                .is_some_and(|(l, p)| l == "*" && p == parent);
            let targets = children.iter().filter(|&&child| {
                child != from
                    && (is_glob_of_parent || child_of(&full) == Some(child))
                    && !is_facade(modules, parent, child)
            });
            for to in targets {
                imports
                    .entry((from, to))
                    .or_default()
                    .insert((&module.file, *line));
            }
        }
    }
    imports
}

/// Whether a child is only a list of re-exports inside its parent's file.
fn is_facade(modules: &Modules, parent: &Path, child: &str) -> bool {
    let full = [parent.clone(), path(child)].concat();
    let file = modules.0.get(parent).map(|module| &module.file);
    modules
        .within(&full)
        .all(|(_, module)| !module.has_code && Some(&module.file) == file)
}

fn missing(modules: &Modules, module: &Path) -> Vec<String> {
    match modules.within(module).next() {
        Some(_) => Vec::new(),
        None => vec![format!("there is no module {}", module.join("::"))],
    }
}

/// The children of `parent` that are no layer, the layers that are no child, and each import from
/// a later layer.
pub fn against_the_layers(modules: &Modules, parent: &str, layers: &[&str]) -> Vec<String> {
    let (parent, mut offenders) = (path(parent), Vec::new());
    let rank = |name: &str| layers.iter().position(|&layer| layer == name);
    for child in modules.children(&parent) {
        if rank(child).is_none() && !is_facade(modules, &parent, child) {
            offenders.push(format!("`{child}` is not in the list of layers"));
        }
    }
    for layer in layers {
        offenders.extend(missing(modules, &[parent.clone(), path(layer)].concat()));
    }
    for ((from, to), places) in imports_among_children(modules, &parent) {
        if rank(from).zip(rank(to)).is_some_and(|(from, to)| from < to) {
            let complaint = |(file, line)| format!("{file}:{line}: `{from}` imports `{to}`");
            offenders.extend(places.into_iter().map(complaint));
        }
    }
    offenders
}

/// Each import between children of `parent` that lies on a cycle.
pub fn cycles(modules: &Modules, parent: &str) -> Vec<String> {
    let parent = path(parent);
    let (imports, mut offenders) = (
        imports_among_children(modules, &parent),
        missing(modules, &parent),
    );
    for ((from, to), places) in &imports {
        if let Some(way_back) = shortest_way(&imports, to, from) {
            let cycle = format!("{from} -> {}", way_back.join(" -> "));
            offenders.extend(
                places
                    .iter()
                    .map(|(file, line)| format!("{file}:{line}: {cycle}")),
            );
        }
    }
    offenders
}

fn shortest_way<'m>(imports: &Imports<'m>, start: &'m str, end: &str) -> Option<Vec<&'m str>> {
    let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::from([start]));
    while let Some(way) = ways.pop_front() {
        let last = way[way.len() - 1];
        if last == end {
            return Some(way);
        }
        let steps = imports
            .keys()
            .filter(|&&(from, to)| from == last && seen.insert(to));
        ways.extend(steps.map(|&(_, to)| [way.as_slice(), &[to]].concat()));
    }
    None
}

/// The types with methods in more than `most_files` files. A type is known by where it is defined.
/// An `impl` block that a macro writes is not counted.
pub fn scattered_types(modules: &Modules, most_files: usize) -> Vec<String> {
    let mut files = BTreeMap::<Path, BTreeSet<&str>>::new();
    for (place, module) in &modules.0 {
        for written in &module.implemented {
            let full = modules.resolve(place, written, &|_| true);
            files.entry(full).or_default().insert(&module.file);
        }
    }
    let scattered = files
        .into_iter()
        .filter(|(_, files)| files.len() > most_files);
    let complaint = |(full, files): (Path, BTreeSet<_>)| {
        format!(
            "{} has methods in {}",
            full.join("::"),
            Vec::from_iter(files).join(", ")
        )
    };
    scattered.map(complaint).collect()
}

/// The identifiers within `parent` that contain one of `words`, in any letter case.
pub fn names_with(modules: &Modules, parent: &str, words: &[&str]) -> Vec<String> {
    let parent = path(parent);
    let mut offenders = missing(modules, &parent);
    for (_, module) in modules.within(&parent) {
        for (name, line) in &module.identifiers {
            let singular = name.to_lowercase().replace("bodies", "body");
            if words.iter().any(|word| singular.contains(word)) {
                offenders.push(format!("{}:{line}: `{name}`", module.file));
            }
        }
    }
    offenders
}

/// Whether the layers begin lines of `page` in this order, with no other layer's line between.
pub fn lists_in_order(page: &str, layers: &[&str]) -> bool {
    let mut leading = Vec::new();
    for line in page.lines() {
        let words = line
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty());
        leading.extend(words.take_while(|word| layers.contains(word)));
    }
    leading.dedup();
    leading.windows(layers.len()).any(|run| run == layers)
}
