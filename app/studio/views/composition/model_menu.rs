//! The menu of models: for a node, for a new node at the end of a link, and for one inside a link.

use std::sync::Arc;

use egui::{Response, StrokeKind, Ui};
use quadevs_kernel::Model;

use super::changes::Change;
use super::menus::{Entry, Menu, pick, remark};
use super::placing::{self, Joining};
use super::{Editor, Gesture};
use crate::figure::diagram::{Cell, Selection, Terminal};
use crate::studio::state::document::{Draft, Edit};
use crate::studio::state::library;
use crate::studio::state::usage::with_what_it_uses;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{DraggedRow, kind_of, menu_item, pointer_tip};

/// Moves a model, with what it uses, above the selected one if it is not there. Returns its name.
fn move_above(draft: &mut Draft, name: String) -> String {
    for used in Vec::from_iter(with_what_it_uses(&draft.project, &name).into_iter().cloned()) {
        if let Some(position) = draft.project.model_index(&used.name).filter(|position| *position > draft.focus.model) {
            draft.project.models[draft.focus.model..=position].rotate_right(1);
            draft.focus.model += 1;
        }
    }
    name
}

impl Editor<'_> {
    /// Whether the diagram's model is no part of that one, which could then be a part of it.
    fn can_use(&self, model: &Model) -> bool {
        with_what_it_uses(self.scene.project, &model.name).iter().all(|used| used.name != self.drawing.model.name)
    }

    /// A model that is dragged from the list becomes a node in the free cell under the pointer, or else in the first.
    pub(super) fn take_dragged_model(&mut self, ui: &Ui, canvas: &Response) {
        let Some(row) = canvas.dnd_hover_payload::<DraggedRow>().filter(|row| row.noun == "model") else { return };
        let (Some(model), Some(pointer)) = (self.scene.project.models.get(row.position), ui.ctx().pointer_latest_pos())
        else {
            return;
        };
        let (grid, camera) = (&self.diagram.grid, &self.view.canvas.camera);
        let distance = |cell: &Cell| self.diagram.cell_rect(*cell).distance_sq_to_pos(camera.to_diagram(pointer));
        let free = grid
            .free_cells()
            .take_while(|cell| cell[1] < grid.size[1])
            .min_by(|left, right| distance(left).total_cmp(&distance(right)));
        let cell = free.unwrap_or([grid.size[0], 0]);
        if ui.input(|input| !input.pointer.any_released()) {
            let place = camera.transform * self.diagram.ghost_rect(cell.map(usize::cast_signed));
            ui.painter().rect_stroke(place, theme::RADIUS, (2.0, palette(ui).green), StrokeKind::Inside);
            pointer_tip(canvas, format!("Let go to add a node of {}", model.name));
        } else if !self.can_use(model) {
            self.scene.refuse(format!("\"{}\" cannot be a part of itself.", self.drawing.model.name));
        } else if let Some(grid) = grid.with([cell]) {
            self.use_model("adding the node", model, self.diagram.nodes.len(), |model| Change::Place {
                model,
                grid,
                joining: Joining::Alone,
            });
        }
    }

    pub(super) fn node_menu(&mut self, ui: &mut Ui, node: usize) {
        if let Some(part) = self.diagram.nodes[node].part
            && menu_item(ui, icons::ARROW_SQUARE_OUT, &format!("Open {}", self.drawing.above[part].name), "Enter")
                .clicked()
        {
            self.open(node);
        }
        if menu_item(ui, icons::PENCIL_SIMPLE, "Rename", "F2").clicked() {
            (self.view.gesture, self.view.naming) = (Gesture::None, Some((node, true)));
        }
        if menu_item(ui, icons::SWAP, "Choose another model", "").clicked() {
            self.view.gesture = Gesture::Choosing(Menu::Model(node));
        }
        if menu_item(ui, icons::COPY, "Duplicate", "").clicked() {
            self.duplicate();
        }
        if menu_item(ui, icons::TRASH, "Delete", "Delete").clicked() {
            self.delete(self.view.selection.clone());
        }
    }

    /// The project's models that this one can use, and then the ready ones that it lacks.
    fn pick_model(&self, ui: &mut Ui, current: Option<usize>, suits: impl Fn(&Model) -> bool) -> Option<Arc<Model>> {
        let above = &self.drawing.above;
        let own = &self.scene.project.models;
        let ready = library::LIBRARY.project.models.iter().filter(|ready| !own.contains(ready));
        let below =
            own.iter().skip(above.len() + 1).filter(|model| model.composition().is_none() || self.can_use(model));
        let mut offered: Vec<&Arc<Model>> = above.iter().chain(below).collect();
        ready.for_each(|ready| offered.push(ready));
        offered.retain(|model| suits(model));
        let entries = offered.iter().map(|model| Entry {
            icon: kind_of(model).0,
            text: model.name.clone(),
            is_current: current.is_some_and(|part| Arc::ptr_eq(&above[part], model)),
            explained: Some(model),
            aside: if own.contains(model) { "" } else { icons::BOOKS },
        });
        let picked = pick(ui, "Use the model", &Vec::from_iter(entries));
        remark(ui, format!("Your own models, then {} the library's.", icons::BOOKS));
        picked.map(|picked| Arc::clone(offered[picked]))
    }

    /// Copying a ready model in and using it are one undo step.
    fn use_model(
        &mut self,
        label: &'static str,
        picked: &Arc<Model>,
        node: usize,
        change: impl FnOnce(String) -> Change + 'static,
    ) {
        let (drawn, grid) = (Arc::clone(&self.drawing.model), self.diagram.grid.clone());
        let (name, is_own) = (picked.name.clone(), self.scene.project.models.contains(picked));
        self.scene.edit(Edit::new(label, move |draft| {
            let model =
                if is_own { move_above(draft, name) } else { library::LIBRARY.copy(&name, draft, draft.focus.model) };
            change(model).into_edit(draft.focus.model, drawn, grid).apply_to(draft)
        }));
        (self.view.selection, self.view.gesture, self.view.awaits_change) =
            (Selection::of([node], []), Gesture::None, true);
    }

    pub(super) fn model_menu(&mut self, ui: &mut Ui, node: usize) {
        let part = self.diagram.nodes[node].part;
        if let Some(picked) = self.pick_model(ui, part, |_| true) {
            self.use_model("choosing the node's model", &picked, node, move |model| Change::SetModel { node, model });
        }
        if let Some(part) = part {
            ui.separator();
            if menu_item(ui, icons::ARROW_SQUARE_OUT, &format!("Open {}", self.drawing.above[part].name), "").clicked()
            {
                self.open(node);
            }
        }
    }

    pub(super) fn next_node_menu(&mut self, ui: &mut Ui, start: Terminal, cell: Cell) {
        let joining = Joining::To(start.edge.side, self.end_of(start, ""));
        self.new_node_menu(ui, self.diagram.grid.with([cell]), joining);
    }

    pub(super) fn insertion_menu(&mut self, ui: &mut Ui, link: usize) {
        let Some(composition) = self.drawing.model.composition() else { return };
        let mut grid = self.diagram.grid.clone();
        let cell = placing::cell_within(&mut grid, &composition.links[link]);
        self.new_node_menu(ui, grid.with([cell]), Joining::Into(link));
    }

    pub(super) fn new_node_menu(&mut self, ui: &mut Ui, grid: Option<crate::figure::diagram::Grid>, joining: Joining) {
        if let Some((picked, grid)) = self.pick_model(ui, None, |model| placing::can_join(model, &joining)).zip(grid) {
            self.use_model("adding the node", &picked, self.diagram.nodes.len(), |model| Change::Place {
                model,
                grid,
                joining,
            });
            self.view.follows_selection = true;
        }
    }
}
