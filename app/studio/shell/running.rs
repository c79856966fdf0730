//! Starts runs: when the user asks, and after each change if they have asked for that.

use egui::Context;
use quadevs_kernel::RunOptions;

use super::Studio;
use super::dialog::Dialog;
use super::notice::Notice;
use crate::studio::state::focus::SimulationTab;
use crate::studio::state::running::Manner;

impl Studio {
    pub(super) fn run_options(&self) -> RunOptions {
        let mut options = RunOptions::default();
        options.memory_limit_mib = usize::try_from(self.preferences.memory_limit_mib).unwrap_or(usize::MAX);
        options.allow_programs = self.has_consent();
        options
    }

    pub(super) fn run(&mut self, context: &Context) {
        let workspace = &mut self.workspace;
        let Some(simulation) = workspace.document.project().simulations.get(workspace.focus.simulation) else {
            let reason = "There is no simulation to run yet. Create one with + in the lower list.";
            self.notice = Some(Notice::refusal(reason.to_owned()));
            return;
        };
        workspace.runs.keep_up_with(&workspace.document);
        // Main shows no results, nor does Messages of a model with no ports, so Run would seem to do nothing there.
        let is_sound = workspace.checking.latest.of_simulation(&simulation.name).all(|problem| problem.is_warning);
        let model = workspace.document.project().model(&simulation.model);
        let is_silent = simulation.probes.is_empty()
            && model.is_some_and(|model| model.inputs.is_empty() && model.outputs.is_empty());
        let tab = workspace.focus.simulation_tab;
        if (tab == SimulationTab::Main || tab == SimulationTab::Messages && is_silent) && is_sound {
            let only_sends = model.is_some_and(|model| model.statistics.is_empty() && !model.outputs.is_empty());
            workspace.focus.simulation_tab =
                if only_sends { SimulationTab::Messages } else { SimulationTab::Parameters };
        }
        workspace.runs.has_chosen_the_tab = workspace.focus.simulation_tab != tab;
        workspace.views.console.begin_run();
        workspace.highlighted = None;
        let manner = workspace.views.live.speed.map_or(Manner::Plain, Manner::Paced);
        self.start_run(context, manner);
    }

    /// It never asks for consent, since the user may be in the middle of typing a command.
    pub(super) fn run_on_change(&mut self, context: &Context) {
        let workspace = &self.workspace;
        let simulation = workspace.document.project().simulations.get(workspace.focus.simulation);
        if simulation.is_some_and(|simulation| workspace.runs.is_due(&workspace.document, simulation))
            && self.has_consent()
        {
            self.start_run(context, Manner::Unseen);
            context.request_repaint();
        }
    }

    fn start_run(&mut self, context: &Context, manner: Manner) {
        let options = self.run_options();

        let workspace = &mut self.workspace;
        let simulation = &workspace.document.project().simulations[workspace.focus.simulation];
        if let Err(error) =
            workspace.runs.start(context, &workspace.document, simulation, options, &self.preferences, manner)
        {
            self.dialog =
                Some(Dialog::failure("The run could not start", format!("The system refused it a thread: {error}.")));
        }
    }
}
