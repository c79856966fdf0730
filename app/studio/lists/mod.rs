//! The list of models and the list of simulations, and the edits that they make.

mod view;

use std::sync::Arc;

use egui::{Popup, Ui};
use quadevs_kernel::{Model, Project, Simulation};
pub(crate) use view::ListView;
use view::{Entry, List, Request};

use super::checking::Severity;
use super::command::Command;
use super::dialog::{Dialog, Question};
use super::document::{Draft, Edit, unused_name, with_what_it_uses};
use super::experiment::abandon_experiment;
use super::focus::{ModelTab, SimulationTab};
use super::library;
use super::menu::menu_style;
use super::scene::{Action, Scene};
use super::theme::{icons, palette};
use super::widgets::{icon_button, menu_item};

/// The icon and the name of a model's kind.
pub(crate) fn kind_of(model: &Model) -> (&'static str, &'static str) {
    match (model.composition(), model.command()) {
        (Some(_), _) => (icons::TREE_STRUCTURE, "Coupled model"),
        (_, Some(_)) => (icons::TERMINAL_WINDOW, "Program"),
        _ => (icons::CUBE, "Atomic model"),
    }
}

pub(super) fn models(ui: &mut Ui, scene: &Scene<'_>, view: &mut ListView) {
    let entries = scene.project.models.iter().map(|model| {
        let (icon, kind) = kind_of(model);
        Entry { name: &model.name, icon, kind, severity: Severity::worst(scene.problems_of_model(&model.name)) }
    });
    let scripts: Vec<&String> = scene.checked.scripts().iter().collect();
    let script_entries = scripts.iter().map(|file| Entry {
        name: file,
        icon: icons::FILE_CODE,
        kind: "Script",
        severity: Severity::worst(scene.problems_of_script(file)),
    });
    let editable = scene.project.models.len();
    let script = scripts.iter().position(|file| scene.focus.script.as_ref() == Some(file));
    let (entries, selected) =
        (entries.chain(script_entries).collect(), script.map_or(scene.focus.model, |script| editable + script));
    let list = List { title: "Models", noun: "model", tint: &palette(ui).models, entries, editable, selected };
    let create = |ui: &mut Ui| {
        drop(
            Popup::menu(&icon_button(ui, icons::PLUS, "Create a model"))
                .style(menu_style)
                .show(|ui| creation_menu(ui, scene)),
        )
    };
    for (position, request) in view.show(ui, scene, &list, create) {
        match request {
            Request::Select if position >= editable => {
                let file = scripts[position - editable].clone();
                scene.select(|focus| focus.script = Some(file));
            }
            Request::Select => {
                let simulation = simulation_to_follow(scene, position).unwrap_or(scene.focus.simulation);
                scene.select(move |focus| (focus.model, focus.script, focus.simulation) = (position, None, simulation));
            }
            Request::Rename(name) => scene.edit_first(rename_model(position, name)),
            Request::Copy => scene.edit(Edit::plain("copying the model", move |draft| {
                let copy = Model::clone(&draft.project.models[position]);
                insert_model(draft, position + 1, copy);
            })),
            Request::MoveTo(to) => scene.edit(Edit::new("moving the model", move |draft| {
                draft.project.move_model(position, to).map(|()| draft.focus.model = to)
            })),
            Request::Delete => delete_model(scene, position),
        }
    }
}

fn creation_menu(ui: &mut Ui, scene: &Scene<'_>) {
    for (model, purpose) in [
        (Model::atomic("Model"), "A part that acts: a few lines of Lua"),
        (Model::coupled("System"), "A diagram of other models"),
        (Model::program("Simulator"), "A simulator in another language"),
    ] {
        let (icon, kind) = kind_of(&model);
        if menu_item(ui, icon, kind, purpose).clicked() {
            scene.edit(create_model(model));
        }
    }
    ui.separator();
    library::shelves(ui, scene);
    ui.separator();
    if menu_item(ui, Command::Import.icon(), Command::Import.label(), "").clicked() {
        scene.command(Command::Import);
    }
}

pub(crate) fn create_model(model: Model) -> Edit {
    Edit::plain("creating the model", move |draft| {
        insert_model(draft, place_for(&model, &draft.project), model);
        draft.focus.model_tab = ModelTab::Main;
    })
}

