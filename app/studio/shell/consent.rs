//! Programs run outside the sandbox, so the user sees each command before it first starts.

use std::collections::BTreeSet;

use egui::Context;
use quadevs_kernel::{Model, Project, Simulation};

use super::Studio;
use super::dialog::{Dialog, Question};

/// The commands that the user has agreed to since opening the project.
#[derive(Default)]
pub(super) struct Consent(BTreeSet<Vec<String>>);

/// A command on one line. Quotes and escapes keep any word from hiding another.
pub(super) fn command_line(command: &[String]) -> String {
    let is_plain = |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_./=:,+".contains(c));
    let words = command.iter().map(|word| if is_plain(word) { word.clone() } else { format!("{word:?}") });
    words.collect::<Vec<_>>().join(" ")
}

/// With no command, a program cannot start, and the run says so.
pub(super) fn commands_of(project: &Project, simulation: &Simulation) -> BTreeSet<Vec<String>> {
    let commands = project.programs_of(simulation).into_iter().filter_map(Model::command);
    commands.filter(|command| !command.is_empty()).map(<[String]>::to_vec).collect()
}

impl Studio {
    /// Those of the selected simulation.
    pub(super) fn commands_to_start(&self) -> BTreeSet<Vec<String>> {
        let project = self.workspace.document.project();
        project
            .simulations
            .get(self.workspace.focus.simulation)
            .map(|each| commands_of(project, each))
            .unwrap_or_default()
    }

    pub(super) fn has_consent(&self) -> bool {
        self.commands_to_start().is_subset(&self.workspace.consent.0)
    }

    /// Goes on at once if the selected simulation starts nothing new.
    pub(super) fn with_consent(&mut self, context: &Context, go_on: impl FnOnce(&mut Self, &Context) + 'static) {
        self.with_consent_to(context, self.commands_to_start(), go_on);
    }

    pub(super) fn with_consent_to(
        &mut self,
        context: &Context,
        commands: BTreeSet<Vec<String>>,
        go_on: impl FnOnce(&mut Self, &Context) + 'static,
    ) {
        if commands.is_subset(&self.workspace.consent.0) {
            return go_on(self, context);
        }
        let lines: String = commands.iter().map(|command| format!("\n  •  {}", command_line(command))).collect();
        let text = format!(
            "This simulation starts the following, in the project's folder:\n{lines}\n\nUnlike a model's Lua, a program can do anything that you can on this computer. Allow it only if you trust the project. You will not be asked again while it stays open, unless a command changes."
        );
        let allow = move |studio: &mut Self, context: &Context| {
            studio.workspace.consent.0.extend(commands);
            go_on(studio, context);
        };
        let question = Question::new("Let this project start programs?", text).risky_choice("Allow and run", allow);
        self.dialog = Some(Dialog::Question(question));
    }
}
