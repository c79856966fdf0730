//! Brings in models from another project, and input messages from a file or the clipboard.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::Context;
use quadevs_kernel::{Date, Folder, InputMessage, Project};

use super::Studio;
use super::dialog::{Dialog, Menu, Question};
use super::files::{PathPurpose, explained};
use super::notice::Notice;
use crate::results::wording::{advice, counted, dates};
use crate::studio::state::document::Edit;
use crate::studio::state::library::{Source, copy_in};
use crate::studio::widgets::kind_of;

impl Studio {
    pub(super) fn import_inputs(&mut self, context: &Context) {
        let then = |studio: &mut Self, context: &Context, path: PathBuf| read(studio, context, &path);
        self.choose_path(context, PathPurpose::to_read("Import input messages", "", then));
    }

    pub(super) fn paste_inputs(&mut self, context: &Context, text: &str) {
        let simulation = self.project().simulations.get(self.workspace.focus.simulation);
        let port = simulation.and_then(|simulation| self.project().model(&simulation.model)?.inputs.first());
        match InputMessage::from_pasted(text, port.map_or("", String::as_str)) {
            Ok(inputs) if !inputs.is_empty() => take(self, context, inputs, true),
            Ok(_) => {
                self.notice = Some(Notice::refusal(
                    "Copy rows with a time and a value, or a time, a port and a value.".to_owned(),
                ))
            }
            Err(problem) => self.dialog = Some(Dialog::failure("The rows could not be pasted", advice(&problem))),
        }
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
    // Dates need a start. Midnight leaves the meaning of clock times as it was.
    let simulation = studio.project().simulations.get(studio.workspace.focus.simulation);
    let first = inputs.iter().filter_map(|input| input.time.parse::<Date>().ok()).min().map(Date::parts);
    let start = first.filter(|_| simulation.is_some_and(|simulation| simulation.start.trim().is_empty()));
    let start = start.and_then(|first| Date::of_day(first.year, first.month, first.day));
    let remark =
        start.map(|start| format!(" The simulation now starts on {}.", dates::in_full(start))).unwrap_or_default();
    studio.notice = Some(Notice::news(format!("Imported {}.{remark}", counted(inputs.len() as u64, "input message"))));
    let edit = Edit::plain("importing input messages", move |draft| {
        if let Some(simulation) = draft.project.simulations.get_mut(draft.focus.simulation).map(Arc::make_mut) {
            simulation.inputs.retain(|_| keeps_present);
            simulation.inputs.extend(inputs);
            start.into_iter().for_each(|start| simulation.start = start.to_string());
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
