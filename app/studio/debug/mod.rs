//! The Debug tab: where a run stands, with the instances on the left, one's state beside them, and a panel.
//!
//! A `worker` thread holds the kernel's debugger, and hands each place that it stops at to the window as a `Sight`.

mod actions;
mod banner;
mod breakpoints;
mod diagram;
mod planned;
mod plots;
mod renames;
mod rows;
mod sequence;
mod session;
mod sight;
mod state;
mod toolbar;
mod tree;
mod wording;
mod worker;

use std::cell::RefCell;
use std::collections::BTreeMap;

pub(crate) use actions::{Request, debug_button};
use egui::{Rangef, Rect, Ui};
use quadevs_kernel::debug::{Breakpoint, Goal, Halt, Instance, Outline, Timing};
use session::Session;
use sight::{Interest, Sight};
use worker::{Order, Watch};

use super::command::Command;
use super::document::Document;
use super::preferences::Preferences;
use super::scene::Scene;
use super::theme::{icons, palette};
use super::widgets::{Axis, TabLabel, divide, empty_pane, filled_button, pane, tab_bar};

const LEAST_COLUMN: f32 = 130.0;
const LEAST_PANEL: f32 = 250.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Panel {
    #[default]
    Sequence,
    Diagram,
    Planned,
    Plots,
    Breakpoints,
}

impl Panel {
    const ALL: [(Self, &str); 5] = [
        (Self::Sequence, "Sequence"),
        (Self::Diagram, "Diagram"),
        (Self::Planned, "Planned"),
        (Self::Plots, "Plots"),
        (Self::Breakpoints, "Breakpoints"),
    ];
}

/// What the user has set up for one top model. It goes by names, and so outlasts runs and edits.
#[derive(Clone, Default, PartialEq)]
struct Marks {
    /// Each with whether it is switched on.
    breakpoints: Vec<(Breakpoint, bool)>,
    watches: Vec<Watch>,
}

impl Marks {
    fn enabled(&self) -> Vec<Breakpoint> {
        self.breakpoints.iter().filter(|(_, is_on)| *is_on).map(|(breakpoint, _)| breakpoint.clone()).collect()
    }
}

#[derive(Default)]
pub(crate) struct DebugView {
    session: Option<Session>,
    /// By the top model's name.
    marks: BTreeMap<String, Marks>,
    renames: renames::Renames,
    interest: Interest,
    /// What the worker was last told: the interest, and the rows of the tree that are in view.
    told: (Interest, Vec<Instance>),
    /// The move after which the tab was last drawn.
    moves: Option<u64>,
    panel: Panel,
    toolbar: toolbar::Toolbar,
    tree: tree::Tree,
    diagram: diagram::LiveDiagram,
    condition: String,
    expression: String,
    /// Where the dividers were dragged to.
    widths: [Option<f32>; 2],
}

/// What the three columns draw from, and what they can change.
struct Stand<'a> {
    scene: &'a Scene<'a>,
    session: &'a Session,
    sight: &'a Sight,
    outline: &'a Outline,
    /// This is the first frame after a move.
    has_moved: bool,
    interest: RefCell<&'a mut Interest>,
    marks: RefCell<&'a mut Marks>,
}

impl Stand<'_> {
    fn go(&self, goal: Goal) {
        self.scene.debug(Request::Move(goal));
    }

    fn choose(&self, instance: Instance) {
        self.interest.borrow_mut().chosen = Some(instance);
    }

    fn timing(&self, instance: Instance) -> Option<Timing> {
        self.session.timings.iter().find(|(each, _)| *each == instance).map(|(_, timing)| *timing)
    }
}

impl DebugView {
    pub(super) fn is_busy(&self) -> bool {
        self.session.as_ref().is_some_and(Session::is_busy)
    }

    pub(super) fn pause(&mut self, context: &egui::Context) {
        self.session.iter_mut().for_each(|session| session.pause(context.time()));
    }

