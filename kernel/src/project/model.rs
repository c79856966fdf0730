use std::collections::BTreeMap;

use super::Tab;
use crate::problem::{Fallible, Problem};
use crate::time::Unit;

/// An atomic or a coupled model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// Unique among the models.
    pub name: String,
    /// Markdown.
    pub description: String,
    /// `None` is N/A.
    pub time_resolution: Option<Unit>,
    /// The input ports, in order.
    pub inputs: Vec<String>,
    /// The output ports, in order.
    pub outputs: Vec<String>,
    /// What it is given at the start.
    pub parameters: Vec<Parameter>,
    /// What it reports at the end.
    pub statistics: Vec<Statistic>,
    pub(super) composition: Option<Composition>,
    /// Holds no empty text, so that equal models compare equal.
    code: BTreeMap<Tab, String>,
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
    /// An empty atomic model.
    pub fn atomic(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            description: String::new(),
            time_resolution: None,
            inputs: Vec::new(),
            outputs: Vec::new(),
            parameters: Vec::new(),
            statistics: Vec::new(),
            composition: None,
            code: BTreeMap::new(),
        }
    }

    /// An empty coupled model.
    pub fn coupled(name: impl Into<String>) -> Self {
        Self { composition: Some(Composition::default()), ..Self::atomic(name) }
    }

    /// The components and links, if the model is coupled.
    pub fn composition(&self) -> Option<&Composition> {
        self.composition.as_ref()
    }

    /// The components and links to change, if the model is coupled.
    pub fn composition_mut(&mut self) -> Option<&mut Composition> {
        self.composition.as_mut()
    }

    pub(crate) fn components(&self) -> &[Component] {
        self.composition().map_or(&[], |composition| &composition.components)
    }

    /// The tabs of code that this kind of model has, in order.
    pub fn tabs(&self) -> &'static [Tab] {
        if self.composition.is_some() { Tab::COUPLED } else { Tab::ATOMIC }
    }

    /// The Lua in a tab.
    pub fn code(&self, tab: Tab) -> &str {
        self.code.get(&tab).map_or("", String::as_str)
    }

    /// Replaces the Lua in a tab.
    ///
    /// # Panics
    /// If the tab is not among [`Model::tabs`].
    pub fn set_code(&mut self, tab: Tab, code: impl Into<String>) {
        assert!(self.tabs().contains(&tab), "\"{}\" has no {tab} tab", self.name);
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

/// The inside of a coupled model.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Composition {
    /// In the order that settles ties.
    pub components: Vec<Component>,
    /// Their order never matters.
    pub links: Vec<Link>,
    /// The columns and rows of its diagram; `None` leaves the layout to the studio.
    pub grid: Option<(u32, u32)>,
}

impl Composition {
    /// Removes a component and its links.
    ///
    /// # Panics
    /// If there is no such position.
    pub fn remove_component(&mut self, position: usize) {
        let last = self.components.len() - 1;
        self.move_component(position, last);
        self.components.pop();
        self.links
            .retain(|link| [&link.from, &link.to].iter().all(|end| end.attachment != Attachment::Component(last)));
    }

    /// Moves a component to another place in the order. Its links stay with it.
    ///
    /// # Panics
    /// If there is no such position.
    pub fn move_component(&mut self, from: usize, to: usize) {
        let component = self.components.remove(from);
        self.components.insert(to, component);
        for end in self.links.iter_mut().flat_map(|link| [&mut link.from, &mut link.to]) {
            if let Attachment::Component(position) = &mut end.attachment {
                let without = *position - usize::from(*position > from);
                *position = if *position == from { to } else { without + usize::from(without >= to) };
            }
        }
    }
}

/// A use of one model inside another. In a draft, the name and the model may be empty.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// Unique among the components.
    pub name: String,
    /// The name of its model.
    pub model: String,
    /// Its column and row in the diagram, from 0.
    pub cell: Option<(u32, u32)>,
}

impl Component {
    /// A component of the named model.
    pub fn new(name: impl Into<String>, model: impl Into<String>) -> Self {
        Self { name: name.into(), model: model.into(), cell: None }
    }
}

/// A path for messages.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// A component's output port, or the coupled model's input port.
    pub from: LinkEnd,
    /// A component's input port, or the coupled model's output port.
    pub to: LinkEnd,
}

impl Link {
    /// A link between two ends.
    pub fn new(from: LinkEnd, to: LinkEnd) -> Self {
        Self { from, to }
    }
}

/// One end of a link.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LinkEnd {
    /// Whose port it is.
    pub attachment: Attachment,
    /// The port's name; empty in a draft.
    pub port: String,
}

impl LinkEnd {
    /// An end at the named port.
    pub fn new(attachment: Attachment, port: impl Into<String>) -> Self {
        Self { attachment, port: port.into() }
    }
}

/// What the end of a link is attached to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Attachment {
    /// The coupled model itself.
    Boundary,
    /// A component, by position, so that it needs no name yet.
    Component(usize),
    /// A name in the file that no component has.
    Unknown(String),
}
