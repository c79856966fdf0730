//! Guesses which files code reads when it builds their names, as in `"week" .. n .. ".csv"`.

use std::collections::BTreeSet;
use std::path::Path;

use rustc_hash::FxHashSet;

use crate::analysis::{ModelCode, may_name_a_file};
use crate::files::Folder;
use crate::syntax::{Expression, Kind, Node};

/// How names start and end.
#[derive(Default)]
pub(super) struct FilePatterns(BTreeSet<(String, String)>);

impl FilePatterns {
    pub(super) fn add(&mut self, code: &ModelCode) {
        let mut inner = FxHashSet::default();
        for chunk in code.tabs.iter().map(|(_, chunk)| chunk).chain(code.scripts.values()).flatten() {
            chunk.walk(|visit| match visit.node {
                Node::Read(read) if !inner.contains(&std::ptr::from_ref(read)) => {
                    let ends = ends(read, &mut inner).filter(|(_, end)| may_name_a_file(end));
                    self.0.extend(ends.map(|(start, end)| (start.trim_start_matches("./").to_owned(), end.to_owned())));
                }
                _ => (),
            });
        }
    }

    pub(super) fn matches_in(&self, folder: &Folder) -> BTreeSet<String> {
        let names = (!self.0.is_empty()).then(|| folder.list(Path::new(""))).flatten();
        let fits = |name: &String| {
            self.0.iter().any(|(start, end)| {
                name.strip_prefix(start)
                    .and_then(|rest| rest.strip_suffix(end))
                    .is_some_and(|middle| !middle.contains('/'))
            })
        };
        names.into_iter().flatten().filter(fits).collect()
    }
}

/// The fixed start and end of a text that is joined or formatted. The joins within it are noted in `inner`.
fn ends<'a>(text: &'a Expression, inner: &mut FxHashSet<*const Expression>) -> Option<(&'a str, &'a str)> {
    let (first, last) = match &text.kind {
        Kind::Interpolation(pieces) => (pieces.first()?, pieces.last()?),
        Kind::Binary(first, "..", rest) => {
            let mut last = &**rest;
            while let Kind::Binary(_, "..", rest) = &last.kind {
                inner.insert(last);
                last = rest;
            }
            (&**first, last)
        }
        _ => {
            let format = text.as_text()?;
            let (_, end) = format.rsplit_once('%')?.1.split_once(char::is_alphabetic)?;
            return Some((format.split_once('%')?.0, end));
        }
    };
    Some((first.as_text().unwrap_or_default(), last.as_text()?))
}
