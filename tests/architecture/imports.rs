//! Finds every path that a source file names: in `use`, in code and inside macros.

use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// One module names another. Both are paths such as `studio::state::scene`; another crate starts with `::`.
#[derive(Clone, Debug)]
pub(super) struct Import {
    pub(super) from: String,
    pub(super) to: String,
}

/// Each source file of a crate, with the path of its module.
pub(super) fn sources(root: &str) -> Vec<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(root);
    let (mut found, mut pending) = (Vec::new(), vec![root.clone()]);
    while let Some(path) = pending.pop() {
        if path == root.join("benches") {
            continue;
        }
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let module = path.strip_prefix(&root).unwrap().with_extension("");
            let names = module.iter().map(|name| name.to_str().unwrap());
            let module: Vec<&str> = names.filter(|name| !["mod", "lib", "main"].contains(name)).collect();
            found.push((module.join("::"), std::fs::read_to_string(&path).unwrap()));
        }
    }
    found
}

pub(super) fn imports_of(module: &str, source: &str) -> Vec<Import> {
    let (mut found, tokens): (_, TokenStream) = (Vec::new(), source.parse().unwrap());
    let own: Vec<String> = module.split("::").filter(|name| !name.is_empty()).map(str::to_owned).collect();
    let is_child = |name: &str| source.contains(&format!("mod {name};"));
    scan(tokens, &own, &is_child, &mut found);
    found.into_iter().map(|to| Import { from: module.to_owned(), to }).collect()
}

fn scan(stream: TokenStream, module: &[String], is_child: &dyn Fn(&str) -> bool, found: &mut Vec<String>) {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut rest = &tokens[..];
    while let [first, after @ ..] = rest {
        rest = match (first, after) {
            (TokenTree::Ident(word), [TokenTree::Ident(name), TokenTree::Group(body), after @ ..]) if word == "mod" => {
                scan(body.stream(), &[module, &[name.to_string()]].concat(), is_child, found);
                after
            }
            // `pub(in path)` says who may see, and imports nothing.
            (TokenTree::Ident(word), [TokenTree::Group(_), after @ ..]) if word == "pub" => after,
            (TokenTree::Ident(_), _) if after_colons(after).is_some() => {
                let (paths, after) = read_paths(rest);
                found.extend(paths.into_iter().map(|path| resolve(&path, module, is_child)));
                after
            }
            (TokenTree::Group(group), _) => {
                scan(group.stream(), module, is_child, found);
                after
            }
            _ => after,
        };
    }
}

fn after_colons(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let [TokenTree::Punct(first), TokenTree::Punct(second), after @ ..] = tokens else { return None };
    (first.as_char() == ':' && second.as_char() == ':').then_some(after)
}

/// Spells out `a::{b, c::d}`, and returns what follows it.
fn read_paths(tokens: &[TokenTree]) -> (Vec<Vec<String>>, &[TokenTree]) {
    match tokens {
        [TokenTree::Ident(name), after @ ..] => {
            let (tails, after) = after_colons(after).map_or((vec![Vec::new()], after), read_paths);
            (tails.into_iter().map(|tail| [vec![name.to_string()], tail].concat()).collect(), after)
        }
        [TokenTree::Group(list), after @ ..] if list.delimiter() == Delimiter::Brace => {
            let items: Vec<TokenTree> = list.stream().into_iter().collect();
            let items = items.split(|token| matches!(token, TokenTree::Punct(sign) if sign.as_char() == ','));
            (items.filter(|item| !item.is_empty()).flat_map(|item| read_paths(item).0).collect(), after)
        }
        _ => (vec![Vec::new()], tokens),
    }
}

fn resolve(path: &[String], module: &[String], is_child: &dyn Fn(&str) -> bool) -> String {
    let climbs = path.iter().take_while(|name| *name == "super").count();
    match path[0].as_str() {
        "crate" => path[1..].join("::"),
        "self" => [module, &path[1..]].concat().join("::"),
        first if climbs > 0 || is_child(first) => {
            [&module[..module.len() - climbs], &path[climbs..]].concat().join("::")
        }
        _ => format!("::{}", path.join("::")),
    }
}