/// Where a new model goes. Above every coupled model, an atomic one can be used by them all.
pub(crate) fn place_for(model: &Model, project: &Project) -> usize {
    let first_coupled = project.models.iter().position(|other| other.composition().is_some());
    first_coupled.filter(|_| model.composition().is_none()).unwrap_or(project.models.len())
}

/// A simulation that runs this model, if the selected one does not involve it. Otherwise Run would seem to ignore an edit.
fn simulation_to_follow(scene: &Scene<'_>, model: usize) -> Option<usize> {
    let project = scene.project;
    let is_involved = with_what_it_uses(project, &scene.simulation()?.model)
        .iter()
        .any(|used| used.name == project.models[model].name);
    project.simulations_of(model).first().copied().filter(|_| !is_involved)
}

fn insert_model(draft: &mut Draft, position: usize, mut model: Model) {
    model.name = unused_name(&model.name, draft.project.models.iter().map(|model| model.name.as_str()));
    draft.project.models.insert(position, Arc::new(model));
    (draft.focus.model, draft.focus.script) = (position, None);
}

pub(crate) fn rename_model(position: usize, name: String) -> Edit {
    Edit::new("renaming the model", move |draft| draft.project.rename_model(position, &name))
}

fn delete_model(scene: &Scene<'_>, position: usize) {
    let project = scene.project;
    let edit = Edit::plain("deleting the model", move |draft| drop(draft.project.models.remove(position)));
    let models = project
        .models_using(position)
        .into_iter()
        .map(|user| format!("\n  •  the model \"{}\"", project.models[user].name));
    let simulations = project
        .simulations_of(position)
        .into_iter()
        .map(|user| format!("\n  •  the simulation \"{}\"", project.simulations[user].name));
    let users: String = models.chain(simulations).collect();
    if users.is_empty() {
        return scene.edit(edit);
    }
    let question = Question::new(
        format!("Delete \"{}\"?", project.models[position].name),
        format!("It is used by these, which will not run until they are given another model:\n{users}"),
    );
    scene.act(Action::Ask(Dialog::Question(
        question.risky_choice("Delete", |studio, context| studio.apply(context, edit)),
    )));
}

pub(super) fn simulations(ui: &mut Ui, scene: &Scene<'_>, view: &mut ListView) {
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
    for (position, request) in view.show(ui, scene, &list, create) {
        match request {
            Request::Select => scene.select(move |focus| focus.simulation = position),
            Request::Rename(name) => scene.edit_first(rename_simulation(position, name)),
            Request::Copy => scene.edit(Edit::plain("copying the simulation", move |draft| {
                let copy = Simulation::clone(&draft.project.simulations[position]);
                insert_simulation(draft, position + 1, copy);
            })),
            Request::MoveTo(to) => scene.edit(Edit::plain("moving the simulation", move |draft| {
                let simulation = draft.project.simulations.remove(position);
                draft.project.simulations.insert(to, simulation);
                draft.focus.simulation = to;
            })),
            Request::Delete => delete_simulation(scene, position),
        }
    }
}

fn delete_simulation(scene: &Scene<'_>, position: usize) {
    let edit = Edit::plain("deleting the simulation", move |draft| drop(draft.project.simulations.remove(position)));
    match abandon_experiment(scene.experiments, Some(&scene.project.simulations[position].name)) {
        None => scene.edit(edit),
        Some(question) => scene.act(Action::Ask(Dialog::Question(
            question.risky_choice("Abandon it", |studio, context| studio.apply(context, edit)),
        ))),
    }
}

/// A simulation of the selected model.
pub(crate) fn create_simulation() -> Edit {
    Edit::plain("creating the simulation", |draft| {
        let model = draft.project.models.get(draft.focus.model).map(|model| model.name.clone());
        let mut simulation = Simulation::new("Simulation", model.unwrap_or_default());
        // Most first models repeat for ever.
        simulation.end_time = "1 hour".to_owned();
        insert_simulation(draft, draft.project.simulations.len(), simulation);
        draft.focus.simulation_tab = SimulationTab::Main;
    })
}

fn insert_simulation(draft: &mut Draft, position: usize, mut simulation: Simulation) {
    simulation.name =
        unused_name(&simulation.name, draft.project.simulations.iter().map(|simulation| simulation.name.as_str()));
    draft.project.simulations.insert(position, Arc::new(simulation));
    draft.focus.simulation = position;
}

pub(crate) fn rename_simulation(position: usize, name: String) -> Edit {
    Edit::new("renaming the simulation", move |draft| draft.project.rename_simulation(position, &name))
}
