use std::collections::{BTreeMap, BTreeSet};

use super::{Accepts, Component, Composition, ModelKind};
use crate::problem::{Fallible, Problem};
use crate::tab::Tab;
use crate::time::Unit;

/// An atomic model, a process, a coupled model, or a program that stands for another simulator.
///
/// ```
/// use quadevs_kernel::{Attachment, Component, Link, LinkEnd, Model, Tab};
///
/// let mut bell = Model::atomic("Bell");
/// bell.outputs.push("ring".to_owned());
/// bell.set_code(Tab::TimeAdvance, "return duration(1, 'hours')");
/// bell.set_code(Tab::InternalTransition, "output('ring', true)");
///
/// let mut tower = Model::coupled("Tower");
/// tower.outputs.push("sound".to_owned());
/// let inside = tower.composition_mut().unwrap();
/// inside.components.push(Component::new("Great bell", "Bell"));
/// inside.links.push(Link::new(LinkEnd::new(Attachment::Component(0), "ring"), LinkEnd::new(Attachment::Boundary, "sound")));
/// assert_eq!(tower.tabs(), [Tab::Initialization, Tab::Finalization]);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// Unique among the models.
    pub name: String,
    /// Markdown.
    pub description: String,
    /// `None` is automatic.
    pub time_resolution: Option<Unit>,
    /// The input ports, in order.
    pub inputs: Vec<String>,
    /// The output ports, in order.
    pub outputs: Vec<String>,
    /// What it is given at the start.
    pub parameters: Vec<Parameter>,
    /// What it reports at the end.
    pub statistics: Vec<Statistic>,
    /// The ports that need no link.
    optional_inputs: BTreeSet<String>,
    optional_outputs: BTreeSet<String>,
    body: Body,
    /// Holds no empty text, so that equal models compare equal.
    code: BTreeMap<Tab, String>,
}

/// What only one [`ModelKind`] of model holds.
#[derive(Clone, Debug, PartialEq)]
enum Body {
    Process,
    Atomic { formalism: Formalism },
    Coupled { formalism: Formalism, composition: Composition },
    Program { command: Vec<String> },
}

/// Which kind of DEVS a model follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize)]
#[non_exhaustive]
pub enum Formalism {
    /// Events at one time happen one after another, and each input has its own transition.
    #[default]
    Classic,
    /// Events at one time happen together, and inputs arrive in bags.
    Parallel,
}

impl Formalism {
    /// "Classic" or "Parallel".
    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "Classic",
            Self::Parallel => "Parallel",
        }
    }
}

/// One of a model's lists of names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NameList {
    /// The input ports.
    Inputs,
    /// The output ports.
    Outputs,
    /// The parameters.
    Parameters,
    /// The statistics.
    Statistics,
    /// A coupled model's components.
    Components,
}

impl NameList {
    pub(crate) const ALL: [Self; 5] =
        [Self::Inputs, Self::Outputs, Self::Parameters, Self::Statistics, Self::Components];

    /// What one entry is called: "input port".
    pub fn noun(self) -> &'static str {
        match self {
            Self::Inputs => "input port",
            Self::Outputs => "output port",
            Self::Parameters => "parameter",
            Self::Statistics => "statistic",
            Self::Components => "component",
        }
    }
}

impl Model {
    fn empty(name: String, body: Body) -> Self {
        Self {
            name,
            description: String::new(),
            time_resolution: None,
            inputs: Vec::new(),
            outputs: Vec::new(),
            parameters: Vec::new(),
            statistics: Vec::new(),
            optional_inputs: BTreeSet::new(),
            optional_outputs: BTreeSet::new(),
            body,
            code: BTreeMap::new(),
        }
    }

    /// An empty atomic model.
    pub fn atomic(name: impl Into<String>) -> Self {
        Self::empty(name.into(), Body::Atomic { formalism: Formalism::Classic })
    }

    /// An empty process: a model whose [`Tab::Process`] tells a story. From outside it is a Classic atomic model.
    pub fn process(name: impl Into<String>) -> Self {
        Self::empty(name.into(), Body::Process)
    }

    /// An empty coupled model.
    pub fn coupled(name: impl Into<String>) -> Self {
        Self::empty(name.into(), Body::Coupled { formalism: Formalism::Classic, composition: Composition::default() })
    }

    /// A program with no command yet.
    pub fn program(name: impl Into<String>) -> Self {
        Self::empty(name.into(), Body::Program { command: Vec::new() })
    }

    pub(crate) fn kind(&self) -> ModelKind {
        match self.body {
            Body::Process => ModelKind::Process,
            Body::Atomic { .. } => ModelKind::Atomic,
            Body::Coupled { .. } => ModelKind::Coupled,
            Body::Program { .. } => ModelKind::Program,
        }
    }

    /// Whether it is a process.
    pub fn is_process(&self) -> bool {
        self.kind() == ModelKind::Process
    }

    pub(crate) fn is_coupled(&self) -> bool {
        self.kind() == ModelKind::Coupled
    }

    /// The tab to name where a variable should get its first value.
    pub(crate) fn tab_for_first_state(&self) -> Tab {
        self.kind().traits().first_state_tab.unwrap_or(Tab::StateInitialization)
    }

    /// The program to start and its arguments, if the model is a program.
    pub fn command(&self) -> Option<&[String]> {
        if let Body::Program { command } = &self.body { Some(command) } else { None }
    }

    /// The command to change, if the model is a program.
    pub fn command_mut(&mut self) -> Option<&mut Vec<String>> {
        if let Body::Program { command } = &mut self.body { Some(command) } else { None }
    }