    /// Takes in the worker's news. Fails if the worker has died.
    pub(super) fn keep_up_with(&mut self, document: &Document, context: &egui::Context) -> Result<(), String> {
        self.renames.keep_up_with(document.project(), document.revision());
        self.session.take_if(|session| !session.keep_up_with(document));
        if self.session.is_none() {
            self.renames.apply_to(&mut self.marks);
        }
        match self.session.take_if(|session| session.collect(context).is_err()) {
            Some(_) => {
                Err("The debugger ended because of a fault in QuaDEVS itself. Your project is unharmed.".to_owned())
            }
            None => Ok(()),
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, preferences: &mut Preferences) {
        let Some(mut session) = self.session.take_if(|session| session.position() == scene.focus.simulation) else {
            return invitation(ui, scene);
        };
        let is_closed = self.toolbar.show(ui, scene, &session, preferences);
        if banner::show(ui, scene, &session) {
            session.order(Order::Restart);
        }
        let mut marks = self.marks.remove(&session.simulation.model).unwrap_or_default();
        let before = marks.clone();
        let timed = self.body(ui, scene, &session, &mut marks);

        if marks.breakpoints != before.breakpoints {
            session.order(Order::Breakpoints(marks.enabled()));
        }
        if marks.watches != before.watches {
            session.order(Order::Plots(marks.watches.clone()));
            self.panel = Panel::Plots;
        }
        if self.told.0 != self.interest {
            session.order(Order::Look(self.interest.clone()));
        }
        if self.told.1 != timed {
            session.order(Order::Time(timed.clone()));
        }
        self.told = (self.interest.clone(), timed);
        self.marks.insert(session.simulation.model.clone(), marks);
        self.session = (!is_closed).then_some(session);
    }

    /// Returns the instances that are in view in the tree.
    fn body(&mut self, ui: &mut Ui, scene: &Scene<'_>, session: &Session, marks: &mut Marks) -> Vec<Instance> {
        let Some(sight) = &session.sight else { return Vec::new() };
        let has_moved = self.moves.replace(sight.moves) != Some(sight.moves);
        if has_moved {
            self.arrive(scene, sight);
        }
        let Some(outline) = &sight.outline else {
            empty_pane(ui, icons::BUG, "The run cannot start", "Mend the problem above, and then start again.", |_| ());
            return Vec::new();
        };
        let mut interest = std::mem::take(&mut self.interest);
        let (lent, marks) = (RefCell::new(&mut interest), RefCell::new(marks));
        let timed = self.columns(ui, &Stand { scene, session, sight, outline, has_moved, interest: lent, marks });
        self.interest = interest;
        timed
    }

    /// What stopped the run is brought into view.
    fn arrive(&mut self, scene: &Scene<'_>, sight: &Sight) {
        if sight.failure().is_some() || matches!(sight.halt, Halt::Breakpoint(_) | Halt::BadBreakpoint(..)) {
            self.interest.chosen.take_if(|chosen| Some(*chosen) != sight.active);
        }
        if let Some(problem) = sight.failure().filter(|problem| problem.place.model.is_some()) {
            scene.go_to(&problem.place);
        }
    }

    fn columns(&mut self, ui: &mut Ui, stand: &Stand<'_>) -> Vec<Instance> {
        let (room, fill, mut timed) = (ui.available_rect_before_wrap(), palette(ui).surface, Vec::new());
        let offsets = [0.21, 0.30].map(|share| room.width() * share);
        let range = |rect: Rect, others: f32| Rangef::new(LEAST_COLUMN, rect.width() - others);
        let (name, offset) = ("Divider beside the components", self.widths[0].unwrap_or(offsets[0]));
        let all_but_tree = LEAST_COLUMN + LEAST_PANEL;
        let moved = divide(ui, name, room, Axis::Vertical, offset, range(room, all_but_tree), |ui, tree, rest| {
            timed = pane(ui, "tree", tree, fill, |ui| self.tree.show(ui, stand));
            let (name, offset) = ("Divider beside the state", self.widths[1].unwrap_or(offsets[1]));
            let moved = divide(ui, name, rest, Axis::Vertical, offset, range(rest, LEAST_PANEL), |ui, state, panel| {
                pane(ui, "state", state, fill, |ui| state::show(ui, stand));
                pane(ui, "panel", panel, fill, |ui| self.panel(ui, stand));
            });
            self.widths[1] = moved.or(self.widths[1]);
        });
        self.widths[0] = moved.or(self.widths[0]);
        timed
    }

    fn panel(&mut self, ui: &mut Ui, stand: &Stand<'_>) {
        let (labels, tint) = (Panel::ALL.map(TabLabel::plain), &palette(ui).simulations);
        self.panel = rows::header(ui, |ui| tab_bar(ui, "Debug", tint, &labels, &self.panel)).unwrap_or(self.panel);
        ui.push_id(self.panel as u8, |ui| match self.panel {
            Panel::Sequence => sequence::show(ui, stand),
            Panel::Diagram => self.diagram.show(ui, stand),
            Panel::Planned => planned::show(ui, stand),
            Panel::Plots => plots::show(ui, stand, &mut self.expression),
            Panel::Breakpoints => breakpoints::show(ui, stand, &mut self.condition),
        });
    }
}

fn invitation(ui: &mut Ui, scene: &Scene<'_>) {
    let advice = "Go through the run one transition at a time, forwards or back, and see each component's variables and who sent what to whom.";
    empty_pane(ui, icons::BUG, "Find out why something happened", advice, |ui| {
        let button = filled_button(ui, icons::BUG, "Start debugging", palette(ui).simulations.accent);
        if button.on_hover_text(Command::Debug.tooltip(ui.ctx())).clicked() {
            scene.command(Command::Debug);
        }
    });
}
