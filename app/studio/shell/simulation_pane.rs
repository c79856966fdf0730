//! The lower right quadrant: the tabs of the selected simulation, and Run.

use egui::{Align, Layout, Ui};

use super::layout::Views;
use crate::results::wording::severity::Severity;
use crate::studio::state::focus::{Choice, SimulationTab};
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::Scene;
use crate::studio::theme::palette;
use crate::studio::views::simulation::{
    no_simulation, parameters_and_statistics, run_button, run_options, simulation_settings, stale_mark,
};
use crate::studio::widgets::{TabLabel, bar, page, tab_bar};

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
        scene.select(Choice::SimulationTab(tab));
    }
    ui.push_id((scene.focus.simulation, scene.focus.simulation_tab.name()), |ui| match scene.focus.simulation_tab {
        SimulationTab::Main => page(ui, |ui| simulation_settings(ui, scene, simulation)),
        SimulationTab::Parameters => parameters_and_statistics(ui, scene, simulation),
        SimulationTab::Messages => views.messages.show(ui, scene, &mut views.time),
        SimulationTab::Visualization => views.visualization.show(ui, scene, &mut views.time),
        SimulationTab::Debug => views.debug.show(ui, scene, preferences),
        SimulationTab::Experiment => views.experiment.show(ui, scene, simulation),
        SimulationTab::Compare => views.compare.show(ui, scene),
        SimulationTab::Options => page(ui, |ui| run_options(ui, scene, simulation, preferences, &mut views.live)),
    });
}
