//! Reads a source file into its modules. Macros are not expanded, but their tokens are searched.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{ImplItem, Item, Type, UseTree};

use crate::modules::{Module, Modules, Path};

/// The module of a file, given its path below the crate's `src`.
pub fn module_of(crate_name: &str, file: &str) -> Path {
    let parts = file.trim_end_matches(".rs").split('/');
    let parts = parts.filter(|&part| part != "mod" && file != "lib.rs");
    [crate_name]
        .into_iter()
        .chain(parts)
        .map(String::from)
        .collect()
}

pub fn add_file(modules: &mut Modules, path: Path, file: &str, text: &str) {
    let syntax = syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}"));
    let mut reader = Reader {
        modules,
        path,
        file,
    };
    note_identifiers(reader.module(), text.parse().unwrap());
    reader.visit_file(&syntax);
}

fn note_identifiers(module: &mut Module, tokens: TokenStream) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => note_identifiers(module, group.stream()),
            TokenTree::Ident(name) => {
                let line = name.span().start().line;
                module.identifiers.entry(name.to_string()).or_insert(line);
            }
            _ => {}
        }
    }
}

fn note_import(module: &mut Module, mut path: Path, tree: &UseTree) {
    let (name, alias) = match tree {
        UseTree::Path(step) => {
            path.push(step.ident.to_string());
            return note_import(module, path, &step.tree);
        }
        UseTree::Group(group) => {
            return (group.items.iter()).for_each(|tree| note_import(module, path.clone(), tree));
        }
        UseTree::Glob(glob) => {
            module.globs.push(path.clone());
            path.push("*".into());
            return module
                .mentions
                .push((path, glob.star_token.span.start().line));
        }
        UseTree::Name(leaf) => (&leaf.ident, None),
        UseTree::Rename(leaf) => (&leaf.ident, Some(leaf.rename.to_string())),
    };
    if name != "self" {
        path.push(name.to_string());
    }
    if let Some(alias) = alias.or(path.last().cloned()) {
        module.aliases.insert(alias, path.clone());
    }
    module.mentions.push((path, name.span().start().line));
}

/// Finds the paths among a macro's tokens, which need not be Rust.
fn note_paths(module: &mut Module, prefix: &Path, tokens: TokenStream) {
    let (mut path, mut colons) = (Path::new(), 0);
    for token in tokens {
        if matches!(&token, TokenTree::Punct(mark) if mark.as_char() == ':') {
            colons += 1;
            continue;
        }
        let continues = std::mem::take(&mut colons) == 2;
        match token {
            TokenTree::Ident(name) => {
                if !continues {
                    path = prefix.clone();
                }
                path.push(name.to_string());
                module
                    .mentions
                    .push((path.clone(), name.span().start().line));
            }
            TokenTree::Group(group) => {
                let is_list = continues && group.delimiter() == Delimiter::Brace;
                let before = std::mem::take(&mut path);
                note_paths(
                    module,
                    &if is_list { before } else { Path::new() },
                    group.stream(),
                );
            }
            _ => path.clear(),
        }
    }
}

fn segments(path: &syn::Path) -> Path {
    path.segments
        .iter()
        .map(|segment| segment.ident.to_string())
        .collect()
}

/// A reference to a type counts as that type.
fn named_type(written: &Type) -> Option<Path> {
    match written {
        Type::Path(named) => Some(segments(&named.path)),
        Type::Reference(reference) => named_type(&reference.elem),
        _ => None,
    }
}

struct Reader<'a> {
    modules: &'a mut Modules,
    path: Path,
    file: &'a str,
}

impl Reader<'_> {
    fn module(&mut self) -> &mut Module {
        let new = || Module {
            file: self.file.into(),
            ..Module::default()
        };
        self.modules.0.entry(self.path.clone()).or_insert_with(new)
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, item: &Item) {
        let module = self.module();
        module.has_code |= !matches!(item, Item::Use(_) | Item::Mod(_));
        match item {
            Item::Use(import) => note_import(module, Path::new(), &import.tree),
            Item::Struct(defined) => _ = module.types.insert(defined.ident.to_string()),
            Item::Enum(defined) => _ = module.types.insert(defined.ident.to_string()),
            Item::Type(alias) => {
                let target = named_type(&alias.ty);
                module
                    .aliases
                    .extend(target.map(|path| (alias.ident.to_string(), path)));
            }
            Item::Impl(block) if block.items.iter().any(|i| matches!(i, ImplItem::Fn(_))) => {
                let is_parameter =
                    |path: &Path| block.generics.type_params().any(|p| p.ident == path[0]);
                module
                    .implemented
                    .extend(named_type(&block.self_ty).filter(|p| !is_parameter(p)));
            }
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_item_mod(&mut self, inline: &syn::ItemMod) {
        self.path.push(inline.ident.to_string());
        visit::visit_item_mod(self, inline);
        self.path.pop();
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let line = path.segments[0].ident.span().start().line;
        self.module().mentions.push((segments(path), line));
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        note_paths(self.module(), &Path::new(), call.tokens.clone());
        visit::visit_macro(self, call);
    }

    // Neither is an import. A doc comment is an attribute.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}
    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
