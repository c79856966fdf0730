//! The edits that create, copy, move, rename and delete models and simulations.

use std::sync::Arc;

use quadevs_kernel::internal::ModelKind;
use quadevs_kernel::{Model, NameList, Project, Simulation, Tab};

use super::document::{Draft, Edit, unused_name};
use super::focus::{ModelTab, SimulationTab};
use crate::studio::state::reference::tab_help;

pub(crate) fn create_model(model: Model) -> Edit {
    Edit::plain("creating the model", move |draft| {
        draft.focus.model_tab = ModelTab::first_of(&model);
        insert_model(draft, place_for(&model, &draft.project), model);
    })
}

/// What the user starts from.
pub(crate) fn new_model(kind: ModelKind) -> Model {
    match kind {
        ModelKind::Process => {
            let mut story = Model::process("Story");
            story.set_code(Tab::Process, tab_help(Tab::Process).example);
            story
        }
        ModelKind::Atomic => Model::atomic("Model"),
        ModelKind::Coupled => Model::coupled("System"),
        ModelKind::Program => Model::program("Simulator"),
    }
}

/// Where a new model goes. Above every coupled model, an atomic one can be used by them all.
pub(crate) fn place_for(model: &Model, project: &Project) -> usize {
    let first_coupled = project.models.iter().position(|other| other.composition().is_some());
    first_coupled.filter(|_| model.composition().is_none()).unwrap_or(project.models.len())
}

fn insert_model(draft: &mut Draft, position: usize, mut model: Model) {
    model.name = unused_name(&model.name, draft.project.models.iter().map(|model| model.name.as_str()));
    draft.project.models.insert(position, Arc::new(model));
    (draft.focus.model, draft.focus.file) = (position, None);
}

pub(crate) fn rename_model(position: usize, name: String) -> Edit {
    Edit::new("renaming the model", move |draft| draft.project.rename_model(position, &name))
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

pub(crate) fn rename_entry(model: usize, list: NameList, position: usize, name: String) -> Edit {
    Edit::new("renaming", move |draft| {
        draft.warnings = draft.project.rename_in_model(model, list, position, &name, &draft.folder)?;
        Ok(())
    })
}

pub(crate) fn copy_model(position: usize) -> Edit {
    Edit::plain("copying the model", move |draft| {
        let copy = Model::clone(&draft.project.models[position]);
        insert_model(draft, position + 1, copy);
    })
}

pub(crate) fn move_model(from: usize, to: usize) -> Edit {
    Edit::new("moving the model", move |draft| draft.project.move_model(from, to).map(|()| draft.focus.model = to))
}

pub(crate) fn delete_model(position: usize) -> Edit {
    Edit::plain("deleting the model", move |draft| drop(draft.project.models.remove(position)))
}

pub(crate) fn copy_simulation(position: usize) -> Edit {
    Edit::plain("copying the simulation", move |draft| {
        let copy = Simulation::clone(&draft.project.simulations[position]);
        insert_simulation(draft, position + 1, copy);
    })
}

pub(crate) fn move_simulation(from: usize, to: usize) -> Edit {
    Edit::plain("moving the simulation", move |draft| {
        let simulation = draft.project.simulations.remove(from);
        draft.project.simulations.insert(to, simulation);
        draft.focus.simulation = to;
    })
}

pub(crate) fn delete_simulation(position: usize) -> Edit {
    Edit::plain("deleting the simulation", move |draft| drop(draft.project.simulations.remove(position)))
}
