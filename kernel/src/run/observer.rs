//! What can be seen of a run while it goes on.

use super::probing::Probing;
use crate::engine::{Delivery, Event, Watcher};
use crate::lua::Runtime;
use crate::problem::Fallible;
use crate::structure::{InstanceId, Population, Structure, TOP, mix};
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

    /// Whether [`Observer::transition`] is of any use. A run that need not call it is a little faster.
    fn wants_transitions(&self) -> bool {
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

    fn wants_transitions(&self) -> bool {
        false
    }
}

impl Observer for Vec<Message> {
    fn wants_transitions(&self) -> bool {
        false
    }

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
    /// The name of the port, or the [title](crate::Project::probe_titles) of the probe.
    pub port: String,
    /// Its value at that moment.
    pub value: Value,
    /// It is what a [`Probe`](crate::Probe) saw inside the model, and counts as an output.
    pub is_probe: bool,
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
    event: Event,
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

    /// "internal", "external" or "confluent".
    pub fn kind(&self) -> &'static str {
        match self.event {
            Event::Internal => "internal",
            Event::External(_) => "external",
            Event::Confluent(_) => "confluent",
        }
    }

    /// The port on which it received its message, or the first message of its bag.
    pub fn port(&self) -> Option<&'a str> {
        let (Event::External(port) | Event::Confluent(port)) = self.event else { return None };
        Some(&self.structure.model(self.id).inputs[port as usize])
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
/// It is the same type for every observer, so the engine is compiled once, here, and not in each program that uses it.
pub(super) struct Relay<'a> {
    pub(super) population: &'a Population,
    pub(super) resolution: Unit,
    pub(super) lua: &'a Runtime,
    pub(super) probing: &'a Probing,
    pub(super) tally: &'a mut Tally,
    pub(super) observer: &'a mut dyn Observer,
    pub(super) wants_transitions: bool,
}

impl Watcher for Relay<'_> {
    #[inline(always)]
    fn transition(&mut self, now: Ticks, id: InstanceId, event: Event) {
        let (tally, identity) = (&mut *self.tally, self.population.instance(id).identity);
        let mut fold = |is_external: u64| {
            tally.fingerprint = mix(tally.fingerprint, mix(identity, now.0.cast_unsigned() << 1 | is_external));
        };
        if !matches!(event, Event::External(_)) {
            tally.internal += 1;
            fold(0);
        }
        if !matches!(event, Event::Internal) {
            tally.external += 1;
            fold(1);
        }
        if self.wants_transitions {
            let time = now.at(self.resolution);
            self.observer.transition(Transition { structure: &self.population.structure(), time, id, event });
        }
        self.probing.after_transition(id, self.lua, now, self.observer);
    }

    #[inline]
    fn crossing(&mut self, now: Ticks, is_input: bool, Delivery { message, port, .. }: Delivery) -> Fallible<()> {
        if self.observer.wants_messages() {
            let model = self.population.model(TOP);
            let (direction, ports) =
                if is_input { (Direction::Input, &model.inputs) } else { (Direction::Output, &model.outputs) };
            let probe = (port as usize).checked_sub(ports.len());
            self.observer.message(Message {
                time: now.at(self.resolution),
                direction,
                port: probe.map_or_else(|| &ports[port as usize], |probe| &self.probing.titles[probe]).clone(),
                is_probe: probe.is_some(),
                value: self.lua.message(message)?,
            });
        }
        Ok(())
    }
}
