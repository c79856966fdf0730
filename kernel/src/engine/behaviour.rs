//! What the engine asks of the instances, and what it tells whoever watches.

use std::cell::Ref;

use crate::problem::{Fallible, Problem};
use crate::structure::{InstanceId, Number};
use crate::time::Ticks;

/// The times that an instance can ask about.
#[derive(Clone, Copy, Default)]
pub(crate) struct Clock {
    pub(crate) now: Ticks,
    /// Its last event; before the start if it began with an elapsed time.
    pub(crate) last: Ticks,
    /// Its planned internal transition, or forever.
    pub(crate) next: Ticks,
}

/// How an atomic instance begins.
pub(crate) struct Beginning {
    pub(crate) time_advance: Ticks,
    /// From zero to `time_advance`, and finite.
    pub(crate) elapsed: Ticks,
}

/// A message, by its position among those posted since [`Behaviour::discard_messages`].
pub(crate) type MessageId = u32;

/// A message on one port of its receiver.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Delivery {
    pub(crate) message: MessageId,
    pub(crate) port: u32,
    /// The member that it last came out of, or 0.
    pub(crate) sender: Number,
}

/// What the instances do, whether they are Lua or other programs. It also holds their messages.
///
/// Each transition returns the new time advance. In the names of the DEVS standard's core simulator:
///
/// | Standard | Here |
/// | --- | --- |
/// | `initialize` | [`Self::start`] |
/// | `nextTN` | the time advance that `start` and each transition return |
/// | `computeInputOutput` | [`Self::output`] |
/// | `sendMessages` | [`Self::port_of`], by which the engine routes each message |
/// | `putContentOnSimulator`, `applyDeltFunc` | [`Self::transition`], with its bag |
pub(crate) trait Behaviour {
    /// Runs work that calls the other methods, which may be called nowhere else.
    fn guard<T>(&self, work: impl FnOnce() -> Fallible<T>) -> Fallible<T>;
    /// Starts an instance, after its parent. Only an atomic one has a beginning.
    /// `chain` is how many causes at this instant have led to that.
    fn start(&self, id: InstanceId, now: Ticks, chain: u64) -> Fallible<Option<Beginning>>;
    /// A Classic instance's internal transition, which posts its outputs.
    fn internal(&self, id: InstanceId, clock: Clock) -> Fallible<Ticks>;
    /// A Classic instance's external transition.
    fn external(&self, id: InstanceId, delivery: Delivery, clock: Clock) -> Fallible<Ticks>;
    /// Posts the outputs of a Parallel instance that is due.
    fn output(&self, id: InstanceId, clock: Clock) -> Fallible<()>;
    /// A Parallel instance's transition: internal if it is due, external if it has a bag, confluent if both.
    fn transition(&self, id: InstanceId, is_due: bool, bag: &[Delivery], clock: Clock) -> Fallible<Ticks>;
    /// Posts one of the simulation's input messages.
    fn post_input(&self, position: usize, port: u32, now: Ticks) -> Fallible<()>;
    /// The port that a message was posted on, if there is such a message.
    fn port_of(&self, message: MessageId) -> Option<u32>;
    /// Every message has been delivered.
    fn discard_messages(&self);
    /// Ends an instance, after its components.
    fn finalize(&self, id: InstanceId, clock: Clock) -> Fallible<()>;

    fn membership(&self) -> &impl Membership;

    /// A member has started by a message, or with none has left.
    fn note_change(&self, _member: InstanceId, _birth: Option<MessageId>, _now: Ticks) {}
}

/// What groups need of the instances besides.
pub(crate) trait Membership {
    /// The members that a message is for, sorted, if it names any.
    fn address_of(&self, message: MessageId) -> Option<Ref<'_, [Number]>>;

    /// The error for a message whose address has a number that the group never gave out.
    fn unknown_member(&self, message: MessageId, group: InstanceId, number: Number) -> Box<Problem>;

    /// How many causes at this instant have led to a message. It is first raised to `least`.
    fn chain_of(&self, message: MessageId, least: u64) -> u64;

    /// Refuses a group that Initialization has left unfit to start. Returns its first size.
    fn check_group(&self, group: InstanceId) -> Fallible<u32>;

    /// Gives a member that has yet to start its own parameters, also those in the message that made it.
    fn admit(&self, member: InstanceId, birth: Option<MessageId>, now: Ticks) -> Fallible<()>;

    /// Lets go of all that is kept for an instance or a group that has been finalized.
    fn forget(&self, id: InstanceId, now: Ticks) -> Fallible<()>;
}

/// A kind of transition, with the port of its first message.
#[derive(Clone, Copy)]
pub(crate) enum Event {
    Internal,
    External(u32),
    Confluent(u32),
}

/// Sees a run, and cannot change it.
pub(crate) trait Watcher {
    /// A transition is complete.
    fn transition(&mut self, now: Ticks, id: InstanceId, event: Event);
    /// A message enters or leaves the top model.
    fn crossing(&mut self, now: Ticks, is_input: bool, delivery: Delivery) -> Fallible<()>;
}
