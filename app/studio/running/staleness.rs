//! Whether results still belong to the project as it is now.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use quadevs_kernel::{Model, Project, Simulation};

/// Whether the two would run alike. Names of simulations, descriptions and drawings make no difference.
pub(crate) fn runs_alike(before: (&Project, &Arc<Simulation>), now: (&Project, &Arc<Simulation>)) -> bool {
    if !Arc::ptr_eq(before.1, now.1) && essence_of_simulation(before.1) != essence_of_simulation(now.1) {
        return false;
    }
    let (old_models, new_models) = (by_name(before.0), by_name(now.0));
    let mut pending = vec![before.1.model.as_str()];
    let mut seen = BTreeSet::new();
    while let Some(name) = pending.pop() {
        match (old_models.get(name), new_models.get(name)) {
            (None, None) => (),
            (Some(old), Some(new)) if Arc::ptr_eq(old, new) || essence_of_model(old) == essence_of_model(new) => {
                let components = old.composition().into_iter().flat_map(|composition| &composition.components);
                pending.extend(components.map(|component| component.model.as_str()).filter(|name| seen.insert(*name)));
            }
            _ => return false,
        }
    }
    true
}

fn by_name(project: &Project) -> HashMap<&str, &Arc<Model>> {
    project.models.iter().rev().map(|model| (model.name.as_str(), model)).collect()
}

fn essence_of_simulation(simulation: &Simulation) -> Simulation {
    let mut essence = simulation.clone();
    essence.name.clear();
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
