//! The Composition tab: a coupled model as a diagram, in which everything can be done with single left clicks.
//!
//! `grid`, `layered`, `geometry`, `hit` and `changes` are plain functions of a model. `canvas` and `paint` show
//! their results, and an [`Editor`] turns one frame's input into changes.

mod activity;
mod changes;
mod clipboard;
mod feedback;
mod keys;
mod live;
mod members;
mod menus;
mod model_menu;
mod node_panel;
mod placing;
mod pointer;
mod settings;
mod toolbar;
mod watching;
mod wording;

use std::sync::Arc;

use changes::Change;
use egui::{Pos2, Ui};
use menus::Menu;
use node_panel::NodePanel;

use crate::figure::diagram::{Diagram, Selection, Target, Terminal};
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::diagram::{NODE_PANEL_WIDTH, TOOLBAR_WIDTH};
use crate::studio::theme::{ROW, palette};
use crate::studio::widgets::canvas::{Canvas, Drawing, scroll_bars};
use crate::studio::widgets::{TimeView, pane};

/// What the user is in the middle of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Gesture {
    #[default]
    None,
    Linking(Terminal),
    /// The selected nodes, held by this one.
    Moving(usize),
    /// A rectangle from this point of the diagram.
    Selecting(Pos2),
    Choosing(Menu),
}

#[derive(Default)]
pub(crate) struct CompositionView {
    pub(crate) canvas: Canvas,
    /// Of the model that was last drawn.
    pub(crate) selection: Selection,
    pub(crate) gesture: Gesture,
    /// The node whose name is being typed, and whether its field has yet to take the keyboard.
    pub(crate) naming: Option<(usize, bool)>,
    /// The node that the last click was on, and when.
    last_click: Option<(usize, f64)>,
    /// The coming change of the model is the diagram's own, and the selection has been set for it.
    awaits_change: bool,
    /// That change, or a smaller pane, may put the selected nodes out of view.
    follows_selection: bool,
    /// A gesture does not outlast a visit to another tab.
    last_frame: u64,
    live: live::LiveDiagram,
}

/// The view at work on one frame.
struct Editor<'a> {
    view: &'a mut CompositionView,
    scene: &'a Scene<'a>,
    drawing: &'a Drawing,
    diagram: &'a Diagram,
    liveness: Option<live::Liveness<'a>>,
}

impl CompositionView {
    /// Shows the selected model.
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, time: &mut TimeView, is_live: &mut bool) {
        let room = ui.available_rect_before_wrap();
        let (viewport, tools) = room.split_left_right_at_x(room.right() - TOOLBAR_WIDTH);
        let earlier = self.canvas.drawing.clone();
        self.follows_selection |= self.canvas.camera.viewport != viewport;
        let Some(drawing) = self.canvas.keep_up(ui, scene.project, scene.focus.model, viewport) else { return };
        self.forget_what_is_gone(ui, earlier.as_deref(), &drawing);
        let before = (self.selection.clone(), self.gesture, self.naming, self.canvas.camera.transform);

        let liveness = is_live.then(|| self.live.keep_up(ui, scene, &drawing, time)).flatten();
        let mut editor = Editor { view: self, scene, drawing: &drawing, diagram: &drawing.diagram, liveness };
        editor.arrive();
        let activated = editor.name_controls(ui);
        let canvas = editor.view.canvas.interact(ui, viewport, &drawing);
        let (has_keys, aim) = (canvas.has_focus(), editor.aim(ui, &canvas));
        editor.paint(ui, &canvas, aim);
        editor.explain(ui, &canvas, aim);
        let foot = if editor.liveness.is_some() { ROW + 2.0 } else { 0.0 };
        if let Some(liveness) = editor.liveness.as_ref().filter(|_| editor.view.gesture == Gesture::None) {
            liveness.bar(ui, viewport.with_min_y(viewport.bottom() - foot), &editor.view.live.path, time);
        }
        scroll_bars::show(ui, &mut editor.view.canvas.camera, drawing.diagram.bounds, foot);
        editor.name_being_typed(ui, &canvas);
        editor.menu(ui, &canvas);
        editor.follow_pointer(ui, &canvas, aim, activated);
        editor.take_dragged_model(ui, &canvas);
        editor.follow_keys(ui, &canvas, has_keys, aim);
        editor.toolbar(ui, tools, &canvas, is_live);

        if before != (self.selection.clone(), self.gesture, self.naming, self.canvas.camera.transform) {
            ui.ctx().request_repaint();
        }
    }

    /// Positions mean something else once the composition has changed, as by an undo.
    fn forget_what_is_gone(&mut self, ui: &Ui, earlier: Option<&Drawing>, now: &Drawing) {
        let frame = ui.ctx().cumulative_frame_nr();
        let was_away = std::mem::replace(&mut self.last_frame, frame) + 1 < frame;
        let is_own_change = std::mem::take(&mut self.awaits_change);
        let Some(earlier) = earlier else { return };
        let (is_redrawn, diagram) = (!std::ptr::eq(earlier, now), &now.diagram);
        let is_changed = is_redrawn && earlier.model.composition() != now.model.composition();
        let is_foreign = !now.continues(earlier) || (is_changed && !is_own_change);
        // A name that is handed in by the click that starts a gesture leaves all positions as they are.
        let is_renumbered = earlier.diagram.grid != diagram.grid || earlier.diagram.pins.len() != diagram.pins.len();
        if was_away || is_foreign || (is_redrawn && is_renumbered) {
            (self.gesture, self.naming, self.last_click) = (Gesture::None, None, None);
        }
        if is_foreign {
            self.selection = Selection::default();
        }
        self.selection.nodes.retain(|node| *node < diagram.nodes.len());
        self.selection.links.retain(|link| *link < diagram.routes.len());
    }
}