    /// Its kind of DEVS. A program's is always Parallel.
    pub fn formalism(&self) -> Formalism {
        match self.body {
            Body::Atomic { formalism } | Body::Coupled { formalism, .. } => formalism,
            Body::Process => Formalism::Classic,
            Body::Program { .. } => Formalism::Parallel,
        }
    }

    /// Changes its kind of DEVS, unless it is a program or a process. Tabs that this hides keep their code, also when saved.
    pub fn set_formalism(&mut self, formalism: Formalism) {
        if let Body::Atomic { formalism: own } | Body::Coupled { formalism: own, .. } = &mut self.body {
            *own = formalism;
        }
    }

    /// Whether a port may go without a link. `list` is [`NameList::Inputs`] or [`NameList::Outputs`].
    pub fn is_optional(&self, list: NameList, port: &str) -> bool {
        let ports = if list == NameList::Inputs { &self.optional_inputs } else { &self.optional_outputs };
        ports.contains(port)
    }

    /// Says whether a port may go without a link.
    pub fn set_optional(&mut self, list: NameList, port: &str, is_optional: bool) {
        let ports = if list == NameList::Inputs { &mut self.optional_inputs } else { &mut self.optional_outputs };
        if is_optional {
            ports.insert(port.to_owned());
        } else {
            ports.remove(port);
        }
    }

    /// The components and links, if the model is coupled.
    pub fn composition(&self) -> Option<&Composition> {
        if let Body::Coupled { composition, .. } = &self.body { Some(composition) } else { None }
    }

    /// The components and links to change, if the model is coupled.
    pub fn composition_mut(&mut self) -> Option<&mut Composition> {
        if let Body::Coupled { composition, .. } = &mut self.body { Some(composition) } else { None }
    }

    pub(crate) fn components(&self) -> &[Component] {
        self.composition().map_or(&[], |composition| &composition.components)
    }

    /// The tabs of code that this kind of model has, in order.
    pub fn tabs(&self) -> &'static [Tab] {
        self.kind().tabs(self.formalism())
    }

    /// [`Model::tabs`] and those that its formalism hides.
    pub(crate) fn all_tabs(&self) -> &'static [Tab] {
        self.kind().all_tabs()
    }

    /// The Lua in a tab.
    pub fn code(&self, tab: Tab) -> &str {
        self.code.get(&tab).map_or("", String::as_str)
    }

    /// Replaces the Lua in a tab.
    ///
    /// # Panics
    /// If the tab is not among [`Model::tabs`] under either formalism.
    pub fn set_code(&mut self, tab: Tab, code: impl Into<String>) {
        assert!(self.all_tabs().contains(&tab), "\"{}\" has no {tab} tab", self.name);
        match code.into() {
            code if code.is_empty() => self.code.remove(&tab),
            code => self.code.insert(tab, code),
        };
    }

    /// The position of a name in one list, or `unknown-name`.
    pub(crate) fn find(&self, list: NameList, name: &str) -> Fallible<usize> {
        let position = match list {
            NameList::Inputs => self.inputs.iter().position(|port| port == name),
            NameList::Outputs => self.outputs.iter().position(|port| port == name),
            _ => self.names(list).into_iter().position(|each| each == name),
        };
        position.ok_or_else(|| Problem::unknown_name(list.noun(), name, &self.name, self.names(list)))
    }

    /// As [`Self::find`]. In a group, the port `new` comes after the model's inputs.
    pub(crate) fn find_port(&self, list: NameList, name: &str, is_group: bool) -> Fallible<usize> {
        if is_group && list == NameList::Inputs && name == Component::NEW {
            Ok(self.inputs.len())
        } else {
            self.find(list, name)
        }
    }

    /// The position of the component that a name in a path means, and a member's number if it has one.
    pub(crate) fn find_component(&self, name: &str) -> Fallible<(usize, Option<u32>)> {
        let fitting =
            self.components().iter().enumerate().filter_map(|(position, each)| Some((position, each.number_in(name)?)));
        let best = fitting.min_by_key(|(_, number)| number.is_some());
        best.map_or_else(|| Ok((self.find(NameList::Components, name)?, None)), Ok)
    }

    /// The position of the component that a name in a path means, such as `People` or `People[7]`.
    pub fn component_in_path(&self, name: &str) -> Option<usize> {
        self.find_component(name).ok().map(|(position, _)| position)
    }

    /// The names in one list, in order.
    pub fn names(&self, list: NameList) -> Vec<&str> {
        match list {
            NameList::Inputs => self.inputs.iter().map(String::as_str).collect(),
            NameList::Outputs => self.outputs.iter().map(String::as_str).collect(),
            NameList::Parameters => self.parameters.iter().map(|parameter| parameter.name.as_str()).collect(),
            NameList::Statistics => self.statistics.iter().map(|statistic| statistic.name.as_str()).collect(),
            NameList::Components => self.components().iter().map(|component| component.name.as_str()).collect(),
        }
    }
}

/// A value that a model is given at the start.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Unique among the model's parameters.
    pub name: String,
    /// A Lua expression, or empty for no default.
    pub default: String,
    /// Which values it may have.
    pub accepts: Accepts,
    /// What it means.
    pub description: String,
}

impl Parameter {
    /// A parameter with no default.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}

/// A value that a model reports at the end.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistic {
    /// Unique among the model's statistics.
    pub name: String,
    /// What it means.
    pub description: String,
}

impl Statistic {
    /// A statistic with no description.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }
}
