//! What the Debug tab, and the views that lead to it, ask of the studio.

use egui::Context;
use quadevs_kernel::debug::Goal;

use super::consent::command_line;
use super::dialog::{Dialog, Question};
use super::notice::Notice;
use super::{Studio, Workspace};
use crate::studio::state::command::Command;
use crate::studio::state::debugging::{Adjustment, Interest, Request};
use crate::studio::state::focus::SimulationTab;

impl Studio {
    pub(in crate::studio) fn obey_debug(&mut self, context: &Context, command: Command) {
        let request = match command {
            Command::Step => Request::Move(Goal::Step),
            Command::StepBack => Request::Move(Goal::Back),
            Command::StepInstant => Request::Move(Goal::Instant),
            Command::Continue => Request::Move(Goal::Breakpoint),
            _ => Request::Afresh(Goal::Position(0)),
        };
        self.debug(context, request);
    }

    pub(in crate::studio) fn debug(&mut self, context: &Context, request: Request) {
        let commands: Vec<String> = self.commands_to_start().iter().map(|command| command_line(command)).collect();
        let workspace = &mut self.workspace;
        let (project, position) = (workspace.document.project(), workspace.focus.simulation);
        let Some(simulation) = project.simulations.get(position) else { return };
        if matches!(request, Request::Visit(_) | Request::Meet(..) | Request::Failure(_))
            && workspace.runs.of(&simulation.name).is_some_and(|results| results.has_unkept_inputs(simulation))
        {
            let reason = "You sent messages into that run. Choose Keep as inputs, so that the debugger can repeat it.";
            self.notice = Some(Notice::refusal(reason.to_owned()));
            return;
        }
        workspace.focus.simulation_tab = SimulationTab::Debug;
        let debugging = &mut workspace.debugging;
        debugging.follow_edits(&workspace.document);
        let is_stale = debugging.session_of(position).map(|session| session.is_stale);
        let (may_go_on, goals) = match request {
            Request::Move(goal) => (is_stale.is_some(), vec![goal]),
            Request::Visit(goal) => {
                debugging.adjust(Adjustment::Look(Interest { chosen: None, ..debugging.interest.clone() }));
                (is_stale == Some(false), vec![goal])
            }
            Request::Meet(goal, path) => {
                debugging.awaited = Some(path);
                (is_stale == Some(false), vec![goal])
            }
            Request::Afresh(goal) => (false, vec![goal]),
            Request::Failure(transitions) => {
                // The debugger's banner says the same, and needs the room.
                workspace.views.console.close();
                workspace.views.debug.show_the_sequence();
                // Trying the failing step would leave programs beyond it.
                (
                    false,
                    [Goal::Position(transitions)]
                        .into_iter()
                        .chain(commands.is_empty().then_some(Goal::Step))
                        .collect(),
                )
            }
        };
        match may_go_on {
            true => goals.into_iter().for_each(|goal| debugging.go(goal)),
            false if commands.is_empty() => self.start_debugger(context, goals, false),
            false => {
                let text = format!(
                    "Debugging runs the simulation from its start, and so starts these programs. They run outside the sandbox, and whatever they do to files or devices they do again.\n\n{}",
                    commands.join("\n")
                );
                let start = move |studio: &mut Self, context: &Context| studio.start_debugger(context, goals, true);
                self.dialog = Some(Dialog::Question(
                    Question::new("Start the programs?", text).risky_choice("Start them", start),
                ));
            }
        }
    }

    fn start_debugger(&mut self, context: &Context, goals: Vec<Goal>, allow_programs: bool) {
        let mut options = self.run_options();
        options.allow_programs = allow_programs;
        let Workspace { document, focus, debugging, views, .. } = &mut self.workspace;
        if focus.simulation < document.project().simulations.len() {
            views.debug.forget_the_run();
            if let Err(error) = debugging.start(context, document, focus.simulation, options, goals) {
                self.notice = Some(Notice::refusal(format!("The debugger could not start: {error}.")));
            }
        }
    }
}
