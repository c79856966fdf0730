//! The Composition diagram around the inspected instance, with the active node and the travelling messages lit.

use egui::Ui;
use quadevs_kernel::debug::Instance;

use super::{Inspection, rows};
use crate::figure::diagram::Selection;
use crate::studio::widgets::canvas::Canvas;

#[derive(Default)]
pub(super) struct LiveDiagram {
    canvas: Canvas,
    /// What is lit, and the coupled instance that it was worked out for.
    lit: Option<(Instance, Selection)>,
    moves: u64,
}

impl LiveDiagram {
    pub(super) fn show(&mut self, ui: &mut Ui, inspection: &Inspection<'_>) {
        let (outline, snapshot, project) = (inspection.outline, inspection.snapshot, &inspection.session.project);
        let is_coupled = outline.model(snapshot.subject).composition().is_some() && !outline.is_group(snapshot.subject);
        let coupled = if is_coupled { Some(snapshot.subject) } else { outline.parent(snapshot.subject) };
        let Some((coupled, model)) =
            coupled.and_then(|each| Some((each, project.model_index(&outline.model(each).name)?)))
        else {
            return rows::aside(
                ui,
                "An atomic model has no diagram. Simulate a coupled model to see its messages travel.",
            );
        };
        let has_moved = std::mem::replace(&mut self.moves, snapshot.moves) != snapshot.moves || inspection.has_moved;
        self.lit.take_if(|(known, _)| has_moved || *known != coupled);
        let (_, lit) = self.lit.get_or_insert_with(|| (coupled, lit(inspection, coupled)));
        let clicked = self.canvas.show_lit(ui, project, model, lit);
        clicked
            .and_then(|node| outline.children(coupled).nth(node))
            .into_iter()
            .for_each(|child| inspection.choose(child));
    }
}

/// The messages that the latest transition received or sent; or before a failure, the one that is about to arrive.
fn lit(inspection: &Inspection<'_>, coupled: Instance) -> Selection {
    let (outline, snapshot) = (inspection.outline, inspection.snapshot);
    let latest = snapshot.latest().iter().filter(|entry| Some(entry.instance) == snapshot.active);
    let in_flight = snapshot.in_flight().filter(|passage| {
        passage.from.instance == snapshot.active
            || snapshot.failure().is_some() && passage.to.is_some_and(|to| to.instance == snapshot.active)
    });
    let links =
        latest.filter_map(|entry| entry.passage.as_ref()).chain(in_flight).flat_map(|passage| outline.links(passage));
    let node = snapshot.active.and_then(|active| outline.component_towards(coupled, active));
    Selection::of(node, links.filter(|(within, _)| *within == coupled).map(|(_, link)| link))
}
