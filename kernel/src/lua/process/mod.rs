//! Runs a process: each activity is a Luau thread, and each transition resumes one of them.
//!
//! The books are kept by [`crate::process`]. The functions that activities call are in `library/process`.

mod leftovers;
mod view;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Stream;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::failure::{handle_error, record_error};
use super::host::Host;
use super::library::number_or_nil;
use super::ownership::{Constants, push_copy};
use super::vm::{Handle, HandleKind, Held, Item, Reference, Resumed, Site, Slot, Stack, Thread, native};
use crate::analysis::functions::ModelFunction;
use crate::engine::Delivery;
use crate::limits;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::process::{ActivityId, Outcome, Received};
use crate::structure::{InstanceId, hash_text, mix};
use crate::tab::Tab;
use crate::time::Ticks;
use crate::value::Value;

pub(super) type Process = RefCell<crate::process::Process<Slot, Body>>;

/// What keeping an item or a message costs outside Lua, with room to grow.
pub(super) const BYTES_PER_VALUE: isize = 48;

/// Threads beyond these are left to the collector when their activities end.
const IDLE_THREADS: usize = 1024;

pub(super) struct Body {
    thread: Thread,
    seed: u64,
    /// While it runs, this is the instance's, and its own is in that place.
    stream: Option<Box<Stream>>,
    /// For each line from which it has started others, how many.
    starts: SmallVec<[(u64, u64); 1]>,
    /// `None` for the Process tab itself.
    started_at: Option<Site>,
    /// What its wait needs or has brought: a test, a list of activities, an item, a message or a reason.
    pub(super) kept: Slot,
    /// Its wait gives a value, and so `nil` if it ends early.
    pub(super) wants_value: bool,
}

/// What all the processes of a run share.
pub(super) struct Processes {
    pub(super) running: Cell<ActivityId>,
    /// The running activity's place in its chain of causes, which its messages carry on. Otherwise 0.
    pub(super) chain: Cell<u64>,
    /// A function given to `wait_until` or as `where` is running.
    is_testing: Cell<bool>,
    /// Such a function has failed. It may be another activity's, so no `pcall` may hide that.
    pub(super) has_failed_test: Cell<bool>,
    /// Each with room for a stream.
    idle_threads: RefCell<Vec<(Thread, Option<Box<Stream>>)>>,
    /// A hash of each line that has started an activity.
    start_lines: RefCell<FxHashMap<Option<Site>, u64>>,
    pub(super) handle_metatable: Reference,
    timeout: Slot,
    handler: Reference,
}

impl Processes {
    pub(super) fn new(stack: Stack<'_>, handle_metatable: Reference) -> Self {
        stack.push_text("timeout");
        stack.push_native(c"handle_error", native(handle_error));
        let (timeout, handler) = (stack.hold_slot(-2), stack.reference(-1));
        stack.pop(2);
        let (running, chain, is_testing, has_failed_test, idle_threads, start_lines) = Default::default();
        Self {
            running,
            chain,
            is_testing,
            has_failed_test,
            idle_threads,
            start_lines,
            handle_metatable,
            timeout,
            handler,
        }
    }
}

impl Host {
    #[inline]
    pub(super) fn process_of(&self, id: InstanceId) -> Option<Rc<Process>> {
        self.instances.borrow()[id as usize].process.clone()
    }

    /// A test is tried at moments that the model does not choose, so it may only look.
    #[inline]
    pub(super) fn refuse_in_test(&self, function: &ModelFunction) -> Fallible<()> {
        if !self.processes.is_testing.get() {
            return Ok(());
        }
        let message = format!("{}() cannot be called in a test given to wait_until or as where.", function.name);
        Err(Problem::new(
            Code::CannotWait,
            message,
            "Let the test only look and return true or false. Act after the wait.",
        ))
    }

