//! A simulation's Parameters & Statistics tab: values that go in, and results that come out.

use egui::{Label, RichText, Ui};
use quadevs_kernel::{Model, Simulation, Value};

use crate::studio::state::scene::Scene;
use crate::studio::theme::sizes::window::NAME_SHARE;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, columns, heading, icon_button, named, note, problem_notes};
use crate::wording;

/// Of a statistic, this many characters are shown; copying gives them all.
const SHOWN: usize = 600;

pub(crate) fn parameters_and_statistics(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation) {
    match scene.project.model(&simulation.model) {
        Some(model) => {
            columns(ui, 0.54, |ui| parameters(ui, scene, simulation, model), |ui| statistics(ui, scene, model))
        }
        None => note(ui, "Choose this simulation's model in its Main tab first."),
    }
}

fn row(ui: &mut Ui, name: &str, description: &str, value: impl FnOnce(&mut Ui)) {
    let size = egui::vec2(ui.available_width() * NAME_SHARE, theme::ROW);
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(size, egui::Layout::left_to_right(egui::Align::Center), |ui| {
            ui.set_min_size(size);
            let label = ui.add(Label::new(name).truncate());
            if !description.is_empty() {
                label.on_hover_text(description);
            }
        });
        ui.vertical(value);
    });
}

fn parameters(ui: &mut Ui, scene: &Scene<'_>, simulation: &Simulation, model: &Model) {
    heading(ui, "Parameters", |_| ());
    let declared = model
        .parameters
        .iter()
        .map(|parameter| (&parameter.name, parameter.default.as_str(), parameter.description.as_str()));
    // A value whose parameter is gone is shown with its error, so that it can be cleared.
    let strays =
        simulation.parameters.keys().filter(|name| model.parameters.iter().all(|parameter| parameter.name != **name));
    let mut rows = declared.chain(strays.map(|name| (name, "", ""))).peekable();
    if rows.peek().is_none() {
        note(
            ui,
            format!(
                "\"{}\" has no parameters. Declare them in the model's own Parameters & Statistics tab.",
                model.name
            ),
        );
    }
    for (name, default, description) in rows {
        row(ui, name, description, |ui| {
            let (label, given) = (format!("Value of {name}"), simulation.parameters.get(name));
            let field =
                TextField::new(&label).code().hint(if default.trim().is_empty() { "a value, in Lua" } else { default });
            if let Some((text, field)) = field.show(ui, given.map_or("", String::as_str)) {
                let name = name.clone();
                let set = move |simulation: &mut Simulation| {
                    drop(if text.trim().is_empty() {
                        simulation.parameters.remove(&name)
                    } else {
                        simulation.parameters.insert(name, text)
                    })
                };
                scene.edit(scene.simulation_edit("typing", set).in_burst(field));
            }
            if given.is_some() && !default.trim().is_empty() {
                note(ui, format!("Default: {default}"));
            }
            problem_notes(
                ui,
                scene
                    .problems_of_simulation(&simulation.name)
                    .filter(|problem| problem.place.parameter.as_ref() == Some(name)),
            );
        });
    }
}

fn statistics(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    let results = scene.results();
    let report = results.and_then(|results| results.report.as_ref());
    heading(ui, "Statistics", |ui| {
        if let Some(report) = report.filter(|report| !report.statistics.is_empty())
            && icon_button(ui, icons::COPY, "Copy the statistics").clicked()
        {
            ui.ctx().copy_text(
                report
                    .statistics
                    .iter()
                    .map(|(name, value)| format!("{name} = {}\n", wording::statistic(value)))
                    .collect(),
            );
        }
    });
    for statistic in &model.statistics {
        row(ui, &statistic.name, &statistic.description, |ui| {
            let value = report.and_then(|report| report.statistic(&statistic.name));
            let text = value.map_or_else(|| "–".to_owned(), |value| wording::shortened(value, SHOWN));
            let is_current =
                value.is_some_and(|value| *value != Value::Nil) && results.is_some_and(|results| !results.is_stale);
            let colour = if is_current { palette(ui).strong_text } else { palette(ui).weak_text };
            ui.add_space(5.0);
            named(
                ui.add(Label::new(RichText::new(&text).font(theme::CODE).color(colour)).wrap().selectable(true)),
                &format!("Statistic {}", statistic.name),
            );
        });
    }
    match report {
        _ if model.statistics.is_empty() => note(ui, format!("\"{}\" reports no statistics.", model.name)),
        None => note(ui, "They appear here when a run has ended."),
        Some(report) if report.error().is_some() => note(ui, "The run did not reach its end, so it has no statistics."),
        Some(_) => (),
    }
}
