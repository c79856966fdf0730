//! The upper right quadrant: the tabs of the selected model.

mod declarations;
mod kind;
mod main_tab;
mod name_list;
mod node_panel;

use egui::Ui;
pub(super) use name_list::rename;
pub(super) use node_panel::NodePanel;
use quadevs_kernel::Model;

use super::checking::Severity;
use super::focus::ModelTab;
use super::layout::Views;
use super::lists::create_model;
use super::scene::Scene;
use super::theme::{icons, palette};
use super::widgets::{TabLabel, bar, empty_pane, filled_button, page, pane, tab_bar};

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, views: &mut Views) {
    if let Some(file) = &scene.focus.script {
        return views.editor.show_script(ui, scene, file);
    }
    let Some(model) = scene.model() else { return no_model(ui, scene) };
    let problems = scene.problems_of_model(&model.name).filter(|problem| problem.place.file.is_none());
    let label = |tab: ModelTab| TabLabel {
        name: tab.name().to_owned(),
        has_code: match tab {
            ModelTab::Code(tab) => Some(!model.code(tab).trim().is_empty()),
            ModelTab::Composition => model.composition().map(|composition| !composition.components.is_empty()),
            _ => None,
        },
        severity: Severity::worst(problems.clone().filter(|problem| ModelTab::of(&problem.place) == tab)),
        tab,
    };
    let (labels, tint): (Vec<_>, _) = (ModelTab::all_of(model).into_iter().map(label).collect(), &palette(ui).models);
    if let Some(tab) = bar(ui, tint.ground, |ui| tab_bar(ui, "Model", tint, &labels, &scene.focus.model_tab)) {
        scene.select(|focus| focus.model_tab = tab);
    }
    ui.push_id((scene.focus.model, scene.focus.model_tab.name()), |ui| match scene.focus.model_tab {
        ModelTab::Main => page(ui, |ui| main_tab::show(ui, scene, model)),
        ModelTab::Declarations => page(ui, |ui| declarations::show(ui, scene, model)),
        ModelTab::Code(tab) => views.editor.show_tab(ui, scene, model, tab),
        ModelTab::Composition => composition_tab(ui, scene, views),
    });
}

fn composition_tab(ui: &mut Ui, scene: &Scene<'_>, views: &mut Views) {
    let nodes = &views.composition.selection.nodes;
    let selected = nodes.first().copied().filter(|_| nodes.len() == 1);
    let room = ui.available_rect_before_wrap();
    let width = if views.node_panel.is_open(ui, scene, selected) { NodePanel::WIDTH } else { 0.0 };
    let (diagram, panel) = room.split_left_right_at_x(room.right() - width);
    pane(ui, "diagram", diagram, palette(ui).surface, |ui| views.composition.show(ui, scene));
    if width > 0.0 {
        pane(ui, "node", panel, palette(ui).surface, |ui| views.node_panel.show(ui, scene, selected));
        ui.painter().vline(panel.left() + 0.5, panel.y_range(), (1.0, palette(ui).border));
    }
}

fn no_model(ui: &mut Ui, scene: &Scene<'_>) {
    let advice = "A model describes how one part of your system behaves. Write an atomic one in a few lines of Lua, or draw a coupled one from ready models, with no code.";
    empty_pane(ui, icons::CUBE, "No models yet", advice, |ui| {
        if filled_button(ui, icons::PLUS, "Create an atomic model", palette(ui).models.accent).clicked() {
            scene.edit(create_model(Model::atomic("Model")));
        }
        if ui.button("Draw a coupled model").clicked() {
            scene.edit(create_model(Model::coupled("System")));
            scene.select(|focus| focus.model_tab = ModelTab::Composition);
        }
    });
}