    /// As a person would call it: `resource "Nurses"`.
    pub(super) fn handle_as_value(&self, handle: &Handle) -> Value {
        let (process, position) = (self.process_of(handle.owner), handle.position as usize);
        Value::Opaque(
            match (handle.kind, process) {
                (HandleKind::Resource, Some(process)) => {
                    format!("resource \"{}\"", process.borrow().resources[position].name)
                }
                (HandleKind::Store, Some(process)) => format!("store \"{}\"", process.borrow().stores[position].name),
                _ => format!("activity {}", handle.number),
            }
            .into(),
        )
    }
}

/// The process of the running instance, during one of its transitions.
#[derive(Clone, Copy)]
pub(super) struct Stage<'a> {
    pub(super) host: &'a Host,
    pub(super) stack: Stack<'a>,
    pub(super) process: &'a Process,
}

impl Stage<'_> {
    /// Makes the whole frame, a function and its arguments, the first activity.
    pub(super) fn start_first(self) -> Fallible<()> {
        let identity = self.host.run.population.instance(self.host.instance.get()).identity;
        self.add_activity(mix(mix(mix(0, self.host.run.seed), identity), 0), None).map(drop)
    }

    /// As [`Self::start_first`], for the running activity.
    #[inline]
    pub(super) fn start_another(self) -> Fallible<(ActivityId, u64)> {
        let (host, site) = (self.host, self.stack.site());
        let line = *host.processes.start_lines.borrow_mut().entry(site).or_insert_with(|| {
            let Place { tab, file, line, .. } = host.place_of(site);
            mix(hash_text(file.as_deref().or(tab.map(Tab::name)).unwrap_or_default()), line.unwrap_or(0) as u64)
        });
        let mut process = self.process.borrow_mut();
        let Body { seed, starts, .. } = process.body_mut(host.processes.running.get());
        let position = starts.iter().position(|(each, _)| *each == line).unwrap_or(starts.len());
        starts.extend((position == starts.len()).then_some((line, 0)));
        starts[position].1 += 1;
        let seed = mix(mix(*seed, line), starts[position].1);
        drop(process);
        self.add_activity(seed, site)
    }

    #[inline]
    fn add_activity(self, seed: u64, started_at: Option<Site>) -> Fallible<(ActivityId, u64)> {
        let idle = self.host.processes.idle_threads.borrow_mut().pop();
        let (thread, mut stream) = idle.unwrap_or_else(|| (self.stack.new_thread(), None));
        if !self.stack.move_all_to(self.stack.of(thread)) {
            return Err(limits::system_has_no_memory());
        }
        match &mut stream {
            Some(stream) => **stream = Stream::seed_from_u64(seed),
            None => stream = Some(Box::new(Stream::seed_from_u64(seed))),
        }
        let starts = SmallVec::new();
        let body = Body { thread, seed, stream, starts, started_at, kept: Slot::NIL, wants_value: false };
        Ok(self.process.borrow_mut().start(body))
    }

    /// Gives an activity a value that is held, in place of the one that it had.
    #[inline]
    pub(super) fn keep(self, id: ActivityId, value: Slot) {
        self.stack.release(self.take_kept(id, value));
    }

    #[inline]
    pub(super) fn take_kept(self, id: ActivityId, instead: Slot) -> Slot {
        std::mem::replace(&mut self.process.borrow_mut().body_mut(id).kept, instead)
    }

    /// Trades the instance's random stream for the activity's, or back.
    #[inline(always)]
    fn swap_streams(self, id: ActivityId) {
        let (mut streams, mut process) = (self.host.streams.borrow_mut(), self.process.borrow_mut());
        std::mem::swap(streams.of(self.host.instance.get()), &mut process.body_mut(id).stream);
    }

    /// Whether the test that the activity keeps accepts the value. With no test, it does.
    pub(super) fn passes(self, id: ActivityId, value: Option<Slot>) -> Fallible<bool> {
        let (Self { host, stack, .. }, test) = (self, self.process.borrow().activity(id).body.kept);
        if !test.is_object() {
            return Ok(true);
        }
        let top = stack.top();
        stack.push_all([host.processes.handler.into(), test]);
        value.into_iter().for_each(|value| stack.push(value));
        // The running activity's stream is in the instance's place already.
        let needs_stream = host.processes.chain.get() == 0 || host.processes.running.get() != id;
        let swap = || needs_stream.then(|| self.swap_streams(id));
        host.processes.is_testing.set(true);
        swap();
        if !stack.protected_call(stack.top() - top - 2, Some(1), top + 1) {
            host.processes.has_failed_test.set(true);
            return Err(host.take_failure());
        }
        swap();
        host.processes.is_testing.set(false);
        let passes = !matches!(stack.get(-1), Item::Nil | Item::Boolean(false));
        stack.set_top(top);
        Ok(passes)
    }

    /// An internal transition. Returns the time advance.
    #[inline]
    pub(super) fn wake(self) -> Fallible<Ticks> {
        let now = self.host.clock.get().now;
        if self.process.borrow().is_shift_due(now) {
            let changed = self.process.borrow_mut().change_shifts(now);
            return changed.map_err(|problem| self.host.locate(problem, None)).and_then(|()| self.end_transition());
        }
        let woken = self.process.borrow_mut().wake();
        let (id, outcome) = woken.map_err(|problem| self.host.locate(problem, None))?;
        let chain = self.process.borrow().chain();
        if chain > self.host.run.max_instant_transitions {
            return Err(self.endless_chain(id));
        }
        let goes_on = outcome != Outcome::Doubtful || {
            let holds = self.passes(id, None).map_err(|problem| self.with_start(problem, id))?;
            self.process.borrow_mut().settle_doubt(id, holds);
            holds
        };
        if goes_on {
            self.resume(id, outcome, chain)?;
        }
        self.end_transition()
    }

    #[inline]
    fn resume(self, id: ActivityId, outcome: Outcome, chain: u64) -> Fallible<()> {
        let (Self { host, stack, .. }, thread) = (self, self.process.borrow().activity(id).body.thread);
        let (own, values) = (stack.of(thread), self.push_results(stack.of(thread), id, outcome));
        host.processes.running.set(id);
        host.processes.chain.set(chain);
        self.swap_streams(id);
        let resumed = own.resume(stack, values);
        self.swap_streams(id);
        host.processes.chain.set(0);
        match resumed {
            Resumed::Waits => Ok(()),
            Resumed::Ended => {
                own.set_top(0);
                match host.processes.idle_threads.borrow_mut() {
                    mut idle if idle.len() < IDLE_THREADS => {
                        idle.push((thread, self.process.borrow_mut().body_mut(id).stream.take()))
                    }
                    _ => stack.release_thread(thread),
                }
                self.process.borrow_mut().finish(id).map_err(|problem| host.locate(problem, None))
            }
            Resumed::Failed => {
                record_error(host, own, -1);
                Err(self.with_start(host.take_failure(), id))
            }
        }
    }

    /// Gives a thread what its wait returns, and counts that.
    #[inline]
    fn push_results(self, own: Stack<'_>, id: ActivityId, outcome: Outcome) -> i32 {
        let (kept, top) = (self.take_kept(id, Slot::NIL), own.top());
        let wants_value = self.process.borrow().activity(id).body.wants_value;
        let failure = Slot::from(if wants_value { Held::Nil } else { Held::Boolean(false) });
        match outcome {
            Outcome::Started => return top - 1,
            Outcome::Ended(position) if wants_value => {
                own.push(kept);
                own.table(-1).into_iter().for_each(|list| own.push_element(list, position as i32 + 1));
                own.replace(-2);
            }
            Outcome::Done | Outcome::Doubtful | Outcome::Ended(_) => own.push(Held::Boolean(true)),
            Outcome::Item => own.push(kept),
            Outcome::Message(port, sender) => own.push_all([self.port_name(port), kept, number_or_nil(sender).into()]),
            Outcome::TimedOut => own.push_all([failure, self.host.processes.timeout]),
            Outcome::Interrupted => own.push_all([failure, kept]),
        }
        self.stack.release(kept);
        own.top() - top
    }

    pub(super) fn port_name(self, port: u32) -> Slot {
        self.host.loaded_model(self.host.instance.get()).input_names[port as usize].into()
    }

    /// An external transition. Returns the time advance.
    pub(super) fn receive(self, Delivery { message, port, sender }: Delivery) -> Fallible<Ticks> {
        let Self { host, stack, .. } = self;
        stack.push(host.post.value_of(message).0);
        push_copy(host, stack, -1, Constants::Shared)?;
        let value = stack.hold_slot(-1);
        stack.pop(2);
        let (now, chain) = (host.clock.get().now, host.post.lengthen_chain(message, 0));
        let receiver = self.process.borrow_mut().deliver(Received { port, value, sender }, now, chain)?;
        match receiver {
            Some(id) => self.keep(id, value),
            None => self.count_value().map_err(|problem| host.locate(problem, None))?,
        }
        self.end_transition()
    }

    /// Holds one more value that is kept outside Lua to the memory limit.
    pub(super) fn count_value(self) -> Fallible<()> {
        self.host.memory.count_outside(BYTES_PER_VALUE);
        if self.host.memory.collect_if_due(self.stack) { Ok(()) } else { Err(self.host.out_of_memory()) }
    }

    #[inline(always)]
    fn end_transition(self) -> Fallible<Ticks> {
        if self.process.borrow().has_testers() {
            self.try_conditions()?;
        }
        Ok(self.process.borrow_mut().time_advance())
    }

    fn try_conditions(self) -> Fallible<()> {
        let tester_after = |ticket| self.process.borrow().tester_after(ticket);
        let mut next = tester_after(0);
        while let Some((ticket, id)) = next {
            if self.passes(id, None).map_err(|problem| self.with_start(problem, id))? {
                self.process.borrow_mut().meet_condition(id);
            }
            next = tester_after(ticket);
        }
        Ok(())
    }

    /// Where an activity waits, or else where it was started.
    fn site_of(self, id: ActivityId) -> Option<Site> {
        let process = self.process.borrow();
        let Body { thread, started_at, .. } = &process.activity(id).body;
        self.stack.of(*thread).site().or(*started_at)
    }

    /// Adds the line that started the activity in which the problem arose.
    #[cold]
    fn with_start(self, mut problem: Box<Problem>, id: ActivityId) -> Box<Problem> {
        let site = self.process.borrow().activity(id).body.started_at;
        if let (Some(_), false) = (site, matches!(problem.code, Code::Stopped | Code::Timeout)) {
            let start = self.host.place_of(site);
            let end = if problem.message.ends_with(['.', '!', '?']) { "" } else { "." };
            problem.message += &format!("{end} This activity was started at {}.", line_in(&start));
            if problem.place.line.is_none() {
                (problem.place.tab, problem.place.file, problem.place.line) = (start.tab, start.file, start.line);
            }
        }
        problem
    }

    #[cold]
    fn endless_chain(self, id: ActivityId) -> Box<Problem> {
        let limit = self.host.run.max_instant_transitions;
        let message = format!("Time stands still: {limit} wake-ups at one instant have each caused the next.");
        let hint = "Let the loop wait for more than duration(0); a duration under half a tick also rounds to 0. If so many are intended, raise the limit in the simulation's Options.";
        self.host.locate(Problem::new(Code::ZeroTimeLoop, message, hint), self.site_of(id))
    }
}

/// Releases all that the process of a member holds, when that leaves.
pub(super) fn let_go(host: &Host, stack: Stack<'_>, process: &crate::process::Process<Slot, Body>) {
    for (_, activity) in process.activities() {
        stack.release(activity.body.kept);
        stack.release_thread(activity.body.thread);
    }
    for value in process.stores.iter().flat_map(|store| &store.items).chain(process.inbox.values()) {
        stack.release(*value);
        host.memory.count_outside(-BYTES_PER_VALUE);
    }
}

/// "line 12 of Process".
fn line_in(place: &Place) -> String {
    let source = place.file.as_deref().or(place.tab.map(Tab::name)).unwrap_or(Tab::Process.name());
    place.line.map_or_else(|| source.to_owned(), |line| format!("line {line} of {source}"))
}
