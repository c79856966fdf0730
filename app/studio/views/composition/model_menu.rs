//! The menu of models: for a node, for a new node at the end of a link, and for one inside a link.

use std::sync::Arc;

use egui::Ui;
use quadevs_kernel::Model;

use super::changes::Change;
use super::menus::{Entry, pick, remark};
use super::placing::{self, Joining};
use super::{Editor, Gesture};
use crate::figure::diagram::{Cell, Selection, Terminal};
use crate::studio::state::document::Edit;
use crate::studio::state::library;
use crate::studio::theme::icons;
use crate::studio::widgets::{kind_of, menu_item};

impl Editor<'_> {
    /// The models above this one, and then the ready ones that the project lacks.
    fn pick_model(&self, ui: &mut Ui, current: Option<usize>, suits: impl Fn(&Model) -> bool) -> Option<Arc<Model>> {
        let above = &self.drawing.above;
        let ready = library::ready_models().filter(|ready| !above.contains(ready));
        let mut offered: Vec<&Arc<Model>> = above.iter().collect();
        ready.for_each(|ready| offered.push(ready));
        offered.retain(|model| suits(model));
        let entries = offered.iter().map(|model| Entry {
            icon: kind_of(model).0,
            text: model.name.clone(),
            is_current: current.is_some_and(|part| Arc::ptr_eq(&above[part], model)),
            explained: Some(model),
            aside: if above.contains(model) { "" } else { icons::BOOKS },
        });
        let picked = pick(ui, "Use the model", &Vec::from_iter(entries));
        remark(ui, format!("The models above this one in the list, then {} the library's.", icons::BOOKS));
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
        let (name, is_own) = (picked.name.clone(), self.drawing.above.contains(picked));
        self.scene.edit(Edit::new(label, move |draft| {
            let model = if is_own { name } else { library::LIBRARY.copy(&name, draft, draft.focus.model) };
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

    fn new_node_menu(&mut self, ui: &mut Ui, grid: Option<crate::figure::diagram::Grid>, joining: Joining) {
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
