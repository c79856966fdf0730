//! Opening, saving and leaving a project. Nothing here drops an edit without asking.

mod choosing;
mod recovery;
mod saving;
mod watching;

use std::path::PathBuf;
use std::sync::Arc;

pub(crate) use choosing::PathPurpose;
use egui::Context;
use quadevs_kernel::{Model, Problem, Project};
pub(crate) use recovery::Recovery;
pub(crate) use watching::DiskWatch;

use super::dialog::{Dialog, Question};
use super::experimenting::abandon_experiment;
use super::{Studio, Workspace};
use crate::library::examples::Example;
use crate::studio::state::document::Origin;
use crate::studio::state::edits::{create_model, create_simulation};

/// What the user leaves the open project for.
#[derive(Clone)]
pub(crate) enum Departure {
    Empty,
    /// A new project with this model in it.
    Start(Arc<Model>),
    File(PathBuf),
    /// A file that is yet to be chosen.
    Chosen,
    Example(&'static Example),
    Welcome,
    Quit,
}

impl Studio {
    pub(super) fn leave_for(&mut self, context: &Context, departure: Departure) {
        let kept = Vec::from_iter(self.workspace.comparing.kept.iter().map(|kept| format!("\"{}\"", kept.design.name)));
        if kept.is_empty() {
            return self.ask_about_experiments(context, departure);
        }
        let text = format!(
            "Kept runs are not saved with the project, so {} will be lost. To hold on to the comparison, save a report first.",
            kept.join(" and ")
        );
        let question = Question::new("Drop the kept runs?", text)
            .risky_choice("Drop them", |studio, context| studio.ask_about_experiments(context, departure));
        self.dialog = Some(Dialog::Question(question));
    }

    fn ask_about_experiments(&mut self, context: &Context, departure: Departure) {
        let Some(question) = abandon_experiment(&self.workspace.experiments, None) else {
            return self.ask_about_edits(context, departure);
        };
        let question =
            question.risky_choice("Abandon it", |studio, context| studio.ask_about_edits(context, departure));
        self.dialog = Some(Dialog::Question(question));
    }

    fn ask_about_edits(&mut self, context: &Context, departure: Departure) {
        if self.workspace.document.is_edited() {
            self.dialog = Some(Dialog::unsaved(&self.workspace.document.file_name(), departure));
        } else if self.workspace.document.has_undone_recovery() {
            let text = "You have undone the edits that were recovered. Redo brings them back; if you leave now, they will be lost.";
            let question = Question::new("Drop the recovered edits?", text);
            let question = question.risky_choice("Drop them", |studio, context| studio.depart(context, departure));
            self.dialog = Some(Dialog::Question(question));
        } else {
            self.depart(context, departure);
        }
    }

    /// If the other project cannot be opened, this one stays, edits and all.
    pub(super) fn depart(&mut self, context: &Context, departure: Departure) {
        match departure {
            Departure::Empty => self.open(context, Ok(Project::default()), Origin::Unsaved),
            Departure::Start(model) => {
                self.open(context, Ok(Project::default()), Origin::Unsaved);
                self.apply(context, create_model(Model::clone(&model)));
                self.apply(context, create_simulation());
            }
            Departure::File(path) => {
                let path = std::path::absolute(&path).unwrap_or(path);
                self.open(context, Project::load(&path), Origin::File(path));
            }
            Departure::Chosen => {
                self.choose_path(
                    context,
                    PathPurpose::to_read("Open a project", "ron", |studio, context, path| {
                        studio.depart(context, Departure::File(path))
                    }),
                );
            }
            Departure::Example(example) => self.open(context, example.project(), Origin::Example(example)),
            Departure::Welcome | Departure::Quit => {
                self.open(context, Ok(Project::default()), Origin::Unsaved);
                self.is_open = false;
                if matches!(departure, Departure::Quit) {
                    self.may_quit = true;
                    context.send_viewport_cmd(egui::ViewportCommand::Close);
                }
            }
        }
    }

    pub(super) fn note_where_it_is_left(&mut self) {
        let Workspace { document, focus, .. } = &self.workspace;
        if let Some(path) = document.path().filter(|path| self.preferences.recent.iter().any(|recent| recent == path)) {
            self.preferences.left_at.insert(path.to_owned(), focus.names(document.project()).map(str::to_owned));
        }
    }

    fn open(&mut self, context: &Context, project: Result<Project, Box<Problem>>, origin: Origin) {
        match project {
            Ok(project) => {
                self.note_where_it_is_left();
                (self.workspace, self.is_open) = (Workspace::new(context, project, origin), true);
                let Workspace { document, focus, .. } = &mut self.workspace;
                let place = document.path().and_then(|path| self.preferences.left_at.get(path));
                place.into_iter().for_each(|names| focus.return_to(names, document.project()));
                self.workspace.document.path().into_iter().for_each(|path| self.preferences.remember(path));
            }
            Err(problem) => self.dialog = Some(Dialog::failure("The project could not be opened", explained(&problem))),
        }
    }
}

pub(crate) fn explained(problem: &Problem) -> String {
    let parts = [problem.message.clone(), problem.place.to_string(), problem.hint.clone().unwrap_or_default()];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}
