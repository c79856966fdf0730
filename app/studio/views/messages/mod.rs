//! The Messages tab: what enters and leaves the top model, as a timeline and as a table.

mod debugging;
mod details;
mod editor;
mod filter;
mod lanes;
mod plan;
mod rows;
mod scrolling;
mod several;
mod table;
mod timeline;
mod toolbar;

use std::sync::Arc;

use egui::{Rangef, Rect, Ui};
use filter::Filter;
use plan::Plan;
use quadevs_kernel::{InputMessage, Model, Simulation, Unit};
use rows::{Item, Messages};
use several::{Positions, Several};
use table::Table;

use crate::figure::time_axis::TimeAxis;
use crate::results::recording::{Recording, recorded_ports};
use crate::results::wording::severity::Severity;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::sizes::messages::LEAST_SIDE;
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{Axis, Cursor, TimeView, divide, empty_pane, pane, warning_strip};

#[derive(Clone, PartialEq)]
enum Selection {
    /// An input that joins the project as soon as it has a value.
    Draft(InputMessage),
    /// By its position in the simulation's list.
    Input(usize),
    Several(Positions),
    /// By its rank in the recording.
    Output(usize),
}

/// What the user did in the timeline, the table or the toolbar.
enum Gesture {
    Select(Item),
    /// Adds the input at this place to those that are selected, or takes it out.
    Toggle(usize),
    /// The inputs at these places.
    Gather(Vec<usize>),
    Draft {
        ticks: i64,
        port: String,
    },
    Delete,
    Deselect,
}

/// What every part of the tab draws from.
struct ShownMessages<'a> {
    scene: &'a Scene<'a>,
    model: &'a Model,
    /// The output ports, and then the probes.
    outputs: &'a [String],
    messages: &'a Messages<'a>,
    axis: TimeAxis,
    selected: Option<Item>,
    /// The inputs, if several are selected.
    several: Positions,
}

impl ShownMessages<'_> {
    fn is_selected(&self, item: Item) -> bool {
        self.selected == Some(item)
            || matches!(item, Item::Input(place) if self.several.contains(&self.messages.plan.inputs[place].1))
    }
}

/// What a click on a message does.
fn clicking(ui: &Ui, item: Item) -> Gesture {
    match item {
        Item::Input(place) if ui.input(|input| input.modifiers.shift || input.modifiers.command) => {
            Gesture::Toggle(place)
        }
        _ => Gesture::Select(item),
    }
}

#[derive(Default)]
pub(crate) struct MessagesView {
    plan: Option<Arc<Plan>>,
    plan_revision: u64,
    /// The position of the simulation, and the run, that the selection is of.
    subject: (usize, Option<u64>),
    selection: Option<Selection>,
    editor: editor::Editor,
    several: Several,
    /// How many inputs there were when several were last selected. With fewer, the positions may mean others.
    input_count: usize,
    details: details::Details,
    filter: Filter,
    table: Table,
    /// The share of the width that the timeline takes, once the divider has been moved.
    timeline_share: Option<f32>,
}

impl MessagesView {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, time: &mut TimeView) {
        let Some((simulation, model)) = subject(ui, scene) else { return };
        let ran_at = scene.results().and_then(|results| results.progress.now);
        let resolution = scene.checked.resolution(&simulation.name).or(ran_at.map(|now| now.resolution()));
        let live = scene.results().filter(|results| !results.is_stale && results.has_unkept_inputs(simulation));
        let with_sent = live.map_or(simulation, |results| &results.with_sent);
        let plan = self.plan_of(with_sent, simulation.inputs.len(), resolution.unwrap_or(Unit::SECONDS));
        // Ticks of another length do not belong on this axis.
        let results = scene.results().filter(|_| ran_at.is_none_or(|now| now.resolution() == plan.resolution));
        self.follow(scene, results.map(|results| results.id));

