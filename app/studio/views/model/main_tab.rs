use egui::{Label, RichText, Ui};
use quadevs_kernel::{Model, NameList};

use super::name_list::Section;
use crate::studio::state::edits::rename_model;
use crate::studio::state::focus::ModelTab;
use crate::studio::state::scene::Scene;
use crate::studio::theme;
use crate::studio::theme::sizes::window::OPTIONAL_BOX;
use crate::studio::widgets::{
    TextField, columns, description, form_row, heading, name_field, named, note, problem_notes, resolution_choice,
};

const PORTS: [Section; 2] = [
    Section {
        list: NameList::Inputs,
        title: "Input ports",
        suggestion: "in",
        purpose: "Add one to receive messages.",
        name_width: |width| width - OPTIONAL_BOX - theme::GAP,
        headers: |_| Vec::new(),
    },
    Section {
        list: NameList::Outputs,
        title: "Output ports",
        suggestion: "out",
        purpose: "Add one to send messages.",
        name_width: |width| width - OPTIONAL_BOX - theme::GAP,
        headers: |_| Vec::new(),
    },
];

pub(crate) fn model_settings(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    columns(ui, 0.42, |ui| settings(ui, scene, model), |ui| explanation(ui, scene, model));
}

fn settings(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    if let (_, Some(name)) = form_row(ui, "Name", |ui| {
        name_field(ui, TextField::new("Name of the model").width(theme::WIDEST_FIELD), &model.name, false)
    }) {
        scene.edit_first(rename_model(scene.focus.model, name));
    }
    if let Some(resolution) = form_row(ui, "Time Resolution", |ui| {
        let picked =
            resolution_choice(ui, "Time Resolution of the model", model.time_resolution, "As in the simulation");
        note(ui, "The smallest step of the clock that it needs.");
        picked
    }) {
        scene.edit(scene.model_edit("changing the Time Resolution", move |model| model.time_resolution = resolution));
    }
    super::kind::show(ui, scene, model);
    for section in &PORTS {
        ui.add_space(2.0);
        section.show(ui, scene, model, |ui, position, _| optional(ui, scene, model, section.list, position), |_, _| ());
    }
    // Last, so that no button moves as they come and go.
    let problems = scene.checked.of_model(&model.name);
    problem_notes(
        ui,
        problems.filter(|problem| problem.place.file.is_none() && ModelTab::of(&problem.place) == ModelTab::Main),
    );
}

fn optional(ui: &mut Ui, scene: &Scene<'_>, model: &Model, list: NameList, position: usize) {
    let port = model.names(list)[position].to_owned();
    let mut is_optional = model.is_optional(list, &port);
    let tick = named(
        ui.checkbox(&mut is_optional, RichText::new("optional").weak()),
        &format!("The {} {port} is optional", list.noun()),
    );
    if tick
        .on_hover_text("With no link it gives no warning, and diagrams show it only when they are pointed at.")
        .changed()
    {
        scene.edit(scene.model_edit("marking the port", move |model| model.set_optional(list, &port, is_optional)));
    }
}

fn explanation(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    if let Some((text, field)) = description(ui, "model", &model.description) {
        scene.edit(scene.model_edit("typing", |model| model.description = text).in_burst(field));
    }
    let Some(variables) =
        scene.checked.variables(&model.name).filter(|found| !found.constants.is_empty() || !found.state.is_empty())
    else {
        return;
    };
    ui.add_space(theme::GAP);
    heading(ui, "Variables in the code", |_| ());
    for (kind, names) in [("Constants", &variables.constants), ("State variables", &variables.state)] {
        form_row(ui, kind, |ui| {
            ui.add_space(5.0);
            if names.is_empty() {
                note(ui, "none")
            } else {
                drop(ui.add(Label::new(RichText::new(names.join(", ")).monospace()).wrap()))
            }
        });
    }
}
