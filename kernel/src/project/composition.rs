//! Components and links.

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
    /// It stands for any number of copies of its model, which Initialization sets.
    pub is_group: bool,
}

impl Component {
    /// The input port that every group has besides its model's. Each message there makes a member.
    pub const NEW: &'static str = "new";

    /// Whether a name in a path means it, or one of its members as `People[7]` does. Then that member's number.
    pub(crate) fn number_in(&self, name: &str) -> Option<Option<u32>> {
        match name.strip_prefix(self.name.as_str())? {
            "" => Some(None),
            rest => {
                let digits = rest.strip_prefix('[')?.strip_suffix(']').filter(|_| self.is_group)?;
                digits.parse().ok().filter(|number| *number > 0).map(Some)
            }
        }
    }
    /// A component of the named model.
    pub fn new(name: impl Into<String>, model: impl Into<String>) -> Self {
        Self { name: name.into(), model: model.into(), cell: None, is_group: false }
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
