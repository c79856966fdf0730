//! A diagram in a pane, with pan and zoom. The Composition tab adds editing to it.

mod camera;
pub(crate) mod paint;
pub(crate) mod scroll_bars;

use std::rc::Rc;
use std::sync::Arc;

pub(crate) use camera::Camera;
use egui::{Color32, PointerButton, Rect, Response, Sense, Ui, WidgetInfo, WidgetType};
use paint::{Emphasis, Pen};
use quadevs_kernel::{Model, Project};

use crate::figure::diagram::{Diagram, Lettering, Selection};
use crate::studio::theme;

/// A diagram, with the models that it was worked out from.
pub(crate) struct Drawing {
    pub(crate) diagram: Diagram,
    pub(crate) model: Arc<Model>,
    pub(crate) above: Vec<Arc<Model>>,
}

impl Drawing {
    fn is_of(&self, model: &Arc<Model>, above: &[Arc<Model>]) -> bool {
        Arc::ptr_eq(&self.model, model)
            && self.above.len() == above.len()
            && self.above.iter().zip(above).all(|(then, now)| Arc::ptr_eq(then, now))
    }

    /// Whether it shows the same model, though that may have been edited, renamed or moved in the list.
    pub(crate) fn continues(&self, earlier: &Self) -> bool {
        self.model.name == earlier.model.name
            || (self.above.len() == earlier.above.len() && self.model.composition() == earlier.model.composition())
    }
}

#[derive(Default)]
pub(crate) struct Canvas {
    pub(crate) drawing: Option<Rc<Drawing>>,
    pub(crate) camera: Camera,
    /// A node's panel may open over the right side.
    pub(crate) expects_panel: bool,
}

impl Canvas {
    /// Fills `ui` with the diagram of the coupled model at `position`, read-only, with some nodes and links lit.
    /// Both go by their positions in its composition. Returns the node that was clicked.
    pub(crate) fn show_lit(
        &mut self,
        ui: &mut Ui,
        project: &Project,
        position: usize,
        lit: &Selection,
    ) -> Option<usize> {
        let viewport = ui.available_rect_before_wrap();
        let drawing = self.keep_up(ui, project, position, viewport)?;
        let (diagram, response) = (&drawing.diagram, self.interact(ui, viewport, &drawing));
        if response.dragged_by(PointerButton::Primary) {
            self.camera.pan(response.drag_delta());
        }
        if response.double_clicked() {
            self.camera.fit(diagram.bounds);
        }
        for (index, node) in diagram.nodes.iter().enumerate() {
            let rect = self.camera.transform * node.rect;
            if viewport.intersects(rect) {
                let name = format!("Node {}", diagram.name_of(index));
                let info = || WidgetInfo::selected(WidgetType::Other, true, lit.nodes.contains(&index), &name);
                ui.interact(rect, response.id.with(index), Sense::hover()).widget_info(info);
            }
        }
        let pen = Pen::new(ui, &self.camera);
        paint::ground(&pen, diagram);
        paint::contents(&pen, diagram, &Emphasis { selected: lit.clone(), ..Emphasis::default() });
        crate::studio::widgets::canvas::scroll_bars::show(ui, &mut self.camera, diagram.bounds, 0.0);
        ui.advance_cursor_after_rect(viewport);
        diagram.node_at(self.camera.to_diagram(response.interact_pointer_pos().filter(|_| response.clicked())?))
    }

    /// Works the diagram out again if a model has changed.
    pub(crate) fn keep_up(
        &mut self,
        ui: &Ui,
        project: &Project,
        position: usize,
        viewport: Rect,
    ) -> Option<Rc<Drawing>> {
        let (model, above) = project.models.get(..=position)?.split_last()?;
        if self.drawing.as_ref().is_none_or(|drawing| !drawing.is_of(model, above)) {
            let diagram = Diagram::new(model, above, &crate::library::badges(model, above), &|text, lettering| {
                width(ui, text, lettering)
            });
            let drawing = Drawing { diagram, model: Arc::clone(model), above: above.to_vec() };
            if self.drawing.as_ref().is_none_or(|earlier| !drawing.continues(earlier)) {
                self.camera = Camera::default();
            }
            self.drawing = Some(Rc::new(drawing));
        }
        let drawing = self.drawing.clone()?;
        self.camera.keep_up(viewport, &drawing.diagram, self.expects_panel);
        Some(drawing)
    }

    pub(crate) fn interact(&mut self, ui: &Ui, viewport: Rect, drawing: &Drawing) -> Response {
        let response = ui.interact(viewport, ui.id().with("canvas"), Sense::click_and_drag());
        response
            .widget_info(|| WidgetInfo::labeled(WidgetType::Other, true, format!("Diagram of {}", drawing.model.name)));
        self.camera.follow(ui, &response);
        self.camera.keep_up(viewport, &drawing.diagram, self.expects_panel);
        response
    }
}

fn width(ui: &Ui, text: &str, lettering: Lettering) -> f32 {
    let font = match lettering {
        Lettering::NodeName => theme::bold(theme::BODY),
        Lettering::Detail => theme::SMALL,
    };
    // The font for an East Asian script is loaded only once the text has been drawn, but its signs are square.
    let squares = text.chars().filter(|sign| *sign >= '\u{2E80}').count() as f32 * font.size;
    let others: String = text.chars().filter(|sign| *sign < '\u{2E80}').collect();
    squares + crate::studio::widgets::elided(ui, &others, font, Color32::PLACEHOLDER, f32::INFINITY).size().x
}
