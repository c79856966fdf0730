//! What is selected in the two halves of the window.

use quadevs_kernel::internal::ModelKind;
use quadevs_kernel::{Model, Place, Project, Tab};

use super::usage::with_what_it_uses;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum ModelTab {
    #[default]
    Main,
    Declarations,
    Code(Tab),
    Composition,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum SimulationTab {
    Main,
    Parameters,
    #[default]
    Messages,
    Visualization,
    Debug,
    Experiment,
    Compare,
    Options,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Focus {
    /// A position in the project's models, which may have none.
    pub(crate) model: usize,
    pub(crate) model_tab: ModelTab,
    pub(crate) file: Option<ShownFile>,
    pub(crate) simulation: usize,
    pub(crate) simulation_tab: SimulationTab,
    /// The title of the measure that was last opened in Visualization, and how many have been.
    pub(crate) opened_measure: (String, u64),
}

/// A file that is shown in place of the model.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ShownFile {
    Script(String),
    Data(String),
}

/// What the user has clicked to see.
pub(crate) enum Choice {
    Model(usize),
    ModelTab(ModelTab),
    TabOfModel(usize, ModelTab),
    File(ShownFile),
    Simulation(usize),
    SimulationTab(SimulationTab),
    Measure(String),
}

impl ModelTab {
    pub(crate) fn all_of(model: &Model) -> Vec<Self> {
        let mut tabs: Vec<Self> =
            [Self::Main, Self::Declarations].into_iter().chain(model.tabs().iter().copied().map(Self::Code)).collect();
        if model.composition().is_some() {
            tabs.insert(tabs.len() - 1, Self::Composition);
        }
        tabs
    }

    /// The one that tells most about a model.
    pub(crate) fn first_of(model: &Model) -> Self {
        match ModelKind::of(model) {
            ModelKind::Coupled => Self::Composition,
            ModelKind::Process => Self::Code(Tab::Process),
            ModelKind::Atomic | ModelKind::Program => Self::Main,
        }
    }

    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Main => "Main",
            Self::Declarations => "Parameters & Statistics",
            Self::Code(tab) => tab.name(),
            Self::Composition => "Composition",
        }
    }

    /// Where a problem of a model is mended.
    pub(crate) fn of(place: &Place) -> Self {
        match place.tab {
            // The node's field stands for that line.
            Some(_) if place.node.is_some() => Self::Composition,
            Some(tab) => Self::Code(tab),
            None if place.node.is_some() || place.link.is_some() => Self::Composition,
            None if place.parameter.is_some() => Self::Declarations,
            None => Self::Main,
        }
    }
}

impl SimulationTab {
    pub(crate) const ALL: &[Self] = &[
        Self::Main,
        Self::Parameters,
        Self::Messages,
        Self::Visualization,
        Self::Debug,
        Self::Experiment,
        Self::Compare,
        Self::Options,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Main => "Main",
            Self::Parameters => "Parameters & Statistics",
            Self::Messages => "Messages",
            Self::Visualization => "Visualization",
            Self::Debug => "Debug",
            Self::Experiment => "Experiment",
            Self::Compare => "Compare",
            Self::Options => "Options",
        }
    }

    /// Where a problem of a simulation is mended.
    pub(crate) fn of(place: &Place) -> Self {
        match place {
            Place { is_experiment: true, .. } => Self::Experiment,
            Place { parameter: Some(_), .. } => Self::Parameters,
            Place { input: Some(_), .. } => Self::Messages,
            _ => Self::Main,
        }
    }
}