        let (recording, nothing) = (results.map(|results| results.recording.read()), Recording::default());
        let recording = recording.as_deref().unwrap_or(&nothing);
        let faults = scene.problems_of_simulation(&simulation.name);
        let mut faults: Vec<_> =
            faults.filter_map(|problem| Some((problem.place.input?, Severity::of(problem)))).collect();
        faults.sort_unstable();
        let is_fresh = results.is_some_and(|results| !results.is_stale);
        let messages = Messages { plan: &plan, recording, is_fresh, faults: faults.into_iter().collect() };
        let whole = plan.length(results.map(|results| results.reached(recording)));
        let axis = time.axis(scene.focus.simulation, scene.results().map(|results| results.id), plan.resolution, whole);
        let axis = TimeAxis { origin: plan.start, ..axis };
        paste(ui, scene, model);
        let outputs = &recorded_ports(scene.project, simulation);
        let has_shrunk = std::mem::replace(&mut self.input_count, plan.saved) > plan.saved;
        self.selection.take_if(|selection| has_shrunk && matches!(selection, Selection::Several(_)));
        let several = if let Some(Selection::Several(positions)) = &self.selection {
            positions.clone()
        } else {
            Positions::new()
        };
        let shown = ShownMessages {
            scene,
            model,
            outputs,
            messages: &messages,
            axis,
            selected: self.selected(&messages),
            several,
        };

        let mut gesture = toolbar::show(ui, &shown, time, &mut self.filter.query, &mut self.table);
        warning_strip(ui, results.and_then(|results| results.shortfall(recording)));
        let rest = self.bottom_strip(ui, &shown);
        gesture = self.both_views(ui, &shown, time, rest).or(gesture);
        if let Some(gesture) = gesture.or_else(|| arrival(&shown)) {
            self.obey(gesture, &shown, time);
            ui.ctx().request_repaint();
        }
    }

    fn plan_of(&mut self, simulation: &Arc<Simulation>, saved: usize, resolution: Unit) -> Arc<Plan> {
        self.plan.take_if(|plan| !Arc::ptr_eq(&plan.simulation, simulation) || plan.resolution != resolution);
        self.plan_revision += u64::from(self.plan.is_none());
        Arc::clone(self.plan.get_or_insert_with(|| Arc::new(Plan::new(simulation, saved, resolution))))
    }

    /// Forgets what belonged to another simulation or an earlier run.
    fn follow(&mut self, scene: &Scene<'_>, run: Option<u64>) {
        let before = std::mem::replace(&mut self.subject, (scene.focus.simulation, run));
        if before.0 != scene.focus.simulation {
            (self.selection, self.filter, self.table) = Default::default();
        }
        if before != self.subject {
            self.selection.take_if(|selection| matches!(selection, Selection::Output(_)));
            self.details = details::Details::default();
        }
    }

    fn selected(&self, messages: &Messages<'_>) -> Option<Item> {
        match self.selection.as_ref()? {
            Selection::Draft(_) | Selection::Several(_) => None,
            Selection::Input(position) => {
                messages.plan.place_of(*position).filter(|place| messages.plan.is_saved(*place)).map(Item::Input)
            }
            Selection::Output(rank) => Some(Item::Output(*rank)),
        }
    }

    /// Draws the editor or the details of what is selected, and returns the room above it.
    fn bottom_strip(&mut self, ui: &mut Ui, shown: &ShownMessages<'_>) -> Rect {
        let room = ui.available_rect_before_wrap();
        let height = match (&self.selection, shown.selected) {
            (_, Some(Item::Output(rank))) => self.details.show(ui, room, shown, rank, &mut self.selection),
            (Some(Selection::Several(_)), _) => self.several.show(ui, room, shown, &mut self.selection),
            (Some(Selection::Draft(_)), _) | (_, Some(Item::Input(_))) => {
                self.editor.show(ui, room, shown, &mut self.selection)
            }
            _ => {
                self.selection = None;
                0.0
            }
        };
        room.with_max_y((room.bottom() - height).max(room.top()))
    }

    fn both_views(
        &mut self,
        ui: &mut Ui,
        shown: &ShownMessages<'_>,
        time: &mut TimeView,
        rect: Rect,
    ) -> Option<Gesture> {
        let (mut gesture, surface) = (None, palette(ui).surface);
        let draft = if let Some(Selection::Draft(draft)) = &self.selection { Some(draft) } else { None };
        let (rows, searched) = self.filter.rows(shown.messages, self.subject.1, self.plan_revision);
        let offset = rect.width() * self.timeline_share.unwrap_or(0.52);
        let range = Rangef::new(LEAST_SIDE, rect.width() - LEAST_SIDE);
        let moved =
            divide(ui, "Divider beside the timeline", rect, Axis::Vertical, offset, range, |ui, left, right| {
                let in_timeline = pane(ui, "timeline", left, surface, |ui| timeline::show(ui, shown, time, draft));
                let in_table =
                    pane(ui, "table", right, surface, |ui| self.table.show(ui, shown, &rows, searched, time));
                gesture = in_timeline.or(in_table);
            });
        self.timeline_share = moved.map(|offset| offset / rect.width()).or(self.timeline_share);
        gesture
    }

    /// Those that were sent during a run cannot be changed.
    fn gather(&mut self, mut positions: Positions, shown: &ShownMessages<'_>) -> Option<Selection> {
        positions.retain(|position| *position < shown.messages.plan.saved);
        self.table.wants_keys = true;
        (!positions.is_empty()).then_some(Selection::Several(positions))
    }

    fn obey(&mut self, gesture: Gesture, shown: &ShownMessages<'_>, time: &mut TimeView) {
        self.selection = match gesture {
            Gesture::Select(Item::Input(place)) if !shown.messages.plan.is_saved(place) => {
                return shown
                    .scene
                    .refuse("You sent this message during the run. To change it, choose Keep as inputs.".to_owned());
            }
            Gesture::Select(item) => {
                if let Some(ticks) = shown.messages.ticks(item) {
                    let rank = if let Item::Output(rank) = item { Some(rank) } else { None };
                    time.cursor = Some(Cursor { ticks, rank });
                    time.reveal(&shown.axis, ticks);
                }
                self.table.select(item, time.cursor);
                Some(match item {
                    Item::Input(place) => Selection::Input(shown.messages.plan.inputs[place].1),
                    Item::Output(rank) => Selection::Output(rank),
                })
            }
            Gesture::Toggle(place) => {
                let (mut positions, position) = (shown.several.clone(), shown.messages.plan.inputs[place].1);
                positions.extend(if let Some(Selection::Input(first)) = self.selection { Some(first) } else { None });
                self.gather(&positions ^ &Positions::from([position]), shown)
            }
            Gesture::Gather(places) => {
                self.gather(places.into_iter().map(|place| shown.messages.plan.inputs[place].1).collect(), shown)
            }
            Gesture::Delete if !shown.several.is_empty() => {
                several::delete(shown, shown.several.clone());
                None
            }
            Gesture::Draft { ticks, port } => {
                self.editor.claim_focus();
                Some(Selection::Draft(InputMessage::new(shown.axis.words(ticks), port, "")))
            }
            Gesture::Delete => {
                let Some(Selection::Input(position)) = self.selection else { return };
                editor::delete(shown.scene, position);
                None
            }
            Gesture::Deselect => None,
        };
    }
}

