//! The list of models and the list of simulations.

mod shelves;
mod view;

use std::collections::BTreeSet;

use egui::{Popup, Ui};
use quadevs_kernel::internal::ModelKind;
pub(crate) use view::ListView;
use view::{Entry, List, Request};

use crate::results::wording::severity::Severity;
use crate::studio::state::command::Command;
use crate::studio::state::edits::{
    copy_model, copy_simulation, create_model, create_simulation, move_model, move_simulation, new_model, rename_model,
    rename_simulation,
};
use crate::studio::state::focus::{Choice, ShownFile};
use crate::studio::state::scene::{Action, Scene};
use crate::studio::theme::{icons, palette};
use crate::studio::widgets::{data_icon, icon_button, kind_of, menu_item, menu_style};

pub(crate) fn models(ui: &mut Ui, scene: &Scene<'_>, view: &mut ListView) {
    let entries = scene.project.models.iter().map(|model| {
        let (icon, kind) = kind_of(model);
        Entry { name: &model.name, icon, kind, severity: Severity::worst(scene.problems_of_model(&model.name)) }
    });
    let mut data: BTreeSet<&String> = scene.checked.data_files().iter().collect();
    data.extend(scene.document.brought_files().filter(|(_, file)| file.is_own).map(|(name, _)| name));
    if let Some(ShownFile::Data(name)) = &scene.focus.file {
        data.insert(name);
    }
    let scripts = scene.checked.scripts().iter().cloned().map(ShownFile::Script);
    let files: Vec<ShownFile> = scripts.chain(data.into_iter().cloned().map(ShownFile::Data)).collect();
    let file_entries = files.iter().map(|file| {
        let (name, icon, kind) = match file {
            ShownFile::Script(name) => (name, icons::FILE_CODE, "Script"),
            ShownFile::Data(name) => (name, data_icon(name), "Data file"),
        };
        Entry { name, icon, kind, severity: Severity::worst(scene.problems_of_script(name)) }
    });
    let editable = scene.project.models.len();
    let file = files.iter().position(|file| scene.focus.file.as_ref() == Some(file));
    let (entries, selected) =
        (entries.chain(file_entries).collect(), file.map_or(scene.focus.model, |file| editable + file));
    let list = List { title: "Models", noun: "model", tint: &palette(ui).models, entries, editable, selected };
    let create = |ui: &mut Ui| {
        drop(
            Popup::menu(&icon_button(ui, icons::PLUS, "Create a model"))
                .style(menu_style)
                .show(|ui| creation_menu(ui, scene)),
        )
    };
    for (position, request) in view.show(ui, &list, create) {
        match request {
            Request::Select if position >= editable => {
                scene.select(Choice::File(files[position - editable].clone()));
            }
            Request::Select => scene.select(Choice::Model(position)),
            Request::Rename(name) => scene.edit_first(rename_model(position, name)),
            Request::Copy => scene.edit(copy_model(position)),
            Request::MoveTo(to) => scene.edit(move_model(position, to)),
            Request::Delete => scene.act(Action::DeleteModel(position)),
        }
    }
}

fn creation_menu(ui: &mut Ui, scene: &Scene<'_>) {
    for kind in ModelKind::ALL {
        let model = new_model(kind);
        let (icon, title) = kind_of(&model);
        if menu_item(ui, icon, title, kind.traits().purpose).clicked() {
            scene.edit(create_model(model));
        }
    }
    ui.separator();
    shelves::shelves(ui, scene);
    ui.separator();
    if menu_item(ui, Command::Import.icon(), Command::Import.label(), "").clicked() {
        scene.command(Command::Import);
    }
    if menu_item(ui, icons::TABLE, "Data file…", "Or drop one on the window").clicked() {
        scene.act(Action::ChooseData);
    }
}

pub(crate) fn simulations(ui: &mut Ui, scene: &Scene<'_>, view: &mut ListView) {
    let entries = scene.project.simulations.iter().map(|simulation| Entry {
        name: &simulation.name,
        icon: if [scene.runs.running(), scene.experiments.running()].contains(&Some(&simulation.name)) {
            icons::HOURGLASS_MEDIUM
        } else {
            icons::PLAY_CIRCLE
        },
        kind: "Simulation",
        severity: Severity::worst(scene.problems_of_simulation(&simulation.name)),
    });
    let (tint, editable) = (&palette(ui).simulations, scene.project.simulations.len());
    let list = List {
        title: "Simulations",
        noun: "simulation",
        tint,
        entries: entries.collect(),
        editable,
        selected: scene.focus.simulation,
    };
    let create = |ui: &mut Ui| {
        if icon_button(ui, icons::PLUS, "Create a simulation").clicked() {
            scene.edit(create_simulation());
        }
    };
    for (position, request) in view.show(ui, &list, create) {
        match request {
            Request::Select => scene.select(Choice::Simulation(position)),
            Request::Rename(name) => scene.edit_first(rename_simulation(position, name)),
            Request::Copy => scene.edit(copy_simulation(position)),
            Request::MoveTo(to) => scene.edit(move_simulation(position, to)),
            Request::Delete => scene.act(Action::DeleteSimulation(position)),
        }
    }
}
