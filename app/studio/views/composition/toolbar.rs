//! The buttons beside the diagram.

use egui::{Align, Key, KeyboardShortcut, Layout, Modifiers, Rect, Response, Stroke, Ui, UiBuilder};

use super::Editor;
use super::changes::Change;
use crate::figure::diagram::Grid;
use crate::results::export::Figure;
use crate::studio::theme::sizes::diagram::TOOLBAR_WIDTH;
use crate::studio::theme::{self, icons, palette};
use crate::studio::views::figure_menu;
use crate::studio::widgets::canvas::Camera;
use crate::studio::widgets::icon_button;

impl Editor<'_> {
    pub(super) fn toolbar(&mut self, ui: &mut Ui, rect: Rect, canvas: &Response, is_live: &mut bool) {
        ui.painter().vline(rect.left() + 0.5, rect.y_range(), Stroke::new(1.0, palette(ui).border));
        let inside = rect.shrink((TOOLBAR_WIDTH - theme::ROW) / 2.0);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(inside).layout(Layout::top_down(Align::Min)));
        ui.spacing_mut().item_spacing.y = 2.0;
        let copy_keys = ui.ctx().format_shortcut(&KeyboardShortcut::new(Modifiers::COMMAND, Key::D));
        let mut button = |icon: &str, name: &str, is_enabled: bool| {
            let is_clicked = ui.add_enabled_ui(is_enabled, |ui| icon_button(ui, icon, name)).inner.clicked();
            if is_clicked {
                canvas.request_focus();
            }
            is_clicked
        };
        if button(icons::PLUS_SQUARE, "Add a node", true) {
            self.add_node();
        }
        if button(icons::MAGIC_WAND, "Tidy the diagram", !self.diagram.nodes.is_empty()) {
            self.tidy();
        }
        if button(icons::CORNERS_OUT, "Fit to view (F)", true) {
            self.view.canvas.camera.fit(self.diagram.bounds);
        }
        if button(icons::MAGNIFYING_GLASS_PLUS, "Zoom in (+)", true) {
            self.zoom(1);
        }
        if button(icons::MAGNIFYING_GLASS_MINUS, "Zoom out (-)", true) {
            self.zoom(-1);
        }
        if button(icons::COPY, &format!("Duplicate the selection ({copy_keys})"), !self.view.selection.nodes.is_empty())
        {
            self.duplicate();
        }
        if button(icons::TRASH, "Delete the selection (Delete)", !self.view.selection.is_empty())
            && !self.view.awaits_change
        {
            self.delete(self.view.selection.clone());
        }
        let (icon, name) = match is_live {
            true => (icons::EYE, "Stop showing runs in the diagram"),
            false => (icons::EYE_SLASH, "Show the next run in the diagram"),
        };
        if (self.liveness.is_some() || !*is_live) && button(icon, name, true) {
            *is_live = !*is_live;
        }
        let figure = |width: f32| Figure::of_diagram(&self.drawing.model, &self.drawing.above, "", width);
        figure_menu(ui, self.scene, "the diagram", &figure, None);
    }

    /// In the first free cell, or else in a new column.
    fn add_node(&mut self) {
        let grid = &self.diagram.grid;
        let cell = grid.free_cells().next().filter(|cell| cell[1] < grid.size[1]).unwrap_or([grid.size[0], 0]);
        self.request_nodes(grid.with([cell]).map(Change::new_node));
    }

    fn tidy(&mut self) {
        if let Some(composition) = self.drawing.model.composition() {
            self.request_in_place(Change::Arrange("tidying", Grid::tidy(composition)));
            self.view.canvas.camera = Camera::fitting();
        }
    }
}
