//! What the Debug tab, and the views that lead to it, ask of the studio.

use egui::{Button, Context, RichText, Ui};
use quadevs_kernel::debug::Goal;

use super::Panel;
use super::session::Session;
use super::worker::Order;
use crate::studio::Studio;
use crate::studio::command::Command;
use crate::studio::consent::command_line;
use crate::studio::dialog::{Dialog, Question};
use crate::studio::focus::SimulationTab;
use crate::studio::notice::Notice;
use crate::studio::scene::Scene;
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::named;

/// Opens the selected simulation in the debugger.
#[derive(Clone)]
pub(crate) enum Request {
    /// Moves on in the run that is open, edited since or not; starts one if there is none.
    Move(Goal),
    /// Goes there in a run of the project as it is now.
    Visit(Goal),
    /// Starts a new run, and goes there.
    Afresh(Goal),
    /// Goes to just before the failure of a run that had made this many transitions.
    Failure(u64),
}

/// After a failed run, the way from the Console to just before the failure.
pub(crate) fn debug_button(ui: &mut Ui, scene: &Scene<'_>) {
    // A fault in the simulation's settings leaves nothing to step through.
    let failure = scene.failure().filter(|failure| failure.place.model.is_some() || failure.place.time.is_some());
    let Some(report) = failure.and(scene.results()).and_then(|results| results.report.as_ref()) else { return };
    let text = RichText::new(format!("{} Debug the failure", icons::BUG)).size(12.0).color(palette(ui).blue);
    let button = named(ui.add(Button::new(text).frame_when_inactive(false).small()), "Debug the failure");
    if button.on_hover_text("Go to just before the transition that failed").clicked() {
        scene.debug(Request::Failure(report.internal_transitions + report.external_transitions));
    }
}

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
        if matches!(request, Request::Visit(_) | Request::Failure(_))
            && workspace.runs.of(&simulation.name).is_some_and(|results| results.has_unkept_inputs(simulation))
        {
            let reason = "You sent messages into that run. Choose Keep as inputs, so that the debugger can repeat it.";
            self.notice = Some(Notice::refusal(reason.to_owned()));
            return;
        }
        workspace.focus.simulation_tab = SimulationTab::Debug;
        let view = &mut workspace.views.debug;
        view.session.take_if(|session| !session.keep_up_with(&workspace.document));
        let open = view.session.as_mut().filter(|session| session.position() == position);
        let (open, goals) = match request {
            Request::Move(goal) => (open, vec![goal]),
            Request::Visit(goal) => {
                view.interest.chosen = None;
                (open.filter(|session| !session.is_stale), vec![goal])
            }
            Request::Afresh(goal) => (None, vec![goal]),
            Request::Failure(transitions) => {
                // The debugger's banner says the same, and needs the room.
                workspace.views.console.close();
                view.panel = Panel::Sequence;
                // Trying the failing step would leave programs beyond it.
                (
                    None,
                    [Goal::Position(transitions)]
                        .into_iter()
                        .chain(commands.is_empty().then_some(Goal::Step))
                        .collect(),
                )
            }
        };
        match open {
            Some(session) => goals.into_iter().for_each(|goal| session.order(Order::Go(goal))),
            None if commands.is_empty() => self.start_debugger(context, goals, false),
            None => {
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
        let workspace = &mut self.workspace;
        let (view, position) = (&mut workspace.views.debug, workspace.focus.simulation);
        let Some(simulation) = workspace.document.project().simulations.get(position) else { return };
        // Instances are numbered anew in each run.
        (view.session, view.interest, view.tree, view.told, view.moves) = Default::default();
        view.renames.keep_up_with(workspace.document.project(), workspace.document.revision());
        view.renames.apply_to(&mut view.marks);
        let marks = view.marks.entry(simulation.model.clone()).or_default();
        let orders = [Order::Breakpoints(marks.enabled()), Order::Plots(marks.watches.clone())];
        let orders = orders.into_iter().chain(goals.into_iter().map(Order::Go)).collect();
        match Session::start(context, &workspace.document, position, options, orders) {
            Ok(session) => view.session = Some(session),
            Err(error) => self.notice = Some(Notice::refusal(format!("The debugger could not start: {error}."))),
        }
    }
}
