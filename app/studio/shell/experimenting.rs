//! What the Experiment tab asks of the studio.

use std::fs::File;
use std::path::{Path, PathBuf};

use egui::Context;
use quadevs_kernel::replace_file;

use super::Studio;
use super::dialog::{Dialog, Question};
use super::files::PathPurpose;
use super::notice::Notice;
use crate::studio::state::experiments::{ExperimentResults, Experiments};
use crate::studio::state::focus::SimulationTab;

impl Studio {
    pub(in crate::studio) fn run_experiment(&mut self, context: &Context) {
        let options = self.run_options();
        let workspace = &mut self.workspace;
        if workspace.focus.simulation < workspace.document.project().simulations.len() {
            workspace.focus.simulation_tab = SimulationTab::Experiment;
            workspace.experiments.keep_up_with(&workspace.document, context);
            if let Err(reason) = workspace.experiments.start(&workspace.document, workspace.focus.simulation, options) {
                self.notice = Some(Notice::refusal(format!("The experiment could not start. {reason}")));
            }
        }
    }

    pub(in crate::studio) fn export_experiment(&mut self, context: &Context) {
        let workspace = &self.workspace;
        let Some(simulation) = workspace.document.project().simulations.get(workspace.focus.simulation) else { return };
        let Some(csv) = workspace.experiments.of(&simulation.name).map(ExperimentResults::csv) else { return };
        let name = format!("{}.csv", simulation.name.replace(['/', '\\', ':'], " "));
        let export = move |studio: &mut Self, _: &Context, path: PathBuf| {
            // With its plan beside it, the command line can resume or merge the file.
            let plans = [&csv, &path].map(|file| file.with_added_extension("plan"));
            let copy = |start: &[u8], from: &Path, to: &Path| {
                replace_file(to, |out| out.write_all(start).and_then(|()| std::io::copy(&mut File::open(from)?, out)))
                    .map_err(|error| format!("{} cannot be written: {error}.", to.display()))
            };
            match copy(studio.preferences.start_of_csv(), &csv, &path).and_then(|_| copy(&[], &plans[0], &plans[1])) {
                Ok(_) => {
                    studio.workspace.experiments.note_export(&csv);
                    let news = format!(
                        "Wrote the runs to {}. The .plan file beside it lets the command line resume or merge them.",
                        path.display()
                    );
                    studio.notice = Some(Notice::news(news));
                }
                Err(reason) => studio.dialog = Some(Dialog::failure("The export did not finish", reason)),
            }
        };
        self.choose_path(context, PathPurpose::to_export("Export the runs", "csv", name, export));
    }
}

/// What to ask before dropping the findings of one simulation, or of all, if that would lose much work.
pub(crate) fn abandon_experiment(experiments: &Experiments, only: Option<&str>) -> Option<Question> {
    let simulation = experiments.at_stake().find(|name| only.is_none_or(|only| only == *name))?;
    let state = if experiments.running() == Some(simulation) {
        "is still running. To keep its finished runs, stop it and export them first"
    } else {
        "is not saved with the project. To keep its runs, export them first"
    };
    Some(Question::new("Abandon the experiment?", format!("The experiment of \"{simulation}\" {state}.")))
}