/// The selected simulation and its model. If there is nothing to show of them, the pane says why.
fn subject<'a>(ui: &mut Ui, scene: &Scene<'a>) -> Option<(&'a Arc<Simulation>, &'a Model)> {
    let simulation = scene.simulation()?;
    let (title, advice) = match scene.project.model(&simulation.model) {
        None => ("No model to run", "Choose this simulation's model in its Main tab.".to_owned()),
        Some(model)
            if model.inputs.is_empty()
                && model.outputs.is_empty()
                && simulation.inputs.is_empty()
                && simulation.probes.is_empty() =>
        {
            (
                "No ports, so no messages",
                format!(
                    "Give \"{}\" an input or an output port in its Main tab, or click the eye beside an inner port in its diagram. Their messages appear here.",
                    model.name
                ),
            )
        }
        Some(model) => return Some((simulation, model)),
    };
    empty_pane(ui, icons::ENVELOPE_SIMPLE, title, &advice, |_| ());
    None
}

/// Rows from a spreadsheet become inputs, if the pointer is here and no field would take them.
fn paste(ui: &Ui, scene: &Scene<'_>, model: &Model) {
    if ui.rect_contains_pointer(ui.max_rect()) && !ui.ctx().text_edit_focused() && !model.inputs.is_empty() {
        let pasted =
            ui.input_mut(|input| input.events.extract_if(.., |event| matches!(event, egui::Event::Paste(_))).last());
        if let Some(egui::Event::Paste(text)) = pasted {
            scene.act(Action::PasteInputs(text));
        }
    }
}

/// Going to a problem of an input selects it.
fn arrival(shown: &ShownMessages<'_>) -> Option<Gesture> {
    let position = shown.scene.highlighted.filter(|_| shown.scene.has_just_arrived)?.input?;
    Some(Gesture::Select(Item::Input(shown.messages.plan.place_of(position)?)))
}
