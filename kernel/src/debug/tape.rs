//! Listens in between the engine and the instances. A run without a debugger has none of this in its way.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Instance;
use super::record::{Entry, Kind, Passage, Terminal};
use crate::engine::{Behaviour, Clock, Delivery, Membership, MessageId};
use crate::lua::{Image, Runtime};
use crate::run::{Direction, Listener};
use crate::structure::{InstanceId, Routes, Search, Target};
use crate::time::Ticks;

/// How many entries the record keeps.
pub(super) const RECORDED: usize = 1_000;

/// How many values may still be copied in this move, to tell afterwards what the latest transition changed.
#[derive(Clone, Copy, Default)]
pub(super) struct CopyBudget(usize);

impl CopyBudget {
    /// What a transition that may meet a breakpoint gets, when the budget is used up.
    const AT_BREAKPOINT: usize = 100;

    pub(super) fn full() -> Self {
        Self(300_000)
    }
}

/// A message of the top model that the debugger is going to.
#[derive(Clone, Copy)]
pub(super) struct Sought {
    pub(super) time: Ticks,
    pub(super) direction: Direction,
    pub(super) port: u32,
    /// How many like it are still to pass.
    pub(super) earlier: usize,
    /// Known once it has been sent.
    pub(super) message: Option<(Terminal, MessageId)>,
}

/// The latest transition that was recorded.
#[derive(Default)]
pub(super) struct Latest {
    pub(super) instance: InstanceId,
    /// It sent the output that is sought, or received the input.
    pub(super) is_sought: bool,
    pub(super) sent: Vec<Terminal>,
    pub(super) received: Vec<(Terminal, Terminal)>,
}

#[derive(Default)]
pub(super) struct Tape {
    pub(super) routes: Option<Routes>,
    pub(super) position: u64,
    pub(super) time: Ticks,
    /// The sender of each message that has been posted, by its [`MessageId`]. They are in component order.
    pub(super) senders: Vec<Terminal>,
    /// With groups: the receivers of those messages, where each one's end, and each sender's first message.
    found: Vec<Target>,
    found_ends: Vec<usize>,
    first_messages: FxHashMap<InstanceId, usize>,
    /// How many deliveries of them have been made.
    pub(super) delivered: usize,
    pub(super) is_recording: bool,
    pub(super) record: VecDeque<Entry>,
    pub(super) latest: Latest,
    /// The state of the instance that made the latest transition, from just before it.
    pub(super) before: Option<(InstanceId, Image)>,
    pub(super) copy_budget: CopyBudget,
    /// The parts of the fixed tree in which a transition may meet a breakpoint.
    pub(super) watched: Vec<Range<InstanceId>>,
    pub(super) sought: Option<Sought>,
}

impl Tape {
    pub(super) fn new(routes: Option<Routes>) -> Self {
        Self { routes, copy_budget: CopyBudget::full(), ..Self::default() }
    }