impl Editor<'_> {
    /// Shows the nodes that have just been placed, or the node or link that a problem has led to.
    fn arrive(&mut self) {
        if std::mem::take(&mut self.view.follows_selection)
            && let Some(node) = self.view.selection.nodes.first()
        {
            self.view.canvas.camera.reveal(self.diagram.nodes[*node].rect);
        }
        let is_here = |place: &&quadevs_kernel::Place| place.model.as_ref() == Some(&self.drawing.model.name);
        let Some(place) = self.scene.highlighted.filter(|_| self.scene.has_just_arrived).filter(is_here) else {
            return;
        };
        let node = place.node.filter(|node| *node < self.diagram.nodes.len());
        let link = place.link.filter(|link| *link < self.diagram.routes.len());
        (self.view.selection, self.view.gesture) = (Selection::of(node, link), Gesture::None);
        if let Some(target) = node.map(Target::Node).or(link.map(Target::Unlink)) {
            self.view.canvas.camera.reveal_legibly(self.diagram.rect_of(target));
        }
    }

    /// Asks for a change, after which `selection` is selected.
    fn request(&mut self, change: Change, selection: Selection) {
        let (model, grid) = (Arc::clone(&self.drawing.model), self.diagram.grid.clone());
        self.scene.edit(change.into_edit(self.scene.focus.model, model, grid));
        (self.view.selection, self.view.gesture, self.view.awaits_change) = (selection, Gesture::None, true);
    }

    /// Asks for a change that leaves every node and link its position.
    fn request_in_place(&mut self, change: Change) {
        self.request(change, self.view.selection.clone());
    }

    /// Asks for more nodes, and selects them.
    fn request_nodes(&mut self, change: Option<Change>) {
        if let Some(change) = change
            && let Change::Add(_, grid) = &change
        {
            let added = Selection::of(self.diagram.nodes.len()..grid.cells.len(), []);
            self.request(change, added);
            self.view.follows_selection = true;
        }
    }
}

/// The diagram, with the panel of its selected node beside it.
#[derive(Default)]
pub(crate) struct CompositionTab {
    pub(crate) diagram: CompositionView,
    node_panel: NodePanel,
}

impl CompositionTab {
    pub(crate) fn show(&mut self, ui: &mut Ui, scene: &Scene<'_>, time: &mut TimeView, is_live: &mut bool) {
        let nodes = &self.diagram.selection.nodes;
        let selected = nodes.first().copied().filter(|_| nodes.len() == 1);
        let room = ui.available_rect_before_wrap();
        let width = if self.node_panel.is_open(ui, scene, selected) { NODE_PANEL_WIDTH } else { 0.0 };
        self.diagram.canvas.expects_panel = width == 0.0;
        let (diagram, panel) = room.split_left_right_at_x(room.right() - width);
        pane(ui, "diagram", diagram, palette(ui).surface, |ui| self.diagram.show(ui, scene, time, is_live));
        if width > 0.0 {
            pane(ui, "node", panel, palette(ui).surface, |ui| self.node_panel.show(ui, scene, selected));
            ui.painter().vline(panel.left() + 0.5, panel.y_range(), (1.0, palette(ui).border));
        }
    }
}
