//! A model's Parameters & Statistics tab.

use egui::Ui;
use quadevs_kernel::{Model, NameList};

use super::name_list::Section;
use crate::studio::state::scene::Scene;
use crate::studio::theme;
use crate::studio::widgets::{TextField, problem_notes};

const PARAMETERS: Section = Section {
    list: NameList::Parameters,
    title: "Parameters",
    suggestion: "Parameter",
    purpose: "A parameter is a value that the model is given at the start, such as a rate. Read it in an Initialization tab, as a constant, with get_parameter(\"Name\").",
    name_share: 0.25,
};
const STATISTICS: Section = Section {
    list: NameList::Statistics,
    title: "Statistics",
    suggestion: "Statistic",
    purpose: "A statistic is a result that the model reports at the end, such as a total. Set it in Finalization with set_statistic(\"Name\", value).",
    name_share: 0.25,
};

pub(crate) fn model_declarations(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    ui.set_max_width(ui.available_width().min(1200.0));
    let problems = |ui: &mut Ui, position: usize| {
        let name = &model.parameters[position].name;
        problem_notes(
            ui,
            scene.problems_of_model(&model.name).filter(|problem| problem.place.parameter.as_ref() == Some(name)),
        );
    };
    PARAMETERS.show(ui, scene, model, |ui, position, width| parameter(ui, scene, model, position, width), problems);
    ui.add_space(theme::GAP);
    STATISTICS.show(ui, scene, model, |ui, position, width| statistic(ui, scene, model, position, width), |_, _| ());
}

fn parameter(ui: &mut Ui, scene: &Scene<'_>, model: &Model, position: usize, width: f32) {
    let parameter = &model.parameters[position];
    let name = format!("Default of parameter {}", position + 1);
    if let Some((text, field)) =
        TextField::new(&name).code().hint("default, in Lua").width(width * 0.45).show(ui, &parameter.default)
    {
        scene.edit(scene.model_edit("typing", move |model| model.parameters[position].default = text).in_burst(field));
    }
    let name = format!("Description of parameter {}", position + 1);
    if let Some((text, field)) =
        TextField::new(&name).hint("What it means").width(width * 0.55 - theme::GAP).show(ui, &parameter.description)
    {
        scene.edit(
            scene.model_edit("typing", move |model| model.parameters[position].description = text).in_burst(field),
        );
    }
}

fn statistic(ui: &mut Ui, scene: &Scene<'_>, model: &Model, position: usize, width: f32) {
    let name = format!("Description of statistic {}", position + 1);
    if let Some((text, field)) =
        TextField::new(&name).hint("What it means").width(width).show(ui, &model.statistics[position].description)
    {
        scene.edit(
            scene.model_edit("typing", move |model| model.statistics[position].description = text).in_burst(field),
        );
    }
}
