//! Which inner ports and variables the selected simulation watches.

use std::sync::Arc;

use quadevs_kernel::{Component, Model, Probe, Project, Simulation};

use super::document::Edit;

/// A model that is used more often than this is watched in its first instances only.
const MOST_INSTANCES: usize = 12;

/// Adds them to the selected simulation, or takes them away if it has any of them.
pub(crate) fn toggle_probes(probes: Vec<Probe>) -> Edit {
    Edit::plain("choosing what is watched", move |draft| {
        let Some(simulation) = draft.project.simulations.get_mut(draft.focus.simulation).map(Arc::make_mut) else {
            return;
        };
        let before = simulation.probes.len();
        simulation.probes.retain(|probe| !probes.contains(probe));
        if simulation.probes.len() == before {
            simulation.probes.extend(probes);
        }
    })
}

fn components(model: &Model) -> &[Component] {
    model.composition().map_or(&[], |composition| &composition.components)
}

/// The paths from a simulation's top model to the instances of the model at `position`.
pub(crate) fn paths_to(project: &Project, simulation: &Simulation, position: usize) -> Vec<Vec<String>> {
    // For each model from that one on, the paths within it.
    let mut paths: Vec<Vec<Vec<String>>> = vec![vec![Vec::new()]];
    for model in &project.models[position + 1..] {
        let within = components(model).iter().filter_map(|component| {
            let inner = paths.get(project.model_index(&component.model)?.checked_sub(position)?)?;
            Some(inner.iter().map(|path| std::iter::once(&component.name).chain(path).cloned().collect()))
        });
        paths.push(within.flatten().take(MOST_INSTANCES).collect());
    }
    let top = project.model_index(&simulation.model).and_then(|top| top.checked_sub(position));
    top.map(|top| paths.swap_remove(top)).unwrap_or_default()
}

/// The coupled model that holds a probe's component, and the position of its node there.
pub(crate) fn node_of<'a>(project: &'a Project, simulation: &Simulation, probe: &Probe) -> Option<(&'a Model, usize)> {
    let (mut model, mut found) = (simulation.model.as_str(), None);
    for name in &probe.component {
        let owner = project.model(model)?;
        let node = owner.component_in_path(name)?;
        (model, found) = (&components(owner)[node].model, Some((owner, node)));
    }
    found
}
