use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use quadevs_kernel::{Checker, Folder, Model, Project, Simulation};

use crate::results::export::project_files::read_at_the_start;
use crate::studio::state::document::{Brought, Draft, unused_name};
use crate::studio::state::usage::with_what_it_uses;

/// A project to copy models from.
#[derive(Clone, Default)]
pub(crate) struct Source {
    pub(crate) project: Project,
    pub(crate) folder: Folder,
}

impl Source {
    /// Copies the named model and all that it uses to `position`, and returns its name there.
    /// A model that the project has, unchanged, is moved up if need be. The selection stays on its model.
    pub(crate) fn copy(&self, name: &str, draft: &mut Draft, mut position: usize) -> String {
        let selected = draft.project.models.get(draft.focus.model).map(|model| model.name.clone());
        let left_over = left_over_files(draft);
        let mut needed = Project::default();
        needed.models.extend(with_what_it_uses(&self.project, name).into_iter().cloned());
        let mut new_names: BTreeMap<&str, String> = BTreeMap::new();
        for original in &needed.models {
            let mut model = Model::clone(original);
            for component in model.composition_mut().into_iter().flat_map(|composition| &mut composition.components) {
                new_names.get(component.model.as_str()).into_iter().for_each(|name| component.model.clone_from(name));
            }
            let models = &mut draft.project.models;
            let present = models.iter().position(|present| **present == model).unwrap_or_else(|| {
                model.name = unused_name(&model.name, models.iter().map(|model| model.name.as_str()));
                models.push(Arc::new(model.clone()));
                models.len() - 1
            });
            if present >= position {
                models[position..=present].rotate_right(1);
                position += 1;
            }
            new_names.insert(&original.name, model.name);
        }
        draft.focus.model = selected.and_then(|name| draft.project.model_index(&name)).unwrap_or_default();
        self.copy_files(&needed, &left_over, draft);
        new_names.remove(name).unwrap_or_default()
    }

    /// The scripts and data that the models name come along, unless the project has its own of that name.
    fn copy_files(&self, needed: &Project, left_over: &BTreeSet<String>, draft: &mut Draft) {
        let findings = Checker::default().check(needed, &self.folder);
        let (mut brought, mut displaced) = (Vec::new(), Vec::new());
        let trials: Vec<Simulation> =
            needed.models.last().map(|top| Simulation::new("", &top.name)).into_iter().collect();
        let own = self.project.simulations.iter().map(|simulation| &**simulation);
        let mut files = read_at_the_start(needed, &self.folder, trials.iter().chain(own));
        files.extend(findings.files_read().cloned());
        for file in files {
            let ours = draft.folder.read(&file).ok().filter(|_| !left_over.contains(&file));
            match (self.folder.read(&file), ours) {
                (Ok(theirs), None) => {
                    brought.push(file.clone());
                    draft.brought_files.insert(file, Brought { bytes: theirs.into(), is_own: false });
                }
                (Ok(theirs), Some(ours)) if theirs != ours && !has_same_text(&self.folder, &draft.folder, &file) => {
                    displaced.push(file)
                }
                _ => (),
            }
        }
        let remarks = [
            some_of(&displaced)
                .map(|files| format!("The project already has its own {files}, which the new model will read.")),
            some_of(&brought)
                .map(|files| format!("A copy of {files} came along, and will be saved beside the project.")),
        ];
        let remarks: Vec<String> = remarks.into_iter().flatten().collect();
        draft.remark = Some(remarks.join(" ")).filter(|remark| !remark.is_empty());
    }
}

/// Its line ends or its encoding may differ.
fn has_same_text(one: &Folder, other: &Folder, file: &str) -> bool {
    one.read_text(file).is_ok_and(|text| other.read_text(file) == Ok(text))
}

/// What came with models that have since been deleted is not the project's own, unless it was edited.
fn left_over_files(draft: &Draft) -> BTreeSet<String> {
    let unclaimed =
        draft.brought_files.iter().filter(|(name, file)| !file.is_own && !draft.scripts.contains_key(*name));
    let mut files: BTreeSet<String> = unclaimed.map(|(name, _)| name.clone()).collect();
    if !files.is_empty() {
        for file in Checker::default().check(&draft.project, &draft.folder).files_read() {
            files.remove(file);
        }
    }
    files
}

/// A few names, and how many more there are.
fn some_of(files: &[String]) -> Option<String> {
    match files {
        [] => None,
        [first, second, _, _, ..] => Some(format!("{first}, {second} and {} more files", files.len() - 2)),
        _ => Some(files.join(" and ")),
    }
}