    /// Where a message goes, in the order of delivery. A group's port `new` is left out.
    pub(super) fn receivers(&self, message: MessageId) -> impl Iterator<Item = Terminal> + use<'_> {
        self.targets(message).iter().filter(|target| target.instance != Target::BIRTH).map(|target| Terminal {
            instance: (target.instance != Target::OUTSIDE).then_some(Instance(target.instance)),
            port: target.port,
        })
    }

    fn targets(&self, message: MessageId) -> &[Target] {
        let (from, position) = (self.senders[message as usize], message as usize);
        if let Some(end) = self.found_ends.get(position) {
            return &self.found[position.checked_sub(1).map_or(0, |before| self.found_ends[before])..*end];
        }
        self.routes.as_ref().map_or(&[][..], |routes| match from.instance {
            Some(sender) => &routes.targets[routes.of_output(sender.0, from.port)],
            None => &routes.targets[routes.of_input(from.port)],
        })
    }

    #[inline(never)]
    fn search(&mut self, lua: &Runtime, from: Terminal) {
        let (message, sender) = (self.senders.len() - 1, from.instance.map_or(Target::OUTSIDE, |instance| instance.0));
        let address = lua.address_of(message as MessageId);
        Search::run(&lua.population().structure(), &[], (sender, from.port), address.as_deref(), &mut self.found);
        self.found_ends.push(self.found.len());
        self.first_messages.entry(sender).or_insert(message);
    }

    pub(super) fn close_step(&mut self, has_stepped: bool, fingerprint: u64, printed: String) {
        if !self.is_recording {
            self.record.clear();
            self.before = None;
        } else if let Some(entry) =
            self.record.iter_mut().rfind(|entry| entry.kind.is_transition()).filter(|_| has_stepped)
        {
            (entry.fingerprint, entry.printed) = (fingerprint, printed);
        }
    }

    pub(super) fn fingerprint_at(&self, position: u64) -> Option<u64> {
        self.record
            .iter()
            .rfind(|entry| entry.position == position && entry.kind.is_transition())
            .map(|entry| entry.fingerprint)
    }

    #[cold]
    fn seek(&mut self, mut sought: Sought, from: Terminal) {
        let exit = Terminal { instance: None, port: sought.port };
        let crossings = match sought.direction {
            Direction::Input => usize::from(from == exit),
            Direction::Output => self.receivers(self.senders.len() as MessageId - 1).filter(|to| *to == exit).count(),
        };
        match sought.earlier.checked_sub(crossings) {
            Some(earlier) => sought.earlier = earlier,
            None => sought.message = Some((from, self.senders.len() as MessageId - 1)),
        }
        self.sought = Some(sought);
    }

    #[inline(never)]
    fn take_image(&mut self, lua: &Runtime, id: InstanceId) {
        let is_watched = self.watched.iter().any(|range| range.contains(&lua.population().node(id)));
        let budget = self.copy_budget.0.max(if is_watched { CopyBudget::AT_BREAKPOINT } else { 0 });
        self.before = (budget > 0).then(|| lua.image(id, budget)).flatten().map(|image| (id, image));
        self.copy_budget.0 = self.copy_budget.0.saturating_sub(self.before.as_ref().map_or(1, |(_, image)| image.cost));
    }

    #[inline(never)]
    fn record_transition(&mut self, lua: &Runtime, id: InstanceId, is_due: bool, bag: &[Delivery]) {
        let kind = match (is_due, bag.is_empty()) {
            (true, true) => Kind::Internal,
            (true, false) => Kind::Confluent,
            (false, _) => Kind::External,
        };
        let is_sought =
            self.sought.and_then(|sought| sought.message).is_some_and(|(from, message)| match from.instance {
                Some(sender) => is_due && sender.0 == id,
                None => {
                    bag.iter().any(|delivery| delivery.message == message && self.senders[message as usize] == from)
                }
            });
        let mut latest = Latest { instance: id, is_sought, ..std::mem::take(&mut self.latest) };
        latest.sent.clear();
        latest.received.clear();
        let (instance, mut record) = (Instance(id), std::mem::take(&mut self.record));
        let (position, time) = (self.position, self.time.at(lua.resolution()));
        let mut add = |passage: Option<Passage>| {
            if record.len() == RECORDED {
                record.pop_front();
            }
            record.push_back(Entry { position, time, instance, kind, passage, printed: String::new(), fingerprint: 0 });
        };
        let mut is_entered = false;
        let mut add_message = |message: MessageId, to: Option<Terminal>| {
            add(Some(Passage { from: self.senders[message as usize], to, value: lua.preview(message) }));
            is_entered = true;
        };
        let first = match lua.population().has_groups {
            true => self.first_messages.get(&id).copied().unwrap_or(self.senders.len()),
            false => self.senders.partition_point(|from| from.instance < Some(instance)),
        };
        let sent = self.senders[first..].iter().take_while(|from| is_due && from.instance == Some(instance));
        for (message, from) in (first as MessageId..).zip(sent) {
            latest.sent.push(*from);
            if self.targets(message).is_empty() {
                add_message(message, None);
            }
            self.receivers(message).filter(|to| to.instance.is_none()).for_each(|to| add_message(message, Some(to)));
        }
        for delivery in bag {
            let to = Terminal { instance: Some(instance), port: delivery.port };
            latest.received.push((self.senders[delivery.message as usize], to));
            add_message(delivery.message, Some(to));
        }
        if !is_entered {
            add(None);
        }
        (self.latest, self.record) = (latest, record);
    }
}

pub(super) struct TapeListener<'a>(&'a RefCell<Tape>);

impl<'a> TapeListener<'a> {
    pub(super) fn over(tape: &'a RefCell<Tape>) -> Self {
        Self(tape)
    }
}

impl Listener for TapeListener<'_> {
    #[inline(always)]
    fn before_transition(&self, lua: &Runtime, id: InstanceId) {
        let mut tape = self.0.borrow_mut();
        if tape.is_recording {
            tape.take_image(lua, id);
        }
    }

    #[inline(always)]
    fn posted(&self, lua: &Runtime, sender: Option<InstanceId>, now: Ticks) {
        let mut tape = self.0.borrow_mut();
        while let Some(port) = lua.port_of(tape.senders.len() as MessageId) {
            let from = Terminal { instance: sender.map(Instance), port };
            tape.senders.push(from);
            if lua.population().has_groups {
                tape.search(lua, from);
            }
            if let Some(sought) = tape.sought.filter(|sought| sought.time == now && sought.message.is_none()) {
                tape.seek(sought, from);
            }
        }
    }

    #[inline(always)]
    fn after_transition(&self, lua: &Runtime, id: InstanceId, is_due: bool, bag: &[Delivery], clock: Clock) {
        let mut tape = self.0.borrow_mut();
        (tape.position, tape.time, tape.delivered) = (tape.position + 1, clock.now, tape.delivered + bag.len());
        if tape.is_recording {
            tape.record_transition(lua, id, is_due, bag);
        }
    }

    #[inline(always)]
    fn discarded(&self) {
        let mut tape = self.0.borrow_mut();
        tape.senders.clear();
        tape.delivered = 0;
        if !tape.found_ends.is_empty() {
            tape.found.clear();
            tape.found_ends.clear();
            tape.first_messages = FxHashMap::default();
        }
    }

    fn member_changed(&self, lua: &Runtime, member: InstanceId, birth: Option<MessageId>, now: Ticks) {
        let mut tape = self.0.borrow_mut();
        tape.time = now;
        let Some((group, _)) = lua.population().structure().membership(member).filter(|_| tape.is_recording) else {
            return;
        };
        let to = Terminal { instance: Some(Instance(group)), port: lua.population().model(group).inputs.len() as u32 };
        let passage = birth.map(|message| Passage {
            from: tape.senders[message as usize],
            to: Some(to),
            value: lua.preview(message),
        });
        let (position, time, kind) =
            (tape.position, now.at(lua.resolution()), if birth.is_some() { Kind::Birth } else { Kind::Departure });
        if tape.record.len() == RECORDED {
            tape.record.pop_front();
        }
        tape.record.push_back(Entry {
            position,
            time,
            instance: Instance(member),
            kind,
            passage,
            printed: String::new(),
            fingerprint: 0,
        });
    }
}
