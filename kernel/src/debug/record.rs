//! Who sent what to whom.

use super::Instance;
use crate::time::Duration;
use crate::value::Value;

/// A kind of transition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Its time advance ended.
    #[default]
    Internal,
    /// It received input.
    External,
    /// Both at once.
    Confluent,
    /// No transition: the member was made by the entry's message.
    Birth,
    /// No transition: the member left.
    Departure,
}

impl Kind {
    /// False for a birth and a departure.
    pub fn is_transition(self) -> bool {
        !matches!(self, Self::Birth | Self::Departure)
    }
}

/// One end of a message's way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Terminal {
    /// An atomic instance, or a group for its port `new`; `None` is the world outside the top model.
    pub instance: Option<Instance>,
    /// A position among the instance's ports, or for the outside among the top model's.
    pub(super) port: u32,
}

/// A message on its way to one receiver.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Passage {
    /// Where it was sent.
    pub from: Terminal,
    /// Where it arrives; `None` if no link takes it anywhere.
    pub to: Option<Terminal>,
    /// The start of its value. What is left out reads "…".
    pub value: Value,
}

/// A line of the record: a transition, with one message that it received, or that it sent to no instance.
/// A transition has an entry for each such message, and at least one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The debugger's position just after the transition.
    pub position: u64,
    /// When it happened.
    pub time: Duration,
    /// Who made it.
    pub instance: Instance,
    /// Its kind.
    pub kind: Kind,
    /// The message.
    pub passage: Option<Passage>,
    /// The start of what the transition printed, in its last entry.
    pub printed: String,
    pub(super) fingerprint: u64,
}
