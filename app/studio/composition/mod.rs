//! The Composition tab: a coupled model's components and links, listed.

use egui::Ui;
use quadevs_kernel::{Attachment, LinkEnd, Model};

use super::scene::Scene;
use super::widgets::{heading, page};

#[derive(Default)]
pub(crate) struct CompositionView {}

impl CompositionView {
    pub(crate) fn show(&mut self, ui: &mut Ui, _: &Scene<'_>, model: &Model) {
        let Some(composition) = model.composition() else { return };
        let describe = |end: &LinkEnd| match &end.attachment {
            Attachment::Boundary => end.port.clone(),
            Attachment::Component(position) => format!("{}: {}", composition.components[*position].name, end.port),
            Attachment::Unknown(name) => format!("{name}: {}", end.port),
        };
        page(ui, |ui| {
            heading(ui, "Components", |_| ());
            composition
                .components
                .iter()
                .for_each(|component| drop(ui.label(format!("{} ({})", component.name, component.model))));
            heading(ui, "Links", |_| ());
            composition
                .links
                .iter()
                .for_each(|link| drop(ui.label(format!("{} → {}", describe(&link.from), describe(&link.to)))));
        });
    }
}
