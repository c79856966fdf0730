//! What can be seen of a run while it goes on.

use crate::engine::Watcher;
use crate::lua::Runtime;
use crate::problem::Fallible;
use crate::structure::{InstanceId, Structure, TOP, mix};
use crate::time::{Duration, Ticks, Unit};
use crate::value::Value;

/// Watches a run. Watching never changes the results.
///
/// `()` watches nothing, and a `Vec<Message>` collects the messages.
pub trait Observer {
    /// Whether to call [`Observer::message`]. Copying a message's value takes time.
    fn wants_messages(&self) -> bool {
        true
    }

    /// A message entered or left the top model.
    fn message(&mut self, _message: Message) {}

    /// An atomic instance finished a transition.
    fn transition(&mut self, _transition: Transition<'_>) {}
}

impl Observer for () {
    fn wants_messages(&self) -> bool {
        false
    }
}

impl Observer for Vec<Message> {
    fn message(&mut self, message: Message) {
        self.push(message);
    }
}

/// Which way a message crossed the top model's boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// In.
    Input,
    /// Out.
    Output,
}

impl Direction {
    /// "input" or "output".
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
        }
    }
}

/// A message of the top model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Message {
    /// When it crossed.
    pub time: Duration,
    /// Which way.
    pub direction: Direction,
    /// The name of the port.
    pub port: String,
    /// Its value at that moment.
    pub value: Value,
}

/// A line that a model printed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Print {
    /// When.
    pub time: Duration,
    /// The path of the instance, with " / " between its names; the model's name for the top one.
    pub component: String,
    /// What it printed.
    pub text: String,
}

/// One transition of one atomic instance.
#[derive(Clone, Copy)]
pub struct Transition<'a> {
    structure: &'a Structure,
    time: Duration,
    id: InstanceId,
    port: Option<u32>,
}

impl<'a> Transition<'a> {
    /// When it happened.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// The names that lead from the top model to the instance.
    pub fn component(&self) -> Vec<String> {
        self.structure.path(self.id)
    }

    /// The name of the instance's model.
    pub fn model(&self) -> &'a str {
        &self.structure.model(self.id).name
    }

    /// "internal" or "external".
    pub fn kind(&self) -> &'static str {
        if self.port.is_some() { "external" } else { "internal" }
    }

    /// The port on which an external transition received its message.
    pub fn port(&self) -> Option<&'a str> {
        self.port.map(|port| self.structure.model(self.id).inputs[port as usize].as_str())
    }
}

/// What every run counts.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) internal: u64,
    pub(super) external: u64,
    pub(super) fingerprint: u64,
}

/// Passes what the engine sees on to the tally and the observer.
pub(super) struct Relay<'a, O> {
    pub(super) structure: &'a Structure,
    pub(super) resolution: Unit,
    pub(super) tally: &'a mut Tally,
    pub(super) observer: &'a mut O,
}

impl<O: Observer> Watcher<Runtime> for Relay<'_, O> {
    #[inline]
    fn transition(&mut self, now: Ticks, id: InstanceId, port: Option<u32>) {
        let is_external = u64::from(port.is_some());
        self.tally.external += is_external;
        self.tally.internal += 1 - is_external;
        let event = mix(self.structure.instances[id as usize].identity, now.0.cast_unsigned() << 1 | is_external);
        self.tally.fingerprint = mix(self.tally.fingerprint, event);
        self.observer.transition(Transition { structure: self.structure, time: now.at(self.resolution), id, port });
    }

    fn crossing(&mut self, now: Ticks, is_input: bool, port: u32, runtime: &Runtime) -> Fallible<()> {
        if self.observer.wants_messages() {
            let model = self.structure.model(TOP);
            let (direction, ports) =
                if is_input { (Direction::Input, &model.inputs) } else { (Direction::Output, &model.outputs) };
            self.observer.message(Message {
                time: now.at(self.resolution),
                direction,
                port: ports[port as usize].clone(),
                value: runtime.message()?,
            });
        }
        Ok(())
    }
}
