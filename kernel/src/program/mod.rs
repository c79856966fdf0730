//! Other simulators, each a process that answers requests in JSON. It knows nothing of Lua or of the order of events.

mod process;
pub(crate) mod protocol;
mod simulator;

pub(crate) use simulator::{Launcher, Simulator};

use crate::project::{Model, Project, Simulation};
use crate::structure::Catalog;

impl Project {
    /// The programs that running this simulation would start. Show each one's [`Model::command`] to the user
    /// before setting [`RunOptions::allow_programs`](crate::RunOptions::allow_programs).
    pub fn programs_of(&self, simulation: &Simulation) -> Vec<&Model> {
        let catalog = Catalog::new(self);
        let used = catalog.position(&simulation.model).map(|top| catalog.used_by(top)).unwrap_or_default();
        used.into_iter().map(|position| &*self.models[position]).filter(|model| model.command().is_some()).collect()
    }
}
