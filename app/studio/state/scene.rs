//! What a view may read, and its only way to change anything: by asking.

use std::cell::RefCell;
use std::path::PathBuf;
use std::sync::Arc;

use quadevs_kernel::{Code, Date, Model, Place, Problem, Project, Simulation};

use super::checking::Checked;
use super::command::Command;
use super::comparing::{Comparing, Wish};
use super::debugging::{Adjustment, Debugging, Request};
use super::document::{Document, Edit};
use super::experiments::Experiments;
use super::exports::Export;
use super::focus::{Choice, Focus};
use super::previews::Previews;
use super::running::{Results, Runs};
use super::values::ValueSlot;
use crate::library::examples::Example;
use crate::results::export::Figure;

/// A request of a view. The studio carries them out once the frame is drawn.
pub(crate) enum Action {
    Edit(Edit),
    Command(Command),
    Select(Choice),
    /// Shows the place, and highlights it.
    GoTo(Box<Place>),
    /// Opens the selected simulation in the Debug tab.
    Debug(Request),
    /// Changes the debugger that is open, and does not move it.
    AdjustDebugger(Adjustment),
    DeleteModel(usize),
    DeleteSimulation(usize),
    /// Asks where to put results of the selected simulation, and writes them.
    Export(Export),
    /// Puts it on the clipboard.
    Copy(Figure),
    Compare(Wish),
    /// Asks for a file of input messages for the selected simulation.
    ImportInputs,
    /// Adds rows from the clipboard to them.
    PasteInputs(String),
    /// Asks for a data file, and takes it into the project.
    ChooseData,
    /// A project to open, or data to take in.
    Drop(Vec<PathBuf>),
    /// Asks for a file, and gives its name to a parameter.
    ChooseFile(ValueSlot),
    RunOnChange(bool),
    /// Sends a Lua value into the paced run.
    Send {
        port: String,
        value: String,
    },
    /// Says briefly why something was not done.
    Refuse(String),
    /// A new project with this model in it.
    Start(Arc<Model>),
    OpenFile(PathBuf),
    OpenExample(&'static Example),
}

pub(crate) struct Scene<'a> {
    pub(crate) document: &'a Document,
    pub(crate) project: &'a Project,
    pub(crate) focus: &'a Focus,
    /// The latest check, which may be an edit or two behind the project.
    pub(crate) checked: &'a Checked,
    pub(crate) previews: &'a Previews,
    pub(crate) runs: &'a Runs,
    pub(crate) experiments: &'a Experiments,
    pub(crate) comparing: &'a Comparing,
    pub(crate) debugging: &'a Debugging,
    /// The place that the user last went to, until the next edit.
    pub(crate) highlighted: Option<&'a Place>,
    /// This is the first frame since going to `highlighted`, so its view should scroll there.
    pub(crate) has_just_arrived: bool,
    pub(crate) actions: &'a RefCell<Vec<Action>>,
}

impl<'a> Scene<'a> {
    pub(crate) fn model(&self) -> Option<&'a Arc<Model>> {
        self.project.models.get(self.focus.model)
    }

    pub(crate) fn simulation(&self) -> Option<&'a Arc<Simulation>> {
        self.project.simulations.get(self.focus.simulation)
    }

    /// The date on which the selected simulation starts, if it has a sound one.
    pub(crate) fn start(&self) -> Option<Date> {
        self.simulation()?.start_date().ok()?
    }

    /// Of the selected simulation.
    pub(crate) fn results(&self) -> Option<&'a Results> {
        self.runs.of(&self.simulation()?.name)
    }

    /// Why the selected simulation failed, while the project is still as it ran.
    pub(crate) fn failure(&self) -> Option<&'a Problem> {
        self.results().filter(|results| !results.is_stale || results.setback.is_some())?.failure()
    }

    /// Whether to mark the selected simulation's results as out of date. They are not while new ones are about to come.
    pub(crate) fn are_results_stale(&self) -> bool {
        self.results().is_some_and(|results| results.is_stale) && !self.runs.is_catching_up()
    }

    pub(crate) fn problems_of_model(&self, name: &'a str) -> impl Iterator<Item = &'a Problem> + Clone + use<'a> {
        let failure = self
            .failure()
            .filter(|failure| failure.place.model.as_deref() == Some(name) && !self.checked.has_found(failure));
        let of_run =
            self.results().into_iter().filter(|results| !results.is_stale).flat_map(|results| &results.warnings);
        let at_nodes = of_run.filter(move |warning| {
            warning.code == Code::ModelWarning
                && warning.place.node.is_some()
                && warning.place.model.as_deref() == Some(name)
        });
        failure.into_iter().chain(self.checked.of_model(name)).chain(at_nodes)
    }

    pub(crate) fn problems_of_simulation(&self, name: &'a str) -> impl Iterator<Item = &'a Problem> + Clone + use<'a> {
        let failure = self
            .failure()
            .filter(|failure| failure.place.simulation.as_deref() == Some(name) && !self.checked.has_found(failure));
        failure.into_iter().chain(self.checked.of_simulation(name))
    }

    pub(crate) fn problems_of_script(&self, file: &'a str) -> impl Iterator<Item = &'a Problem> + use<'a> {
        let failure = self.failure().filter(|failure| !self.checked.has_found(failure));
        failure
            .into_iter()
            .chain(self.checked.problems())
            .filter(move |problem| problem.place.file.as_deref() == Some(file))
    }

    pub(crate) fn act(&self, action: Action) {
        self.actions.borrow_mut().push(action);
    }

    pub(crate) fn edit(&self, edit: Edit) {
        self.act(Action::Edit(edit));
    }

    /// For a field that hands in its text on being left: it goes before whatever the click that left it does.
    pub(crate) fn edit_first(&self, edit: Edit) {
        self.actions.borrow_mut().insert(0, Action::Edit(edit));
    }

    /// An edit of the selected model, to pass to [`Self::edit`].
    pub(crate) fn model_edit(&self, label: &'static str, change: impl FnOnce(&mut Model) + 'static) -> Edit {
        let position = self.focus.model;
        Edit::plain(label, move |draft| draft.project.models.get_mut(position).map(Arc::make_mut).map_or((), change))
    }

    /// An edit of the selected simulation, to pass to [`Self::edit`].
    pub(crate) fn simulation_edit(&self, label: &'static str, change: impl FnOnce(&mut Simulation) + 'static) -> Edit {
        let position = self.focus.simulation;
        Edit::plain(label, move |draft| {
            draft.project.simulations.get_mut(position).map(Arc::make_mut).map_or((), change)
        })
    }

    pub(crate) fn command(&self, command: Command) {
        self.act(Action::Command(command));
    }

    pub(crate) fn select(&self, choice: Choice) {
        self.act(Action::Select(choice));
    }

    pub(crate) fn go_to(&self, place: &Place) {
        self.act(Action::GoTo(Box::new(place.clone())));
    }

    pub(crate) fn debug(&self, request: Request) {
        self.act(Action::Debug(request));
    }

    /// It goes before any move of the same frame, which should heed a breakpoint that was just set.
    pub(crate) fn adjust_debugger(&self, adjustment: Adjustment) {
        self.actions.borrow_mut().insert(0, Action::AdjustDebugger(adjustment));
    }

    pub(crate) fn refuse(&self, reason: String) {
        self.act(Action::Refuse(reason));
    }
}