impl Focus {
    /// The most telling view of a project that has just been opened: what its first simulation runs.
    pub(crate) fn at_the_start(project: &Project) -> Self {
        let simulation = project.simulations.first();
        let Some(position) = simulation.and_then(|first| project.model_index(&first.model)) else {
            return Self::default();
        };
        let model = &project.models[position];
        Self {
            model: position,
            model_tab: if model.composition().is_some() { ModelTab::Composition } else { ModelTab::Main },
            // Without ports there are no messages to show.
            simulation_tab: if model.inputs.is_empty() && model.outputs.is_empty() {
                SimulationTab::Main
            } else {
                SimulationTab::Messages
            },
            ..Self::default()
        }
    }
    /// The names of the model, its tab, the simulation and its tab.
    pub(crate) fn names<'a>(&self, project: &'a Project) -> [&'a str; 4] {
        let model = project.models.get(self.model).map_or("", |model| &model.name);
        let simulation = project.simulations.get(self.simulation).map_or("", |simulation| &simulation.name);
        [model, self.model_tab.name(), simulation, self.simulation_tab.name()]
    }

    /// Goes back to what [`Self::names`] gave, as far as that still exists.
    pub(crate) fn return_to(
        &mut self,
        [model, model_tab, simulation, simulation_tab]: &[String; 4],
        project: &Project,
    ) {
        if let Some(position) = project.model_index(model) {
            let tab = ModelTab::all_of(&project.models[position]).into_iter().find(|tab| tab.name() == model_tab);
            (self.model, self.model_tab) = (position, tab.unwrap_or_default());
        }
        if let Some(position) = project.simulations.iter().position(|each| each.name == *simulation) {
            let tab = SimulationTab::ALL.iter().find(|tab| tab.name() == simulation_tab);
            (self.simulation, self.simulation_tab) = (position, tab.copied().unwrap_or_default());
        }
    }

    pub(crate) fn shows_code(&self) -> bool {
        matches!((&self.file, &self.model_tab), (Some(ShownFile::Script(_)), _) | (None, ModelTab::Code(_)))
    }

    pub(crate) fn choose(&mut self, choice: Choice, project: &Project) {
        match choice {
            Choice::Model(position) => {
                self.simulation = self.simulation_to_follow(project, position).unwrap_or(self.simulation);
                let is_coupled =
                    |position: usize| project.models.get(position).is_some_and(|model| model.composition().is_some());
                if is_coupled(position) && !is_coupled(self.model) {
                    self.model_tab = ModelTab::Composition;
                }
                (self.model, self.file) = (position, None);
            }
            Choice::ModelTab(tab) => self.model_tab = tab,
            Choice::TabOfModel(position, tab) => (self.model, self.model_tab) = (position, tab),
            Choice::File(file) => self.file = Some(file),
            Choice::Simulation(position) => self.simulation = position,
            Choice::SimulationTab(tab) => self.simulation_tab = tab,
            Choice::Measure(title) => {
                (self.simulation_tab, self.opened_measure) =
                    (SimulationTab::Visualization, (title, self.opened_measure.1 + 1));
            }
        }
    }

    /// A simulation that runs this model, if the selected one does not involve it. Otherwise Run would seem to ignore an edit.
    fn simulation_to_follow(&self, project: &Project, model: usize) -> Option<usize> {
        let name = &project.models.get(model)?.name;
        let involved = with_what_it_uses(project, &project.simulations.get(self.simulation)?.model);
        project.simulations_of(model).first().copied().filter(|_| involved.iter().all(|used| used.name != *name))
    }

    /// Keeps the selection on things that exist.
    pub(crate) fn settle(&mut self, project: &Project) {
        self.model = self.model.min(project.models.len().saturating_sub(1));
        self.simulation = self.simulation.min(project.simulations.len().saturating_sub(1));
        if project.models.get(self.model).is_none_or(|model| !ModelTab::all_of(model).contains(&self.model_tab)) {
            self.model_tab = ModelTab::Main;
        }
    }

    pub(crate) fn go_to(&mut self, place: &Place, project: &Project, is_in_script: bool) {
        if let Some(simulation) =
            project.simulations.iter().position(|simulation| Some(&simulation.name) == place.simulation.as_ref())
        {
            (self.simulation, self.simulation_tab) = (simulation, SimulationTab::of(place));
        }
        if let Some(model) = place.model.as_ref().and_then(|name| project.model_index(name)) {
            let file = place.file.clone().map(if is_in_script { ShownFile::Script } else { ShownFile::Data });
            (self.model, self.model_tab, self.file) = (model, ModelTab::of(place), file);
        }
    }
}
