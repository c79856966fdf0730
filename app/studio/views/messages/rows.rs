//! The planned inputs and the recorded outputs as one list, which is never built.

use std::collections::BTreeMap;

use quadevs_kernel::{Direction, Duration, InputMessage};

use super::plan::Plan;
use crate::results::recording::Recording;
use crate::results::wording::severity::Severity;

/// The most of a value's text that a row or a tooltip shows.
const PREVIEW: usize = 120;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Item {
    /// By its place in the plan.
    Input(usize),
    /// By its rank in the recording.
    Output(usize),
}

pub(super) struct Messages<'a> {
    pub(super) plan: &'a Plan,
    pub(super) recording: &'a Recording,
    /// The recording is of this very plan.
    pub(super) is_fresh: bool,
    /// By the input's position.
    pub(super) faults: BTreeMap<usize, Severity>,
}

impl Messages<'_> {
    pub(super) fn input(&self, place: usize) -> &InputMessage {
        &self.plan.simulation.inputs[self.plan.inputs[place].1]
    }

    pub(super) fn ticks(&self, item: Item) -> Option<i64> {
        match item {
            Item::Input(place) => self.plan.ticks(place),
            Item::Output(rank) => Some(self.recording.output(rank)).map(|(track, index)| track.ticks[index]),
        }
    }

    pub(super) fn time(&self, item: Item) -> String {
        match (self.ticks(item), item) {
            (None, Item::Input(place)) => self.input(place).time.clone(),
            (ticks, _) => crate::results::wording::dates::when(
                self.plan.start,
                Duration::from_ticks(ticks.unwrap_or_default(), self.plan.resolution),
            ),
        }
    }

    pub(super) fn port(&self, item: Item) -> (Direction, &str) {
        match item {
            Item::Input(place) => (Direction::Input, &self.input(place).port),
            Item::Output(rank) => (Direction::Output, &self.recording.output(rank).0.port),
        }
    }

    pub(super) fn preview(&self, item: Item) -> String {
        match item {
            Item::Input(place) => self.input(place).value.chars().take(PREVIEW).collect::<String>().replace('\n', " "),
            Item::Output(rank) => {
                let (track, index) = self.recording.output(rank);
                track.preview(index, PREVIEW)
            }
        }
    }

    /// `output done at 9 minutes: "chair"`.
    pub(super) fn describe(&self, item: Item) -> String {
        let (direction, port) = self.port(item);
        let fault = self.fault(item).map(|severity| format!(" ({})", severity.phrase())).unwrap_or_default();
        format!("{} {port} at {}: {}{fault}", direction.as_str(), self.time(item), self.preview(item))
    }

    pub(super) fn fault(&self, item: Item) -> Option<Severity> {
        let Item::Input(place) = item else { return None };
        self.faults.get(&self.plan.inputs[place].1).copied()
    }

    /// Where it stood among all the messages of the run, from 0, if that run is of the project as it is now.
    pub(super) fn position_in_run(&self, item: Item) -> Option<u64> {
        let position = match item {
            Item::Input(place) => self.recording.inputs.get(place)?.position,
            Item::Output(rank) => self.recording.position(rank),
        };
        self.is_fresh.then_some(position)
    }

    /// How many outputs come before it.
    pub(super) fn outputs_before(&self, item: Item) -> usize {
        let sent = if self.is_fresh { &self.recording.inputs[..] } else { &[] };
        match item {
            Item::Output(rank) => rank,
            Item::Input(place) if place < sent.len() => sent[place].outputs_before,
            Item::Input(place) => (self.recording.outputs_before(self.plan.inputs[place].0))
                .max(sent.last().map_or(0, |last| last.outputs_before)),
        }
    }

    /// Sorts items as they happen.
    pub(super) fn order(&self, item: Item) -> (usize, usize) {
        (self.outputs_before(item), if let Item::Input(place) = item { place } else { usize::MAX })
    }

    pub(super) fn all(&self) -> Rows<'_> {
        let (inputs, outputs) = (Subset::All(self.plan.inputs.len()), Subset::All(self.recording.output_count()));
        Rows { messages: self, inputs, outputs }
    }
}

/// Places or ranks, in order.
#[derive(Clone, Copy)]
pub(super) enum Subset<'a> {
    All(usize),
    Only(&'a [u32]),
}

impl Subset<'_> {
    pub(super) fn len(self) -> usize {
        match self {
            Self::All(count) => count,
            Self::Only(members) => members.len(),
        }
    }

    pub(super) fn get(self, index: usize) -> usize {
        match self {
            Self::All(_) => index,
            Self::Only(members) => members[index] as usize,
        }
    }

    fn count_below(self, limit: usize) -> usize {
        count_while(self.len(), |index| self.get(index) < limit)
    }
}

/// Some of the messages, in order.
pub(super) struct Rows<'a> {
    pub(super) messages: &'a Messages<'a>,
    pub(super) inputs: Subset<'a>,
    pub(super) outputs: Subset<'a>,
}

impl Rows<'_> {
    pub(super) fn len(&self) -> usize {
        self.inputs.len() + self.outputs.len()
    }

    pub(super) fn get(&self, row: usize) -> Item {
        let input = |index| Item::Input(self.inputs.get(index));
        let row_of_input = |index| index + self.outputs.count_below(self.messages.outputs_before(input(index)));
        let inputs_above = count_while(self.inputs.len(), |index| row_of_input(index) < row);
        if inputs_above < self.inputs.len() && row_of_input(inputs_above) == row {
            input(inputs_above)
        } else {
            Item::Output(self.outputs.get(row - inputs_above))
        }
    }

    /// How many rows come before it, whether or not it is among them.
    pub(super) fn row_of(&self, item: Item) -> usize {
        let order = self.messages.order(item);
        let is_above = |index| self.messages.order(Item::Input(self.inputs.get(index))) < order;
        count_while(self.inputs.len(), is_above) + self.outputs.count_below(order.0)
    }

    /// How many rows are earlier.
    pub(super) fn row_at(&self, ticks: i64) -> usize {
        let is_earlier = |index| self.messages.plan.inputs[self.inputs.get(index)].0 < ticks;
        count_while(self.inputs.len(), is_earlier)
            + self.outputs.count_below(self.messages.recording.outputs_before(ticks))
    }
}

/// `partition_point` of the numbers below `count`.
fn count_while(count: usize, holds: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        (low, high) = if holds(middle) { (middle + 1, high) } else { (low, middle) };
    }
    low
}
