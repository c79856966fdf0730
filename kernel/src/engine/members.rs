//! Groups in the order of events: starting members, finding a message's receivers, births and departures.

use std::ops::Range;

use super::{Behaviour, Clock, Engine, Membership, MessageId, Timing};
use crate::limits;
use crate::problem::{Code, Fallible, Place, Problem};
use crate::structure::{InstanceId, Search, Target};
use crate::time::Ticks;

impl Engine {
    /// Starts an instance and all that is inside it, each after its parent.
    pub(super) fn start_below(&mut self, root: InstanceId, chain: u64, behaviour: &impl Behaviour) -> Fallible<()> {
        let (mut id, end) = (root, self.population.structure().end_of(root));
        while id < end {
            if self.population.is_group(id) {
                self.start_group(id, chain, behaviour)?;
                id = self.population.structure().end_of(id);
                continue;
            }
            if let Some(beginning) = behaviour.start(id, self.now, chain)? {
                self.plan(id, Ticks(self.now.0 - beginning.elapsed.0), beginning.time_advance, chain);
            }
            id += 1;
        }
        Ok(())
    }

    fn start_group(&mut self, group: InstanceId, chain: u64, behaviour: &impl Behaviour) -> Fallible<()> {
        let size = behaviour.membership().check_group(group)?;
        let members: Vec<InstanceId> = (0..size).map(|_| self.add_member(group)).collect();
        members.into_iter().try_for_each(|member| {
            behaviour.membership().admit(member, None, self.now)?;
            self.start_below(member, chain, behaviour)
        })
    }

    fn add_member(&mut self, group: InstanceId) -> InstanceId {
        let member = self.population.change(|structure| structure.add_member(group));
        let structure = self.population.structure();
        self.timings.resize(structure.instances.len(), Timing::idle(structure.model(member)));
        self.cycle.make_room(structure.instances.len());
        for id in member..structure.end_of(member) {
            self.timings[id as usize] = Timing::idle(structure.model(id));
            self.queue.add_member(id, structure.order_key(id));
        }
        member
    }

    /// The positions in the list of targets for a message. `sender` may be [`Target::OUTSIDE`].
    #[inline(always)]
    pub(super) fn targets_of(
        &mut self,
        message: MessageId,
        (sender, port): (InstanceId, u32),
        behaviour: &impl Behaviour,
    ) -> Fallible<Range<usize>> {
        match sender {
            _ if self.has_groups => self.search(message, (sender, port), behaviour.membership()),
            Target::OUTSIDE => Ok(self.routes.of_input(port)),
            _ => Ok(self.routes.of_output(sender, port)),
        }
    }

    #[inline(never)]
    fn search(
        &mut self,
        message: MessageId,
        from: (InstanceId, u32),
        membership: &impl Membership,
    ) -> Fallible<Range<usize>> {
        // A process keeps count of its own chains. For any other, each transition at one instant follows from the last.
        if let Some(timing) = self.timings.get(from.0 as usize).filter(|timing| !timing.is_process) {
            membership.chain_of(message, self.instant_transitions(from.0) + u64::from(timing.is_due));
        }
        let (structure, address) = (self.population.structure(), membership.address_of(message));
        self.routes.targets.clear();
        let search = Search::run(&structure, &self.taps, from, address.as_deref(), &mut self.routes.targets);
        if let Some((group, number)) = search.unknown {
            return Err(membership.unknown_member(message, group, number));
        }
        if search.is_cut_short() {
            let message = format!("One message would have more than {} million receivers.", limits::ROUTES / 1_000_000);
            return Err(Problem::new(
                Code::TooLarge,
                message,
                "Send it to fewer, with output_to or by setting neighbours.",
            ));
        }
        for group in search.lost {
            self.lost.entry(structure.instances[group as usize].node).or_insert((0, self.now)).0 += 1;
        }
        Ok(0..self.routes.targets.len())
    }

    #[cold]
    pub(super) fn give_birth(
        &mut self,
        group: InstanceId,
        message: MessageId,
        behaviour: &impl Behaviour,
    ) -> Fallible<()> {
        let (membership, time) = (behaviour.membership(), Some(self.now.at(self.schedule.resolution)));
        let chain = membership.chain_of(message, 0);
        let planned = self.population.change(|structure| structure.plan_birth(group));
        planned.map_err(|problem| problem.at(Place { time, ..self.place_of_group(group) }))?;
        let member = self.add_member(group);
        membership.admit(member, Some(message), self.now)?;
        self.start_below(member, chain, behaviour)?;
        behaviour.note_change(member, Some(message), self.now);
        Ok(())
    }

    /// Its node in the diagram of the model that holds it.
    fn place_of_group(&self, group: InstanceId) -> Place {
        let own = self.population.instance(group);
        Place {
            node: Some(own.position as usize),
            component: self.population.path(group),
            ..self.population.place(own.parent)
        }
    }

    /// Ends the members that have called `leave`.
    #[inline(never)]
    pub(super) fn let_leave(&mut self, behaviour: &impl Behaviour) -> Fallible<()> {
        if self.population.leavers.borrow().is_empty() {
            return Ok(());
        }
        for member in self.population.leavers.take() {
            if self.population.instance(member).has_left {
                continue;
            }
            self.finalize_below(member, behaviour)?;
            let mut all = smallvec::SmallVec::<[InstanceId; 4]>::new();
            self.population.structure().for_each_below(member, &mut |id| all.push(id));
            for id in all {
                self.plan(id, self.now, Ticks::FOREVER, 0);
                behaviour.membership().forget(id, self.now)?;
            }
            behaviour.note_change(member, None, self.now);
            self.population.change(|structure| structure.remove_member(member));
        }
        Ok(())
    }

    /// Finalizes each instance after its components. Returns the latest last event and the earliest next one inside.
    pub(super) fn finalize_below(
        &self,
        id: InstanceId,
        behaviour: &impl Behaviour,
    ) -> Fallible<(Option<Ticks>, Ticks)> {
        let inside: Vec<InstanceId> = match self.population.is_group(id) {
            true => self.population.structure().members(id).collect(),
            false => (0..self.population.model(id).components().len())
                .map(|position| self.population.child(id, position))
                .collect(),
        };
        let Clock { last, next, .. } = self.clock(id);
        let runs = !self.population.is_group(id);
        let (mut last, mut next) = ((runs && self.population.is_atomic(id)).then_some(last), next.max(self.now));
        for inner in inside {
            let (inner_last, inner_next) = self.finalize_below(inner, behaviour)?;
            (last, next) = (last.max(inner_last), next.min(inner_next));
        }
        if runs {
            behaviour.finalize(id, Clock { now: self.now, last: last.unwrap_or_default(), next })?;
        }
        Ok((last, next))
    }

    /// A warning for each group in which messages were addressed to members that had left.
    pub(crate) fn lost_messages(&self) -> impl Iterator<Item = Problem> {
        self.lost.iter().map(|(group, (count, first))| {
            let messages = if *count == 1 { "1 message was".to_owned() } else { format!("{count} messages were") };
            let message = format!(
                "{messages} for members of \"{}\" that had left, and reached nobody.",
                self.population.full_name(*group)
            );
            let hint =
                "If a member may be gone by the time of a reply, that is as intended. If not, let it leave later.";
            let place = Place { time: Some(first.at(self.schedule.resolution)), ..self.place_of_group(*group) };
            *Problem::new(Code::LostMessages, message, hint).into_warning().at(place)
        })
    }
}
