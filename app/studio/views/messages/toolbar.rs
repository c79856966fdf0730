//! The controls above the timeline and the table.

use egui::{Align, Button, Key, Layout, Ui};
use quadevs_kernel::Direction;

use super::filter::Query;
use super::plan::UNREADABLE;
use super::table::Table;
use super::{Gesture, ShownMessages};
use crate::studio::state::exports::Export;
use crate::studio::state::scene::Action;
use crate::studio::theme::sizes::messages::TOOLBAR_FIELD;
use crate::studio::theme::{self, icons, palette};
use crate::studio::widgets::{TextField, TimeView, bar, choice, icon_button, named};

pub(super) fn show(
    ui: &mut Ui,
    shown: &ShownMessages<'_>,
    time: &mut TimeView,
    query: &mut Query,
    table: &mut Table,
) -> Option<Gesture> {
    bar(ui, palette(ui).surface, |ui| {
        let added = add_button(ui, shown, time);
        time.zoom_buttons(ui, &shown.axis);
        let sought = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            file_buttons(ui, shown);
            let sought = go_to_field(ui, shown, &mut table.sought);
            port_choice(ui, shown, query);
            let hint = format!("{} Filter", icons::FUNNEL_SIMPLE);
            TextField::new("Filter the messages").hint(&hint).width(TOOLBAR_FIELD).edit(ui, &mut query.text);
            sought
        });
        added.or(sought.inner)
    })
}

fn add_button(ui: &mut Ui, shown: &ShownMessages<'_>, time: &TimeView) -> Option<Gesture> {
    let port = shown.model.inputs.first();
    let button = ui.add_enabled(port.is_some(), Button::new(format!("{}  Add input", icons::PLUS)));
    let button = named(button, "Add an input message")
        .on_hover_text("Send the model a message during the run")
        .on_disabled_hover_text(format!("\"{}\" has no input ports. Add one in its Main tab.", shown.model.name));
    let ticks = time.cursor.map_or(0, |cursor| cursor.ticks);
    port.filter(|_| button.clicked()).map(|port| Gesture::Draft { ticks, port: port.clone() })
}

fn file_buttons(ui: &mut Ui, shown: &ShownMessages<'_>) {
    let recording = shown.messages.recording;
    let has_run = recording.output_count() + recording.inputs.len() > 0;
    if ui
        .add_enabled_ui(has_run, |ui| icon_button(ui, icons::EXPORT, "Export the run's messages as CSV"))
        .inner
        .clicked()
    {
        let export = shown.scene.results().map(|results| Export::Messages(results.recording.clone()));
        export.into_iter().for_each(|export| shown.scene.act(Action::Export(export)));
    }
    if icon_button(ui, icons::DOWNLOAD_SIMPLE, "Import input messages from CSV or a workbook").clicked() {
        shown.scene.act(Action::ImportInputs);
    }
}

fn port_choice(ui: &mut Ui, shown: &ShownMessages<'_>, query: &mut Query) {
    let ports = [(Direction::Input, &shown.model.inputs[..]), (Direction::Output, shown.outputs)];
    let ports = ports.into_iter().flat_map(|(direction, ports)| {
        ports.iter().map(move |port| (Some((direction, port.clone())), format!("{port} ({})", direction.as_str())))
    });
    let options = std::iter::once((None, "All ports".to_owned())).chain(ports);
    let shown = query.port.as_ref().map_or("All ports", |(_, port)| port);
    let picked =
        ui.allocate_ui_with_layout(egui::vec2(TOOLBAR_FIELD, theme::ROW), Layout::left_to_right(Align::Center), |ui| {
            choice(ui, "Port to list", shown, &query.port, options)
        });
    if let Some(port) = picked.inner {
        query.port = port;
    }
}

fn go_to_field(ui: &mut Ui, shown: &ShownMessages<'_>, sought: &mut String) -> Option<Gesture> {
    let field =
        TextField::new("Go to a row or a time").hint("Go to row or time").width(TOOLBAR_FIELD + 16.0).edit(ui, sought);
    if !field.lost_focus() || !ui.input(|input| input.key_pressed(Key::Enter)) || sought.trim().is_empty() {
        return None;
    }
    let rows = shown.messages.all();
    let row = match (sought.trim().replace(',', "").parse::<usize>(), shown.messages.plan.read_time(sought)) {
        (Ok(number), _) => number.saturating_sub(1),
        (_, UNREADABLE) => {
            shown.scene.refuse(format!("\"{sought}\" is neither a row's number nor a time such as 90 seconds."));
            return None;
        }
        (_, ticks) => rows.row_at(ticks),
    };
    sought.clear();
    Some(Gesture::Select(rows.get(row.min(rows.len().checked_sub(1)?))))
}
