//! A simulation's Main, Parameters & Statistics and Options tabs, and the controls of its run.

mod live;
mod main_tab;
mod options;
mod parameters;
mod results;

use egui::{RichText, Ui};
pub(crate) use live::LiveView;
pub(crate) use main_tab::simulation_settings;
pub(crate) use options::run_options;
pub(crate) use parameters::parameters_and_statistics;

use crate::studio::state::command::Command;
use crate::studio::state::edits::create_simulation;
use crate::studio::state::focus::SimulationTab;
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{empty_pane, filled_button, icon_button, named};

pub(crate) fn run_button(ui: &mut Ui, scene: &Scene<'_>) {
    let (command, fill) = if scene.runs.running().is_some() && !scene.runs.is_catching_up() {
        (Command::Stop, palette(ui).red)
    } else {
        (Command::Run, palette(ui).simulations.accent)
    };
    if filled_button(ui, command.icon(), command.label(), fill).on_hover_text(command.tooltip(ui.ctx())).clicked() {
        scene.command(command);
    }
    if scene.runs.is_on_change
        && icon_button(ui, icons::LIGHTNING, "Run on change is on. Click to switch it off").clicked()
    {
        scene.act(Action::RunOnChange(false));
    }
}

pub(crate) fn stale_mark(ui: &mut Ui, scene: &Scene<'_>) {
    // These tabs have results of their own, and say themselves whether those are stale.
    if scene.are_results_stale()
        && ![SimulationTab::Experiment, SimulationTab::Compare].contains(&scene.focus.simulation_tab)
    {
        let label = ui.label(
            RichText::new(format!("{} Stale", icons::CLOCK_COUNTER_CLOCKWISE))
                .font(theme::bold(theme::NOTE))
                .color(palette(ui).amber),
        );
        label.on_hover_text("The model or the simulation has changed since these results. Run it again.");
    }
}

pub(crate) fn no_simulation(ui: &mut Ui, scene: &Scene<'_>) {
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
