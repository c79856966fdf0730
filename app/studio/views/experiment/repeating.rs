//! The way from one row of an experiment to a run of its own.

use std::sync::Arc;

use quadevs_kernel::{Experiment, Row, Simulation};

use crate::studio::state::command::Command;
use crate::studio::state::document::{Edit, unused_name};
use crate::studio::state::experiments::ExperimentResults;
use crate::studio::state::focus::SimulationTab;
use crate::studio::state::scene::Scene;

/// Makes one run a simulation of its own, so that every view shows the settings that it ran with, and obeys `command`.
pub(super) fn repeat(scene: &Scene<'_>, findings: &ExperimentResults, row: &Row, command: Command) {
    let mut single = findings.plan.simulation_of(row);
    single.description = format!("Run {} of the experiment of *{}*.", row.run, single.name);
    (single.name, single.experiment) = (format!("{}, run {}", single.name, row.run), Experiment::default());
    scene.edit(Edit::plain("repeating a run", |draft| {
        let simulations = &mut draft.project.simulations;
        draft.focus.simulation = simulations.iter().position(|known| **known == single).unwrap_or_else(|| {
            let is_taken = simulations.iter().any(|known| known.name == single.name);
            let again =
                || unused_name(&format!("{} again", single.name), simulations.iter().map(|known| known.name.as_str()));
            let name = if is_taken { again() } else { single.name.clone() };
            let mut single: Simulation = single;
            single.name = name;
            simulations.push(Arc::new(single));
            simulations.len() - 1
        });
        draft.focus.simulation_tab = SimulationTab::Parameters;
    }));
    scene.command(command);
}
