//! Starts comparisons, and saves their reports.

use std::sync::Arc;

use egui::Context;

use super::Studio;
use super::notice::Notice;
use crate::results::comparison::Design;
use crate::studio::state::comparing::Wish;
use crate::studio::state::exports::Export;
use crate::studio::state::focus::SimulationTab;

impl Studio {
    fn designs(&self) -> Vec<Design> {
        self.workspace.comparing.designs(&self.workspace.document, self.workspace.focus.simulation)
    }

    pub(super) fn grant(&mut self, wish: Wish) {
        let workspace = &mut self.workspace;
        let project = workspace.document.project();
        let results =
            project.simulations.get(workspace.focus.simulation).and_then(|selected| workspace.runs.of(&selected.name));
        if let Err(reason) = workspace.comparing.grant(wish, project, results) {
            self.notice = Some(Notice::refusal(reason));
        }
    }

    pub(super) fn compare(&mut self, context: &Context, is_for_a_report: bool) {
        let designs = self.designs();
        if designs.is_empty() {
            return self.notice =
                Some(Notice::refusal("There is no simulation yet. Create one with + in the lower list.".to_owned()));
        }
        self.workspace.focus.simulation_tab = SimulationTab::Compare;
        let commands =
            designs.iter().flat_map(|design| super::consent::commands_of(&design.project, &design.simulation));
        self.with_consent_to(context, commands.collect(), move |studio, _| {
            let mut options = studio.run_options();
            options.allow_programs = true;
            let (workspace, mib) =
                (&mut studio.workspace, usize::try_from(studio.preferences.recording_budget_mib).unwrap_or(usize::MAX));
            workspace.comparing.start(&workspace.document, designs, options, mib);
            workspace.comparing.is_for_a_report = is_for_a_report;
        });
    }

    /// It makes the runs first, unless they are there.
    pub(super) fn save_report(&mut self, context: &Context) {
        match self.workspace.comparing.current(&self.designs()).map(Arc::clone) {
            Some(comparison) => {
                self.export(context, Export::Report { comparison, file: self.workspace.document.file_name() })
            }
            None => self.compare(context, true),
        }
    }

    pub(super) fn keep_up_with_comparison(&mut self, context: &Context) {
        let comparing = &mut self.workspace.comparing;
        comparing.keep_up_with(&self.workspace.document, context);
        if comparing.progress().is_none()
            && self.dialog.is_none()
            && std::mem::take(&mut comparing.is_for_a_report)
            && let Some(comparison) = comparing.comparison().filter(|comparison| !comparison.is_stopped).map(Arc::clone)
        {
            self.export(context, Export::Report { comparison, file: self.workspace.document.file_name() });
        }
    }
}
