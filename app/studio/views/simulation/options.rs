use egui::Ui;
use quadevs_kernel::Simulation;

use super::LiveView;
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::Scene;
use crate::studio::views::number_field;
use crate::studio::widgets::{form_row, named, note};

pub(crate) fn run_options(
    ui: &mut Ui,
    scene: &Scene<'_>,
    simulation: &Simulation,
    preferences: &mut Preferences,
    live: &mut LiveView,
) {
    let explanation = "The same seed gives the same random numbers, and so the same results.";
    if let Some(seed) = option(ui, "Seed", explanation, |ui| number_field(ui, scene, "Seed", simulation.seed, 0)) {
        scene.edit_first(scene.simulation_edit("changing the seed", move |simulation| simulation.seed = seed));
    }
    let explanation =
        "Simulated seconds for each second, in any simulation. You can send inputs as it runs. It is not saved.";
    option(ui, "Real-time pace", explanation, |ui| live.speed_field(ui, scene));
    let explanation = "The run fails if a component acts more often than this at one instant.";
    if let Some(limit) = option(ui, "Loop limit", explanation, |ui| {
        number_field(ui, scene, "Loop limit", simulation.max_instant_transitions, 1)
    }) {
        scene.edit_first(
            scene.simulation_edit("changing the loop limit", move |simulation| {
                simulation.max_instant_transitions = limit
            }),
        );
    }
    let explanation = "In MiB, for the models of any run on this computer. It is not saved with the project.";
    let limit = option(ui, "Memory limit", explanation, |ui| {
        number_field(ui, scene, "Memory limit", preferences.memory_limit_mib, 1)
    });
    preferences.memory_limit_mib = limit.unwrap_or(preferences.memory_limit_mib);
    recording(ui, scene, simulation, preferences);
    let explanation = "A byte-order mark tells them that the text is UTF-8. It trips some scripts.";
    option(ui, "Exported CSV", explanation, |ui| ui.checkbox(&mut preferences.marks_csv_files, "For spreadsheets"));
}

fn recording(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, preferences: &mut Preferences) {
    let taken = scene.results().map(|results| results.recording.read().bytes().div_ceil(1 << 20));
    let taken = taken.map(|mib| format!(" The last run needed {}.", mib.max(1))).unwrap_or_default();
    let explanation = format!("In MiB, for the messages of each run on this computer.{taken}");
    let budget = option(ui, "Recording limit", &explanation, |ui| {
        number_field(ui, scene, "Recording limit", preferences.recording_budget_mib, 1)
    });
    preferences.recording_budget_mib = budget.unwrap_or(preferences.recording_budget_mib);
    let Some(model) = scene.project.model(&simulation.model).filter(|model| !model.outputs.is_empty()) else { return };
    form_row(ui, "Record outputs", |ui| {
        ui.horizontal_wrapped(|ui| model.outputs.iter().for_each(|port| recorded_port(ui, scene, simulation, port)));
        note(ui, "The model's results and statistics are the same whatever is recorded.");
    });
}

fn recorded_port(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, port: &str) {
    let mut is_recorded = !simulation.unrecorded.iter().any(|unrecorded| unrecorded == port);
    if named(ui.checkbox(&mut is_recorded, port), &format!("Record {port}")).changed() {
        let port = port.to_owned();
        scene.edit(scene.simulation_edit("choosing what is recorded", move |simulation| {
            simulation.unrecorded.retain(|unrecorded| *unrecorded != port);
            simulation.unrecorded.extend((!is_recorded).then_some(port));
        }));
    }
}

/// A control with its label before it and what it does after it.
fn option<T>(ui: &mut Ui, label: &str, explanation: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    form_row(ui, label, |ui| {
        ui.horizontal(|ui| {
            let result = control(ui);
            ui.add_space(4.0);
            note(ui, explanation);
            result
        })
        .inner
    })
}
