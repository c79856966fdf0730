//! What the keyboard does, while the diagram has it.

use egui::{Event, EventFilter, Key, Response, Ui};
use quadevs_kernel::Model;

use super::pointer::Aim;
use super::{Editor, Gesture, clipboard};
use crate::figure::diagram::{Cell, Offset, Selection, Target};
use crate::studio::theme::sizes::diagram::ZOOM_STEP;

impl Editor<'_> {
    /// `has_keys` is from before the fields were drawn, so that the keys which end typing stay with the field.
    pub(super) fn follow_keys(&mut self, ui: &Ui, canvas: &Response, has_keys: bool, aim: Aim) {
        if ui.input(|input| input.key_pressed(Key::Escape)) {
            if has_keys && self.view.gesture == Gesture::None {
                self.view.selection = Selection::default();
            }
            self.view.gesture = Gesture::None;
        }
        if !has_keys || self.view.naming.is_some() {
            return;
        }
        let filter =
            EventFilter { horizontal_arrows: true, vertical_arrows: true, escape: true, ..EventFilter::default() };
        ui.memory_mut(|memory| memory.set_focus_lock_filter(canvas.id, filter));
        let cell = if let Aim::Target(Target::Cell(cell)) = aim { Some(cell) } else { None };
        for event in ui.input(|input| input.events.clone()) {
            // The selection has run ahead of the diagram once a change is asked for.
            if self.view.awaits_change || matches!(self.view.gesture, Gesture::Choosing(_)) {
                break;
            }
            match event {
                Event::Copy => self.copy(ui),
                Event::Cut => {
                    self.copy(ui);
                    self.delete(Selection::of(self.view.selection.nodes.clone(), []));
                }
                Event::Paste(text) => match clipboard::read(&text) {
                    Some(nodes) => self.paste(nodes, cell),
                    None => self.scene.refuse("The clipboard holds no nodes. Select some, and copy them.".to_owned()),
                },
                Event::Key { key, pressed: true, modifiers, .. } => self.press(key, modifiers.command),
                _ => (),
            }
        }
    }

    fn press(&mut self, key: Key, has_command: bool) {
        let only = self.view.selection.nodes.first().copied().filter(|_| self.view.selection.nodes.len() == 1);
        match (key, has_command, only) {
            (Key::Delete | Key::Backspace, ..) => self.delete(self.view.selection.clone()),
            (Key::A, true, _) => self.view.selection = Selection::of(0..self.diagram.nodes.len(), []),
            (Key::D, true, _) => self.duplicate(),
            (Key::F2, false, Some(node)) => self.view.naming = Some((node, true)),
            (Key::Enter, false, Some(node)) => drop(self.open(node)),
            (Key::ArrowLeft, false, _) => self.nudge([-1, 0]),
            (Key::ArrowRight, false, _) => self.nudge([1, 0]),
            (Key::ArrowUp, false, _) => self.nudge([0, -1]),
            (Key::ArrowDown, false, _) => self.nudge([0, 1]),
            (Key::Plus | Key::Equals, false, _) => self.zoom(1),
            (Key::Minus, false, _) => self.zoom(-1),
            (Key::F, false, _) => self.view.canvas.camera.fit(self.diagram.bounds),
            _ => (),
        }
    }

    /// Moves the selected nodes by a cell; with none, the view.
    fn nudge(&mut self, by: Offset) {
        if self.view.selection.nodes.is_empty() {
            let camera = &mut self.view.canvas.camera;
            camera.pan(camera.viewport.size() / -4.0 * egui::Vec2::from(by.map(|step| step as f32)));
        } else {
            self.move_selection(by);
            self.view.follows_selection = true;
        }
    }

    pub(super) fn zoom(&mut self, steps: i32) {
        let camera = &mut self.view.canvas.camera;
        let selected = self.view.selection.nodes.first().and_then(|node| self.diagram.nodes.get(*node));
        let selected = selected.map(|node| camera.transform * node.rect.center());
        let fixed = selected.filter(|point| camera.viewport.contains(*point)).unwrap_or(camera.viewport.center());
        camera.zoom_by(ZOOM_STEP.powi(steps), fixed);
    }

    fn selected_nodes(&self) -> Option<Model> {
        let nodes = Some(&self.view.selection.nodes).filter(|nodes| !nodes.is_empty() && !self.view.awaits_change)?;
        clipboard::carrier(&self.drawing.model, &self.drawing.above, &self.diagram.grid, nodes)
    }

    fn copy(&self, ui: &Ui) {
        self.selected_nodes().into_iter().for_each(|nodes| ui.ctx().copy_text(clipboard::write(nodes)));
    }

    fn paste(&mut self, nodes: Model, wish: Option<Cell>) {
        self.request_nodes(clipboard::paste(nodes, &self.diagram.grid, wish));
    }

    pub(super) fn duplicate(&mut self) {
        self.selected_nodes().into_iter().for_each(|nodes| self.paste(nodes, None));
    }
}
