//! The settings that depend on a model's kind: its formalism, or a program's command.

use egui::Ui;
use quadevs_kernel::internal::ModelKind;
use quadevs_kernel::{Formalism, Model};

use crate::studio::state::scene::Scene;
use crate::studio::theme::{self, icons};
use crate::studio::widgets::{TextField, choice, form_row, icon_button, note};

type CommandChange = Box<dyn FnOnce(&mut Vec<String>)>;

pub(super) fn show(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    if ModelKind::of(model).traits().has_choice_of_formalism {
        formalism(ui, scene, model);
    }
    if let Some(words) = model.command() {
        command(ui, scene, words);
    }
}

fn formalism(ui: &mut Ui, scene: &Scene<'_>, model: &Model) {
    let options = [
        (Formalism::Classic, "Classic: events at one time take turns"),
        (Formalism::Parallel, "Parallel: events at one time happen together"),
    ];
    let current = model.formalism();
    let meaning = match (current, model.composition()) {
        (Formalism::Parallel, None) => {
            "Events at one time happen together. It sends from the Output tab, and reads inputs()."
        }
        (Formalism::Parallel, Some(_)) => "Events at one time happen together.",
        _ => "Events at one time take turns.",
    };
    let chosen = form_row(ui, "Formalism", |ui| {
        let chosen = choice(ui, "Formalism", current.name(), &current, options);
        note(ui, meaning);
        chosen
    });
    if let Some(chosen) = chosen {
        scene.edit(scene.model_edit("changing the formalism", move |model| model.set_formalism(chosen)));
    }
}

fn command(ui: &mut Ui, scene: &Scene<'_>, words: &[String]) {
    let edit = |label: &'static str, change: CommandChange| {
        scene.model_edit(label, |model| model.command_mut().map_or((), change))
    };
    let added_id = ui.make_persistent_id("added argument");
    let added = ui.data_mut(|data| data.remove_temp::<usize>(added_id));
    for position in 0..words.len().max(1) {
        let (label, hint) = match position {
            0 => ("Command".to_owned(), "such as python3"),
            _ => (format!("Argument {position}"), "such as room.py"),
        };
        let row = |ui: &mut Ui| {
            let field = TextField::new(&label).code().hint(hint).width(ui.available_width() - theme::ROW - theme::GAP);
            if added == Some(position) {
                let id = field.id(ui);
                ui.memory_mut(|memory| memory.request_focus(id));
            }
            if let Some((text, field)) = field.show(ui, words.get(position).map_or("", String::as_str)) {
                let change = move |words: &mut Vec<String>| {
                    words.resize(words.len().max(position + 1), String::new());
                    words[position] = text;
                };
                scene.edit(edit("typing", Box::new(change)).in_burst(field));
            }
            if position == 0 && icon_button(ui, icons::PLUS, "Add an argument").clicked() {
                let position = words.len().max(1);
                scene
                    .edit(edit("adding an argument", Box::new(move |words| words.resize(position + 1, String::new()))));
                ui.data_mut(|data| data.insert_temp(added_id, position));
            } else if position > 0 && icon_button(ui, icons::X, &format!("Remove argument {position}")).clicked() {
                scene.edit(edit("removing an argument", Box::new(move |words| drop(words.remove(position)))));
            }
        };
        form_row(ui, &label, |ui| ui.horizontal(row));
    }
    note(ui, "It starts in the project's folder, with no shell.");
}
