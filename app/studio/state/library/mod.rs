//! Ready models, and models from other projects. Either is copied in, so that a project stays whole.

mod import;

use std::sync::{Arc, LazyLock};

pub(crate) use import::Source;
use quadevs_kernel::Project;

use super::document::Edit;
use super::edits::place_for;
use super::focus::ModelTab;
use crate::library::{Ready, sample_files};

/// The ready models, as a project to copy from.
pub(crate) static LIBRARY: LazyLock<Source> = LazyLock::new(|| {
    let mut project = Project::default();
    project.models.extend(Ready::all().map(|ready| Arc::clone(&ready.model)));
    Source { project, folder: sample_files() }
});

/// Copies a model in, with what it uses, and selects it.
pub(crate) fn copy_in(source: Source, name: String) -> Edit {
    Edit::plain("copying the model in", move |draft| {
        let Some(model) = source.project.model(&name) else { return };
        // It is most likely wanted in the coupled model that is being drawn.
        let is_drawing = draft.project.models.get(draft.focus.model).is_some_and(|model| model.composition().is_some());
        let position = place_for(model, &draft.project).min(if is_drawing { draft.focus.model } else { usize::MAX });
        let copied = source.copy(&name, draft, position);
        draft.focus.model = draft.project.model_index(&copied).unwrap_or_default();
        (draft.focus.model_tab, draft.focus.file) = (ModelTab::Main, None);
    })
}
