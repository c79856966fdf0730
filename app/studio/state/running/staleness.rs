//! Whether results still belong to the project as it is now.

use std::sync::Arc;

use quadevs_kernel::{Model, Project, Simulation};

use crate::studio::state::usage::with_what_it_uses;

/// Whether the two would run alike. Names of simulations, descriptions and drawings make no difference.
pub(crate) fn runs_alike(before: (&Project, &Arc<Simulation>), now: (&Project, &Arc<Simulation>)) -> bool {
    if !Arc::ptr_eq(before.1, now.1) && essence_of_simulation(before.1) != essence_of_simulation(now.1) {
        return false;
    }
    let [old, new] = [before.0, now.0].map(|project| {
        let mut used = with_what_it_uses(project, &before.1.model);
        used.sort_by_key(|model| &model.name);
        used
    });
    old.len() == new.len()
        && old.iter().zip(new).all(|(old, new)| Arc::ptr_eq(old, new) || essence_of_model(old) == essence_of_model(new))
}

fn essence_of_simulation(simulation: &Simulation) -> Simulation {
    let mut essence = simulation.clone();
    essence.name.clear();
    essence.probes.clear();
    essence.experiment = quadevs_kernel::Experiment::default();
    essence.description.clear();
    essence
}

fn essence_of_model(model: &Model) -> Model {
    let mut essence = model.clone();
    essence.description.clear();
    essence.parameters.iter_mut().for_each(|parameter| parameter.description.clear());
    essence.statistics.iter_mut().for_each(|statistic| statistic.description.clear());
    if let Some(composition) = essence.composition_mut() {
        composition.grid = None;
        composition.components.iter_mut().for_each(|component| component.cell = None);
    }
    essence
}
