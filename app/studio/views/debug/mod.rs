//! The Debug tab: where a run stands, with the instances on the left, one's state beside them, and a panel.

mod activities;
mod banner;
mod breakpoints;
mod diagram;
mod planned;
mod plots;
mod rows;
mod sequence;
mod state;
mod toolbar;
mod tree;
mod wording;

use std::cell::RefCell;

use egui::{Rangef, Rect, Ui};
use quadevs_kernel::debug::{Goal, Halt, Instance, Outline, Timing};

use crate::studio::state::command::Command;
use crate::studio::state::debugging::{Adjustment, Interest, Request, Session, Snapshot, Watchlist};
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::debugger::{LEAST_COLUMN, LEAST_PANEL};
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{Axis, TabLabel, divide, empty_pane, filled_button, pane, tab_bar};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Panel {
    Activities,
    #[default]
    Sequence,
    Diagram,
    Planned,
    Plots,
    Breakpoints,
}

impl Panel {
    const ALL: [(Self, &str); 6] = [
        (Self::Activities, "Activities"),
        (Self::Sequence, "Sequence"),
        (Self::Diagram, "Diagram"),
        (Self::Planned, "Planned"),
        (Self::Plots, "Plots"),
        (Self::Breakpoints, "Breakpoints"),
    ];
}

#[derive(Default)]
pub(crate) struct DebugView {
    /// The move after which the tab was last drawn.
    moves: Option<u64>,
    panel: Panel,
    toolbar: toolbar::Toolbar,
    tree: tree::Tree,
    diagram: diagram::LiveDiagram,
    condition: String,
    plots: plots::Plots,
    /// Where the dividers were dragged to.
    widths: [Option<f32>; 2],
}

/// What the three columns draw from, and what they can change.
struct Inspection<'a> {
    scene: &'a Scene<'a>,
    session: &'a Session,
    snapshot: &'a Snapshot,
    outline: &'a Outline,
    /// This is the first frame after a move.
    has_moved: bool,
    interest: RefCell<&'a mut Interest>,
    watchlist: RefCell<&'a mut Watchlist>,
}

impl Inspection<'_> {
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
    pub(crate) fn show_the_sequence(&mut self) {
        self.panel = Panel::Sequence;
    }

    /// Instances are numbered anew in each run.
    pub(crate) fn forget_the_run(&mut self) {
        (self.tree, self.moves) = Default::default();
    }

    /// The columns change copies of the interest and the watchlist, and the differences become adjustments.
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, preferences: &mut Preferences) {
        let debugging = scene.debugging;
        let Some(session) = debugging.session_of(scene.focus.simulation) else { return invitation(ui, scene) };
        if self.toolbar.show(ui, scene, session, preferences) {
            scene.adjust_debugger(Adjustment::Close);
        }
        if banner::show(ui, scene, session) {
            scene.adjust_debugger(Adjustment::Restart);
        }
        let before = debugging.watchlist_of(session);
        let (mut interest, mut watchlist) = (debugging.interest.clone(), before.clone());
        let timed = self.body(ui, scene, session, &mut interest, &mut watchlist);
        if watchlist.watches != before.watches {
            self.panel = Panel::Plots;
        }
        let adjustments = [
            (timed != debugging.timed).then_some(Adjustment::Time(timed)),
            (interest != debugging.interest).then_some(Adjustment::Look(interest)),
            (watchlist != before).then_some(Adjustment::Watch(watchlist)),
        ];
        adjustments.into_iter().flatten().for_each(|adjustment| scene.adjust_debugger(adjustment));
    }

    /// Returns the instances that are in view in the tree.
    fn body(
        &mut self,
        ui: &mut Ui,
        scene: &Scene<'_>,
        session: &Session,
        interest: &mut Interest,
        watchlist: &mut Watchlist,
    ) -> Vec<Instance> {
        let Some(snapshot) = &session.snapshot else { return Vec::new() };
        // A process by itself has no messages to chart.
        if self.moves.is_none() && snapshot.process.is_some() && snapshot.subject == Instance::TOP {
            self.panel = Panel::Activities;
        }
        let has_moved = self.moves.replace(snapshot.moves) != Some(snapshot.moves);
        if has_moved {
            arrive(scene, snapshot, interest);
        }
        let Some(outline) = &snapshot.outline else {
            empty_pane(ui, icons::BUG, "The run cannot start", "Mend the problem above, and then start again.", |_| ());
            return Vec::new();
        };
        let (interest, watchlist) = (RefCell::new(interest), RefCell::new(watchlist));
        self.columns(ui, &Inspection { scene, session, snapshot, outline, has_moved, interest, watchlist })
    }

    fn columns(&mut self, ui: &mut Ui, inspection: &Inspection<'_>) -> Vec<Instance> {
        let (room, fill, mut timed) = (ui.available_rect_before_wrap(), palette(ui).surface, Vec::new());
        let offsets = [0.21, 0.30].map(|share| room.width() * share);
        let range = |rect: Rect, others: f32| Rangef::new(LEAST_COLUMN, rect.width() - others);
        let (name, offset) = ("Divider beside the components", self.widths[0].unwrap_or(offsets[0]));
        let all_but_tree = LEAST_COLUMN + LEAST_PANEL;
        let moved = divide(ui, name, room, Axis::Vertical, offset, range(room, all_but_tree), |ui, tree, rest| {
            timed = pane(ui, "tree", tree, fill, |ui| self.tree.show(ui, inspection));
            let (name, offset) = ("Divider beside the state", self.widths[1].unwrap_or(offsets[1]));
            let moved = divide(ui, name, rest, Axis::Vertical, offset, range(rest, LEAST_PANEL), |ui, state, panel| {
                pane(ui, "state", state, fill, |ui| state::show(ui, inspection));
                pane(ui, "panel", panel, fill, |ui| self.panel(ui, inspection));
            });
            self.widths[1] = moved.or(self.widths[1]);
        });
        self.widths[0] = moved.or(self.widths[0]);
        timed
    }

    fn panel(&mut self, ui: &mut Ui, inspection: &Inspection<'_>) {
        let has_process = inspection.scene.project.models.iter().any(|model| model.is_process());
        if self.panel == Panel::Activities && !has_process {
            self.panel = Panel::default();
        }
        let panels = Panel::ALL.into_iter().filter(|(panel, _)| has_process || *panel != Panel::Activities);
        let (labels, tint): (Vec<_>, _) = (panels.map(TabLabel::plain).collect(), &palette(ui).simulations);
        self.panel = rows::header(ui, |ui| tab_bar(ui, "Debug", tint, &labels, &self.panel)).unwrap_or(self.panel);
        ui.push_id(self.panel as u8, |ui| match self.panel {
            Panel::Activities => activities::show(ui, inspection),
            Panel::Sequence => sequence::show(ui, inspection),
            Panel::Diagram => self.diagram.show(ui, inspection),
            Panel::Planned => planned::show(ui, inspection),
            Panel::Plots => plots::show(ui, inspection, &mut self.plots),
            Panel::Breakpoints => breakpoints::show(ui, inspection, &mut self.condition),
        });
    }
}

/// What stopped the run is brought into view.
fn arrive(scene: &Scene<'_>, snapshot: &Snapshot, interest: &mut Interest) {
    if snapshot.failure().is_some() || matches!(snapshot.halt, Halt::Breakpoint(_) | Halt::BadBreakpoint(..)) {
        interest.chosen.take_if(|chosen| Some(*chosen) != snapshot.active);
    }
    if let Some(problem) = snapshot.failure().filter(|problem| problem.place.model.is_some()) {
        scene.go_to(&problem.place);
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
