//! The four quadrants: models above and simulations below, each with a list on the left.

use egui::{Rangef, Rect, Ui};

use super::{menu, model_pane, simulation_pane};
use crate::studio::state::preferences::Preferences;
use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::window::{CONSOLE_HEADER, LEAST_HALF, LIST_WIDTHS};
use crate::studio::theme::{self, palette};
use crate::studio::views::compare::CompareView;
use crate::studio::views::composition::CompositionTab;
use crate::studio::views::console::Console;
use crate::studio::views::data::DataView;
use crate::studio::views::debug::DebugView;
use crate::studio::views::experiment::ExperimentView;
use crate::studio::views::lists::{self, ListView};
use crate::studio::views::messages::MessagesView;
use crate::studio::views::simulation::LiveView;
use crate::studio::views::visualization::VisualizationView;
use crate::studio::views::{code, welcome};
use crate::studio::widgets::{Axis, TimeView, divide, pane};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Half {
    Models,
    Simulations,
}

/// What the views remember between frames. None of it is part of the project.
#[derive(Default)]
pub(crate) struct Views {
    /// The half that fills the window.
    pub(super) enlarged: Option<Half>,

    model_list: ListView,
    simulation_list: ListView,
    pub(crate) editor: code::Editor,
    pub(crate) composition: CompositionTab,
    pub(crate) data: DataView,
    pub(crate) messages: MessagesView,
    pub(crate) visualization: VisualizationView,
    pub(crate) time: TimeView,
    pub(crate) debug: DebugView,
    pub(crate) live: LiveView,
    pub(crate) experiment: ExperimentView,
    pub(crate) compare: CompareView,
    pub(crate) console: Console,
}

/// With no `views`, no project is open.
pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, views: Option<&mut Views>, preferences: &mut Preferences) {
    let (top, rest) = ui.max_rect().split_top_bottom_at_y(ui.max_rect().top() + theme::BAR);
    pane(ui, "menu", top, palette(ui).ground, |ui| {
        menu::show(ui, scene, views.as_ref().map(|views| views.enlarged), preferences)
    });
    let Some(views) = views else {
        return pane(ui, "welcome", rest, palette(ui).ground, |ui| welcome::show(ui, scene, &preferences.recent));
    };
    match views.enlarged {
        Some(Half::Models) => return model_half(ui, scene, views, preferences, rest),
        Some(Half::Simulations) => return simulation_half(ui, scene, views, preferences, rest),
        None => (),
    }
    let range = Rangef::new(LEAST_HALF, rest.height() - LEAST_HALF);
    let moved = divide(
        ui,
        "Divider between models and simulations",
        rest,
        Axis::Horizontal,
        rest.height() * preferences.model_share,
        range,
        |ui, above, below| {
            model_half(ui, scene, views, preferences, above);
            simulation_half(ui, scene, views, preferences, below);
        },
    );
    preferences.model_share = moved.map_or(preferences.model_share, |offset| offset / rest.height());
}

fn model_half(ui: &mut Ui, scene: &Scene<'_>, views: &mut Views, preferences: &mut Preferences, rect: Rect) {
    let colours = palette(ui);
    let moved = divide(
        ui,
        "Divider beside the models",
        rect,
        Axis::Vertical,
        preferences.model_list_width,
        LIST_WIDTHS,
        |ui, list, editor| {
            pane(ui, "model list", list, colours.models.ground, |ui| lists::models(ui, scene, &mut views.model_list));
            pane(ui, "model", editor, colours.surface, |ui| model_pane::show(ui, scene, views, preferences));
        },
    );
    preferences.model_list_width = moved.unwrap_or(preferences.model_list_width);
}

fn simulation_half(ui: &mut Ui, scene: &Scene<'_>, views: &mut Views, preferences: &mut Preferences, rect: Rect) {
    let colours = palette(ui);
    let moved = divide(
        ui,
        "Divider beside the simulations",
        rect,
        Axis::Vertical,
        preferences.simulation_list_width,
        LIST_WIDTHS,
        |ui, list, rest| {
            pane(ui, "simulation list", list, colours.simulations.ground, |ui| {
                lists::simulations(ui, scene, &mut views.simulation_list)
            });
            let closed = rest.height() - CONSOLE_HEADER - 1.0;
            let range = if views.console.is_open(scene) {
                Rangef::new(theme::BAR + 30.0, closed - 50.0)
            } else {
                Rangef::point(closed)
            };
            let moved = divide(
                ui,
                "Divider above the Console",
                rest,
                Axis::Horizontal,
                rest.height() - preferences.console_height,
                range,
                |ui, editor, console| {
                    pane(ui, "simulation", editor, colours.surface, |ui| {
                        simulation_pane::show(ui, scene, views, preferences)
                    });
                    pane(ui, "console", console, colours.surface, |ui| views.console.show(ui, scene));
                },
            );
            preferences.console_height = moved
                .filter(|_| range.span() > 0.0)
                .map_or(preferences.console_height, |offset| rest.height() - offset);
        },
    );
    preferences.simulation_list_width = moved.unwrap_or(preferences.simulation_list_width);
}
