//! Brings in models from another project, and input messages from a CSV file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Context;
use quadevs_kernel::{Folder, InputMessage, Project};

use super::Studio;
use super::dialog::{Dialog, Menu, Question};
use super::files::{PathPurpose, explained};
use super::notice::Notice;
use crate::studio::state::document::Edit;
use crate::studio::state::library::{Source, copy_in};
use crate::studio::widgets::kind_of;
use crate::wording::{advice, counted};

impl Studio {
    pub(super) fn import_inputs(&mut self, context: &Context) {
        let then = |studio: &mut Self, context: &Context, path: PathBuf| read(studio, context, &path);
        self.choose_path(context, PathPurpose::to_read("Import input messages", "csv", then));
    }

    pub(super) fn import_model(&mut self, context: &Context) {
        let then = |studio: &mut Self, _: &Context, path: PathBuf| studio.dialog = Some(choice_of_models(&path));
        self.choose_path(context, PathPurpose::to_read("Import a model from", "ron", then));
    }
}

fn read(studio: &mut Studio, context: &Context, path: &Path) {
    let inputs = match InputMessage::read_csv(path) {
        Ok(inputs) => inputs,
        Err(problem) => {
            let reason = advice(&problem);
            studio.dialog = Some(Dialog::failure("The messages could not be imported", reason));
            return;
        }
    };
    let simulation = studio.project().simulations.get(studio.workspace.focus.simulation);
    let present = simulation.map_or(0, |simulation| simulation.inputs.len());
    if present == 0 {
        return take(studio, context, inputs, false);
    }
    let text =
        format!("The file has {}, and the simulation has {present}.", counted(inputs.len() as u64, "input message"));
    let added = inputs.clone();
    let question = Question::new("Keep the present input messages?", text)
        .choice("Add to them", |studio, context| take(studio, context, added, true))
        .risky_choice("Replace them", |studio, context| take(studio, context, inputs, false));
    studio.dialog = Some(Dialog::Question(question));
}

fn take(studio: &mut Studio, context: &Context, inputs: Vec<InputMessage>, keeps_present: bool) {
    studio.notice = Some(Notice::news(format!("Imported {}.", counted(inputs.len() as u64, "input message"))));
    let edit = Edit::plain("importing input messages", move |draft| {
        if let Some(simulation) = draft.project.simulations.get_mut(draft.focus.simulation).map(Arc::make_mut) {
            simulation.inputs.retain(|_| keeps_present);
            simulation.inputs.extend(inputs);
        }
    });
    studio.apply(context, edit);
}

fn choice_of_models(path: &Path) -> Dialog {
    let source = match Project::load(path) {
        Ok(project) if project.models.is_empty() => {
            return Dialog::failure("Nothing to import", format!("{} has no models.", path.display()));
        }
        Ok(project) => Source { project, folder: Folder::of_project(path) },
        Err(problem) => return Dialog::failure("The project could not be read", explained(&problem)),
    };
    let entries = source.project.models.iter().map(|model| (kind_of(model).0, model.name.clone())).collect();
    Dialog::Menu(Menu::new(
        "Import a model",
        "It is copied in, with the models, scripts and data that it uses.",
        entries,
        move |studio, context, position| {
            let name = source.project.models[position].name.clone();
            studio.apply(context, copy_in(source, name));
        },
    ))
}
