use egui::Ui;
use quadevs_kernel::Simulation;

use crate::studio::state::edits::rename_simulation;
use crate::studio::state::focus::SimulationTab;
use crate::studio::state::probes::toggle_probes;
use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons};
use crate::studio::widgets::{
    TextField, choice, columns, description, form_row, icon_button, name_field, note, problem_notes, resolution_choice,
};

use crate::results::wording::dates;

pub(crate) fn simulation_settings(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
    let explanation = |ui: &mut Ui| {
        if let Some((text, field)) = description(ui, "simulation", &simulation.description) {
            scene.edit(scene.simulation_edit("typing", |simulation| simulation.description = text).in_burst(field));
        }
    };
    columns(ui, 0.42, |ui| settings(ui, scene, simulation), explanation);
}

fn settings(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
    if let (_, Some(name)) = form_row(ui, "Name", |ui| {
        name_field(ui, TextField::new("Name of the simulation").width(theme::WIDEST_FIELD), &simulation.name, false)
    }) {
        scene.edit_first(rename_simulation(scene.focus.simulation, name));
    }
    let models = scene.project.models.iter().map(|model| (model.name.as_str(), &model.name));
    let shown = if simulation.model.is_empty() { "Choose a model" } else { &simulation.model };
    if let Some(model) =
        form_row(ui, "Model", |ui| choice(ui, "Model to run", shown, &simulation.model.as_str(), models))
            .map(str::to_owned)
    {
        scene.edit(scene.simulation_edit("choosing the model", |simulation| simulation.model = model));
    }
    let start = TextField::new("Start").hint("no date, or such as 2026-03-02 08:00").width(theme::WIDEST_FIELD);
    form_row(ui, "Start", |ui| {
        if let Some((text, field)) = start.show(ui, &simulation.start) {
            scene.edit(scene.simulation_edit("typing", |simulation| simulation.start = text).in_burst(field));
        }
        scene.start().into_iter().for_each(|start| note(ui, dates::in_full(start)));
    });
    if let Some((text, field)) = form_row(ui, "End time", |ui| {
        TextField::new("End time")
            .hint(if scene.start().is_some() { "none, a date, or such as 2 hours" } else { "none, or such as 2 hours" })
            .width(theme::WIDEST_FIELD)
            .show(ui, &simulation.end_time)
    }) {
        scene.edit(scene.simulation_edit("typing", |simulation| simulation.end_time = text).in_burst(field));
    }
    let warm_up = TextField::new("Warm-up").hint("none, or a start that measures leave out").width(theme::WIDEST_FIELD);
    if let Some((text, field)) = form_row(ui, "Warm-up", |ui| warm_up.show(ui, &simulation.warm_up)) {
        scene.edit(scene.simulation_edit("typing", |simulation| simulation.warm_up = text).in_burst(field));
    }
    form_row(ui, "Time Resolution", |ui| {
        let settled = scene.checked.resolution(&simulation.name).filter(|_| simulation.time_resolution.is_none());
        let automatic = settled.map_or("Automatic".to_owned(), |unit| format!("Automatic: {unit}"));
        if let Some(resolution) =
            resolution_choice(ui, "Time Resolution of the simulation", simulation.time_resolution, &automatic)
        {
            scene.edit(scene.simulation_edit("changing the Time Resolution", move |simulation| {
                simulation.time_resolution = resolution
            }));
        }
        note(ui, "The smallest step of the clock. Times are rounded to it.");
    });
    if !simulation.probes.is_empty() {
        form_row(ui, "Probes", |ui| probes(ui, scene, simulation));
    }
    problem_notes(
        ui,
        scene
            .problems_of_simulation(&simulation.name)
            .filter(|problem| SimulationTab::of(&problem.place) == SimulationTab::Main),
    );
}

fn probes(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
    for (probe, title) in simulation.probes.iter().zip(scene.project.probe_titles(simulation)) {
        ui.horizontal(|ui| {
            if icon_button(ui, icons::X, &format!("Stop watching {title}")).clicked() {
                scene.edit(toggle_probes(vec![probe.clone()]));
            }
            ui.add(egui::Label::new(title).truncate());
        });
    }
}
