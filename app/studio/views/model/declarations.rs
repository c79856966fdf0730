//! A model's Parameters & Statistics tab.

use egui::Ui;
use quadevs_kernel::{Model, NameList};

use super::name_list::Section;
use crate::studio::state::scene::Scene;
use crate::studio::state::values::ValueSlot;
use crate::studio::theme;
use crate::studio::theme::sizes::window::ACCEPTS_MENU;
use crate::studio::views::value_field;
use crate::studio::widgets::{TextField, ValueControl, problem_notes};

const PARAMETERS: Section = Section {
    list: NameList::Parameters,
    title: "Parameters",
    suggestion: "Parameter",
    purpose: "A parameter is a value that the model is given at the start, such as a rate. Read it in an Initialization tab, as a constant, with get_parameter(\"Name\").",
    headers: |width| {
        vec![(width * 0.2 + theme::GAP, "Accepts"), (width * 0.2 + ACCEPTS_MENU + 2.0 * theme::GAP, "Default")]
    },
    name_width: |width| width * 0.2,
};
const STATISTICS: Section = Section {
    list: NameList::Statistics,
    title: "Statistics",
    suggestion: "Statistic",
    purpose: "A statistic is a result that the model reports at the end, such as a total. Set it in Finalization with set_statistic(\"Name\", value). For a mean or a percentile, observe(\"Name\", value) in any transition is quicker, and needs no entry here.",
    headers: |_| Vec::new(),
    name_width: |width| width * 0.2,
};

pub(crate) fn model_declarations(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    ui.set_max_width(ui.available_width().min(1200.0));
    let problems = |ui: &mut Ui, position: usize| {
        let name = &model.parameters[position].name;
        super::accepting::details(ui, scene, &model.parameters[position].accepts, position);
        problem_notes(
            ui,
            scene
                .problems_of_model(&model.name)
                .filter(|problem| problem.place.parameter.as_ref() == Some(name) && problem.place.node.is_none()),
        );
    };
    PARAMETERS.show(ui, scene, model, |ui, position, width| parameter(ui, scene, model, position, width), problems);
    ui.add_space(theme::GAP);
    STATISTICS.show(ui, scene, model, |ui, position, width| statistic(ui, scene, model, position, width), |_, _| ());
}

fn parameter(ui: &mut Ui, scene: &Scene<'_>, model: &Model, position: usize, width: f32) {
    let parameter = &model.parameters[position];
    let column = |ui: &mut Ui, width: f32, content: &dyn Fn(&mut Ui)| {
        ui.allocate_ui_with_layout(egui::vec2(width, theme::ROW), egui::Layout::top_down(egui::Align::Min), |ui| {
            ui.set_width(width);
            content(ui);
        });
    };
    column(ui, ACCEPTS_MENU, &|ui| super::accepting::menu(ui, scene, &parameter.accepts, position));
    let (width, name) = (width - ACCEPTS_MENU - theme::GAP, format!("Default of parameter {}", position + 1));
    let control =
        ValueControl { name: &name, accepts: &parameter.accepts, lua: &parameter.default, default: "", fields: &[] };
    column(ui, width * 0.5, &|ui| value_field(ui, scene, control, ValueSlot::Default(position), "default, in Lua"));
    let name = format!("Description of parameter {}", position + 1);
    if let Some((text, field)) =
        TextField::new(&name).hint("What it means").width(width * 0.5 - theme::GAP).show(ui, &parameter.description)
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
