//! The lower right quadrant: the tabs of the selected simulation, and Run.

mod live;
mod main_tab;
mod options;
mod parameters;

use egui::{Align, Layout, RichText, Ui};
pub(crate) use live::LiveView;

use super::checking::Severity;
use super::command::Command;
use super::focus::SimulationTab;
use super::layout::Views;
use super::lists::create_simulation;
use super::preferences::Preferences;
use super::scene::Scene;
use super::theme::{self, icons, palette};
use super::widgets::{TabLabel, bar, empty_pane, filled_button, named, page, tab_bar};

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, views: &mut Views, preferences: &mut Preferences) {
    let Some(simulation) = scene.simulation() else { return no_simulation(ui, scene) };
    let problems = scene.problems_of_simulation(&simulation.name);
    let label = |tab: &SimulationTab| TabLabel {
        tab: *tab,
        name: tab.name().to_owned(),
        has_code: None,
        severity: Severity::worst(problems.clone().filter(|problem| SimulationTab::of(&problem.place) == *tab)),
    };
    let (labels, tint): (Vec<_>, _) = (SimulationTab::ALL.iter().map(label).collect(), &palette(ui).simulations);
    let clicked = bar(ui, tint.ground, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            run_button(ui, scene);
            stale_mark(ui, scene);
            tab_bar(ui, "Simulation", tint, &labels, &scene.focus.simulation_tab)
        })
    });
    views.live.strip(ui, scene, simulation);
    views.visualization.introduce_itself(scene);
    if let Some(tab) = clicked.inner {
        scene.select(move |focus| focus.simulation_tab = tab);
    }
    ui.push_id((scene.focus.simulation, scene.focus.simulation_tab.name()), |ui| match scene.focus.simulation_tab {
        SimulationTab::Main => page(ui, |ui| main_tab::show(ui, scene, simulation)),
        SimulationTab::Parameters => page(ui, |ui| parameters::show(ui, scene, simulation)),
        SimulationTab::Messages => views.messages.show(ui, scene, &mut views.time),
        SimulationTab::Visualization => views.visualization.show(ui, scene, &mut views.time, preferences),
        SimulationTab::Debug => views.debug.show(ui, scene, preferences),
        SimulationTab::Experiment => views.experiment.show(ui, scene, simulation),
        SimulationTab::Options => page(ui, |ui| options::show(ui, scene, simulation, preferences, &mut views.live)),
    });
}

fn run_button(ui: &mut Ui, scene: &Scene<'_>) {
    let (command, fill) = if scene.runs.running().is_some() {
        (Command::Stop, palette(ui).red)
    } else {
        (Command::Run, palette(ui).simulations.accent)
    };
    if filled_button(ui, command.icon(), command.label(), fill).on_hover_text(command.tooltip(ui.ctx())).clicked() {
        scene.command(command);
    }
}

fn stale_mark(ui: &mut Ui, scene: &Scene<'_>) {
    if scene.results().is_some_and(|results| results.is_stale) {
        let label = ui.label(
            RichText::new(format!("{} Stale", icons::CLOCK_COUNTER_CLOCKWISE))
                .font(theme::bold(12.0))
                .color(palette(ui).amber),
        );
        label.on_hover_text("The model or the simulation has changed since these results. Run it again.");
    }
}

fn no_simulation(ui: &mut Ui, scene: &Scene<'_>) {
    let Some(model) = scene.model() else {
        return empty_pane(
            ui,
            icons::PLAY_CIRCLE,
            "No simulations yet",
            "A simulation runs a model. Create a model above first.",
            |_| (),
        );
    };
    let advice =
        format!("A simulation runs a model, such as \"{}\", with its own parameters, inputs and end time.", model.name);
    empty_pane(ui, icons::PLAY_CIRCLE, "No simulations yet", &advice, |ui| {
        let button = filled_button(ui, icons::PLUS, "Create a simulation", palette(ui).simulations.accent);
        if named(button, "Create the first simulation").clicked() {
            scene.edit(create_simulation());
        }
    });
}
