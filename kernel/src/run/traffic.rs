//! What passes between the nodes of a model, for whoever draws that.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Listener;
use crate::engine::{Behaviour, Clock, Delivery, MessageId};
use crate::lua::Runtime;
use crate::structure::{InstanceId, TOP};
use crate::time::{Duration, Ticks};
use crate::value::Value;

/// Returns whether it wants to hear more.
pub(crate) type TrafficListener = Arc<dyn Fn(Traffic) -> bool + Send + Sync>;

/// A message that was sent, or the new size of a group. All members of a group count as one sender.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Traffic {
    /// When.
    pub time: Duration,
    /// Sources are numbered from 0 as they first appear.
    pub source: usize,
    /// For a new source, the names that lead from the top model to its node, and its output port. With no names, that is
    /// an input port of the top model; with no port, the source is a group's size.
    pub origin: Option<(Vec<String>, Option<String>)>,
    /// The start of the message's value, or the size.
    pub value: Value,
}

pub(super) struct TrafficTap {
    listener: TrafficListener,
    pub(super) is_wanted: Cell<bool>,
    /// By node and port.
    sources: RefCell<FxHashMap<(InstanceId, Option<u32>), usize>>,
    /// How many of the messages in the post it has told of.
    told: Cell<MessageId>,
}

impl TrafficTap {
    /// Once every instance has started.
    pub(super) fn new(listener: TrafficListener, lua: &Runtime) -> Self {
        let tap = Self { listener, is_wanted: Cell::new(true), sources: RefCell::default(), told: Cell::new(0) };
        let groups = (0..lua.population().fixed as InstanceId).filter(|id| lua.population().is_group(*id));
        groups.for_each(|group| tap.tell_size(lua, group, 0, Ticks::ZERO));
        tap
    }

    fn tell(&self, lua: &Runtime, (node, port): (InstanceId, Option<u32>), value: Value, now: Ticks) {
        let mut sources = self.sources.borrow_mut();
        let next = sources.len();
        let source = *sources.entry((node, port)).or_insert(next);
        let origin = (source == next).then(|| {
            let structure = lua.population().structure();
            let holders = std::iter::successors(Some(node), |id| Some(structure.instances[*id as usize].parent));
            let mut path: Vec<String> =
                holders.take_while(|id| *id != TOP).map(|id| structure.component_name(id).to_owned()).collect();
            path.reverse();
            let model = structure.model(node);
            (path, port.map(|port| (if node == TOP { &model.inputs } else { &model.outputs })[port as usize].clone()))
        });
        let goes_on =
            self.is_wanted.get() && (self.listener)(Traffic { time: now.at(lua.resolution()), source, origin, value });
        self.is_wanted.set(goes_on);
    }

    fn tell_size(&self, lua: &Runtime, group: InstanceId, leaving: usize, now: Ticks) {
        let count = lua.population().structure().group(group).map(|group| group.count() - leaving);
        if let Some(count) = count.filter(|_| lua.population().is_fixed(group)) {
            self.tell(lua, (group, None), Value::Number(count as f64), now);
        }
    }
}

impl Listener for TrafficTap {
    fn before_transition(&self, _: &Runtime, _: InstanceId) {}

    fn posted(&self, lua: &Runtime, sender: Option<InstanceId>, now: Ticks) {
        // An atomic top model has no diagram.
        while self.is_wanted.get()
            && sender != Some(TOP)
            && let Some(port) = lua.port_of(self.told.get())
        {
            let value = lua.preview(self.told.replace(self.told.get() + 1));
            self.tell(lua, (sender.map_or(TOP, |id| lua.population().node(id)), Some(port)), value, now);
        }
    }

    fn member_changed(&self, lua: &Runtime, member: InstanceId, birth: Option<MessageId>, now: Ticks) {
        let group = lua.population().structure().membership(member);
        group.into_iter().for_each(|(group, _)| self.tell_size(lua, group, usize::from(birth.is_none()), now));
    }

    fn after_transition(&self, _: &Runtime, _: InstanceId, _: bool, _: &[Delivery], _: Clock) {}

    fn discarded(&self) {
        self.told.set(0);
    }
}
