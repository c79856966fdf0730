//! Breakpoints and plots go by names, so they have to follow a rename, and its undoing.

use std::collections::BTreeMap;

use quadevs_kernel::debug::Trigger;
use quadevs_kernel::{Model, NameList, Project};

use super::Watchlist;

/// The renames that the watchlists have yet to follow. A run in the debugger keeps the names that it started with.
#[derive(Default)]
pub(super) struct Renames {
    revision: u64,
    latest: Project,
    /// The project before and after each.
    pending: Vec<[Project; 2]>,
}

impl Renames {
    pub(super) fn keep_up_with(&mut self, project: &Project, revision: u64) {
        if std::mem::replace(&mut self.revision, revision) == revision {
            return;
        }
        let before = std::mem::replace(&mut self.latest, project.clone());
        let has_other_names = |(old, new): (&std::sync::Arc<Model>, &std::sync::Arc<Model>)| {
            let lists = [NameList::Components, NameList::Inputs, NameList::Outputs];
            !std::sync::Arc::ptr_eq(old, new)
                && (old.name != new.name || lists.into_iter().any(|list| old.names(list) != new.names(list)))
        };
        if before.models.len() == project.models.len() && before.models.iter().zip(&project.models).any(has_other_names)
        {
            self.pending.push([before, project.clone()]);
        }
    }

    /// `watchlists` are by the top model's name.
    pub(super) fn apply_to(&mut self, watchlists: &mut BTreeMap<String, Watchlist>) {
        for [before, after] in self.pending.drain(..) {
            let change = Change { before: &before, after: &after };
            *watchlists = std::mem::take(watchlists)
                .into_iter()
                .map(|(top, watchlist)| change.follow_watchlist(&top, watchlist))
                .collect();
        }
    }
}

struct Change<'a> {
    before: &'a Project,
    after: &'a Project,
}

/// An entry is renamed if a new name stands in its place, in a list of the same length.
fn follow(name: &mut String, before: &[&str], after: &[&str]) {
    let position = before.iter().position(|old| old == name).filter(|_| before.len() == after.len());
    if let Some(new) = position.map(|position| after[position]).filter(|new| !before.contains(new)) {
        new.clone_into(name);
    }
}

impl<'a> Change<'a> {
    fn new_name(&self, model: &str) -> String {
        let names = |project: &'a Project| project.models.iter().map(|model| model.name.as_str()).collect::<Vec<_>>();
        let mut name = model.to_owned();
        follow(&mut name, &names(self.before), &names(self.after));
        name
    }

    /// Returns the model that the path leads to, before and after.
    fn follow_path(&self, top: &str, path: &mut [String]) -> Option<(&'a Model, &'a Model)> {
        let both = |name: &str| self.before.model(name).zip(self.after.model(&self.new_name(name)));
        path.iter_mut().try_fold(both(top)?, |(old, new), name| {
            let component = &old.composition()?.components[old.component_in_path(name)?];
            let member = name.split_off(component.name.len());
            follow(name, &old.names(NameList::Components), &new.names(NameList::Components));
            name.push_str(&member);
            both(&component.model)
        })
    }

    fn follow_watchlist(&self, top: &str, mut watchlist: Watchlist) -> (String, Watchlist) {
        for (breakpoint, _) in &mut watchlist.breakpoints {
            let Some((old, new)) = self.follow_path(top, &mut breakpoint.component) else { continue };
            match &mut breakpoint.trigger {
                Trigger::Input(port) => follow(port, &old.names(NameList::Inputs), &new.names(NameList::Inputs)),
                Trigger::Output(port) => follow(port, &old.names(NameList::Outputs), &new.names(NameList::Outputs)),
                _ => (),
            }
        }
        watchlist.watches.iter_mut().for_each(|(path, _)| _ = self.follow_path(top, path));
        (self.new_name(top), watchlist)
    }
}
