//! A simulation's input messages, in the order in which a run will send them.

use std::collections::BTreeMap;
use std::sync::Arc;

use quadevs_kernel::{Code, Date, Duration, Simulation, Unit};

/// The time of an input whose time cannot be read. It comes first, to be seen and mended.
pub(super) const UNREADABLE: i64 = -1;
/// The time of an input that is later than the clock can go.
const NEVER: i64 = i64::MAX;

/// An input is known by its place in this order, or by its position in the simulation's list.
pub(super) struct Plan {
    pub(super) simulation: Arc<Simulation>,
    /// How many of its inputs the project has. The rest were sent into a paced run, and cannot be edited.
    pub(super) saved: usize,
    pub(super) resolution: Unit,
    /// By place: the time, and the position.
    pub(super) inputs: Vec<(i64, usize)>,
    /// By position.
    places: Vec<usize>,
    pub(super) ports: BTreeMap<String, PortPlan>,
    pub(super) start: Option<Date>,
    pub(super) end: Option<i64>,
}

#[derive(Default)]
pub(super) struct PortPlan {
    pub(super) ticks: Vec<i64>,
    pub(super) places: Vec<u32>,
}

impl Plan {
    pub(super) fn new(simulation: &Arc<Simulation>, saved: usize, resolution: Unit) -> Self {
        let mut inputs: Vec<_> =
            simulation.inputs.iter().map(|input| read_time(simulation, &input.time, resolution)).zip(0..).collect();
        inputs.sort_unstable();
        let (mut places, mut ports) = (vec![0; inputs.len()], BTreeMap::<String, PortPlan>::new());
        for (place, (ticks, position)) in inputs.iter().enumerate() {
            places[*position] = place;
            let port = ports.entry(simulation.inputs[*position].port.clone()).or_default();
            port.ticks.push(*ticks);
            port.places.push(place as u32);
        }
        let start = simulation.start_date().unwrap_or_default();
        let end = simulation.time_of(&simulation.end_time, resolution).ok().and_then(Duration::ticks);
        Self { simulation: Arc::clone(simulation), saved, resolution, inputs, places, ports, start, end }
    }

    pub(super) fn read_time(&self, text: &str) -> i64 {
        read_time(&self.simulation, text, self.resolution)
    }

    pub(super) fn is_saved(&self, place: usize) -> bool {
        self.inputs[place].1 < self.saved
    }

    pub(super) fn place_of(&self, position: usize) -> Option<usize> {
        self.places.get(position).copied()
    }

    /// The time of the input at this place, if it has one that an axis can show.
    pub(super) fn ticks(&self, place: usize) -> Option<i64> {
        Some(self.inputs[place].0).filter(|ticks| ![UNREADABLE, NEVER].contains(ticks))
    }

    /// The position of the input just before or after this one, if it is at the same time.
    pub(super) fn neighbour(&self, place: usize, step: isize) -> Option<usize> {
        let (ticks, position) = self.inputs.get(place.checked_add_signed(step)?)?;
        (self.ticks(place) == Some(*ticks) && *position < self.saved).then_some(*position)
    }

    /// How many ticks show all of the inputs, and a run that has come to `now`.
    pub(super) fn length(&self, now: Option<i64>) -> i64 {
        let last_input = (0..self.inputs.len()).rev().find_map(|place| self.ticks(place));
        let last = last_input.max(now).filter(|last| *last > 0);
        match (self.end, last) {
            (Some(end), last) => end.max(last.unwrap_or(0)),
            (None, Some(last)) => last + last.min(i64::MAX / 2) / 8 + 1,
            (None, None) => {
                let usual = if self.resolution < Unit::SECONDS { "1 minute" } else { "1 hour" };
                let usual = if self.start.is_some() { "1 day" } else { usual };
                Duration::parse(usual, self.resolution).ok().and_then(Duration::ticks).unwrap_or(1000).max(60)
            }
        }
    }
}

fn read_time(simulation: &Simulation, text: &str, resolution: Unit) -> i64 {
    match simulation.time_of(text, resolution) {
        Ok(time) => time.ticks().filter(|ticks| *ticks >= 0).unwrap_or(UNREADABLE),
        Err(problem) if problem.code == Code::TimeOverflow => NEVER,
        Err(_) => UNREADABLE,
    }
}
