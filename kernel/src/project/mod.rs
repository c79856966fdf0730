//! The document: models and simulations, as they are edited and saved. A project with errors is accepted.

mod accepts;
mod composition;
mod edit;
mod experiment;
mod kind;
mod model;
mod probe;
mod read;
mod read_errors;
mod read_experiment;
mod read_simulation;
mod simulation;
mod write;

use std::sync::Arc;

pub(crate) use accepts::Offered;
pub use accepts::{Accepts, Bounds};
pub use composition::{Attachment, Component, Composition, Link, LinkEnd};
pub(crate) use edit::check_name;
pub use experiment::{Experiment, Factor, Goal, Study};
pub use kind::{ModelKind, Traits};
pub use model::{Formalism, Model, NameList, Parameter, Statistic};
pub(crate) use probe::SEPARATOR;
pub use probe::{Probe, Probed};
pub use simulation::{InputMessage, Simulation};

/// The newest file format. A project is written in the oldest that holds it.
const FORMAT: u32 = 2;

/// Everything in one `.ron` file.
///
/// Models and simulations are shared between clones, so a snapshot is cheap. Change one through
/// [`Arc::make_mut`].
///
/// ```
/// use std::sync::Arc;
///
/// use quadevs_kernel::Project;
///
/// let saved = Project::from_ron(r#"Project(format: 1, models: [Atomic(name: "Bell")])"#)?;
/// let mut edited = saved.clone();
/// Arc::make_mut(&mut edited.models[0]).outputs.push("ring".to_owned());
///
/// assert!(saved.models[0].outputs.is_empty());
/// assert_eq!(Project::from_ron(&edited.to_ron())?, edited);
/// # Ok::<(), Box<quadevs_kernel::Problem>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Project {
    /// Markdown.
    pub description: String,
    /// A model may use only those before it.
    pub models: Vec<Arc<Model>>,
    /// The ways to run them.
    pub simulations: Vec<Arc<Simulation>>,
}

impl Project {
    /// The position of the model with this name.
    pub fn model_index(&self, name: &str) -> Option<usize> {
        self.models.iter().position(|model| model.name == name)
    }

    /// The model with this name.
    pub fn model(&self, name: &str) -> Option<&Model> {
        self.model_index(name).map(|index| &*self.models[index])
    }

    /// The simulation with this name.
    pub fn simulation(&self, name: &str) -> Option<&Simulation> {
        self.simulations.iter().map(Arc::as_ref).find(|simulation| simulation.name == name)
    }
}
