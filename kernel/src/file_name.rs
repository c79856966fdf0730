//! The names by which models call the files of their folder.

use std::path::{Component, Path};

/// One spelling for each file in a folder: "a.lua" for "./a.lua".
pub(crate) fn plain_name(name: &str) -> String {
    parts_within(name).filter(|parts| !parts.is_empty()).map_or_else(|| name.to_owned(), |parts| parts.join("/"))
}

/// The parts of a relative path, unless it climbs out. Either slash works on every system.
pub(crate) fn parts_within(name: &str) -> Option<Vec<String>> {
    let mut parts = Vec::new();
    for part in Path::new(&name.replace('\\', "/")).components() {
        match part {
            Component::Normal(part) => parts.push(part.to_str()?.to_owned()),
            Component::ParentDir => drop(parts.pop()?),
            Component::CurDir => (),
            Component::RootDir | Component::Prefix(_) => return None,
        }
    }
    Some(parts)
}
